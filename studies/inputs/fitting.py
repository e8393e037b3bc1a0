"""From a few lab tests to the distributions of a soil.

The next value of a property is uncertain by its scatter and by the error in its mean. With a flat
prior on the mean, and a prior on the variance worth `_PRIOR_TESTS` tests, the predictive variance
is s^2 (1 + 1/n) v / (v - 2), where v = n - 1 + `_PRIOR_TESTS` and s^2 pools the two. The prior's
scatter is the assumed one or the sample's, whichever is greater, so it can only widen the result.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .readers.envelopes import Sample
from .schema.soils import ASSUMED_COV

_PRIOR_TESTS = 4
_TESTS_FOR_CORRELATION = 10
PROPERTIES = ("c", "phi", "gamma", "gamma_dry", "gamma_sat")


@dataclass(frozen=True)
class Fitted:
    """One property: the sample's own `cov` (None for one test), and the `predictive_cov` to use."""

    tests: int
    mean: float
    cov: float | None
    predictive_cov: float


@dataclass(frozen=True)
class SoilFit:
    samples: list[Sample]
    properties: dict[str, Fitted]
    correlation: float | None

    def block(self) -> dict[str, Any]:
        """The soil's table in a study file. A correlation from under ten tests is mostly noise, and is left out."""
        soil: dict[str, Any] = {}
        for key, own in self.properties.items():
            table = {"mean": float(f"{own.mean:.5g}"), "cov": round(min(own.predictive_cov, 3), 4)}
            soil[key] = (table | {"assumed": True} if own.tests == 1 else table) if own.mean else 0.0
        if self.correlation is not None and len(self.samples) >= _TESTS_FOR_CORRELATION:
            soil["rho_c_phi"] = round(float(np.clip(self.correlation, -0.6, 0.6)), 2)  # within two lognormals' reach
        return soil


def fit_property(values: list[float], assumed_cov: float) -> Fitted:
    """By moments, so that a cohesion of zero among the tests does no harm to a lognormal."""
    count, mean = len(values), float(np.mean(values))
    if count == 1 or mean == 0:
        return Fitted(count, mean, None, assumed_cov)
    cov = float(np.std(values, ddof=1)) / mean
    freedom = count - 1 + _PRIOR_TESTS
    pooled = (_PRIOR_TESTS * max(assumed_cov, cov) ** 2 + (count - 1) * cov**2) / freedom
    return Fitted(count, mean, cov, math.sqrt(pooled * (1 + 1 / count) * freedom / (freedom - 2)))


def fit_soil(samples: list[Sample]) -> SoilFit:
    columns = {key: [sample[key] for sample in samples if key in sample] for key in PROPERTIES}
    fitted = {key: fit_property(own, ASSUMED_COV[key.partition("_")[0]]) for key, own in columns.items() if own}
    varies = len(samples) > 2 and np.ptp(columns["c"]) > 1e-9 and np.ptp(columns["phi"]) > 1e-9
    return SoilFit(samples, fitted, float(np.corrcoef(columns["c"], columns["phi"])[0, 1]) if varies else None)
