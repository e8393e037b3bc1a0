"""Nataf's model: the correlation of standard normals that gives the variables the one asked for."""

from collections.abc import Mapping

import numpy as np
from scipy import optimize, special

from ..arrays import FloatArray
from .distributions import Distribution

Correlation = Mapping[tuple[str, str], float]

_NODES, _WEIGHTS = special.roots_hermitenorm(48)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


def pearson(first: Distribution, second: Distribution, normal_rho: float) -> float:
    """Correlation of two variables whose standard normals have the correlation `normal_rho`."""
    x, marginal = first.from_standard(_NODES), second.from_standard(_NODES)
    y = second.from_standard(normal_rho * _NODES[:, None] + np.sqrt(1 - normal_rho**2) * _NODES)
    x, centre = x - _WEIGHTS @ x, _WEIGHTS @ marginal
    covariance = (_WEIGHTS * x) @ (y - centre) @ _WEIGHTS
    return float(covariance / np.sqrt((_WEIGHTS @ x**2) * (_WEIGHTS @ (marginal - centre) ** 2)))


def normal_correlation(variables: Mapping[str, Distribution], correlation: Correlation) -> FloatArray:
    """The corrected correlation matrix, in the order of `variables`."""
    names = list(variables)
    matrix = np.eye(len(names))
    for (a, b), rho in correlation.items():
        if a == b or a not in variables or b not in variables:
            raise ValueError(f"The correlation of {a!r} and {b!r} must name two of the variables {names}.")
        if correlation.get((b, a), rho) != rho and not np.isnan(rho):
            raise ValueError(f"The correlation of {a!r} and {b!r} is given twice. Keep one.")
        if rho != 0:
            i, j = names.index(a), names.index(b)
            matrix[i, j] = matrix[j, i] = _corrected(a, b, variables[a], variables[b], rho)
    values, vectors = np.linalg.eigh(matrix)
    if values[0] <= 1e-10:
        at_fault = ", ".join(repr(n) for n, v in zip(names, vectors[:, 0], strict=True) if abs(v) > 0.05)
        raise ValueError(
            f"The correlations among {at_fault} contradict each other (the matrix is not positive "
            "definite). Weaken one of them."
        )
    return matrix


def _corrected(a: str, b: str, first: Distribution, second: Distribution, rho: float) -> float:
    low, high = pearson(first, second, -1.0), pearson(first, second, 1.0)
    if not low + 1e-9 < rho < high - 1e-9:
        raise ValueError(
            f'"{a}" and "{b}" cannot have a correlation of {rho:g}. '
            f"With their distributions it must lie between {low:.3f} and {high:.3f}."
        )
    return float(optimize.brentq(lambda r: pearson(first, second, r) - rho, -1, 1, xtol=1e-10))
