"""A wall standing in a slope's section."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.lines import GeometryError, level, lower_of, polyline, upper_of
from ..ground.materials import Soil
from ..ground.section import Section
from ..ground.water import FAR
from .shape import Stack, WallShape
from .wedges import Wedges

_HAIR = 1e-3  # m; the width given to a wall's vertical faces


def wall_as_soil(gamma: float | FloatArray) -> Soil:
    """Too strong for a slip to cut: failure within the wall is the joints' check."""
    return Soil(c=2000.0, phi=40.0, gamma=gamma)


@dataclass(frozen=True, eq=False)
class Placement:
    """The wall's toe stands at `x` on the `section`, and the backfill is on the `side` +1 (right) or -1."""

    section: Section
    shape: WallShape
    x: float
    side: int

    @property
    def toe(self) -> FloatArray:
        return np.array([self.x, float(level(self.section.ground, self.x - self.side * _HAIR)) - self.shape.embedment])

    def to_world(self, points: FloatArray) -> FloatArray:
        return np.asarray(points * [self.side, 1] + self.toe)

    def to_local(self, line: FloatArray) -> FloatArray:
        return np.asarray((line - self.toe) * [self.side, 1])[:: self.side]

    def _envelopes(self) -> tuple[FloatArray, FloatArray]:
        """The wall's upper and lower outline."""
        boxes = self.shape.outlines()
        starts, ends = boxes.reshape(-1, 2), np.roll(boxes, -1, axis=1).reshape(-1, 2)
        corners = np.unique(starts[:, 0].round(6))
        x = np.union1d(corners[:-1] + _HAIR / 2, corners[1:] - _HAIR / 2)
        run = ends[:, 0] - starts[:, 0]
        t = (x[:, None] - starts[:, 0]) / np.where(np.abs(run) < 1e-9, np.nan, run)
        y = np.where((t >= 0) & (t <= 1), starts[:, 1] + t * (ends[:, 1] - starts[:, 1]), np.nan)
        return np.column_stack([x, np.nanmax(y, axis=1)]), np.column_stack([x, np.nanmin(y, axis=1)])

    def built(self) -> Section:
        """The section with two more layers at the front of its list: the backfill, then the wall."""
        old, floor = self.to_local(self.section.ground), self.section.bottom - self.toe[1]
        upper, lower = self._envelopes()
        (left, _), (right, _), (end, _) = old[0], old[-1], upper[-1]
        if not (left < 0 and end + _HAIR < right and floor <= lower[:, 1].min()):
            raise GeometryError("The wall does not fit in the section. Move it, or extend the ground and the bottom.")
        top_x, top_y = self.shape.outlines()[-1, 2]
        gradient = math.tan(math.radians(self.shape.backfill_slope))
        reach = max(old[:, 1].max() - top_y, 0) / gradient if gradient else 0.0
        fill = np.array([[top_x, top_y], [top_x + reach + _HAIR, top_y + reach * gradient]])
        behind = upper_of(np.array([[top_x, floor], [right, floor]]), old, fill)
        face = upper[upper[:, 0] < top_x]
        face[:, 1] = np.maximum(face[:, 1], self.shape.embedment)
        ground = np.vstack([old[old[:, 0] < -_HAIR], [[0, self.shape.embedment]], face, behind])

        def within_wall(line: FloatArray, elsewhere: float) -> FloatArray:
            return np.vstack(
                [[[left, elsewhere], [0, elsewhere]], line, [[end + _HAIR, elsewhere], [right, elsewhere]]]
            )

        trench = within_wall(lower, ground[:, 1].max() + 1)
        natural = [lower_of(trench, old, self.to_local(top)) for top in (self.section.ground, *self.section.tops)]
        ground, *tops = (polyline(self.to_world(line)) for line in (ground, within_wall(upper, floor), *natural))
        corners = self.to_world(self.shape.outlines()[0, :2] - [0, _HAIR])
        return replace(self.section, ground=ground, tops=tuple(tops), obstacles=tuple(map(tuple, corners)))

    def _heel(self, stack: Stack, beyond: float = 0.0) -> FloatArray:
        return self.to_world(self.shape.tilted(np.array([stack.origin[0] + stack.back + beyond, stack.origin[1]])))

    def water_over_heel(self, built: Section, shift: Number) -> Number:
        """The height of the water table just behind the wall; far below zero if there is none."""
        x, y = self._heel(self.shape.stacks[0], beyond=0.01)
        return built.water_table.at(float(x), shift) - y if built.water_table else -FAR

    def wedges(self, built: Section) -> list[Wedges]:
        """The trial wedges behind each of the wall's stacks, on the ground and water of `built`."""
        found = []
        for stack in self.shape.stacks:
            heel = self._heel(stack)
            lean = stack.length**2 * math.sin(2 * math.radians(self.shape.batter)) / 4
            found.append(Wedges(built, heel, self.side, float(heel[1] - self.toe[1]), lean))
        return found
