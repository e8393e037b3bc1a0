"""Not one weakest surface, but the weakest that starts or ends at each of many places."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, IntArray
from ..kernels import layout as at
from ..slices.slip import Slip
from ..slices.view import SHAPE_NODES, View
from . import blocks, circular, noncircular
from .trial import Trial

_DEPTHS = (0.15, 0.45, 0.75, 1.0)
_COARSE_SLICES = 16
_BORROWINGS = 3
_STEPS = (0.2, 0.1, 0.05, 0.02)  # of the local search, as shares of a surface's length
_WEDGES = np.radians([[22, 54], [0, 40]])  # a block's exit and entry
_TOE, _CREST = 0, 1  # of circles and of blocks alike


class Marks(NamedTuple):
    """The x at which lower ends and upper ends are wanted."""

    toes: FloatArray
    crests: FloatArray


class _Family(NamedTuple):
    """Surfaces as rows of `points`, whose ends are measured as the `marks` are. `free` has each other axis's limit."""

    points: FloatArray
    marks: Marks
    judge: Callable[[FloatArray], FloatArray]
    free: dict[int, float]
    slip: Callable[[FloatArray], Slip | None]


def spread(view: View, trial: Trial, chords: FloatArray, marks: Marks, any_shape: bool, ceiling: float) -> list[Slip]:
    """Those with an FS below the `ceiling`. `chords` are the search's own, which find the lesser faces."""
    ground = view.ground
    local = Marks(*(np.unique(view.to_local(np.column_stack([x, x]))[:, 0].clip(0, ground.x[-1])) for x in marks))
    families = [_circles(view, trial, chords, Marks(*(np.interp(x, ground.x, ground.arc) for x in local)))]
    if any_shape:
        families.append(_blocks(view, trial, np.interp(chords, ground.arc, ground.x), local))
    found = (family.slip(point) for family in families for point in _weakest_by_end(family, ceiling))
    return [slip for slip in found if slip]


def _lattice(chords: FloatArray, marks: Marks, rest: list[list[float]]) -> FloatArray:
    pairs = np.vstack([chords, np.reshape(np.meshgrid(*marks), (2, -1)).T])
    pairs = pairs[pairs[:, _TOE] < pairs[:, _CREST]]
    return np.column_stack([np.tile(pairs, (len(rest), 1)), np.repeat(rest, len(pairs), axis=0)])


def _circles(view: View, trial: Trial, chords: FloatArray, marks: Marks) -> _Family:
    ground, base = view.ground, len(view.ground.lines) - 2

    def judge(points: FloatArray) -> FloatArray:
        fs = np.empty(len(points))
        circular.judge_circles(trial, points, _COARSE_SLICES, fs)
        return fs

    def slip(point: FloatArray) -> Slip | None:
        exists = circular.trace_circle(ground, trial.work, point, at.ARC_SLICES)
        return Slip.from_nodes(view, at.ARC_SLICES + 1, point) if exists else None

    cracks = sorted({0.0, ground.crack})
    points = _lattice(chords, marks, [[depth, crack, base] for crack in cracks for depth in _DEPTHS])
    if on_layers := [[1.0, crack, floor] for crack in cracks for floor in range(1, base)]:
        toes = np.interp(np.arange(3 * len(marks.toes) - 2) / 3, np.arange(len(marks.toes)), marks.toes)
        points = np.vstack([points, _lattice(chords, marks._replace(toes=toes), on_layers)])
    return _Family(points, marks, judge, {circular.DEPTH: 1.0}, slip)


def _blocks(view: View, trial: Trial, chords: FloatArray, marks: Marks) -> _Family:
    ground = view.ground

    def judge(points: FloatArray) -> FloatArray:
        fs = np.empty(len(points))
        blocks.judge_blocks(trial, points, fs)
        return fs

    def slip(point: FloatArray) -> Slip | None:
        shape = np.zeros((2, SHAPE_NODES))
        exists = blocks.block_shape(ground, point, shape) and noncircular.trace_shape(ground, trial.work, shape, 4)
        return Slip.from_nodes(view, noncircular.SLICES + 1) if exists else None

    floors, cracks = range(1, len(ground.lines) - 1), sorted({0.0, ground.crack})
    rest = [[*wedges, crack, floor] for wedges in _WEDGES for crack in cracks for floor in floors]
    return _Family(_lattice(chords, marks, rest), marks, judge, {blocks.EXIT: 0.8, blocks.ENTRY: 1.4}, slip)


def _weakest_by_end(family: _Family, ceiling: float) -> Iterator[FloatArray]:
    fs = family.judge(family.points)
    order = np.argsort(fs, kind="stable")[: np.sum(fs < 1.3 * ceiling)]
    for end, marks in enumerate(family.marks):
        places = np.union1d(marks, np.quantile(family.points[:, end], np.linspace(0, 1, 25)))
        # The best of those that reach a place, and not the next.
        reached = np.searchsorted(places, family.points[order, end], "right" if end == _CREST else "left")
        best = order[np.unique(reached, return_index=True)[1]]
        points, least = _improved(family, family.points[best], fs[best], _CREST - end)
        for _ in range(_BORROWINGS):
            if len(better := _borrow(family, points, least, end)):
                points[better], least[better] = _improved(family, points[better], least[better], _CREST - end)
        yield from points[least < ceiling]


def _borrow(family: _Family, points: FloatArray, fs: FloatArray, end: int) -> IntArray:
    """Give each its neighbours' shapes where those are clearly weaker, and return which changed.

    In a thin cover the circles that fit are few, and the lattice finds only some.
    """
    before = fs.copy()
    for shift in (1, -1, 2, -2):
        borrowed = np.roll(points, shift, axis=0)
        borrowed[:, end] = points[:, end]
        new = family.judge(borrowed)
        points[new < fs], fs[new < fs] = borrowed[new < fs], new[new < fs]
    return np.flatnonzero(fs < 0.99 * before)


def _improved(family: _Family, points: FloatArray, fs: FloatArray, other_end: int) -> tuple[FloatArray, FloatArray]:
    """By a few steps along each axis but that of the end which is held."""
    limits = {other_end: family.points[:, : _CREST + 1].max(), **family.free}
    for step in _STEPS if len(points) else ():
        for axis, limit in limits.items():
            size = step * (points[:, _CREST] - points[:, _TOE] if axis == other_end else limit)
            for sign in (1, -1):
                moved = points.copy()
                moved[:, axis] = np.clip(points[:, axis] + sign * size, 0, limit)
                new = family.judge(moved)
                points[new < fs], fs = moved[new < fs], np.minimum(fs, new)
    return points, fs
