"""The rule for water on steep faces, which holds for every method.

There the effective normal forces come out negative, and friction would drive the slide. So with pore
pressure the FS has two floors:
- the FS from cohesion alone, though no more than the FS when drained;
- just under the FS with no friction on the bases in tension, though well under the FS when drained.
A dry slope's FS is thus untouched, a little water acts in full, and the FS stays under that of the usual
cut-off at N' = 0.
"""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from .solve import BISHOP, FELLENIUS, MORGENSTERN_PRICE, SPENCER, solve
from .tension import drop_friction_in_tension, tension_matters

# What an FS rests on. Amid tension a rigorous method's roots are erratic, so on a circle Bishop's floor holds too.
PLAIN, DRAINED, COHESION_ONLY, NO_TENSION, BISHOP_NO_TENSION = range(5)
_TENSION_SHARE = 0.028  # What tension may take off the FS. Up to this we agree with programs that have no cut-off.
_WATER_SHARE = 0.1  # What water may always take off. Else a crest that is in tension when dry would hide it.


@inner_kernel
def wet_safety(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, cutoff: float) -> float:
    """FS with the rule applied, or INADMISSIBLE. An FS above `cutoff` may come back as infinity."""
    fs = solve(method, g, facts, f, cutoff)
    if f[at.WET, 0] and 0 <= fs < cutoff and (fs == 0 or _may_be_lifted(method, g, facts, f, fs)):
        return _lifted(method, g, facts, f, fs)
    return fs


@inner_kernel
def _rigorous_circle(method: int, facts: FloatArray) -> bool:
    return bool(method in (SPENCER, MORGENSTERN_PRICE) and facts[at.RADIUS] > 0)


@kernel
def _may_be_lifted(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, fs: float) -> bool:
    """One pass over the slices spares most surfaces the solving of their floors."""
    n, by = int(facts[at.COUNT]), 0.85 * _TENSION_SHARE
    moments = method in (FELLENIUS, BISHOP) or _rigorous_circle(method, facts)
    matters = tension_matters(g, f, n, method == FELLENIUS, moments, fs, by)
    if matters or not _rigorous_circle(method, facts):
        return matters
    _without_side_shear(f, n)
    return tension_matters(g, f, n, method == FELLENIUS, moments, fs, by)


@kernel
def _lifted(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, plain: float) -> float:
    """The greatest of the `plain` FS and its floors. Leaves in f[BASIS, 0] what that rests on."""
    if facts[at.LEAST_M] > 0:  # A trial shape has met its limit on m, and must not escape a floor by it.
        facts[at.LEAST_M] = 0.0
    fs, basis, drained = plain, PLAIN, math.inf
    for other in range(DRAINED, (BISHOP_NO_TENSION if _rigorous_circle(method, facts) else NO_TENSION) + 1):
        share, ceiling = 1.0, drained
        if other >= NO_TENSION:
            share, ceiling = 1 - _TENSION_SHARE, (1 - _WATER_SHARE) * drained
        if ceiling <= fs:
            break
        found = solve_on(other, method, g, facts, f)
        _restore(f, int(facts[at.COUNT]))
        if other == DRAINED:
            drained = found
        elif share * found > fs:
            fs, basis = (share * found, other) if share * found < ceiling else (ceiling, DRAINED)
    f[at.BASIS, 0] = basis
    return fs


@kernel
def solve_on(basis: int, method: int, g: FloatArray, facts: FloatArray, f: FloatArray) -> float:
    """The method's plain FS on one basis, leaving in `f` the friction and the pore pressure that go with it."""
    n = int(facts[at.COUNT])
    if basis == BISHOP_NO_TENSION:
        basis, method, f[at.ROOT, 0] = NO_TENSION, BISHOP, at.FALSE_ROOT
        _without_side_shear(f, n)
    for i in range(n):
        f[at.GIVEN_TAN_PHI, i], f[at.GIVEN_PORE, i] = f[at.TAN_PHI, i], f[at.PORE, i]
    for i in range(n if basis == DRAINED else 0):
        # A pond's own pressure stays, so that a submerged slope is a dry, buoyant one.
        f[at.PORE, i] = min(f[at.PORE, i], f[at.STILL_WATER, i])
    for i in range(n if basis >= COHESION_ONLY else 0):
        f[at.TAN_PHI, i] = 0.0
    fs = at.INADMISSIBLE
    # Which bases are in tension depends on the FS. From cohesion alone, each round raises it.
    for done in range(5 if basis == NO_TENSION else 1):
        if done and not drop_friction_in_tension(g, f, n, method == FELLENIUS, max(fs, 1e-6)):
            break
        fs = solve(method, g, facts, f, math.inf)
    return fs


@inner_kernel
def _without_side_shear(f: FloatArray, n: int) -> None:
    for i in range(n):
        f[at.SIDE_SHEAR, i] = 0.0


@kernel
def _restore(f: FloatArray, n: int) -> None:
    for i in range(n):
        f[at.TAN_PHI, i] = f[at.GIVEN_TAN_PHI, i]
    for i in range(n):
        f[at.PORE, i] = f[at.GIVEN_PORE, i]
