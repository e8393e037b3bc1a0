"""The first page, for the village: who is in danger, when, and what to do first.

Each list on it is cut short, so that it fits one sheet whatever the study.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..inputs.schema.study import Study
from ..language import Language
from ..results.risk import Fragility
from ..results.verdict import Level, Reason, Verdict
from ..results.whole import Results
from . import plain, weather
from .cautioning import has_grave
from .describing import storm_text
from .verdicts import Judged, Standing, WallStanding, grouped
from .village import first_measure
from .yearly import Yearly, yearly_of

_ROWS, _CONDITIONS, _STORMS = 6, 4, 2
_ROOM_FOR_ROWS, _ROOM_FOR_NOTE, _ROOM_FOR_HOUSES, _ROOM_FOR_NAMES = 900, 320, 280, 90  # letters
_ROOMY = 1450  # letters that leave room on the sheet for larger type and a drawing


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


class Line(NamedTuple):
    text: str
    level: Level | None = None


@dataclass(frozen=True)
class Front:
    """`notes` holds the first of the study's, if there is room for it."""

    headline: list[Line]
    notes: list[str]
    rows: list[Row]
    beyond_the_rows: str
    houses: list[Line]
    steps: list[str]
    meanings: dict[str, str]
    more_conditions: int

    @property
    def is_crowded(self) -> bool:
        texts = [*self.notes, self.beyond_the_rows, *self.steps, *self.meanings.values()]
        texts += [own.text for own in (*self.headline, *self.houses)]
        return sum(map(len, texts)) + sum(own.letters for own in self.rows) > _ROOMY


def _danger(say: Language, decided: Verdict) -> str:
    when = weather.when(say, decided.result.condition)
    match decided.reason:
        case Reason.NONE:
            return say("Meets the requirements.")
        case Reason.STORM:
            return say("Expected to slide in the storm that was studied.")
        case Reason.FS_BELOW_ONE:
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


def _more(say: Language, judged: Judged, is_doubtful: bool) -> Iterator[str]:
    if judged.short:
        yield say("Not safe enough even {}.", weather.when(say, judged.short.result.condition))
    yield from (_danger(say, own) for own in judged.other_doubts)
    if is_doubtful and judged.decided.level is Level.MEETS:
        yield say("An engineer's caution could change this.")


def _chances_in_conditions(say: Language, judged: Judged) -> list[str]:
    """In the condition that the verdict names, and in the worst: the mildest that falls short may seldom fail."""
    named = [] if judged.decided.level is Level.MEETS else [judged.decided.result]
    by_condition = {own.condition: own for own in [*named, *judged.likeliest]}
    shown = (by_condition[name] for name in judged.checked if name in by_condition)
    return [
        f"{plain.odds(say, own.pf_or_bound, own.pf == 0)} {weather.when(say, own.condition)}" + "*" * bool(own.assumed)
        for own in shown
        if own.pf is not None
    ]


def _chance_in_a_year(say: Language, own: Standing, yearly: Yearly) -> list[str]:
    if not own.annual:
        return []
    if not yearly.is_known:
        return [say("in a year, not known")]
    odds = plain.yearly_odds(say, own.annual.best, bool(own.annual.pf_bound)) + "*" * bool(own.worst.assumed)
    left_out = _names(say, [say.condition(name) for name in yearly.left_out])
    return [say("{}, with {} left out", odds, left_out) if left_out else odds]


def _warning(say: Language, curves: Sequence[Fragility]) -> list[str]:
    """The first warning level, rounded down."""
    rains = {own.days: rain for own in curves if (rain := own.levels[0].rain) is not None}
    if not rains:
        return []
    if min(rains.values()) < 1:
        return [say("Be on guard in any rain.")]
    storms = [storm_text(say, int(rain), days) for days, rain in rains.items()][:_STORMS]
    return [say("Warn at {}.", f" {say('or')} ".join(storms))]


def _slope_row(say: Language, own: Standing, curves: Sequence[Fragility], yearly: Yearly, is_doubtful: bool) -> Row:
    more = [*_more(say, own.judged, is_doubtful or yearly.is_doubted)]
    chances = [say("not known")]
    if not own.judged.doubts:
        more += _warning(say, curves)
        chances = [*_chance_in_a_year(say, own, yearly), *_chances_in_conditions(say, own.judged)]
    name = f"{say('Slope')} {plain.name(own.name)}"
    return Row(name, own.level, _danger(say, own.judged.decided), " ".join(more), chances, own.judged)


def _wall_row(say: Language, own: WallStanding) -> Row:
    name, more = f"{say('Wall')} {plain.name(own.name)}", " ".join(_more(say, own.judged, has_grave(own.results)))
    return Row(
        name, own.level, _danger(say, own.judged.decided), more, _chances_in_conditions(say, own.judged), own.judged
    )


def _rows(
    say: Language, results: Results, slopes: list[Standing], walls: list[WallStanding], yearly: dict[str, Yearly]
) -> list[Row]:
    """What does not pass comes first, and of that what would kill most."""
    curves, in_slope = grouped(results.fragility, lambda own: own.slope), grouped(walls, lambda own: own.slope)
    deaths = {own.slope: own.loss_of_life for own in results.risk}
    weighed = []
    for own in slopes:
        is_doubtful = has_grave(own.results) or any(has_grave(wall.results) for wall in in_slope[own.name])
        row = _slope_row(say, own, curves[own.name], yearly[own.name], is_doubtful)
        weighed.append((deaths.get(own.name, 0.0), row))
    weighed += [(0.0, _wall_row(say, own)) for own in in_slope[None]]
    weighed.sort(key=lambda pair: (pair[1].level is Level.MEETS, -pair[0], pair[1].level.rank))
    return [row for _, row in weighed]


def _fitting(sizes: Sequence[int], room: int) -> int:
    """How many of the first fit."""
    return sum(total <= room for total in itertools.accumulate(sizes))


def _names(say: Language, names: Sequence[str], room: int = _ROOM_FOR_NAMES) -> str:
    cut = [plain.name(own) for own in names]
    return plain.some(say, cut, _fitting([len(own) + 2 for own in cut], room))


def _headline(say: Language, study: Study, results: Results, rows: list[Row]) -> Iterator[Line]:
    if failed := [own.name for own in results.failed]:
        yield Line(say("{} could not be computed, and must not be taken as safe.", _names(say, failed)), Level.FAILS)
    if unsafe := [own for own in rows if own.level is not Level.MEETS]:
        counts = plain.count(say, len(unsafe)), plain.count(say, len(rows))
        text = say("Slopes that are not safe enough: {} of {}.", *counts)
        if any(own.slope is None for own in study.walls):
            text = say("Slopes and walls that are not safe enough: {} of {}.", *counts)
        yield Line(text, min((own.level for own in unsafe), key=lambda level: level.rank))
    elif rows and not failed:
        yield Line(say("All that was computed meets the requirements, in the conditions below."), Level.MEETS)
    has_rain = study.rain or weather.saturated(study) or any(own.storm for own in study.slopes)
    if len(unsafe) < len(rows) and not has_rain:
        yield Line(say("Long or heavy rain was not checked, and that is when most slopes fail."), Level.UNSAFE)


def _houses(say: Language, study: Study, results: Results, yearly: dict[str, Yearly]) -> Iterator[Line]:
    if not study.exposed:
        yield Line(say("The study lists no houses. Anyone below a slope, or close to its edge, may be in danger."))
        return
    beyond = {name: risk for name, risk in results.risk_by_house().items() if risk > study.risk.limit}
    in_doubt = {name for name, own in yearly.items() if not own.clears_houses}
    in_doubt |= {own.name for own in results.failed}
    unknown = list(dict.fromkeys(own.name for own in study.exposed if own.slope in in_doubt and own.name not in beyond))
    if beyond:
        name, risk = next(iter(beyond.items()))
        yield Line(f"{say('In danger')}: {_names(say, list(beyond), _ROOM_FOR_HOUSES)}.", Level.FAILS)
        name, odds, limit = plain.name(name), plain.yearly_odds(say, risk), plain.one_in(say, study.risk.limit)
        text = say("The danger is greatest at {}, where a person's chance of death by a slide is {}.", name, odds)
        yield Line(text + " " + say("The limit is {} a year.", limit))
    elif not unknown:
        yield Line(say("No house or road that was computed is beyond the tolerable limit."), Level.MEETS)
    if unknown:
        yield Line(say("The danger is not known at {}. Do not take it as safe.", _names(say, unknown)), Level.UNSAFE)


def _remedy(say: Language, study: Study, results: Results) -> Iterator[str]:
    if not (first := first_measure(results, study.risk.limit)):
        return
    sentences = [f"{say('Slope')} {plain.name(first.slope)}: {say(first.measure.description)}"]
    if first.measure.cost:
        cost = plain.money(say, float(f"{first.measure.cost:.2g}"), study.risk.costs.currency)
        sentences.append(say("It costs about {}.", cost))
    if not first.is_enough:
        sentences.append(say("That alone does not end the danger."))
    yield " ".join(sentences)


def _steps(say: Language, study: Study, results: Results, rows: list[Row]) -> Iterator[str]:
    worst = [own.name for own in rows if own.level is not Level.MEETS] + [own.name for own in results.failed]
    if worst:
        yield say("Tell the people in danger today. Agree where they will go, above all at night and in long rain.")
        yield say("Ask the BPBD or an engineer to inspect {} first.", plain.name(worst[0]))
        yield from _remedy(say, study, results)
    else:
        yield say("Look over the slopes after heavy rain and after an earthquake.")
    yield say("Keep drains clear, and lead water away from the slope. Do not dig at its foot or build at its edge.")


def _beyond_the_rows(say: Language, rest: list[Row]) -> str:
    if unsafe := [own.name for own in rest if own.level is not Level.MEETS]:
        return say("Also not safe enough: {}. The next pages list them all.", _names(say, unsafe))
    return say("The other {} meet the requirements.", len(rest)) if rest else ""


def front_of(say: Language, study: Study, results: Results, slopes: list[Standing], walls: list[WallStanding]) -> Front:
    yearly = yearly_of(study, results, slopes)
    rows = _rows(say, results, slopes, walls, yearly)
    shown = min(_fitting([own.letters for own in rows], _ROOM_FOR_ROWS), _ROWS)
    meanings = weather.meanings(say, study)
    named = [each.condition for own in rows[:shown] for each in (own.judged.decided.result, *own.judged.likeliest)]
    kept = list(dict.fromkeys([*weather.saturated(study)[:1], *named, *meanings]))[:_CONDITIONS]
    return Front(
        headline=list(_headline(say, study, results, rows)),
        notes=[say(own) for own in study.notes[:1] if len(own) <= _ROOM_FOR_NOTE],
        rows=rows[:shown],
        beyond_the_rows=_beyond_the_rows(say, rows[shown:]),
        houses=list(_houses(say, study, results, yearly)),
        steps=list(_steps(say, study, results, rows)),
        meanings={name: text for name, text in meanings.items() if name in kept},
        more_conditions=len(meanings) - len(kept),
    )
