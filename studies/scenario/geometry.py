"""A slope's section as it is in one condition: with its wall, its water and its drains."""

from dataclasses import replace

import numpy as np

from ...models import Section
from ...models.arrays import FloatArray
from ...models.ground.lines import level, lower_of, on_common_x, upper_of
from ...models.ground.reshaping import Face, find_face
from ...models.walls.placing import Placement
from ..inputs.schema.slopes import Slope
from ..inputs.schema.soils import Condition
from ..inputs.schema.walls import Wall


def face_of(slope: Slope) -> Face:
    """The higher of the two ways that the ground climbs, unless the user gives the toe or the crest."""
    ground = slope.section().ground
    found = max((find_face(ground, side) for side in (1, -1)), key=lambda face: round(face.height, 6))
    toe, crest = (
        own if x is None else (x, float(level(ground, x)))
        for x, own in zip((slope.toe, slope.crest), found, strict=True)
    )
    return Face(toe, crest)


def placement(slope: Slope, wall: Wall) -> Placement:
    """With no `at`, the wall's heel is at the slope's toe, so that nothing is cut from the slope."""
    face, shape = face_of(slope), wall.shape()
    at = face.toe[0] - face.side * shape.stacks[0].back if wall.at is None else wall.at
    return Placement(slope.section(), shape, at, face.side)


def pond_level(ground: FloatArray, water: FloatArray | None) -> float:
    """The highest water that stands above the ground, or minus infinity."""
    if water is None:
        return -np.inf
    _, (top, line) = on_common_x([ground, water])
    return float(line[line > top + 1e-3].max(initial=-np.inf))


def flat(ground: FloatArray, y: float) -> FloatArray:
    return np.column_stack([ground[[0, -1], 0], [y, y]])


def section_in(slope: Slope, wall: Wall | None, name: str, condition: Condition) -> Section:
    section = placement(slope, wall).built() if wall else slope.section()
    section = replace(section, loads=tuple(load.span for load in condition.loads_on(slope.loads)))
    if condition.water and condition.water.line:
        section = replace(section, water=slope.water_line(condition.water.line, section.ground[[0, -1], 0].tolist()))
    ground, water, rule = section.ground, section.water, condition.water_rule(name)
    if rule == "none" or (rule == "slope" and water is None):
        return replace(section, water=None)
    pond = pond_level(slope.section().ground, water)
    if rule == "ground" or water is None:
        water = ground if water is None or pond == -np.inf else upper_of(ground, water)
    # Drains and a drained wall empty by gravity, so neither lowers the water below the toe or a pond.
    ceilings = [section.tops[1]] if wall and wall.drained else []
    ceilings += [ground - [0, slope.drain_depth]] if slope.drain_depth else []
    for ceiling in ceilings:
        water = lower_of(water, upper_of(ceiling, flat(ground, max(pond, face_of(slope).toe[1]))))
    return replace(section, water=water)
