"""Kernels of the non-circular search.

A shape is a concave-upward polyline. Column 0 and the last column hold its ends' distances along
the ground, and under the last is the depth of its crack; the others hold x and y. It is improved by
a seeded random walk (after Greco 1996) while its nodes are doubled from 4 to 13.
"""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel, variable
from ..kernels.layout import Ground, Work
from ..slices.slicing import interpolate, interval, set_polyline_axis
from .circular import copy_point
from .trial import Trial, ends, judge

SLICES = 36
CLEARANCE = 1e-4  # m above a boundary, so that the base is in the upper soil
LEAST_M = 0.2  # Whitman and Bailey's limit: an optimiser would otherwise hunt for m-alpha near 0.
STEEPEST_EXIT, STEEPEST_ENTRY = -1.0, 11.4  # tan -45 and tan 85 degrees
SHARPEST_TURN = 1.4  # radians


@kernel
def trace_shape(ground: Ground, work: Work, shape: FloatArray, count: int) -> bool:
    """Put the shape's nodes in `work`, if it is one along which a mass could slide."""
    if not 0 <= shape[0, 0] < shape[0, count - 1] <= ground.arc[-1]:
        return False
    nodes, parts = work.nodes, SLICES // (count - 1)
    x0, y0, x1, y1 = ends(ground, shape[0, 0], shape[0, count - 1], shape[1, count - 1])
    if math.hypot(x1 - x0, y1 - y0) < ground.least_chord:
        return False
    nodes[0, 0], nodes[1, 0], nodes[0, SLICES], nodes[1, SLICES] = x0, y0, x1, y1
    for i in range(1, count - 1):
        nodes[0, i * parts], nodes[1, i * parts] = shape[0, i], max(shape[1, i], 0.0)
    for i in range(0, SLICES, parts):
        if nodes[0, i + parts] - nodes[0, i] < 0.01 * ground.least_chord:
            return False
    # Follow the lower convex hull: a node above it drops on to it.
    corner, before = 0, 0.0
    while corner < SLICES:
        slope, following = math.inf, SLICES
        for i in range(corner + parts, SLICES + 1, parts):
            candidate = (nodes[1, i] - nodes[1, corner]) / (nodes[0, i] - nodes[0, corner])
            if candidate < slope:
                slope, following = candidate, i
        turn = math.atan(slope) - before if corner else 0.0
        if not STEEPEST_EXIT <= slope <= STEEPEST_ENTRY or turn > SHARPEST_TURN:
            return False
        for i in range(corner + 1, following):
            left = i - i % parts
            nodes[0, i] = nodes[0, left] + (nodes[0, left + parts] - nodes[0, left]) * (i - left) / parts
            nodes[1, i] = nodes[1, corner] + slope * (nodes[0, i] - nodes[0, corner])
        corner, before = following, math.atan(slope)
    for i in range(1, count - 1):
        shape[1, i] = nodes[1, i * parts]
    set_polyline_axis(work, SLICES + 1)
    work.facts[at.LEAST_M] = LEAST_M
    return nodes[1, SLICES] >= 0 and is_underground(ground, nodes[0, : SLICES + 1], nodes[1, : SLICES + 1])


@kernel
def is_underground(ground: Ground, xs: FloatArray, ys: FloatArray) -> bool:
    deepest = 0.0
    for i in range(interval(ground.x, xs[0] + 1e-9) + 1, interval(ground.x, xs[-1] - 1e-9) + 1):
        depth = ground.lines[0, i] - interpolate(xs, ys, ground.x[i])
        if depth < 0:
            return False
        deepest = max(deepest, depth)
    for i in range(ground.obstacles.shape[1]):
        x, y = ground.obstacles[0, i], ground.obstacles[1, i]
        if xs[0] < x < xs[-1] and y < interpolate(xs, ys, x):
            return False
    for i in range(len(xs)):
        deepest = max(deepest, interpolate(ground.x, ground.lines[0], xs[i]) - ys[i])
    return deepest >= max(ground.min_depth, 0.01 * ground.least_chord)


@kernel
def shape_fs(trial: Trial, shape: FloatArray, count: int, cutoff: float) -> float:
    exists = trace_shape(trial.ground, trial.work, shape, count)
    return judge(trial, variable(SLICES + 1), cutoff) if exists else math.inf


@kernel
def _copy(source: FloatArray, target: FloatArray) -> None:
    copy_point(source[0], target[0])
    copy_point(source[1], target[1])


@kernel
def _random(index: int) -> float:
    """A fixed, well-scrambled number in [0, 1) for each index."""
    value = (index * 2654435761 + 12345) & 0x7FFFFFFF
    for _ in range(2):
        value = ((value ^ (value >> 15)) * 73244475) & 0x7FFFFFFF
    return value / 2147483648.0


@kernel
def _move(ground: Ground, shape: FloatArray, count: int, size: float, draw: int) -> None:
    """Shift a run of neighbouring nodes: freely, along their own line, or on to a boundary."""
    first = int(_random(draw) * count)
    last = min(count - 1, first + int(_random(draw + 1) ** 2 * count))
    kind, dx, dy = _random(draw + 2), size * (2 * _random(draw + 3) - 1), size * (2 * _random(draw + 4) - 1)
    line = ground.lines[1 + int(_random(draw + 5) * (len(ground.lines) - 2))]
    for i in range(first, last + 1):
        if i == 0 or i == count - 1:
            shape[0, i] = min(max(shape[0, i] + dx, 0.0), ground.arc[-1])
            if i > 0 and kind < 0.6:
                shape[1, i] = min(max(shape[1, i] - dy / 2, 0.0), ground.crack)
        elif kind < 0.3:
            shape[1, i] += dy / 2
        elif kind < 0.6:
            shape[0, i] += dx
            shape[1, i] += dy / 2
        else:
            # Keep to the nearest boundary's direction, so that a node can travel along a thin seam.
            gap = shape[1, i] - interpolate(ground.x, line, shape[0, i])
            shape[0, i] += dx
            on_it = kind > 0.85 and abs(gap) < 3 * size
            shape[1, i] = interpolate(ground.x, line, shape[0, i]) + (CLEARANCE if on_it else gap)


@kernel
def walk(trial: Trial, shape: FloatArray, count: int, steps: int, widest: float, seed: int) -> float:
    """Move `shape` downhill by random steps that shrink from `widest`, a share of its length."""
    moved, fs = trial.work.shape, shape_fs(trial, shape, count, math.inf)
    for step in range(steps):
        draw = 8 * (step + seed * steps)
        size = widest * (shape[0, count - 1] - shape[0, 0]) * 0.05 ** (step / steps + _random(draw + 7) / 2)
        _copy(shape, moved)
        _move(trial.ground, moved, count, size, draw)
        new = shape_fs(trial, moved, count, fs)
        if new < fs:
            fs = new
            _copy(moved, shape)
    return fs


@kernel
def double(trial: Trial, shape: FloatArray, count: int) -> None:
    """Add a node in the middle of each segment."""
    trace_shape(trial.ground, trial.work, shape, count)
    shape[0, 2 * count - 2], shape[1, 2 * count - 2] = shape[0, count - 1], shape[1, count - 1]
    for i in range(1, 2 * count - 2):
        node = i * (SLICES // (2 * count - 2))
        shape[0, i], shape[1, i] = trial.work.nodes[0, node], trial.work.nodes[1, node]
