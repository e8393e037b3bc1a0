"""How far a slide travels, by published regressions. L is level distance from the back of the scar."""

import numpy as np

from ..arrays import FloatArray, Number

# Corominas (1996): log10(H / L) = A + B log10(volume in m3), with 95% limits of about 0.4.
COROMINAS = {
    "translational": (-0.159, -0.068),
    "debris_flow": (-0.012, -0.105),
    "earthflow": (-0.214, -0.070),
}
# The standard deviation of log10 L. Finlay's is from his range of 10.6 to 16.3 m about 13.2, taken as 95%.
LOG_SCATTER = {**dict.fromkeys(COROMINAS, 0.2), "cut_slope": 0.048}


def median_travel(kind: str, fall: Number, volume: Number, angle: float) -> FloatArray:
    """By Corominas, or for a `cut_slope` by Finlay (1999): log L = 0.109 + 1.010 log H - 0.506 log tan(angle)."""
    if kind == "cut_slope":
        return np.asarray(10**0.109 * np.power(fall, 1.010) * np.tan(np.radians(min(angle, 89.0))) ** -0.506)
    a, b = COROMINAS[kind]
    return np.asarray(fall / (10**a * np.power(volume, b)))
