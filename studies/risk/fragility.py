"""Pf against the depth of a storm, and the rain at which to warn."""

import numpy as np

from ...models.arrays import FloatArray
from ..results.risk import Fragility, WarningLevel

_GREATEST_RAIN = 2000.0  # mm; no warning level is given beyond it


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
