"""The first page, for the village: who is in danger, when, and what to do first.

Each list on it is cut short, so that it fits one sheet whatever the study.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..inputs.schema.study import Analysis, Study
from ..inputs.schema.village import Risk
from ..language import Language
from ..results.verdict import Level
from ..results.whole import Results
from ..scenario.conditions import rules_of
from . import plain, weather
from .front_rows import Row, rows_of
from .verdicts import Standing, WallStanding
from .village import first_measure
from .yearly import not_cleared

_ROWS, _CONDITIONS = 6, 4
_ROOM_FOR_ROWS, _ROOM_FOR_NOTE, _ROOM_FOR_HOUSES = 900, 320, 280  # letters
_ROOMY = 1450  # letters that leave room on the sheet for larger type and a drawing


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


def _headline(say: Language, study: Study, results: Results, rows: list[Row]) -> Iterator[Line]:
    if failed := [own.name for own in results.failed]:
        yield Line(
            say("{} could not be computed, and must not be taken as safe.", plain.names(say, failed)), Level.FAILS
        )
    if unsafe := [own for own in rows if own.level is not Level.MEETS]:
        counts = plain.count(say, len(unsafe)), plain.count(say, len(rows))
        text = say("Slopes that are not safe enough: {} of {}.", *counts)
        if any(own.slope is None for own in study.walls):
            text = say("Slopes and walls that are not safe enough: {} of {}.", *counts)
        yield Line(text, min((own.level for own in unsafe), key=lambda level: level.rank))
    elif rows and not failed:
        yield Line(say("All that was computed meets the requirements, in the conditions below."), Level.MEETS)
    if len(unsafe) < len(rows):
        yield from (Line(text, Level.UNSAFE) for text in _reservations(say, study))


def _reservations(say: Language, study: Study) -> Iterator[str]:
    """Why a pass in this study may be worth less than it seems."""
    usual, required = Analysis(), [own.required_fs for own in rules_of(study) if not own.is_shaken]
    if study.analysis.max_pf > usual.max_pf:
        yield say("This study allows an unusually high chance of failure: {}.", plain.odds(say, study.analysis.max_pf))
    if study.slopes and min(required, default=usual.required_fs) < usual.required_fs:
        factors = say.number(min(required), "g"), say.number(usual.required_fs, "g")
        yield say("This study asks for a margin of safety of only {}, where {} is usual.", *factors)
    if not (study.rain or weather.saturated(study) or any(own.storm for own in study.slopes)):
        yield say("Long or heavy rain was not checked, and that is when most slopes fail.")


def _houses(say: Language, study: Study, results: Results, slopes: list[Standing]) -> Iterator[Line]:
    if not study.exposed:
        yield Line(say("The study lists no houses. Anyone below a slope, or close to its edge, may be in danger."))
        return
    risks = results.risk_by_house()
    beyond = {name: risk for name, risk in risks.items() if risk > study.risk.limit}
    doubted = not_cleared(study, results, slopes)
    unknown = list(dict.fromkeys(own.name for own in study.exposed if own.name in doubted))
    if beyond:
        name, risk = next(iter(beyond.items()))
        yield Line(f"{say('In danger')}: {plain.names(say, list(beyond), _ROOM_FOR_HOUSES)}.", Level.FAILS)
        name, odds, limit = plain.name(name), plain.yearly_odds(say, risk), plain.one_in(say, study.risk.limit)
        text = say("The danger is greatest at {}, where a person's chance of death by a slide is {}.", name, odds)
        yield Line(text + " " + say("The limit is {} a year.", limit))
    elif not unknown:
        yield Line(say("No house or road that was computed is beyond the tolerable limit."), Level.MEETS)
    if excused := [name for name, risk in risks.items() if Risk().limit < risk <= study.risk.limit]:
        odds = plain.yearly_odds(say, risks[excused[0]])
        text = say("By the usual limit {} would be in danger.", plain.names(say, excused))
        yield Line(f"{text} {say('The chance of death is up to {}.', odds)}", Level.UNSAFE)
    if unknown:
        yield Line(
            say("The danger is not known at {}. Do not take it as safe.", plain.names(say, unknown)), Level.UNSAFE
        )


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


def _beyond_the_rows(say: Language, rest: list[Row]) -> Iterator[str]:
    failing, unsafe, passing = ([own.name for own in rest if own.level is level] for level in Level)
    if failing:
        yield say("Also expected to fail: {}.", plain.names(say, failing))
    if unsafe:
        yield say("Also not safe enough: {}.", plain.names(say, unsafe))
    if failing or unsafe:
        yield say("The next pages list them all.")
    elif passing:
        yield say("The other {} meet the requirements.", len(passing))


def front_of(say: Language, study: Study, results: Results, slopes: list[Standing], walls: list[WallStanding]) -> Front:
    rows = rows_of(say, study, results, slopes, walls)
    shown = min(plain.fitting([own.letters for own in rows], _ROOM_FOR_ROWS), _ROWS)
    meanings = weather.meanings(say, study)
    named = [each.condition for own in rows[:shown] for each in (own.judged.decided.result, *own.judged.likeliest)]
    kept = list(dict.fromkeys([*weather.saturated(study)[:1], *named, *meanings]))[:_CONDITIONS]
    return Front(
        headline=list(_headline(say, study, results, rows)),
        notes=[say(own) for own in study.notes[:1] if len(own) <= _ROOM_FOR_NOTE],
        rows=rows[:shown],
        beyond_the_rows=" ".join(_beyond_the_rows(say, rows[shown:])),
        houses=list(_houses(say, study, results, slopes)),
        steps=list(_steps(say, study, results, rows)),
        meanings={name: text for name, text in meanings.items() if name in kept},
        more_conditions=len(meanings) - len(kept),
    )
