"""Probability: distributions, correlation, FORM, sampling and importance. Nothing about soil."""

from .automatic import failure_probability
from .distributions import (
    Beta,
    Distribution,
    Exponential,
    Gumbel,
    Lognormal,
    Normal,
    Triangular,
    TruncatedNormal,
    Uniform,
    Weibull,
)
from .estimate import Estimate
from .form import FormResult, form
from .importance_sampling import importance_sampling
from .influence import failure_shift, pf_if_measured
from .monte_carlo import latin_hypercube, monte_carlo
from .problem import LimitStateError, Problem, vectorise
from .sorm import sorm
from .subset import subset_simulation
from .systems import System
from .taylor import taylor_series
from .variance import shapley, sobol

__all__ = [
    "Beta",
    "Distribution",
    "Estimate",
    "Exponential",
    "FormResult",
    "Gumbel",
    "LimitStateError",
    "Lognormal",
    "Normal",
    "Problem",
    "System",
    "Triangular",
    "TruncatedNormal",
    "Uniform",
    "Weibull",
    "failure_probability",
    "failure_shift",
    "form",
    "importance_sampling",
    "latin_hypercube",
    "monte_carlo",
    "pf_if_measured",
    "shapley",
    "sobol",
    "sorm",
    "subset_simulation",
    "taylor_series",
    "vectorise",
]
