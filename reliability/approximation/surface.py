"""Probing the surface g = 0: gradients, curvatures and crossings along rays."""

import numpy as np

from ..arrays import FloatArray
from ..problem import LimitStateError, StandardProblem

FARTHEST = 37.0  # Phi(-37) is 6e-300, the end of double precision.
_GRADIENT_STEP = 1e-4


class Probe:
    """The limit state turned so that it is positive at the origin, with its calls counted."""

    def __init__(self, problem: StandardProblem, budget: float = np.inf) -> None:
        self.problem, self.dimension, self.budget = problem, problem.dimension, budget
        self.at_origin = float(problem.evaluate(np.zeros((1, self.dimension)))[0])
        self.sign = 1.0 if self.at_origin > 0 else -1.0
        self.evaluations = 1

    @property
    def spent(self) -> bool:
        return self.evaluations >= self.budget

    def __call__(self, u: FloatArray) -> FloatArray:
        """Probes reach far outside the likely values, so a point that raises is only unusable."""
        self.evaluations += len(u)
        try:
            return self.sign * self.problem.evaluate(u)
        except LimitStateError as error:
            if error.__cause__ is None:
                raise
            if len(u) == 1:
                return np.array([np.nan])
            return np.concatenate([self(row[None]) for row in u])

    def linearise(self, u: FloatArray) -> tuple[float, FloatArray]:
        """Value and gradient, by central differences."""
        steps = _GRADIENT_STEP * np.eye(self.dimension)
        g = self(np.vstack([u, u + steps, u - steps]))
        return float(g[0]), (g[1 : self.dimension + 1] - g[self.dimension + 1 :]) / (2 * _GRADIENT_STEP)

    def crossings(self, directions: FloatArray, radii: FloatArray, halvings: int) -> FloatArray:
        """Distance along each unit direction to the first g <= 0, or infinity."""
        grid = directions[:, None, :] * radii[:, None]
        crossed = self(grid.reshape(-1, self.dimension)).reshape(len(directions), -1) <= 0
        hit, first = crossed.any(axis=1), crossed.argmax(axis=1)
        inner, outer = np.append(0.0, radii)[first[hit]], radii[first[hit]]
        for _ in range(halvings if hit.any() else 0):
            middle = (inner + outer) / 2
            beyond = self(directions[hit] * middle[:, None]) <= 0
            inner, outer = np.where(beyond, inner, middle), np.where(beyond, middle, outer)
        distance = np.full(len(directions), np.inf)
        distance[hit] = outer
        return distance

    def curvatures(self, u: FloatArray, step: float = 0.02) -> tuple[FloatArray, FloatArray]:
        """Principal curvatures, ascending, and their directions as rows.

        Positive where the surface bends away from the origin.
        """
        gradient = self.linearise(u)[1]
        slope, size = float(np.linalg.norm(gradient)), self.dimension - 1
        if size == 0 or not 0 < slope < np.inf:
            return np.full(size, np.nan), np.zeros((size, self.dimension))
        tangents = np.linalg.svd(gradient[None])[2][1:]
        i, j = np.triu_indices(size)
        plus, minus = step * (tangents[i] + tangents[j]), step * (tangents[i] - tangents[j])
        g = self(u + np.vstack([plus, -plus, minus, -minus])).reshape(4, -1)
        hessian = np.zeros((size, size))
        hessian[i, j] = hessian[j, i] = (g[0] + g[1] - g[2] - g[3]) / (4 * step**2 * slope)
        if not np.isfinite(hessian).all():
            return np.full(size, np.nan), tangents
        values, vectors = np.linalg.eigh(hessian)
        return values, vectors.T @ tangents


def unit(vectors: FloatArray) -> FloatArray:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))
