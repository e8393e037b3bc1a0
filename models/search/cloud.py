"""A local search that needs no smoothness: move to the best of a shrinking cloud of random points."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray

_ROUNDS, _POINTS = 14, 24
_FIRST_SIZE, _LAST_SIZE = 0.2, 0.006


class Minimum(NamedTuple):
    fs: float
    point: FloatArray


class Space(NamedTuple):
    """Surfaces as points, whose first two coordinates are their ends."""

    judge: Callable[[FloatArray], FloatArray]  # the FS of each row
    scales: Callable[[FloatArray], FloatArray]  # at a point, a long move along each axis
    low: FloatArray
    high: FloatArray


def unlike_best(points: FloatArray, fs: FloatArray, count: int) -> list[Minimum]:
    """The lowest few, leaving out each that has both its ends near those of a lower one."""
    fs = fs.copy()
    best: list[Minimum] = []
    while len(best) < count and np.isfinite(fs).any():
        point = points[fs.argmin()]
        best.append(Minimum(float(fs.min()), point))
        fs[np.abs(points[:, :2] - point[:2]).max(axis=1) <= 0.3 * abs(point[1] - point[0])] = np.inf
    return best


def settle(space: Space, start: FloatArray, rng: np.random.Generator) -> Minimum:
    best = Minimum(np.inf, start)
    for size in np.geomspace(_FIRST_SIZE, _LAST_SIZE, _ROUNDS):
        shape = (_POINTS, len(start))
        # A move leaves some axes alone, so that an end can stay in its corner. The first is no move at all.
        moves = rng.standard_normal(shape) * (rng.random(shape) < 0.6)
        moves[0] = 0.0
        cloud = np.clip(best.point + size * space.scales(best.point) * moves, space.low, space.high)
        fs = space.judge(cloud)
        best = Minimum(float(fs.min()), cloud[fs.argmin()])
    return best
