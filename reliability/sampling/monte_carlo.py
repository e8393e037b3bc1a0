"""Monte Carlo and Latin hypercube sampling, in chunks of bounded memory."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from ..arrays import FloatArray
from ..notices import notice
from ..problem import StandardProblem
from .estimate import Estimate, Failures, beta_of, check_count, invalid_warning, room_for

_CHUNK_NUMBERS = 2**21
_CHUNK_ROWS = 2**16


def chunk_sizes(samples: int, dimension: int) -> Iterator[int]:
    rows = max(1, min(_CHUNK_ROWS, _CHUNK_NUMBERS // dimension))
    return (min(rows, samples - start) for start in range(0, samples, rows))


class Tally:
    """A running count of failures, which can be extended with more samples."""

    def __init__(self, problem: StandardProblem, seed: int, stratified: bool = False) -> None:
        self.problem, self.stratified = problem, stratified
        self.samples = self.failed = self.invalid = 0
        self._rng = np.random.default_rng(seed)
        self._points, self._g = [np.empty((0, problem.dimension))], [np.empty(0)]

    def extend(self, samples: int) -> None:
        for size in chunk_sizes(samples, self.problem.dimension):
            u = self._draw(size)
            g = self.problem.evaluate(u)
            failed = ~(g > 0)
            if self.failed < room_for(self.problem.dimension):
                self._points.append(u[failed])
                self._g.append(g[failed])
            self.samples += size
            self.failed += int(failed.sum())
            self.invalid += int(np.isnan(g).sum())

    def _draw(self, size: int) -> FloatArray:
        shape = (size, self.problem.dimension)
        if not self.stratified:
            return self._rng.standard_normal(shape)
        strata = self._rng.permuted(np.broadcast_to(np.arange(size)[:, None], shape), axis=0)
        return np.asarray(special.ndtri((strata + self._rng.uniform(1e-10, 1 - 1e-10, shape)) / size))

    def estimate(self) -> Estimate:
        k, n = self.failed, self.samples
        # Clopper and Pearson's exact binomial interval.
        low = float(special.betaincinv(k, n - k + 1, 0.025)) if k else 0.0
        high = float(special.betaincinv(k + 1, n - k, 0.975)) if k < n else 1.0
        warnings = invalid_warning(self.invalid, n)
        if k == 0:
            warnings += (notice("no_failure", bound=high),)
        engine = "latin_hypercube" if self.stratified else "monte_carlo"
        failures = Failures.of(np.concatenate(self._points), np.concatenate(self._g))
        return Estimate(k / n, (low, high), beta_of(k / n), engine, n, failures, self.invalid, warnings)


def monte_carlo(problem: StandardProblem, samples: int = 100_000, seed: int = 1) -> Estimate:
    """Count failures among independent samples."""
    tally = Tally(problem, seed)
    tally.extend(check_count("samples", samples))
    return tally.estimate()


def latin_hypercube(problem: StandardProblem, samples: int = 100_000, seed: int = 1) -> Estimate:
    """Count failures among stratified samples.

    The interval is that of independent samples, which errs on the wide side here.
    """
    tally = Tally(problem, seed, stratified=True)
    tally.extend(check_count("samples", samples))
    return tally.estimate()
