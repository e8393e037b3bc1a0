"""The first page's table: a slope or a wall, its danger and its chances, in plain words."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..inputs.schema.study import Analysis, Study
from ..language import Language
from ..results.risk import Fragility
from ..results.verdict import Level, Reason, Verdict
from ..results.whole import Results
from . import plain, weather
from .cautioning import has_grave
from .describing import storm_text
from .verdicts import Judged, Standing, WallStanding, grouped
from .yearly import Yearly, yearly_of

_STORMS = 2  # lengths of storm that a warning names


class Row(NamedTuple):
    name: str
    level: Level
    verdict: str
    more: str
    chances: list[str]
    judged: Judged

    @property
    def letters(self) -> int:
        return max(len(self.verdict) + len(self.more), 2 * sum(map(len, self.chances)))


def _danger(say: Language, decided: Verdict) -> str:
    when = weather.when(say, decided.result)
    match decided.reason:
        case Reason.NONE:
            return say("Meets the requirements.")
        case Reason.STORM:
            return say("Expected to slide in the storm that was studied.")
        case Reason.FS_BELOW_ONE | Reason.MODEL_FACTOR:
            return say("Expected to slide {}.", when)
        case Reason.WALL if decided.level is Level.FAILS:
            return say("The wall is expected to give way {}.", when)
        case Reason.WALL:
            return say("The wall is not safe enough {}.", when)
        case Reason.SLID:
            return say("It has slid before, {}.", when)
        case Reason.SEAM:
            return say("It may slide along a weak layer {}.", when)
        case Reason.EARLIER_RAIN:
            return say("It may slide after a long wet season.")
        case Reason.ANNUAL_PF:
            return say("Not safe enough in a year of bad weather.")
        case Reason.RISK_TO_LIFE:
            return say("Not safe enough for the people near it.")
    return say("Not safe enough {}.", when)


def _more(say: Language, judged: Judged, *, is_doubtful: bool, is_drained: bool) -> Iterator[str]:
    if judged.short:
        yield say("Not safe enough even {}.", weather.when(say, judged.short.result))
    yield from (_danger(say, own) for own in judged.other_doubts)
    if any(map(weather.lacks_shaking, judged.results)):
        yield say("No earthquake was checked, since none was given.")
    if is_drained:
        yield say("It counts on its drain, and is weaker if that is blocked.")
    if is_doubtful and judged.decided.level is Level.MEETS:
        yield say("An engineer's caution could change this.")


def _chances_in_conditions(say: Language, judged: Judged) -> list[str]:
    """In the condition that the verdict names, and in the worst: the mildest that falls short may seldom fail."""
    named = [] if judged.decided.level is Level.MEETS else [judged.decided.result]
    by_condition = {own.condition: own for own in [*named, *judged.likeliest]}
    shown = (by_condition[name] for name in judged.checked if name in by_condition)
    return [
        f"{plain.odds(say, own.pf_or_bound, own.pf == 0)} {weather.when(say, own)}" + "*" * bool(own.assumed)
        for own in shown
        if own.pf is not None
    ]


def _chance_in_a_year(say: Language, own: Standing, yearly: Yearly) -> list[str]:
    if not own.annual:
        return []
    is_small = own.annual.best <= Analysis().max_pf
    if not yearly.is_known:
        return [say("in a year, not known")]
    odds = plain.yearly_odds(say, own.annual.best, bool(own.annual.pf_bound)) + "*" * bool(own.worst.assumed)
    if yearly.left_out:
        left_out = plain.names(say, [say.condition(name) for name in yearly.left_out])
        return [say("{}, with {} left out", say("in a year, not known") if is_small else odds, left_out)]
    return [odds]


def _warning(say: Language, curves: Sequence[Fragility]) -> list[str]:
    """The first warning level, rounded down."""
    rains = {own.days: rain for own in curves if (rain := own.levels[0].rain) is not None}
    if not rains:
        return []
    if min(rains.values()) < 1:
        return [say("Be on guard in any rain.")]
    storms = [storm_text(say, int(rain), days) for days, rain in rains.items()][:_STORMS]
    return [say("Warn at {}.", f" {say('or')} ".join(storms))]


def _slope_row(say: Language, own: Standing, curves: Sequence[Fragility], yearly: Yearly, more: list[str]) -> Row:
    if own.judged.doubts:
        more, chances = [*more, say("Be on guard in any rain.")], [say("not known")]
    else:
        more = [*more, *_warning(say, curves)]
        chances = [*_chance_in_a_year(say, own, yearly), *_chances_in_conditions(say, own.judged)]
    name = f"{say('Slope')} {plain.name(own.name)}"
    return Row(name, own.level, _danger(say, own.judged.decided), " ".join(more), chances, own.judged)


def _wall_row(say: Language, own: WallStanding, is_drained: bool) -> Row:
    name, danger = f"{say('Wall')} {plain.name(own.name)}", _danger(say, own.judged.decided)
    more = " ".join(_more(say, own.judged, is_doubtful=has_grave(own.results), is_drained=is_drained))
    return Row(name, own.level, danger, more, _chances_in_conditions(say, own.judged), own.judged)


def rows_of(
    say: Language, study: Study, results: Results, slopes: list[Standing], walls: list[WallStanding]
) -> list[Row]:
    """What does not pass comes first, and of that what has slid, then what would kill most."""
    curves, in_slope = grouped(results.fragility, lambda own: own.slope), grouped(walls, lambda own: own.slope)
    yearly, drained = yearly_of(study, results, slopes), weather.drained(study)
    deaths, weighed = {own.slope: own.loss_of_life for own in results.risk}, []
    for own in slopes:
        of_wall = [result for wall in in_slope[own.name] for result in wall.results]
        is_doubtful = has_grave([*own.results, *of_wall]) or yearly[own.name].is_doubted
        more = list(_more(say, own.judged, is_doubtful=is_doubtful, is_drained=own.name in drained.slopes))
        has_slid = any(result.back_analysis for result in own.results)
        toll = math.inf if has_slid else deaths.get(own.name, 0.0)
        weighed.append((toll, _slope_row(say, own, curves[own.name], yearly[own.name], more)))
    weighed += [(0.0, _wall_row(say, own, own.name in drained.walls)) for own in in_slope[None]]
    weighed.sort(key=lambda pair: (pair[1].level is Level.MEETS, -pair[0], pair[1].level.rank))
    return [row for _, row in weighed]
