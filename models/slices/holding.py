"""Kernels that find where a surface cuts the works in a slope, and put their forces on its slices."""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.layout import Ground

_SLACK = math.sin(math.radians(15))  # beyond a right angle to the base, at which an element gives nothing
_LEAST_TAN = 1e-4  # Ito and Matsui's formula is 0 / 0 at phi = 0, and tends to that for clay.


@inner_kernel
def capacity_of(ground: Ground, work: int) -> int:
    """Where the block of one of the works starts in a sample."""
    return at.FIRST_LAYER + (len(ground.lines) - 2) * at.PER_LAYER + len(ground.loads) + work * at.PER_WORK


@inner_kernel
def _base_rise(g: FloatArray, i: int) -> float:
    return float(g[at.WIDTH, i] * g[at.SIN, i] * g[at.SECANT, i])


@kernel
def find_crossings(ground: Ground, g: FloatArray, facts: FloatArray, n: int) -> None:
    for k in range(len(ground.works)):
        row, own = ground.works[k], facts[at.FACTS + k * at.PER_CROSSING :]
        own[at.FROM_END] = -1
        if row[at.KIND] == at.ELEMENT:
            _cross_element(row, g, n, own)
        elif row[at.KIND] == at.PILES:
            _cross_piles(row, g, n, own)


@inner_kernel
def _cross_element(row: FloatArray, g: FloatArray, n: int, own: FloatArray) -> None:
    """It holds where it leaves the mass away from the toe. If it came in through the base, only the length between."""
    head_is_left = row[at.X0] <= row[at.X1]
    x0, y0 = (row[at.X0], row[at.Y0]) if head_is_left else (row[at.X1], row[at.Y1])
    run, rise = abs(row[at.X1] - row[at.X0]), (row[at.Y1] - row[at.Y0]) * (1 if head_is_left else -1)
    length, entered, before = math.hypot(run, rise), -1.0, 0.0
    for i in range(n if run > 0 else 0):
        width, climb = g[at.WIDTH, i], _base_rise(g, i)
        left, foot = g[at.X, i] - width / 2 - x0, g[at.Y, i] - climb / 2 - y0
        # How far the base is above the element's line, at the slice's two sides.
        before = before if i else foot - rise / run * left
        after = foot + climb - rise / run * (left + width)
        was_under, before, share = before < 0, after, before / (before - after)
        along = (left + share * width) / run * length
        if was_under == (after < 0) or not 0 <= along <= length:
            continue
        if not was_under:
            entered = along
            continue
        to_tail, to_head = (length - along, along) if head_is_left else (along, length - along)
        own[at.TO_TAIL], own[at.TO_HEAD] = to_tail if entered < 0 else min(to_tail, along - entered), to_head
        right, up = _pull(g, i, row[at.TANGENT] != 0, run / length, rise / length)
        if right == 0 and up == 0:
            return
        own[at.FROM_END], own[at.RIGHT], own[at.UP] = n - 1 - i, right, up
        own[at.LEVER] = (share - 0.5) * (width * up - climb * right)
        return


@inner_kernel
def _pull(g: FloatArray, i: int, tangent: bool, right: float, up: float) -> tuple[float, float]:
    """Its direction. Where the slide would shorten the element, its pull may not drive the slide, and fades out."""
    cos, sin = float(g[at.COS, i]), float(g[at.SIN, i])
    if tangent:
        return cos, sin
    shortening = max(-right * cos - up * sin, 0.0)
    share = max(1 - shortening / _SLACK, 0.0)
    return (right + shortening * cos) * share, (up + shortening * sin) * share


@inner_kernel
def _cross_piles(row: FloatArray, g: FloatArray, n: int, own: FloatArray) -> None:
    for i in range(n):
        off = (row[at.X0] - g[at.X, i]) / g[at.WIDTH, i]
        if off < 0.5:
            above = off * _base_rise(g, i)
            if off >= -0.5 - 1e-6 and g[at.Y, i] + above > row[at.Y1]:
                own[at.FROM_END], own[at.TO_HEAD] = n - 1 - i, row[at.Y0] - g[at.Y, i] - above
                own[at.RIGHT], own[at.UP], own[at.LEVER] = 1.0, 0.0, -above
            return


@kernel
def flow_between(ground: Ground, k: int, depth: float, p: FloatArray, f: FloatArray, i: int, soil: int) -> float:
    """Ito and Matsui's (1975) push of the soil above slice i's base on the piles k, per metre of slope.

    Stress is effective, with the pore pressure falling evenly from the base to the ground. The `soil` of the base is
    no stronger than the base, which rain or a field may have weakened.
    """
    row, layers, gap = ground.works[k], len(ground.lines) - 2, ground.works[k, at.GAP]
    push = stress = 0.0
    for layer in range(layers):
        own, top = at.FIRST_LAYER + layer * at.PER_LAYER, row[at.Y0] - row[at.TOPS + layer]
        thickness = min(row[at.Y0] - row[at.TOPS + layer + 1] if layer < layers - 1 else depth, depth) - top
        if thickness <= 0:
            continue
        c, t = p[own + at.C], p[own + at.TAN]
        if layer == soil:
            c, t = min(c, f[at.COHESION, i]), min(t, f[at.TAN_PHI, i])
        effective = max(stress + p[own + at.GAMMA] * thickness / 2 - f[at.PORE, i] * (top + thickness / 2) / depth, 0.0)
        push += thickness * _pressure(c, max(t, _LEAST_TAN), effective, gap)
        stress += p[own + at.GAMMA] * thickness
    return push


@inner_kernel
def _pressure(c: float, t: float, stress: float, gap: float) -> float:
    """For a spacing of 1."""
    root = t + math.sqrt(1 + t * t)  # of N = tan2(45 + phi / 2)
    n = root * root
    e = root * t + n - 1
    a = gap**-e
    growth = math.exp(min((1 - gap) / gap * n * t * math.tan(math.pi / 8 + math.atan(t) / 4), 50.0))
    k = (2 * t + 2 * root + 1 / root) / e
    of_cohesion = a * ((growth - 2 * root * t - 1) / (n * t) + k) - k + 2 * gap / root
    return float(max(c * of_cohesion + stress * (a * growth - gap) / n, 0.0))


@inner_kernel
def force_of(ground: Ground, g: FloatArray, facts: FloatArray, p: FloatArray, f: FloatArray, k: int) -> float:
    """Of an element or a row of piles that the base cuts, before any division by F."""
    own, held = at.FACTS + k * at.PER_CROSSING, capacity_of(ground, k)
    force, to_head = p[held + at.CAPACITY], facts[own + at.TO_HEAD]
    if ground.works[k, at.KIND] == at.ELEMENT:
        bond = p[held + at.BOND]
        return float(min(force, bond * facts[own + at.TO_TAIL], p[held + at.PLATE] + bond * to_head))
    if ground.works[k, at.GAP]:
        i = int(facts[at.COUNT] - 1 - facts[own + at.FROM_END])
        return float(min(force, flow_between(ground, k, to_head, p, f, i, int(g[at.SOIL, i]))))
    return float(force)


@kernel
def hold(ground: Ground, g: FloatArray, facts: FloatArray, p: FloatArray, f: FloatArray) -> None:
    """Add the roots and the active forces, and set aside the passive ones."""
    n = int(facts[at.COUNT])
    for k in range(len(ground.works)):
        own = at.FACTS + k * at.PER_CROSSING
        if facts[own + at.FROM_END] < 0:
            continue
        force, i, first = force_of(ground, g, facts, p, f, k), n - 1 - int(facts[own + at.FROM_END]), at.VERTICAL
        if ground.works[k, at.PASSIVE]:
            first = at.HELD_VERTICAL
            for row in range(first, first + (0 if f[at.HELD, 0] else 3)):
                for j in range(n):
                    f[row, j] = 0.0
            f[at.HELD, 0], f[at.APPLIED, 0] = 1.0, 0.0
        f[first + at.VERTICAL, i] -= force * facts[own + at.UP]
        f[first + at.HORIZONTAL, i] -= force * facts[own + at.RIGHT]
        f[first + at.MOMENT, i] += force * facts[own + at.LEVER]
    for k in range(len(ground.works)):
        for i in range(n if ground.works[k, at.KIND] == at.ROOTS else 0):
            f[at.COHESION, i] += p[capacity_of(ground, k) + at.CAPACITY] * rooted_share(ground.works[k], g, i)


@inner_kernel
def rooted_share(row: FloatArray, g: FloatArray, i: int) -> float:
    """Of slice i's base."""
    start, end = (row[at.X0] - g[at.X, i]) / g[at.WIDTH, i], (row[at.X1] - g[at.X, i]) / g[at.WIDTH, i]
    deepening, spare = g[at.RISE, i] - _base_rise(g, i), row[at.Y0] - g[at.DEPTH, i]
    if abs(deepening) < 1e-9:
        end = end if spare >= 0 else start
    elif deepening > 0:
        end = min(end, spare / deepening)
    else:
        start = max(start, spare / deepening)
    return float(max(min(end, 0.5) - max(start, -0.5), 0.0))
