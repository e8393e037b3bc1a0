"""Adaptive importance sampling from a mixture over the design points."""

from dataclasses import replace

import numpy as np

from ..approximation.form import form
from ..arrays import FloatArray
from ..notices import notice
from ..problem import StandardProblem
from .estimate import Z95, Estimate, Failures, beta_of, check_count, invalid_warning, log_interval, room_for
from .mixture import Mixture
from .monte_carlo import chunk_sizes

_ADAPTING_ROUNDS = 3
_LEAST_EFFECTIVE = 50
_GREATEST_SHARE = 0.05
DOMINATED = notice("dominated")


def importance_sampling(problem: StandardProblem, samples: int = 20_000, seed: int = 1) -> Estimate:
    """Sample around FORM's design points, and weight each sample back to the true density."""
    first = form(problem)
    centres = np.array([point.u for point in first.points]).reshape(-1, problem.dimension)
    if first.beta is None or first.beta <= 0:
        centres = np.vstack([centres, np.zeros(problem.dimension)])
    estimate = sample_around(problem, centres, check_count("samples", samples, 100), seed)
    estimate = replace(estimate, evaluations=estimate.evaluations + first.evaluations, form=first)
    return estimate if first.converged else estimate.warn(first.message)


def sample_around(
    problem: StandardProblem,
    centres: FloatArray,
    samples: int,
    seed: int,
    target_cov: float = np.inf,
    budget: int = 0,
) -> Estimate:
    """Adapt a mixture, then draw `samples` fresh points, and more up to `budget` for `target_cov`."""
    rng = np.random.default_rng([seed, 1])
    mixture, pilot = Mixture.around(centres), max(100, samples // 10)
    for _ in range(_ADAPTING_ROUNDS):
        u, log_weights = mixture.defended().draw(rng, pilot)
        failed = ~(problem.evaluate(u) > 0)
        if failed.any():
            mixture = mixture.refit(u[failed], log_weights[failed])
    sums = _WeightedSums(problem, mixture.defended(), _ADAPTING_ROUNDS * pilot)
    sums.extend(rng, samples)
    while target_cov < sums.cov < np.inf and (left := budget - sums.evaluations) > 0:
        wanted = sums.samples * (1.15 * (sums.cov / target_cov) ** 2 - 1)
        sums.extend(rng, int(min(left, max(wanted, 100), 4 * sums.samples)))
    return sums.estimate()


class _WeightedSums:
    def __init__(self, problem: StandardProblem, mixture: Mixture, evaluations: int) -> None:
        self.problem, self.mixture, self.evaluations = problem, mixture, evaluations
        # Weights are held relative to the nearest centre's density, so that their squares do not underflow.
        self.log_scale = -float((mixture.centres**2).sum(axis=1).min()) / 2
        self.samples = self.invalid = 0
        self.total = self.squares = self.largest = 0.0
        self.kept: list[tuple[FloatArray, FloatArray, FloatArray]] = []

    def extend(self, rng: np.random.Generator, samples: int) -> None:
        for size in chunk_sizes(samples, self.problem.dimension):
            u, log_weights = self.mixture.draw(rng, size)
            g = self.problem.evaluate(u)
            failed = ~(g > 0)
            weights = np.exp(np.minimum(log_weights[failed] - self.log_scale, 300))
            self.total += float(weights.sum())
            self.squares += float((weights**2).sum())
            self.largest = max(self.largest, float(weights.max(initial=0)))
            self.invalid += int(np.isnan(g).sum())
            self.samples += size
            self.evaluations += size
            if sum(len(part[1]) for part in self.kept) < room_for(self.problem.dimension):
                self.kept.append((u[failed], g[failed], weights))

    @property
    def cov(self) -> float:
        if self.squares == 0:
            return np.inf
        return float(np.sqrt(max(self.squares / self.total**2 - 1 / self.samples, 0)))

    def estimate(self) -> Estimate:
        pf = min(1.0, float(np.exp(self.log_scale)) * self.total / self.samples)
        warnings = invalid_warning(self.invalid, self.samples)
        if self.squares == 0:
            warnings += (notice("no_weighted_failure"),)
        elif self.total**2 / self.squares < _LEAST_EFFECTIVE or self.largest > _GREATEST_SHARE * self.total:
            warnings += (DOMINATED,)
        interval = log_interval(pf, Z95 * self.cov) if self.squares else (0.0, 1.0)
        failures = Failures.of(*(np.concatenate(parts) for parts in zip(*self.kept, strict=True)))
        return Estimate(
            pf,
            interval,
            beta_of(pf),
            "importance_sampling",
            self.evaluations,
            failures,
            self.invalid,
            warnings,
        )
