"""Each sample's chance of failing in a year. Its soil lasts, and a year's water, shaking and load are drawn anew."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray
from ...models.search.spread import Marks
from ..analysis.sampling import Located, Ready
from ..analysis.states.base import LimitState, SlopeState
from ..analysis.states.choosing import States
from ..analysis.states.wall import WallState
from .cloud import Cloud, Events, Size, yearly_keys
from .ladder import Band, Ladder, learn_lesser_under_rain, learn_surfaces
from .lesser_slips import learn_lesser_slips
from .storms import table_of
from .weather import Weather
from .wetting import Drenched, safety_of_wall

Limit = float | FloatArray  # the safety at which a slope fails: 1, or one for each sample


class Outlook:
    """A part in one condition, which is the worst of a year with the chance `share`."""

    def __init__(self, states: States, cloud: Cloud) -> None:
        assert states.slope
        self.slope: SlopeState = states.slope
        self.wall = WallState(states.wall.scenario) if states.wall else None
        self.share = states.scenario.annual_probability or 0.0
        self._cloud = cloud

    @cached_property
    def events(self) -> Events:
        return Events(self._cloud, [own for own in (self.slope, self.wall) if own])

    @cached_property
    def slope_safety(self) -> FloatArray:
        return self.events.margins(self.slope) + 1

    @cached_property
    def wall_safety(self) -> FloatArray:
        return safety_of_wall(self.events.margins(self.wall)) if self.wall else np.full(len(self.events), np.inf)

    @cached_property
    def safety(self) -> FloatArray:
        return np.asarray(np.minimum(self.slope_safety, self.wall_safety))

    def chance(self, limit: Limit = 1.0) -> FloatArray:
        """Of failing in this condition, by sample."""
        return self.events.by_sample(self.safety <= _by_event(limit, self.events))


def _by_event(limit: Limit, events: Events) -> Limit:
    return limit if isinstance(limit, float) else limit[events.sample]


def cloud_for(conditions: Mapping[str, Ready], weather: Weather | None, seed: int, thinning: int = 1) -> Cloud:
    located = [own for ready in conditions.values() for own in ready.located] + (weather.located() if weather else [])
    of_rain = weather.wetting.storm.infiltration.variables if weather else None
    size = _size(located, weather)
    thinned = size._replace(samples=size.samples // thinning, kinds=max(size.kinds // thinning, 32))
    return Cloud(located, of_rain, thinned, seed)


def _size(located: list[Located], weather: Weather | None) -> Size:
    """Fewer samples where each has many years, many storms or a field."""
    columns = weather.wetting.storm.columns if weather else None
    kinds = 256 if not columns else 64
    has_years = bool(yearly_keys([own.state for own in located]))
    if any(own.state.field_size for own in located):
        return Size(512 if has_years else 2048 if weather else 4096, kinds, years=12)
    if weather:
        return Size(2**12 if has_years else 2**14, kinds, years=24)
    return Size(2**13 if has_years else 2**16, years=64)


class Effort(NamedTuple):
    """Surfaces under rain are searched for at most some `rounds`. With houses, slips are sought at their `marks`."""

    rounds: int
    marks: Marks | None


class Years:
    """The `outlooks` by condition, and a ladder for each length of storm. The rain is exact within the `band`."""

    def __init__(
        self, conditions: Mapping[str, States], weather: Weather | None, cloud: Cloud, band: Band, effort: Effort
    ) -> None:
        self.cloud, self.weather, self._band, self._effort = cloud, weather, band, effort
        self.outlooks = {name: Outlook(own, cloud) for name, own in conditions.items()}
        self.gap = 0.0
        for own in self.outlooks.values():
            if own.share and effort.marks:
                learn_lesser_slips(own.slope, effort.marks)

    def balance_cloud(self) -> None:
        """Once, for the slope whose failures the cloud has borrowed."""
        if self.cloud.has_field:
            chances: dict[LimitState, FloatArray] = {
                own.slope: own.events.by_sample(own.slope_safety <= 1) for own in self.outlooks.values()
            }
            self.cloud.balance(chances)

    @cached_property
    def ladders(self) -> dict[int, Ladder]:
        if not (weather := self.weather):
            return {}
        drenched = Drenched(weather.wetting, self.cloud, table_of([*weather.climate.wet_season(0), *weather.storms()]))
        ladders = {days: weather.ladder(drenched, days) for days in weather.days}
        self.gap = learn_surfaces(list(ladders.values()), self.cloud.weights, self._effort.rounds)
        learn_lesser_under_rain(ladders[weather.days[-1]], self._effort.marks)
        for ladder in ladders.values():
            ladder.solve(self._band)
        return ladders

    @property
    def has_storms(self) -> bool:
        return bool(self.weather and self.weather.hazards)

    @property
    def within_storms(self) -> str | None:
        """The condition whose failures are those of a slope that fails before any storm."""
        storm = self.weather.wetting.storm if self.weather and self.has_storms else None
        return storm.before.condition if storm and storm.is_listed and not storm.has_curve_suction else None

    def storm_chances(self, limit: Limit = 1.0) -> FloatArray:
        """By event, in rows: expected, and the 95% limits of the record.

        A year's worst storms of several lengths are mostly one storm, so the likeliest length stands for all.
        """
        assert self.weather
        ladders = [(self.ladders[days], hazard) for days, hazard in self.weather.hazards.items()]
        each = [hazard.exceedance(own.critical_rain(_by_event(limit, own.drenched.events))) for own, hazard in ladders]
        return np.asarray(np.max(each, axis=0))

    @property
    def drenched(self) -> Drenched:
        return next(iter(self.ladders.values())).drenched

    def by_rain(self, limit: Limit = 1.0) -> FloatArray:
        """By sample, in the rows of `storm_chances`."""
        if not self.has_storms:
            return np.zeros((3, self.cloud.count))
        return np.array([self.drenched.events.by_sample(row) for row in self.storm_chances(limit)])

    def chances(self, limit: Limit = 1.0, in_conditions: Mapping[str, FloatArray] | None = None) -> FloatArray:
        """Of failing in a year, by sample, in the rows of `storm_chances`. Storms come whatever the condition."""
        shares = {name: own.share for name, own in self.outlooks.items() if own.share}
        in_conditions = in_conditions or {name: self.outlooks[name].chance(limit) for name in shares}
        each = {name: share * in_conditions[name] for name, share in shares.items()}
        others = sum(own for name, own in each.items() if name != self.within_storms)
        together = np.maximum(others + self.by_rain(limit) * (1 - others), sum(each.values()))
        return np.asarray(np.clip(together, 0, 1))
