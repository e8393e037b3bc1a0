"""Kernels of the circular search.

A circle is a point (toe, crest, depth, crack, floor). The first two are its ends' distances along the
ground. `depth` runs from the flattest possible arc (0) to the deepest (1) that stays above the line
`floor`, a layer's top or the firm base. The upper end lies `crack` below the ground. FS has its kinks
where an end passes a corner and where the arc touches a layer; in these coordinates they all lie along
the axes, where a pattern search follows them exactly.
"""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel, kernel_step, variable
from ..kernels.layout import Ground, Work
from ..slices.slicing import interval, trace_arc
from .arcs import deepest, shallowest
from .trial import Trial, ends, judge

TOE, CREST, DEPTH, CRACK, FLOOR = range(5)
POINT = 5
PROBE, START, PREVIOUS = range(3)  # rows of `work.points`


@kernel
def trace_circle(ground: Ground, work: Work, point: FloatArray, slices: int) -> bool:
    """Put the circle's nodes in `work`, if it exists."""
    x0, y0, x1, y1 = ends(ground, point[TOE], point[CREST], point[CRACK])
    if (x1 - x0) ** 2 + (y1 - y0) ** 2 < ground.least_chord**2 or x1 - x0 < 1e-3 * ground.least_chord or y1 < 0:
        return False
    most = deepest(ground, int(point[FLOOR]), x0, y0, x1, y1)
    least = shallowest(ground, x0, y0, x1, y1, most)
    if least > most:
        return False
    trace_arc(work, x0, y0, x1, y1, least + point[DEPTH] * (most - least), slices)
    return True


@kernel
def circle_fs(trial: Trial, point: FloatArray, slices: int, cutoff: float) -> float:
    return judge(trial, slices + 1, cutoff) if trace_circle(trial.ground, trial.work, point, slices) else math.inf


@kernel
def copy_point(source: FloatArray, target: FloatArray) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel
def _within(ground: Ground, axis: int, value: float) -> float:
    limit = 1.0 if axis == DEPTH else ground.crack if axis == CRACK else ground.arc[-1]
    return min(max(value, 0.0), limit)


@kernel_step
def _explore(trial: Trial, point: FloatArray, fs: float, step: float, length: float, slices: int) -> float:
    """Move `point` by one step along each axis on which that lowers FS."""
    for axis in range(FLOOR):
        size = 2 * step if axis == DEPTH else step * length / 2 if axis == CRACK else step * length
        old = point[axis]
        for sign in (1.0, -1.0):
            point[axis] = _within(trial.ground, axis, old + sign * size)
            new = circle_fs(trial, point, slices, fs) if point[axis] != old else math.inf
            if new < fs * (1 - 1e-7):
                fs = new
                break
            point[axis] = old
    return fs


@kernel
def pattern_search(trial: Trial, point: FloatArray, step: float, last_step: float, slices: int) -> float:
    """Hooke and Jeeves's search from `point`, which it leaves at the minimum. Steps are shares of its length."""
    probe, previous = trial.work.points[PROBE], trial.work.points[PREVIOUS]
    fs, moves = circle_fs(trial, point, slices, math.inf), 0
    while step >= last_step and moves < 150:
        length = point[CREST] - point[TOE]
        copy_point(point, probe)
        new = _explore(trial, probe, fs, step, length, slices)
        if not new < fs:
            step /= 2.5
        while new < fs * (1 - 1e-7) and moves < 150:
            copy_point(point, previous)
            copy_point(probe, point)
            fs, moves = new, moves + 1
            for axis in range(FLOOR):
                probe[axis] = _within(trial.ground, axis, 2 * point[axis] - previous[axis])
            new = _explore(trial, probe, circle_fs(trial, probe, slices, math.inf), step, length, slices)
    return fs


@kernel_step
def hop(trial: Trial, point: FloatArray, fs: float, slices: int) -> float:
    """Move each end to the best corner of the ground near it. On rough ground every notch is a local minimum."""
    arc, reach = trial.ground.arc, 0.25 * (point[CREST] - point[TOE])
    for axis in (TOE, CREST):
        best = point[axis]
        for i in range(interval(arc, best - reach) + 1, interval(arc, best + reach) + 1):
            point[axis] = arc[i]
            new = circle_fs(trial, point, slices, fs)
            if new < fs * (1 - 1e-7):
                fs, best = new, arc[i]
        point[axis] = best
    return fs


@kernel
def judge_circles(trial: Trial, points: FloatArray, slices: int, fs: FloatArray) -> None:
    for i in range(len(points)):
        fs[i] = circle_fs(trial, points[i], slices, math.inf)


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
