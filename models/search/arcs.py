"""Kernels for the range of arcs that can join two points.

An arc is told by its half angle: near 0 it is the chord, and it deepens as the angle grows.
"""

import math

from ..kernels.compiling import kernel
from ..kernels.layout import Ground
from ..slices.slicing import interval

_FLATTEST = 0.001
_SHY = 1 - 1e-7  # An arc stops just short of a layer, so that its base is in the upper soil.


@kernel
def _through(x0: float, y0: float, x1: float, y1: float, x: float, y: float) -> float:
    """The half angle of the arc through (x, y); negative if the point is above the chord."""
    return math.atan2((x - x0) * (y1 - y) - (y - y0) * (x1 - x), (x - x0) * (x1 - x) + (y - y0) * (y1 - y))


@kernel
def _beneath(x0: float, y0: float, x1: float, y1: float, x: float, y: float) -> float:
    """The flattest arc that does not pass above (x, y)."""
    in_the_way = x0 + 1e-9 < x < x1 - 1e-9 and (x - x0) * (y1 - y0) > (y - y0) * (x1 - x0)
    return _through(x0, y0, x1, y1, x, y) + 1e-6 if in_the_way else 0.0


@kernel
def shallowest(ground: Ground, x0: float, y0: float, x1: float, y1: float, limit: float) -> float:
    """The flattest arc that stays underground and reaches the least depth; above `limit` if none does."""
    angle = _FLATTEST
    for i in range(interval(ground.x, x0) + 1, interval(ground.x, x1) + 1):
        angle = max(angle, _beneath(x0, y0, x1, y1, ground.x[i], ground.lines[0, i]))
    for i in range(ground.obstacles.shape[1]):
        angle = max(angle, _beneath(x0, y0, x1, y1, ground.obstacles[0, i], ground.obstacles[1, i]))
    if ground.min_depth == 0 or angle > limit or _depth(ground, x0, y0, x1, y1, angle) >= ground.min_depth:
        return angle
    if _depth(ground, x0, y0, x1, y1, limit) < ground.min_depth:
        return math.inf
    for _ in range(16):
        middle = (angle + limit) / 2
        if _depth(ground, x0, y0, x1, y1, middle) < ground.min_depth:
            angle = middle
        else:
            limit = middle
    return limit


@kernel
def _depth(ground: Ground, x0: float, y0: float, x1: float, y1: float, angle: float) -> float:
    """The arc's greatest vertical depth: in each column, where it runs parallel to the ground."""
    offset = 0.5 / math.tan(angle)
    xc, yc = (x0 + x1) / 2 - offset * (y1 - y0), (y0 + y1) / 2 + offset * (x1 - x0)
    radius, deepest = math.hypot(x0 - xc, y0 - yc), 0.0
    for i in range(interval(ground.x, x0), interval(ground.x, x1) + 1):
        slope = (ground.lines[0, i + 1] - ground.lines[0, i]) / (ground.x[i + 1] - ground.x[i])
        x = min(max(xc + radius * slope / math.sqrt(1 + slope**2), ground.x[i], x0), ground.x[i + 1], x1)
        base = max(yc - math.sqrt(max(radius**2 - (x - xc) ** 2, 0.0)), 0.0)
        deepest = max(deepest, ground.lines[0, i] + slope * (x - ground.x[i]) - base)
    return deepest


@kernel
def deepest(ground: Ground, floor: int, x0: float, y0: float, x1: float, y1: float) -> float:
    """The deepest arc that has no overhang and stays above the line `floor`; 0 or less if the chord does not."""
    angle = math.pi / 2 - abs(math.atan2(y1 - y0, x1 - x0))
    xs, line = ground.x, ground.lines[floor]
    if floor == len(ground.lines) - 2:  # The firm base is level, and a composite surface may dip below it.
        return angle if ground.composite else min(angle, _tangent(0.0, 0.0, xs[-1], 0.0, x0, y0, x1, y1))
    start, last = interval(xs, x0), interval(xs, x1) + 1
    for i in range(start + 1, last + 1):
        if i < last:
            bend = (line[i + 1] - line[i]) * (xs[i] - xs[start]) - (line[i] - line[start]) * (xs[i + 1] - xs[i])
            if abs(bend) < 1e-9 * (xs[i + 1] - xs[i]) * (xs[i] - xs[start]):
                continue
            if x0 + 1e-9 < xs[i] < x1 - 1e-9:
                angle = min(angle, _through(x0, y0, x1, y1, xs[i], line[i]) * _SHY)
        angle = min(angle, _tangent(xs[start], line[start], xs[i], line[i], x0, y0, x1, y1))
        start = i
    return angle


@kernel
def _tangent(xa: float, ya: float, xb: float, yb: float, x0: float, y0: float, x1: float, y1: float) -> float:
    """The arc that just stays above the segment from a to b: infinity if none touches it, 0 if an end is below."""
    length, half = math.hypot(xb - xa, yb - ya), math.hypot(x1 - x0, y1 - y0) / 2
    cos, sin = (xb - xa) / length, (yb - ya) / length
    h0, h1 = (y0 - ya) * cos - (x0 - xa) * sin, (y1 - ya) * cos - (x1 - xa) * sin
    if (h0 < -1e-7 and xa <= x0) or (h1 < -1e-7 and x1 <= xb):
        return 0.0
    if min(h0, h1) < -1e-7:
        return math.inf
    if h0 + h1 < 1e-9:
        return 0.0
    # The centre lies `offset` above the chord's middle, as far from the line as from the ends.
    height, along = (h0 + h1) / 2, ((x1 - x0) * cos + (y1 - y0) * sin) / (2 * half)
    offset = (half**2 - height**2) / (height * along + math.sqrt(max(h0 * h1, 0.0)))
    contact = (x0 + x1) / 2 - offset * (y1 - y0) / (2 * half) + math.hypot(half, offset) * sin
    return math.atan2(half, offset) * _SHY if max(xa, x0) - 1e-6 <= contact <= min(xb, x1) + 1e-6 else math.inf
