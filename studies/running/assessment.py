"""Assessing a study, one independent part at a time."""

from importlib import metadata

from ..analysis.slope_state import SlopeState
from ..analysis.slopes import assess_slope
from ..analysis.states import states_in
from ..analysis.wall_state import WallState
from ..analysis.walls import assess_wall
from ..inputs.schema.study import Study
from ..results.whole import NotComputed, Results
from ..risk.rainfall import record_warnings
from ..risk.slope_risk import add_risk


def part_name(part: Study) -> str:
    return (part.slopes[0] if part.slopes else part.walls[0]).name


def assess_part(part: Study) -> Results:
    """One slope with its wall and risk, or one wall alone. A fault in it is listed, and stops no other part."""
    found = Results()
    try:
        states = {name: states_in(part, name) for name in part.all_conditions}
        for state in (state for own in states.values() for state in own):
            if isinstance(state, SlopeState):
                found.results.append(assess_slope(state))
            elif isinstance(state, WallState):
                found.walls.append(assess_wall(state, found.results[-1] if state.overall else None))
        if part.slopes:
            add_risk(part, states, found)
    except Exception as error:
        found.failed.append(NotComputed(name=part_name(part), cause=str(error) or type(error).__name__))
    return found


def empty_results(study: Study) -> Results:
    warnings = [*study.remarks, *record_warnings(study.rain)]
    return Results(version=metadata.version("lereng"), title=study.title, seed=study.analysis.seed, warnings=warnings)


def assess(study: Study, *, samples: int | None = None, seed: int | None = None) -> Results:
    """FS, Pf and the ranking of every slope and wall in every condition, and the risk where the study gives it.

    A slope that could not be computed is listed in `failed`, with its cause.
    """
    study = study.with_analysis(samples=samples, seed=seed)
    results = empty_results(study)
    for part in study.parts():
        results.add(assess_part(part))
    return results
