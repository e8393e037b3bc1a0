"""A wall standing in a slope's section."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.lines import GeometryError, flat, level, lower_of, on_common_x, polyline, upper_of
from ..ground.materials import Soil
from ..ground.reshaping import without_straight_vertices
from ..ground.section import Section
from ..ground.water import FAR
from ..slices.view import View
from .bases import WedgeSite
from .materials import Carried
from .routes import LEAST_WEDGE
from .shape import Stack, WallShape
from .wedges import Raised, Wedges

_HAIR = 1e-3  # m; the width given to a wall's vertical faces
_TAPER = 2.0  # run over fall, where a backfill slopes down to the ground
WALL_LAYER = 1  # of a built section


def wall_as_soil(gamma: float | FloatArray) -> Soil:
    """Too strong for a slip to cut: failure within the wall is the joints' check."""
    return Soil(c=2000.0, phi=40.0, gamma=gamma, placed=True)


def retained_side(ground: FloatArray, x: float, height: float, usual: int) -> int:
    """The side of x on which the ground first rises by half of a wall's exposed `height`, or else the `usual` one."""
    at, (line, mark) = on_common_x([ground, flat(ground, float(level(ground, x)) + height / 2)])
    higher = at[line >= mark - 1e-9] - x
    if not len(higher):
        return usual
    nearest = higher[np.abs(higher) <= np.abs(higher).min() + 1e-6]
    return usual if (nearest * usual > 0).any() else -usual


def _backfilled(ground: FloatArray, top: FloatArray, slope: float) -> FloatArray:
    """The ground behind a wall's `top`, which is on its left. The backfill ends where it meets the ground."""
    natural = upper_of(np.array([[top[0], -FAR], [ground[-1, 0], -FAR]]), ground)
    highest = natural[:, 1].max()
    gradient = math.tan(math.radians(slope))
    reach = max(highest - top[1], 0) / gradient if gradient else 0.0
    fill = np.array([top, [top[0] + reach + _HAIR, top[1] + reach * gradient]])
    summit = natural[natural[:, 1] >= highest - 1e-6][-1]
    if top[1] > highest and summit[0] < natural[-1, 0]:
        # The wall stands above the bank. Its fill must come down before the far face.
        taper = (top[1] - highest) * _TAPER
        fill = np.array(
            [top, [max(summit[0] - taper, top[0] + _HAIR), top[1]], [max(summit[0], top[0] + taper), highest]]
        )
    x, (below, above) = on_common_x([natural, fill])
    has_met = np.logical_or.accumulate((below >= above - 1e-6) | (x > fill[-1, 0]) & (fill[-1, 1] < top[1]))
    return without_straight_vertices(np.column_stack([x, np.where(has_met, below, above)]))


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
        margins = np.minimum(_HAIR / 2, np.diff(corners) / 3)
        x = np.union1d(corners[:-1] + margins, corners[1:] - margins)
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
        top = self.shape.outlines()[-1, 2]
        top_x, behind = top[0], _backfilled(old, top, self.shape.backfill_slope)
        # With a vertex where a leaning face leaves the ground, or a sliver of fill would lie on it.
        face = upper_of(upper, flat(upper, self.shape.embedment))
        face = face[face[:, 0] < top_x]
        ground = np.vstack([old[old[:, 0] < -_HAIR], [[0, self.shape.embedment]], face, behind])

        def within_wall(line: FloatArray, elsewhere: float, start: float = 0.0) -> FloatArray:
            return np.vstack(
                [[[left, elsewhere], [start, elsewhere]], line, [[end + _HAIR, elsewhere], [right, elsewhere]]]
            )

        trench = within_wall(lower, ground[:, 1].max() + 1)
        natural = [lower_of(trench, old, self.to_local(top)) for top in (self.section.ground, *self.section.tops)]
        # The wall fills the hair's width of its face. A sliver of soil there could be pushed off by a crack's water.
        foot_of_face = [0, min(self.shape.embedment, upper[0, 1])]
        body = within_wall(np.vstack([foot_of_face, upper]), floor, start=-_HAIR / 2)
        ground, *tops = (polyline(self.to_world(line)) for line in (ground, body, *natural))
        corners = self.to_world(self.shape.outlines()[0, :2] - [0, _HAIR])
        return replace(self.section, ground=ground, tops=tuple(tops), obstacles=tuple(map(tuple, corners)))

    @cached_property
    def front_slope(self) -> float:
        """In degrees, the steepest mean fall of the ground from the toe, within three widths of the base.

        A fall nearer than half a width, such as a ditch's, is spread over that much.
        """
        width, corners = self.shape.stacks[0].contact, (self.x - self.section.ground[:, 0]) * self.side
        runs = np.append(np.array([0.5, 3]) * width, corners[(corners > 0) & (corners < 3 * width)])
        falls = self.toe[1] + self.shape.embedment - level(self.section.ground, self.x - self.side * runs)
        return math.degrees(math.atan(max(float((falls / np.maximum(runs, width / 2)).max()), 0.0)))

    def water_in_front(self, built: Section, shift: Number) -> Number:
        """The water table just in front of the wall, as a height above the heel; far below zero if there is none."""
        table, heel = built.water_table, self._heel(self.shape.stacks[0])
        return table.at(self.x - self.side * 2 * _HAIR, shift) - heel[1] if table else -FAR

    def carried(self, built: Section, pressures: tuple[Number, ...]) -> Carried:
        """The part of the section's loads that stands between the toe and the top of the wall's back."""
        width = self.shape.tilted(np.array([self.shape.stacks[0].back, self.shape.height]))[0]
        total = Carried()
        for span, pressure in zip(built.loads, pressures, strict=True):
            start, end = np.sort((np.array(span) - self.x) * self.side).clip(0, width).tolist()
            force = pressure * (end - start)
            total = Carried(total.force + force, total.moment + force * (start + end) / 2)
        return total

    def _heel(self, stack: Stack, beyond: float = 0.0) -> FloatArray:
        return self.to_world(self.shape.tilted(np.array([stack.origin[0] + stack.back + beyond, stack.origin[1]])))

    def water_over_heel(self, built: Section, shift: Number) -> Number:
        """The height of the water table just behind the wall; far below zero if there is none."""
        x, y = self._heel(self.shape.stacks[0], beyond=0.01)
        return built.water_table.at(float(x), shift) - y if built.water_table else -FAR

    def water_in_fill(self, built: Section, shift: Number) -> Number:
        """The height above the heel to which groundwater fills the backfill of a wall that does not drain.

        The fill takes the level of the table where that reaches the old ground under it. A table that stays below
        the old ground counts for less, by as much as it stays below.
        """
        heel_x, heel_y = self._heel(self.shape.stacks[0], beyond=0.01)
        x, (top, natural) = on_common_x([built.ground, built.tops[WALL_LAYER]])
        has_fill = np.convolve(top > natural + _HAIR, [1, 1, 1], "same") > 0
        ends = x[has_fill & ((x - heel_x) * self.side > 0)]
        if not (built.water_table and len(ends)):
            return -FAR
        at = np.union1d(ends, np.linspace(ends[0], ends[-1], 9)).reshape(-1, *[1] * np.ndim(shift))
        table = built.water_table.at(at, shift)
        filled = (table - np.maximum(level(built.tops[WALL_LAYER], at) - table, 0)).max(axis=0)
        return np.asarray(np.minimum(filled, level(built.ground, heel_x)) - heel_y)

    def water_under(self, built: Section, shift: Number) -> Number:
        """The depth below the toe of the highest water under the base, or within its width in front; far if none."""
        if not built.water_table:
            return FAR
        x = self.x + self.side * self.shape.stacks[0].contact * np.linspace(-1, 1, 9)
        return np.asarray(self.toe[1] - built.water_table.at(x.reshape(-1, *[1] * np.ndim(shift)), shift).max(axis=0))

    def with_water_behind(self, built: Section, height: float, shift: float = 0.0) -> Section:
        """With water no lower than `height` above the heel, falling to the heel's level across the base.

        That is where it stands once it is moved by `shift`.
        """
        (heel_x, heel_y), (left, right) = self._heel(self.shape.stacks[0]), built.ground[[0, -1], 0]
        front, back = (left, right)[:: self.side]
        line = np.array([[front, heel_y], [self.x, heel_y], [heel_x, heel_y + height], [back, heel_y + height]])
        in_ground = lower_of(built.ground, line[:: self.side]) - [0, shift]
        return replace(built, water=in_ground if built.water is None else upper_of(in_ground, built.water))

    def wedges(self, built: Section, stacks: int | None = None, step: float = 2.0) -> list[Wedges]:
        """Those on planes `step` degrees apart behind its first `stacks`, or all, in the ground of `built`."""
        view = View(replace(built, works=()), mirrored=self.side < 0)  # A wall gets no credit for them.
        angles = np.arange(4.0, 81.0 - self.shape.batter, step)
        found = []
        for stack in self.shape.stacks[:stacks]:
            heel = self._heel(stack) + [3 * _HAIR * self.side, _HAIR]  # so that no plane starts within the wall
            top = heel + self.shape.tilted(np.array([0.0, stack.length])) * [self.side, 1]
            site, *higher = (
                WedgeSite(view, own, top, WALL_LAYER) for own in (heel, *_layer_tops_along(built, heel, top))
            )
            raised = tuple(Raised(site.height - own.height, Wedges(own, own.planes(angles))) for own in higher)
            found.append(Wedges(site, site.planes(angles), raised))
        return found


def _layer_tops_along(built: Section, heel: FloatArray, top: FloatArray) -> FloatArray:
    """The points just above where a wall's back leaves each layer of the natural ground."""
    back = np.linspace(heel, top, round(math.dist(heel, top) / _HAIR) + 1)
    within = [int(np.argmax(back[:, 1] > level(line, back[:, 0]) + _HAIR)) for line in built.tops[WALL_LAYER:]]
    return back[sorted({index for index in within if 0 < index < len(back) - LEAST_WEDGE / _HAIR})]
