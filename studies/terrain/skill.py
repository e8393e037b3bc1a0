"""How well a map tells past slides from other ground."""

from typing import NamedTuple

import numpy as np

from ...models.arrays import BoolArray, FloatArray, IntArray
from ..results.maps import Score

_RESAMPLES = 400
_CURVE = np.linspace(0, 1, 101)


class Known(NamedTuple):
    """Places that slid or did not, with the square `block` of the map that each is in."""

    is_slide: BoolArray
    block: IntArray


def blocks_of(places: FloatArray, is_slide: BoolArray, across: int = 6) -> IntArray:
    """Squares, about so many `across` the ground that has the slides. Places are in m."""
    low, high = np.quantile(places[is_slide], [0.02, 0.98], axis=0)
    side = max(float(np.sqrt(np.prod(high - low))), float((high - low).max()) / across, 1.0) / across
    return np.unique(np.floor((places - low) / side), axis=0, return_inverse=True)[1].ravel()


def _roc(ranks: IntArray, is_slide: BoolArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The shares of other ground and of slides at or above each value, from the highest."""
    sums = [np.bincount(ranks, weights * own)[::-1].cumsum() for own in (~is_slide, is_slide)]
    other, slides = (np.append(0, own / max(own[-1], 1e-300)) for own in sums)
    return other, slides


def score(values: FloatArray, known: Known, seed: int) -> Score:
    """Neighbours are alike, so whole blocks are resampled. The interval is never under Hanley and McNeil's (1982)."""
    ranks, rng = np.unique(values, return_inverse=True)[1], np.random.default_rng([seed, 32])
    other, slides = _roc(ranks, known.is_slide, np.ones(len(values)))
    auc, count, resampled = float(np.trapezoid(slides, other)), int(known.block.max()) + 1, []
    for _ in range(_RESAMPLES):
        weights = rng.multinomial(count, np.full(count, 1 / count))[known.block].astype(float)
        if weights[known.is_slide].any() and weights[~known.is_slide].any():
            resampled.append(np.trapezoid(*_roc(ranks, known.is_slide, weights)[::-1]))
    low, high = np.quantile(resampled or [auc], [0.025, 0.975])
    margin = 1.96 * _standard_error(auc, int(known.is_slide.sum()), int((~known.is_slide).sum()))
    return Score(
        auc=auc,
        interval=(max(min(low, auc - margin), 0.0), min(max(high, auc + margin), 1.0)),
        curve=[(0.0, 0.0), *zip(_CURVE.round(2), np.interp(_CURVE, other, slides).round(4), strict=True)],
    )


def _standard_error(auc: float, slides: int, others: int) -> float:
    auc = float(np.clip(auc, 1 / (slides + 1), slides / (slides + 1)))  # A few slides cannot prove a perfect map.
    of_slides, of_others = auc / (2 - auc) - auc**2, 2 * auc**2 / (1 + auc) - auc**2
    return float(np.sqrt((auc * (1 - auc) + (slides - 1) * of_slides + (others - 1) * of_others) / (slides * others)))
