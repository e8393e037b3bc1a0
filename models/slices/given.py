"""Slip surfaces that the user gives, trimmed to where they are underground."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import FloatArray, Points
from ..ground.lines import GeometryError, on_common_x, polyline
from ..kernels import layout as at
from .slicing import set_polyline_axis, trace_arc
from .slip import Slip
from .view import View

_SLICES = 60
_CRACK_STEPS = 20  # within the depth of the mass


@dataclass(frozen=True)
class Circle:
    """A given circle. Where it dips below the firm base it follows the base."""

    x: float
    y: float
    radius: float


@dataclass(frozen=True, eq=False)
class Polyline:
    """A given surface of straight pieces. A vertical upper end is a crack."""

    points: Points


def given_slips(views: list[View], surface: Circle | Polyline) -> list[Slip]:
    """The surface for each direction in which its mass could slide: whole, and cut short by each depth of crack."""

    def cut_short(view: View, crack: float) -> Slip | None:
        return _circle(view, surface, crack) if isinstance(surface, Circle) else _polyline(view, surface, crack)

    slips = []
    for view in views:
        whole = cut_short(view, 0.0)
        slips += [whole, *(cut_short(view, crack) for crack in _crack_depths(view, whole))]
    if not any(slips):
        kind = "circle" if isinstance(surface, Circle) else "polyline"
        raise GeometryError(f"The {kind} misses the slope. It must enter and leave the ground within the section.")
    return [slip for slip in slips if slip]


def _crack_depths(view: View, whole: Slip | None) -> list[float]:
    """Steps that do not depend on the greatest depth, so that a deeper crack has all a shallower one's surfaces."""
    greatest = view.ground.crack
    if not (whole and greatest):
        return [greatest] if greatest else []
    depths = whole.depth * np.arange(1, _CRACK_STEPS + 1) / (_CRACK_STEPS + 0.01)
    return [float(depth) for depth in (*depths, greatest) if whole.facts[at.CRACK] < depth <= greatest]


def _largest_mass(x: FloatArray, depth: FloatArray, crack: float, open_end: bool) -> tuple[float, float] | None:
    """From where to where the surface is underground, up to the foot of the crack.

    `depth` is linear between the x. A mass that reaches the last x counts only with an `open_end`.
    """

    def crossing(i: int, value: float) -> float:
        return float(x[i] + (x[i + 1] - x[i]) * (depth[i] - value) / (depth[i] - depth[i + 1]))

    inside = np.concatenate([[False], depth > 1e-7, [False]])
    best, largest = None, 0.0
    for first, stop in np.flatnonzero(np.diff(inside)).reshape(-1, 2):
        deep = first + np.flatnonzero(depth[first:stop] > crack)
        if first == 0 or not len(deep) or (deep[-1] == len(x) - 1 and not open_end):
            continue
        area = float(np.trapezoid(depth[first - 1 : stop + 1], x[first - 1 : stop + 1]))
        if area > largest:
            end = float(x[-1]) if deep[-1] == len(x) - 1 else crossing(deep[-1], crack)
            best, largest = (crossing(first - 1, 0.0), end), area
    return best


def _circle(view: View, circle: Circle, crack: float) -> Slip | None:
    ground, radius = view.ground, circle.radius
    xc, yc = map(float, view.to_local(np.array([circle.x, circle.y])))
    left, right = max(xc - radius, float(ground.x[0])), min(xc + radius, float(ground.x[-1]))
    if not left < right:
        return None

    def base(x: FloatArray) -> FloatArray:
        return np.asarray(yc - np.sqrt(np.maximum(radius**2 - (x - xc) ** 2, 0)))

    x = np.union1d(np.linspace(left, right, 4001), ground.x[(ground.x > left) & (ground.x < right)])
    depth = np.interp(x, ground.x, ground.lines[0]) - base(x)
    depth[[0, -1]] -= 1e-3 * (np.abs(depth[[0, -1]]) < 1e-3)  # A circle may end at the section's very edge.
    # Where the centre is below the ground, the arc ends at its vertical tangent, in a crack.
    span = _largest_mass(x, depth, crack, open_end=xc + radius <= ground.x[-1])
    if span is None:
        return None
    (x0, x1), (y0, y1) = span, base(np.array(span)).tolist()
    half_angle = math.asin(min(1.0, math.hypot(x1 - x0, y1 - y0) / (2 * radius)))
    trace_arc(view.work(), x0, y0, x1, y1, half_angle, _SLICES)
    return Slip.from_nodes(view, _SLICES + 1)


def _polyline(view: View, surface: Polyline, crack: float) -> Slip | None:
    ground, line = view.ground, view.line_to_local(polyline(surface.points))
    cracked = bool(line[-1, 0] == line[-2, 0] and line[-1, 1] > line[-2, 1])
    line = line[:-1] if cracked else line
    if (np.diff(line[:, 0]) == 0).any():
        return None
    # Ends that are typed or traced a little short of the ground are taken to reach it.
    reach = 0.005 * float(np.hypot(*(line[-1] - line[0])))
    for end, inner in ((0, 1),) if cracked else ((0, 1), (-1, -2)):
        outward = line[end] - line[inner]
        line = np.insert(line, 0 if end == 0 else len(line), line[end] + reach * outward / np.hypot(*outward), axis=0)
    x, (base, top) = on_common_x([line, np.column_stack([ground.x, ground.lines[0]])])
    inside = (x >= ground.x[0] - reach) & (x <= ground.x[-1] + reach)
    span = _largest_mass(x[inside], (top - base)[inside], crack, cracked)
    if span is None:
        return None
    corners = np.unique([*span, *line[(line[:, 0] > span[0] + 2 * reach) & (line[:, 0] < span[1] - 2 * reach), 0]])
    parts = np.ceil(np.diff(corners) * _SLICES / (span[1] - span[0])).astype(int)
    pieces = [np.linspace(a, b, n + 1) for a, b, n in zip(corners, corners[1:], parts, strict=False)]
    xs = np.unique(np.concatenate([*pieces, line[(line[:, 0] > span[0]) & (line[:, 0] < span[1]), 0]]))
    work = view.work(len(xs))
    work.nodes[:, : len(xs)] = xs, np.interp(xs, *line.T)
    work.facts[at.LEAST_M] = 0.0
    set_polyline_axis(work, len(xs))
    return Slip.from_nodes(view, len(xs))
