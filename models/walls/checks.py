"""Sliding, overturning, bearing and the joints of a wall, for single values or for arrays of samples."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, Number
from ..ground.materials import Soil
from ..ground.water import suction_share
from .bearing import bearing_capacity
from .earth import Backfill
from .materials import WallMaterials
from .pressure import coulomb_passive
from .shape import Stack, WallShape
from .wedges import Wedges

_GREATEST_FS = 100.0  # Given where nothing drives the wall.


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


def _forces(earth: Backfill, stack: Stack, wedges: Wedges | None) -> Forces:
    m, batter = earth.m, earth.shape.batter
    cos, sin = math.cos(math.radians(batter)), math.sin(math.radians(batter))
    back = earth.back(stack.origin[1] * cos, stack.length * cos)
    head = back.water
    water, uplift = m.gamma_w * head**2 / (2 * cos), m.gamma_w * head * stack.contact / 2
    pushed = earth.thrust(back)
    if wedges is not None:
        by_wedges = wedges.thrust(m, earth.delta, -batter, head)
        pushed = pushed.plus(np.maximum(by_wedges - pushed.force, 0), back.height / 2)
    thrust, moment = pushed
    rubs, presses = np.sin(np.radians(earth.delta)), np.cos(np.radians(earth.delta))
    own, soil = m.gamma * stack.wall.area, m.backfill.gamma * stack.soil.area
    weight = own + soil
    along, up = own * stack.wall.x + soil * stack.soil.x, own * stack.wall.y + soil * stack.soil.y
    return Forces(
        weight=weight,
        thrust=thrust,
        thrust_height=moment / np.maximum(thrust, 1e-9) / cos,
        water=water,
        uplift=uplift,
        normal=weight * (cos + m.kh * sin) + thrust * rubs - uplift,
        shear=thrust * presses + water + weight * (m.kh * cos - sin),
        holding=along * cos + up * sin + thrust * rubs * stack.back,
        turning=(moment * presses + water * head / 3) / cos
        + uplift * stack.contact * 2 / 3
        + m.kh * (up * cos - along * sin),
    )


def _cohesion_at_base(soil: Soil, embedment: float, wet: BoolArray) -> Number:
    """Suction counts only if the water stays below the ground that bears the wall."""
    below_datum = embedment if soil.c_datum is None else max(soil.c_datum, 0.0)
    suction = soil.c_suction * ~wet * suction_share(soil.ru * soil.gamma * (embedment + 1), 0.0)
    return soil.c + soil.c_gradient * below_datum + suction


def check_wall(shape: WallShape, materials: WallMaterials, wedges: list[Wedges] | None = None) -> WallChecks:
    """Every check but overall stability. `wedges`, one per stack, add the thrust of irregular ground.

    Passive pressure on the embedment helps against sliding only. The surcharge never holds the wall down.
    """
    m, earth, ground = materials, Backfill(shape, materials), materials.foundation
    base, *joints = (_forces(earth, stack, wedges[i] if wedges else None) for i, stack in enumerate(shape.stacks))
    width, depth = shape.stacks[0].contact, shape.embedment
    pressed = np.maximum(base.normal, 1e-9)
    eccentricity = width / 2 - (base.holding - base.turning) / pressed
    effective = np.maximum(width - 2 * np.abs(np.nan_to_num(eccentricity)), 0)
    touching = np.minimum(width, 1.5 * effective)
    wet = np.logical_or(m.submerged, np.greater(m.water_height, 0))
    gamma = np.maximum(ground.gamma - np.maximum(m.gamma_w * wet, ground.ru * ground.gamma), 0)
    cohesion = _cohesion_at_base(ground, depth, wet)
    passive = np.nan_to_num(coulomb_passive(ground.phi, kh=m.kh)) * gamma * depth**2 / 2 if depth else 0.0
    friction = np.minimum(2 / 3 * ground.phi if m.base_friction is None else m.base_friction, ground.phi)
    grip = pressed * np.tan(np.radians(friction)) + m.adhesion * cohesion * touching + passive
    bears = np.maximum(effective, 1e-9)
    capacity = bearing_capacity(cohesion, ground.phi, gamma, bears, depth, pressed, base.shear, shape.batter)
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
