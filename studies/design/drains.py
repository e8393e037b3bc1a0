"""Drains, from the shallowest."""

import functools

import numpy as np

from ...models.ground.reshaping import Face
from ..inputs.schema.study import Study
from ..scenario.geometry import face_of
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import InfiniteScenario, SectionScenario, SlopeScenario
from ..scenario.variables import MEANS, RandomInput, high_value_of
from .candidates import Candidate, redrawn

_DRAIN_STEP = 0.25  # m


def _drained_wall(study: Study, conditions: list[str]) -> list[Candidate]:
    wall = study.walls[0]
    scenarios = [own.wall for own in scenarios_of(study, conditions) if own.wall]
    if wall.drained or not any(np.any(own.materials(MEANS).water_height) for own in scenarios):
        return []
    drained = study.model_copy(update={"walls": [wall.model_copy(update={"drained": True})]})
    return [Candidate("drain", wall.shape().height, "Drain the backfill.", lambda: drained)]


def _has_water_above_toe(scenario: SectionScenario, face: Face) -> bool:
    """Under the crest, at the mean or in some sample."""
    table, shift = scenario.section.water_table, scenario.water_shift
    highest = shift.range.high if isinstance(shift, RandomInput) else shift
    return table is not None and bool(table.at(face.crest[0], highest) > face.toe[1] + 1e-3)


def _deepest_useful(scenario: SlopeScenario | None, face: Face) -> float:
    """Down to the toe, or to an infinite slope's slip. 0 if there is no water above that."""
    if isinstance(scenario, InfiniteScenario):
        water, depth = scenario.water, high_value_of(scenario.depth)
        return depth if water.height != 0 or high_value_of(water.shift) > 0 else 0.0
    return face.height if scenario and _has_water_above_toe(scenario, face) else 0.0


def drains(study: Study, conditions: list[str]) -> list[Candidate]:
    if not study.slopes:
        return _drained_wall(study, conditions)
    slope, face = study.slopes[0], face_of(study.slopes[0])
    scenarios = [own.slope for own in scenarios_of(study.model_copy(update={"walls": []}), conditions)]
    deepest = max(_deepest_useful(own, face) for own in scenarios)
    depths = np.arange(slope.drain_depth + _DRAIN_STEP, deepest + _DRAIN_STEP, _DRAIN_STEP).tolist()
    return [
        Candidate(
            "drain",
            depth,
            f"Drain the water table to {depth:g} m below the ground.",
            functools.partial(redrawn, study, drain_depth=depth),
        )
        for depth in depths
    ]
