"""Coulomb's trial wedges behind a wall, through ground of any shape and layers.

A wedge lies on a plane that rises from the heel, or on a bent base. It is cut into the same slices as a slip, so it
has the same weights, loads, water and strengths. With the effective forces between slices parallel to the thrust,
each adds
    dP cos(a - phi - theta) = W sin(a - phi) + H cos(a - phi) + U sin phi - c l cos phi,
where theta is the thrust's inclination and H includes the water on the slice's sides. Soil takes no tension, so a
wedge may end in a vertical crack as deep as the tension zone.
In one soil with no cohesion this is Coulomb's own wedge.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.materials import Materials
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.layout import Ground
from ..slices.loading import load
from .bases import Sliced, WedgeSite
from .earth import NearLoads

_KEPT_GAIN = 1.001
_STRIDE = 3
_WEDGE_WIDTH = 0.6  # over its height: tan(45 - phi / 2) for a phi of 28 degrees
_THETA, _WATER_ON_WALL, _WATER_ABOVE, _WATER_LEVEL = range(4)  # columns of what each sample brings from the wall
_RIGHT_WATER, _TO_THRUST, _GAIN = at.STRENGTH, at.THRUST, at.SIDE_SHEAR  # rows of scratch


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
def _thinning(g: FloatArray, i: int) -> float:
    return float(g[at.WIDTH, i] * g[at.SIN, i] * g[at.SECANT, i] - g[at.RISE, i])


@inner_kernel
def _right_depth(g: FloatArray, i: int) -> float:
    return float(max(g[at.DEPTH, i] - _thinning(g, i) / 2, 0.0))


@inner_kernel
def _crack_depth(ground: Ground, g: FloatArray, f: FloatArray, i: int) -> float:
    """That of the tension zone, 2 c / (gamma sqrt(Ka)), or the slope's own crack if that is deeper."""
    gamma = f[at.VERTICAL, i] / (g[at.WIDTH, i] * max(g[at.DEPTH, i], 1e-9))
    root_ka = math.sqrt(1 + f[at.TAN_PHI, i] ** 2) - f[at.TAN_PHI, i]
    return float(max(2 * f[at.COHESION, i] / max(gamma * root_ka, 1e-9), ground.crack + 1e-3))


@inner_kernel
def _gains(g: FloatArray, f: FloatArray, n: int, gamma_w: float, wall: FloatArray) -> None:
    """What each slice adds to the thrust. Each loop writes one row, so that it is vectorised."""
    sin_theta, cos_theta = math.sin(wall[_THETA]), math.cos(wall[_THETA])
    level, pore, width, sin, cos = wall[_WATER_LEVEL], f[at.PORE], g[at.WIDTH], g[at.SIN], g[at.COS]
    tan_phi, right, to_thrust, gain = f[at.TAN_PHI], f[_RIGHT_WATER], f[_TO_THRUST], f[_GAIN]
    for i in range(n):
        pore[i] = max(pore[i], gamma_w * (level - g[at.Y, i]))
    for i in range(n - 1):
        pressure = pore[i] + width[i] / (width[i] + width[i + 1]) * (pore[i + 1] - pore[i])
        right[i] = _side_water(pressure, _right_depth(g, i), gamma_w)
    right[n - 1] = _side_water(pore[n - 1], _right_depth(g, n - 1), gamma_w)
    for i in range(n):
        across, along = cos[i] * cos_theta + sin[i] * sin_theta, sin[i] * cos_theta - cos[i] * sin_theta
        to_thrust[i] = 1 / max(across + along * tan_phi[i], 0.05)
    for i in range(n):
        by_weight = f[at.VERTICAL, i] * (sin[i] - cos[i] * tan_phi[i])
        by_push = (f[at.HORIZONTAL, i] + right[i]) * (cos[i] + sin[i] * tan_phi[i])
        held = (f[at.COHESION, i] - pore[i] * tan_phi[i]) * width[i] * g[at.SECANT, i]
        gain[i] = by_weight + by_push - held
    gain[0] += wall[_WATER_ABOVE] * (sin[0] - cos[0] * tan_phi[0])
    left = wall[_WATER_ON_WALL]
    for i in range(n):
        gain[i], left = (gain[i] - left * (cos[i] + sin[i] * tan_phi[i])) * to_thrust[i], right[i]


@kernel
def _thrust(ground: Ground, g: FloatArray, f: FloatArray, n: int, p: FloatArray, wall: FloatArray) -> float:
    """The greatest over the wedges on one base."""
    if n == 0:
        return 0.0
    _gains(g, f, n, p[at.GAMMA_W], wall)
    total, greatest = 0.0, -math.inf
    for i in range(n):
        gain, depth = f[_GAIN, i], _right_depth(g, i)
        total += gain
        if depth <= ground.crack + 1e-3:
            poured = max(p[at.GAMMA_W] * (p[at.CRACK_FILL] * depth) ** 2 / 2 - f[_RIGHT_WATER, i], 0.0)
            share = (g[at.COS, i] + g[at.SIN, i] * f[at.TAN_PHI, i]) * f[_TO_THRUST, i]
            greatest = max(greatest, total + poured * share)
        spare = _crack_depth(ground, g, f, i) - depth if gain < 0 and total - gain > greatest else -1.0
        if spare >= 0:
            # A crack may stand in this slice, and cut off that much of what it holds back.
            thinning = _thinning(g, i)
            greatest = max(greatest, total - gain * (spare / thinning if spare < thinning else 1.0))
    return max(greatest, total)


@kernel
def _greatest_thrusts(
    ground: Ground,
    slices: FloatArray,
    facts: FloatArray,
    planes: int,
    samples: FloatArray,
    field: FloatArray,
    walls: FloatArray,
    forces: FloatArray,
    thrusts: FloatArray,
) -> None:
    """Of the first `planes` bases every third is tried, and then those on either side of the worst. Then the rest."""
    for i in range(len(samples)):
        first, stop, step, worst, greatest = 0, planes, _STRIDE, 0, -math.inf
        for step_number in range(3):
            for plane in range(first, stop, step):
                if step_number == 1 and plane % _STRIDE == 0:
                    continue
                load(ground, slices[plane], facts[plane], samples[i], field, forces)
                found = _thrust(ground, slices[plane], forces, int(facts[plane, at.COUNT]), samples[i], walls[i])
                if found > greatest:
                    worst, greatest = plane, found
            first, stop, step = max(worst - _STRIDE + 1, 0), min(worst + _STRIDE, planes), 1
            if step_number == 1:
                first, stop = planes, len(slices)
        thrusts[i] = max(greatest, 0.0)


class Raised(NamedTuple):
    """The wedges that start `rise` above the heel, on the top of a layer that may be too strong to cut."""

    rise: float
    wedges: "Wedges"


@dataclass(frozen=True, eq=False)
class Wedges:
    """Those behind one back: on `planes`, and on any `bent` bases that were found to push harder."""

    site: WedgeSite
    planes: Sliced
    raised: tuple[Raised, ...] = ()
    bent: Sliced | None = None

    @cached_property
    def _all(self) -> Sliced:
        return self.planes.joined(self.bent) if self.bent else self.planes

    def near_loads(self, loads: tuple[Number, ...]) -> NearLoads:
        """Those of the section's loads that stand on the ground that an ordinary wedge carries.

        A load presses from about as deep as it is far, and one that covers all that ground at half height.
        """
        site = self.site
        reach, total = _WEDGE_WIDTH * site.height, NearLoads()
        spans = np.clip(site.view.ground.loads - site.top[0], 0, reach).tolist()
        for pressure, (start, end) in zip(loads, spans, strict=True):
            share = (end - start) / reach
            above_middle = max(site.height / 2 * (1 - share**2) - start, 0.0)
            total = NearLoads(total.pressure + pressure * share, total.moment + pressure * (end - start) * above_middle)
        return total

    def thrust(self, materials: Materials, back: WallBack) -> FloatArray:
        """The greatest effective thrust over the wedges, for each sample."""
        return self._greatest(self._all, len(self.planes.facts), self._samples(materials, back))

    def with_bent(self, materials: Materials, back: WallBack) -> Self:
        """Keeping each bent base that pushes hardest in one of these samples, and clearly harder than any plane."""
        samples, tried = self._samples(materials, back), self.site.bent()
        each = np.array([self._greatest(tried.only([row]), 0, samples) for row in range(len(tried.facts))])
        gains = each.max(axis=0) > _KEPT_GAIN * self._greatest(self.planes, len(self.planes.facts), samples)
        winners = np.unique(each.argmax(axis=0)[gains]).tolist()
        return replace(self, bent=tried.only(winners) if winners else None)

    def _samples(self, materials: Materials, back: WallBack) -> "_Samples":
        """Where the wall leans over the wedge, its water presses down as much as water in its place would weigh."""
        packed, gamma_w = materials.packed(self.site.view.section.bottom), materials.gamma_w
        on_wall = gamma_w * back.wetted * (np.maximum(back.water_height, back.wetted) - back.wetted / 2)
        above = gamma_w * back.wetted**2 / 2 * math.tan(math.radians(back.batter))
        columns = [np.radians(back.delta - back.batter), on_wall, above, self.site.heel[1] + back.water_height]
        walls = np.column_stack(np.broadcast_arrays(*columns, np.zeros(len(packed))))
        rows = packed.rows(slice(None))
        return _Samples(
            rows if len(rows) == len(walls) else np.repeat(rows, len(walls), axis=0), packed.fields[0], walls
        )

    def _greatest(self, bases: Sliced, planes: int, samples: "_Samples") -> FloatArray:
        forces, thrusts = np.zeros((at.FORCES, bases.slices.shape[2])), np.zeros(len(samples.walls))
        _greatest_thrusts(self.site.view.ground, bases.slices, bases.facts, planes, *samples, forces, thrusts)
        return thrusts


class _Samples(NamedTuple):
    rows: FloatArray
    field: FloatArray
    walls: FloatArray
