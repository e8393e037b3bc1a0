"""An estimate and its parameter ranking, in the form of results."""

from typing import Any

from ...reliability import Estimate, LimitStateError, Problem, failure_shift, pf_if_measured, shapley, sobol
from ..results.probability import DesignPoint, Form, Importance

NOTHING_RANDOM = "Nothing is random, so there is no Pf. To get one, write a value as { mean = 20, cov = 0.3 }."
_SAMPLES = 4096
_WORTH_MEASURING = 0.1  # a variable's share; below it, knowing the variable moves Pf little
_NEGLIGIBLE_PF = 1e-6


def probability(estimate: Estimate) -> dict[str, Any]:
    keys = ("pf", "beta", "engine", "evaluations", "invalid")
    return {"pf_interval": estimate.interval, **{key: getattr(estimate, key) for key in keys}}


def form_of(estimate: Estimate) -> Form:
    if not (found := estimate.form):
        return Form(converged=False)
    points = [DesignPoint(beta=point.beta, values=point.values) for point in found.points]
    return Form(
        converged=found.converged,
        beta=found.beta,
        pf=found.pf,
        pf_system=found.pf_system,
        design_points=points,
    )


def rank(problem: Problem, estimate: Estimate, seed: int) -> list[Importance]:
    """By total Sobol index; by Shapley effect if variables are correlated; by failure shift if some g is NaN."""
    alpha2 = (estimate.form and estimate.form.alpha2) or {}
    shifts = failure_shift(problem, estimate)
    ranking = [Importance(name=name, alpha2=alpha2.get(name), failure_shift=shifts[name]) for name in problem.names]
    try:
        indices = sobol(problem, seed, samples=_SAMPLES)
        effects = shapley(problem, seed, samples=_SAMPLES // 2) if problem.correlation else {}
        for own in ranking:
            own.sobol_total, own.sobol_first = indices.total[own.name], indices.first[own.name]
            own.sobol_total_interval, own.shapley = indices.total_interval[own.name], effects.get(own.name)
    except LimitStateError:
        pass
    ranking.sort(key=lambda own: -own.share)
    for count, own in enumerate(ranking[:3]):
        if _NEGLIGIBLE_PF < estimate.pf < 1 - _NEGLIGIBLE_PF and (count == 0 or own.share >= _WORTH_MEASURING):
            own.pf_if_measured = pf_if_measured(problem, own.name, seed)
    return ranking
