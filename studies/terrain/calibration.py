"""A map fitted to past slides: a logistic regression on a smooth curve of each trait of the ground."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from ...models.arrays import BoolArray, FloatArray, Raster
from .skill import Known

_QUANTILES = np.linspace(0, 1, 41)
# A cubic in each trait's quantile. The prior's precision grows with the degree, so few slides give straight lines.
_PRECISIONS = np.array([0.3, 2.0, 6.0])
_FOLDS, _STEPS = 5, 30


class Fit(NamedTuple):
    """The log-odds of a slide are the `constant` and, for each trait, its `effects` between its `knots`."""

    constant: float
    knots: list[FloatArray]
    effects: list[FloatArray]

    @classmethod
    def to(cls, traits: FloatArray, is_slide: BoolArray) -> Self:
        """The traits are in rows. Slides and other ground count as equally common."""
        weights = np.where(is_slide, 1.0, is_slide.sum() / (~is_slide).sum())
        each = [_knots(own, weights) for own in traits]
        bases = [legendre.legvander(2 * shares - 1, len(_PRECISIONS))[:, 1:] for _, shares in each]
        columns = [
            np.interp(own, knots, curve)
            for own, (knots, _), basis in zip(traits, each, bases, strict=True)
            for curve in basis.T
        ]
        design = np.column_stack([np.ones(len(is_slide)), *columns])
        found = _logistic(design, is_slide, weights, np.append(1e-6, np.tile(_PRECISIONS, len(traits))))
        effects = [basis @ own for basis, own in zip(bases, found[1:].reshape(len(traits), -1), strict=True)]
        return cls(float(found[0]), [knots for knots, _ in each], effects)

    def log_odds(self, traits: Sequence[FloatArray | Raster] | FloatArray) -> FloatArray:
        each = zip(traits, self.knots, self.effects, strict=True)
        return np.asarray(self.constant + sum(np.interp(own, knots, effects) for own, knots, effects in each))

    def chance(self, traits: Sequence[Raster], rate: float) -> Raster:
        """That a cell holds a slide, where this share of all cells do."""
        return np.asarray(special.expit(self.log_odds(traits) + special.logit(rate)), dtype=np.float32)


def _knots(trait: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Distinct values, and the share of the places below each."""
    knots, which = np.unique(
        np.quantile(trait, _QUANTILES, weights=weights, method="inverted_cdf"), return_inverse=True
    )
    return knots, np.bincount(which, _QUANTILES) / np.bincount(which)


def _logistic(design: FloatArray, is_slide: BoolArray, weights: FloatArray, precisions: FloatArray) -> FloatArray:
    """By Newton's method."""
    found = np.zeros(design.shape[1])
    for _ in range(_STEPS):
        chances = special.expit(design @ found)
        gradient = design.T @ (weights * (is_slide - chances)) - precisions * found
        curvature = (design.T * (weights * chances * (1 - chances))) @ design + np.diag(precisions)
        found += (step := np.linalg.solve(curvature, gradient))
        if np.abs(step).max() < 1e-8:
            break
    return found


def held_out(traits: FloatArray, known: Known) -> FloatArray | None:
    """Each place's log-odds by a fit that saw nothing of its block. None if the slides are in too few blocks."""
    by_slides = np.argsort(-np.bincount(known.block, known.is_slide), kind="stable")
    folds, found = (np.argsort(by_slides) % _FOLDS)[known.block], np.empty(len(known.block))
    if len(np.unique(known.block[known.is_slide])) < _FOLDS:
        return None
    for fold in range(_FOLDS):
        is_seen = folds != fold
        if known.is_slide[is_seen].all():
            return None
        found[~is_seen] = Fit.to(traits[:, is_seen], known.is_slide[is_seen]).log_odds(traits[:, ~is_seen])
    return found
