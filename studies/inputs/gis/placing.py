"""Putting features on a DEM's grid, with the slips that people make in coordinates."""

import numpy as np
from rasterio import features as burning
from rasterio.crs import CRS
from rasterio.transform import Affine

from ....models.arrays import BoolArray, FloatArray, IntArray
from ...language.errors import quote, refuse
from .features import Feature, Features, Part
from .grid import WGS84, Box, Grid, crs_of

_FAR = 20_000.0  # m beyond the DEM; a place that is nearer may well be meant


def placed(features: Features, grid: Grid, given_crs: str | None) -> Features:
    """With their vertices as cells. One that is far off, and on the DEM with its two numbers exchanged, is turned."""
    each = [own.vertices for own in features.items]
    if not any(map(len, each)):
        raise refuse(features.path, "The file has no places in it. Add them, or export it again.")
    points, owner = np.vstack(each), np.repeat(np.arange(len(each)), [len(own) for own in each])
    crs = crs_of(given_crs, features.path) if given_crs else features.crs or _presumed(points, grid)
    cells, swapped = grid.cells(points, crs), grid.cells(points[:, ::-1], crs)
    surroundings = grid.box.grown(int(_FAR / grid.cell.min()))
    is_swapped = ~_meets(cells, owner, surroundings) & _meets(swapped, owner, grid.box)
    cells = np.where(is_swapped[owner, None], swapped, cells)
    if not _meets(cells, owner, grid.box).any():
        raise refuse(features.path, _why_apart(points, crs, grid))
    ends = np.cumsum([len(own) for own in each])
    items = [own.moved_to(at) for own, at in zip(features.items, np.split(cells, ends[:-1]), strict=True)]
    turned = (
        f"In {quote(features.path.name)}, {np.count_nonzero(is_swapped)} places have their two coordinates swapped, "
        "and were read the other way round."
    )
    rough = f"The degrees in {quote(features.path.name)} have three decimals at most, so a place may be 50 m off."
    is_rough = crs.is_geographic and len(points) == len(each) and np.abs(points - points.round(3)).max() < 1e-9
    remarks = features.remarks + [turned] * bool(is_swapped.any()) + [rough] * bool(is_rough)
    return features._replace(items=items, remarks=remarks)


def _presumed(points: FloatArray, grid: Grid) -> CRS:
    """Small figures are degrees, unless they lie on a DEM whose own figures are as small."""
    is_small = np.median(np.abs(points).max(axis=1)) <= 360
    if is_small and grid.box.holds(grid.cells(points, WGS84)).any():
        return WGS84
    is_on_it = grid.box.holds(grid.cells(points, grid.crs)).any()
    return WGS84 if is_small and not is_on_it else grid.crs


def _meets(cells: FloatArray, owner: IntArray, box: Box) -> BoolArray:
    """By feature: whether its bounds and the box overlap."""
    low, high = (np.full((owner[-1] + 1, 2), own) for own in (np.inf, -np.inf))
    np.minimum.at(low, owner, cells)
    np.maximum.at(high, owner, cells)
    is_finite = np.isfinite(low).all(axis=1) & np.isfinite(high).all(axis=1)
    return np.asarray(is_finite & ((high >= [box.left, box.top]) & (low < [box.right, box.bottom])).all(axis=1))


def _why_apart(points: FloatArray, crs: CRS, grid: Grid) -> str:
    if crs.is_geographic and grid.box.holds(grid.cells(points * [1, -1], crs)).any():
        return "The latitudes are on the wrong side of the equator. Write those to the south with a minus sign."
    if grid.box.holds(grid.cells(points * [1000, 1], grid.crs)).any():
        return "Its figures seem to have points between the thousands. Write them without."
    (longitude, latitude), (x, y) = grid.degrees(grid.centre)[0], points[0]
    here, there = quote(f"{x:.9g}, {y:.9g}"), quote(f"{longitude:.4f}, {latitude:.4f}")
    return (
        f"It does not overlap the DEM: it begins at {here}, and the DEM is at the longitude and latitude {there}. "
        'Check that it is the right file, or give its "crs" in a study file.'
    )


def outlines(features: Features) -> list[Feature]:
    """Those that are somewhere. Each must be a polygon, or a line that closes."""
    found = []
    for feature in (own for own in features.items if own.parts):
        parts = [Part("Polygon", own.rings) for own in feature.parts if _is_closed(own)]
        if not parts:
            raise refuse(feature.place, "This is a point or an open line. Draw it as a polygon.")
        if np.isfinite(feature.vertices).all():
            found.append(feature._replace(parts=parts))
    return found


def _is_closed(part: Part) -> bool:
    ring = part.rings[0]
    return len(ring) >= 3 and (part.kind == "Polygon" or (len(ring) > 3 and bool((ring[0] == ring[-1]).all())))


def burnt(features: list[Feature], values: list[int], box: Box, all_touched: bool = False) -> IntArray:
    """Each cell of the box with the value of the last feature over its centre, or else -1."""
    shapes = [
        (_geometry(part), value)
        for feature, value in zip(features, values, strict=True)
        for part in feature.parts
        if Box.around(part.rings[0]).within(box).size
    ]
    found = np.full(box.shape, -1, dtype=np.int16)
    if shapes:
        corner = Affine.translation(box.left + 0.0, box.top + 0.0)
        burning.rasterize(shapes, out=found, transform=corner, all_touched=all_touched)
    return found.astype(np.int64)


def _geometry(part: Part) -> dict[str, object]:
    if part.kind == "Polygon" and len(part.rings[0]) >= 3:
        rings = [[*own.tolist(), own[0].tolist()] for own in part.rings if len(own) >= 3]
        return {"type": "Polygon", "coordinates": rings}
    ring = part.rings[0].tolist()
    return {"type": "LineString", "coordinates": ring} if len(ring) > 1 else {"type": "Point", "coordinates": ring[0]}
