"""What a condition means. This is the only place that reads a condition's name or its keys."""

from dataclasses import dataclass, replace
from enum import StrEnum

from ..inputs.schema.shaking import Shaken
from ..inputs.schema.slopes import Load
from ..inputs.schema.soils import Condition, ConditionWater
from ..inputs.schema.study import Study
from .reading import Source
from .variables import Declares, Quantity, mean_of


class Moisture(StrEnum):
    """Which unit weight applies."""

    DRY = "dry"
    WET = "wet"
    SATURATED = "saturated"


class WaterRule(StrEnum):
    NONE = "none"
    OWN = "slope"
    AT_GROUND = "ground"


USUAL_NAMES = {
    "dry": Moisture.DRY,
    "kering": Moisture.DRY,
    "wet": Moisture.WET,
    "basah": Moisture.WET,
    "saturated": Moisture.SATURATED,
    "jenuh": Moisture.SATURATED,
}
QUAKE_NAMES = ("earthquake", "gempa")
# A condition's keys that are neither soil nor water.
ACTIONS = ("kh", "pga", "kv", "loads", "load_factor", "model_factor")
_USUAL_WATER = {Moisture.DRY: WaterRule.NONE, Moisture.WET: WaterRule.OWN, Moisture.SATURATED: WaterRule.AT_GROUND}


@dataclass(frozen=True, eq=False)
class Strip(Declares):
    """A load from x = `span[0]` to `span[1]`. Its pressure is `size` over `spread`: 1, or a line load's width."""

    span: tuple[float, float]
    size: Quantity
    spread: float


def strips(source: Source, loads: list[Load]) -> tuple[Strip, ...]:
    found = []
    for number, load in enumerate(loads, 1):
        size = source.read(f"loads[{number}].{'p' if load.p else 'q'}", load.size, f"load{number}")
        found.append(Strip(load.span, size, load.width if load.p else 1.0))
    return tuple(found)


@dataclass(frozen=True)
class Rule:
    """A condition with its name's defaults filled in. A value of None leaves the slope's or the soil's own.

    `line` replaces a section's water. `water` is the rule there, and `water_without_line` where no line can be drawn.
    """

    name: str
    written: Condition
    moisture: Moisture
    water: WaterRule
    water_without_line: WaterRule
    line: list[tuple[float, float]] | None
    shift: Quantity | None
    water_height: Quantity | None
    ru: Quantity | None
    c_factor: float
    phi_factor: float
    kh: Quantity | None
    kv: Quantity | None
    loads: tuple[Strip, ...] | None
    load_factor: Quantity | None
    model_factor: Quantity | None
    required_fs: float
    annual_probability: float | None

    @property
    def is_shaken(self) -> bool:
        return any(own is not None and mean_of(own) != 0 for own in (self.kh, self.kv))

    def lacks_shaking(self, part: Shaken) -> bool:
        """It is called an earthquake, yet neither it nor the slope or wall gives one."""
        has_own = self.kh is None and any(own and own.mean for own in (part.kh, part.pga))
        return self.name.lower() in QUAKE_NAMES and not (self.is_shaken or has_own)

    @property
    def severity(self) -> tuple[bool, int]:
        """Ordinary weather, from dry to saturated, is milder than any earthquake."""
        return self.is_shaken, list(Moisture).index(self.moisture)

    def without_line(self) -> "Rule":
        """For an infinite slope or a lone wall, which has no coordinates."""
        return replace(self, water=self.water_without_line, line=None)


def rule_in(study: Study, name: str) -> Rule:
    """A usual name that the study does not define has its usual meaning."""
    condition = study.all_conditions.get(name, Condition())
    source, water = Source("conditions", name), condition.water or ConditionWater()
    moisture = Moisture(condition.gamma or USUAL_NAMES.get(name.lower(), Moisture.WET))
    without_line = _water_rule(water, moisture)
    return Rule(
        name=name,
        written=condition,
        moisture=moisture,
        water=WaterRule.OWN if water.line and not water.rule else without_line,
        water_without_line=without_line,
        line=water.line,
        shift=source.optional("water.shift", water.shift, "water_shift"),
        water_height=source.optional("water_height", condition.water_height),
        ru=source.optional("ru", condition.ru),
        c_factor=condition.c_factor,
        phi_factor=condition.phi_factor,
        kh=source.kh(condition),
        kv=source.optional("kv", condition.kv),
        loads=None if condition.loads is None else strips(source, condition.loads),
        load_factor=source.optional("load_factor", condition.load_factor),
        model_factor=source.optional("model_factor", condition.model_factor),
        required_fs=condition.required_fs or study.analysis.required_fs,
        annual_probability=condition.annual_probability,
    )


def _water_rule(water: ConditionWater, moisture: Moisture) -> WaterRule:
    """A dry condition that gives a line or a shift is a dry season, which has water all the same."""
    if water.rule:
        return WaterRule(water.rule)
    if moisture is Moisture.DRY and (water.line or water.shift):
        return WaterRule.OWN
    return _USUAL_WATER[moisture]


def rules_of(study: Study) -> list[Rule]:
    return [rule_in(study, name) for name in study.all_conditions]


def before_rain(study: Study, own_kh: Quantity | None = None) -> list[Rule]:
    """What a storm may find: the condition named for it, or the one called wet, or else any wet one.

    Those others lose their earthquake: each has the least of their kh and the slope's `own_kh`.
    """
    if study.rain and study.rain.condition:
        return [rule_in(study, study.rain.condition)]
    rules = rules_of(study)
    wet = [rule for rule in rules if rule.moisture is Moisture.WET]
    if named := _called_so(wet):
        return named
    if all(rule.moisture is Moisture.SATURATED for rule in rules):
        wet = rules
    elif all(rule.kh or rule.kv for rule in wet):  # None stands for ordinary weather.
        wet.append(_usual(study, Moisture.WET))
    calmest = min([own_kh or 0.0, *(rule.kh for rule in wet if rule.kh is not None)], key=mean_of)
    return [replace(rule, kh=calmest, kv=None if rule.kv is None else 0.0) for rule in wet]


def after_rain(study: Study) -> list[Rule]:
    """What the wetted soil may follow: the condition called saturated, or else any saturated one."""
    saturated = [rule for rule in rules_of(study) if rule.moisture is Moisture.SATURATED]
    return _called_so(saturated) or saturated or [_usual(study, Moisture.SATURATED)]


def soaked(before: Rule, saturated: Rule) -> Rule:
    """The saturated soil and water, under the actions that the storm found. Rain makes no soil stronger."""
    return replace(
        saturated,
        written=saturated.written.model_copy(update=dict.fromkeys([*ACTIONS, "annual_probability"])),
        c_factor=min(saturated.c_factor, before.c_factor),
        phi_factor=min(saturated.phi_factor, before.phi_factor),
        ru=before.ru if saturated.ru is None and saturated.water is not WaterRule.NONE else saturated.ru,
        kh=before.kh,
        kv=before.kv,
        loads=before.loads,
        load_factor=before.load_factor,
        model_factor=before.model_factor,
    )


def _usual(study: Study, moisture: Moisture) -> Rule:
    return rule_in(study.model_copy(update={"conditions": {}}), moisture.value)


def _called_so(rules: list[Rule]) -> list[Rule]:
    return [rule for rule in rules if USUAL_NAMES.get(rule.name.lower()) is rule.moisture]
