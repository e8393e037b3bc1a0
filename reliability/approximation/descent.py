"""From one start to the locally nearest point of the surface g = 0."""

import numpy as np

from ..arrays import FloatArray
from .surface import FARTHEST, Probe, unit

_STEP_LENGTHS = 0.5 ** np.arange(8)
_TOLERANCE = 1e-3


def descend(probe: Probe, start: FloatArray, iterations: int) -> tuple[FloatArray, bool]:
    """Hasofer-Lind-Rackwitz-Fiessler steps, each shortened until a merit function falls.

    Returns the last point and whether it is on the surface with the gradient pointing at the origin.
    """
    u = start
    for _ in range(iterations):
        if probe.spent:
            break
        g, gradient = probe.linearise(u)
        slope = float(np.linalg.norm(gradient))
        if not (np.isfinite(g) and 0 < slope < np.inf):
            break
        alpha = -gradient / slope
        target = (alpha @ u + g / slope) * alpha
        if abs(g) / slope < _TOLERANCE / 10 and np.linalg.norm(target - u) < _TOLERANCE * (1 + abs(alpha @ u)):
            return target, bool(alpha @ target >= -1e-9)
        step = target - u
        step *= min(1.0, 8.0 / float(np.linalg.norm(step)))
        trials = u + _STEP_LENGTHS[:, None] * step
        penalty = (2 * max(np.linalg.norm(u), np.linalg.norm(u + step)) + 0.1) / slope
        merit = (trials**2).sum(axis=1) / 2 + penalty * np.abs(probe(trials))
        merit[np.isnan(merit) | (np.linalg.norm(trials, axis=1) > FARTHEST)] = np.inf
        if merit.min() >= u @ u / 2 + penalty * abs(g):
            break
        u = trials[merit.argmin()]
    return u, False


def descend_without_gradient(probe: Probe, start: FloatArray, iterations: int) -> FloatArray | None:
    """Evolve a cloud of rays toward the shortest. It serves corners and jumps, where no gradient exists."""
    rng = np.random.default_rng(0)
    size, radius = probe.dimension, float(np.linalg.norm(start))
    rays = 24 + 6 * size
    best, shortest, shape = unit(start), np.inf, 0.1 * np.eye(size)
    for _ in range(iterations):
        spread = float(np.linalg.norm(shape, 2))
        if spread < 2e-4 and np.isfinite(shortest):
            return best * shortest
        if probe.spent:
            break
        directions = unit(np.vstack([best, best + rng.standard_normal((rays, size)) @ shape]))
        radii = radius * (1 + min(0.3, 4 * spread) * np.array([-2, -1, -0.3, 0.01, 0.3, 1, 3]))
        distance = probe.crossings(directions, np.minimum(radii, FARTHEST), halvings=7)
        elite = np.argsort(distance)[: rays // 5]
        elite = elite[np.isfinite(distance[elite])]
        if not len(elite):
            return None
        moves = directions[elite] - best
        covariance = 0.4 * shape.T @ shape + 0.6 * moves.T @ moves / len(elite)
        shape = np.linalg.cholesky(covariance + 1e-6 * spread**2 * np.eye(size)).T.astype(float)
        best, shortest = directions[elite[0]], float(distance[elite[0]])
        radius = shortest
    return None
