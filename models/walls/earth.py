"""The thrust of a plane backfill, by the coefficients of earth pressure."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Number
from ..ground.water import suction_share
from .materials import WallMaterials
from .pressure import compressed, coulomb_active, rankine_active
from .shape import WallShape

_QUAKE_HEIGHT = 0.6  # of the seismic part of the thrust; Seed and Whitman (1970)


class Back(NamedTuple):
    """The plane that the earth presses on: its `foot` above the toe, its `height`, and the `water` over its foot."""

    foot: float
    height: float
    water: Number


class Thrust(NamedTuple):
    """An effective force, and its moment about the foot."""

    force: Number
    moment: Number

    def plus(self, force: Number, height: Number) -> "Thrust":
        return Thrust(self.force + force, self.moment + force * height)


class Backfill:
    """The pressure coefficients, which every stack shares. `delta` is the thrust's inclination, in degrees."""

    def __init__(self, shape: WallShape, m: WallMaterials) -> None:
        self.shape, self.m, self.soil = shape, m, m.backfill
        phi, slope = m.backfill.phi, shape.backfill_slope
        given = 2 / 3 * phi if m.wall_friction is None else m.wall_friction
        self.delta: Number = slope if m.rankine else np.minimum(given, phi)
        self.ka = rankine_active(phi, slope) if m.rankine else coulomb_active(phi, self.delta, -shape.batter, slope)
        self.quake: Number = 0.0
        if np.any(m.kh):
            # Water that shakes with the soil adds to its inertia but not to its friction.
            wet = np.clip(m.water_height / shape.height, 0, 1) ** 2
            kh = m.kh * m.backfill.gamma / np.maximum(m.backfill.gamma - wet * m.gamma_w, 1e-3)
            self.quake = np.maximum(coulomb_active(phi, self.delta, -shape.batter, slope, kh) - self.ka, 0)
        tilt, rise = math.radians(shape.batter), math.radians(slope)
        self._surcharge = m.surcharge * math.cos(tilt) * math.cos(rise) / math.cos(tilt + rise)

    def back(self, foot: float, height: float) -> Back:
        """Soil with an ru pushes as if water stood in it with the same force."""
        by_ru = self.shape.height * np.sqrt(self.soil.ru * self.soil.gamma / self.m.gamma_w)
        return Back(foot, height, np.clip(np.maximum(self.m.water_height, by_ru) - foot, 0, height))

    def thrust(self, back: Back) -> Thrust:
        """Of the pressure Ka sigma' - 2 c sqrt(Ka), with no tension, and of the earthquake."""
        table = back.height - back.water
        suction = self.soil.c_suction * suction_share(self.soil.ru * self.soil.gamma * back.height / 2, 0.0)
        parts = self._between(back, 0.0, table, suction)
        if np.any(back.water):
            parts += self._between(back, table, back.height, 0.0)
        static = Thrust(sum(part.force for part in parts), sum(part.moment for part in parts))
        return static.plus(self.quake * self._stress_area(back), _QUAKE_HEIGHT * back.height)

    def _stress(self, back: Back, depth: Number) -> Number:
        """The effective vertical stress."""
        submerged = np.maximum(depth - (back.height - back.water), 0)
        buoyancy = np.minimum(self.m.gamma_w, self.soil.gamma) * submerged
        return np.asarray(self._surcharge + self.soil.gamma * depth - buoyancy)

    def _stress_area(self, back: Back) -> Number:
        table = back.height - back.water
        top, middle, foot = (self._stress(back, depth) for depth in (0.0, table, back.height))
        return ((top + middle) * table + (middle + foot) * back.water) / 2

    def _between(self, back: Back, top: Number, bottom: Number, suction: Number) -> list[Thrust]:
        """Between two depths, in pieces over which the pressure is linear."""
        gain_starts = 0.0 if self.soil.c_datum is None else back.foot + back.height - self.soil.c_datum

        def pressure(depth: Number) -> Number:
            c = self.soil.c + suction + self.soil.c_gradient * np.maximum(depth - gain_starts, 0)
            return np.asarray(self.ka * self._stress(back, depth) - 2 * c * np.sqrt(self.ka))

        depths = [top, np.clip(gain_starts, top, bottom), bottom] if gain_starts > 0 else [top, bottom]
        parts = []
        for upper, lower in zip(depths, depths[1:], strict=False):
            force, moment = compressed(pressure(upper), pressure(lower), lower - upper)
            parts.append(Thrust(force, moment + force * (back.height - lower)))
        return parts
