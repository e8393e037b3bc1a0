"""Where debris goes: down the steeper ways, until the ground meets an energy line from its source."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, FloatArray, IntArray, Raster
from ..kernels.compiling import kernel
from ..kernels.threads import over_rows
from .relief import ACROSS, DOWN, ROWS_AT_ONCE, Relief

# Our assumptions.
_SPREADING = 0.7  # It enters neighbours to which the fall is this share of the greatest, and so fans out on a plane.
_GENTLE = math.tan(math.radians(10))  # On gentler ground it may go any way, carried by its speed.
_CARRY = 50.0  # m; it keeps any way for so far, and so crosses a ditch, a bank or a stream
GREATEST_HEAD = 100.0  # m of energy line above the ground, which is a speed of 44 m/s
_STRAIGHTNESS = 0.96  # A path from cell to cell is up to 8% longer than the straight line.
_AT_ONCE = 2  # sweeps, each of which holds several grids


class Paths:
    """The ways that debris can take from each cell."""

    def __init__(self, relief: Relief) -> None:
        self._is_missing = np.isnan(relief.heights)
        self._heights = np.pad(_bridged(relief.heights), 1, constant_values=np.nan)
        self._distances = np.pad(relief.steps(), ((1, 1), (0, 0)), mode="edge")
        self._ways = np.zeros(self._heights.shape, dtype=np.uint8)

        def task(rows: slice) -> None:
            _open_ways(self._heights, self._distances, rows.start + 1, rows.stop + 1, self._ways)

        over_rows(task, len(relief.heights), ROWS_AT_ONCE)
        cells = np.ceil(_CARRY / relief.steps().mean(axis=0)).astype(np.int64)
        _carry_on(self._heights, cells, self._ways, np.zeros(self._ways.shape, dtype=np.int16))

    def hidden_faces(self, height: float) -> BoolArray:
        """The upper side of each step of over this height, where a gap in the data has taken the nearest heights."""
        from scipy import ndimage

        heights = self._heights[1:-1, 1:-1]
        lowest = ndimage.minimum_filter(np.nan_to_num(heights, nan=np.inf), 3)
        return np.asarray(self._is_missing & (heights - lowest > height))

    def worst_reaching(self, values: Raster, gradients: Sequence[float], head: float = 0.0) -> list[Raster]:
        """For each gradient of the energy line, the greatest of the `values` of the sources that reach each cell.

        A source is a cell whose value is above 0, and its line begins a `head` above it. It reaches itself. Values
        that are rounded to a few hundred steps go far faster.
        """
        padded, heights = np.pad(values, 1).ravel(), self._heights.ravel()
        sources = np.flatnonzero((padded > 0) & np.isfinite(heights))
        sources = sources[np.argsort(-heights[sources])]
        sources = sources[np.argsort(-padded[sources], kind="stable")]
        found = [np.zeros_like(self._heights) for _ in gradients]

        def sweep(number: int) -> None:
            losses = self._distances * _STRAIGHTNESS * gradients[number]
            lines, queue = np.full(len(heights), -np.inf, dtype=np.float32), np.empty(len(heights), dtype=np.int32)
            is_queued, reached = np.zeros(len(heights), dtype=np.bool_), found[number].ravel()
            _sweep(heights, self._ways, losses, sources, padded, head, lines, queue, is_queued, reached)

        def task(rows: slice) -> None:
            for number in range(rows.start, len(gradients), _AT_ONCE):
                sweep(number)

        over_rows(task, _AT_ONCE, 1)
        return [own[1:-1, 1:-1] for own in found]


def _bridged(heights: Raster) -> Raster:
    """A gap in the data is no wall, so it takes the nearest height."""
    from scipy import ndimage

    is_missing = np.isnan(heights)
    if not is_missing[1:-1, 1:-1].any():
        return heights
    return np.asarray(
        heights[tuple(ndimage.distance_transform_edt(is_missing, return_distances=False, return_indices=True))]
    )


@kernel
def _carry_on(heights: Raster, cells: IntArray, ways: NDArray[np.uint8], left: NDArray[np.int16]) -> None:
    """Keep each way open for so many more `cells`."""
    rows, columns = ways.shape
    for way in range(8):
        for i in range(1, rows - 1):
            row = i if DOWN[way] >= 0 else rows - 1 - i
            for j in range(1, columns - 1):
                column = j if ACROSS[way] >= 0 else columns - 1 - j
                carried = left[row - DOWN[way], column - ACROSS[way]]
                left[row, column] = cells[way] if ways[row, column] >> way & 1 else max(carried - 1, 0)
                if carried > 0 and not math.isnan(heights[row + DOWN[way], column + ACROSS[way]]):
                    ways[row, column] |= 1 << way


@kernel
def _open_ways(heights: Raster, distances: FloatArray, first: int, last: int, ways: NDArray[np.uint8]) -> None:
    """A bit for each neighbour."""
    for row in range(first, last):
        for column in range(1, heights.shape[1] - 1):
            greatest = 0.0
            for way in range(8):
                fall = (heights[row, column] - heights[row + DOWN[way], column + ACROSS[way]]) / distances[row, way]
                greatest = fall if fall > greatest else greatest
            least = _SPREADING * greatest if greatest > _GENTLE else -math.inf
            for way in range(8):
                fall = (heights[row, column] - heights[row + DOWN[way], column + ACROSS[way]]) / distances[row, way]
                if fall >= least:
                    ways[row, column] |= 1 << way


@kernel
def _sweep(
    heights: Raster,
    ways: NDArray[np.uint8],
    losses: FloatArray,
    sources: IntArray,
    values: Raster,
    head: float,
    lines: Raster,
    queue: NDArray[Any],
    is_queued: NDArray[np.bool_],
    reached: Raster,
) -> None:
    """The worst source goes first. A later one is followed only where its line is above all the earlier `lines`."""
    width, size = ways.shape[1], len(queue)
    for source in sources:
        if heights[source] + head <= lines[source]:
            continue
        lines[source] = heights[source] + head
        queue[0], first, waiting = source, 0, 1
        while waiting:
            cell = queue[first]
            first, waiting = (first + 1 if first + 1 < size else 0), waiting - 1
            is_queued[cell], reached[cell] = False, max(reached[cell], values[source])
            row = cell // width
            for way in range(8):
                if not ways[row, cell - row * width] >> way & 1:
                    continue
                other = cell + DOWN[way] * width + ACROSS[way]
                line = np.float32(min(lines[cell] - losses[row, way], heights[other] + GREATEST_HEAD))
                if line >= heights[other] and line > lines[other]:
                    lines[other] = line
                    if not is_queued[other]:
                        queue[(first + waiting) % size], is_queued[other] = other, True
                        waiting += 1
