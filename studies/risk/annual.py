"""A slope's Pf in a year and over its design life."""

from collections.abc import Sequence

import numpy as np

from ..results.risk import Annual
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from .years import Years

_RARE = 0.1


def annual_of(
    slope: str, years: Years, life: int, tabled: Sequence[SlopeResult | WallResult], has_storms: bool
) -> Annual:
    """`tabled` are the results in each condition: the wall's if there is one, since they include the slope's."""
    weights = years.cloud.weights
    pf, pf_life = years.over(1, weights), years.over(life, weights)
    error = 1.96 * float(np.sqrt(weights**2 @ (years.chance - pf) ** 2))
    low, high = (float(weights @ limit) for limit in years.chance_limits)
    low, high = max(min(low, pf) - error, 0), min(max(high, pf) + error, 1)
    if not has_storms and all(own.pf_interval for own in tabled):
        # The conditions' own estimates reach rarer failures, and the sum then agrees with the table.
        rows = [np.multiply(years.shares[own.condition], [own.pf or 0.0, *(own.pf_interval or ())]) for own in tabled]
        summed, low, high = np.minimum(np.sum(rows, axis=0), 1).tolist()
        if pf_life < _RARE:  # While failure is rare, the two grow in proportion.
            pf_life = min(summed * (pf_life / pf if pf else life), 1.0)
        pf, pf_life = summed, max(pf_life, summed)
    stood = years.given_survival
    return Annual(
        slope=slope,
        pf=pf,
        pf_interval=(low, high),
        design_life=life,
        pf_design_life=pf_life,
        pf_given_survival=None if stood is None else years.over(1, stood),
        pf_design_life_given_survival=None if stood is None else years.over(life, stood),
        pf_rain=float(weights @ years.by_rain[0]) if has_storms else None,
    )
