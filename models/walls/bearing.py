"""Vesic's (1975) bearing capacity of a strip."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number

# The factors' limits for phi = 0 are reached through this angle (degrees).
_LEAST_PHI = 1e-4


class Cover(NamedTuple):
    """Ground of another kind over the soil that bears: its effective `stress`, and its `share` of the depth factors."""

    stress: Number
    share: Number


def bearing_factors(phi: Number) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Nc, Nq = exp(pi tan phi) tan^2(45 + phi / 2), and N-gamma = 2 (Nq + 1) tan phi."""
    tan = np.tan(np.radians(np.clip(phi, _LEAST_PHI, 60)))
    nq = np.exp(np.pi * tan) * (tan + np.sqrt(1 + tan**2)) ** 2
    return (nq - 1) / tan, nq, 2 * (nq + 1) * tan


def bearing_capacity(
    c: Number,
    phi: Number,
    gamma: Number,
    width: Number,
    depth: Number,
    normal: Number,
    shear: Number,
    tilt: float = 0.0,
    ground_slope: float = 0.0,
    cover: Cover | None = None,
) -> FloatArray:
    """q = c Nc dc ic bc gc + (gamma D Nq dq iq + gamma B' N-gamma i-gamma / 2) bq gq, in kPa.

    `width` is the effective width B', `gamma` is effective, and `tilt` is the base's, in degrees.
    The inclination factors have m = 2, as for a strip. Ground that falls away at `ground_slope`
    has gq = (1 - tan beta)^2, and gc = 1 - 2 beta / (pi + 2) in clay, tending to gq with friction.
    With no `cover`, the same soil reaches the surface.
    """
    nc, nq, n_gamma = bearing_factors(phi)
    tan = (nq - 1) / nc
    stress, share = cover or Cover(gamma * depth, 1.0)
    ratio = depth / width
    ratio = share * np.where(ratio > 1, np.arctan(ratio), ratio)
    dc, dq = 1 + 0.4 * ratio, 1 + 2 * tan * (1 - tan / np.sqrt(1 + tan**2)) ** 2 * ratio
    upright = np.maximum(1 - np.abs(shear) / (normal + width * c / tan), 0)
    iq, bq = upright**2, np.maximum(1 - np.radians(tilt) * tan, 0) ** 2
    ic, bc = (np.maximum(factor - (1 - factor) / (nq - 1), 0) for factor in (iq, bq))
    gq = max(1 - math.tan(math.radians(ground_slope)), 0) ** 2
    gc = np.minimum(1 - 2 * math.radians(ground_slope) / (math.pi + 2), gq + (1 - gq) / nq)
    by_weight = gq * bq * iq * (stress * nq * dq + gamma * width * n_gamma * upright / 2)
    return np.asarray(c * nc * dc * ic * bc * gc + by_weight)
