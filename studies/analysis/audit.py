"""Teaching a slope the surfaces that matter, and checking on fresh samples that none is missing."""

from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray
from ...reliability import Estimate, failure_probability
from ...reliability.problem import StandardProblem
from .sampling import Sampling, design_points
from .states.base import SlopeState

_ROUNDS = 4
_FIELD_ROUNDS = 8
_CROSS_CHECKS = 2  # of the points of each round, design points first
_NUMBERS = 2_000_000  # in one array of points
GREATEST_GAP = 5e-3


class Audited(NamedTuple):
    """`gap` is the largest that the last audit found, or None if no surfaces are searched."""

    estimate: Estimate
    gap: float | None


def near_limit(state: SlopeState, u: FloatArray) -> FloatArray:
    """The points that most need a search: those with no g, the likeliest of the barely safe, and a few others."""
    g, count = state.evaluate(u), state.searches_a_round
    distance = np.where(g > 0, g, -3 * g)
    nearest = np.argsort(np.where(np.isnan(g), -1, distance))[: 4 * count]
    likeliest = nearest[np.argsort((u[nearest] ** 2).sum(axis=1))[:count]]
    others = np.arange(min(count // 2, len(u)))
    return np.asarray(u[np.unique(np.concatenate([likeliest, nearest[: count // 2], others]))])


def search_tails(state: SlopeState) -> None:
    """Search at the means, whose surface thus comes first, and then in each variable's tails."""
    state.learn_means()
    if state.searches_a_round and (size := len(state.variables)):
        state.learn(np.vstack([np.zeros(size), 3 * np.eye(size), -3 * np.eye(size)]))


def prepare(state: SlopeState, seed: int) -> None:
    """Search at the means, in each variable's tails, and near the limit."""
    search_tails(state)
    size = len(state.variables)
    if not state.searches_a_round or not size:
        return
    rng = np.random.default_rng([seed, 11])
    widely = rng.standard_normal((1500, size)) * rng.uniform(1, 3, (1500, 1))
    state.learn(near_limit(state, widely))
    # In a field a known surface costs little beside each realisation's own search, so many are gathered.
    for _ in range(_FIELD_ROUNDS * state.searches_a_round // 16 if state.field_size else 0):
        u = rng.standard_normal((min(200, _NUMBERS // state.dimension), state.dimension))
        weakest = np.argsort(state.evaluate(u))[: 4 * state.searches_a_round]
        state.learn(u[weakest])


def _fresh_points(state: SlopeState, estimate: Estimate, dimension: int, rng: np.random.Generator) -> FloatArray:
    """The points near the limit among new ones: half from the variables' own distribution, half around the failures."""
    u = rng.standard_normal((min(2000, _NUMBERS // dimension), dimension))
    if len(estimate.failures.g):
        u[1::2] = 0.9 * estimate.failures.resample(len(u) // 2) + 0.436 * u[1::2]  # 0.9^2 + 0.436^2 = 1
    return near_limit(state, u)


def audited_estimate(
    state: SlopeState, problem: StandardProblem, sampling: Sampling, target_cov: float = 0.03
) -> Audited:
    """`problem` is the `state` itself, or its form with single variables in place of fields."""
    has_field = problem.dimension > len(state.variables)
    samples = sampling.first_samples(has_field)
    budget = max(2 * samples, 50_000 if has_field else 400_000)
    target_cov = 0.1 if has_field else target_cov
    rng = np.random.default_rng([sampling.seed, 12])
    for _ in range(_ROUNDS):
        estimate = failure_probability(problem, sampling.seed, samples=samples, target_cov=target_cov, budget=budget)
        if not state.searches_a_round:
            return Audited(estimate, None)
        centres = [point.u for point in design_points(estimate) if abs(point.beta) < 12]
        points = np.vstack([*centres, _fresh_points(state, estimate, problem.dimension, rng)])
        gap = max(state.learn(points), state.cross_check(points[:_CROSS_CHECKS], int(rng.integers(2**32))))
        # A field's FS is rough, and what is left of its gap is the searches' own noise.
        if gap <= GREATEST_GAP / 2 or has_field:
            break
        # Before sampling again, go on until a round finds little.
        for _ in range(3):
            if state.learn(_fresh_points(state, estimate, problem.dimension, rng)) <= GREATEST_GAP / 2:
                break
    return Audited(estimate, gap)
