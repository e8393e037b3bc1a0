"""Sobol indices from the coefficients of a polynomial chaos expansion in the standard variables."""

import functools
import logging
import math
import warnings
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from ..arrays import FloatArray
from ..problem import StandardProblem

_MOST_TERMS = 300
_REFITS = 8
# The expansion is used only if it leaves less than this share of the variance of unseen points.
_UNEXPLAINED = 2e-3


@functools.cache
def _chaospy() -> ModuleType | None:
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import chaospy
    except ImportError:
        return None
    finally:  # Importing chaospy reconfigures the root logger.
        root.handlers[:] = handlers
        root.setLevel(level)
    module: ModuleType = chaospy
    return module


@functools.cache
def _basis(chaospy: ModuleType, dimension: int, order: int) -> tuple[FloatArray, NDArray[np.intp]]:
    """Monomial coefficients of the orthonormal polynomials, and the degrees of each product term.

    Products of one-variable polynomials are evaluated here, as chaospy's own take seconds.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        expansion = chaospy.generate_expansion(order, chaospy.Normal(), normed=True)
        coefficients = np.zeros((order + 1, order + 1))
        coefficients[expansion.exponents[:, 0]] = expansion.coefficients
        degrees = chaospy.glexindex(0, order + 1, dimensions=dimension, graded=True)
    return coefficients, np.asarray(degrees, dtype=np.intp)


def chaos_indices(problem: StandardProblem, seed: int) -> tuple[FloatArray, float] | None:
    """First-order and total indices of independent fits, shaped (fit, 2, variable), and the misfit.

    None if chaospy is missing, there are too many variables, or the fit is poor on unseen points.
    """
    size = problem.dimension
    order = max((p for p in (2, 3, 4) if math.comb(size + p, p) <= _MOST_TERMS), default=0)
    if not order or (chaospy := _chaospy()) is None:
        return None
    coefficients, degrees = _basis(chaospy, size, order)
    u = np.random.default_rng([seed, 4]).standard_normal((_REFITS + 1, max(300, 6 * len(degrees)), size))
    g = problem.evaluate(u.reshape(-1, size)).reshape(len(u), -1)
    if not np.isfinite(g).all() or np.ptp(g[-1]) == 0:
        return None
    by_degree = np.vander(u.ravel(), order + 1, increasing=True) @ coefficients
    by_degree = by_degree.reshape(*u.shape, order + 1)
    design = functools.reduce(np.multiply, (by_degree[:, :, i, degrees[:, i]] for i in range(size)))
    fits = np.array([np.linalg.solve(a.T @ a, a.T @ y) for a, y in zip(design[:-1], g[:-1], strict=True)])
    unexplained = float(np.mean((design[-1] @ fits.mean(axis=0) - g[-1]) ** 2) / g[-1].var())
    if not unexplained < _UNEXPLAINED:
        return None
    involved = degrees > 0
    variances = fits**2 * involved.any(axis=1)
    shares = variances / variances.sum(axis=1, keepdims=True)
    alone = involved & (involved.sum(axis=1, keepdims=True) == 1)
    return np.stack([shares @ alone, shares @ involved], axis=1), unexplained
