"""A grid of heights, with each cell's slope and curvature."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Raster
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.threads import over_rows

ROWS_AT_ONCE = 64
# A cell's eight neighbours, clockwise from the next in its row.
DOWN, ACROSS = (0, 1, 1, 1, 0, -1, -1, -1), (1, 1, 0, -1, -1, -1, 0, 1)


class Relief(NamedTuple):
    """All in m. Cells have a width and a length for each row, since those of a grid in degrees change."""

    heights: Raster
    widths: FloatArray
    lengths: FloatArray

    @property
    def cell_size(self) -> float:
        return float(np.sqrt(np.mean(self.widths * self.lengths)))

    def steps(self) -> FloatArray:
        """For each row, the level distance to each neighbour."""
        return np.asarray(np.hypot(np.outer(self.lengths, DOWN), np.outer(self.widths, ACROSS)))

    def slope(self) -> Raster:
        """In degrees, by Horn (1981). Beside missing data it takes the neighbours that there are."""
        padded, found = np.pad(self.heights, 1, constant_values=np.nan), np.empty_like(self.heights)

        def task(rows: slice) -> None:
            _slopes(padded, self.widths, self.lengths, rows.start, rows.stop, found)

        over_rows(task, len(found), ROWS_AT_ONCE)
        return found

    def bulge(self, radius: int) -> Raster:
        """How far each cell stands above the mean of those within some cells of it: a ridge is positive."""
        from scipy import ndimage

        is_known = np.isfinite(self.heights)
        total = ndimage.uniform_filter(np.where(is_known, self.heights, 0).astype(float), 2 * radius + 1)
        count = ndimage.uniform_filter(is_known.astype(float), 2 * radius + 1)
        return np.asarray(self.heights - total / np.maximum(count, 1e-9), dtype=np.float32)


@inner_kernel
def _rise(before: float, middle: float, after: float) -> float:
    """Over one cell. It is NaN unless two of the three are known."""
    if math.isnan(before):
        return after - middle
    return middle - before if math.isnan(after) else (after - before) / 2


@inner_kernel
def _horn(first: float, middle: float, last: float) -> float:
    total, weight = 0.0, 0.0
    for rise, share in ((first, 1.0), (middle, 2.0), (last, 1.0)):
        if not math.isnan(rise):
            total, weight = total + share * rise, weight + share
    return total / weight


@kernel
def _slopes(z: Raster, widths: FloatArray, lengths: FloatArray, first: int, last: int, found: Raster) -> None:
    """The heights `z` have a rim of NaN."""
    for row in range(first, last):
        for column in range(found.shape[1]):
            a, b, c = float(z[row, column]), float(z[row, column + 1]), float(z[row, column + 2])
            d, e, f = float(z[row + 1, column]), float(z[row + 1, column + 1]), float(z[row + 1, column + 2])
            g, h, i = float(z[row + 2, column]), float(z[row + 2, column + 1]), float(z[row + 2, column + 2])
            across = _horn(_rise(a, b, c), _rise(d, e, f), _rise(g, h, i)) / widths[row]
            down = _horn(_rise(a, d, g), _rise(b, e, h), _rise(c, f, i)) / lengths[row]
            found[row, column] = math.nan if math.isnan(e) else math.degrees(math.atan(math.sqrt(across**2 + down**2)))


@inner_kernel
def fall_to(heights: Raster, row: int, column: int, way: int) -> float:
    """In m, to a neighbour. Where that has no data the ground is taken to go on as it comes from the other side."""
    fall = heights[row, column] - heights[row + DOWN[way], column + ACROSS[way]]
    return float(heights[row - DOWN[way], column - ACROSS[way]] - heights[row, column] if math.isnan(fall) else fall)
