"""What a study's conditions mean, in plain words."""

from collections.abc import Iterator

from ..inputs.schema.study import AS_GIVEN, Study
from ..language import Language
from ..language.errors import quote
from ..scenario.conditions import USUAL_NAMES, Moisture, Rule, WaterRule, rules_of
from ..scenario.variables import mean_of
from . import plain


def when(say: Language, condition: str) -> str:
    """Such as "when wet", to end a sentence with."""
    if moisture := USUAL_NAMES.get(condition.lower()):
        return say("when {}", say.condition(moisture.value))
    if condition.lower() in ("earthquake", "gempa"):
        return say("in an earthquake")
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


def _has_own_water(study: Study, rule: Rule) -> bool:
    in_slopes = any(own.water or own.water_height or own.storm for own in study.slopes)
    in_walls, in_soils = any(own.water_height for own in study.walls), any(own.ru for own in study.soils.values())
    return bool(rule.line or in_slopes or in_walls or in_soils)


def _water(say: Language, study: Study, rule: Rule) -> Iterator[str]:
    is_given = bool(rule.ru or rule.water_height) or (rule.water is WaterRule.OWN and _has_own_water(study, rule))
    if rule.water is WaterRule.AT_GROUND and not rule.water_height:
        yield say("The groundwater stands at the surface.")
    elif is_given:
        yield say("The groundwater is as the study gives it.")
    elif rule.moisture is Moisture.SATURATED:
        yield say("No groundwater is counted, and with it the slope would be weaker still.")
    elif rule.moisture is Moisture.WET:
        yield say("No groundwater is counted.")
    if rule.shift is not None and (shift := mean_of(rule.shift)) and (is_given or rule.water is WaterRule.AT_GROUND):
        metres = say.number(abs(shift), ".3g")
        yield say("It is raised by {} m.", metres) if shift > 0 else say("It is lowered by {} m.", metres)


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
