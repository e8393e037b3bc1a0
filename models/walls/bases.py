"""The bases that trial wedges lie on, and their slices."""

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
_ANGLES_TO_FLOOR = (-20, 0, 25, 50)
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


class WedgeSite:
    """The ground behind a back that runs from its `heel` to its `top`, which it keeps in the view's coordinates.

    The section's first layer is the backfill. Its `wall_layer`, if it has one, is no part of any wedge.
    """

    def __init__(self, view: View, heel: FloatArray, top: FloatArray, wall_layer: int | None = None) -> None:
        self.view, self.heel, self.top, self._wall_layer = view, view.to_local(heel), view.to_local(top), wall_layer
        self.height = float(self.top[1] - self.heel[1])
        self._x = np.append(self.heel[0], view.ground.x[view.ground.x > self.heel[0]])

    def planes(self, angles: FloatArray) -> Sliced:
        return self._sliced([self._ray(self.heel, angle) for angle in angles])

    def bent(self) -> Sliced:
        """Each rises gently, or along the top of a layer, and then steeply to the ground."""
        gentle = [self._ray(self.heel, angle) for angle in _FIRST_ANGLES]
        along_layers = list(self._along_layers())
        steepened = [own for base in gentle + along_layers for own in self._steepened(base)]
        return self._sliced([gentle[0], *along_layers, *steepened], finer=2)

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
                rising = np.argmax(np.append(np.diff(base[:, 1]) >= 0, True))
                base[rising:, 1] = np.maximum.accumulate(base[rising:, 1])
                yield without_straight_vertices(base)

    def _steepened(self, base: FloatArray) -> Iterator[FloatArray]:
        """At each bend that comes before it reaches the ground."""
        bends = self.heel[0] + self.height * np.array(_BENDS)
        for x, angle in itertools.product(bends[bends < self._first_at(base, 0.0)], _LAST_ANGLES):
            yield np.vstack([base[base[:, 0] < x], self._ray(np.array([x, np.interp(x, *base.T)]), angle)])

    def _first_at(self, base: FloatArray, depth: float) -> float:
        """The first x at which the cover has thinned to `depth`, or the last x."""
        ground, x = self.view.ground, np.union1d(self._x, base[1:-1, 0]) if len(base) > 2 else self._x
        cover = np.interp(x, ground.x, ground.lines[0]) - np.interp(x, *base.T)
        thin = np.flatnonzero(cover <= depth)
        if not len(thin) or thin[0] == 0:
            return float(x[0] if len(thin) else x[-1])
        pair = [thin[0], thin[0] - 1]
        return float(np.interp(depth, cover[pair], x[pair]))

    def _sliced(self, bases: list[FloatArray], finer: int = 1) -> Sliced:
        slips = [self._slip(base, finer) for base in bases]
        found = Sliced.of([slip.slices for slip in slips], np.array([slip.facts for slip in slips]))
        found.facts[:, at.CRACK] = 0.0  # Each wedge has its own.
        if self._wall_layer is not None:
            self._take_out_wall(found.slices.transpose(1, 0, 2), self._wall_layer)
        return found

    def _slip(self, base: FloatArray, finer: int) -> Slip:
        """As far as the ground, or the section's end, with a side where the cover is as deep as the slope's crack."""
        ground, start = self.view.ground, self.heel[0]
        end = max(self._first_at(base, 0.0), start + 1e-4)
        sides = [*base[1:-1, 0], self.top[0], self._first_at(base, ground.crack) if ground.crack else start]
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
