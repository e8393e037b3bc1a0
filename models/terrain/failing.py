"""Many infinite slopes, each tried at every angle and every height of water."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number, Raster
from ..ground.materials import Soil
from ..ground.water import GAMMA_WATER, SUCTION_FADES
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.threads import over_rows

_BLOCKS = 4  # Fixed, so that the sums do not depend on the threads.
_COHESION, _SUCTION, _TAN_PHI, _WEIGHT, _DEPTH, _RU, _KH, _WATER, _FACTOR = range(9)


class Mantles(NamedTuple):
    """Samples of what `infinite_slope` takes. One fails where its FS times its `model_factor` is 1 or less."""

    soil: Soil
    depth: Number
    water_height: Number
    root_cohesion: Number
    kh: Number
    model_factor: Number

    def table(self, count: int) -> FloatArray:
        soil, table = self.soil, np.empty((count, _FACTOR + 1))
        table[:, _COHESION] = soil.c + soil.c_gradient * self.depth + self.root_cohesion
        table[:, _SUCTION] = soil.c_suction
        table[:, _TAN_PHI] = np.tan(np.radians(soil.phi))
        table[:, _WEIGHT] = soil.gamma * self.depth
        table[:, _DEPTH] = self.depth
        table[:, _RU] = soil.ru
        table[:, _KH] = self.kh
        table[:, _WATER] = self.water_height
        table[:, _FACTOR] = self.model_factor
        return table


def failing_weight(mantles: Mantles, weights: FloatArray, angles: FloatArray, rises: FloatArray) -> FloatArray:
    """The sum of the `weights` of those that fail, by angle in degrees and by rise of their water, in rising order."""
    table, block = mantles.table(len(weights)), -(-len(weights) // _BLOCKS)
    sines, cosines = np.sin(np.radians(angles)), np.cos(np.radians(angles))
    first_failing = np.zeros((_BLOCKS, len(angles), len(rises) + 1))

    def task(rows: slice) -> None:
        _count(table[rows], weights[rows], sines, cosines, rises, first_failing[rows.start // block])

    over_rows(task, len(weights), block)
    return np.asarray(np.cumsum(first_failing.sum(axis=0), axis=1)[:, :-1])


@inner_kernel
def _fails(table: FloatArray, row: int, sin: float, cos: float, rise: float) -> bool:
    """The arithmetic of `infinite_slope`, to which a test holds it."""
    weight, kh = table[row, _WEIGHT], table[row, _KH]
    water = min(max(table[row, _WATER] + rise, 0.0), table[row, _DEPTH])
    pore = max(GAMMA_WATER * water * cos * cos, table[row, _RU] * weight)
    effective = max(weight * cos * (cos - kh * sin) - pore, 0.0)
    suction = table[row, _SUCTION] * max(1 - pore / SUCTION_FADES, 0.0)
    strength = table[row, _COHESION] + suction + effective * table[row, _TAN_PHI]
    driving = weight * cos * (sin + kh * cos)
    return bool(strength * table[row, _FACTOR] <= driving)


@kernel
def _count(
    table: FloatArray, weights: FloatArray, sines: FloatArray, cosines: FloatArray, rises: FloatArray, found: FloatArray
) -> None:
    """Water never helps, and the least rise that fails a slope is near that of the angle before."""
    for row in range(len(table)):
        level = len(rises)
        for angle in range(len(sines)):
            sin, cos = sines[angle], cosines[angle]
            while level > 0 and _fails(table, row, sin, cos, rises[level - 1]):
                level -= 1
            while level < len(rises) and not _fails(table, row, sin, cos, rises[level]):
                level += 1
            found[angle, level] += weights[row]


class Chances(NamedTuple):
    """The probit of Pf at even steps: rows from 0 to 90 degrees, and columns from `lowest` to `highest` water."""

    probits: FloatArray
    lowest: float
    highest: float

    def at(self, angles: Raster, waters: Raster) -> Raster:
        """Pf, for arrays of one dimension."""
        found, span = np.empty_like(angles), max(self.highest - self.lowest, 1e-9)

        def task(rows: slice) -> None:
            _look_up(self.probits, self.lowest, span, angles[rows], waters[rows], found[rows])

        over_rows(task, len(angles), 100_000)
        return found


@kernel
def _look_up(probits: FloatArray, lowest: float, span: float, angles: Raster, waters: Raster, found: Raster) -> None:
    rows, columns = probits.shape[0] - 1, probits.shape[1] - 1
    for cell in range(len(found)):
        if math.isnan(angles[cell] + waters[cell]):
            found[cell] = math.nan
            continue
        down = min(max(angles[cell] / 90, 0.0), 1.0) * rows
        across = min(max((waters[cell] - lowest) / span, 0.0), 1.0) * columns
        row, column = min(int(down), rows - 1), min(int(across), columns - 1)
        down, across = down - row, across - column
        upper = probits[row, column] * (1 - across) + probits[row, column + 1] * across
        lower = probits[row + 1, column] * (1 - across) + probits[row + 1, column + 1] * across
        found[cell] = math.erfc(-(upper * (1 - down) + lower * down) / math.sqrt(2)) / 2
