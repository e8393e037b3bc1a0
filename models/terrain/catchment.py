"""The ground that drains through each cell."""

import numpy as np

from ..arrays import FloatArray, Raster
from ..kernels.compiling import kernel
from ..kernels.threads import over_rows
from .relief import ACROSS, DOWN, ROWS_AT_ONCE, Relief, fall_to

_TRACE = 1e-6  # of a cell's area


def specific_catchment(relief: Relief, steps: int) -> Raster:
    """In m2 for each m of contour, counting the cell itself and the ground within some `steps` uphill.

    With such a bound, a tile of a map needs only a rim of that width. Water divides among the lower neighbours by
    the fourth power of the fall to each, and stops in a pit or on level ground.
    """
    heights, distances, count = np.pad(relief.heights, 1, constant_values=np.nan), relief.steps(), len(relief.heights)
    shares = np.zeros((len(DOWN), *heights.shape), dtype=np.float32)
    over_rows(lambda rows: _share_out(heights, distances, rows.start, rows.stop, shares), count, ROWS_AT_ONCE)
    total = np.isfinite(heights).astype(np.float32)
    moving = np.array([total, np.zeros_like(total)])
    for step in range(steps):

        def task(rows: slice, now: int = step % 2) -> None:
            _pass_on(shares, moving[now], rows.start, rows.stop, moving[1 - now], total)

        over_rows(task, count, 2 * ROWS_AT_ONCE)
    sizes = np.sqrt(relief.widths * relief.lengths).astype(np.float32)
    return np.where(np.isfinite(relief.heights), total[1:-1, 1:-1] * sizes[:, None], np.float32(np.nan))


@kernel
def _share_out(heights: Raster, distances: FloatArray, first: int, last: int, shares: Raster) -> None:
    for row in range(first + 1, last + 1):
        for column in range(1, heights.shape[1] - 1):
            total = 0.0
            for way in range(8):
                fall = fall_to(heights, row, column, way) / distances[row - 1, way]
                if fall > 0:
                    shares[way, row, column] = fall**4
                    total += fall**4
            for way in range(8 if total > 1e-30 else 0):
                shares[way, row, column] /= total


@kernel
def _pass_on(shares: Raster, leaving: Raster, first: int, last: int, arriving: Raster, total: Raster) -> None:
    """Whole rows at a time, so that the loops are vectorised."""
    width = total.shape[1] - 2
    for row in range(first + 1, last + 1):
        into, sums = arriving[row, 1:], total[row, 1:]
        for column in range(width):
            into[column] = 0
        for way in range(8):
            share, amount = shares[way, row - DOWN[way], 1 - ACROSS[way] :], leaving[row - DOWN[way], 1 - ACROSS[way] :]
            for column in range(width):
                into[column] += share[column] * amount[column]
        for column in range(width):
            sums[column] += into[column]
            into[column] = into[column] if into[column] > np.float32(_TRACE) else np.float32(0)
