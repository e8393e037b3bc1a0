"""The ground under and before a wall: its weights, its water and its passive thrust.

A wall is tried on the soil named as its foundation, as if that were all the ground, and on the `Subsoil` that a
section really has. The worse counts.
"""

import functools
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, Number
from ..ground.materials import Soil
from ..ground.water import suction_share
from .materials import WallMaterials
from .pressure import coulomb_passive
from .shape import WallShape
from .survey import FARTHEST, PASSIVE_REACH, fading


class Weight(NamedTuple):
    """Of a column of soil, in kPa."""

    total: Number
    effective: Number

    def on(self, soil: Soil) -> Number:
        """The effective stress that it leaves in a soil beneath it."""
        return np.minimum(self.effective, self.total * (1 - soil.ru))


class Overburden(NamedTuple):
    """The ground in front, above the base. `strength` is its c + sigma' tan phi, summed over its depth."""

    weight: Weight
    strength: Number


def lowered(known: Number, found: Number, counts: Number) -> Number:
    """What is `known`, moved down toward anything less that was `found`, by the share that it `counts`."""
    return known - counts * np.maximum(known - found, 0)


def _least(by_column: Number, counts: FloatArray) -> FloatArray:
    """Over the columns in front, of which the first is at the toe."""
    values = np.asarray(by_column)
    return np.asarray(np.min(lowered(values[0], values, counts), axis=0))


class Footing:
    """Depths are below the toe. Once the water is within a width of the base, all of this ground is buoyant."""

    def __init__(self, shape: WallShape, m: WallMaterials) -> None:
        self.shape, self.m, self.width = shape, m, shape.stacks[0].contact
        self.is_wet = np.logical_or(m.submerged, np.greater(m.water_height, 0))
        self._coefficients: dict[Soil, Number] = {}
        self._passives: dict[float, Number] = {}
        self.passive = self.passive_to(0.0)

    def is_wet_at(self, depth: Number) -> BoolArray:
        """Whether water reaches what bears a load at this depth."""
        if not self.m.beneath:
            return np.asarray(self.is_wet)
        return np.asarray(self.is_wet | (self.m.beneath.water_depth < depth + self.width))

    def gamma(self, soil: Soil, depth: Number = 0.0) -> Number:
        """Effective."""
        lift = np.maximum(self.m.gamma_w * self.is_wet_at(depth), soil.ru * soil.gamma)
        return np.asarray(np.maximum(soil.gamma - lift, 0))

    def cohesion(self, soil: Soil, depth: Number = 0.0) -> Number:
        """Suction counts only if the water stays below what bears the wall."""
        cover = self.shape.embedment + depth
        below_datum = cover if soil.c_datum is None else np.maximum(soil.c_datum + depth, 0.0)
        suction = soil.c_suction * ~self.is_wet_at(depth) * suction_share(soil.ru * soil.gamma * (cover + 1), 0.0)
        return np.asarray(soil.c + soil.c_gradient * below_datum + suction)

    def weight(self, thicknesses: Iterable[tuple[int, Number]]) -> Weight:
        """Of these layers of the subsoil, from the base's level down."""
        subsoil = self.m.beneath
        depth: Number = 0.0
        total: Number = 0.0
        effective: Number = 0.0
        if not subsoil:
            return Weight(total, effective)
        for layer, thickness in thicknesses:
            total = total + subsoil.soils[layer].gamma * thickness
            effective = effective + self.gamma(subsoil.soils[layer]) * thickness
            depth = depth + thickness
        drowned = np.maximum(depth - subsoil.water_depth, 0) * ~self.is_wet
        return Weight(total, np.maximum(effective - self.m.gamma_w * drowned, 0))

    @functools.cached_property
    def reach(self) -> Number:
        """How far in front of the toe Prandtl's mechanism runs: B tan(45 + phi / 2) exp(pi / 2 tan phi)."""
        phi = np.radians(functools.reduce(np.maximum, (soil.phi for soil in self.m.soils_at_base)))
        length = np.tan(np.pi / 4 + phi / 2) * np.exp(np.pi / 2 * np.tan(phi))
        return np.asarray(self.width * np.minimum(length, FARTHEST))

    @functools.cached_property
    def overburden(self) -> Overburden:
        """The lightest and the weakest within the mechanism's reach."""
        soil, depth, subsoil = self.m.foundation, self.shape.embedment, self.m.beneath
        named = self._overburden([(soil, depth)])
        if not (subsoil and depth):
            return named
        cover = subsoil.survey.cover(0.0)
        real = self._overburden(zip(subsoil.soils, cover.thicknesses[:, :, None], strict=True))
        counts = fading(cover.distances[:, None], 0.0, self.reach)
        total = np.minimum(named.weight.total, _least(real.weight.total, counts))
        effective = np.minimum(named.weight.effective, _least(real.weight.effective, counts))
        return Overburden(Weight(total, effective), _least(real.strength, counts))

    def _overburden(self, layers: Iterable[tuple[Soil, Number]]) -> Overburden:
        total: Number = 0.0
        effective: Number = 0.0
        strength: Number = 0.0
        for soil, thickness in layers:
            gain = self.gamma(soil) * thickness
            strength = strength + (soil.c + (effective + gain / 2) * np.tan(np.radians(soil.phi))) * thickness
            total, effective = total + soil.gamma * thickness, effective + gain
        return Overburden(Weight(total, effective), strength)

    def passive_to(self, depth: float) -> Number:
        """Rankine's thrust without cohesion, from the ground in front down to this depth."""
        if depth not in self._passives:
            self._passives[depth] = self._passive_to(depth)
        return self._passives[depth]

    def _passive_to(self, depth: float) -> Number:
        height, soil, subsoil = self.shape.embedment + depth, self.m.foundation, self.m.beneath
        if not height:
            return 0.0
        named = self._coefficient(soil) * self.gamma(soil) * height**2 / 2
        if not subsoil:
            return named
        cover = subsoil.survey.cover(depth)
        counts = fading(cover.distances, *(own * height for own in PASSIVE_REACH))
        below_ground = cover.tops[:, counts > 0, None] + self.shape.embedment
        real: Number = np.zeros_like(below_ground[0])
        total: Number = 0.0
        for own, top, foot in zip(subsoil.soils, below_ground, below_ground[1:], strict=False):
            if (foot > top).any():
                at_top = self._effective(own, total, top)
                total = total + own.gamma * (foot - top)
                real = real + self._coefficient(own) * (at_top + self._effective(own, total, foot)) / 2 * (foot - top)
        return np.minimum(named, _least(real, counts[counts > 0, None]))

    def cohesion_in_front(self, top: float, foot: float) -> Number:
        """The passive thrust of 2 c between two depths under the base's level, less as the ground falls away."""
        if not (self.m.beneath and foot > top):
            return 0.0
        cover = self.m.beneath.survey.cover(foot)
        thicknesses = np.diff(np.maximum(cover.tops, top), axis=0)[:, :, None]
        thrust = sum(2 * soil.c * own for soil, own in zip(self.m.beneath.soils, thicknesses, strict=True))
        counts = fading(cover.distances[:, None], *(own * (self.shape.embedment + foot) for own in PASSIVE_REACH))
        return _least(thrust, counts) * max(1 - math.tan(math.radians(self.m.front_slope)), 0)

    def _effective(self, soil: Soil, total: Number, below_ground: Number) -> Number:
        return np.maximum(total - np.maximum(self.m.gamma_w * self.is_wet * below_ground, soil.ru * total), 0)

    def _coefficient(self, soil: Soil) -> Number:
        if soil not in self._coefficients:
            self._coefficients[soil] = np.nan_to_num(coulomb_passive(soil.phi, slope=-self.m.front_slope, kh=self.m.kh))
        return self._coefficients[soil]
