"""`failure_probability`: choose the engine, reach a precision, and check the engines on each other."""

from dataclasses import replace

import numpy as np

from ..approximation.design_points import accounted_for
from ..approximation.form import FormResult, form
from ..arrays import FloatArray
from ..notices import notice
from ..problem import InStandardSpace, StandardProblem
from .estimate import Estimate, beta_of, check_count
from .importance_sampling import DOMINATED, sample_around
from .monte_carlo import Tally
from .subset import CHAIN, RUNS, Run, one_run, subset_simulation

_FORM_DIMENSION = 120
_FORM_BUDGET = 30_000  # A kinked g could otherwise take all that there is.
_MIXTURE_DIMENSION = 50
_EXTRA_CENTRES = 6
# FORM and sampling disagree when their betas differ by more than this, beyond sampling error.
_BETA_AGREEMENT = 0.15


def failure_probability(
    problem: StandardProblem,
    seed: int = 1,
    *,
    samples: int = 50_000,
    target_cov: float = 0.02,
    budget: int = 2_000_000,
) -> Estimate:
    """Pf to a relative standard error of `target_cov`, within about `budget` evaluations.

    Starts with FORM and `samples` of Monte Carlo. With too few failures it goes on by importance
    sampling, guided and checked by a short subset simulation, or by subset simulation alone.
    """
    if not target_cov > 0:
        raise ValueError(f"target_cov must be above 0, not {target_cov!r}.")
    check_count("budget", budget)
    counter = _Counter(problem)
    tally = Tally(counter, seed)
    tally.extend(min(check_count("samples", samples), max(1, budget // 2)))
    estimate = tally.estimate()
    # FORM's first scan alone takes about 40 (dimension + 25) evaluations.
    form_budget = max(_FORM_BUDGET, 200 * (problem.dimension + 25))
    if problem.dimension <= _FORM_DIMENSION and budget - tally.samples >= 80 * (problem.dimension + 25):
        first = form(problem, budget=min((budget - tally.samples) / 2, form_budget))
    else:
        first = FormResult(False, 0, message=notice("form_not_run"))
    counter.evaluations += first.evaluations

    # Near Pf = 1 the count of survivors only has to fix beta, so fewer will do.
    mostly_fails = estimate.pf > 0.5
    wanted_cov = max(target_cov, 0.1) if mostly_fails else target_cov
    needed = 1.1 * tally.samples * (estimate.cov / wanted_cov) ** 2
    left = budget - counter.evaluations
    if estimate.cov > wanted_cov and needed <= min(4 * tally.samples, left):
        while (estimate := tally.estimate()).cov > wanted_cov and counter.evaluations < budget:
            tally.extend(min(budget - counter.evaluations, max(int(needed) - tally.samples, samples // 10, 1)))
    elif estimate.cov > wanted_cov and left >= 20 * RUNS * CHAIN:
        estimate = _rare_outcome(counter, first, estimate, seed, wanted_cov, budget)
    elif estimate.cov > wanted_cov:
        tally.extend(max(left, 0))
        estimate = tally.estimate()

    first = _recheck_form(problem, first, estimate, counter)
    estimate = replace(estimate, evaluations=counter.evaluations, form=first)
    if estimate.beta is not None and estimate.cov > 1.25 * wanted_cov:
        estimate = estimate.warn(notice("budget_before_precision", budget=budget, cov=estimate.cov))
    elif estimate.beta is None and estimate.engine == "monte_carlo" and estimate.pf == 0:
        estimate = estimate.warn(notice("budget_before_failure", budget=budget))
    return estimate.warn(*_compare(first, estimate))


class _Counter:
    def __init__(self, problem: StandardProblem) -> None:
        self.problem, self.dimension, self.evaluations = problem, problem.dimension, 0

    def evaluate(self, u: FloatArray) -> FloatArray:
        self.evaluations += len(u)
        return self.problem.evaluate(u)


def _rare_outcome(
    counter: _Counter, first: FormResult, crude: Estimate, seed: int, target_cov: float, budget: int
) -> Estimate:
    """Estimate whichever is rare, failure or survival, and keep `crude` if that does no better."""
    left = budget - counter.evaluations
    if crude.pf <= 0.5:
        rare = _rare_failure(counter, first, crude, seed, target_cov, left)
    else:
        turned = InStandardSpace(lambda u: np.where((g := counter.evaluate(u)) > 0, -g, _or_one(-g)), counter.dimension)
        survival = _rare_failure(turned, first, _complement(crude), seed, target_cov, left)
        rare = replace(_complement(survival), failures=crude.failures, invalid=crude.invalid, warnings=crude.warnings)
    if rare.beta is None:
        tighter = rare.interval[1] - rare.interval[0] < crude.interval[1] - crude.interval[0]
        return rare if crude.beta is None and tighter else crude
    return rare if rare.cov < crude.cov else crude


def _or_one(g: FloatArray) -> FloatArray:
    """A sample at g = 0 or without a g is a failure, so it is no survival."""
    return np.where(g > 0, g, 1.0)


def _complement(estimate: Estimate) -> Estimate:
    low, high = estimate.interval
    beta = None if estimate.beta is None else -estimate.beta
    return replace(estimate, pf=1 - estimate.pf, interval=(1 - high, 1 - low), beta=beta)


def _rare_failure(
    problem: StandardProblem, first: FormResult, crude: Estimate, seed: int, target_cov: float, budget: int
) -> Estimate:
    size = int(min(max(1000, 40 / target_cov), budget // 20, 4_000_000 // problem.dimension))
    scout = one_run(problem, size, np.random.default_rng([seed, 3]), budget / 4)
    left = budget - scout.evaluations
    centres = _centres(first, scout)
    if len(centres) and problem.dimension <= _MIXTURE_DIMENSION:
        samples = int(min(max(4000, 20 / target_cov**2), left // 3))
        weighted = sample_around(problem, centres, samples, seed, target_cov, left // 2)
        left -= weighted.evaluations
        # Either of the other two may have met a region that the mixture does not reach.
        misses = weighted.interval[1] < max(0.8 * crude.interval[0], scout.pf / 10)
        if weighted.cov <= 2 * target_cov and DOMINATED not in weighted.warnings and not misses:
            return weighted
    if scout.pf == 0:
        return subset_simulation(problem, RUNS * CHAIN * 10, seed, budget=left)
    levels = scout.evaluations / size
    # Each level adds about 30 / samples to the squared cov.
    samples = int(max(RUNS * CHAIN, min(40 * levels / target_cov**2, left / (levels + 1))))
    return subset_simulation(problem, samples, seed, budget=left)


def _centres(first: FormResult, scout: Run) -> FloatArray:
    """The design points, and the likeliest failures of the scouting run that they do not account for."""
    centres = [point.u for point in first.points]
    for _ in range(_EXTRA_CENTRES):
        others = scout.points[accounted_for(scout.points, centres) == 0]
        if len(others) <= 0.02 * len(scout.points):
            break
        centres.append(others[(others**2).sum(axis=1).argmin()])
    return np.array(centres)


def _recheck_form(problem: StandardProblem, first: FormResult, sampled: Estimate, counter: _Counter) -> FormResult:
    """A failing sample nearer than the design point proves FORM wrong, and shows it where to look."""
    points = sampled.failures.points[np.isfinite(sampled.failures.g)]
    if not len(points) or not first.evaluations or (first.beta is not None and first.beta <= 0):
        return first
    nearest = points[(points**2).sum(axis=1).argmin()]
    reach = float(np.linalg.norm(nearest)) + 0.01
    if first.beta is not None and first.beta <= reach:
        return first
    again = form(problem, starts=nearest[None], budget=_FORM_BUDGET)
    counter.evaluations += again.evaluations
    if again.beta is not None and again.beta > reach:
        return FormResult(False, again.evaluations, message=notice("form_unconverged"))
    return again


def _compare(first: FormResult, sampled: Estimate) -> tuple[str, ...]:
    if first.pf_system is None:
        return (first.message,) if first.evaluations else ()
    linear = beta_of(first.pf_system) if len(first.points) > 1 else first.beta
    if linear is None or sampled.beta is None or min(first.pf_system, sampled.pf) > 0.99:
        return ()
    if abs(linear - sampled.beta) <= _BETA_AGREEMENT + 2 * sampled.cov / max(1.0, abs(sampled.beta)):
        return ()
    return (notice("form_disagrees", form=first.pf_system, sampled=sampled.pf),)
