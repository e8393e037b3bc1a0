"""What a study's conditions mean, in plain words."""

from collections.abc import Iterator
from typing import NamedTuple

from ..inputs.schema.study import AS_GIVEN, Study
from ..language import Language
from ..language.errors import quote
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from ..scenario.conditions import QUAKE_NAMES, USUAL_NAMES, Moisture, Rule, WaterRule, rules_of
from ..scenario.variables import mean_of
from . import plain


class Drained(NamedTuple):
    """The names of those with a drain. A slope has that of its wall too."""

    slopes: set[str]
    walls: set[str]


def lacks_shaking(result: SlopeResult | WallResult) -> bool:
    return any(own.code == "no_shaking" for own in result.cautions)


def when(say: Language, result: SlopeResult | WallResult) -> str:
    """Such as "when wet", to end a sentence with."""
    condition = result.condition
    if moisture := USUAL_NAMES.get(condition.lower()):
        return say("when {}", say.condition(moisture.value))
    if condition.lower() in QUAKE_NAMES:
        return say("with no shaking") if lacks_shaking(result) else say("in an earthquake")
    if condition == AS_GIVEN:
        return say("with the data given")
    return say("in the condition {}", quote(plain.name(say.condition(condition))))


def _soil(say: Language, rule: Rule) -> str:
    match rule.moisture:
        case Moisture.DRY:
            return say("The soil is dry.")
        case Moisture.WET:
            return say("The soil is as moist as it was found.")
    return say("The soil is soaked through, as after long rain.")


def _have_water(study: Study, rule: Rule) -> set[bool]:
    """Whether each slope and each lone wall has any, where it is not at the ground."""
    if rule.ru or rule.water_height:
        return {True}
    if rule.water is not WaterRule.OWN:
        return {False}
    with_ru = {name for name, own in study.soils.items() if own.ru}
    found = {
        bool(own.water or own.water_height or (rule.line and not own.infinite) or with_ru & set(own.soil_names))
        for own in study.slopes
    }
    return found | {bool(own.water_height or own.backfill in with_ru) for own in study.walls if not own.slope}


def drained(study: Study) -> Drained:
    walls = [own for own in study.walls if own.drained]
    slopes = {own.name for own in study.slopes if own.drain_depth} | {own.slope for own in walls if own.slope}
    return Drained(slopes, {own.name for own in walls})


def _water(say: Language, study: Study, rule: Rule) -> Iterator[str]:
    have_water, is_saturated = _have_water(study, rule), rule.moisture is Moisture.SATURATED
    is_at_ground, is_given = rule.water is WaterRule.AT_GROUND and not rule.water_height, True in have_water
    if is_at_ground:
        yield say("The groundwater stands at the surface.")
    elif is_given:
        yield say("The groundwater is as the study gives it.")
        if False in have_water and is_saturated:
            yield say("Where it gives none, none is counted, and with it the slope would be weaker still.")
    elif is_saturated:
        yield say("No groundwater is counted, and with it the slope would be weaker still.")
    elif rule.moisture is Moisture.WET:
        yield say("No groundwater is counted.")
    if rule.shift is not None and (shift := mean_of(rule.shift)) and (is_given or is_at_ground):
        metres = say.number(abs(shift), ".3g")
        yield say("It is raised by {} m.", metres) if shift > 0 else say("It is lowered by {} m.", metres)
    if (is_given or is_at_ground) and any(drained(study)):
        yield say("Where there is a drain, it is taken to hold that water down.")


def _actions(say: Language, rule: Rule) -> Iterator[str]:
    if (rule.c_factor, rule.phi_factor) != (1, 1):
        shares = (say.number(100 * own, ".0f") for own in (rule.c_factor, rule.phi_factor))
        yield say("The soil keeps {}% of its cohesion and {}% of its friction angle.", *shares)
    if rule.is_shaken:
        yield say("An earthquake shakes the slope.")
    if rule.loads is not None or rule.load_factor is not None:
        yield say("The loads differ from the usual ones.")
    if rule.annual_probability == 1:
        yield say("This is taken to happen every year.")
    elif rule.annual_probability:
        yield say("Its chance is taken as {}.", plain.yearly_odds(say, rule.annual_probability))


def meanings(say: Language, study: Study) -> dict[str, str]:
    """By condition, the mildest first."""
    return {
        rule.name: " ".join([_soil(say, rule), *_water(say, study, rule), *_actions(say, rule)])
        for rule in sorted(rules_of(study), key=lambda own: own.severity)
    }


def saturated(study: Study) -> list[str]:
    """These conditions differ most from one study to another, so a verdict says what they mean."""
    return [rule.name for rule in rules_of(study) if rule.moisture is Moisture.SATURATED]
