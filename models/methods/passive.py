"""FS where some forces are divided by it, as the soil's strength is. This holds for every method."""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from .wet import PLAIN, wet_safety

_ROUNDS = 30
_WEAKEST = 1e-3  # an FS that is as good as 0


@inner_kernel
def safety(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, cutoff: float) -> float:
    """FS, or INADMISSIBLE. An FS above `cutoff` may come back as infinity.

    With the share x of the passive forces applied in full, 1 / FS falls almost in a straight line. The answer is where
    it is x. It is under the cutoff only if FS is so with x = 1 / cutoff, so most surfaces need one pass.
    """
    is_held = f[at.HELD, 0] != 0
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
def apply(f: FloatArray, n: int, share: float) -> None:
    change, f[at.APPLIED, 0] = share - f[at.APPLIED, 0], share
    for row in (at.VERTICAL, at.HORIZONTAL, at.MOMENT):
        into, held = f[row], f[at.HELD_VERTICAL + row]
        for i in range(n):
            into[i] += change * held[i]
