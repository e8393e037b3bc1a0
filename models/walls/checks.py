"""Sliding, overturning, bearing and the joints of a wall, for single values or for arrays of samples."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.materials import Soil
from ..ground.water import GAMMA_WATER
from .bearing import bearing_capacity
from .pressure import compressed, coulomb_active, coulomb_passive, rankine_active
from .shape import Stack, WallShape
from .wedges import Wedges

_GREATEST_FS = 100.0  # Given where nothing drives the wall.
_QUAKE_HEIGHT = 0.6  # of the seismic part of the thrust; Seed and Whitman (1970)


@dataclass(frozen=True, eq=False)
class WallMaterials:
    """Angles in degrees. A friction of None is 2/3 of the soil's phi.

    `water_height` is above the heel, with none in front. `adhesion` is the share of the foundation's c
    that acts on the base. A `submerged` foundation bears with its buoyant weight. `loads` go with the wedges.
    """

    gamma: Number
    backfill: Soil
    foundation: Soil
    surcharge: Number = 0.0
    wall_friction: Number | None = None
    base_friction: Number | None = None
    joint_friction: Number = 35.0
    adhesion: float = 2 / 3
    water_height: Number = 0.0
    submerged: bool = False
    kh: Number = 0.0
    rankine: bool = False
    loads: tuple[Number, ...] = ()


class Forces(NamedTuple):
    """On one stack, per metre and in the wall's axes. Moments are about its front edge."""

    weight: Number
    thrust: Number
    thrust_height: Number
    water: Number
    uplift: Number
    normal: Number
    shear: Number
    holding: Number
    turning: Number


class WallChecks(NamedTuple):
    """FS of each check; `joint_sliding` and `joint_overturning` have one per joint, from the bottom up.

    Where the earth pressure has `no_solution`, every FS is 0. So is `bearing` where the resultant
    lies outside the base, and `base_pressure` is then infinite.
    """

    sliding: FloatArray
    overturning: FloatArray
    bearing: FloatArray
    joint_sliding: list[FloatArray]
    joint_overturning: list[FloatArray]
    eccentricity: FloatArray
    base_pressure: FloatArray
    no_solution: FloatArray
    passive: Number
    forces: Forces


def _ratio(resisting: Number, driving: Number) -> FloatArray:
    return np.asarray(np.clip(np.nan_to_num(resisting / np.maximum(driving, 1e-9)), 0, _GREATEST_FS))


class _Earth:
    """The pressure coefficients, which every stack shares."""

    def __init__(self, shape: WallShape, m: WallMaterials) -> None:
        self.shape, self.m = shape, m
        phi, slope = m.backfill.phi, shape.backfill_slope
        given = 2 / 3 * phi if m.wall_friction is None else m.wall_friction
        self.delta: Number = slope if m.rankine else np.minimum(given, phi)
        self.ka = rankine_active(phi, slope) if m.rankine else coulomb_active(phi, self.delta, -shape.batter, slope)
        self.relief = 2 * m.backfill.c * np.sqrt(self.ka)
        self.sin, self.cos = np.sin(np.radians(self.delta)), np.cos(np.radians(self.delta))
        self.quake: Number = 0.0
        if np.any(m.kh):
            # Water that shakes with the soil adds to its inertia but not to its friction.
            wet = np.clip(m.water_height / shape.height, 0, 1) ** 2
            kh = m.kh * m.backfill.gamma / np.maximum(m.backfill.gamma - wet * GAMMA_WATER, 1e-3)
            self.quake = np.maximum(coulomb_active(phi, self.delta, -shape.batter, slope, kh) - self.ka, 0)

    def thrust(self, height: float, water: Number) -> tuple[Number, Number]:
        """The effective thrust on a back of this vertical height, and its moment about the foot."""
        m, tilt, slope = self.m, math.radians(self.shape.batter), math.radians(self.shape.backfill_slope)
        top = m.surcharge * math.cos(tilt) * math.cos(slope) / math.cos(tilt + slope)
        middle = top + m.backfill.gamma * (height - water)
        foot = middle + np.maximum(m.backfill.gamma - GAMMA_WATER, 0) * water
        at_top, at_water, at_foot = (self.ka * stress - self.relief for stress in (top, middle, foot))
        force, moment = compressed(at_top, at_water, height - water)
        if np.any(water):
            lower, lower_moment = compressed(at_water, at_foot, water)
            force, moment = force + lower, moment + force * water + lower_moment
        extra = self.quake * ((top + middle) * (height - water) + (middle + foot) * water) / 2
        return force + extra, moment + extra * _QUAKE_HEIGHT * height


def _forces(earth: _Earth, stack: Stack, wedges: Wedges | None) -> Forces:
    m, batter = earth.m, earth.shape.batter
    cos, sin = math.cos(math.radians(batter)), math.sin(math.radians(batter))
    height = stack.length * cos
    # Soil with an ru pushes as if water stood in it with the same force.
    standing = np.maximum(m.water_height, earth.shape.height * np.sqrt(m.backfill.ru * m.backfill.gamma / GAMMA_WATER))
    head = np.clip(standing - stack.origin[1] * cos, 0, height)
    water, uplift = GAMMA_WATER * head**2 / (2 * cos), GAMMA_WATER * head * stack.contact / 2
    thrust, moment = earth.thrust(height, head)
    if wedges is not None:
        pushed = wedges.thrust(m.backfill, earth.delta, -batter, m.kh, m.loads, m.surcharge, water)
        extra = np.maximum(pushed - thrust, 0)
        thrust, moment = thrust + extra, moment + extra * height / 2
    own, soil = m.gamma * stack.wall.area, m.backfill.gamma * stack.soil.area
    weight = own + soil
    along, up = own * stack.wall.x + soil * stack.soil.x, own * stack.wall.y + soil * stack.soil.y
    return Forces(
        weight=weight,
        thrust=thrust,
        thrust_height=moment / np.maximum(thrust, 1e-9) / cos,
        water=water,
        uplift=uplift,
        normal=weight * (cos + m.kh * sin) + thrust * earth.sin - uplift,
        shear=thrust * earth.cos + water + weight * (m.kh * cos - sin),
        holding=along * cos + up * sin + thrust * earth.sin * stack.back,
        turning=(moment * earth.cos + water * head / 3) / cos
        + uplift * stack.contact * 2 / 3
        + m.kh * (up * cos - along * sin),
    )


def check_wall(shape: WallShape, materials: WallMaterials, wedges: list[Wedges] | None = None) -> WallChecks:
    """Every check but overall stability. `wedges`, one per stack, add the thrust of irregular ground.

    Passive pressure on the embedment helps against sliding only. The surcharge never holds the wall down.
    """
    m, earth, ground = materials, _Earth(shape, materials), materials.foundation
    base, *joints = (_forces(earth, stack, wedges[i] if wedges else None) for i, stack in enumerate(shape.stacks))
    width, depth = shape.stacks[0].contact, shape.embedment
    pressed = np.maximum(base.normal, 1e-9)
    eccentricity = width / 2 - (base.holding - base.turning) / pressed
    effective = np.maximum(width - 2 * np.abs(np.nan_to_num(eccentricity)), 0)
    touching = np.minimum(width, 1.5 * effective)
    wet = np.logical_or(m.submerged, np.greater(m.water_height, 0))
    gamma = np.maximum(ground.gamma - np.maximum(GAMMA_WATER * wet, ground.ru * ground.gamma), 0)
    passive = np.nan_to_num(coulomb_passive(ground.phi, kh=m.kh)) * gamma * depth**2 / 2 if depth else 0.0
    friction = np.minimum(2 / 3 * ground.phi if m.base_friction is None else m.base_friction, ground.phi)
    grip = pressed * np.tan(np.radians(friction)) + m.adhesion * ground.c * touching + passive
    bears = np.maximum(effective, 1e-9)
    capacity = bearing_capacity(ground.c, ground.phi, gamma, bears, depth, pressed, base.shear, shape.batter)
    peak = np.where(touching < width, 2 * pressed / (1.5 * bears), pressed / width * (4 - 3 * effective / width))
    joint_grip = np.tan(np.radians(m.joint_friction))
    return WallChecks(
        sliding=_ratio(grip, base.shear),
        overturning=_ratio(base.holding, base.turning),
        bearing=_ratio(capacity * effective, pressed),
        joint_sliding=[_ratio(joint.normal * joint_grip, joint.shear) for joint in joints],
        joint_overturning=[_ratio(joint.holding, joint.turning) for joint in joints],
        eccentricity=np.asarray(eccentricity),
        base_pressure=np.where(effective > 0, peak, np.inf),
        no_solution=np.isnan(base.thrust),
        passive=passive,
        forces=base,
    )
