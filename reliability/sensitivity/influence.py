"""What causes failure, and what a good measurement of one variable could do to Pf."""

import numpy as np
from scipy import special

from ..approximation.form import form
from ..arrays import FloatArray
from ..problem import InStandardSpace, Problem
from ..sampling.automatic import failure_probability
from ..sampling.estimate import Estimate
from ..sampling.importance_sampling import sample_around
from ..sampling.monte_carlo import monte_carlo

_PERCENTILE_95 = 1.644854
# Kolmogorov's distance stays below this over the root of the sample size 999 times in 1000.
_NOISE = 1.95


def failure_shift(problem: Problem, estimate: Estimate) -> dict[str, float]:
    """How far each variable's distribution among the failures lies from its usual one, from 0 to 1.

    It is Kolmogorov's distance, set to 0 where sampling noise could explain it. Unlike alpha
    squared it covers the whole failure domain.
    """
    failures = estimate.failures
    if not len(failures.g):
        return dict.fromkeys(problem.names, 0.0)
    noise = _NOISE * np.sqrt((failures.weights**2).sum() * (10 if estimate.engine == "subset_simulation" else 1))
    shifts = {}
    for name, z in zip(problem.names, problem.correlate(failures.points).T, strict=True):
        order = np.argsort(z)
        distance = float(np.abs(np.cumsum(failures.weights[order]) - special.ndtr(z[order])).max())
        shifts[name] = distance if distance > noise else 0.0
    return shifts


def pf_if_measured(problem: Problem, name: str, seed: int = 1) -> tuple[float, float]:
    """The range of Pf if `name` were known exactly and lay between its 5th and 95th percentile.

    Pf is computed at those two and at the median, each to about 10%. The variable with the widest
    range is the one most worth measuring.
    """
    if name not in problem.names:
        raise ValueError(f"{name!r} is not one of the variables {list(problem.names)}.")
    direction = problem.cholesky[problem.names.index(name)]

    def given(z: float) -> float:
        def g(u: FloatArray) -> FloatArray:
            return problem.evaluate(u + np.outer(z - u @ direction, direction))

        known = InStandardSpace(g, problem.dimension)
        crude = monte_carlo(known, 4000, seed)
        if crude.pf >= 0.02:
            return crude.pf
        first = form(known, budget=10_000)
        if first.beta is None or first.beta <= 0:
            return failure_probability(known, seed, samples=1000, target_cov=0.1, budget=15_000).pf
        return sample_around(known, np.array([point.u for point in first.points]), 2000, seed, 0.1, 20_000).pf

    pfs = [given(z) for z in (-_PERCENTILE_95, 0.0, _PERCENTILE_95)]
    return min(pfs), max(pfs)
