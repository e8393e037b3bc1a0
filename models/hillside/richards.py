"""Kernels that solve Richards' equation in a column, in metres and days.

With z vertical and downward under ground at an angle beta, the flux is q = K (1 - h' / cos^2 beta). The cells are
finite volumes and each step is implicit in the water content itself, so mass is conserved (Celia et al. 1990).
K is taken upstream, which keeps fronts free of wiggles. Into drier soil that would smear them, and so wet the depths
too little, so there the flux is fitted to the curve.
"""

import math
from typing import NamedTuple

from ..arrays import FloatArray, IntArray
from ..kernels.compiling import inner_kernel, kernel
from .retention import CAPACITY, N, Unknown, head_at, moisture, unknown_at

# What lies beneath a column: nothing that takes water, more of the same soil, or a fixed head.
TIGHT, DRAINING, FIXED_HEAD = range(3)
# Rows of the scratch array, one column a cell. FLUX is through a cell's top, and the last is through the bottom.
H, DH, SE, DSE, K, DK, SOLVED_AT, FLUX, WATER, RATE, START, RESIDUAL, LOWER, DIAGONAL, UPPER, DRAINED = range(16)
ROWS = 16
_STORAGE = 1e-5  # per metre of positive head; it only keeps a full column's equations solvable
_HALF_DRAINING = 0.2  # the head, over a cell's height, at which it drains sideways at half its rate
_ITERATIONS = 24
_GREATEST_WETTING = 0.25  # of Se in one iteration
_SHORTEST_STEP = 1e-11
_STEEPEST = 30.0  # the Peclet number beyond which suction draws nothing


class Cells(NamedTuple):
    """A column as the kernels see it.

    `source` is a steady inflow to each cell. `sideways` is what leaves a cell once it is under water.
    Evaporation stops as the top cell dries to the v of `driest`.
    """

    dz: FloatArray
    soil_of: IntArray
    soils: FloatArray
    unknown: Unknown
    cos2: float
    bottom: int
    bottom_head: float
    source: FloatArray
    sideways: FloatArray
    driest: float


class Sky(NamedTuple):
    """The ground takes the `rain`, but no more than it would under the head `ponding`. The rest runs off."""

    rain: float
    evaporation: float
    ponding: float


class Flux(NamedTuple):
    """Downward, with its derivatives in the v above and below."""

    q: float
    by_upper: float
    by_lower: float


@inner_kernel
def refresh(cells: Cells, v: FloatArray, w: FloatArray) -> None:
    """Bring the curves up to date in the cells that have changed."""
    for i in range(len(v)):
        if v[i] != w[SOLVED_AT, i]:
            own = moisture(cells.soils[cells.soil_of[i]], cells.unknown, v[i])
            w[H, i], w[DH, i], w[SE, i], w[DSE, i], w[K, i], w[DK, i] = own
            w[SOLVED_AT, i] = v[i]


@inner_kernel
def water_in(cells: Cells, w: FloatArray, i: int) -> float:
    """Above the residual content, as a depth."""
    return float(cells.dz[i] * (cells.soils[cells.soil_of[i], CAPACITY] * w[SE, i] + _STORAGE * max(w[H, i], 0.0)))


@inner_kernel
def _log_of_ratio(greater: float, lesser: float) -> float:
    """Most neighbours are alike, and there a series is quicker, and good to 1e-9."""
    z = (greater - lesser) / (greater + lesser)
    y = z * z
    return (
        2 * z * (1 + y * (1 / 3 + y * (1 / 5 + y * (1 / 7 + y * (1 / 9))))) if z < 0.15 else math.log(greater / lesser)
    )


@inner_kernel
def _over_expm1(x: float) -> float:
    """1 / (exp(x) - 1), for a small x by Bernoulli's series, which is good to 1e-9."""
    y = x * x
    if x < 0.6:
        return 1 / x - 0.5 + x * (1 / 12 - y * (1 / 720 - y * (1 / 30_240 - y * (1 / 1_209_600))))
    return 1 / (math.exp(x) - 1)


@inner_kernel
def _into_drier(per_head: float, w: FloatArray, i: int) -> Flux:
    """From cell i - 1 to the drier cell i of the same soil: the steady flux if K is exponential in h between them.

    That is K1 + (K1 - K2) / (exp(P) - 1), with P = ln(K1 / K2) over the gradient of suction.
    A positive head above adds its own flux.
    """
    upper, lower, is_full = w[K, i - 1], w[K, i] + 1e-300, w[H, i - 1] >= 0
    by_upper = w[DK, i - 1] + (upper * per_head * w[DH, i - 1] if is_full else 0.0)
    plain = Flux(upper * (1 + max(w[H, i - 1], 0.0) * per_head), by_upper, 0.0)
    fall, log_ratio = min(w[H, i - 1], 0.0) - w[H, i], _log_of_ratio(upper, lower)
    if not log_ratio < _STEEPEST * fall * per_head:
        return plain
    peclet = log_ratio / (fall * per_head)
    share = _over_expm1(peclet)
    drawn = (upper - lower) * share
    by_log_peclet = -drawn * (1 + share) * peclet
    of_upper = 0.0 if is_full else w[DK, i - 1] / (upper * log_ratio) - w[DH, i - 1] / fall
    of_lower = w[DH, i] / fall - w[DK, i] / (lower * log_ratio)
    by_upper += w[DK, i - 1] * share + by_log_peclet * of_upper
    return Flux(plain.q + drawn, by_upper, by_log_peclet * of_lower - w[DK, i] * share)


@inner_kernel
def between(cells: Cells, v: FloatArray, w: FloatArray, i: int) -> Flux:
    """From cell i - 1 to cell i. Two soils conduct in series, both at the upstream head."""
    per_head = 2 / ((cells.dz[i - 1] + cells.dz[i]) * cells.cos2)
    if cells.soil_of[i - 1] == cells.soil_of[i] and w[K, i - 1] > (1 + 1e-9) * w[K, i] + 1e-290:
        return _into_drier(per_head, w, i)
    gradient = 1 - (w[H, i] - w[H, i - 1]) * per_head
    up, down = (i - 1, i) if gradient >= 0 else (i, i - 1)
    k, dk = w[K, up], w[DK, up]
    if cells.soil_of[up] != cells.soil_of[down]:
        other = moisture(cells.soils[cells.soil_of[down]], cells.unknown, v[up])
        total = k + other.k + 1e-300
        k, dk = 2 * k * (other.k / total), 2 * (dk * (other.k / total) ** 2 + other.dk * (k / total) ** 2)
    by_upper = k * per_head * w[DH, i - 1] + (dk * gradient if up < i else 0.0)
    by_lower = -k * per_head * w[DH, i] + (dk * gradient if up == i else 0.0)
    return Flux(k * gradient, by_upper, by_lower)


@inner_kernel
def _through_top(cells: Cells, sky: Sky, v: FloatArray, w: FloatArray) -> Flux:
    k = moisture(cells.soils[cells.soil_of[0]], cells.unknown, unknown_at(cells.unknown, sky.ponding)).k
    per_head = 2 / (cells.dz[0] * cells.cos2)
    most = k * (1 - (w[H, 0] - sky.ponding) * per_head)
    q, dq = (sky.rain, 0.0) if sky.rain <= most else (most, -k * per_head * w[DH, 0])
    if sky.evaporation > 0 and v[0] > cells.driest:
        fading = -0.3 * cells.driest
        q -= sky.evaporation * min((v[0] - cells.driest) / fading, 1.0)
        dq -= sky.evaporation / fading if v[0] - cells.driest < fading else 0.0
    return Flux(q, 0.0, dq)


@inner_kernel
def through_bottom(cells: Cells, w: FloatArray) -> Flux:
    i = len(cells.dz) - 1
    if cells.bottom == TIGHT:
        return Flux(0.0, 0.0, 0.0)
    per_head = 2 / (cells.dz[i] * cells.cos2) if cells.bottom == FIXED_HEAD else 0.0
    gradient = 1 - (cells.bottom_head - w[H, i]) * per_head
    return Flux(w[K, i] * gradient, w[DK, i] * max(gradient, 0.0) + w[K, i] * per_head * w[DH, i], 0.0)


@inner_kernel
def _assemble(cells: Cells, sky: Sky, dt: float, v: FloatArray, w: FloatArray) -> float:
    """Each cell's water balance and its derivatives. Returns the water that is unaccounted for."""
    refresh(cells, v, w)
    n, error = len(v), 0.0
    inflow = _through_top(cells, sky, v, w)
    for i in range(n):
        outflow = between(cells, v, w, i + 1) if i < n - 1 else through_bottom(cells, w)
        head, half_way = max(w[H, i], 0.0), _HALF_DRAINING * cells.dz[i] * cells.cos2
        under_water = head / (head + half_way)  # Smooth, for Newton's sake.
        w[FLUX, i], w[DRAINED, i] = inflow.q, cells.sideways[i] * under_water - cells.source[i]
        w[RESIDUAL, i] = water_in(cells, w, i) - w[WATER, i] + dt * (outflow.q - inflow.q + w[DRAINED, i])
        storing = cells.soils[cells.soil_of[i], CAPACITY] * w[DSE, i] + (_STORAGE * w[DH, i] if v[i] >= 0 else 0.0)
        draining = cells.sideways[i] * w[DH, i] * half_way / (head + half_way) ** 2 if v[i] >= 0 else 0.0
        w[DIAGONAL, i] = cells.dz[i] * storing + dt * (outflow.by_upper - inflow.by_lower + draining)
        w[LOWER, i], w[UPPER, i] = -dt * inflow.by_upper, dt * outflow.by_lower
        error += abs(w[RESIDUAL, i])
        inflow = outflow
    w[FLUX, n] = inflow.q
    return error


@inner_kernel
def _correct(cells: Cells, v: FloatArray, w: FloatArray) -> None:
    """One step of Newton's method, by Thomas's algorithm."""
    n = len(v)
    for i in range(1, n):
        factor = w[LOWER, i] / (w[DIAGONAL, i - 1] + 1e-300)
        w[DIAGONAL, i] -= factor * w[UPPER, i - 1]
        w[RESIDUAL, i] -= factor * w[RESIDUAL, i - 1]
    change = 0.0
    for i in range(n - 1, -1, -1):
        change = -(w[RESIDUAL, i] + w[UPPER, i] * change) / (w[DIAGONAL, i] + 1e-300)
        if not abs(change) <= 1e-12 * abs(v[i]):
            v[i] = _moved(cells, w, i, v[i], change)


@inner_kernel
def _moved(cells: Cells, w: FloatArray, i: int, v: float, change: float) -> float:
    """Dry soil is moved along its curve by its water content, and any other stops where it crosses saturation."""
    se, wetting = w[SE, i], w[DSE, i] * change
    if se < 0.7 and wetting > 0.1 * se:
        return unknown_at(cells.unknown, head_at(cells.soils[cells.soil_of[i]], se + min(wetting, _GREATEST_WETTING)))
    if v < 0 < v + change:
        return 0.0
    if v + change < 0 <= v:
        is_gardner = cells.soils[cells.soil_of[i], N] == 0  # Its curve meets saturation at an angle.
        return max(v + change, -1e-10 if is_gardner else -0.02)
    return max(v + change, 1.5 * v - 0.2) if v < 0 else v + change


@kernel
def _solve(cells: Cells, sky: Sky, dt: float, allowed: float, v: FloatArray, w: FloatArray) -> bool:
    for iteration in range(_ITERATIONS):
        if _assemble(cells, sky, dt, v, w) <= (allowed if iteration else 1e-3 * allowed):
            return True
        _correct(cells, v, w)
    return False


@kernel
def start(cells: Cells, v: FloatArray, w: FloatArray) -> None:
    refresh(cells, v, w)
    for i in range(len(v)):
        w[WATER, i], w[RATE, i] = water_in(cells, w, i), 0.0


@kernel
def step(cells: Cells, sky: Sky, dt: float, tolerance: float, v: FloatArray, w: FloatArray) -> tuple[float, float]:
    """Advance v by at most dt. Returns the time taken, or 0 if there is no solution, and the next step to try.

    `tolerance` is the depth of water that one step may misplace.
    """
    n = len(v)
    for i in range(n):
        w[START, i] = v[i]
    while dt > _SHORTEST_STEP:
        shrinking = 0.25
        if _solve(cells, sky, dt, 1e-4 * tolerance, v, w):
            misplaced = 1e-30
            for i in range(n):
                misplaced += abs(water_in(cells, w, i) - w[WATER, i] - dt * w[RATE, i]) / 2
            shrinking = max(0.9 * math.sqrt(tolerance / misplaced), 0.2)
            if misplaced <= 3 * tolerance:
                for i in range(n):
                    water = water_in(cells, w, i)
                    w[RATE, i], w[WATER, i] = (water - w[WATER, i]) / dt, water
                return dt, dt * min(shrinking, 3.0)
        dt *= shrinking
        for i in range(n):
            v[i] = w[START, i]
    return 0.0, 0.0


@kernel
def settle(cells: Cells, fluxes: FloatArray, v: FloatArray, w: FloatArray) -> None:
    """The steady state in which each cell passes on its own of the `fluxes`, found from the bottom upward.

    On a tight base the soil is just saturated at the very bottom.
    """
    n = len(v)
    for i in range(n - 1, -1, -1):
        soil = cells.soils[cells.soil_of[i]]
        below = w[H, i + 1] if i < n - 1 else cells.bottom_head
        rise = (cells.dz[i] + (cells.dz[i + 1] if i < n - 1 else 0.0)) / 2 * cells.cos2
        at_rest = -1e4 if i == n - 1 and cells.bottom == DRAINING else below - rise
        low, high = unknown_at(cells.unknown, at_rest), unknown_at(cells.unknown, max(below, 0.0) + rise)
        for halving in range(56):
            is_still = fluxes[i] == 0 or (i == n - 1 and cells.bottom == TIGHT)
            v[i] = low if is_still else (low + high) / 2
            w[H, i], w[DH, i], w[SE, i], w[DSE, i], w[K, i], w[DK, i] = moisture(soil, cells.unknown, v[i])
            w[SOLVED_AT, i] = v[i]
            if is_still or (halving > 30 and high - low < 1e-12):
                break
            q = between(cells, v, w, i + 1).q if i < n - 1 else through_bottom(cells, w).q
            low, high = (v[i], high) if q < fluxes[i] else (low, v[i])
