"""The ordinary method of slices."""

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel
from .terms import Bases, Terms


@kernel
def fellenius(g: FloatArray, f: FloatArray, n: int) -> float:
    """FS = sum (c l + (N - u l) tan phi) a / driving moment, with N = W cos alpha - H sin alpha.

    `a` is the arm of the base about the axis: on a circle the radius, and the moment R sum W sin alpha.
    The method leaves out the forces on a slice's sides, but a pond's must stay in N, or deep water would
    take away all friction.
    """
    resisting = driving = scale = 0.0
    for i in range(n):
        sin, cos, rx, ry = g[at.SIN, i], g[at.COS, i], g[at.ARM_X, i], g[at.ARM_Y, i]
        weight, push, length = f[at.VERTICAL, i], f[at.HORIZONTAL, i], g[at.WIDTH, i] * g[at.SECANT, i]
        normal = weight * cos - (push + f[at.SIDE_WATER, i]) * sin
        strength = f[at.COHESION, i] * length + (normal - f[at.PORE, i] * length) * f[at.TAN_PHI, i]
        resisting += strength * (rx * sin - ry * cos)
        moment = weight * rx - push * ry - f[at.MOMENT, i] - normal * (rx * cos + ry * sin)
        driving += moment
        scale += abs(moment)
    if not driving > 1e-6 * scale:
        return at.INADMISSIBLE
    return max(resisting / driving, 0.0)


def fellenius_terms(bases: Bases, fs: float) -> Terms:
    push = bases.push + bases.f[at.SIDE_WATER]
    return bases.by_moments(fs, bases.weight * bases.cos - push * bases.sin)
