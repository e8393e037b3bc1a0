"""What it says of a slope's soil that the slope has stood."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ...models.arrays import FloatArray
from ..inputs.schema.study import Study
from ..scenario.conditions import rule_in
from ..scenario.storm import storm_from
from .cloud import Events
from .ladder import Band, learn_under
from .storms import table_of
from .wetting import Drenched, Wetting
from .years import Years

_STEPS, _FARTHEST = 24, 4.8  # of the model's error, in standard deviations


class Stood(NamedTuple):
    """The `chance` of the evidence, and the samples' `weights` given it. They are None if no sample stood."""

    chance: float
    weights: FloatArray | None


@dataclass(frozen=True)
class Evidence:
    """The slope stood in the `condition`, and for some `years`: its safety times M was above 1.

    M is lognormal with a mean of 1 and this `cov`. It is the same for all that the slope stood, and not for the future.
    """

    condition: str | None
    years: int | None
    cov: float

    @classmethod
    def of(cls, part: Study) -> "Evidence":
        slope = part.slopes[0]
        years = slope.years_stood or (part.risk.years_stood if slope.survived else None)
        return cls(slope.survived, years, part.risk.survival_error)

    def __bool__(self) -> bool:
        return bool(self.condition or self.years)

    def limit(self, u: FloatArray) -> FloatArray:
        """1 / M, at these standard deviations of M."""
        spread = np.sqrt(np.log1p(self.cov**2))
        return np.asarray(np.exp(spread**2 / 2 - spread * u))

    @property
    def band(self) -> Band:
        return Band(*self.limit(np.array([_FARTHEST, -_FARTHEST]))) if self.years else Band()


def stood(part: Study, years: Years, evidence: Evidence) -> Stood:
    cloud, steps = years.cloud, _STEPS if evidence.cov else 1
    u = np.interp(np.arange(steps)[:, None] + cloud.offsets(1), [0, steps], [-_FARTHEST, _FARTHEST])
    shared = [name for name, own in years.outlooks.items() if own.share and evidence.years]
    has_weather = bool(shared) or years.has_storms
    safeties = {name: _as_it_stood(part, years, name) for name in (evidence.condition, *shared) if name}
    likelihood = np.zeros(cloud.count)
    for limit, chance in zip(evidence.limit(u), special.softmax(-(u**2) / 2, axis=0), strict=True):
        failed = {name: events.by_sample(safety <= limit[events.sample]) for name, (events, safety) in safeties.items()}
        if evidence.condition:
            chance = chance * np.maximum(1 - failed[evidence.condition], 0) ** (
                1 if has_weather else evidence.years or 1
            )
        if evidence.years and has_weather:
            chance = chance * (1 - years.chances(limit, failed)[0]) ** evidence.years
        likelihood += chance
    weights = cloud.weights * np.where(likelihood > 1e-14, likelihood, 0)
    total = float(weights.sum())
    return Stood(total, weights / total if total else None)


def _as_it_stood(part: Study, years: Years, condition: str) -> tuple[Events, FloatArray]:
    """Suction that a storm will find was there too, and what it held up is no proof of strength."""
    outlook, weather = years.outlooks[condition], years.weather
    if not weather or not weather.wetting.storm.has_curve_suction:
        return outlook.events, outlook.safety
    rule = rule_in(part, condition)
    wetting = Wetting(storm_from(part, rule, rule), weather.wetting.hillside)
    drenched = Drenched(wetting, years.cloud, table_of([weather.climate.noted(0)]))
    learn_under(drenched, 0)
    return drenched.events, drenched.safety(np.arange(len(drenched.events)), 0)
