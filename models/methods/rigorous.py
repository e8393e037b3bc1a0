"""Spencer's method and that of Morgenstern and Price, as kernels.

The shear between slices is X = lambda f(x) E, with f = 1 (Spencer) or a half sine. Each slice's
equilibrium carries the thrust E from its left side to its right:
    E_right P(f_right) = E_left P(f_left) + R - F T,
    P(f) = F (cos a + lambda f sin a) + tan phi (sin a - lambda f cos a),
    R = c l + (W cos a - H sin a - u l) tan phi,   T = W sin a + H cos a.
F and lambda are those for which the last E is zero and the moments balance.
"""

import math

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel
from .simplified import simplified
from .terms import Bases, Terms

# The equations have spurious roots. A true one is never this far below the simplified method's FS.
_LEAST_RATIO = 0.85
_ITERATIONS = 25
_OTHER_STARTS = (0.0, 1.0, -0.3)


@kernel
def rigorous(g: FloatArray, facts: FloatArray, f: FloatArray, half_sine: bool, cutoff: float) -> float:
    """FS, leaving lambda in f[SOLVED, 0], or infinity once it is clearly above `cutoff`."""
    n = int(facts[at.COUNT])
    start = simplified(g, f, n, facts[at.RADIUS] > 0, cutoff / _LEAST_RATIO)
    f[at.SOLVED, 0] = 0.0
    if start <= 0 or start == math.inf:
        return start
    fs = _newton(g, facts, f, half_sine, start, facts[at.LAMBDA], cutoff)
    for ratio in _OTHER_STARTS:
        if fs > 0:
            break
        again = _newton(g, facts, f, half_sine, start, ratio, cutoff)
        fs = again if again > 0 else max(fs, again)
    return fs


@kernel
def _newton(
    g: FloatArray,
    facts: FloatArray,
    f: FloatArray,
    half_sine: bool,
    start: float,
    ratio: float,
    cutoff: float,
) -> float:
    fs, fs_step, ratio_step = start, 0.0, ratio
    for _ in range(_ITERATIONS):
        force, force_f, force_r, moment, moment_f, moment_r, least_m, size = _imbalance(
            g, f, int(facts[at.COUNT]), half_sine, fs, ratio
        )
        if not least_m > 0:
            fs_step, ratio_step = fs_step / 2, ratio_step / 2
            fs, ratio = fs - fs_step, ratio - ratio_step
            continue
        # On a plane in cohesionless soil every slice balances alone, and lambda is immaterial.
        balanced = abs(force) < 1e-9 * size and abs(moment) < 1e-9 * size * abs(g[at.ARM_Y, 0])
        determinant = force_f * moment_r - force_r * moment_f
        fs_step = 0.0 if balanced else (force_r * moment - force * moment_r) / determinant
        ratio_step = 0.0 if balanced else (force * moment_f - force_f * moment) / determinant
        damping = max(1.0, abs(fs_step) / (0.3 * fs), abs(ratio_step) / (0.4 + 0.3 * abs(ratio)))
        if not damping < math.inf:
            break
        fs_step, ratio_step = fs_step / damping, ratio_step / damping
        fs, ratio = fs + fs_step, ratio + ratio_step
        if abs(fs_step) < 1e-5 * fs and abs(ratio_step) < 1e-4:
            f[at.SOLVED, 0] = ratio
            return fs if fs >= _LEAST_RATIO * start and least_m > facts[at.LEAST_M] else at.INADMISSIBLE
        if damping == 1 and fs - abs(fs_step) / 2 - 0.03 * fs * abs(ratio_step) > cutoff:
            return math.inf
        if abs(ratio) > 12:
            break
    return at.NOT_CONVERGED


@kernel
def _imbalance(
    g: FloatArray, f: FloatArray, n: int, half_sine: bool, fs: float, ratio: float
) -> tuple[float, float, float, float, float, float, float, float]:
    """The last thrust and the moment, each with its derivatives by F and lambda; least m-alpha; sum |T|."""
    thrust = thrust_f = thrust_r = moment = moment_f = moment_r = size = 0.0
    left, least = 0.0 if half_sine else 1.0, math.inf
    for i in range(n):
        sin, cos, tan_phi = g[at.SIN, i], g[at.COS, i], f[at.TAN_PHI, i]
        weight, push, length = f[at.VERTICAL, i], f[at.HORIZONTAL, i], g[at.WIDTH, i] * g[at.SECANT, i]
        resisting = f[at.COHESION, i] * length + (weight * cos - push * sin - f[at.PORE, i] * length) * tan_phi
        driving = weight * sin + push * cos
        right = g[at.SHAPE, i] if half_sine else 1.0
        level, tilted = fs * cos + tan_phi * sin, fs * sin - tan_phi * cos
        p_left, p_right = level + ratio * left * tilted, level + ratio * right * tilted
        inverse = 1 / p_right
        new = (thrust * p_left + resisting - fs * driving) * inverse
        shear_change = right * new - left * thrust  # over lambda
        new_f = (thrust_f * p_left - driving - cos * (new - thrust) - ratio * sin * shear_change) * inverse
        new_r = (thrust_r * p_left - tilted * shear_change) * inverse
        rx, ry = g[at.ARM_X, i], g[at.ARM_Y, i]
        arm_left, arm_right = rx * ratio * left - ry, rx * ratio * right - ry
        moment += f[at.MOMENT, i] + new * arm_right - thrust * arm_left
        moment_f += new_f * arm_right - thrust_f * arm_left
        moment_r += new_r * arm_right - thrust_r * arm_left + rx * shear_change
        least = min(least, p_right * abs(p_right) / (1 + (ratio * right) ** 2))
        thrust, thrust_f, thrust_r, left, size = new, new_f, new_r, right, size + abs(driving)
    least_m = math.copysign(math.sqrt(abs(least)), least) / fs
    return thrust, thrust_f, thrust_r, moment, moment_f, moment_r, least_m, size


def spencer_terms(bases: Bases, fs: float) -> Terms:
    return _terms(bases, fs, np.ones(len(bases.sin) + 1))


def morgenstern_price_terms(bases: Bases, fs: float) -> Terms:
    return _terms(bases, fs, np.append(0, bases.g[at.SHAPE]))


def _terms(bases: Bases, fs: float, shape: FloatArray) -> Terms:
    """Carry the thrust from the toe to the crest, with the lambda just solved for."""
    sin, cos, tan_phi = bases.sin, bases.cos, bases.tan_phi
    ratios = bases.f[at.SOLVED, 0] * shape
    resisting = bases.strength(bases.weight * cos - bases.push * sin)
    driving = bases.weight * sin + bases.push * cos
    level = fs * cos + tan_phi * sin
    tilted = fs * sin - tan_phi * cos
    thrust = [0.0]
    for i in range(len(sin)):
        carried = thrust[i] * (level[i] + ratios[i] * tilted[i])
        thrust.append((carried + resisting[i] - fs * driving[i]) / (level[i] + ratios[i + 1] * tilted[i]))
    return bases.by_moments(fs, bases.normal(fs, np.diff(ratios * thrust)))
