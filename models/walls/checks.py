"""Sliding, overturning, bearing and the joints of a wall, for single values or for arrays of samples."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, Number
from ..ground.water import suction_share
from .bearing import bearing_capacity
from .earth import Backfill, Thrust
from .forces import Forces, forces_without_earth, with_earth, with_load
from .materials import WallMaterials
from .pressure import coulomb_passive
from .shape import Stack, WallShape
from .thrusts import active_thrusts
from .wedges import Wedges

_GREATEST_FS = 100.0  # Given where nothing drives the wall.
_SLIDES_WITHIN = 0.25  # of the base's width; a deeper slip is overall stability's
_TOUCHING = 0.01  # m


class WallChecks(NamedTuple):
    """FS of each check; `joint_sliding` and `joint_overturning` have one per joint, from the bottom up.

    Where the earth pressure has `no_solution`, every FS is 0. So is `bearing` where the resultant
    lies outside the base, and `base_pressure` is then infinite. `forces` are those that govern sliding.
    """

    sliding: FloatArray
    overturning: FloatArray
    bearing: FloatArray
    joint_sliding: list[FloatArray]
    joint_overturning: list[FloatArray]
    eccentricity: FloatArray
    base_pressure: FloatArray
    no_solution: BoolArray
    passive: Number
    forces: Forces


def _ratio(resisting: Number, driving: Number) -> FloatArray:
    return np.asarray(np.clip(np.nan_to_num(resisting / np.maximum(driving, 1e-9)), 0, _GREATEST_FS))


class _Footing:
    """The ground under and before the wall. Suction counts only if the water stays below what bears the wall."""

    def __init__(self, shape: WallShape, m: WallMaterials) -> None:
        soil, depth = m.foundation, shape.embedment
        wet = np.logical_or(m.submerged, np.greater(m.water_height, 0))
        self.gamma = np.maximum(soil.gamma - np.maximum(m.gamma_w * wet, soil.ru * soil.gamma), 0)
        below_datum = depth if soil.c_datum is None else max(soil.c_datum, 0.0)
        suction = soil.c_suction * ~wet * suction_share(soil.ru * soil.gamma * (depth + 1), 0.0)
        self.c = soil.c + soil.c_gradient * below_datum + suction
        friction = np.minimum(2 / 3 * soil.phi if m.base_friction is None else m.base_friction, soil.phi)
        self.tan_friction = np.tan(np.radians(friction))
        self._passive_gradient: Number = 0.0
        if depth or shape.batter or m.beneath:
            coefficient = np.nan_to_num(coulomb_passive(soil.phi, slope=-m.front_slope, kh=m.kh))
            self._passive_gradient = coefficient * self.gamma
        self.passive = self.passive_to(depth)

    def passive_to(self, depth: float) -> Number:
        return self._passive_gradient * depth**2 / 2


def _sliding_beneath(shape: WallShape, m: WallMaterials, footing: _Footing, base: Forces, touching: Number) -> Number:
    """On the level plane through a battered wall's heel, taking along the wedge of soil under its base."""
    cos, sin = math.cos(math.radians(shape.batter)), math.sin(math.radians(shape.batter))
    length, drop = shape.stacks[0].contact * cos, shape.stacks[0].contact * sin
    area = length * drop / 2
    seepage = m.gamma_w * np.maximum(m.water_height - m.front_water, 0) * drop / 2
    pressed = np.maximum(base.normal * cos - base.shear * sin + footing.gamma * area, 0)
    pushed = base.normal * sin + base.shear * cos + m.kh * m.foundation.gamma * area + seepage
    grip = pressed * np.tan(np.radians(m.foundation.phi)) + footing.c * touching * cos
    return _ratio(grip + footing.passive_to(shape.embedment + drop), pushed)


def _borne_beneath(shape: WallShape, m: WallMaterials, footing: _Footing, base: Forces, bears: Number) -> Number:
    """The least force that a deeper layer can bear, with the base's pressure spread down to it at 2 in 1."""
    least: Number = np.inf
    for depth, soil, _ in (own for own in m.beneath if own.is_thick):
        gamma, width = np.minimum(footing.gamma, soil.gamma * (1 - soil.ru)), bears + depth
        pressed, below = np.maximum(base.normal, 1e-9), shape.embedment + depth
        capacity = bearing_capacity(soil.c, soil.phi, gamma, width, below, pressed, base.shear, 0.0, m.front_slope)
        least = np.minimum(least, (capacity - gamma * depth) * width)
    return least


def _sliding_on_layers(shape: WallShape, m: WallMaterials, footing: _Footing, base: Forces, touching: Number) -> Number:
    """On the top of each layer near the base, taking along the soil between. On the base itself it grips as a base."""
    least: Number = _GREATEST_FS
    width = shape.stacks[0].contact
    for depth, soil, _ in (own for own in m.beneath if own.depth < _SLIDES_WITHIN * width):
        friction, cohesion = soil.phi, soil.c
        if depth < _TOUCHING:
            friction = np.minimum(2 / 3 * soil.phi if m.base_friction is None else m.base_friction, soil.phi)
            cohesion = m.adhesion * soil.c
        pressed = (
            np.maximum(base.normal, 0) * (1 - np.maximum(soil.ru - m.foundation.ru, 0)) + footing.gamma * depth * width
        )
        grip = (
            pressed * np.tan(np.radians(friction)) + cohesion * touching + footing.passive_to(shape.embedment + depth)
        )
        # The thrust grows with the square of the depth.
        least = np.minimum(least, _ratio(grip, base.shear * (1 + depth / shape.height) ** 2))
    return least


def _checks(
    shape: WallShape, m: WallMaterials, footing: _Footing, forces: list[Forces], no_solution: BoolArray
) -> WallChecks:
    """Under one earth pressure."""
    base, *joints = forces
    width, pressed = shape.stacks[0].contact, np.maximum(base.normal, 1e-9)
    eccentricity = width / 2 - (base.holding - base.turning) / pressed
    effective = np.maximum(width - 2 * np.abs(np.nan_to_num(eccentricity)), 0)
    touching, bears = np.minimum(width, 1.5 * effective), np.maximum(effective, 1e-9)
    grip = pressed * footing.tan_friction + m.adhesion * footing.c * touching + footing.passive
    capacity = bearing_capacity(
        footing.c,
        m.foundation.phi,
        footing.gamma,
        bears,
        shape.embedment,
        pressed,
        base.shear,
        shape.batter,
        m.front_slope,
    )
    peak = np.where(touching < width, 2 * pressed / (1.5 * bears), pressed / width * (4 - 3 * effective / width))
    joint_grip = np.tan(np.radians(m.joint_friction))
    sliding = np.minimum(_ratio(grip, base.shear), _sliding_on_layers(shape, m, footing, base, touching))
    if shape.batter > 0:
        sliding = np.minimum(sliding, _sliding_beneath(shape, m, footing, base, touching))
    return WallChecks(
        sliding=sliding,
        overturning=_ratio(base.holding, base.turning),
        bearing=_ratio(np.minimum(capacity * effective, _borne_beneath(shape, m, footing, base, bears)), pressed),
        joint_sliding=[_ratio(joint.normal * joint_grip, joint.shear) for joint in joints],
        joint_overturning=[_ratio(joint.holding, joint.turning) for joint in joints],
        eccentricity=np.asarray(eccentricity),
        base_pressure=np.where(effective > 0, peak, np.inf),
        no_solution=no_solution,
        passive=footing.passive,
        forces=base,
    )


def _either(first: WallChecks, second: WallChecks, pick: Callable[[Number, Number], BoolArray]) -> WallChecks:
    """Check by check, the `first` wherever `pick` holds of its FS and the second's."""

    def chosen(own: FloatArray, other: FloatArray) -> FloatArray:
        return np.where(pick(own, other), own, other)

    by_sliding = pick(first.sliding, second.sliding) | first.no_solution
    by_centring = pick(-np.abs(first.eccentricity), -np.abs(second.eccentricity)) | first.no_solution
    return first._replace(
        sliding=chosen(first.sliding, second.sliding),
        overturning=chosen(first.overturning, second.overturning),
        bearing=chosen(first.bearing, second.bearing),
        joint_sliding=list(map(chosen, first.joint_sliding, second.joint_sliding)),
        joint_overturning=list(map(chosen, first.joint_overturning, second.joint_overturning)),
        eccentricity=np.where(by_centring, first.eccentricity, second.eccentricity),
        base_pressure=-chosen(-first.base_pressure, -second.base_pressure),
        forces=Forces(*(np.where(by_sliding, *pair) for pair in zip(first.forces, second.forces, strict=True))),
    )


def check_wall(shape: WallShape, materials: WallMaterials, wedges: list[Wedges] | None = None) -> WallChecks:
    """Every check but overall stability. `wedges`, one per stack, add the thrust of irregular ground.

    A cohesive backfill is credited with no more than the better of two cases: cracked, and with no cohesion at all.
    Passive pressure on the embedment helps against sliding only. A load never holds the wall down: it counts
    in bearing and eccentricity, and only if it makes them worse.
    """
    return check_stacks(shape, shape.stacks, materials, wedges)


def check_stacks(
    shape: WallShape, stacks: Sequence[Stack], materials: WallMaterials, wedges: list[Wedges] | None
) -> WallChecks:
    """`check_wall` for the first of the shape's stacks: the base alone, or with its joints."""
    earth, footing = Backfill(shape, materials), _Footing(shape, materials)
    backs, thrusts, no_solution = active_thrusts(earth, stacks, wedges)
    rest = [forces_without_earth(materials, shape.batter, *pair) for pair in zip(stacks, backs, strict=True)]

    def under(each: list[Thrust]) -> WallChecks:
        parts = zip(rest, each, stacks, strict=True)
        forces = [with_earth(own, thrust, shape.batter, stack) for own, thrust, stack in parts]
        bare = _checks(shape, materials, footing, forces, no_solution)
        if (loaded := with_load(forces[0], materials, shape)) is None:
            return bare
        worse = _either(bare, _checks(shape, materials, footing, [loaded], no_solution), np.less_equal)
        return bare._replace(bearing=worse.bearing, eccentricity=worse.eccentricity, base_pressure=worse.base_pressure)

    unknown = np.where(no_solution, np.nan, 0.0)
    active = under([thrust.plus(Thrust(unknown, unknown, unknown)) for thrust in thrusts])
    if not earth.is_cohesive:
        return active
    cracked = under([earth.cracked(back) for back in backs])
    loose = [earth.cohesionless(back) for back in backs]
    if wedges and materials.crack_fill:  # Wet ground may stand just behind a fill that drains.
        loose = active_thrusts(Backfill(shape, materials.without_cohesion()), stacks, wedges).thrusts
    cohesionless = under(loose)
    return _either(active, _either(cracked, cohesionless, np.greater_equal), np.less_equal)
