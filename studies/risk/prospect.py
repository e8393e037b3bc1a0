"""A slope's years, with what is known of its past."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from ...models.arrays import FloatArray
from ..analysis.audit import prepare
from ..analysis.sampling import Located, Ready
from ..analysis.states.choosing import states_of
from ..inputs.schema.study import Study
from ..inputs.schema.village import House
from ..results.risk import Fragility
from ..scenario.resolving import scenarios_of
from .cloud import RAREST
from .fragility import fragility, pf_after_a_wet_season
from .ladder import Band
from .places import Layout
from .reach import Reach
from .slides import failing_years, slides_of
from .survival import Evidence, Stood, stood
from .weather import Weather, weather_of
from .years import Effort, Years, cloud_for

_MANY_HOUSES = 4000  # With more, fewer events are followed to each.
_LEAST_REACH = 1e-3
_THINNING = 8  # Measures need only be ranked, and designs judged.


@dataclass(frozen=True, eq=False)
class Prospect:
    part: Study
    years: Years
    stood: Stood

    @classmethod
    def of(cls, part: Study, conditions: Mapping[str, Ready], weather: Weather | None, thinning: int = 1) -> Self:
        evidence, cloud = Evidence.of(part), cloud_for(conditions, weather, part.analysis.seed, thinning)
        years = Years(
            {name: own.states for name, own in conditions.items()}, weather, cloud, evidence.band, _effort(part, 5)
        )
        years.balance_cloud()
        return cls(part, years, stood(part, years, evidence) if evidence else Stood(1.0, None))

    @property
    def weights(self) -> FloatArray:
        """Of the samples, with all that is known."""
        return self.years.cloud.weights if self.stood.weights is None else self.stood.weights

    @property
    def sampled_pf(self) -> float:
        """In a year, by the cloud alone."""
        return float(min(self.weights @ self.years.chances()[0], 1))

    def curves(self) -> list[Fragility]:
        if not (rain := self.part.rain):
            return []
        of_samples = [own for own in (self.years.cloud.weights, self.stood.weights) if own is not None]
        weights = [self.years.drenched.events.weights(own) for own in of_samples]
        name, ladders = self.part.slopes[0].name, self.years.ladders
        return [fragility(name, days, own.critical_rain(), weights, rain.levels) for days, own in ladders.items()]

    def after(self, built: Study) -> "Prospect":
        """Once it is rebuilt. Its soil is the same, so what the old slope survived still says how strong that is."""
        weather = self.years.weather
        conditions = {name: own.states for name, own in quickly_ready(built, with_shares=True).items()}
        new_weather = weather_of(built, weather.wetting.hillside) if weather and weather.hazards else None
        cloud = self.years.cloud.first(self.years.cloud.count // _THINNING)
        weights = self.weights[: cloud.count]
        stood_before = self.stood._replace(weights=weights / weights.sum() if weights.any() else None)
        return Prospect(built, Years(conditions, new_weather, cloud, Band(), _effort(built, 2)), stood_before)

    def reach(self, layout: Layout, houses: Sequence[House], events: int) -> Reach:
        """From this many failing `events` of each cause."""
        picked, marks = failing_years(self.years, self.weights, events), layout.marks(houses)
        whole = self.sampled_pf or sum(own.weights.sum() for own in picked)
        kept = events // (1 + len(houses) // _MANY_HOUSES)
        causes = [slides_of(own._replace(weights=own.weights / whole), marks, kept) for own in picked]
        least = min(RAREST / whole, _LEAST_REACH) if layout.is_searched else 0.0
        return Reach(causes, layout, self.part.risk.runout, least)


def _effort(part: Study, rounds: int) -> Effort:
    return Effort(rounds, Layout.of(part.slopes[0]).marks([]) if part.exposed else None)


def quickly_ready(part: Study, with_shares: bool) -> dict[str, Ready]:
    """The condition that the slope survived, and perhaps those that have a share of the years, with no estimate."""
    found = {}
    for scenario in scenarios_of(part):
        if scenario.condition == part.slopes[0].survived or (with_shares and scenario.annual_probability):
            states = states_of(scenario)
            assert states.slope
            prepare(states.slope, part.analysis.seed)
            found[scenario.condition] = Ready(states, [Located(own, []) for own in states.each])
    return found


def high_annual_pf(part: Study) -> float:
    """Quickly, and at the top of its sampling error. With earlier rain unknown, no less than a verdict then heeds."""
    prospect = Prospect.of(part, quickly_ready(part, with_shares=True), weather_of(part), _THINNING)
    error = prospect.years.cloud.error_of(prospect.years.chances()[0], prospect.weights)
    return max(prospect.sampled_pf + error, pf_after_a_wet_season(part.rain, prospect.curves()))
