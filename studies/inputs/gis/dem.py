"""A DEM's files as one grid of heights in metres, read a box at a time."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rasterio.crs import CRS
from rasterio.enums import ColorInterp
from rasterio.errors import RasterioError
from rasterio.io import DatasetReader

from ....models.arrays import Raster
from ....models.terrain.relief import Relief
from ...language.errors import quote, refuse
from ...results.cautions import Caution, caution
from ..schema.terrain import INVENTED, Terrain
from .grid import Box, Grid, is_on_earth
from .invented import invented_dem
from .rasters import DAMAGED, crs_in, open_raster

_METRES = {"m": 1.0, "ft": 0.3048, "cm": 0.01}
_CELL_SIZES = (0.05, 1000.0)  # m
_SKEW = 1.0  # degrees
_MISFIT = 0.1  # of a cell, between the grids of two files


class Piece(NamedTuple):
    """One file, whose figures times `scale`, plus `offset`, are metres."""

    path: Path
    raster: DatasetReader
    box: Box
    band: int
    scale: float
    offset: float

    def read(self, box: Box, no_data: float | None) -> Raster:
        try:
            figures = self.raster.read(self.band, window=box.window_in(self.box), masked=True)
        except RasterioError:
            raise refuse(self.path, DAMAGED) from None
        with np.errstate(over="ignore", invalid="ignore"):
            heights = figures.data.astype(np.float32)
            is_missing = np.ma.getmaskarray(figures) | ~np.isfinite(heights)
            heights[is_missing if no_data is None else is_missing | (heights == np.float32(no_data))] = np.nan
            return np.asarray(heights * np.float32(self.scale) + np.float32(self.offset))


@dataclass(frozen=True)
class Dem:
    """The user's `no_data` is a figure in the files. `voids` are heights that were found to mean the same."""

    grid: Grid
    pieces: list[Piece]
    cautions: list[Caution]
    no_data: float | None
    voids: tuple[float, ...] = ()
    bounds: tuple[float, float] = (-np.inf, np.inf)

    @property
    def path(self) -> Path:
        return self.pieces[0].path

    def heights(self, box: Box) -> Raster:
        """Where files overlap, the first that has data counts."""
        found = np.full(box.shape, np.nan, dtype=np.float32)
        for piece in self.pieces:
            if (shared := box.within(piece.box)).size:
                own = piece.read(shared, self.no_data)
                is_known = (own >= self.bounds[0]) & (own <= self.bounds[1]) & ~np.isin(own, self.voids)
                target = found[shared.part_of(box)]
                np.copyto(target, own, where=is_known & np.isnan(target))
        return found

    def relief(self, box: Box) -> Relief:
        rows = np.arange(box.top, box.bottom).clip(0, self.grid.box.bottom - 1) + 0.5
        return Relief(self.heights(box), *np.ascontiguousarray(self.grid.sizes(rows).T))


def open_dem(terrain: Terrain, folder: Path, files: ExitStack) -> Dem:
    """From the headers alone. It can be read until the `files` are closed."""
    rasters = {
        folder / name: files.enter_context(invented_dem() if name == INVENTED else open_raster(folder / name))
        for name in terrain.dem
    }
    (first_path, first), systems = next(iter(rasters.items())), {p: _crs(own, p, terrain) for p, own in rasters.items()}
    for path, crs in systems.items():
        if crs != systems[first_path]:
            raise _misfit(path, first_path)
    boxes = {path: _box_on(first, own, path, first_path) for path, own in rasters.items()}
    corners = np.array(list(boxes.values()))
    (top, left), (bottom, right) = corners.min(axis=0)[:2].tolist(), corners.max(axis=0)[2:].tolist()
    unmoved = Grid(systems[first_path], first.transform, Box(top, left, bottom, right))
    grid = Grid(unmoved.crs, unmoved.transform_of(unmoved.box), Box(0, 0, bottom - top, right - left))
    if not _CELL_SIZES[0] <= grid.cell.min() <= grid.cell.max() <= _CELL_SIZES[1]:
        raise refuse(
            first_path,
            f"Its cells are {grid.cell.max():.3g} m wide. Check its coordinate system, and keep them from "
            f"{_CELL_SIZES[0]:g} to {_CELL_SIZES[1]:g} m.",
        )
    if not grid.skew <= _SKEW:
        raise refuse(first_path, "Its projection bends the ground out of square here. Export it in UTM or in degrees.")
    pieces = [
        _piece(path, rasters[path], Box(*(own - [top, left, top, left]).tolist()), terrain, grid.crs)
        for path, own in zip(boxes, corners, strict=True)
    ]
    is_presumed = not terrain.crs and not all(is_on_earth(own.crs) for own in rasters.values())
    cautions = [caution("presumed_degrees")] * is_presumed + [caution("invented_ground")] * (INVENTED in terrain.dem)
    return Dem(grid, pieces, cautions, terrain.nodata if isinstance(terrain.nodata, float) else None)


def _crs(raster: DatasetReader, path: Path, terrain: Terrain) -> CRS:
    if crs := crs_in(raster, path, terrain.crs):
        return crs
    raise refuse(
        path,
        'The file names no coordinate system (CRS). Give it with "crs" in a study file or with --crs, as "UTM 49S".',
    )


def _misfit(path: Path, first: Path) -> Exception:
    return refuse(path, f"Its cells do not line up with those of {quote(first.name)}. Merge the files in a GIS first.")


def _box_on(first: DatasetReader, raster: DatasetReader, path: Path, first_path: Path) -> Box:
    grid, own = first.transform, raster.transform
    top, left = (own.f - grid.f) / grid.e, (own.c - grid.c) / grid.a
    exact = [top, left, top + raster.height * own.e / grid.e, left + raster.width * own.a / grid.a]
    box = Box(round(top), round(left), round(top) + raster.height, round(left) + raster.width)
    if np.abs(np.subtract(exact, box)).max() > _MISFIT:
        raise _misfit(path, first_path)
    return box


def _piece(path: Path, raster: DatasetReader, box: Box, terrain: Terrain, crs: CRS) -> Piece:
    band = _band(raster, path, terrain.band)
    metres = _METRES[terrain.height_unit or _unit(raster.units[band - 1], crs, path)]
    return Piece(path, raster, box, band, raster.scales[band - 1] * metres, raster.offsets[band - 1] * metres)


def _band(raster: DatasetReader, path: Path, given: int | None) -> int:
    kinds = [own for own in raster.colorinterp if own != ColorInterp.alpha]
    if not given and kinds[0] in (ColorInterp.red, ColorInterp.palette) and raster.dtypes[0] == "uint8":
        raise refuse(path, "This is a picture in colours, and holds no heights. Export the DEM's raw data.")
    if given > raster.count if given else len(kinds) > 1:
        raise refuse(
            path,
            f"The file has {raster.count} bands. "
            'Say which holds the heights with "band" in a study file or with --band.',
        )
    return given or 1


def _unit(stated: str | None, crs: CRS, path: Path) -> str:
    text = (stated or "").lower()
    if any(word in text for word in ("ft", "feet", "foot")):
        return "ft"
    if text == "cm" or text.startswith("centi"):
        return "cm"
    if not text and crs.is_projected and crs.linear_units_factor[1] != 1:
        raise refuse(path, 'Its coordinates are not in metres. Give the "height_unit" in a study file.')
    return "m"
