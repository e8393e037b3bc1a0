"""Kernels for the bases on which the effective normal force comes out negative, so that friction drives the slide."""

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel


@inner_kernel
def _normal(g: FloatArray, f: FloatArray, i: int, ordinary: bool, fs: float) -> float:
    """N' by Fellenius (`ordinary`), or else N' m from vertical equilibrium."""
    sin, width, secant = g[at.SIN, i], g[at.WIDTH, i], g[at.SECANT, i]
    if ordinary:
        push = f[at.HORIZONTAL, i] + f[at.SIDE_WATER, i]
        return float(f[at.VERTICAL, i] * g[at.COS, i] - push * sin - f[at.PORE, i] * width * secant)
    weight = f[at.VERTICAL, i] + f[at.SIDE_SHEAR, i]
    return float(weight - f[at.PORE, i] * width - f[at.COHESION, i] * width * sin * secant / fs)


@kernel
def tension_matters(g: FloatArray, f: FloatArray, n: int, ordinary: bool, moments: bool, fs: float, by: float) -> bool:
    """Whether, to first order, such bases lower FS by the share `by`, or undo half the friction of the others."""
    lost = friction = falling = pore = 0.0
    for i in range(n):
        tan_phi, normal = f[at.TAN_PHI, i], _normal(g, f, i, ordinary, fs)
        per_m = 1.0 if ordinary else fs / (fs * g[at.COS, i] + tan_phi * g[at.SIN, i])
        weighting = 1.0 if moments else g[at.SECANT, i]
        own = weighting * normal * per_m * tan_phi
        strength = weighting * f[at.COHESION, i] * g[at.WIDTH, i] * g[at.SECANT, i] + own
        lost += max(-own, 0.0)
        friction += max(own, 0.0)
        falling += strength if ordinary else strength * g[at.COS, i] * per_m  # how fast S falls as F rises
        pore += f[at.PORE, i]
    return pore > 0 and not lost <= min(by * falling, friction / 2)


@kernel
def drop_friction_in_tension(g: FloatArray, f: FloatArray, n: int, ordinary: bool, fs: float) -> bool:
    """Give friction only to the bases that are pressed at this FS. Returns whether that changed any."""
    changed = False
    for i in range(n):
        tan_phi = f[at.GIVEN_TAN_PHI, i] if _normal(g, f, i, ordinary, fs) >= 0 else 0.0
        changed = changed or tan_phi != f[at.TAN_PHI, i]
        f[at.TAN_PHI, i] = tan_phi
    return changed
