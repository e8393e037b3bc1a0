"""The ground of the example village. It is made up, and is placed in the open sea south of Java."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from rasterio.io import DatasetReader, MemoryFile
from rasterio.transform import Affine

from ....models.arrays import FloatArray

_CELL, _ROWS, _COLUMNS = 8.0, 200, 240
_WEST, _NORTH, _CRS = 400_000.0, 9_000_000.0, "EPSG:32749"


def _heights() -> FloatArray:
    """A winding valley between a gullied mountainside to the north and low hills to the south."""
    south, east = np.mgrid[:_ROWS, :_COLUMNS] * _CELL
    from_river = south - 1050 - 110 * np.sin(east / 260)
    mountain = 250 / (1 + np.exp((from_river + 330) / 95))
    hills = 75 / (1 + np.exp((260 - from_river) / 55))
    spurs = np.sin(east / 52 + 1.3 * np.sin(south / 170)) + 0.45 * np.sin(east / 23 - south / 90)
    knolls = np.sin(east / 83 + 2) * np.cos(south / 67)
    return np.asarray(420 + east / 60 + mountain * (1 + 0.075 * spurs) + hills * (1 + 0.25 * knolls))


@contextmanager
def invented_dem() -> Iterator[DatasetReader]:
    place = {"crs": _CRS, "transform": Affine(_CELL, 0, _WEST, 0, -_CELL, _NORTH)}
    with MemoryFile() as memory:
        with memory.open(driver="GTiff", height=_ROWS, width=_COLUMNS, count=1, dtype="float32", **place) as raster:
            raster.write(_heights().round(2).astype(np.float32), 1)
        with memory.open() as raster:
            yield raster
