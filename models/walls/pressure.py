"""Earth pressure coefficients. Angles are in degrees, and the thrust is K gamma H^2 / 2.

`back` is the angle of the wall's back from the vertical, positive where the soil rests on it and
negative where the wall leans into the soil. `slope` is that of the ground behind.
"""

import numpy as np

from ..arrays import FloatArray, Number


def _root(x: Number) -> FloatArray:
    """NaN, for no solution, where x is negative."""
    return np.asarray(np.sqrt(np.where(np.greater_equal(x, -1e-12), np.abs(x), np.nan)))


def rankine_active(phi: Number, slope: Number = 0.0) -> FloatArray:
    """For a thrust parallel to the ground; tan^2(45 - phi / 2) if that is level. NaN if slope > phi."""
    cos = np.cos(np.radians(slope))
    root = _root(cos**2 - np.cos(np.radians(phi)) ** 2)
    return np.asarray(cos * (cos - root) / (cos + root))


def rankine_passive(phi: Number, slope: Number = 0.0) -> FloatArray:
    """tan^2(45 + phi / 2) on level ground."""
    return np.asarray(np.cos(np.radians(slope)) ** 2 / rankine_active(phi, slope))


def _wedge(phi: Number, delta: Number, back: Number, slope: Number, kh: Number, side: int) -> FloatArray:
    """Mononobe and Okabe's coefficient: active for side = 1, passive for side = -1."""
    phi, delta, back, slope = (np.radians(angle) for angle in (phi, delta, back, slope))
    psi = np.arctan(kh)
    tilt = np.cos(delta + side * back + psi)
    tilt = np.where(tilt > 0, tilt, np.nan)
    spare = phi - side * slope - psi
    root = _root(np.sin(phi + delta) * np.sin(spare) / (tilt * np.cos(slope - back)))
    bracket = np.where((spare >= -1e-12) & (side * root > -1), 1 + side * root, np.nan)
    return np.asarray(np.cos(phi - side * back - psi) ** 2 / (np.cos(psi) * np.cos(back) ** 2 * tilt * bracket**2))


def coulomb_active(
    phi: Number, delta: Number = 0.0, back: Number = 0.0, slope: Number = 0.0, kh: Number = 0.0
) -> FloatArray:
    """Coulomb's Ka with wall friction `delta`, or Mononobe and Okabe's if kh > 0.

    NaN where there is no solution, because slope + atan(kh) > phi and the ground itself slides.
    """
    return _wedge(phi, delta, back, slope, kh, 1)


def held_active(phi: Number, delta: Number, back: Number, slope: Number, kh: Number = 0.0) -> FloatArray:
    """`coulomb_active`, with its root held at zero where friction alone would let the ground slide."""
    return coulomb_active(phi, delta, back, np.minimum(slope, phi - np.degrees(np.arctan(kh))), kh)


def coulomb_passive(
    phi: Number, delta: Number = 0.0, back: Number = 0.0, slope: Number = 0.0, kh: Number = 0.0
) -> FloatArray:
    """Coulomb's Kp, or Mononobe and Okabe's if kh > 0. It is too high for delta above phi / 3."""
    return _wedge(phi, delta, back, slope, kh, -1)


def compressed(top: Number, foot: Number, length: Number) -> tuple[FloatArray, FloatArray]:
    """Force, and its moment about the foot, of a pressure that is linear from top to foot. Tension counts as 0."""
    loaded = length * np.clip(np.maximum(top, foot) / np.maximum(np.abs(foot - top), 1e-12), 0, 1)
    unloaded_below = np.where(foot < 0, length - loaded, 0.0)
    top, foot = np.maximum(top, 0), np.maximum(foot, 0)
    force = loaded * (top + foot) / 2
    return np.asarray(force), np.asarray(loaded**2 * (2 * top + foot) / 6 + force * unloaded_below)
