"""Figures in a DEM that are no heights: codes for no data that the file does not flag, and wrong units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....models.arrays import Raster
from ...language.errors import refuse
from ...results.cautions import caution
from .dem import Dem
from .grid import Box

_ON_EARTH = (-450.0, 8900.0)  # m
_CELLS_AT_ONCE = 2_000_000
_CLIFF = 10.0  # m, and at least 45 degrees
_SUDDEN = 4.0  # times the next step
_OF_THE_RIM = 0.1
_MOST_CODES = 20  # Any more figures beyond the earth's heights are no codes.
_SHEER, _MOSTLY = 2.0, 0.25  # No real ground has this share of its steps steeper than this gradient.


@dataclass
class _Rim:
    """The steps from cells of one height to their other neighbours, and those among them that are `cliffs`."""

    height: float
    cells: int = 0
    steps: int = 0
    cliffs: int = 0

    def count(self, heights: Raster, cell: float) -> None:
        if not (here := np.count_nonzero(heights == self.height)):
            return
        self.cells += int(here)
        for turned in (heights, heights[::-1], heights.T, heights.T[::-1]):
            is_rim = (turned[:-2] == self.height) & (np.abs(turned[1:-1] - self.height) > 0)
            first, second = turned[1:-1][is_rim], turned[2:][is_rim]
            least = np.fmax(_SUDDEN * np.abs(second - first), max(cell, _CLIFF))
            self.steps += len(first)
            self.cliffs += int(np.count_nonzero(np.abs(first - self.height) > least))


def _strips(dem: Dem, box: Box) -> Iterator[Raster]:
    rows = max(_CELLS_AT_ONCE // box.shape[1], 3)
    for top in range(box.top, box.bottom, rows):
        yield dem.heights(box._replace(top=top, bottom=min(top + rows, box.bottom)))


def without_voids(dem: Dem, box: Box, may_guess: bool) -> Dem:
    """Within the `box`. Zero, or a lowest height below it, is taken for no data where a false cliff surrounds it."""
    codes, lowest = set[float](), np.inf
    for heights in _strips(dem, box):
        is_odd = (heights < _ON_EARTH[0]) | (heights > _ON_EARTH[1])
        codes |= set(np.unique(heights[is_odd])[: _MOST_CODES + 1].tolist())
        lowest = min(lowest, float(np.fmin.reduce(heights[~is_odd], initial=np.inf)))
    if len(codes) > _MOST_CODES:
        raise refuse(
            dem.path,
            f"It has heights such as {max(codes, key=abs):.6g} m, which no ground has. "
            'Check that it is a DEM, and give its "height_unit" in a study file.',
        )
    if lowest == np.inf:
        raise refuse(dem.path, "It has no heights where the map is wanted. Check the file, and any area.")
    dem, cell = replace(dem, bounds=_ON_EARTH), float(dem.grid.cell.max())
    rims = [_Rim(own) for own in {0.0, min(lowest, 0.0)} if may_guess and lowest <= 0]
    for heights in _strips(dem, box) if rims else ():
        for rim in rims:
            rim.count(heights, cell)
    voids = [rim for rim in rims if rim.cliffs > _OF_THE_RIM * rim.steps]
    cautions = [caution("code_for_no_data", code=own) for own in sorted(codes)[:3]]
    cautions += [caution("filled_with", code=own.height, cells=own.cells) for own in voids]
    dem = replace(dem, voids=tuple(own.height for own in voids), cautions=[*dem.cautions, *cautions])
    _check_steps(dem, box)
    return dem


def _check_steps(dem: Dem, box: Box) -> None:
    """A hillshade, or heights in a small unit, would be mapped as cliffs, which an infinite slope takes for stable."""
    sheer = count = 0
    for heights in _strips(dem, box):
        steps = np.abs(np.diff(heights[::4], axis=1))
        sheer += int(np.count_nonzero(steps > _SHEER * dem.grid.cell[0]))
        count += int(np.count_nonzero(steps > 0))
    if sheer > _MOSTLY * count > 100:
        raise refuse(
            dem.path,
            "Much of this ground would be sheer cliff. "
            'Check that it is a DEM, and give its "height_unit" in a study file.',
        )
