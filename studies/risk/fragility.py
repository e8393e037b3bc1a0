"""Pf against the depth of a storm, and the rain at which to warn."""

from collections.abc import Iterable

import numpy as np

from ...models.arrays import FloatArray
from ..inputs.schema.village import Rain
from ..results.risk import Fragility, WarningLevel

_GREATEST_RAIN = 2000.0  # mm; no warning level is given beyond it
_LEFT_BY_A_SEASON = 300.0  # mm; a month at 10 mm a day, which is our assumption


def fragility(slope: str, days: int, critical: FloatArray, weights: list[FloatArray], levels: list[float]) -> Fragility:
    """`weights` are the samples' own, then those given survival if there are any. The levels follow the last."""
    order = np.argsort(critical)
    ranked = critical[order]
    totals = [np.minimum(np.append(0, np.cumsum(own[order])), 1) for own in weights]
    rain = np.linspace(0, 100 * np.ceil(6 * days**0.4), 61)
    curves = [total[np.searchsorted(ranked, rain, side="right")].tolist() for total in totals]
    reached = np.append(ranked, np.inf)[np.searchsorted(totals[-1][1:], sorted(levels))]
    return Fragility(
        slope=slope,
        days=days,
        rain=rain.round(1).tolist(),
        pf=curves[0],
        pf_given_survival=curves[1] if len(curves) > 1 else None,
        levels=[
            WarningLevel(probability=p, rain=mm if mm <= _GREATEST_RAIN else None)
            for p, mm in zip(sorted(levels), reached, strict=True)
        ],
    )


def pf_after_a_wet_season(rain: Rain | None, curves: Iterable[Fragility]) -> float:
    """In the greatest storm of the table, on top of what a wet season leaves.

    It is 0 unless the study says nothing of the rain before its storms, which are then taken on drained soil.
    """
    if not rain or rain.before is not None:
        return 0.0
    each = (
        float(np.interp(table[-1][1] + _LEFT_BY_A_SEASON, curve.rain, curve.pf_given_survival or curve.pf))
        for curve in curves
        if (table := rain.table(curve.days))
    )
    return max(each, default=0.0)
