"""The thrust of a plane backfill, by the coefficients of earth pressure."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, Number
from ..ground.materials import Soil
from ..ground.water import suction_share
from .materials import WallMaterials
from .pressure import compressed, held_active, rankine_active
from .shape import WallShape

LEAST_FLUID = 4.7  # kN/m3, or 30 lb/ft3: no backfill is taken to press less than a fluid of this weight
_QUAKE_HEIGHT = 0.6  # of the seismic part of the thrust; Seed and Whitman (1970)


class NearLoads(NamedTuple):
    """Their mean `pressure`, and each one's force times the height above the wall's middle at which it presses."""

    pressure: Number = 0.0
    moment: Number = 0.0


class Back(NamedTuple):
    """The plane that the earth presses on: its `foot` above the toe, its `height`, and the `water` over its foot.

    `surcharge` is the vertical stress at its top, and `load_moment` that of any loads near it.
    """

    foot: float
    height: float
    water: Number
    surcharge: Number
    load_moment: Number

    @property
    def dry_height(self) -> Number:
        return self.height - self.water


class Thrust(NamedTuple):
    """An effective force: what `presses` on the back, with its `moment` about the foot, and what `rubs` down it."""

    presses: Number = 0.0
    moment: Number = 0.0
    rubs: Number = 0.0

    @property
    def size(self) -> Number:
        return np.hypot(self.presses, self.rubs)

    def plus(self, other: "Thrust") -> "Thrust":
        return Thrust(self.presses + other.presses, self.moment + other.moment, self.rubs + other.rubs)


def _wall_friction(m: WallMaterials, slope: float) -> Number:
    """The backfill's, or less where weaker ground stands against the back: then the mean along it."""

    def of(soil: Soil) -> Number:
        given = 2 / 3 * soil.phi if m.wall_friction is None else m.wall_friction
        return np.minimum(slope if m.rankine else given, soil.phi)

    least = of_backfill = of(m.backfill)
    for shares in m.against:
        lost = sum(own.amount * np.maximum(of_backfill - of(m.retained[own.layer]), 0) for own in shares)
        least = np.minimum(least, of_backfill - lost)
    return least


class Backfill:
    """The pressure coefficients, which every stack shares. `delta` is the thrust's inclination, in degrees."""

    def __init__(self, shape: WallShape, m: WallMaterials) -> None:
        self.shape, self.m, self.soil = shape, m, m.backfill
        phi, slope = m.backfill.phi, shape.backfill_slope
        self.delta = _wall_friction(m, slope)
        self._cos, self._sin = np.cos(np.radians(self.delta)), np.sin(np.radians(self.delta))
        if m.rankine:
            self._ka = rankine_active(phi, np.minimum(slope, phi))
        else:
            self._ka = held_active(phi, self.delta, -shape.batter, slope)
        # Water that shakes with the soil adds to its inertia but not to its friction.
        wet = np.clip(m.water_height / shape.height, 0, 1) ** 2
        self._kh = m.kh * self.soil.gamma / np.maximum(self.soil.gamma - wet * m.gamma_w, 1e-3)
        self._quake: Number = 0.0
        if np.any(m.kh):
            self._quake = np.maximum(held_active(phi, self.delta, -shape.batter, slope, self._kh) - self._ka, 0)
        tilt, rise = math.radians(shape.batter), math.radians(slope)
        self._spreading = math.cos(tilt) * math.cos(rise) / math.cos(tilt + rise)

    @property
    def is_cohesive(self) -> bool:
        return bool(np.any(self.soil.c) or np.any(self.soil.c_suction) or np.any(self.soil.c_gradient))

    @property
    def hangs_on_cohesion(self) -> BoolArray:
        """Friction alone would not hold the backfill's own surface. The coefficients then say too little."""
        return np.asarray(self.shape.backfill_slope + np.degrees(np.arctan(self._kh)) > self.soil.phi + 1e-9)

    def slides(self, back: Back) -> BoolArray:
        """Whether an endless backfill slides on the plane through the heel that is parallel to its surface."""
        sin, cos = math.sin(math.radians(self.shape.backfill_slope)), math.cos(math.radians(self.shape.backfill_slope))
        stress = self._stress(back, back.height) * cos
        suction = self._suction(back) * suction_share(self.m.gamma_w * back.water, 0.0)
        friction = stress * (cos - self._kh * sin) * np.tan(np.radians(self.soil.phi))
        strength = self._cohesion(back, back.height) + suction + friction
        return np.asarray(self.hangs_on_cohesion & (strength <= stress * (sin + self._kh * cos)))

    def back(self, foot: float, height: float, loads: NearLoads) -> Back:
        """Soil with an ru pushes as if water stood in it with the same force."""
        by_ru = height * np.sqrt(self.soil.ru * self.soil.gamma / self.m.gamma_w)
        water = np.clip(np.maximum(self.m.water_height - foot, by_ru), 0, height)
        return Back(foot, height, water, (self.m.surcharge + loads.pressure) * self._spreading, loads.moment)

    def inclined(self, force: Number, height: Number) -> Thrust:
        return Thrust(force * self._cos, force * self._cos * height, force * self._sin)

    def cohesive(self, back: Back) -> Thrust:
        """Of the pressure Ka sigma' - 2 c sqrt(Ka), with no tension."""
        level = self._between(back, 0.0, back.dry_height, self._suction(back))
        if np.any(back.water):
            level = level.plus(self._between(back, back.dry_height, back.height, 0.0))
        static = Thrust(level.presses * self._cos, level.moment * self._cos, level.presses * self._sin)
        return static.plus(self._in_every_case(back))

    def cohesionless(self, back: Back) -> Thrust:
        """Of the pressure Ka sigma'."""
        force, moment, _ = self._overburden(back)
        return self.inclined(self._ka * force, moment / np.maximum(force, 1e-12)).plus(self._in_every_case(back))

    def cracked(self, back: Back) -> Thrust:
        """Of the least fluid, or of water as the cracks fill. Neither rubs on the wall."""
        fluid = LEAST_FLUID + self.m.crack_fill * (self.m.gamma_w - LEAST_FLUID)
        force, moment, _ = self._overburden(back)
        return Thrust(fluid / self.soil.gamma * force, fluid / self.soil.gamma * moment).plus(self._in_every_case(back))

    def _in_every_case(self, back: Back) -> Thrust:
        """The earthquake's thrust, and what near loads and ru add by pressing high.

        A wedge passes on sqrt(Ka) of a load. An ru presses up to the top, above the water that stands for it.
        """
        by_loads = np.sqrt(self._ka) * self._cos * back.load_moment
        by_ru = np.maximum(self.soil.ru * self.soil.gamma * back.height**3 - self.m.gamma_w * back.water**3, 0) / 6
        high = Thrust(moment=by_loads + by_ru * np.maximum(1 - self._ka * self._cos, 0))
        if not np.any(self._quake):
            return high
        return high.plus(self.inclined(self._quake * self._overburden(back).presses, _QUAKE_HEIGHT * back.height))

    def _stress(self, back: Back, depth: Number) -> Number:
        """The effective vertical stress."""
        buoyancy = np.minimum(self.m.gamma_w, self.soil.gamma) * np.maximum(depth - back.dry_height, 0)
        return np.asarray(back.surcharge + self.soil.gamma * depth - buoyancy)

    def _overburden(self, back: Back) -> Thrust:
        """Of a pressure equal to that stress."""
        top, middle, foot = (self._stress(back, depth) for depth in (0.0, back.dry_height, back.height))
        above, below = (top + middle) * back.dry_height / 2, (middle + foot) * back.water / 2
        own_moments = ((2 * top + middle) * back.dry_height**2 + (2 * middle + foot) * back.water**2) / 6
        return Thrust(above + below, own_moments + above * back.water)

    def _suction(self, back: Back) -> Number:
        """Above the water."""
        return self.soil.c_suction * suction_share(self.soil.ru * self.soil.gamma * back.height / 2, 0.0)

    def _cohesion(self, back: Back, depth: Number) -> Number:
        return np.asarray(self.soil.c + self.soil.c_gradient * np.maximum(depth - _gain_starts(self.soil, back), 0))

    def _between(self, back: Back, top: Number, bottom: Number, suction: Number) -> Thrust:
        """The active pressure between two depths, as if level, in pieces over which it is linear."""

        def pressure(depth: Number) -> Number:
            relief = 2 * (self._cohesion(back, depth) + suction) * np.sqrt(self._ka)
            return np.asarray(self._ka * self._stress(back, depth) - relief)

        kink = _gain_starts(self.soil, back)
        depths = [top, np.clip(kink, top, bottom), bottom] if kink > 0 else [top, bottom]
        total = Thrust()
        for upper, lower in zip(depths, depths[1:], strict=False):
            force, moment = compressed(pressure(upper), pressure(lower), lower - upper)
            total = total.plus(Thrust(force, moment + force * (back.height - lower)))
        return total


def _gain_starts(soil: Soil, back: Back) -> float:
    """The depth from which c grows."""
    return 0.0 if soil.c_datum is None else back.foot + back.height - soil.c_datum
