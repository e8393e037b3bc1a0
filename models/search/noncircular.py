"""Kernels of the non-circular search.

A shape is a concave-upward polyline. Column 0 and the last column hold its ends' distances along
the ground; the others hold x and y. Shapes start from the critical circle and from a block sliding
on each layer's top, and are improved by a seeded random walk (after Greco 1996) while their nodes
are doubled from 4 to 13.
"""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel, variable
from ..kernels.layout import Ground, Work
from ..slices.slicing import interpolate, set_polyline_axis
from .circular import SEED, copy_point, search_circle, trace_circle
from .trial import Trial, ends, judge

SLICES = 36
_CURRENT, _MOVED = range(2)  # rows of `work.shapes`
_CLEARANCE = 1e-4  # m above a boundary, so that the base is in the upper soil
_LEAST_M = 0.2  # Whitman and Bailey's limit: an optimiser would otherwise hunt for m-alpha near 0.
_STEEPEST_EXIT, _STEEPEST_ENTRY = -1.0, 11.4  # tan -45 and tan 85 degrees
_SHARPEST_TURN = 1.4  # radians


@kernel
def trace_shape(ground: Ground, work: Work, shape: FloatArray, count: int) -> bool:
    """Put the shape's nodes in `work`, if it is one along which a mass could slide."""
    if not 0 <= shape[0, 0] <= shape[0, count - 1] - ground.least_chord or shape[0, count - 1] > ground.arc[-1]:
        return False
    nodes, parts = work.nodes, SLICES // (count - 1)
    nodes[0, 0], nodes[1, 0], nodes[0, SLICES], nodes[1, SLICES] = ends(ground, shape[0, 0], shape[0, count - 1])
    for i in range(1, count - 1):
        nodes[0, i * parts], nodes[1, i * parts] = shape[0, i], max(shape[1, i], 0.0)
    for i in range(0, SLICES, parts):
        if nodes[0, i + parts] - nodes[0, i] < 0.1 * ground.least_chord:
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
        if not _STEEPEST_EXIT <= slope <= _STEEPEST_ENTRY or turn > _SHARPEST_TURN:
            return False
        for i in range(corner + 1, following):
            left = i - i % parts
            nodes[0, i] = nodes[0, left] + (nodes[0, left + parts] - nodes[0, left]) * (i - left) / parts
            nodes[1, i] = nodes[1, corner] + slope * (nodes[0, i] - nodes[0, corner])
        corner, before = following, math.atan(slope)
    for i in range(1, count - 1):
        shape[1, i] = nodes[1, i * parts]
    set_polyline_axis(work, SLICES + 1)
    work.facts[at.LEAST_M] = _LEAST_M
    return nodes[1, SLICES] >= 0 and _is_underground(ground, nodes[0, : SLICES + 1], nodes[1, : SLICES + 1])


@kernel
def _is_underground(ground: Ground, xs: FloatArray, ys: FloatArray) -> bool:
    deepest = 0.0
    for i in range(ground.obstacles.shape[1]):
        if xs[0] + 1e-9 < ground.obstacles[0, i] < xs[-1] - 1e-9:
            depth = ground.obstacles[1, i] - interpolate(xs, ys, ground.obstacles[0, i])
            if depth < 0:
                return False
            deepest = max(deepest, depth)
    for i in range(len(xs)):
        deepest = max(deepest, interpolate(ground.x, ground.lines[0], xs[i]) - ys[i])
    return deepest >= max(ground.min_depth, 0.01 * ground.least_chord)


@kernel
def _fs(trial: Trial, shape: FloatArray, count: int, cutoff: float) -> float:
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
            shape[1, i] = interpolate(ground.x, line, shape[0, i]) + (_CLEARANCE if on_it else gap)


@kernel
def _walk(trial: Trial, shape: FloatArray, count: int, steps: int, widest: float) -> float:
    moved, fs = trial.work.shapes[_MOVED], _fs(trial, shape, count, math.inf)
    for step in range(steps):
        size = widest * (shape[0, count - 1] - shape[0, 0]) * 0.05 ** (step / steps + _random(8 * step + 7) / 2)
        _copy(shape, moved)
        _move(trial.ground, moved, count, size, 8 * step)
        new = _fs(trial, moved, count, fs)
        if new < fs:
            fs = new
            _copy(moved, shape)
    return fs


@kernel
def _double(trial: Trial, shape: FloatArray, count: int) -> None:
    """Add a node in the middle of each segment."""
    trace_shape(trial.ground, trial.work, shape, count)
    shape[0, 2 * count - 2] = shape[0, count - 1]
    for i in range(1, 2 * count - 2):
        node = i * (SLICES // (2 * count - 2))
        shape[0, i], shape[1, i] = trial.work.nodes[0, node], trial.work.nodes[1, node]


@kernel
def _daylight(ground: Ground, x: float, y: float, direction: float, rise: float, cover: float) -> float:
    """The distance along the ground at which a line rising from (x, y) comes within `cover` of it."""
    low, high = 0.0, ground.x[-1] - x if direction > 0 else x
    for _ in range(30):
        middle = (low + high) / 2
        if y + rise * middle < interpolate(ground.x, ground.lines[0], x + direction * middle) - cover:
            low = middle
        else:
            high = middle
    return interpolate(ground.x, ground.arc, x + direction * high)


@kernel
def _best_block(trial: Trial, floor: int, shape: FloatArray) -> float:
    """The weakest of a passive wedge, a block on the line `floor` and an active wedge."""
    ground, moved, best = trial.ground, trial.work.shapes[_MOVED], math.inf
    for i in range(len(ground.stations)):
        for j in range(i + 1, len(ground.stations)):
            for node, station in ((1, ground.stations[i]), (2, ground.stations[j])):
                moved[0, node] = interpolate(ground.arc, ground.x, station)
                moved[1, node] = interpolate(ground.x, ground.lines[floor], moved[0, node]) + _CLEARANCE
            moved[0, 0] = _daylight(ground, moved[0, 1], moved[1, 1], -1.0, 0.4, 0.0)
            moved[0, 3] = _daylight(ground, moved[0, 2], moved[1, 2], 1.0, 1.4, ground.crack)
            if interpolate(ground.arc, ground.x, moved[0, 0]) > moved[0, 1] - ground.least_chord:
                # The line crops out here, so the block leaves the ground with no passive wedge.
                moved[0, 1] = (2 * moved[0, 1] + moved[0, 2]) / 3
                moved[1, 1] = interpolate(ground.x, ground.lines[floor], moved[0, 1]) + _CLEARANCE
            fs = _fs(trial, moved, variable(4), best)
            if fs < best:
                best = fs
                _copy(moved, shape)
    return best


@kernel
def _from_circle(trial: Trial, shape: FloatArray) -> bool:
    point = trial.work.points[SEED]
    if search_circle(trial, point) == math.inf:
        return False
    point[2] = min(point[2], 0.9)  # Off the vertical entry, which a shape may not have.
    trace_circle(trial.ground, trial.work, point, variable(6))
    shape[0, 0], shape[0, 6] = point[0], point[1]
    for i in range(1, 6):
        shape[0, i], shape[1, i] = trial.work.nodes[0, i], trial.work.nodes[1, i]
    return True


@kernel
def search_shapes(
    ground: Ground,
    work: Work,
    method: int,
    samples: FloatArray,
    fields: FloatArray,
    shapes: FloatArray,
    fs: FloatArray,
) -> None:
    """A full search for each sample, giving shapes of 13 nodes."""
    four, seven, thirteen = variable(4), variable(7), variable(13)
    shape = work.shapes[_CURRENT]
    for i in range(len(samples)):
        trial, fs[i] = Trial(ground, work, method, samples[i], fields[i]), math.inf
        for floor in range(len(ground.lines) - 1):
            if floor == 0 and not _from_circle(trial, shape):
                continue
            if floor > 0:
                if _best_block(trial, floor, shape) == math.inf:
                    continue
                if _walk(trial, shape, four, variable(500), 0.2) > 1.4 * fs[i]:
                    continue
                _double(trial, shape, four)
            if _walk(trial, shape, seven, variable(1500), 0.1) > 1.06 * fs[i]:
                continue
            _double(trial, shape, seven)
            found = _walk(trial, shape, thirteen, variable(3000), 0.04)
            if found < fs[i]:
                fs[i] = found
                _copy(shape, shapes[i])
