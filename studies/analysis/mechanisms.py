"""Grouping the failing samples' surfaces into the ways that the slope can fail."""

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.lines import level
from ...models.slices.slip import Slip
from ...reliability import Estimate
from ..results.slopes import Mechanism, Surface
from .sampling import design_points
from .states.section import SectionState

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
    overlaps = both.min(axis=0).sum() >= _SAME_OVERLAP * both.max(axis=0).sum()
    return bool(first.view is second.view and same_soils and overlaps)


def mechanisms(state: SectionState, estimate: Estimate) -> list[Mechanism]:
    """Each with its share of the failures, its commonest surface, and the beta of its design point."""
    if not len(estimate.failures.g):
        return []
    slips = state.surfaces.slips
    winners = state.winners(estimate.failures.resample(300 if state.field_size else 4000))
    shares = np.bincount(winners[winners >= 0], minlength=len(slips)) / len(winners)
    groups: dict[int, float] = {}  # the share of each, by the number of its commonest surface

    def leader_of(number: int) -> int:
        return next((known for known in groups if _alike(slips[known], slips[number])), number)

    for number in np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)].tolist():
        leader = leader_of(number)
        groups[leader] = groups.get(leader, 0.0) + float(shares[number])
    betas: dict[int, float] = {}
    for point in design_points(estimate):
        if (winner := int(state.winners(point.u[None])[0])) >= 0:
            betas.setdefault(leader_of(winner), point.beta)
    found = [
        Mechanism(share=share, surface=surface_of(slips[leader]), beta=betas.get(leader))
        for leader, share in groups.items()
        if share >= _LEAST_SHARE
    ]
    return sorted(found, key=lambda own: -own.share)
