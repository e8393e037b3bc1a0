"""A slope's Pf in a year and over its design life."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray
from ..results.base import Interval
from ..results.risk import Annual
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from .years import Years

_RARE = 0.1


class _Figures(NamedTuple):
    pf: float
    interval: Interval
    in_life: float

    def times(self, factor: float) -> "_Figures":
        """While failure is rare, all grow in proportion."""
        pf, low, high = np.minimum(np.multiply([self.pf, *self.interval], factor), 1).tolist()
        in_life = min(self.in_life * factor, 1.0) if self.in_life < _RARE else self.in_life
        return _Figures(pf, (low, high), max(in_life, pf))


def _figures(years: Years, chances: FloatArray, weights: FloatArray, life: int) -> _Figures:
    pf, low, high = np.minimum(chances @ weights, 1).tolist()
    error = years.cloud.error_of(chances[0], weights)
    with np.errstate(divide="ignore"):
        in_life = float(min(weights @ -np.expm1(life * np.log1p(-chances[0])), 1))
    return _Figures(pf, (max(min(low, pf) - error, 0), min(max(high, pf) + error, 1)), in_life)


def _summed(years: Years, tabled: Sequence[SlopeResult | WallResult], life: int) -> _Figures | None:
    """Over the conditions' own estimates, which reach rarer failures."""
    if not all(own.pf_interval for own in tabled):
        return None
    rows = [np.multiply(years.outlooks[own.condition].share, [own.pf or 0, *(own.pf_interval or ())]) for own in tabled]
    pf, low, high = np.minimum(np.sum(rows, axis=0), 1).tolist()
    return _Figures(pf, (low, high), min(pf * life, 1.0))


def annual_of(
    slope: str, years: Years, stood: FloatArray | None, life: int, tabled: Sequence[SlopeResult | WallResult]
) -> Annual:
    """`tabled` are the results in each condition: the wall's if there is one, since they include the slope's."""
    chances, summed = years.chances(), _summed(years, tabled, life)
    prior = _figures(years, chances, years.cloud.weights, life)
    updated = None if stood is None else _figures(years, chances, stood, life)
    if summed and (not years.has_storms or summed.pf > prior.pf):  # The figure then agrees with the table.
        factor = summed.pf / prior.pf if prior.pf else 0.0
        updated = updated and (updated.times(factor) if prior.pf else summed)
        prior = summed._replace(in_life=prior.times(factor).in_life) if prior.pf else summed
    best, bound = updated or prior, None
    if best.pf == 0 and is_random(years):
        unseen = years.cloud.rarest if years.has_storms or prior.pf or not summed else 0.0
        bound = max(min(unseen, prior.pf or 1.0), summed.interval[1] if summed and not summed.pf else 0.0)
    return Annual(
        slope=slope,
        pf=prior.pf,
        pf_interval=prior.interval if prior.pf else (0.0, bound or 0.0),
        design_life=life,
        pf_design_life=prior.in_life,
        pf_given_survival=updated and updated.pf,
        pf_given_survival_interval=updated and (updated.interval if updated.pf else (0.0, bound or 0.0)),
        pf_design_life_given_survival=updated and updated.in_life,
        pf_rain=float(years.cloud.weights @ years.by_rain()[0]) if years.has_storms else None,
        pf_bound=bound or None,
    )


def is_random(years: Years) -> bool:
    states = [state for own in years.outlooks.values() for state in (own.slope, own.wall) if state]
    return bool(years.cloud.columns) or any(state.variables for state in states)
