"""The words of a forecast, for the terminal and the page alike."""

from ..language import Language
from ..results.forecast import DayAtRisk, RainyDay, SlopeForecast
from .describing import storm_text


def pf_text(say: Language, slope: SlopeForecast, pf: float) -> str:
    return say.chance(pf) if pf >= slope.least_pf else "<" + say.chance(slope.least_pf)


def day_text(say: Language, slope: SlopeForecast, day: DayAtRisk) -> str:
    return f"{pf_text(say, slope, day.pf)} [{day.level}]"


def rain_text(say: Language, day: RainyDay) -> str:
    marks = {"measured": "", "forecast": f" ({say('forecast')})", "missing": f" ({say('missing, assumed')})"}
    return say.number(day.rain, ".0f") + marks[day.kind]


def when(say: Language, slope: SlopeForecast, day: DayAtRisk) -> str:
    return say("after {}, even if the rain stops", slope.days[-1].date) if day is slope.afterwards else str(day.date)


def level_text(say: Language, level: int, levels: int) -> str:
    return say("Level {} of {}", level, levels) if level else say("Below the first level")


def next_level(say: Language, slope: SlopeForecast) -> str:
    """The rain that would take the slope from today's end to the first level that it has not reached."""
    number = sum(own.rain == 0 for own in slope.thresholds[0].levels)
    if number == len(slope.thresholds[0].levels):
        return say("It is at the highest level already.")
    storms = [
        storm_text(say, int(rain), own.days)
        for own in slope.thresholds
        if (rain := own.levels[number].rain) is not None
    ]
    if not storms:
        tried = f" {say('or')} ".join(storm_text(say, own.greatest_storm, own.days) for own in slope.thresholds)
        return say("In this model level {} does not come with {}.", number + 1, tried)
    return say("Level {} comes with {}.", number + 1, f" {say('or')} ".join(storms))
