"""Coulomb's trial wedges behind a wall, through ground of any shape and layers.

A wedge lies on a plane that rises from the heel. It is cut into the same slices as a slip, so it has the same
weights, loads, water and strengths. With the effective forces between slices parallel to the thrust, each adds
    dP cos(a - phi - theta) = W sin(a - phi) + H cos(a - phi) + U sin phi - c l cos phi,
where theta is the thrust's inclination and H includes the water on the slice's sides. Soil takes no tension, so a
wedge may end in a vertical crack as deep as the tension zone.
In one soil with no cohesion this is Coulomb's own wedge.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.materials import Materials
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.layout import Ground
from ..slices.loading import load
from ..slices.slip import Slip
from ..slices.view import View
from .earth import NearLoads

_SLICES, _WET_SLICES = 12, 24
_STRIDE = 3
_WEDGE_WIDTH = 0.6  # over its height: tan(45 - phi / 2) for a phi of 28 degrees
_THETA, _WATER_ON_WALL, _WATER_ABOVE, _WATER_LEVEL = range(4)  # columns of what each sample brings from the wall


class WallBack(NamedTuple):
    """The back's `batter` and the thrust's inclination `delta` to its normal, in degrees.

    It is `wetted` to this height, by water that stands level behind it, `water_height` above its foot.
    """

    batter: float
    delta: Number
    wetted: Number
    water_height: Number


@inner_kernel
def _side_water(pressure: float, depth: float, gamma_w: float) -> float:
    """The force on a vertical side of this depth, with this pressure at its foot."""
    wetted = min(pressure / gamma_w, depth)
    return wetted * (pressure - gamma_w * wetted / 2)


@inner_kernel
def _crack_depth(ground: Ground, g: FloatArray, f: FloatArray, i: int) -> float:
    """That of the tension zone, 2 c / (gamma sqrt(Ka)), or the slope's own crack if that is deeper."""
    gamma = f[at.VERTICAL, i] / (g[at.WIDTH, i] * max(g[at.DEPTH, i], 1e-9))
    root_ka = math.sqrt(1 + f[at.TAN_PHI, i] ** 2) - f[at.TAN_PHI, i]
    return float(max(2 * f[at.COHESION, i] / max(gamma * root_ka, 1e-9), ground.crack + 1e-3))


@kernel
def _thrust(ground: Ground, g: FloatArray, f: FloatArray, n: int, p: FloatArray, wall: FloatArray) -> float:
    """The greatest over the wedges on one plane."""
    sin, cos, gamma_w = g[at.SIN, 0], g[at.COS, 0], p[at.GAMMA_W]
    sin_theta, cos_theta = math.sin(wall[_THETA]), math.cos(wall[_THETA])
    across, along = cos * cos_theta + sin * sin_theta, sin * cos_theta - cos * sin_theta
    for i in range(n):
        f[at.PORE, i] = max(f[at.PORE, i], gamma_w * (wall[_WATER_LEVEL] - g[at.Y, i]))
    left, extra_weight = wall[_WATER_ON_WALL], wall[_WATER_ABOVE]
    total, greatest = 0.0, -math.inf
    for i in range(n):
        width, tan_phi = g[at.WIDTH, i], f[at.TAN_PHI, i]
        thinning = width * sin / cos - g[at.RISE, i]
        depth = max(g[at.DEPTH, i] - thinning / 2, 0.0)  # at the right side
        following = min(i + 1, n - 1)
        share = width / (width + g[at.WIDTH, following])
        right = _side_water(f[at.PORE, i] + share * (f[at.PORE, following] - f[at.PORE, i]), depth, gamma_w)
        by_weight = (f[at.VERTICAL, i] + extra_weight) * (sin - cos * tan_phi)
        by_push = (f[at.HORIZONTAL, i] + right - left) * (cos + sin * tan_phi)
        held = (f[at.COHESION, i] - f[at.PORE, i] * tan_phi) * width / cos
        to_thrust = 1 / max(across + along * tan_phi, 0.05)
        gain = (by_weight + by_push - held) * to_thrust
        total += gain
        left, extra_weight = right, 0.0
        if depth <= ground.crack + 1e-3:
            poured = max(gamma_w * (p[at.CRACK_FILL] * depth) ** 2 / 2 - right, 0.0)
            greatest = max(greatest, total + poured * (cos + sin * tan_phi) * to_thrust)
        spare = _crack_depth(ground, g, f, i) - depth if gain < 0 else -1.0
        if spare >= 0:
            # A crack may stand in this slice, and cut off that much of what it holds back.
            greatest = max(greatest, total - gain * (spare / thinning if spare < thinning else 1.0))
    return max(greatest, total)


@kernel
def _greatest_thrusts(
    ground: Ground,
    slices: FloatArray,
    facts: FloatArray,
    samples: FloatArray,
    field: FloatArray,
    walls: FloatArray,
    forces: FloatArray,
    thrusts: FloatArray,
) -> None:
    """Every third plane is tried, and then those on either side of the worst."""
    for i in range(len(samples)):
        first, stop, step, worst, greatest = 0, len(slices), _STRIDE, 0, -math.inf
        for _ in range(2):
            for plane in range(first, stop, step):
                load(ground, slices[plane], facts[plane], samples[i], field, forces)
                found = _thrust(ground, slices[plane], forces, int(facts[plane, at.COUNT]), samples[i], walls[i])
                if found > greatest:
                    worst, greatest = plane, found
            first, stop, step = max(worst - _STRIDE + 1, 0), min(worst + _STRIDE, len(slices)), 1
        thrusts[i] = max(greatest, 0.0)


class Raised(NamedTuple):
    """The wedges that start `rise` above the heel, on the top of a layer that may be too strong to cut."""

    rise: float
    wedges: "Wedges"


class Wedges:
    """Planes at the given `angles` from a `heel`, sliced once. The wall's back runs from there to its `top`.

    The section's first layer is the backfill. Its `wall_layer`, if it has one, is no part of any wedge.
    """

    def __init__(
        self,
        view: View,
        heel: FloatArray,
        top: FloatArray,
        angles: FloatArray,
        wall_layer: int | None = None,
        raised: tuple[Raised, ...] = (),
    ) -> None:
        self.raised = raised
        self._view, self._heel, self._top = view, view.to_local(heel), view.to_local(top)
        planes = [self._plane(math.tan(math.radians(angle))) for angle in angles]
        self._facts = np.array([plane.facts for plane in planes])
        self._facts[:, at.CRACK] = 0.0  # Each wedge has its own.
        self._slices = np.zeros((len(planes), len(planes[0].slices), max(plane.slices.shape[1] for plane in planes)))
        for row, plane in zip(self._slices, planes, strict=True):
            row[:, : plane.slices.shape[1]] = plane.slices
            if wall_layer is not None:
                self._take_out_wall(row, wall_layer)

    def near_loads(self, loads: tuple[Number, ...]) -> NearLoads:
        """Those of the section's loads that stand on the ground that an ordinary wedge carries.

        A load presses from about as deep as it is far, and one that covers all that ground at half height.
        """
        height = float(self._top[1] - self._heel[1])
        reach, total = _WEDGE_WIDTH * height, NearLoads()
        spans = np.clip(self._view.ground.loads - self._top[0], 0, reach).tolist()
        for pressure, (start, end) in zip(loads, spans, strict=True):
            share = (end - start) / reach
            above_middle = max(height / 2 * (1 - share**2) - start, 0.0)
            total = NearLoads(total.pressure + pressure * share, total.moment + pressure * (end - start) * above_middle)
        return total

    def _take_out_wall(self, g: FloatArray, wall_layer: int) -> None:
        """Under a wall that leans over them, the slices end at its back, and any pond stands level with its top."""
        (x0, y0), (x1, y1) = self._heel, self._top
        under = (g[at.X] < x1) & (g[at.WIDTH] > 0)
        areas = g[at.AREA : at.AREA + self._view.section.layers]
        areas[wall_layer] = 0.0
        g[at.SOIL, g[at.SOIL] == wall_layer] = 0
        if under.any():
            back = y0 + (g[at.X, under] - x0) * (y1 - y0) / (x1 - x0)
            soil = np.maximum(back - g[at.Y, under], 0) * g[at.WIDTH, under]
            areas[0, under] = np.maximum(soil - areas[1:, under].sum(axis=0), 0)
            g[at.DEPTH, under], g[at.RISE, under] = y1 - g[at.Y, under], 0.0

    def _plane(self, gradient: float) -> Slip:
        """As far as the ground, or the section's end, with a side where the cover is as deep as the slope's crack."""
        ground, (x0, y0) = self._view.ground, self._heel
        x = np.append(x0, ground.x[ground.x > x0])
        cover = np.interp(x, ground.x, ground.lines[0]) - y0 - gradient * (x - x0)
        nodes = np.linspace(x0, max(_first_at(x, cover, 0.0), x0 + 1e-4), (_WET_SLICES if ground.wet else _SLICES) + 1)
        if cover[0] > ground.crack > 0:
            nodes = np.union1d(nodes, _first_at(x, cover, ground.crack))
        if x0 < self._top[0] < nodes[-1]:
            nodes = np.union1d(nodes, self._top[0])
        work = self._view.work()
        work.nodes[:, : len(nodes)] = nodes, y0 + gradient * (nodes - x0)
        work.facts[:] = 0.0
        return Slip.from_nodes(self._view, len(nodes))

    def thrust(self, materials: Materials, back: WallBack) -> FloatArray:
        """The greatest effective thrust over the wedges, for each sample."""
        packed = materials.packed(self._view.section.bottom)
        walls = np.column_stack(np.broadcast_arrays(*self._columns(back, materials.gamma_w), np.zeros(len(packed))))
        samples = packed.rows(slice(None))
        samples = samples if len(samples) == len(walls) else np.repeat(samples, len(walls), axis=0)
        forces, thrusts = np.empty((at.FORCES, self._slices.shape[2])), np.zeros(len(walls))
        _greatest_thrusts(
            self._view.ground, self._slices, self._facts, samples, packed.fields[0], walls, forces, thrusts
        )
        return thrusts

    def _columns(self, back: WallBack, gamma_w: float) -> list[Number]:
        """Where the wall leans over the wedge, its water presses down as much as water in its place would weigh."""
        on_wall = gamma_w * back.wetted * (np.maximum(back.water_height, back.wetted) - back.wetted / 2)
        above = gamma_w * back.wetted**2 / 2 * math.tan(math.radians(back.batter))
        return [np.radians(back.delta - back.batter), on_wall, above, self._heel[1] + back.water_height]


def _first_at(x: FloatArray, cover: FloatArray, depth: float) -> float:
    """The first x at which the cover has thinned to `depth`, or the last x."""
    thin = np.flatnonzero(cover <= depth)
    if not len(thin) or thin[0] == 0:
        return float(x[0] if len(thin) else x[-1])
    pair = [thin[0], thin[0] - 1]
    return float(np.interp(depth, cover[pair], x[pair]))
