"""One sample's weakest surface in one direction of sliding, by either of two searches."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.layout import Ground
from ..slices.slip import Slip
from ..slices.view import SHAPE_NODES, View
from . import draped, noncircular, sweep
from .circular import POINT, trace_circle
from .cloud import Minimum
from .net import Net, net_over
from .scatter import random_chords, scattered_circles
from .shapes import search_draped, search_shapes
from .spread import Marks, spread
from .trial import Trial

_MOST_ROWS = 6
_CLEAR_OF_TIPS = 5e-4  # of a slip's size. Its chords lie above its arc.


class Found(NamedTuple):
    fs: float
    slip: Slip | None


NOTHING = Found(np.inf, None)


class Searcher:
    """With `any_shape`, the circles that it finds are the starts of a non-circular search."""

    def __init__(self, view: View, method: int, any_shape: bool) -> None:
        self._view, self._method, self._any_shape = view, method, any_shape

    @cached_property
    def _net(self) -> Net:
        return net_over(self._view.ground)

    @cached_property
    def _guides(self) -> list[FloatArray]:
        return draped.guides(self._view.ground)

    @cached_property
    def _under_piles(self) -> list[Ground]:
        """The ground again for each row, with its tips in the way. FS jumps there, which a search cannot follow."""
        ground = self._view.ground
        rows = ground.works[(ground.works[:, at.KIND] == at.PILES) & (ground.works[:, at.Y1] > 0)][:_MOST_ROWS]
        under = rows[:, at.Y1] - _CLEAR_OF_TIPS * (rows[:, at.Y0] - rows[:, at.Y1] + np.ptp(ground.lines[0]))
        tips = np.column_stack([rows[:, at.X0], under.clip(0)])
        return [ground._replace(obstacles=np.column_stack([ground.obstacles, own])) for own in tips]

    def search(self, sample: FloatArray, field: FloatArray) -> Found:
        found = (self._search_in(ground, sample, field) for ground in (self._view.ground, *self._under_piles))
        return min(found, key=lambda own: own.fs)

    def _search_in(self, ground: Ground, sample: FloatArray, field: FloatArray) -> Found:
        trial = Trial(ground, self._view.work(), self._method, sample, field)
        scan = np.empty((sweep.SCAN_ROWS, len(self._net.chords)))
        minima = np.full((sweep.MINIMA, POINT + 1), np.inf)
        sweep.search_circles(trial, self._net, scan, minima)
        rows = minima[minima[:, POINT].argsort(kind="stable")]
        circles = [Minimum(float(row[POINT]), row[:POINT]) for row in rows if row[POINT] < np.inf]
        return self._weakest(trial, circles, self._net.chords, seed=0)

    def search_at_random(self, sample: FloatArray, field: FloatArray, rng: np.random.Generator) -> Found:
        trial = Trial(self._view.ground, self._view.work(), self._method, sample, field)
        chords = random_chords(trial.ground, rng)
        circles = scattered_circles(trial, chords, rng)
        return self._weakest(trial, circles, chords, seed=int(rng.integers(1, 10_000)))

    def spread(self, sample: FloatArray, field: FloatArray, marks: Marks, ceiling: float) -> list[Slip]:
        trial = Trial(self._view.ground, self._view.work(), self._method, sample, field)
        return spread(self._view, trial, self._net.chords, marks, self._any_shape, ceiling)

    def _weakest(self, trial: Trial, circles: list[Minimum], chords: FloatArray, seed: int) -> Found:
        best = NOTHING
        if circles and trace_circle(trial.ground, trial.work, circles[0].point, at.ARC_SLICES):
            point = circles[0].point if trial.ground is self._view.ground else None
            best = Found(circles[0].fs, Slip.from_nodes(self._view, at.ARC_SLICES + 1, point))
        if not self._any_shape:
            return best
        shape = search_shapes(trial, circles, chords, seed)
        if shape.fs < best.fs and noncircular.trace_shape(trial.ground, trial.work, shape.point, SHAPE_NODES):
            best = Found(shape.fs, Slip.from_nodes(self._view, noncircular.SLICES + 1))
        trial = trial._replace(work=self._view.work(len(trial.ground.x) + draped.SPARE_NODES))
        for guide in self._guides:
            block = search_draped(trial, guide, chords, 1.5 * best.fs, seed)
            if block and block.fs < best.fs:
                count = draped.trace_draped(trial.ground, trial.work, guide, block.point)
                best = Found(block.fs, Slip.from_nodes(self._view, count))
        return best
