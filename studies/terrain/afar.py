"""The ground beyond a tile's rim, in coarser cells. With fine cells a rim is shorter than a run-out."""

import math
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ...models.arrays import Raster
from ...models.terrain.relief import Relief
from ..inputs.gis.grid import Box
from ..inputs.gis.site import Site

_CELL, _MOST_SIDE = 4.0, 3000  # m, and cells
_CELLS_AT_ONCE = 2**22


class Afar(NamedTuple):
    """One cell in every `step` each way, from the corner of the `box`, which is in the DEM's own cells."""

    box: Box
    step: int
    relief: Relief
    zones: NDArray[np.int8]

    @classmethod
    def of(cls, site: Site) -> Self | None:
        """None where every tile's rim holds all the ground that matters."""
        grid = site.dem.grid
        if site.afar == site.rim or max(grid.box.shape) <= site.rim:
            return None
        box = site.frame.grown(site.afar).within(grid.box)
        step = max(2, round(_CELL / grid.cell.min()), math.ceil(max(box.shape) / _MOST_SIDE))
        rows = step * max(_CELLS_AT_ONCE // (step * box.shape[1]), 1)
        strips = [box._replace(top=top, bottom=min(top + rows, box.bottom)) for top in range(box.top, box.bottom, rows)]
        heights = np.vstack([site.dem.heights(own)[::step, ::step].copy() for own in strips])
        zones = np.vstack([site.zones.numbers(own)[::step, ::step].astype(np.int8) for own in strips])
        sizes = step * grid.sizes(np.arange(box.top, box.bottom, step) + 0.5)
        return cls(box, step, Relief(heights, *np.ascontiguousarray(sizes.T)), zones)

    def _part(self, box: Box) -> tuple[slice, slice]:
        rows, columns = (slice(own.start // self.step, -(-own.stop // self.step)) for own in box.part_of(self.box))
        return rows, columns

    def around(self, whole: Box, cells: int) -> "Afar | None":
        """Up to so many of the DEM's cells from a tile. None if that is no more than the tile."""
        box = whole.grown(cells).within(self.box)
        if box == box.within(whole):
            return None
        rows, columns = self._part(box)
        box = box._replace(top=self.box.top + rows.start * self.step, left=self.box.left + columns.start * self.step)
        relief = Relief(self.relief.heights[rows, columns].copy(), self.relief.widths[rows], self.relief.lengths[rows])
        return Afar(box, self.step, relief, self.zones[rows, columns].copy())

    def outside(self, values: Raster, box: Box) -> Raster:
        """The values, with 0 within a box."""
        found = values.copy()
        found[self._part(box.within(self.box))] = 0
        return found

    def on_cells_of(self, values: Raster, box: Box) -> Raster:
        rows = ((np.arange(box.top, box.bottom) - self.box.top) / self.step).round().astype(np.int64)
        columns = ((np.arange(box.left, box.right) - self.box.left) / self.step).round().astype(np.int64)
        return np.asarray(values[np.ix_(rows.clip(0, values.shape[0] - 1), columns.clip(0, values.shape[1] - 1))])
