"""Opening a GeoTIFF or an ESRI ASCII grid, and nothing that only looks like one."""

import re
import warnings
from pathlib import Path

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.io import DatasetReader

from ...language.errors import quote, refuse
from ..tables.text import first_bytes
from .grid import WGS84, crs_of, is_on_earth

DAMAGED = "The file is damaged or cut short. Download or export it again."
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_ASCII = re.compile(rb"\s*(ncols|nrows|xll|yll|cellsize)", re.IGNORECASE)
_LARGEST_BLOCK = 50_000_000  # cells; a block is unpacked whole
_LARGEST_DEGREES = 0.01  # of a cell; about a kilometre


def _driver(path: Path) -> str | None:
    """By the content. Left to guess, GDAL would also open a list of other files and addresses."""
    start = first_bytes(path, 100)
    return "GTiff" if start[:4] in _TIFF else "AAIGrid" if _ASCII.match(start) else None


def is_raster(path: Path) -> bool:
    return _driver(path) is not None


def open_raster(path: Path) -> DatasetReader:
    if not (driver := _driver(path)):
        raise refuse(path, "This is no GeoTIFF or ESRI ASCII grid. Unpack it, or export it as a GeoTIFF.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            raster = rasterio.open(path.resolve(), driver=driver)
    except RasterioError:
        raise refuse(path, DAMAGED) from None
    if fault := _fault_in(raster):
        raster.close()
        raise refuse(path, fault)
    return raster


def _fault_in(raster: DatasetReader) -> str | None:
    own = raster.transform
    if own.is_identity or not np.isfinite(own[:6]).all():
        return "The file does not say where its cells are. Export it as a GeoTIFF, or put its world file beside it."
    if own.b or own.d or not (own.a and own.e):
        return "The grid is turned. Export it with north up."
    if np.prod(raster.block_shapes[0], dtype=float) > _LARGEST_BLOCK:
        return "The file is stored in one piece that is too large. Export it in tiles."
    return None


def _fits_the_globe(raster: DatasetReader) -> bool:
    return bool((np.abs(raster.bounds) <= [361, 91, 361, 91]).all())


def crs_in(raster: DatasetReader, path: Path, given: str | None) -> CRS | None:
    """The user's, or the file's, or WGS 84 for cells that can only be in degrees."""
    is_in_degrees = _fits_the_globe(raster) and max(raster.res) < _LARGEST_DEGREES
    if not (given or is_on_earth(raster.crs)):
        return WGS84 if is_in_degrees else None
    crs = crs_of(given, path) if given else raster.crs
    if not is_on_earth(crs) or (not _fits_the_globe(raster) if crs.is_geographic else is_in_degrees):
        raise refuse(
            path,
            f"Its coordinates do not fit the coordinate system {quote(crs.to_string())}. "
            'Give the right one with "crs" in a study file or with --crs.',
        )
    return crs
