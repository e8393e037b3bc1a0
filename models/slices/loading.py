"""Kernels that put one sample's weights, water, loads and strengths on a surface's slices."""

import math

from ..arrays import FloatArray
from ..ground.water import FAR, suction_share, water_level
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.layout import Ground
from .holding import hold
from .soaking import soften, softening_of, take_in

_water_level = inner_kernel(water_level)
_suction_share = inner_kernel(suction_share)
# A pond's push on the slices' sides counts in full once it is this share of the slip's depth.
_DEEP_POND = 0.25


@inner_kernel
def load(ground: Ground, g: FloatArray, facts: FloatArray, p: FloatArray, field: FloatArray, f: FloatArray) -> None:
    """Fill the forces `f` for the slice geometry `g` and the sample `p`."""
    n, layers = int(facts[at.COUNT]), len(ground.lines) - 2
    first = at.FIRST_LAYER
    gamma, c, tan = p[first + at.GAMMA], p[first + at.C], p[first + at.TAN]
    f[at.WET, 0], f[at.HELD, 0] = ground.wet, 0.0
    # Each loop writes one row. Rows of one array might overlap for all that the compiler knows,
    # and a loop that writes several is then not vectorised.
    for i in range(n):
        f[at.VERTICAL, i] = gamma * g[at.AREA, i]
    for row, value in (
        (at.COHESION, c),
        (at.TAN_PHI, tan),
        (at.HORIZONTAL, 0.0),
        (at.MOMENT, 0.0),
        (at.PORE, 0.0),
    ):
        for i in range(n):
            f[row, i] = value
    for k in range(1, layers):
        own = first + k * at.PER_LAYER
        gamma, c, tan, area = p[own + at.GAMMA], p[own + at.C], p[own + at.TAN], g[at.AREA + k]
        for i in range(n):
            f[at.VERTICAL, i] += gamma * area[i]
        for row, value in ((at.COHESION, c), (at.TAN_PHI, tan)):
            for i in range(n):
                f[row, i] = value if g[at.SOIL, i] == k else f[row, i]
    is_soaked = len(ground.stations) > 0
    if is_soaked:
        take_in(ground, g, n, p, f)
    for k in range(layers):
        own = first + k * at.PER_LAYER
        if p[own + at.RU] != 0 or p[own + at.C_GRADIENT] != 0 or p[own + at.PERCHED] != 0 or p[own + at.FIELD] >= 0:
            _varying_soil(g, n, k, p, field, ground.mirror_width, f)
    if is_soaked:
        soften(ground, g, n, p, f)
    if p[at.KH] != 0:
        _earthquake(g, n, layers, p, f)
    for j in range(len(ground.loads)):
        pressure, width = p[first + layers * at.PER_LAYER + j], g[at.AREA + 2 * layers + j]
        for i in range(n):
            f[at.VERTICAL, i] += pressure * width[i]
    for k in range(layers):
        by_curve = p[softening_of(ground, k) + at.CURVE_SUCTION] if is_soaked else 0.0
        if p[first + k * at.PER_LAYER + at.C_SUCTION] != 0 or by_curve != 0:
            _suction(ground, g, n, k, by_curve, p, f)
    if ground.wet:
        gamma_w, shift = p[at.GAMMA_W], p[at.WATER_SHIFT]
        for i in range(n):
            f[at.PORE, i] = max(f[at.PORE, i], gamma_w * (_level(ground, g, f, i, 0.0, shift) - g[at.Y, i]))
    if ground.ponded:
        _ponded_water(g, n, p, f)
        _still_water(g, facts, p, f)
    if f[at.WET, 0]:
        _limit_uplift(g, n, f)
    if facts[at.CRACK] > 0 and n > 0:
        _crack_water(ground, g, facts, n - 1, p, f)
    if len(ground.works):
        hold(ground, g, facts, p, f)


@inner_kernel
def _level(ground: Ground, g: FloatArray, f: FloatArray, i: int, along: float, shift: float) -> float:
    """The piezometric level in slice i, `along` it from -0.5 at its left side to 0.5 at its right."""
    top = g[at.Y, i] + g[at.DEPTH, i] + along * g[at.RISE, i]
    by_rain = f[at.RAIN + at.TABLE_RISE, i]  # A storm outruns a drain, as does the water that it perches.
    line = g[at.WATER, i] + along * g[at.WATER_RISE, i] + by_rain
    drain = g[at.DRAIN, i] + along * g[at.DRAIN_RISE, i] + by_rain
    pond = _pond(g, i, shift) if ground.ponded else -FAR
    return float(_water_level(line + shift, top, top - ground.floor_depth, drain, pond))


@inner_kernel
def _pond(g: FloatArray, i: int, shift: float) -> float:
    return float(min(g[at.POND, i] + shift, max(g[at.RIM, i], g[at.WATER, i])))


@kernel
def _suction(ground: Ground, g: FloatArray, n: int, k: int, by_curve: float, p: FloatArray, f: FloatArray) -> None:
    """Add layer k's suction to the bases above the water. `f` so far holds the pore pressure of ru and of rain."""
    cohesion, gamma_w, shift = p[at.FIRST_LAYER + k * at.PER_LAYER + at.C_SUCTION], p[at.GAMMA_W], p[at.WATER_SHIFT]
    for i in range(n):
        if g[at.SOIL, i] != k:
            continue
        half_rise = g[at.WIDTH, i] * g[at.SIN, i] * g[at.SECANT, i] / 2
        left = gamma_w * (_level(ground, g, f, i, -0.5, shift) - g[at.Y, i] + half_rise)
        right = gamma_w * (_level(ground, g, f, i, 0.5, shift) - g[at.Y, i] - half_rise)
        above_table = _suction_share((left + right) / 2, abs(right - left))
        left_by_rain = cohesion * (1 - f[at.RAIN + at.WETNESS, i])
        of_curve = by_curve * gamma_w * f[at.RAIN + at.SUCTION_HEAD, i] * f[at.TAN_PHI, i]
        f[at.COHESION, i] += (left_by_rain + of_curve) * min(above_table, _suction_share(f[at.PORE, i], 0.0))


@kernel
def _varying_soil(
    g: FloatArray, n: int, k: int, p: FloatArray, field: FloatArray, mirror_width: float, f: FloatArray
) -> None:
    """What changes from base to base within layer k: ru, perched water, a random field, a gradient of c."""
    own = at.FIRST_LAYER + k * at.PER_LAYER
    f[at.WET, 0] += p[own + at.RU] + p[own + at.PERCHED] > 0
    plane, datum = 2 * int(p[own + at.FIELD]), p[own + at.C_DATUM]
    under_natural_ground = math.isnan(datum) and p[own + at.C_GRADIENT] != 0 and not p[own + at.PLACED]
    for i in range(n):
        if g[at.SOIL, i] != k:
            continue
        by_ru = p[own + at.RU] * f[at.VERTICAL, i] / g[at.WIDTH, i]
        f[at.PORE, i] = max(by_ru, p[own + at.PERCHED] * p[at.GAMMA_W] * g[at.DEPTH, i])
        if plane >= 0:
            x = mirror_width - g[at.X, i] if mirror_width else g[at.X, i]
            across = min(max(int(x / p[at.FIELD_DX] + 0.5), 0), field.shape[1] - 1)
            up = min(max(int(g[at.Y, i] / p[at.FIELD_DY] + 0.5), 0), field.shape[2] - 1)
            f[at.COHESION, i], f[at.TAN_PHI, i] = field[plane, across, up], field[plane + 1, across, up]
        below = g[at.DEPTH, i] if math.isnan(datum) else max(datum - g[at.Y, i], 0.0)
        for above in range(k if under_natural_ground else 0):
            if p[at.FIRST_LAYER + above * at.PER_LAYER + at.PLACED]:
                below = max(below - g[at.AREA + above, i] / g[at.WIDTH, i], 0.0)
        f[at.COHESION, i] = max(f[at.COHESION, i] + p[own + at.C_GRADIENT] * below, 0.0)


@kernel
def _earthquake(g: FloatArray, n: int, layers: int, p: FloatArray, f: FloatArray) -> None:
    """kh W acts at the centre of gravity of the soil."""
    for k in range(layers):
        force = p[at.KH] * p[at.FIRST_LAYER + k * at.PER_LAYER + at.GAMMA]
        area, moment = g[at.AREA + k], g[at.AREA + layers + k]
        for i in range(n):
            f[at.HORIZONTAL, i] += force * area[i]
            f[at.MOMENT, i] += force * moment[i]


@kernel
def _ponded_water(g: FloatArray, n: int, p: FloatArray, f: FloatArray) -> None:
    """Water presses at right angles to the ground, at the centroid of its pressure diagram."""
    for i in range(n):
        width, rise, level = g[at.WIDTH, i], g[at.RISE, i], g[at.WATER, i] + p[at.WATER_SHIFT]
        pond = _pond(g, i, p[at.WATER_SHIFT])
        depth = min(level, pond) - g[at.Y, i] - g[at.DEPTH, i]
        follows_line = level <= pond or pond == g[at.WATER, i]
        change = (g[at.WATER_RISE, i] if follows_line else 0.0) - rise
        deepest = depth + abs(change) / 2
        if deepest <= 1e-9:
            continue
        if depth >= abs(change) / 2:
            mean, centroid = depth, change / (12 * depth)
        else:
            covered = deepest / abs(change)
            mean, centroid = deepest * covered / 2, math.copysign(0.5 - covered / 3, change)
        pressure = p[at.GAMMA_W] * mean
        f[at.VERTICAL, i] += pressure * width
        f[at.HORIZONTAL, i] -= pressure * rise
        f[at.MOMENT, i] -= pressure * (rise * (g[at.DEPTH, i] + centroid * rise) + centroid * width**2)


@kernel
def _still_water(g: FloatArray, facts: FloatArray, p: FloatArray, f: FloatArray) -> None:
    """What still water at the pond's level does to each slice's sides and base.

    With the pressure on its top, that makes a slice buoyant. It fades with the pond's depth
    over the slip, so that a puddle is as good as none.
    """
    n, gamma_w = int(facts[at.COUNT]), p[at.GAMMA_W]
    flooded = deepest = 0.0
    for i in range(n):
        level = min(g[at.WATER, i] + p[at.WATER_SHIFT], _pond(g, i, p[at.WATER_SHIFT]))
        flooded = max(flooded, level - g[at.Y, i] - g[at.DEPTH, i])
        deepest = max(deepest, g[at.DEPTH, i])
    share = min(flooded / (_DEEP_POND * deepest + 1e-9), 1.0)
    for i in range(n):
        level, base = min(g[at.WATER, i] + p[at.WATER_SHIFT], _pond(g, i, p[at.WATER_SHIFT])), g[at.Y, i]
        half_rise = g[at.WIDTH, i] * g[at.SIN, i] * g[at.SECANT, i] / 2
        top, half_top = base + g[at.DEPTH, i], g[at.RISE, i] / 2
        left = _on_side(level, base - half_rise, top - half_top)
        # A crack's water is already among the slice's loads.
        right = _on_side(level, base + half_rise, top + half_top) if i < n - 1 else 0.0
        f[at.SIDE_WATER, i] = share * gamma_w * (right - left)
        f[at.STILL_WATER, i] = share * gamma_w * max(level - base, 0.0)


@inner_kernel
def _on_side(level: float, foot: float, top: float) -> float:
    """The thrust of still water on a vertical side, over gamma_w."""
    return (max(level - foot, 0.0) ** 2 - max(level - top, 0.0) ** 2) / 2


@inner_kernel
def _limit_uplift(g: FloatArray, n: int, f: FloatArray) -> None:
    """Artesian water may take all of a base's strength, c + (W / b - u) tan phi, but no more."""
    lifted = 0.0
    for i in range(n):
        lifted += 1.0 if f[at.PORE, i] * g[at.WIDTH, i] > f[at.VERTICAL, i] + 1e-12 else 0.0
    for i in range(n if lifted else 0):
        if f[at.PORE, i] * g[at.WIDTH, i] > f[at.VERTICAL, i] and f[at.TAN_PHI, i] > 0:
            limit = f[at.VERTICAL, i] / g[at.WIDTH, i] + f[at.COHESION, i] / f[at.TAN_PHI, i]
            f[at.PORE, i] = min(f[at.PORE, i], limit)


@kernel
def _crack_water(ground: Ground, g: FloatArray, facts: FloatArray, last: int, p: FloatArray, f: FloatArray) -> None:
    """Water in the crack stands at its given fill, or at any higher level of the water in the ground."""
    depth, foot = facts[at.CRACK], facts[at.CRACK_Y]
    table = _level(ground, g, f, last, 0.5, p[at.WATER_SHIFT])
    head = max(p[at.CRACK_FILL] * depth, table - foot, f[at.RAIN + at.HEAD, last])
    wetted = min(head, depth)
    thrust = p[at.GAMMA_W] * wetted * (head - wetted / 2)
    f[at.HORIZONTAL, last] += thrust
    f[at.MOMENT, last] += p[at.GAMMA_W] * wetted**2 * (head / 2 - wetted / 3) + thrust * (foot - g[at.Y, last])
