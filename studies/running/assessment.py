"""Assessing a study, one independent part at a time."""

from collections.abc import Collection
from importlib import metadata

from ..analysis.earthquake import Shaken, shaken
from ..analysis.sampling import Ready, Sampling
from ..analysis.slopes import assess_slope
from ..analysis.states.choosing import states_of
from ..analysis.walls import assess_wall
from ..inputs.schema.study import Study
from ..language.errors import refuse
from ..results.cautions import Caution
from ..results.whole import Results
from ..risk.measures import with_needed_measures
from ..risk.rainfall import record_cautions
from ..risk.slope_risk import with_risk
from ..scenario import uses
from ..scenario.resolving import Scenario, scenarios_of
from ..scenario.walls import WallInSlope
from .failures import not_computed


def part_name(part: Study) -> str:
    return (part.slopes[0] if part.slopes else part.walls[0]).name


def parts_named(study: Study, names: Collection[str]) -> list[Study]:
    """Those with a slope or a wall of one of the `names`, or with no names all."""
    wanted = set(names)
    return [own for own in study.parts() if not wanted or wanted & {part_name(own), *(wall.name for wall in own.walls)}]


def assess_part(part: Study) -> Results:
    """One slope with its wall and risk, or one wall alone. A fault in it is listed, and stops no other part."""
    found = Results()
    try:
        conditions = {own.condition: assess_scenario(own, part, found) for own in scenarios_of(part)}
        return with_risk(part, conditions, found) if part.slopes else found
    except Exception as error:
        found.failed.append(not_computed(part_name(part), error))
        return found


def _shaken(scenario: Scenario, part: Study) -> Shaken | None:
    if not (scenario.slope and (part.analysis.yield_coefficient or part.earthquake)):
        return None
    wall = scenario.wall if isinstance(scenario.wall, WallInSlope) else None
    return shaken(scenario.slope, wall, part.earthquake, part.analysis.seed)


def assess_scenario(scenario: Scenario, part: Study, found: Results) -> Ready:
    """Each result joins `found` as it is finished, so that a later fault does not lose it."""
    sampling = Sampling(part.analysis.samples, part.analysis.seed)
    states, located, slope = states_of(scenario), [], None
    if states.slope:
        slope, slope_located = assess_slope(states.slope, sampling, _shaken(scenario, part))
        found.results.append(slope)
        located.append(slope_located)
    if states.wall:
        wall, wall_located = assess_wall(states.wall, sampling, slope)
        found.walls.append(wall)
        located.append(wall_located)
    return Ready(states, located)


def study_cautions(study: Study) -> list[Caution]:
    """What can be said of the whole study before anything is computed."""
    remarks = map(Caution.of_sentence, study.remarks)
    return [*remarks, *record_cautions(study.rain), *uses.of_study(study)]


def empty_results(study: Study) -> Results:
    version = metadata.version("lereng")
    return Results(version=version, title=study.title, seed=study.analysis.seed, cautions=study_cautions(study))


def check_has_parts(study: Study, place: object) -> None:
    if study.terrain and not (study.slopes or study.walls):
        raise refuse(place, "This study has terrain, and no slope or wall. Use lereng map on it.")


def assess(study: Study, *, samples: int | None = None, seed: int | None = None) -> Results:
    """FS, Pf and the ranking of every slope and wall in every condition, and the risk where the study gives it.

    A slope that could not be computed is listed in `failed`, with its cause.
    """
    check_has_parts(study, study.title)
    study = study.with_analysis(samples=samples, seed=seed)
    results = empty_results(study)
    for part in study.parts():
        results.add(assess_part(part))
    return with_needed_measures(results, study.risk.limit)
