"""Probability: distributions, correlation, FORM, sampling and importance. Nothing about soil."""

from .approximation.form import FormResult, form
from .approximation.sorm import sorm
from .approximation.taylor import taylor_series
from .problem import LimitStateError, Problem, vectorise
from .sampling.automatic import failure_probability
from .sampling.estimate import Estimate
from .sampling.importance_sampling import importance_sampling
from .sampling.monte_carlo import latin_hypercube, monte_carlo
from .sampling.subset import subset_simulation
from .sensitivity.influence import failure_shift, pf_if_measured
from .sensitivity.variance import shapley, sobol
from .systems import System
from .variables.distributions import (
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
