"""A shallow slide on a plane parallel to a long slope."""

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.materials import Soil
from ..ground.water import GAMMA_WATER, suction_share


def infinite_slope(
    soil: Soil,
    angle: Number,
    depth: Number,
    water_height: Number = 0.0,
    root_cohesion: Number = 0.0,
    kh: Number = 0.0,
) -> FloatArray:
    """FS = (c + c_root + (sigma - u) tan phi) / tau, on a plane at the vertical `depth`.

    Water seeps parallel to the slope, `water_height` above the plane: u = gamma_w h cos^2 beta, or
    ru gamma z if that is more. The effective stress is not let fall below zero. Suction adds to c
    only where u is nil.
    """
    sin, cos = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    weight = soil.gamma * depth
    pore = np.maximum(GAMMA_WATER * np.clip(water_height, 0, depth) * cos**2, soil.ru * weight)
    effective = np.maximum(weight * cos * (cos - kh * sin) - pore, 0)
    cohesion = soil.c + soil.c_gradient * depth + soil.c_suction * suction_share(pore, 0.0) + root_cohesion
    strength = cohesion + effective * np.tan(np.radians(soil.phi))
    return np.asarray(strength / (weight * cos * (sin + kh * cos)))
