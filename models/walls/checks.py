"""Sliding, overturning, bearing and the joints of a wall, for single values or for arrays of samples."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, Number
from .earth import Backfill, Thrust
from .footing import Footing
from .forces import Forces, forces_without_earth, ratio, with_earth, with_load
from .materials import WallMaterials
from .shape import Stack, WallShape
from .sinking import Sinking
from .sliding import Sliding
from .thrusts import active_thrusts
from .wedges import Wedges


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


class _Ground(NamedTuple):
    """What resists, whatever the earth pressure."""

    passive: Number
    sliding: Sliding
    sinking: Sinking


def _checks(
    shape: WallShape, m: WallMaterials, ground: _Ground, forces: list[Forces], no_solution: BoolArray
) -> WallChecks:
    """Under one earth pressure."""
    base, *joints = forces
    width, pressed = shape.stacks[0].contact, np.maximum(base.normal, 1e-9)
    eccentricity = width / 2 - (base.holding - base.turning) / pressed
    effective = np.maximum(width - 2 * np.abs(np.nan_to_num(eccentricity)), 0)
    touching, bears = np.minimum(width, 1.5 * effective), np.maximum(effective, 1e-9)
    peak = np.where(touching < width, 2 * pressed / (1.5 * bears), pressed / width * (4 - 3 * effective / width))
    joint_grip = np.tan(np.radians(m.joint_friction))
    return WallChecks(
        sliding=np.asarray(ground.sliding.fs(base, touching)),
        overturning=ratio(base.holding, base.turning),
        bearing=ratio(ground.sinking.borne(base, bears) * (effective > 0), pressed),
        joint_sliding=[ratio(joint.normal * joint_grip, joint.shear) for joint in joints],
        joint_overturning=[ratio(joint.holding, joint.turning) for joint in joints],
        eccentricity=np.asarray(eccentricity),
        base_pressure=np.where(effective > 0, peak, np.inf),
        no_solution=no_solution,
        passive=ground.passive,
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
    earth, footing = Backfill(shape, materials), Footing(shape, materials)
    ground = _Ground(footing.passive, Sliding(footing), Sinking(footing))
    backs, thrusts, no_solution = active_thrusts(earth, stacks, wedges)
    rest = [forces_without_earth(materials, shape.batter, *pair) for pair in zip(stacks, backs, strict=True)]

    def under(each: list[Thrust]) -> WallChecks:
        parts = zip(rest, each, stacks, strict=True)
        forces = [with_earth(own, thrust, shape.batter, stack) for own, thrust, stack in parts]
        bare = _checks(shape, materials, ground, forces, no_solution)
        if (loaded := with_load(forces[0], materials, shape)) is None:
            return bare
        worse = _either(bare, _checks(shape, materials, ground, [loaded], no_solution), np.less_equal)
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
