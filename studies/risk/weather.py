"""The rain of a study, as one slope meets it."""

from typing import NamedTuple

import numpy as np

from ...models.ground.materials import Profiles
from ...models.hillside.spells import Spell
from ...reliability import form
from ...reliability.problem import InStandardSpace
from ..analysis.sampling import Located
from ..analysis.states.choosing import slope_state
from ..inputs.schema.study import Study
from ..scenario.storm import Storm, storms_on
from ..scenario.variables import MEANS, mean_of
from .ladder import Ladder
from .rainfall import Hazard, hazards
from .storms import WINDOWS, Climate, table_of
from .wetting import Drenched, Hillside, Wetting, hillside_of

_DESIGN_RUNGS = (6, 9)  # storms that are rare, and very rare


class Weather(NamedTuple):
    """What a storm does, the lengths in `days` of those to try, and the `hazards` of those that have figures."""

    wetting: Wetting
    climate: Climate
    days: list[int]
    hazards: dict[int, Hazard]

    def first_profile(self, days: int | None) -> int:
        """Of the storms of this length, or with None the first after them all. Profile 0 is what they find."""
        return 1 + [*self.days, None].index(days) * (self.climate.rungs - 1) * WINDOWS

    def ladder(self, drenched: Drenched, days: int) -> Ladder:
        return Ladder(drenched, days, self.climate.depths(days), self.first_profile(days))

    def storms(self) -> list[Spell]:
        return [spell for days in self.days for spell in self.climate.ladder(days, self.first_profile(days))]

    def located(self) -> list[Located]:
        """With the design points, in a typical soil's column, that plain sampling would seldom reach."""
        wetting, slope = self.wetting, self.wetting.slope
        found = [Located(own, []) for own in (slope, *wetting.walls)]
        if not slope.variables or slope.field_size:
            return found
        spells = table_of([*self.climate.wet_season(0), *self.climate.ladder(self.days[-1], 1)])
        (table,) = wetting.profiles(MEANS, spells)
        for rung in _DESIGN_RUNGS:
            state = wetting.under(Profiles(table, np.array([rung * WINDOWS - 1])))
            state.learn(np.zeros((1, state.dimension)))
            points = form(InStandardSpace(state.evaluate, state.dimension), budget=5000).points
            found.append(Located(slope, [point.u for point in points[:1] if 1.5 < point.beta < 8]))
        return found


def weather_of(part: Study, hillside: Hillside | None = None) -> Weather | None:
    """Where several conditions could stand for a storm's, it takes those in which the slope is weakest."""
    if not part.rain:
        return None
    storms = storms_on(part)
    storm = min(storms, key=_strengths) if len(storms) > 1 else storms[0]
    wetting = Wetting(storm, hillside or hillside_of(storm, part.rain.recession))
    return Weather(wetting, Climate.of(part.rain, storm.seeps), part.rain.storms, hazards(part.rain))


def _strengths(storm: Storm) -> list[float]:
    """FS at the means, with the model factor, before the rain and once soaked."""
    slopes = [own.slope for own in (storm.before, storm.soaked) if own.slope]
    return [slope_state(own).searched_fs(own) * mean_of(own.model_factor) for own in slopes]
