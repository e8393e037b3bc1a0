"""Each sample's chance of failing in a year. The soil is the same every year, so all is worked sample by sample."""

from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray
from ..analysis.audit import prepare
from ..analysis.sampling import Located, Ready
from ..analysis.states.base import SlopeState
from ..analysis.states.choosing import slope_state
from ..inputs.schema.study import Study
from ..scenario.storm import Storm, storms_on
from ..scenario.variables import mean_of
from .cloud import Cloud
from .rainfall import Hazard, hazards
from .wetting import Wetting

_SAMPLES, _SAMPLES_WITH_RAIN = 200_000, 30_000


class Weather(NamedTuple):
    """What a storm does, the lengths in `days` of those to try, and the `hazards` of those that have figures."""

    storm: Storm
    days: list[int]
    hazards: dict[int, Hazard]


def weather_of(part: Study) -> Weather | None:
    """Where several conditions could stand for a storm's, it takes those in which the slope is weakest."""
    if not part.rain:
        return None
    storms = storms_on(part)
    return Weather(min(storms, key=_strengths) if len(storms) > 1 else storms[0], part.rain.storms, hazards(part.rain))


def _strengths(storm: Storm) -> list[float]:
    """FS at the means, with the model factor, before the rain and once soaked."""
    slopes = [own.slope for own in (storm.before, storm.soaked) if own.slope]
    return [slope_state(own).searched_fs(own) * mean_of(own.model_factor) for own in slopes]


class Cause(NamedTuple):
    """A state in which samples fail, with every sample's part of the annual Pf there."""

    state: SlopeState
    weights: FloatArray


def _slope_of(ready: Ready) -> SlopeState:
    assert ready.states.slope
    return ready.states.slope


def _before(storm: Storm, conditions: dict[str, Ready], seed: int) -> SlopeState:
    if storm.is_listed:
        return _slope_of(conditions[storm.before.condition])
    assert storm.before.slope
    state = slope_state(storm.before.slope)
    prepare(state, seed)
    return state


class Years:
    """`chance[i]` is sample i's annual chance of failure. `survivor` is what is known to have stood."""

    def __init__(
        self, conditions: dict[str, Ready], survivor: list[Located], weather: Weather | None, seed: int
    ) -> None:
        self.conditions = conditions
        self.wetting = Wetting(weather.storm, _before(weather.storm, conditions, seed)) if weather else None
        self.cloud = self._cloud(survivor, seed)
        self.fails = {name: self.cloud.fails(own.located) for name, own in conditions.items()}
        stood = self.cloud.weights * ~self.cloud.fails(survivor) if survivor else None
        self.survival = 1.0 if stood is None else float(stood.sum())
        self.given_survival = stood / self.survival if stood is not None and self.survival else None
        self.shares = {name: own.states.scenario.annual_probability or 0.0 for name, own in conditions.items()}
        by_each = [self.shares[name] * own for name, own in self.fails.items()]
        self.by_conditions: FloatArray = np.minimum(np.sum(by_each, axis=0), 1)
        self.by_rain = np.zeros((3, len(self.cloud.weights)))  # expected, and the 95% limits of the record
        self.critical_rain: dict[int, FloatArray] = {}
        if self.wetting and weather:
            self._add_rain(self.wetting, weather)
        self.chance, *self.chance_limits = self.by_conditions + self.by_rain * (1 - self.by_conditions)

    def _cloud(self, survivor: list[Located], seed: int) -> Cloud:
        located = [own for ready in self.conditions.values() for own in ready.located] + survivor
        if not self.wetting:
            return Cloud(located, [], _SAMPLES, seed)
        return Cloud(located + self.wetting.located, self.wetting.infiltration.variables.keys, _SAMPLES_WITH_RAIN, seed)

    def _add_rain(self, wetting: Wetting, weather: Weather) -> None:
        self.fronts = wetting.critical_fronts(self.cloud)
        self.critical_rain = {days: wetting.critical_rain(self.cloud, self.fronts, days) for days in weather.days}
        # A year's worst storms of several lengths are mostly one storm, so the likeliest length stands for all.
        for days, hazard in weather.hazards.items():
            self.by_rain = np.maximum(self.by_rain, hazard.exceedance(self.critical_rain[days]))

    @property
    def best_weights(self) -> FloatArray:
        return self.cloud.weights if self.given_survival is None else self.given_survival

    def over(self, years: int, weights: FloatArray) -> float:
        return float(min(weights @ (1 - (1 - self.chance) ** years), 1))

    def causes(self) -> list[Cause]:
        weights = self.best_weights
        found = [
            Cause(_slope_of(self.conditions[name]), weights * self.shares[name] * own)
            for name, own in self.fails.items()
        ]
        if self.wetting:
            rungs = self.wetting.rungs
            reached = np.searchsorted([0.0, *(rung.front for rung in rungs)], self.fronts)
            by_rain = weights * (self.chance - self.by_conditions)
            for number, state in enumerate([self.wetting.before, *(rung.state for rung in rungs)]):
                found.append(Cause(state, by_rain * (reached == number)))
        return [cause for cause in found if cause.weights.any()]
