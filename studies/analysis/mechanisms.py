"""Grouping the failing samples' surfaces into the ways that the slope can fail."""

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.lines import level
from ...models.slices.slip import Slip
from ...reliability import Estimate
from ..results.slopes import Mechanism, Surface
from .slope_state import SlopeState
from .state import design_points

_SAME_OVERLAP = 0.4  # the two masses' common area over their joint area
_LEAST_SHARE = 0.005


def surface_of(slip: Slip) -> Surface:
    return Surface(points=slip.points.round(3).tolist(), circle=slip.circle)


def _thickness(slip: Slip, x: FloatArray) -> FloatArray:
    base_x, base_y = slip.points[np.argsort(slip.points[:, 0], kind="stable")].T
    base = np.interp(x, base_x, base_y, left=np.inf, right=np.inf)
    return np.asarray(np.maximum(level(slip.view.section.ground, x) - base, 0))


def _alike(first: Slip, second: Slip) -> bool:
    ends = np.concatenate([first.points[:, 0], second.points[:, 0]])
    x = np.linspace(ends.min(), ends.max(), 200)
    both = np.array([_thickness(first, x), _thickness(second, x)])
    same_soils = np.abs(first.base_by_layer - second.base_by_layer).sum() < 0.9
    return bool(
        first.view is second.view and same_soils and both.min(axis=0).sum() >= _SAME_OVERLAP * both.max(axis=0).sum()
    )


def mechanisms(state: SlopeState, estimate: Estimate) -> list[Mechanism]:
    """Each with its share of the failures, its commonest surface, and the beta of its design point."""
    if not state.surfaces or not len(estimate.failures.g):
        return []
    slips, points = state.surfaces.slips, estimate.failures.resample(300 if state.fields else 4000)
    winners = state.surfaces.fs(state.materials_at(points))[1]
    shares = np.bincount(winners[winners >= 0], minlength=len(slips)) / len(winners)
    groups: dict[int, Mechanism] = {}

    def leader(number: int) -> int:
        return next((known for known in groups if _alike(slips[known], slips[number])), number)

    for number in np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)].tolist():
        groups.setdefault(leader(number), Mechanism(share=0, surface=surface_of(slips[number]))).share += float(
            shares[number]
        )
    for point in reversed(design_points(estimate)):
        winner = int(state.surfaces.fs(state.materials_at(point.u[None]))[1][0])
        if winner >= 0 and (group := groups.get(leader(winner))):
            group.beta = point.beta
    return sorted((group for group in groups.values() if group.share >= _LEAST_SHARE), key=lambda group: -group.share)
