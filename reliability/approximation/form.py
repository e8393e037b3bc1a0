"""The first-order reliability method."""

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from ..arrays import FloatArray
from ..notices import notice
from ..problem import Problem, StandardProblem
from .design_points import DesignPointSearch
from .surface import Probe, unit


@dataclass(frozen=True)
class DesignPoint:
    """A locally most likely point of g = 0: `values` in physical units, `u` in standard space."""

    beta: float
    values: dict[str, float]
    alpha2: dict[str, float]
    u: FloatArray = field(repr=False, compare=False)


@dataclass(frozen=True)
class FormResult:
    """Beta and Pf of the nearest design point, or None with a `message` that says why.

    Beta is negative when the median case fails. `pf_system` joins all `points` as a series system.
    """

    converged: bool
    evaluations: int
    beta: float | None = None
    pf: float | None = None
    pf_system: float | None = None
    design_point: dict[str, float] | None = None
    alpha2: dict[str, float] | None = None
    points: tuple[DesignPoint, ...] = ()
    message: str = ""


def form(
    problem: StandardProblem,
    *,
    max_iterations: int = 200,
    budget: float = 1_000_000,
    starts: FloatArray | None = None,
) -> FormResult:
    """Find the design points, with `max_iterations` from each start and about `budget` evaluations.

    `starts` adds starting points in standard space, one a row.
    """
    probe = Probe(problem, budget)
    if np.isnan(probe.at_origin):
        return FormResult(False, 1, message=notice("form_without_median"))
    search = DesignPointSearch(probe, max_iterations)
    origin = np.zeros((1, problem.dimension))
    with np.errstate(all="ignore"):
        found = [origin[0]] if probe.at_origin == 0 else search.run(origin[:0] if starts is None else starts)
        if not found or np.linalg.norm(found[0]) > search.nearest_crossing + 0.01:
            return FormResult(False, probe.evaluations, message=_why_not(search))
        points = tuple(_describe(probe, u) for u in found)
    nearest, beyond = points[0], _union_of_half_spaces(np.array(found))
    return FormResult(
        converged=True,
        evaluations=probe.evaluations,
        beta=nearest.beta,
        pf=float(special.ndtr(-nearest.beta)),
        pf_system=beyond if probe.sign > 0 else 1 - beyond,
        design_point=nearest.values,
        alpha2=nearest.alpha2,
        points=points,
    )


def _why_not(search: DesignPointSearch) -> str:
    if np.isfinite(search.nearest_crossing):
        return notice("form_unconverged")
    if search.probe.sign > 0:
        return notice("form_never_fails")
    return notice("form_always_fails")


def _describe(probe: Probe, u: FloatArray) -> DesignPoint:
    problem, beta = probe.problem, probe.sign * float(np.linalg.norm(u)) + 0.0
    if not isinstance(problem, Problem):
        return DesignPoint(beta, {}, {}, u)
    # With respect to each variable's own normal, so that the order of correlated variables is immaterial.
    direction = u if beta else np.nan_to_num(probe.linearise(u)[1])
    alpha = unit(np.linalg.solve(problem.cholesky.T, direction).astype(float))
    values = {name: float(column[0]) for name, column in problem.physical(u[None]).items()}
    return DesignPoint(beta, values, dict(zip(problem.names, np.round(alpha**2, 12).tolist(), strict=True)), u)


def _union_of_half_spaces(points: FloatArray, samples: int = 8192) -> float:
    """P(union) = sum of P(k) E[1 / number of half-spaces holding u | k], which stays accurate when tiny."""
    betas, alphas = np.linalg.norm(points, axis=1), unit(points)
    if len(points) == 1:
        return float(special.ndtr(-betas[0]))
    free = np.random.default_rng(0).standard_normal((samples, points.shape[1]))
    quantiles, total = (np.arange(samples) + 0.5) / samples, 0.0
    for beta, alpha in zip(betas, alphas, strict=True):
        depth = -special.ndtri_exp(np.log(quantiles) + special.log_ndtr(-beta))
        u = free + np.outer(depth - free @ alpha, alpha)
        total += special.ndtr(-beta) * np.mean(1 / np.maximum((u @ alphas.T >= betas).sum(axis=1), 1))
    return min(1.0, float(total))
