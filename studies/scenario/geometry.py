"""Where a slope's face is, and where its wall stands."""

from ...models.ground.lines import level
from ...models.ground.reshaping import Face, find_face
from ...models.walls.placing import Placement
from ..inputs.schema.slopes import Slope
from ..inputs.schema.walls import Wall


def face_of(slope: Slope) -> Face:
    """The higher of the two ways that the ground climbs, unless the user gives the toe or the crest."""
    ground = slope.section().ground
    faces = [find_face(ground, side) for side in (1, -1)]
    found = max(faces, key=lambda face: round(face.height, 6))
    toe = found.toe if slope.toe is None else (slope.toe, float(level(ground, slope.toe)))
    crest = found.crest if slope.crest is None else (slope.crest, float(level(ground, slope.crest)))
    return Face(toe, crest)


def placement(slope: Slope, wall: Wall) -> Placement:
    """With no `at`, the wall's heel is at the slope's toe, so that nothing is cut from the slope."""
    face, shape = face_of(slope), wall.shape()
    at = face.toe[0] - face.side * shape.stacks[0].back if wall.at is None else wall.at
    return Placement(slope.section(), shape, at, face.side)
