"""Finding every design point that matters.

Rays from the origin show where g changes sign, whichever branch governs at the mean. A descent
starts from each crossing that the design points found so far do not account for.
"""

import numpy as np

from ..arrays import FloatArray
from .descent import descend, descend_without_gradient
from .surface import FARTHEST, Probe, unit

_NEAR_RADII = np.array([0.15, 0.3, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8.5, 10, 12])
_FAR_RADII = np.array([12, 15, 19, 24, 30, FARTHEST])
_MOST_POINTS = 24
_FRUITLESS_STARTS = 4
_HESSIAN_DIMENSION = 30
# A point with 1e-4 of the nearest one's probability density does not matter.
_LOG_NEGLIGIBLE = np.log(1e4)


def accounted_for(points: FloatArray, design_points: list[FloatArray]) -> FloatArray:
    """1 for each point that lies beyond, or nearly beyond, the tangent plane of a design point."""
    known = np.reshape(design_points, (-1, points.shape[1]))
    return np.asarray((points @ known.T >= 0.9 * (known**2).sum(axis=1)).any(axis=1), dtype=float)


class DesignPointSearch:
    """The state of one search: the points found, and the nearest crossing seen on any ray."""

    def __init__(self, probe: Probe, iterations: int) -> None:
        self.probe, self.iterations = probe, iterations
        self.found: list[FloatArray] = []
        self.nearest_crossing = np.inf

    def run(self, starts: FloatArray) -> list[FloatArray]:
        """Design points, nearest first."""
        crossings = self._scan()
        for start in np.vstack([np.zeros(self.probe.dimension), starts]):
            self._try(start, on_surface=False)
        self._try_each(crossings, on_surface=True)
        self._try_each(self._low_ground(), on_surface=False)
        self.found.sort(key=lambda u: float(u @ u))
        return [u for u in self.found if u @ u - self.found[0] @ self.found[0] < 2 * _LOG_NEGLIGIBLE]

    def _directions(self) -> FloatArray:
        size = self.probe.dimension
        scattered = np.random.default_rng(0).standard_normal((0 if size == 1 else 24, size))
        half = unit(np.vstack([np.eye(size), np.ones(size), scattered]))
        return np.vstack([half, -half])

    def _scan(self) -> FloatArray:
        directions = self._directions()
        distance = self.probe.crossings(directions, _NEAR_RADII, halvings=4)
        if np.isinf(distance).all():
            distance = self.probe.crossings(directions, _FAR_RADII, halvings=6)
        self.nearest_crossing = float(distance.min())
        order = np.argsort(distance)[: np.isfinite(distance).sum()]
        return np.asarray(directions[order] * distance[order, None])

    def _low_ground(self) -> FloatArray:
        """Points where g is lower than the known tangent planes predict: a branch that no ray crossed."""
        radius = min((float(np.linalg.norm(u)) for u in self.found), default=3.0) + 1
        points = self._directions() * radius
        share = self.probe(points) / abs(self.probe.at_origin)
        expected = np.min([1 - points @ u / max(float(u @ u), 1e-12) for u in self.found] or [share + 1], axis=0)
        order = np.argsort(share)
        return np.asarray(points[order][(share < expected - 0.1)[order]][:3])

    def _try_each(self, starts: FloatArray, on_surface: bool) -> None:
        fruitless = 0
        for start in starts:
            if fruitless >= _FRUITLESS_STARTS or len(self.found) >= _MOST_POINTS:
                return
            nearer = all(start @ start < 0.99 * (u @ u) for u in self.found)
            if nearer or not accounted_for(start[None], self.found)[0]:
                fruitless += not self._try(start, on_surface)

    def _try(self, start: FloatArray, on_surface: bool) -> bool:
        """Descend from `start`, and say whether that gave a new design point."""
        u, converged = descend(self.probe, start, min(self.iterations, 40))
        if converged and on_surface and u @ u > 1.001 * (start @ start):
            # The descent jumped to a farther branch, so the start's own branch is still to be solved.
            self._keep(u)
            u, converged = start, False
        if converged:
            return self._is_new(u) and (self._leave_saddle(u) or self._keep(u))
        best = min((float(np.linalg.norm(point)) for point in self.found), default=np.inf)
        near = u if np.linalg.norm(u) > 0 and not on_surface else start
        if not 0 < np.linalg.norm(near) < best + 2 or self.probe.dimension > _HESSIAN_DIMENSION:
            return False
        corner = descend_without_gradient(self.probe, near, self.iterations)
        return corner is not None and self._keep(corner)

    def _leave_saddle(self, u: FloatArray) -> bool:
        """Replace a saddle by the nearer points on both sides of it."""
        beta, size = float(np.linalg.norm(u)), self.probe.dimension
        if size == 1:
            return False
        if size <= _HESSIAN_DIMENSION:
            curvatures, directions = self.probe.curvatures(u)
            if not 1 + beta * curvatures[0] < 0:
                return False
            sideways = directions[0]
        else:
            sideways = unit(np.random.default_rng(0).standard_normal(size))
        left = False
        for side in (1, -1):
            point, converged = descend(self.probe, u + 0.2 * beta * side * sideways, self.iterations)
            if converged and point @ point < u @ u - 1e-6:
                self._keep(point)
                left = True
        return left

    def _same(self, u: FloatArray, other: FloatArray) -> bool:
        return bool(np.linalg.norm(u - other) <= 0.15 * np.linalg.norm(u) + 1e-6)

    def _is_new(self, u: FloatArray) -> bool:
        return not any(self._same(u, other) and other @ other <= u @ u + 1e-4 for other in self.found)

    def _keep(self, u: FloatArray) -> bool:
        if not self._is_new(u):
            return False
        self.found = [other for other in self.found if not self._same(u, other)] + [u]
        return True
