"""Kernels that put what rain has done on a surface's slices."""

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.layout import Ground
from .holding import capacity_of


@kernel
def locate(ground: Ground, g: FloatArray, n: int) -> None:
    """Find each base between the nodes of the column that it lies in."""
    stations, number = ground.stations, 0
    for i in range(n):
        while number < len(stations) - 1 and stations[number, at.STATION_END] < g[at.X, i]:
            number += 1
        row, depth = stations[number], g[at.DEPTH, i]
        across = (g[at.X, i] - row[at.STATION_START]) / (row[at.STATION_END] - row[at.STATION_START] + 1e-12)
        low, high = 0, int(row[at.NODES]) - 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if _depth(row, middle, across) <= depth else (low, middle)
        above, below = _depth(row, low, across), _depth(row, high, across)
        g[at.NODE, i] = row[at.FIRST_NODE] + low + min(max((depth - above) / (below - above + 1e-12), 0.0), 1 - 1e-9)


@inner_kernel
def _depth(station: FloatArray, node: int, across: float) -> float:
    left = station[at.NODE_DEPTHS + 2 * node]
    return float(left + across * (station[at.NODE_DEPTHS + 2 * node + 1] - left))


@inner_kernel
def softening_of(ground: Ground, layer: int) -> int:
    """Where a layer's block of softening starts in a sample."""
    return capacity_of(ground, len(ground.works)) + layer * at.PER_SOFTENING


@kernel
def read_rain(ground: Ground, g: FloatArray, n: int, p: FloatArray, f: FloatArray) -> None:
    """The sample's profile at each base. Under rain this comes before `load`."""
    profile = softening_of(ground, len(ground.lines) - 2)
    for i in range(n):
        node = int(g[at.NODE, i])
        share, above = g[at.NODE, i] - node, profile + node * at.PER_NODE
        for k in range(at.PER_NODE):
            f[at.RAIN + k, i] = p[above + k] + share * (p[above + at.PER_NODE + k] - p[above + k])


@inner_kernel
def take_in(ground: Ground, g: FloatArray, n: int, p: FloatArray, f: FloatArray) -> None:
    """Add the water's weight."""
    layers = len(ground.lines) - 2
    for k in range(layers):
        gain, area, moment = p[softening_of(ground, k) + at.GAMMA_GAIN], g[at.AREA + k], g[at.AREA + layers + k]
        for i in range(n):
            f[at.VERTICAL, i] += gain * f[at.RAIN + at.WETNESS_ABOVE, i] * area[i]
        for i in range(n if p[at.KH] != 0 else 0):
            force = p[at.KH] * gain * f[at.RAIN + at.WETNESS_ABOVE, i]
            f[at.HORIZONTAL, i] += force * area[i]
            f[at.MOMENT, i] += force * moment[i]


@inner_kernel
def soften(ground: Ground, g: FloatArray, n: int, p: FloatArray, f: FloatArray) -> None:
    """Move each base toward its soaked soil as far as it is wetted, and add the perched water."""
    wetness, gamma_w, pressure = f[at.RAIN + at.WETNESS], p[at.GAMMA_W], 0.0
    for k in range(len(ground.lines) - 2):
        own = softening_of(ground, k)
        for row, loss in ((at.COHESION, p[own + at.C_LOSS]), (at.TAN_PHI, p[own + at.TAN_LOSS])):
            for i in range(n if loss != 0 else 0):
                f[row, i] *= 1 - wetness[i] * (loss if g[at.SOIL, i] == k else 0.0)
        gain = p[own + at.RU_GAIN]
        for i in range(n if gain != 0 else 0):
            f[at.PORE, i] += wetness[i] * (gain if g[at.SOIL, i] == k else 0.0) * f[at.VERTICAL, i] / g[at.WIDTH, i]
    for i in range(n):
        f[at.PORE, i] = max(f[at.PORE, i], gamma_w * f[at.RAIN + at.HEAD, i])
    for i in range(n):
        pressure += f[at.PORE, i]
    f[at.WET, 0] += pressure > 0
