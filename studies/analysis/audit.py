"""Teaching a slope the surfaces that matter, and checking on fresh samples that none is missing."""

import numpy as np

from ...models.arrays import FloatArray
from ...reliability import Estimate, failure_probability
from ...reliability.problem import StandardProblem
from .inputs import Draw
from .slope_state import SlopeState
from .state import design_points

_ROUNDS = 4
_FIELD_ROUNDS = 8
_KEPT_GAIN = 1e-3
DEFAULT_SAMPLES, DEFAULT_FIELD_SAMPLES = 50_000, 20_000
GREATEST_GAP = 5e-3


def _searches(state: SlopeState) -> int:
    """How many full searches a round takes. A non-circular search costs far more than a circular one."""
    return 6 if state.slope.surface.search == "noncircular" else 16


def learn(state: SlopeState, u: FloatArray) -> float:
    """Search these points in full. Returns the most by which the known surfaces were too high."""
    if not state.surfaces or not len(u):
        return 0.0
    return float(min(state.surfaces.learn(state.materials_at(u), _KEPT_GAIN).max(), 1.0))


def near_limit(state: SlopeState, u: FloatArray) -> FloatArray:
    """The points of `u` that most need a search: those with no g, the likeliest of the barely safe, and a few
    others.
    """
    g, count = state.evaluate(u), _searches(state)
    nearest = np.argsort(np.where(np.isnan(g), -1, np.where(g > 0, g, -3 * g)))[: 4 * count]
    likeliest = nearest[np.argsort((u[nearest] ** 2).sum(axis=1))[:count]]
    return np.asarray(u[np.union1d(np.union1d(likeliest, nearest[: count // 2]), np.arange(min(count // 2, len(u))))])


def prepare(state: SlopeState, seed: int) -> None:
    """Search at the means, in each variable's tails, and near the limit. The means' surface comes first."""
    if not state.surfaces or not state.surfaces.searches:
        return
    state.surfaces.learn(state.materials(Draw()))
    if not (size := len(state.names)):
        return
    rng = np.random.default_rng([seed, 11])
    learn(state, np.vstack([np.zeros(size), 3 * np.eye(size), -3 * np.eye(size)]))
    if state.front:  # A wetted slope goes on to learn from the very samples that it is asked about.
        return
    learn(state, near_limit(state, rng.standard_normal((1500, size)) * rng.uniform(1, 3, (1500, 1))))
    # In a field a known surface costs little beside each realisation's own search, so many are gathered.
    for _ in range(_FIELD_ROUNDS * _searches(state) // 16 if state.fields else 0):
        u = rng.standard_normal((min(200, 2_000_000 // state.dimension), state.dimension))
        learn(state, u[np.argsort(state.evaluate(u))[: 4 * _searches(state)]])


def _fresh_points(estimate: Estimate, dimension: int, rng: np.random.Generator) -> FloatArray:
    """Half from the variables' own distribution, and half around the failures."""
    u = rng.standard_normal((min(2000, 2_000_000 // dimension), dimension))
    if len(estimate.failures.g):
        u[1::2] = 0.9 * estimate.failures.resample(len(u) // 2) + 0.436 * u[1::2]
    return u


def audited_estimate(
    state: SlopeState, problem: StandardProblem, samples: int | None, seed: int, target_cov: float = 0.03
) -> tuple[Estimate, float | None]:
    """Pf, and the largest gap that the audit found in the surfaces that gave it (None if none are searched)."""
    has_field = problem.dimension > len(state.names)
    samples = samples or (DEFAULT_FIELD_SAMPLES if has_field else DEFAULT_SAMPLES)
    budget = max(2 * samples, 50_000 if has_field else 400_000)
    rng, gap = np.random.default_rng([seed, 12]), None
    for _ in range(_ROUNDS):
        estimate = failure_probability(
            problem, seed, samples=samples, target_cov=0.1 if has_field else target_cov, budget=budget
        )
        if not state.surfaces or not state.surfaces.searches:
            break
        points = [point.u for point in design_points(estimate) if abs(point.beta) < 12]
        gap = learn(state, np.vstack([*points, near_limit(state, _fresh_points(estimate, problem.dimension, rng))]))
        # A field's FS is rough, and what is left of its gap is the searches' own noise.
        if gap <= GREATEST_GAP / 2 or has_field:
            break
        # Before sampling again, go on until a round finds little.
        for _ in range(3):
            if learn(state, near_limit(state, _fresh_points(estimate, problem.dimension, rng))) <= GREATEST_GAP / 2:
                break
    if gap is not None and gap > GREATEST_GAP:
        estimate = estimate.warn(
            f"A full search still lowered one sample's FS by {gap:.1%}, so Pf may be a little low."
        )
    return estimate, gap
