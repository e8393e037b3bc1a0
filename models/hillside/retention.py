"""Kernels of a soil's water content and conductivity against its pressure head h, in metres and days.

Gardner: Se = K / ks = exp(alpha h). Van Genuchten: Se = (1 + (alpha |h|)^n)^(1/n - 1), with Mualem's K.

With n below 2, Mualem's K rises vertically at saturation, where Newton's method in h cannot settle. So the unknown
is v = -(scale |h|)^power in unsaturated soil and scale h in saturated. With power = n - 1, K is linear in v there.
"""

import math
from typing import NamedTuple

from ..arrays import FloatArray
from ..kernels.compiling import inner_kernel, kernel

# A soil is a row of these. CAPACITY is theta_s - theta_r, and N is 0 for Gardner's curve.
KS, ALPHA, N, CAPACITY = range(4)
_DRIEST = -500.0  # Gardner's exponent, short of underflow


class Unknown(NamedTuple):
    """How v stands for the head, in all the soils of one column."""

    scale: float
    power: float


class Moisture(NamedTuple):
    """Head, effective saturation and conductivity, each with its derivative in v."""

    h: float
    dh: float
    se: float
    dse: float
    k: float
    dk: float


@inner_kernel
def unknown_at(unknown: Unknown, h: float) -> float:
    return float(unknown.scale * h if h >= 0 else -((-unknown.scale * h) ** unknown.power))


@kernel
def moisture(soil: FloatArray, unknown: Unknown, v: float) -> Moisture:
    ks, n = soil[KS], soil[N]
    if v >= 0:
        return Moisture(v / unknown.scale, 1 / unknown.scale, 1.0, 0.0, ks, 0.0)
    h = (v if unknown.power == 1 else -math.exp(math.log(-v) / unknown.power)) / unknown.scale
    per_v, a = 1 / (unknown.power * v), max(-soil[ALPHA] * h, 1e-300)
    if n == 0:
        se = math.exp(max(-a, _DRIEST))
        return Moisture(h, h * per_v, se, -se * a * per_v, ks * se, -ks * se * a * per_v)
    lesser = a if n == 2 else math.exp((n - 1) * math.log(a))  # a^(n - 1)
    whole = 1 + lesser * a
    se = 1 / math.sqrt(whole) if n == 2 else math.exp((1 / n - 1) * math.log(whole))
    unfilled = min(lesser * se, 1.0)  # (1 - Se^(1/m))^m
    d_unfilled = (n - 1) * unfilled / whole * per_v
    dse, root = -a * d_unfilled, math.sqrt(se)
    dk = ks * (1 - unfilled) * ((1 - unfilled) * dse / (2 * root) - 2 * root * d_unfilled)
    return Moisture(h, h * per_v, se, dse, ks * root * (1 - unfilled) ** 2, dk)


@kernel
def head_at(soil: FloatArray, se: float) -> float:
    """The head at which the soil has this effective saturation, which is below 1."""
    n = soil[N]
    return float((math.log(se) if n == 0 else -((se ** (n / (1 - n)) - 1) ** (1 / n))) / soil[ALPHA])
