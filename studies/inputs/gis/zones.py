"""Which soil lies where."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rasterio.errors import RasterioError
from rasterio.vrt import WarpedVRT

from ....models.arrays import IntArray
from ...language.errors import quote, quote_all, refuse
from .. import limits
from ..schema.study import Study
from ..schema.terrain import Soils, Zone
from .features import Feature, Features
from .formats import read_features
from .grid import Box, Grid
from .places import text_of
from .placing import burnt, outlines, placed
from .rasters import DAMAGED, crs_in, is_raster, open_raster

NO_ZONE = -1
_CELLS_AT_ONCE = 2_000_000


class Zones(NamedTuple):
    """`each` by the name that the map shows. `numbers` gives each cell's place among them, or `NO_ZONE`."""

    each: dict[str, Zone]
    numbers: Callable[[Box], IntArray]
    remarks: list[str]


class _Source(NamedTuple):
    """`numbers` gives each cell's place among the `values`, or `NO_ZONE`."""

    values: list[str]
    numbers: Callable[[Box], IntArray]
    remarks: list[str]


def read_zones(study: Study, soils: Soils, folder: Path, grid: Grid, box: Box, files: ExitStack) -> Zones:
    """Those that occur in the `box`."""
    source, path = _Source([], lambda own: np.full(own.shape, NO_ZONE), []), folder / (soils.file or "")
    if soils.file:
        source = _raster(path, soils, grid, box, files) if is_raster(path) else _polygons(path, study, soils, grid, box)
    known = {name: Zone(soil=name) for name in study.soils} | soils.zones
    unknown = [own for own in source.values if own not in known]
    if unknown and not soils.elsewhere:
        raise refuse(
            path, f'The values {quote_all(unknown[:20])} have no soil. Add them to "zones", or give "elsewhere".'
        )
    each = {own: known[own] for own in source.values if own in known}
    if soils.file and not each:
        raise refuse(path, 'None of its zones lies on the DEM and has a soil. Check that it overlaps, and its "zones".')
    if len(each) > limits.ZONES:
        raise refuse(path, f"There are more than {limits.ZONES} items, which is the limit. Use fewer.")
    places, rest = {name: number for number, name in enumerate(each)}, NO_ZONE
    if soils.elsewhere:
        name, zone = soils.elsewhere, Zone(soil=soils.elsewhere)
        name += " *" * (each.get(name, zone) != zone)
        each[name] = zone
        rest = list(each).index(name)
    table = np.array([*(places.get(own, rest) for own in source.values), rest])  # NO_ZONE takes the last.
    remarks = [*source.remarks, *_remarks(soils, source.values, unknown)]
    return Zones(each, lambda own: table[source.numbers(own)], remarks)


def _remarks(soils: Soils, values: list[str], unknown: list[str]) -> Iterator[str]:
    if absent := [name for name in soils.zones if name not in values]:
        yield f"The zones {quote_all(absent[:20])} are nowhere on the map."
    if unknown:
        yield f"The values {quote_all(unknown[:20])} have no zone, and were given the soil {quote(soils.elsewhere)}."


def _raster(path: Path, soils: Soils, grid: Grid, box: Box, files: ExitStack) -> _Source:
    raster = files.enter_context(open_raster(path))
    if raster.count > 1:
        raise refuse(path, "A raster of zones must have one band. Export that band by itself.")
    crs = crs_in(raster, path, soils.crs) or grid.crs

    def read(own: Box) -> np.ndarray:
        where = {"crs": grid.crs, "transform": grid.transform_of(own), "height": own.shape[0], "width": own.shape[1]}
        try:
            with WarpedVRT(raster, src_crs=crs, nodata=np.nan, dtype="float64", tolerance=1e-3, **where) as warped:
                return np.asarray(warped.read(1))
        except RasterioError:
            raise refuse(path, DAMAGED) from None

    figures, rows = np.empty(0), max(_CELLS_AT_ONCE // box.shape[1], 1)
    for top in range(box.top, box.bottom, rows):
        strip = read(box._replace(top=top, bottom=min(top + rows, box.bottom)))
        figures = np.union1d(figures, strip[np.isfinite(strip)])[: 10 * limits.ZONES]

    def numbers(own: Box) -> IntArray:
        found = read(own)
        return np.where(np.isin(found, figures), np.searchsorted(figures, found), NO_ZONE)

    return _Source([f"{own:.7g}" for own in figures], numbers, [])


def read_outlines(path: Path, layer: str | None, crs: str | None, grid: Grid) -> Features:
    if not (found := read_features(path, layer)):
        raise refuse(path, "This file has no polygons. Give GeoJSON, KML, a shapefile or a GeoPackage.")
    found = placed(found, grid, crs)
    return found._replace(items=outlines(found))


def _polygons(path: Path, study: Study, soils: Soils, grid: Grid, box: Box) -> _Source:
    found = read_outlines(path, soils.sheet, soils.crs, grid)
    field = _field(found.items, soils, {*study.soils, *soils.zones}, path)
    near = [own for own in found.items if Box.around(own.vertices).within(box).size]
    texts = [text_of(own.properties.get(field)) for own in near]
    places = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    if len(places) > 10 * limits.ZONES:
        raise refuse(path, f"There are more than {limits.ZONES} items, which is the limit. Use fewer.")
    return _Source(list(places), lambda own: burnt(near, [places[text] for text in texts], own), found.remarks)


def _field(items: list[Feature], soils: Soils, known: set[str], path: Path) -> str:
    """The one that the user names, or the only one in which a soil or a zone is named."""
    names = list(dict.fromkeys(key for own in items for key in own.properties))
    naming = [key for key in names if any(text_of(own.properties.get(key)) in known for own in items)]
    if soils.field in names or (not soils.field and len(naming) == 1):
        return soils.field or naming[0]
    raise refuse(path, f'The polygons have the fields {quote_all(names[:20])}. Say which names the zone with "field".')
