"""Duncan's (2000) Taylor-series method."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..problem import LimitStateError, Problem


@dataclass(frozen=True)
class TaylorResult:
    """FS at the means, its sd, and beta and Pf for a lognormal FS. `swings` are F+ minus F-."""

    fs: float
    sd: float
    beta: float | None
    pf: float | None
    swings: dict[str, float]


def taylor_series(problem: Problem) -> TaylorResult:
    """Move each variable one sd up and down from the means. The limit state must be g = FS - 1.

    sd^2 = sum rho_ij (dF_i / 2)(dF_j / 2), and beta = ln(FS / sqrt(1 + V^2)) / sqrt(ln(1 + V^2)) with
    V = sd / FS. Beta is None if FS does not vary or is not positive.
    """
    size, names = problem.dimension, problem.names
    moves = np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
    values = {n: d.mean + d.sd * moves[:, i] for i, (n, d) in enumerate(problem.variables.items())}
    fs = 1 + problem.at(values)
    if not np.isfinite(fs).all():
        row = int(np.isfinite(fs).argmin())
        raise LimitStateError(f"The limit state has no value at { {n: float(v[row]) for n, v in values.items()} }.")
    swings = fs[1 : size + 1] - fs[size + 1 :]
    rho = np.eye(size)
    for (a, b), value in problem.correlation.items():
        rho[names.index(a), names.index(b)] = rho[names.index(b), names.index(a)] = value
    mean, sd = float(fs[0]), math.sqrt(swings @ rho @ swings) / 2
    by_name = dict(zip(names, swings.tolist(), strict=True))
    if mean <= 0 or sd == 0:
        return TaylorResult(mean, sd, None, None, by_name)
    log_variance = math.log1p((sd / mean) ** 2)
    beta = (math.log(mean) - log_variance / 2) / math.sqrt(log_variance)
    return TaylorResult(mean, sd, beta, float(special.ndtr(-beta)), by_name)
