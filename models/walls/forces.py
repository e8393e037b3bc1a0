"""The forces on a wall, or on the part of it above a joint."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number
from .earth import Back, Thrust
from .materials import Carried, WallMaterials
from .shape import Stack, WallShape

_GREATEST_FS = 100.0  # Given where nothing drives the wall.


class Forces(NamedTuple):
    """On one stack, per metre and in the wall's axes. Moments are about its front edge.

    `water` is the force behind less that in front.
    """

    weight: Number
    thrust: Number
    thrust_height: Number
    water: Number
    uplift: Number
    normal: Number
    shear: Number
    holding: Number
    turning: Number


def ratio(resisting: Number, driving: Number) -> FloatArray:
    """As an FS, which is 0 where there is no solution."""
    return np.asarray(np.minimum(np.fmax(resisting / np.maximum(driving, 1e-9), 0), _GREATEST_FS))


def forces_without_earth(m: WallMaterials, batter: float, stack: Stack, back: Back) -> Forces:
    """Of the weight, its shaking and the water. Soil on the steps counts as weight."""
    cos, sin = math.cos(math.radians(batter)), math.sin(math.radians(batter))
    behind, in_front = back.water, np.clip(m.front_water - back.foot, 0, back.water)
    water = m.gamma_w * (behind**2 - in_front**2) / (2 * cos)
    water_moment = m.gamma_w * (behind**3 - in_front**3) / (6 * cos**2)
    uplift = m.gamma_w * (behind + in_front) * stack.contact / 2
    uplift_moment = m.gamma_w * (2 * behind + in_front) * stack.contact**2 / 6
    own, soil = m.gamma * stack.wall.area, m.backfill.gamma * stack.soil.area
    weight = own + soil
    along = own * stack.wall.x + soil * stack.soil.x
    up = own * stack.wall.y + soil * stack.soil.y
    if back.foot < 1e-9:  # The ru of the ground lifts the base as it would a slice's.
        by_ru = np.maximum(m.base_ru * weight - uplift, 0)
        uplift, uplift_moment = uplift + by_ru, uplift_moment + by_ru * stack.contact / 2
    # Buoyancy is plumb, so under a batter part of it acts along the base.
    tilted_lift = m.gamma_w * in_front * stack.contact * sin / cos
    return Forces(
        weight=weight,
        thrust=0.0,
        thrust_height=0.0,
        water=water,
        uplift=uplift,
        normal=weight * (cos + m.kh * sin) - uplift,
        shear=water + tilted_lift + weight * (m.kh * cos - sin),
        holding=along * cos + up * sin,
        turning=water_moment + uplift_moment + tilted_lift * in_front / (2 * cos) + m.kh * (up * cos - along * sin),
    )


def with_earth(forces: Forces, thrust: Thrust, batter: float, stack: Stack) -> Forces:
    moment = thrust.moment / math.cos(math.radians(batter))
    return forces._replace(
        thrust=thrust.size,
        thrust_height=moment / np.maximum(thrust.presses, 1e-9),
        normal=forces.normal + thrust.rubs,
        shear=forces.shear + thrust.presses,
        holding=forces.holding + thrust.rubs * stack.back,
        turning=forces.turning + moment,
    )


def with_load(forces: Forces, m: WallMaterials, shape: WallShape) -> Forces | None:
    """With what stands on the wall, and the surcharge over its rear steps. None if there is neither."""
    cos, sin = math.cos(math.radians(shape.batter)), math.sin(math.radians(shape.batter))
    (start, _), (end, _) = shape.tilted(
        np.array([[shape.courses[-1].back, shape.height], [shape.stacks[0].back, shape.height]])
    )
    on_steps, carried = m.surcharge * (end - start), m.carried or Carried()
    force, moment = on_steps + carried.force, on_steps * (start + end) / 2 + carried.moment
    if not np.any(force):
        return None
    return forces._replace(
        normal=forces.normal + force * cos, shear=forces.shear - force * sin, holding=forces.holding + moment
    )
