"""The simplified methods of Bishop and Janbu, as kernels.

Both ignore the shear between slices, so a base carries
    S = (c b + (W - u b) tan phi) / (F m),   m = cos alpha + sin alpha tan phi / F,
and both solve
    sum w S / cos alpha = sum w (W tan alpha + H).
Janbu's horizontal equilibrium has w = 1. Bishop's moment equilibrium has w = the depth of the base
below the axis. On a circle that is R cos alpha, which gives the familiar sum S = sum W sin alpha.
"""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from .terms import Bases, Terms

_ITERATIONS = 80
_NO_STRENGTH = 1e-10  # kN m; a base with less cannot lock the mass, whatever its m


@inner_kernel
def simplified(g: FloatArray, f: FloatArray, n: int, moments: bool, cutoff: float) -> float:
    """FS by Bishop (`moments`) or Janbu, or infinity after one pass if it is above `cutoff`."""
    driving = scale = resisting = blocked = 0.0
    trial = min(cutoff, 1e6)
    for i in range(n):
        arm = -g[at.ARM_Y, i] if moments else 1.0
        width, weight, tan_phi, secant = g[at.WIDTH, i], f[at.VERTICAL, i], f[at.TAN_PHI, i], g[at.SECANT, i]
        strength = arm * secant * (f[at.COHESION, i] * width + (weight - f[at.PORE, i] * width) * tan_phi)
        push = arm * (weight * g[at.SIN, i] * secant + f[at.HORIZONTAL, i]) - (f[at.MOMENT, i] if moments else 0.0)
        f_m = trial * g[at.COS, i] + tan_phi * g[at.SIN, i]
        f[at.STRENGTH, i] = strength
        driving += push
        scale += abs(push)
        resisting += strength / f_m
        blocked += 1.0 if f_m <= 0 and strength > _NO_STRENGTH else 0.0
    if not driving > 1e-6 * scale:
        return at.INADMISSIBLE
    if cutoff < math.inf and (resisting >= driving or blocked > 0):
        return math.inf
    return _iterate(g, f, n, driving, trial * resisting / driving)


@kernel
def _iterate(g: FloatArray, f: FloatArray, n: int, driving: float, fs: float) -> float:
    """Newton's method on 1 / resistance, which is nearly linear in F, kept inside a bracket with m > 0."""
    pole = 0.0
    for i in range(n):
        # Only bases that dip against the slide can have m = 0.
        if g[at.SIN, i] < 0 and abs(f[at.STRENGTH, i]) > _NO_STRENGTH:
            pole = max(pole, -f[at.TAN_PHI, i] * g[at.SIN, i] * g[at.SECANT, i])
    low, high = pole, math.inf
    fs = fs if fs > pole + 1e-6 else 1.5 * pole + 0.1
    for _ in range(_ITERATIONS):
        resisting = falling = 0.0
        for i in range(n):
            inverse = 1 / (fs * g[at.COS, i] + f[at.TAN_PHI, i] * g[at.SIN, i])
            resisting += f[at.STRENGTH, i] * inverse
            falling += f[at.STRENGTH, i] * inverse * inverse * g[at.COS, i]
        if resisting > driving:
            low = fs
        else:
            high = fs
        step = resisting * (resisting - driving) / (driving * falling)
        sound = resisting > 0 and falling > 0
        if sound and abs(step) < 1e-5 * (fs - pole):
            return fs + step
        if sound and low < fs + step < high:
            fs += step
        elif high < math.inf:
            fs = low + (high - low) * (0.2 if low == pole else 0.5)
        else:
            fs *= 2
        if high - pole < 1e-7:  # The mass holds only where m reaches 0, or not at all.
            return pole if resisting > 0 else 0.0
    return low  # The bracket's safe end.


@kernel
def janbu_correction(f: FloatArray, n: int, bulge: float) -> float:
    """f0 = 1 + b1 (d/L - 1.4 (d/L)^2), held at its peak; b1 is 0.69 for c only, 0.31 for phi only, else 0.5."""
    cohesion = friction = 0.0
    for i in range(n):
        cohesion += f[at.COHESION, i]
        friction += f[at.TAN_PHI, i]
    b1 = 0.69 if friction == 0 else 0.31 if cohesion == 0 else 0.5
    ratio = min(bulge, 1 / 2.8)
    return 1 + b1 * (ratio - 1.4 * ratio**2)


def bishop_terms(bases: Bases, fs: float) -> Terms:
    normal = bases.normal(fs)
    weighting = -bases.arm_y / bases.shear_arm.mean()
    resisting = weighting * bases.strength(normal) / bases.cos
    driving = weighting * (bases.weight * bases.sin / bases.cos + bases.push) - bases.moment / bases.shear_arm.mean()
    return Terms(bases.m_alpha(fs), normal - bases.uplift, resisting, driving)


def janbu_terms(bases: Bases, fs: float) -> Terms:
    normal = bases.normal(fs)
    resisting = bases.strength(normal) / bases.cos
    driving = bases.weight * bases.sin / bases.cos + bases.push
    return Terms(bases.m_alpha(fs), normal - bases.uplift, resisting, driving)


def corrected_janbu_terms(bases: Bases, fs: float) -> Terms:
    f0 = janbu_correction(bases.f, len(bases.sin), bases.facts[at.BULGE])
    plain = janbu_terms(bases, fs / f0)
    return plain._replace(resisting=f0 * plain.resisting)
