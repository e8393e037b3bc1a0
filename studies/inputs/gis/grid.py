"""A raster's cells, and where they are on the earth."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import rasterio
from rasterio import warp
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS
from rasterio.errors import CRSError
from rasterio.transform import Affine
from rasterio.windows import Window

from ....models.arrays import BoolArray, FloatArray
from ...language.errors import quote, refuse

WGS84 = CRS.from_epsg(4326)
_EQUATOR, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669438  # of WGS 84, in m
_TRUE_TO_SCALE = 0.005  # UTM and national grids are. Web Mercator is not.


class Box(NamedTuple):
    """Rows and columns, without the `bottom` and the `right`. It may reach beyond a grid."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def around(cls, cells: FloatArray) -> "Box":
        """The cells that hold these places, each a column and a row."""
        (left, top), (right, bottom) = np.floor(cells.min(axis=0)), np.floor(cells.max(axis=0))
        return cls(int(top), int(left), int(bottom) + 1, int(right) + 1)

    @property
    def shape(self) -> tuple[int, int]:
        return max(self.bottom - self.top, 0), max(self.right - self.left, 0)

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def grown(self, cells: int) -> "Box":
        return Box(self.top - cells, self.left - cells, self.bottom + cells, self.right + cells)

    def within(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def part_of(self, other: "Box") -> tuple[slice, slice]:
        """Its place in an array that covers the other."""
        rows = slice(self.top - other.top, self.bottom - other.top)
        return rows, slice(self.left - other.left, self.right - other.left)

    def window_in(self, other: "Box") -> Window:
        return Window.from_slices(*self.part_of(other))

    def holds(self, cells: FloatArray) -> BoolArray:
        return np.asarray(((cells >= [self.left, self.top]) & (cells < [self.right, self.bottom])).all(axis=1))


def crs_of(code: str, place: object) -> CRS:
    try:
        with rasterio.Env():  # GDAL would else print the fault too.
            return CRS.from_epsg(int(code.removeprefix("EPSG:")))
    except CRSError:
        raise refuse(place, f'{quote(code)} is no coordinate system. Write it as "EPSG:4326" or "UTM 49S".') from None


def is_on_earth(crs: CRS | None) -> bool:
    return bool(crs and (crs.is_geographic or crs.is_projected))


def converted(points: FloatArray, source: CRS, target: CRS) -> FloatArray:
    """Rows of x and y. They are infinite where the target has no such place."""
    if source == target or not len(points):
        return points
    found = np.full(points.shape, np.inf)
    is_valid = (np.abs(points) <= ([360, 90] if source.is_geographic else 1e9)).all(axis=1)
    try:
        with rasterio.Env():
            found[is_valid] = np.transpose(warp.transform(source, target, *points[is_valid].T))
    except CPLE_BaseError:  # One place that is beyond the projection fails them all.
        halves = np.array_split(points, 2) if len(points) > 1 else []
        return np.vstack([converted(own, source, target) for own in halves]) if halves else found
    return found


@dataclass(frozen=True)
class Grid:
    """Places on it are given as `cells`: rows of a column and a row, counted from its corner, with fractions."""

    crs: CRS
    transform: Affine
    box: Box

    def transform_of(self, box: Box) -> Affine:
        own = self.transform
        return Affine(own.a, 0, own.c + own.a * box.left, 0, own.e, own.f + own.e * box.top)

    def cells(self, points: FloatArray, crs: CRS) -> FloatArray:
        own = self.transform
        return np.asarray((converted(points, crs, self.crs) - [own.c, own.f]) / [own.a, own.e])

    def points(self, cells: FloatArray) -> FloatArray:
        own = self.transform
        return np.asarray(cells * [own.a, own.e] + [own.c, own.f])

    def degrees(self, cells: FloatArray) -> FloatArray:
        """Longitude and latitude."""
        return converted(self.points(cells), self.crs, WGS84)

    @property
    def centre(self) -> FloatArray:
        return np.array([[self.box.right / 2, self.box.bottom / 2]])

    def east_and_north(self, cells: FloatArray, step: tuple[float, float]) -> FloatArray:
        """The metres on the ground of a `step` in columns and rows."""
        start, end = (self.degrees(cells + side * np.array(step) / 2) for side in (-1, 1))
        latitude = np.radians(start[:, 1] + end[:, 1]) / 2
        bend = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
        radii = np.column_stack([np.cos(latitude) / np.sqrt(bend), (1 - _ECCENTRICITY_SQUARED) / bend**1.5])
        return np.asarray(np.radians((end - start + 180) % 360 - 180) * _EQUATOR * radii)

    def sizes(self, rows: FloatArray) -> FloatArray:
        """The width and the length of a cell at each of the rows, in m."""
        cells = np.column_stack([np.full(len(rows), self.centre[0, 0]), rows])
        with np.errstate(invalid="ignore"):
            true = np.column_stack([np.hypot(*self.east_and_north(cells, step).T) for step in ((1, 0), (0, 1))])
        if self.crs.is_geographic:
            return true
        nominal = np.abs([self.transform.a, self.transform.e]) * self.crs.linear_units_factor[1]
        return np.where(np.abs(true / nominal - 1) > _TRUE_TO_SCALE, true, nominal)

    @property
    def cell(self) -> FloatArray:
        """The width and the length of the middle one."""
        return np.asarray(self.sizes(self.centre[:, 1])[0])

    @property
    def skew(self) -> float:
        """By how many degrees its middle cell is out of square on the ground."""
        (x1, y1), (x2, y2) = (self.east_and_north(self.centre, step)[0] for step in ((1, 0), (0, 1)))
        return abs(90 - float(np.degrees(np.arctan2(abs(x1 * y2 - y1 * x2), x1 * x2 + y1 * y2))))
