"""Spencer's method and that of Morgenstern and Price, as kernels.

The shear between slices is X = lambda f(x) E, with f = 1 (Spencer) or a half sine. Each slice's
equilibrium carries the thrust E from its left side to its right:
    E_right P(f_right) = E_left P(f_left) + R - F T,
    P(f) = F (cos a + lambda f sin a) + tan phi (sin a - lambda f cos a),
    R = c l + (W cos a - H sin a - u l) tan phi,   T = W sin a + H cos a.
F and lambda are those for which the last E is zero and the moments balance.

The moments make lambda the mean of tan a, weighted by E. So while the slices push on each other, the upper
ones bear down on the lower, and the shear between them resists the slide. Two kinds of root turn it around:
- A negative lambda is false if it rests on tension, which soil does not bear, or if it lowers the FS.
- If the slices pull more than they push, as behind a vertical face, the root may not raise the FS.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel
from .simplified import simplified
from .terms import Bases, Terms

_TRACE = 0.05  # of tension between slices, as a share of their compression
_POLE = 0.01  # Beside m = 0 one base can carry any force, and so balance any F.
_LEAST_RATIO = 0.85  # A true root is never this far below the simplified method's FS.
_ITERATIONS = 20


class _Root(NamedTuple):
    fs: float  # infinity if it is above the cutoff, NaN if the iteration fails
    ratio: float
    least_m: float


class _Imbalance(NamedTuple):
    """The last thrust and the moment, each with its derivatives by F and by lambda."""

    force: float
    force_f: float
    force_r: float
    moment: float
    moment_f: float
    moment_r: float
    least_m: float
    size: float  # sum |T|


@kernel
def rigorous(g: FloatArray, facts: FloatArray, f: FloatArray, half_sine: bool, cutoff: float) -> float:
    """FS, leaving lambda in f[SOLVED, 0], or infinity once it is clearly above `cutoff`.

    Without a true root a simplified method stands in: Bishop on a circle, else Janbu, who has lambda = 0.
    """
    n, circle = int(facts[at.COUNT]), facts[at.RADIUS] > 0
    start = simplified(g, f, n, circle, cutoff / _LEAST_RATIO)
    f[at.SOLVED, 0], f[at.ROOT, 0] = 0.0, at.TRUE_ROOT
    if start <= 0 or start == math.inf:
        return start
    if start < cutoff:  # It then matters whether there is a root, however high.
        cutoff = math.inf
    failure = at.NO_ROOT
    for ratio in (facts[at.LAMBDA], 0.0, 1.0):
        root = _newton(g, facts, f, half_sine, start, ratio, cutoff)
        if root.fs == math.inf:
            return math.inf
        if math.isnan(root.fs):
            continue
        failure, tension = at.FALSE_ROOT, _tension(g, f, n)
        shear_drives = root.ratio < 0 and (tension > _TRACE or root.fs < 0.98 * start)
        if shear_drives or root.least_m < _POLE or root.fs < _LEAST_RATIO * start:
            continue
        if tension > 1 and root.fs > 1.001 * start:
            break
        f[at.SOLVED, 0] = root.ratio
        if f[at.WET, 0]:
            _side_shear(g, f, n, half_sine, root.ratio)
        return root.fs if root.least_m > facts[at.LEAST_M] else at.INADMISSIBLE
    f[at.ROOT, 0] = failure
    # A trial shape that has no root because its toe is too steep is as inadmissible as one whose root has a small m.
    if facts[at.LEAST_M] > 0 and _imbalance(g, f, n, half_sine, start, facts[at.LAMBDA]).least_m < facts[at.LEAST_M]:
        return at.INADMISSIBLE
    for i in range(n):
        f[at.SIDE_SHEAR, i] = 0.0
    return start


@kernel
def _tension(g: FloatArray, f: FloatArray, n: int) -> float:
    """Sum E b where the slices pull on each other, over that where they push. A pond's push is not the soil's."""
    pushed = pulled = water = 0.0
    for i in range(n - 1):
        water += f[at.SIDE_WATER, i]
        thrust = (f[at.THRUST, i] - water) * (g[at.WIDTH, i] + g[at.WIDTH, i + 1])
        pushed += max(thrust, 0.0)
        pulled += max(-thrust, 0.0)
    return pulled / pushed if pushed > 0 else math.inf


@kernel
def _side_shear(g: FloatArray, f: FloatArray, n: int, half_sine: bool, ratio: float) -> None:
    left = 0.0
    for i in range(n):
        right = ratio * f[at.THRUST, i] * (g[at.SHAPE, i] if half_sine else 1.0)
        f[at.SIDE_SHEAR, i], left = right - left, right


@kernel
def _newton(
    g: FloatArray,
    facts: FloatArray,
    f: FloatArray,
    half_sine: bool,
    start: float,
    ratio: float,
    cutoff: float,
) -> _Root:
    fs, fs_step, ratio_step = start, 0.0, ratio
    # Off a circle the moment depends on the axis until the forces balance, and would send lambda astray.
    forces_first = facts[at.RADIUS] == 0
    for _ in range(_ITERATIONS):
        off = _imbalance(g, f, int(facts[at.COUNT]), half_sine, fs, ratio)
        if not off.least_m > 0:
            fs_step, ratio_step = fs_step / 2, ratio_step / 2
            fs, ratio = fs - fs_step, ratio - ratio_step
            continue
        forces_first = forces_first and abs(off.force) > 0.02 * fs * abs(off.force_f)
        # On a plane in cohesionless soil every slice balances alone, and lambda is immaterial.
        if abs(off.force) < 1e-9 * off.size and abs(off.moment) < 1e-9 * off.size * abs(g[at.ARM_Y, 0]):
            fs_step, ratio_step = 0.0, 0.0
        elif forces_first:
            fs_step, ratio_step = -off.force / off.force_f, 0.0
        else:
            determinant = off.force_f * off.moment_r - off.force_r * off.moment_f
            fs_step = (off.force_r * off.moment - off.force * off.moment_r) / determinant
            ratio_step = (off.force * off.moment_f - off.force_f * off.moment) / determinant
        damping = max(1.0, abs(fs_step) / (0.3 * fs), abs(ratio_step) / (0.4 + 0.3 * abs(ratio)))
        if not damping < math.inf:
            break
        fs_step, ratio_step = fs_step / damping, ratio_step / damping
        fs, ratio = fs + fs_step, ratio + ratio_step
        if abs(fs_step) < 1e-5 * fs and abs(ratio_step) < 1e-4:
            return _Root(fs, ratio, off.least_m)
        if damping == 1 and not forces_first and fs - abs(fs_step) / 2 - 0.03 * fs * abs(ratio_step) > cutoff:
            return _Root(math.inf, ratio, off.least_m)
        if not -1 < ratio < 12:
            break
    return _Root(math.nan, ratio, 0.0)


@kernel
def _imbalance(g: FloatArray, f: FloatArray, n: int, half_sine: bool, fs: float, ratio: float) -> _Imbalance:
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
        f[at.THRUST, i] = new
        thrust, thrust_f, thrust_r, left, size = new, new_f, new_r, right, size + abs(driving)
    least_m = math.copysign(math.sqrt(abs(least)), least) / fs
    return _Imbalance(thrust, thrust_f, thrust_r, moment, moment_f, moment_r, least_m, size)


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
