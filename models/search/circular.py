"""Kernels of the circular search.

A circle is a point (toe, crest, depth, floor). The first two are its ends' distances along the
ground. `depth` runs from the flattest possible arc (0) to the deepest (1) that stays above the line
`floor`, a layer's top or the firm base. FS has its kinks where an end passes a corner and where the
arc touches a layer; in these coordinates they all lie along the axes, where a pattern search
follows them exactly.
"""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel, variable
from ..kernels.layout import Ground, Work
from ..slices.slicing import trace_arc
from .arcs import shallowest, touching
from .trial import Trial, ends, judge

_COARSE_SLICES = 12
_STARTS = 4
_FIRST_STEP, _ROUGH_STEP, _LAST_STEP = 0.08, 0.015, 3e-4  # as shares of the surface's length
PROBE, START, PREVIOUS, SEED = range(4)  # rows of `work.points`


@kernel
def trace_circle(ground: Ground, work: Work, point: FloatArray, slices: int) -> bool:
    """Put the circle's nodes in `work`, if it exists."""
    toe, crest, depth, floor = point[0], point[1], point[2], int(point[3])
    x0, y0, x1, y1 = ends(ground, toe, crest)
    if crest - toe < ground.least_chord or x1 - x0 < 1e-3 * ground.least_chord or y1 < 0:
        return False
    deepest = math.pi / 2 - abs(math.atan2(y1 - y0, x1 - x0))  # Beyond this, an end would overhang.
    if floor < len(ground.lines) - 2 or not ground.composite:
        deepest = min(deepest, touching(ground.x, ground.lines[floor], x0, y0, x1, y1) * (1 - 1e-7))
    flattest = shallowest(ground, x0, y0, x1, y1, deepest)
    if flattest > deepest:
        return False
    trace_arc(work, x0, y0, x1, y1, flattest + depth * (deepest - flattest), slices)
    return True


@kernel
def _fs(trial: Trial, point: FloatArray, slices: int, cutoff: float) -> float:
    return judge(trial, slices + 1, cutoff) if trace_circle(trial.ground, trial.work, point, slices) else math.inf


@kernel
def copy_point(source: FloatArray, target: FloatArray) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel
def _explore(trial: Trial, point: FloatArray, fs: float, step: float, length: float, slices: int) -> float:
    """Move `point` by one step along each axis on which that lowers FS."""
    for axis in range(3):
        size, limit = (2 * step, 1.0) if axis == 2 else (step * length, trial.ground.arc[-1])
        old = point[axis]
        for sign in (1.0, -1.0):
            point[axis] = min(max(old + sign * size, 0.0), limit)
            new = _fs(trial, point, slices, fs) if point[axis] != old else math.inf
            if new < fs * (1 - 1e-7):
                fs = new
                break
            point[axis] = old
    return fs


@kernel
def pattern_search(trial: Trial, point: FloatArray, step: float, last_step: float, slices: int) -> float:
    """Hooke and Jeeves's search from `point`, which it leaves at the minimum."""
    probe, previous = trial.work.points[PROBE], trial.work.points[PREVIOUS]
    fs, moves = _fs(trial, point, slices, math.inf), 0
    while step >= last_step and moves < 150:
        length = point[1] - point[0]
        copy_point(point, probe)
        new = _explore(trial, probe, fs, step, length, slices)
        if not new < fs:
            step /= 2.5
        while new < fs * (1 - 1e-7) and moves < 150:
            copy_point(point, previous)
            copy_point(probe, point)
            fs, moves = new, moves + 1
            for axis in range(3):
                limit = 1.0 if axis == 2 else trial.ground.arc[-1]
                probe[axis] = min(max(2 * point[axis] - previous[axis], 0.0), limit)
            new = _explore(trial, probe, _fs(trial, probe, slices, math.inf), step, length, slices)
    return fs


@kernel
def _scan(trial: Trial, floor: int) -> None:
    """For each pair of stations, the least FS over a few depths, and that depth."""
    ground, grid, point = trial.ground, trial.work.grid, trial.work.points[START]
    on_base = floor == len(ground.lines) - 2
    for i in range(len(ground.stations)):
        for j in range(len(ground.stations)):
            grid[0, i, j] = math.inf
            _, y0, _, y1 = ends(ground, ground.stations[i], ground.stations[j])
            if j <= i or (y1 + ground.crack <= y0 + 1e-9 and len(ground.loads) == 0):
                continue
            point[0], point[1], point[3] = ground.stations[i], ground.stations[j], floor
            for depth in (1.0, 0.7, 0.4, 0.1):
                point[2] = depth
                fs = _fs(trial, point, variable(_COARSE_SLICES), grid[0, i, j])
                if fs < grid[0, i, j]:
                    grid[0, i, j], grid[1, i, j] = fs, depth
                if not on_base:
                    break


@kernel
def _next_start(trial: Trial, above: float, floor: int) -> float:
    """Put the scan's lowest local minimum beyond the FS `above` into the start point."""
    grid, stations, point = trial.work.grid, trial.ground.stations, trial.work.points[START]
    lowest, count = math.inf, len(stations)
    for i in range(count):
        for j in range(i + 1, count):
            fs = grid[0, i, j]
            around = min(
                grid[0, max(i - 1, 0), j],
                grid[0, i + 1, j],
                grid[0, i, j - 1],
                grid[0, i, min(j + 1, count - 1)],
            )
            if above < fs < lowest and fs <= around:
                lowest = fs
                point[0], point[1], point[2], point[3] = stations[i], stations[j], grid[1, i, j], floor
    return lowest


@kernel
def search_circle(trial: Trial, best_point: FloatArray) -> float:
    """The least FS over all circles, or infinity if none has one."""
    best, point = math.inf, trial.work.points[START]
    base = len(trial.ground.lines) - 2
    for floor in range(base, 0, -1):
        _scan(trial, floor)
        coarse = -1.0
        for _ in range(_STARTS if floor == base else 2):
            coarse = _next_start(trial, coarse * (1 + 1e-9), floor)
            if coarse == math.inf or coarse > 1.6 * best:
                break
            slices = variable(at.ARC_SLICES)
            fs = pattern_search(trial, point, _FIRST_STEP, _ROUGH_STEP, slices)
            if fs < 1.03 * best:
                fs = pattern_search(trial, point, _ROUGH_STEP, _LAST_STEP, slices)
            if fs < best:
                best = fs
                copy_point(point, best_point)
    return best


@kernel
def search_circles(
    ground: Ground,
    work: Work,
    method: int,
    samples: FloatArray,
    fields: FloatArray,
    points: FloatArray,
    fs: FloatArray,
) -> None:
    """A full search for each sample."""
    for i in range(len(samples)):
        fs[i] = search_circle(Trial(ground, work, method, samples[i], fields[i]), points[i])


@kernel
def refine_circles(
    ground: Ground,
    work: Work,
    method: int,
    samples: FloatArray,
    fields: FloatArray,
    points: FloatArray,
    fs: FloatArray,
) -> None:
    """A local search for each sample, from its own starting circle."""
    for i in range(len(samples)):
        trial = Trial(ground, work, method, samples[i], fields[i])
        fs[i] = pattern_search(trial, points[i], 0.03, 0.004, variable(at.ARC_SLICES))
