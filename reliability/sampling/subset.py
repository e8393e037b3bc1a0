"""Subset simulation (Au and Beck 2001) with adaptive conditional sampling (Papaioannou et al. 2015)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import FloatArray
from ..notices import notice
from ..problem import StandardProblem
from .estimate import Estimate, Failures, beta_of, check_count, invalid_warning, log_interval

CHAIN = 10  # Each level keeps the lowest tenth, and each kept point grows a chain this long.
RUNS = 10
_MOST_LEVELS = 24
_MOST_NUMBERS = 8_000_000
_TARGET_ACCEPTANCE = 0.44


@dataclass(frozen=True)
class Run:
    """One run. If it saw no failure, `pf` is 0 and `level` is the probability that it got down to."""

    pf: float
    level: float
    points: FloatArray
    g: FloatArray
    evaluations: int
    invalid: int


def one_run(problem: StandardProblem, samples: int, rng: np.random.Generator, budget: float = np.inf) -> Run:
    """Descend through nested domains g < threshold, each a tenth as likely, until g <= 0."""
    evaluations = invalid = 0

    def evaluate(points: FloatArray) -> FloatArray:
        nonlocal evaluations, invalid
        values = problem.evaluate(points)
        evaluations, invalid = evaluations + len(values), invalid + int(np.isnan(values).sum())
        return np.where(np.isnan(values), -np.inf, values)

    chains = samples // CHAIN
    u = rng.standard_normal((chains * CHAIN, problem.dimension))
    g, level, step = evaluate(u), 1.0, 0.6
    for _ in range(_MOST_LEVELS):
        # The next domain lies strictly below the first point left out. One that ended at the last point
        # kept would raise Pf by 1 / chains at every level.
        threshold = np.partition(g, chains)[chains]
        if threshold == g.min():  # A plateau at the bottom is kept whole.
            threshold = g[g > threshold].min(initial=np.inf)
        inside = g < threshold
        if inside.all() or g[inside].max() <= 0 or evaluations + len(g) > budget:
            break
        level *= float(inside.mean())
        seeds = np.resize(rng.permutation(np.flatnonzero(inside)), chains)
        states = [(u[seeds], g[seeds])]
        for _ in range(CHAIN - 1):
            here, value = states[-1]
            proposed = np.sqrt(1 - step**2) * here + step * rng.standard_normal(here.shape)
            new = evaluate(proposed)
            moves = new < threshold
            states.append((np.where(moves[:, None], proposed, here), np.where(moves, new, value)))
            step = min(1.0, step * float(np.exp(0.5 * (moves.mean() - _TARGET_ACCEPTANCE))))
        u, g = np.concatenate([s[0] for s in states]), np.concatenate([s[1] for s in states])
    failed = rng.permutation(np.flatnonzero(g <= 0))
    return Run(level * len(failed) / len(g), level, u[failed], g[failed], evaluations, invalid)


def subset_simulation(
    problem: StandardProblem, samples: int = 20_000, seed: int = 1, *, budget: float = np.inf
) -> Estimate:
    """Estimate a small Pf in any number of variables, with `samples` points a level.

    The points are shared among ten or more independent runs. The interval comes from the scatter
    between the runs, so it allows for all correlation within and between the chains.
    """
    check_count("samples", samples, RUNS * CHAIN)
    count = max(RUNS, samples * problem.dimension // _MOST_NUMBERS)
    size, rng = samples // count, np.random.default_rng([seed, 2])
    results, points, g = [], [], []
    for _ in range(count):
        run = one_run(problem, size, rng, budget / count)
        kept = max(1, _MOST_NUMBERS // (4 * count * problem.dimension))
        points.append(run.points[:kept].copy())
        g.append(run.g[:kept])
        results.append((run.pf, run.level, run.evaluations, run.invalid))
    pfs, levels, spent, unsolved = np.array(results).T
    pf, evaluations, invalid = float(pfs.mean()), int(spent.sum()), int(unsolved.sum())
    warnings = invalid_warning(invalid, evaluations)
    if pf > 0:
        interval = log_interval(pf, special.stdtrit(count - 1, 0.975) * (pfs / pf).std(ddof=1) / np.sqrt(count))
    else:
        interval = (0.0, float(levels.max()) / CHAIN)
        warnings += (notice("no_failure", bound=interval[1]),)
    weights = np.concatenate([np.full(len(v), p / max(len(v), 1)) for p, v in zip(pfs, g, strict=True)])
    order = rng.permutation(len(weights))
    failures = Failures.of(np.concatenate(points)[order], np.concatenate(g)[order], weights[order])
    return Estimate(pf, interval, beta_of(pf), "subset_simulation", evaluations, failures, invalid, warnings)
