"""The bases that trial wedges lie on, and their slices."""

import copy
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from ..arrays import FloatArray
from ..ground.lines import upper_of
from ..ground.reshaping import without_straight_vertices
from ..kernels import layout as at
from ..slices.slip import Slip
from ..slices.view import View

_SLICES, _WET_SLICES = 12, 24
_ABOVE_FLOOR = 2e-3  # m; so that a base on a layer's top lies in the soil over it
_FIRST_ANGLES = (0, 8, 16, 24, 32, 40, 50)
STEEPEST_FALL = -20  # degrees, of a base that runs away from the wall
_ANGLES_TO_FLOOR = (STEEPEST_FALL, 0, 25, 50)
_LAST_ANGLES = (45, 62)
_BENDS = (0.3, 0.6, 1, 1.6, 2.5, 4, 6.5, 10, 20)  # distances from the heel, over the wall's height


class Sliced(NamedTuple):
    """The slices and the facts of several bases, a row each."""

    slices: FloatArray
    facts: FloatArray

    @classmethod
    def of(cls, slices: list[FloatArray], facts: FloatArray) -> Self:
        padded = np.zeros((len(slices), len(slices[0]), max(own.shape[1] for own in slices)))
        for row, own in zip(padded, slices, strict=True):
            row[:, : own.shape[1]] = own
        return cls(padded, facts)

    def only(self, rows: list[int]) -> "Sliced":
        return Sliced(self.slices[rows], self.facts[rows])

    def joined(self, other: "Sliced") -> "Sliced":
        return Sliced.of([*self.slices, *other.slices], np.vstack([self.facts, other.facts]))


def _never_falling_again(base: FloatArray) -> FloatArray:
    """Once it has stopped falling, it bridges every hollow."""
    rising = np.argmax(np.append(np.diff(base[:, 1]) >= 0, True))
    levels = np.append(base[:rising, 1], np.maximum.accumulate(base[rising:, 1]))
    return without_straight_vertices(np.column_stack([base[:, 0], levels]))


class WedgeSite:
    """The ground behind a back that runs from its `heel` to its `top`, which it keeps in the view's coordinates.

    The section's first layer is the backfill. Its `wall_layer`, if it has one, is no part of any wedge.
    """

    def __init__(self, view: View, heel: FloatArray, top: FloatArray, wall_layer: int | None = None) -> None:
        self.view, self.heel, self.top, self._wall_layer = view, view.to_local(heel), view.to_local(top), wall_layer
        self.height = float(self.top[1] - self.heel[1])
        self._x = np.append(self.heel[0], view.ground.x[view.ground.x > self.heel[0]])

    @property
    def end(self) -> float:
        return float(self._x[-1])

    @property
    def batter(self) -> float:
        return math.degrees(math.atan(self.run_at(1.0)))

    @property
    def buried_layers(self) -> range:
        """Those of the natural ground that lie under another."""
        return range((self._wall_layer or 0) + 2, self.view.section.layers)

    def run_at(self, rise: float) -> float:
        """How far behind the heel the back is, this far above it."""
        return float(rise * (self.top[0] - self.heel[0]) / self.height)

    def raised_by(self, rise: float) -> Self:
        """That of the part of the back which is more than `rise` above the heel."""
        upper = copy.copy(self)
        upper.heel, upper.height = self.heel + [self.run_at(rise), rise], self.height - rise
        upper._x = np.append(upper.heel[0], self._x[self._x > upper.heel[0]])
        return upper

    def floor_at(self, layer: int, x: float) -> float:
        """The level of a base that lies on this layer."""
        return float(np.interp(x, self.view.ground.x, self.view.ground.lines[layer])) + _ABOVE_FLOOR

    def reaches(self, layer: int) -> bool:
        """Whether its top is anywhere as high as the heel."""
        return bool(self._floor(layer)[:, 1].max() >= self.heel[1])

    def outcrops(self, layer: int) -> FloatArray:
        """The points from which a layer's top runs on under the old ground, nearest first."""
        floor, old_ground = self._floor(layer), self._floor(self.buried_layers.start - 1)
        is_buried = old_ground[:, 1] - floor[:, 1] > 1e-5
        goes_under = np.append(~is_buried[:-1] & is_buried[1:], False)
        goes_under[0] |= is_buried[0]
        return np.asarray(floor[goes_under])

    def by_way_of(self, layer: int, joins: float, leaves: float, angle: float, climbs: float) -> Sliced:
        """One base: straight to a layer's top at x = `joins`, along it to x = `leaves`, and up at `angle`.

        On the way it `climbs` this share of the soil that lies on that top.
        """
        entry, floor = np.array([joins, self.floor_at(layer, joins)]), self._floor(layer)
        along = np.vstack([entry, floor[floor[:, 0] > joins]])
        if (np.diff(along[:, 1]) < 0).any():
            along = _never_falling_again(upper_of(self._ray(entry, STEEPEST_FALL), along))
        base = np.vstack([self.heel, along])
        if climbs and (last := min(leaves, self._first_at(base, self.view.ground.crack, joins))) > joins:
            thickness = max(self.floor_at(layer - 1, last) - self.floor_at(layer, last) - 2 * _ABOVE_FLOOR, 0.0)
            x = np.union1d(base[:, 0], [last])
            lift = np.interp(x, [joins, last], [0.0, climbs * thickness])
            base = np.column_stack([x, np.interp(x, *base.T) + lift])
        return self._sliced([self._turned_up(base, leaves, angle) if leaves < self.end else base], finer=2)

    def planes(self, angles: FloatArray) -> Sliced:
        return self._sliced([self._ray(self.heel, angle) for angle in angles])

    def bent(self) -> Sliced:
        """Each rises gently, or along the top of a layer, and then steeply to the ground."""
        gentle = [self._ray(self.heel, angle) for angle in _FIRST_ANGLES]
        along_layers = list(self._along_layers())
        steepened = [own for base in gentle + along_layers for own in self._steepened(base)]
        return self._sliced([gentle[0], *along_layers, *steepened], finer=2)

    def _floor(self, layer: int) -> FloatArray:
        top = np.interp(self._x, self.view.ground.x, self.view.ground.lines[layer])
        return np.column_stack([self._x, top + _ABOVE_FLOOR])

    def _turned_up(self, base: FloatArray, x: float, angle: float) -> FloatArray:
        return np.vstack([base[base[:, 0] < x], self._ray(np.array([x, np.interp(x, *base.T)]), angle)])

    def _ray(self, start: FloatArray, angle: float) -> FloatArray:
        run = self._x[-1] - start[0]
        return np.array([start, start + [run, run * math.tan(math.radians(angle))]])

    def _along_layers(self) -> Iterator[FloatArray]:
        """Planes from the heel, which climb along a layer's top where they meet it, and then never fall."""
        ground, natural = self.view.ground, (self._wall_layer or 0) + 2
        for top in ground.lines[natural:-1]:
            floor = np.interp(self._x, ground.x, top) + _ABOVE_FLOOR
            if floor[0] > self.heel[1] + 2 * _ABOVE_FLOOR or floor.max() < self.heel[1]:
                continue
            for angle in _ANGLES_TO_FLOOR:
                base = upper_of(self._ray(self.heel, angle), np.column_stack([self._x, floor]))
                base[0] = self.heel
                yield _never_falling_again(base)

    def _steepened(self, base: FloatArray) -> Iterator[FloatArray]:
        """At each bend that comes before it reaches the ground."""
        bends = self.heel[0] + self.height * np.array(_BENDS)
        for x, angle in itertools.product(bends[bends < self._first_at(base, 0.0)], _LAST_ANGLES):
            yield self._turned_up(base, x, angle)

    def _first_at(self, base: FloatArray, depth: float, beyond: float = -math.inf) -> float:
        """The first x `beyond` that one at which the cover has thinned to `depth`, or the last x."""
        x, cover = self._cover(base, beyond)
        thin = np.flatnonzero(cover <= depth)
        if not len(thin) or thin[0] == 0:
            return float(x[0] if len(thin) else x[-1])
        pair = [thin[0], thin[0] - 1]
        return float(np.interp(depth, cover[pair], x[pair]))

    def _all_at(self, base: FloatArray, depth: float) -> FloatArray:
        """Each x at which the cover passes through `depth`. Under terraces there are several."""
        x, cover = self._cover(base)
        spare = cover - depth
        i = np.flatnonzero((spare[:-1] > 0) != (spare[1:] > 0))
        return np.asarray(x[i] + (x[i + 1] - x[i]) * spare[i] / (spare[i] - spare[i + 1]))

    def _cover(self, base: FloatArray, beyond: float = -math.inf) -> tuple[FloatArray, FloatArray]:
        """Each x at which the base or the ground bends, and the depth of the base there."""
        ground, x = self.view.ground, np.union1d(self._x, base[1:-1, 0]) if len(base) > 2 else self._x
        x = x[x >= beyond]
        return x, np.interp(x, ground.x, ground.lines[0]) - np.interp(x, *base.T)

    def _sliced(self, bases: list[FloatArray], finer: int = 1) -> Sliced:
        slips = [self._slip(base, finer) for base in bases]
        found = Sliced.of([slip.slices for slip in slips], np.array([slip.facts for slip in slips]))
        found.facts[:, at.CRACK] = 0.0  # Each wedge has its own.
        if self._wall_layer is not None:
            self._take_out_wall(found.slices.transpose(1, 0, 2), self._wall_layer)
        return found

    def _slip(self, base: FloatArray, finer: int) -> Slip:
        """As far as the ground, or the section's end, with a side wherever the cover is as deep as the crack."""
        ground, start = self.view.ground, self.heel[0]
        end = max(self._first_at(base, 0.0), start + 1e-4)
        sides = [*base[1:-1, 0], self.top[0], *(self._all_at(base, ground.crack) if ground.crack else ())]
        nodes = np.linspace(start, end, (finer * _WET_SLICES if ground.wet else _SLICES) + 1)
        if within := [x for x in sides if start < x < end]:
            nodes = np.union1d(nodes, within)
        work = self.view.work(len(nodes))
        work.nodes[:, : len(nodes)] = nodes, np.interp(nodes, *base.T)
        work.facts[:] = 0.0
        return Slip.from_nodes(self.view, len(nodes))

    def _take_out_wall(self, g: FloatArray, wall_layer: int) -> None:
        """Under a wall that leans over them, the slices end at its back, and any pond stands level with its top."""
        (x0, y0), (x1, y1) = self.heel, self.top
        under = (g[at.X] < x1) & (g[at.WIDTH] > 0)
        areas = g[at.AREA : at.AREA + self.view.section.layers]
        areas[wall_layer] = 0.0
        g[at.SOIL, g[at.SOIL] == wall_layer] = 0
        if under.any():
            back = y0 + (g[at.X, under] - x0) * (y1 - y0) / (x1 - x0)
            soil = np.maximum(back - g[at.Y, under], 0) * g[at.WIDTH, under]
            areas[0, under] = np.maximum(soil - areas[1:, under].sum(axis=0), 0)
            g[at.DEPTH, under], g[at.RISE, under] = y1 - g[at.Y, under], 0.0
