"""Kernels that cut the mass above a slip surface into slices. Nothing here depends on the soil."""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel, variable
from ..kernels.layout import Ground, Work
from .holding import find_crossings
from .soaking import locate


@kernel
def interval(xs: FloatArray, x: float) -> int:
    """The i for which xs[i] <= x < xs[i + 1], or the nearest one."""
    low, high = 0, len(xs) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if xs[middle] <= x:
            low = middle
        else:
            high = middle
    return low


@kernel
def interpolate(xs: FloatArray, ys: FloatArray, x: float) -> float:
    i = interval(xs, x)
    return float(ys[i] + (ys[i + 1] - ys[i]) * (x - xs[i]) / (xs[i + 1] - xs[i]))


@kernel
def cut(ground: Ground, work: Work, count: int) -> None:
    """Slice the surface through the first `count` nodes.

    Slices break at every node, at every column of the section, and wherever the surface crosses a
    layer's top, the firm base or the water line. Below the base, the surface follows it.
    """
    xs, lines, nodes, facts = ground.x, ground.lines, work.nodes, work.facts
    radius, n = facts[at.RADIUS], variable(0)
    column, x0, y0 = interval(xs, nodes[0, 0]), nodes[0, 0], max(nodes[1, 0], 0.0)
    for node in range(1, count):
        left, end = nodes[0, node - 1], nodes[0, node]
        if end - left < 1e-12:
            continue
        slope = (nodes[1, node] - nodes[1, node - 1]) / (end - left)
        while x0 < end:
            while column < len(xs) - 2 and xs[column + 1] <= x0:
                column += 1
            x1 = end if column == len(xs) - 2 else min(end, xs[column + 1])
            chord0 = nodes[1, node - 1] + slope * (x0 - left)
            per_metre = 1 / (xs[column + 1] - xs[column])
            for row in range(1, len(lines)):
                gradient = (lines[row, column + 1] - lines[row, column]) * per_metre
                gap0 = lines[row, column] + gradient * (x0 - xs[column]) - chord0
                gap1 = gap0 + (gradient - slope) * (x1 - x0)
                if gap0 * gap1 < 0 and min(abs(gap0), abs(gap1)) > 1e-7:
                    x1 = max(x0 + (x1 - x0) * gap0 / (gap0 - gap1), min(x1, x0 + 1e-10))
            y1 = chord1 = chord0 + slope * (x1 - x0)
            if radius > 0 and x1 < end:
                y1 = facts[at.AXIS_Y] - math.sqrt(max(radius**2 - (x1 - facts[at.AXIS_X]) ** 2, 0.0))
            y1 = max(y1, 0.0)
            if x1 - x0 > 1e-9 and n < work.slices.shape[1] - 16:
                _describe(ground, work, n, column, x0, y0, x1, y1, max((chord0 + chord1) / 2, 1e-6))
                n += 1
            x0, y0 = x1, y1
    _finish(ground, work, n, count)
    if len(ground.stations):
        locate(ground, work.slices, n)
    if len(ground.works):
        find_crossings(ground, work.slices, facts, n)


@inner_kernel
def _describe(
    ground: Ground, work: Work, i: int, column: int, x0: float, y0: float, x1: float, y1: float, probe: float
) -> None:
    """Fill slice i. Its base lies in the soil found at the level `probe`."""
    g, lines, layers = work.slices, ground.lines, len(ground.lines) - 2
    width, x, y = x1 - x0, (x0 + x1) / 2, (y0 + y1) / 2
    length = math.sqrt(width**2 + (y1 - y0) ** 2)
    per_metre = 1 / (ground.x[column + 1] - ground.x[column])
    t = (x - ground.x[column]) * per_metre
    g[at.WIDTH, i], g[at.X, i], g[at.Y, i] = width, x, y
    g[at.SIN, i], g[at.COS, i], g[at.SECANT, i] = (y1 - y0) / length, width / length, length / width
    g[at.ARM_X, i], g[at.ARM_Y, i] = x - work.facts[at.AXIS_X], y - work.facts[at.AXIS_Y]
    soil, below = -1, 0.0
    for k in range(layers - 1, -1, -1):
        top = lines[k, column] + t * (lines[k, column + 1] - lines[k, column])
        if soil < 0 and top >= probe - 1e-8:
            soil = k
        above = max(top - y, 0.0)
        g[at.AREA + k, i] = width * (above - below)
        g[at.AREA + layers + k, i] = width * (above**2 - below**2) / 2
        below = above
    g[at.SOIL, i], g[at.DEPTH, i] = max(soil, 0), below
    water_rise = ground.water[0, column + 1] - ground.water[0, column]
    drain_rise = ground.water[1, column + 1] - ground.water[1, column]
    g[at.WATER, i], g[at.WATER_RISE, i] = ground.water[0, column] + t * water_rise, water_rise * width * per_metre
    g[at.DRAIN, i], g[at.DRAIN_RISE, i] = ground.water[1, column] + t * drain_rise, drain_rise * width * per_metre
    if ground.ponded:
        g[at.POND, i], g[at.RIM, i] = ground.water[2, column], ground.water[3, column]
    g[at.RISE, i] = (lines[0, column + 1] - lines[0, column]) * width * per_metre
    for j in range(len(ground.loads)):
        g[at.AREA + 2 * layers + j, i] = width if ground.loads[j, 0] <= x <= ground.loads[j, 1] else 0.0


@kernel
def _finish(ground: Ground, work: Work, n: int, count: int) -> None:
    g, facts = work.slices, work.facts
    x0, y0, x1, y1 = work.nodes[0, 0], work.nodes[1, 0], work.nodes[0, count - 1], work.nodes[1, count - 1]
    bulge = 0.0
    for i in range(n):
        bulge = max(bulge, (y1 - y0) * (g[at.X, i] - x0) - (x1 - x0) * (g[at.Y, i] - y0))
        # cos(pi s) by its series, which errs by 1e-7 and costs far less than the function.
        s = (math.pi * ((g[at.X, i] + g[at.WIDTH, i] / 2 - x0) / (x1 - x0) - 0.5)) ** 2
        g[at.SHAPE, i] = 1 - s / 2 * (1 - s / 12 * (1 - s / 30 * (1 - s / 56 * (1 - s / 90 * (1 - s / 132)))))
    crack = interpolate(ground.x, ground.lines[0], x1) - y1
    facts[at.COUNT], facts[at.BULGE] = n, bulge / ((x1 - x0) ** 2 + (y1 - y0) ** 2)
    facts[at.CRACK], facts[at.CRACK_Y] = crack if crack > 1e-3 else 0.0, y1
    facts[at.LAMBDA] = min(max(0.7 * (y1 - y0) / (x1 - x0), 0.05), 1.0)


@kernel
def trace_arc(work: Work, x0: float, y0: float, x1: float, y1: float, half_angle: float, slices: int) -> None:
    """Nodes at equal angles on the arc between two points that subtends twice `half_angle`."""
    nodes, facts = work.nodes, work.facts
    offset = 0.5 / math.tan(half_angle)
    xc, yc = (x0 + x1) / 2 - offset * (y1 - y0), (y0 + y1) / 2 + offset * (x1 - x0)
    rx, ry = x0 - xc, y0 - yc
    facts[at.AXIS_X], facts[at.AXIS_Y], facts[at.RADIUS], facts[at.LEAST_M] = xc, yc, math.hypot(rx, ry), 0.0
    cos, sin = math.cos(2 * half_angle / slices), math.sin(2 * half_angle / slices)
    nodes[0, 0], nodes[1, 0], nodes[0, slices], nodes[1, slices] = x0, y0, x1, y1
    for i in range(1, slices):
        rx, ry = rx * cos - ry * sin, rx * sin + ry * cos
        nodes[0, i], nodes[1, i] = xc + rx, yc + ry


@kernel
def set_polyline_axis(work: Work, count: int) -> None:
    """A surface with no centre takes moments about the point one chord's length above its chord."""
    x0, y0, x1, y1 = work.nodes[0, 0], work.nodes[1, 0], work.nodes[0, count - 1], work.nodes[1, count - 1]
    work.facts[at.AXIS_X], work.facts[at.AXIS_Y] = (x0 + x1) / 2 - (y1 - y0), (y0 + y1) / 2 + (x1 - x0)
    work.facts[at.RADIUS] = 0.0
