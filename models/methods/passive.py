"""FS where some forces are divided by it, as the soil's strength is. This holds for every method."""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from .solve import BISHOP, JANBU
from .wet import PLAIN, wet_safety

_ROUNDS, _NEWTON_ROUNDS, _LEAST_M = 30, 6, 0.05
_WEAKEST = 1e-3  # an FS that is as good as 0


@inner_kernel
def safety(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, cutoff: float) -> float:
    """FS, or INADMISSIBLE. An FS above `cutoff` may come back as infinity.

    With the share x of the passive forces applied in full, 1 / FS falls almost in a straight line. The answer is where
    it is x. It is under the cutoff only if FS is so with x = 1 / cutoff, so most surfaces need one pass.
    """
    is_held = f[at.HELD, 0] != 0
    if is_held and method in (BISHOP, JANBU) and not f[at.WET, 0] and cutoff < math.inf:
        fs = _simplified(g, f, int(facts[at.COUNT]), method == BISHOP, cutoff)
        if not math.isnan(fs):
            return fs
    x = low = last = 1 / cutoff
    high, last_excess = math.inf, 0.0
    for done in range(_ROUNDS):
        if is_held:
            apply(f, int(facts[at.COUNT]), x)
            f[at.BASIS, 0] = PLAIN
        fs = wet_safety(method, g, facts, f, math.inf if done else cutoff)
        if not is_held or (not done and fs < 0):
            return fs
        if not done and fs >= cutoff:
            return math.inf
        excess = (1 / max(fs, _WEAKEST) if fs >= 0 else 0.0) - x  # With no FS, nothing drives the mass.
        low, high = (x, high) if excess > 0 else (low, x)
        step = excess * (x - last) / (last_excess - excess) if done else 0.6 * excess
        last, last_excess = x, excess
        if done and fs >= 0 and abs(step) < 3e-4 * x and abs(excess) < 0.01 * x:
            apply(f, int(facts[at.COUNT]), x + step)
            return 1 / (x + step) if fs > _WEAKEST else fs
        x = x + step if low < x + step < high else (low + high) / 2 if high < math.inf else x + excess
    apply(f, int(facts[at.COUNT]), low)
    return 1 / (high if high < math.inf else x)  # the safe side of a jump


@kernel
def _simplified(g: FloatArray, f: FloatArray, n: int, moments: bool, cutoff: float) -> float:
    """A shorter way for Bishop and Janbu in dry soil: Newton's method on their one equation, down from the `cutoff`.

    It is NaN where that is in doubt, as near m = 0.
    """
    applied, fs = f[at.APPLIED, 0], cutoff
    for _ in range(_NEWTON_ROUNDS):
        share, excess, change, driving, unsound = 1 / fs - applied, 0.0, 0.0, 0.0, 0.0
        for i in range(n):
            arm, turns = (-g[at.ARM_Y, i], 1.0) if moments else (1.0, 0.0)
            tan_phi, secant, held = f[at.TAN_PHI, i], g[at.SECANT, i], f[at.HELD_VERTICAL, i]
            tan, weight = g[at.SIN, i] * secant, f[at.VERTICAL, i] + share * held
            strength = arm * secant * (f[at.COHESION, i] * g[at.WIDTH, i] + weight * tan_phi)
            held_push = arm * (held * tan + f[at.HELD_HORIZONTAL, i]) - turns * f[at.HELD_MOMENT, i]
            push = arm * (f[at.VERTICAL, i] * tan + f[at.HORIZONTAL, i]) - turns * f[at.MOMENT, i] + share * held_push
            inverse = 1 / (fs * g[at.COS, i] + tan_phi * g[at.SIN, i])
            excess += strength * inverse - push
            change -= (
                strength * g[at.COS, i] * inverse**2 + (arm * secant * held * tan_phi * inverse - held_push) / fs**2
            )
            driving += push
            unsound += 0.0 if 0 < inverse * fs < 1 / _LEAST_M else 1.0
        step = -excess / (change + excess / fs)  # on F times the excess, which is nearly straight
        if unsound or not (driving > 0 and change + excess / fs < 0):
            break
        if fs == cutoff and excess >= 0:
            return math.inf
        if not -0.5 * fs < step < 0.5 * fs:
            break
        fs += step
        if abs(step) < 1e-3 * fs:  # The next step would be about its square.
            apply(f, n, 1 / fs)
            return fs
    return math.nan


@kernel
def apply(f: FloatArray, n: int, share: float) -> None:
    change, f[at.APPLIED, 0] = share - f[at.APPLIED, 0], share
    for row in (at.VERTICAL, at.HORIZONTAL, at.MOMENT):
        into, held = f[row], f[at.HELD_VERTICAL + row]
        for i in range(n):
            into[i] += change * held[i]
