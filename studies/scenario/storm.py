"""A slope as a storm finds it, and as the rain leaves it."""

import itertools
from dataclasses import dataclass

from ...models import GreenAmpt
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from .conditions import ACTIONS, Rule, WaterRule, after_rain, before_rain, rule_in, soaked
from .reading import Source
from .resolving import Scenario, resolve
from .slopes import InfiniteScenario, SectionScenario, SlopeScenario
from .soils import soil_source
from .variables import Declares, Draw, Key, Quantity

_SECONDS_A_DAY = 86_400


@dataclass(frozen=True, eq=False)
class Infiltration(Declares):
    """Of the top soil."""

    ks: Quantity
    suction: Quantity
    moisture_deficit: Quantity

    def at(self, draw: Draw) -> GreenAmpt:
        """In metres and days."""
        return GreenAmpt(draw(self.ks) * _SECONDS_A_DAY, draw(self.suction), draw(self.moisture_deficit))


@dataclass(frozen=True)
class Storm:
    """`soaked` is the part once it is wet through. Where rain `perches`, water stands in the wetted band.

    `before` `is_listed` if it is one of the study's own conditions, unchanged.
    """

    before: Scenario
    soaked: Scenario
    is_listed: bool
    perches: bool
    infiltration: Infiltration
    cautions: tuple[Caution, ...]

    def wetted(self, front: float) -> SlopeScenario:
        """With the wetting front at this depth."""
        match self.before.slope, self.soaked.slope:
            case SectionScenario() as before, SectionScenario() as after:
                return before.wetted(after, self.perches, front)
            case InfiniteScenario() as plane, InfiniteScenario() as soaked_plane:
                return plane.wetted(soaked_plane, self.perches, front)
        raise TypeError("only a slope can be wetted")


def storms_on(part: Study) -> list[Storm]:
    """One for each pair of conditions that the storm may find and leave."""
    slope = part.slopes[0]
    own_kh = Source("slopes", slope.name).optional("kh", slope.kh)
    pairs = itertools.product(before_rain(part, own_kh), after_rain(part))
    return [_storm(part, *pair) for pair in sorted(pairs, key=lambda pair: (pair[0].name, pair[1].name))]


def _storm(part: Study, before: Rule, saturated: Rule) -> Storm:
    found = resolve(part, before)
    listed = resolve(part, rule_in(part, before.name)) if before.name in part.all_conditions else None
    is_listed = bool(listed and listed.slope and found.slope and listed.slope.kh == found.slope.kh)
    cautions = [caution("unused_in_rain", key=str(Key("conditions", saturated.name, key))) for key in _idle(saturated)]
    was_chosen = len(before_rain(part)) > 1 or not is_listed
    if was_chosen:
        cautions.append(caution("storm_condition", condition=before.name))
    after = resolve(part, soaked(before, saturated))
    return Storm(found, after, is_listed, _perches(saturated), _infiltration(part), tuple(cautions))


def _perches(saturated: Rule) -> bool:
    """Whenever the saturated condition has water of its own."""
    has_own = saturated.water is WaterRule.AT_GROUND or saturated.line is not None or bool(saturated.shift)
    return bool(saturated.water_height) or (has_own and saturated.water is not WaterRule.NONE)


def _idle(saturated: Rule) -> list[str]:
    """Its keys that say nothing of the soil above a wetting front."""
    given = saturated.written.written()
    return [key for key in ACTIONS if key in given]


def _infiltration(part: Study) -> Infiltration:
    name = part.slopes[0].soil_names[0]
    source, soil = soil_source(name), part.soils[name]
    assert soil.ks and soil.suction and soil.moisture_deficit
    return Infiltration(
        ks=source.read("ks", soil.ks),
        suction=source.read("suction", soil.suction),
        moisture_deficit=source.read("moisture_deficit", soil.moisture_deficit),
    )
