"""The full answer for one slope or wall, a condition at a time, by the very steps of `lereng run`."""

import contextlib
import math
from collections.abc import Generator, Iterator

from ...reliability import LimitStateError
from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import InputError
from ..results.whole import Results
from ..risk.slope_risk import with_risk
from ..running.assessment import assess_part, assess_scenario, part_name, study_cautions
from ..running.failures import not_computed
from ..scenario.resolving import scenarios_of
from . import wording
from .faults import Reply, faults_reply, refusal_reply
from .first_estimate import first_estimate
from .folder import Folder
from .questions import Question
from .refusals import Refusal

_MOST_HOUSES = 20
_FIRST_ESTIMATES = 4  # conditions


def answers(folder: Folder, question: Question) -> Iterator[Reply]:
    """The condition on show comes first, and the verdict last. Bad input gives its faults and nothing more."""
    say, document = question.say, question.document
    try:
        study = question.checked(folder)
        chosen = question.chosen_in(study)
    except InputError as error:
        yield faults_reply(say, error, folder, document.name, document.tables)
        return
    except Refusal as refusal:
        yield refusal_reply(refusal)
        return
    yield {"remarks": wording.weighed_cautions(say, study_cautions(study))}
    name = part_name(chosen.part)
    try:
        results = yield from _by_condition(say, _without_measures(chosen.part), chosen.condition)
    except Exception as error:  # As in a run, it is reported with whose fault it is.
        yield {"failed": wording.failure_texts(say, Results(failed=[not_computed(name, error)]))}
        return
    cautions = [*results.cautions, *(own for result in results.results for own in result.cautions)]
    for part in _sharing_houses(study, chosen.part):
        results.add(assess_part(_without_measures(part)))
    if results.failed:
        yield {"failed": wording.failure_texts(say, results)}
        return
    yield {
        "verdict": next(own for own in wording.verdicts(say, study, results) if own["name"] == name),
        "houses": _houses(say, study, chosen.part, results),
        "cautions": wording.weighed_cautions(say, cautions),
    }


def _without_measures(part: Study) -> Study:
    """A run designs measures wherever a risk is intolerable, which takes long. They change no Pf, risk or verdict."""
    return part.model_copy(update={"risk": part.risk.model_copy(update={"tolerable": math.inf})})


def _by_condition(say: Language, part: Study, first: str) -> Generator[Reply, None, Results]:
    """Each condition has the study's seed to itself, so their order changes nothing."""
    scenarios = scenarios_of(part)
    in_turn = sorted(scenarios, key=lambda own: own.condition != first)
    for scenario in in_turn[:_FIRST_ESTIMATES]:
        with contextlib.suppress(LimitStateError):  # The full analysis says what is wrong.
            if rough := first_estimate(say, scenario, part.analysis.seed):
                yield {"condition": scenario.condition, "first_estimate": rough}
    found, ready = {own.condition: Results() for own in scenarios}, {}
    for scenario in in_turn:
        own = found[scenario.condition]
        ready[scenario.condition] = assess_scenario(scenario, part, own)
        yield {
            "condition": scenario.condition,
            "slope": wording.slope_figures(say, own.results[0]) if own.results else None,
            "wall": wording.wall_figures(say, own.walls[0]) if own.walls else None,
        }
    results = Results()
    for own in found.values():
        results.add(own)
    return with_risk(part, {name: ready[name] for name in found}, results) if part.slopes else results


def _sharing_houses(study: Study, part: Study) -> list[Study]:
    """A house under two slopes bears the risk of both, and the verdict heeds that sum."""
    houses = {own.name for own in part.exposed}
    others = {own.slope for own in study.exposed if own.name in houses} - {part_name(part)}
    return study.parts([own for own in study.slopes if own.name in others])


def _houses(say: Language, study: Study, part: Study, results: Results) -> list[Reply]:
    names = {own.name for own in part.exposed}
    risks = [(name, risk) for name, risk in results.risk_by_house().items() if name in names]
    return [
        {"name": name, "risk": wording.chance_text(say, risk), "is_beyond": risk > study.risk.limit}
        for name, risk in risks[:_MOST_HOUSES]
    ]
