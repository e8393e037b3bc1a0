"""Which variable matters most."""

from ...reliability import Estimate, LimitStateError, Problem, failure_shift, pf_if_measured, shapley, sobol
from ..results.probability import Importance
from .sampling import raise_if_ours

_SAMPLES = 4096
_WORTH_MEASURING = 0.1  # a variable's share; below it, knowing the variable moves Pf little
_NEGLIGIBLE_PF = 1e-6
_MOST_MEASURED = 3


def rank(problem: Problem, estimate: Estimate, seed: int) -> list[Importance]:
    """By total Sobol index; by Shapley effect if variables are correlated; by failure shift if some g is NaN."""
    ranking = sorted(_importances(problem, estimate, seed), key=lambda own: -own.share)
    if not _NEGLIGIBLE_PF < estimate.pf < 1 - _NEGLIGIBLE_PF:
        return ranking
    for place, own in enumerate(ranking[:_MOST_MEASURED]):
        if place == 0 or own.share >= _WORTH_MEASURING:
            ranking[place] = own.model_copy(update={"pf_if_measured": pf_if_measured(problem, own.name, seed)})
    return ranking


def _importances(problem: Problem, estimate: Estimate, seed: int) -> list[Importance]:
    alpha2 = (estimate.form.alpha2 if estimate.form else None) or {}
    shifts = failure_shift(problem, estimate)
    try:
        indices = sobol(problem, seed, samples=_SAMPLES)
        effects = shapley(problem, seed, samples=_SAMPLES // 2) if problem.correlation else {}
    except LimitStateError as error:
        raise_if_ours(error)
        return [Importance(name=name, alpha2=alpha2.get(name), failure_shift=shifts[name]) for name in problem.names]
    return [
        Importance(
            name=name,
            sobol_total=indices.total[name],
            sobol_first=indices.first[name],
            sobol_total_interval=indices.total_interval[name],
            alpha2=alpha2.get(name),
            shapley=effects.get(name),
            failure_shift=shifts[name],
        )
        for name in problem.names
    ]
