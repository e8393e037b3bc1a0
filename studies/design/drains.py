"""Drains, from the shallowest."""

import functools

import numpy as np

from ...models.ground.reshaping import Face
from ..inputs.schema.study import Study
from ..scenario.geometry import face_of
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import SectionScenario
from ..scenario.variables import MEANS, RandomInput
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


def drains(study: Study, conditions: list[str]) -> list[Candidate]:
    """None if there is no water table above the toe."""
    if not study.slopes:
        return _drained_wall(study, conditions)
    slope, face = study.slopes[0], face_of(study.slopes[0])
    scenarios = [own.slope for own in scenarios_of(study.model_copy(update={"walls": []}), conditions)]
    if not any(_has_water_above_toe(own, face) for own in scenarios if isinstance(own, SectionScenario)):
        return []
    depths = np.arange(slope.drain_depth + _DRAIN_STEP, face.height + _DRAIN_STEP, _DRAIN_STEP).tolist()
    return [
        Candidate(
            "drain",
            depth,
            f"Drain the water table to {depth:g} m below the ground.",
            functools.partial(redrawn, study, drain_depth=depth),
        )
        for depth in depths
    ]
