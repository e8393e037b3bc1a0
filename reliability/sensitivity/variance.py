"""What spreads g: Sobol indices, and Shapley effects for correlated variables."""

import functools
import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from ..arrays import FloatArray
from ..problem import LimitStateError, Problem
from ..sampling.estimate import check_count
from .chaos import chaos_indices

_REPLICATES = 8
_EXACT_SHAPLEY_DIMENSION = 7
_ORDERS = 24


@dataclass(frozen=True)
class SobolResult:
    """Shares of the variance of g: from each variable alone (`first`), and with interactions (`total`)."""

    first: dict[str, float]
    total: dict[str, float]
    first_interval: dict[str, tuple[float, float]]
    total_interval: dict[str, tuple[float, float]]
    method: str
    warnings: tuple[str, ...] = ()


class _Pairs:
    """Two independent quasi-random samples, and g on blends of them."""

    def __init__(self, problem: Problem, samples: int, rng: np.random.Generator) -> None:
        from scipy.stats import qmc

        self.problem = problem
        cube = qmc.Sobol(2 * problem.dimension, rng=rng).random_base2(math.ceil(math.log2(samples)))
        u = special.ndtri(np.clip(cube, 1e-12, 1 - 1e-12))
        self.a, self.b = (problem.correlate(half) for half in np.hsplit(u, 2))
        self.g_a, self.g_b = self._g(self.a), self._g(self.b)
        both = np.concatenate([self.g_a, self.g_b])
        self.centre, self.variance = both.mean(), both.var() if np.ptp(both) else np.inf

    def _g(self, z: FloatArray) -> FloatArray:
        values = self.problem.marginals(z)
        g = self.problem.at(values)
        if not np.isfinite(g).all():
            row = int(np.isfinite(g).argmin())
            point = ", ".join(f"{name}={column[row]:.6g}" for name, column in values.items())
            raise LimitStateError(f"The limit state is {g[row]} at {point}, so it has no variance.")
        return g

    def blend(self, kept: list[int]) -> FloatArray:
        """g with the `kept` variables from the first sample, and the rest drawn given those."""
        rho = self.problem.normal_correlation
        z = self.b + (self.a - self.b)[:, kept] @ np.linalg.solve(rho[np.ix_(kept, kept)], rho[kept])
        z[:, kept] = self.a[:, kept]
        return self._g(z)

    def explained(self, known: list[int]) -> float:
        """Var E[g | known] / Var g, by Saltelli's (2010) estimator."""
        return float(np.mean((self.g_a - self.centre) * (self.blend(known) - self.g_b)) / self.variance)

    def left(self, unknown: int) -> float:
        """E Var[g | all but one] / Var g, by Jansen's estimator."""
        others = [i for i in range(self.problem.dimension) if i != unknown]
        return float(np.mean((self.g_a - self.blend(others)) ** 2) / 2 / self.variance)


def sobol(problem: Problem, seed: int = 1, *, samples: int = 32_768) -> SobolResult:
    """Sobol indices with 95% intervals, by polynomial chaos where it fits and by sampling otherwise."""
    check_count("samples", samples, 64)
    size = problem.dimension
    fitted = None if problem.correlation else chaos_indices(problem, seed)
    if fitted:
        replicates, misfit = fitted
    else:
        rng = np.random.default_rng([seed, 5])
        runs = (_Pairs(problem, samples // _REPLICATES, rng) for _ in range(_REPLICATES))
        rows = [[[run.explained([i]), run.left(i)] for i in range(size)] for run in runs]
        replicates, misfit = np.array(rows).transpose(0, 2, 1), 0.0
    mean, count = replicates.mean(axis=0), len(replicates)
    margin = special.stdtrit(count - 1, 0.975) * replicates.std(axis=0, ddof=1) / np.sqrt(count) + misfit
    unused = _unused(problem)
    mean[:, unused] = margin[:, unused] = 0
    low, value, high = (np.clip(mean + side * margin, 0, 1).tolist() for side in (-1, 0, 1))
    first, total = (dict(zip(problem.names, row, strict=True)) for row in value)
    intervals = [dict(zip(problem.names, zip(low[k], high[k], strict=True), strict=True)) for k in (0, 1)]
    caution = "The variables are correlated, so Sobol indices mislead. Rank them by shapley()."
    method = "polynomial_chaos" if fitted else "sampling"
    return SobolResult(first, total, intervals[0], intervals[1], method, (caution,) if problem.correlation else ())


def _unused(problem: Problem) -> list[int]:
    """The uncorrelated variables that leave g exactly as it is."""
    u, other = 2 * np.random.default_rng(0).standard_normal((2, 128, problem.dimension))
    base, columns = problem.evaluate(u), np.arange(problem.dimension)
    alone = np.count_nonzero(problem.normal_correlation, axis=0) == 1
    moved = (problem.evaluate(np.where(columns == i, other, u)) for i in columns)
    return [i for i, g in enumerate(moved) if alone[i] and np.array_equal(g, base)]


def shapley(problem: Problem, seed: int = 1, *, samples: int = 16_384) -> dict[str, float]:
    """Shapley effects: shares of the variance of g that sum to 1 also for correlated variables.

    Each is the variance that knowing the variable explains, averaged over the orders in which the
    variables could become known: all orders up to seven variables, and a sample of them beyond.
    """
    size, rng = problem.dimension, np.random.default_rng([seed, 6])
    pairs = _Pairs(problem, check_count("samples", samples, 64), rng)

    @functools.cache
    def explained(known: frozenset[int]) -> float:
        return pairs.explained(sorted(known)) if known else 0.0

    effects = np.zeros(size)
    if size <= _EXACT_SHAPLEY_DIMENSION:
        for count in range(size):
            for known in map(frozenset, combinations(range(size), count)):
                for i in set(range(size)) - known:
                    effects[i] += (explained(known | {i}) - explained(known)) / math.comb(size - 1, count)
    else:
        for drawn in (rng.permutation(size).tolist() for _ in range(_ORDERS)):
            for order in (drawn, drawn[::-1]):
                effects[order] += np.diff([explained(frozenset(order[:n])) for n in range(size + 1)])
    effects = np.maximum(effects, 0)
    return dict(zip(problem.names, (effects / (effects.sum() or 1.0)).tolist(), strict=True))
