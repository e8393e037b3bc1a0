"""A wall's geometry, in its own axes: x from the toe along the base, y at right angles to it."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray
from ..ground.lines import GeometryError

# A course may reach this share of its width behind the one below, where it bears on the backfill.
_REAR_OVERHANG = 0.25


class Course(NamedTuple):
    """One course, in metres. `setback` is that of its front face from the toe."""

    width: float
    height: float
    setback: float = 0.0

    @property
    def back(self) -> float:
        return self.setback + self.width


class Body(NamedTuple):
    """An area with its centroid."""

    area: float
    x: float
    y: float


class Stack(NamedTuple):
    """The courses above one joint, or above the base, measured from that joint's front edge.

    The earth presses on the plane x = `back`, of the given `length`. `soil` rides on the steps before it.
    """

    origin: tuple[float, float]
    contact: float
    back: float
    length: float
    wall: Body
    soil: Body


def _joined(parts: list[Body]) -> Body:
    area = sum(part.area for part in parts)
    if area <= 0:
        return Body(0.0, 0.0, 0.0)
    return Body(area, sum(p.area * p.x for p in parts) / area, sum(p.area * p.y for p in parts) / area)


@dataclass(frozen=True)
class WallShape:
    """Courses from the bottom up. `batter` tilts the whole wall into the backfill, in degrees."""

    courses: tuple[Course, ...]
    batter: float = 0.0
    embedment: float = 0.0
    backfill_slope: float = 0.0

    def __post_init__(self) -> None:
        for number, course in enumerate(self.courses, 1):
            if not (course.width > 0 and course.height > 0):
                raise GeometryError(f"The course {number} needs a width and a height above 0.")
            below = self.courses[max(number - 2, 0)]
            if course.setback < below.setback - 1e-9 or course.back - below.back > _REAR_OVERHANG * course.width + 1e-9:
                raise GeometryError(
                    f"The course {number} overhangs the one below with no support. Change its setback or its width."
                )
        if not self.embedment < self.height:
            raise GeometryError("The embedment must be less than the wall's height.")

    @property
    def height(self) -> float:
        return sum(course.height for course in self.courses)

    @property
    def area(self) -> float:
        return sum(course.width * course.height for course in self.courses)

    @functools.cached_property
    def stacks(self) -> tuple[Stack, ...]:
        """The whole wall, then the part above each joint."""
        return tuple(self._stack(joint) for joint in range(len(self.courses)))

    def _stack(self, joint: int) -> Stack:
        above = self.courses[joint:]
        front, back, y = above[0].setback, max(course.back for course in above), 0.0
        wall, soil, sheltered = [], [], 0.0
        for course in above:
            wall.append(
                Body(
                    course.width * course.height,
                    course.setback - front + course.width / 2,
                    y + course.height / 2,
                )
            )
            sheltered = max(sheltered, course.back)  # Only soil over a lower course rests on the wall.
            gap = sheltered - course.back
            soil.append(Body(gap * course.height, course.back - front + gap / 2, y + course.height / 2))
            y += course.height
        ledge = back - above[-1].back
        rise = ledge * math.tan(math.radians(self.backfill_slope + self.batter))
        soil.append(Body(ledge * rise / 2, back - front - ledge / 3, y + rise / 3))
        contact = min(above[0].back, self.courses[max(joint - 1, 0)].back) - front
        return Stack((front, self.height - y), contact, back - front, y + rise, _joined(wall), _joined(soil))

    def tilted(self, points: FloatArray) -> FloatArray:
        """From the wall's axes to level and plumb ones, with the same origin."""
        cos, sin = math.cos(math.radians(self.batter)), math.sin(math.radians(self.batter))
        return np.asarray(points @ np.array([[cos, -sin], [sin, cos]]))

    def outlines(self) -> FloatArray:
        """The four corners of each course as it stands, anticlockwise from its lower front."""
        boxes = []
        for course, stack in zip(self.courses, self.stacks, strict=True):
            x0, x1, y0 = course.setback, course.back, stack.origin[1]
            boxes.append([[x0, y0], [x1, y0], [x1, y0 + course.height], [x0, y0 + course.height]])
        return self.tilted(np.array(boxes))
