"""The second-order reliability method."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..problem import StandardProblem
from .form import form
from .surface import Probe

# Below this, a factor (1 + beta kappa)^-1/2 is so large that the asymptotic formula means nothing.
_LEAST_FACTOR = 0.05


@dataclass(frozen=True)
class SormResult:
    """Pf by each formula, or None with a `message` where the curvatures make it invalid."""

    breitung: float | None = None
    hohenbichler: float | None = None
    curvatures: tuple[float, ...] = ()
    message: str = ""


def sorm(problem: StandardProblem) -> SormResult:
    """Correct FORM for the curvatures kappa at each design point.

    Pf = Phi(-beta) prod (1 + s kappa)^-1/2, with s = beta (Breitung 1984) or
    s = pdf(beta) / Phi(-beta) (Hohenbichler and Rackwitz 1988). `curvatures` are the nearest point's.
    """
    first = form(problem)
    if first.pf_system is None:
        return SormResult(message=first.message)
    probe = Probe(problem)
    with np.errstate(all="ignore"):
        kappa = np.array([probe.curvatures(point.u)[0] for point in first.points])
        coarse = np.array([probe.curvatures(point.u, step=0.08)[0] for point in first.points])
    curvatures = tuple(kappa[0].tolist())
    if not np.allclose(kappa, coarse, rtol=0.2, atol=0.02):
        message = "SORM declines: the surface has no steady curvature at a design point. Use sampling."
        return SormResult(curvatures=curvatures, message=message)
    beta = np.array([abs(point.beta) for point in first.points])
    tails = special.ndtr(-beta)
    beyond = first.pf_system if probe.sign > 0 else 1 - first.pf_system
    results: list[float | None] = []
    for scale in (beta, np.exp(-(beta**2) / 2) / np.sqrt(2 * np.pi) / tails):
        factors = 1 + scale[:, None] * kappa
        valid = (factors > _LEAST_FACTOR).all()
        p = beyond * np.average(factors.prod(axis=1) ** -0.5, weights=tails) if valid else np.inf
        results.append(float(p if probe.sign > 0 else 1 - p) if p <= 1 else None)
    message = "SORM declines: the surface curves too strongly toward the origin. Use sampling."
    return SormResult(results[0], results[1], curvatures, message if None in results else "")
