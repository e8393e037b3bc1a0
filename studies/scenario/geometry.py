"""Where a slope's face is, and where its wall stands."""

from ...models.ground.lines import GeometryError, level
from ...models.ground.reshaping import Face, find_face
from ...models.walls.placing import Placement, retained_side
from ..inputs.schema.slopes import Slope
from ..inputs.schema.walls import Wall


def face_of(slope: Slope) -> Face:
    """The higher of the ground's two climbs, or else the steeper. The user may give the toe or the crest."""
    ground = slope.section().ground
    faces = [find_face(ground, side) for side in (1, -1)]
    found = max(faces, key=lambda face: (round(face.height, 6), round(face.angle, 6)))
    toe = found.toe if slope.toe is None else (slope.toe, float(level(ground, slope.toe)))
    crest = found.crest if slope.crest is None else (slope.crest, float(level(ground, slope.crest)))
    return Face(toe, crest)


def face_toward(slope: Slope, side: int) -> Face:
    """The face that rises toward `side`."""
    main = face_of(slope)
    return main if main.side == side else find_face(slope.section().ground, side)


def placement(slope: Slope, wall: Wall) -> Placement:
    """With no `at`, the heel is at the toe of the face that it retains, so that nothing is cut from the slope."""
    section, shape, side = slope.section(), wall.shape(), face_of(slope).side
    if wall.retains:
        side = 1 if wall.retains == "right" else -1
    elif wall.at is not None:
        side = retained_side(section.ground, wall.at, shape.height - shape.embedment, side)
    if wall.at is not None:
        return Placement(section, shape, wall.at, side)
    face = face_toward(slope, side)
    if face.height <= 0 and wall.retains:
        raise GeometryError(
            "No face rises to the side that the wall retains. Change that side, or place the wall with at."
        )
    return Placement(section, shape, face.toe[0] - side * shape.stacks[0].back, side)
