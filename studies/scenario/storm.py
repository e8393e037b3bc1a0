"""A slope as a storm finds it, and as the rain leaves it."""

from dataclasses import dataclass

from ...models import GreenAmpt
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from .conditions import USUAL_NAMES, Rule, WaterRule, after_rain, before_rain, rule_in
from .resolving import Scenario, resolve
from .slopes import InfiniteScenario, SectionScenario, SlopeScenario
from .soils import soil_source
from .variables import Declares, Draw, Quantity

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

    def wetted(self, front: float) -> SlopeScenario:
        """With the wetting front at this depth."""
        match self.before.slope, self.soaked.slope:
            case SectionScenario() as before, SectionScenario() as soaked:
                return before.wetted(soaked, self.perches, front)
            case InfiniteScenario() as plane, InfiniteScenario() as soaked_plane:
                return plane.wetted(soaked_plane, self.perches, front)
        raise TypeError("only a slope can be wetted")


def storm_on(part: Study) -> Storm:
    """Rain perches if the saturated condition has water of its own: at the ground, or a line, or a height."""
    soaked = after_rain(part)
    has_line = soaked.line is not None and soaked.water is not WaterRule.NONE
    perches = soaked.water is WaterRule.AT_GROUND or has_line or bool(soaked.water_height)
    name = part.slopes[0].soil_names[0]
    source, soil = soil_source(name), part.soils[name]
    assert soil.ks and soil.suction and soil.moisture_deficit
    infiltration = Infiltration(
        ks=source.read("ks", soil.ks),
        suction=source.read("suction", soil.suction),
        moisture_deficit=source.read("moisture_deficit", soil.moisture_deficit),
    )
    before = before_rain(part)
    return Storm(resolve(part, before), resolve(part, soaked), _is_listed(part, before), perches, infiltration)


def storm_cautions(study: Study) -> list[Caution]:
    """Say which condition was chosen, unless the choice is plain."""
    if not study.rain or study.rain.condition or not study.conditions:
        return []
    before = before_rain(study)
    is_plain = _is_listed(study, before) and before.name.lower() in USUAL_NAMES
    return [] if is_plain else [caution("storm_condition", condition=before.name)]


def _is_listed(study: Study, rule: Rule) -> bool:
    return rule.name in study.all_conditions and rule.kh == rule_in(study, rule.name).kh
