"""The ground of a map: its heights, its soils, and what stands on it."""

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from ...language.errors import quote
from .. import limits
from ..tables.choices import Choices
from .table import FileName, Name, Table, one_of, whole
from .values import WRITTEN, Multiplier, Range, Ratio, Share, Stress, Value, number, read_value, value
from .village import Days, Rainfall

INVENTED = "invented"  # in place of a DEM's file
RASTER_SUFFIXES = (".tif", ".tiff", ".asc")
VECTOR_SUFFIXES = (".geojson", ".json", ".kml", ".kmz", ".shp", ".gpkg")
_ASSUMED_DEPTH = read_value({"mean": 1.5, "cov": 0.25, "assumed": True}, Range("length", 0.01, 500))


def _code(given: object) -> str:
    """As "EPSG:32749", from that or from "UTM 49S"."""
    text = str(given).strip().upper()
    if (zone := re.fullmatch(r"UTM(?: ZON[AE])? ?(\d\d?) ?([NS])", text)) and 1 <= int(zone[1]) <= 60:
        return f"EPSG:{(32600 if zone[2] == 'N' else 32700) + int(zone[1])}"
    if code := re.fullmatch(r"(?:EPSG ?: ?)?(\d{4,6})", text):
        return f"EPSG:{code[1]}"
    raise ValueError(f'{quote(given)} is no coordinate system. Write it as "EPSG:4326" or "UTM 49S".')


def _no_data(given: object) -> float | str:
    return "none" if given == "none" else Range("number", -1e39, 1e39).read(given)


def _under(key: str) -> BeforeValidator:
    """A bare name stands for a table with just this key."""
    return BeforeValidator(lambda given: {key: given} if isinstance(given, str) else given)


def _soil_or_file(given: object) -> object:
    if not isinstance(given, str):
        return given
    return {"file" if PurePath(given).suffix.lower() in RASTER_SUFFIXES + VECTOR_SUFFIXES else "elsewhere": given}


Crs = Annotated[str, BeforeValidator(_code)]
SoilDepth = Annotated[Value, value("length", 0.01, 500), WRITTEN]


class MapFile(Choices):
    """Its `crs` holds where the file names none. In a GeoPackage the `sheet` is a layer."""

    file: FileName
    crs: Crs | None = None


class Zone(Table):
    soil: Name
    depth: SoilDepth | None = None
    root_cohesion: Stress | None = None


class Soils(Table):
    """A `file` gives each place a value: a raster's own, or that of the polygons' `field`.

    A value stands for one of the `zones`, or for the soil of that name. All other ground has the soil `elsewhere`.
    """

    file: FileName | None = None
    crs: Crs | None = None
    sheet: Name | None = None
    field: Name | None = None
    zones: dict[Name, Annotated[Zone, _under("soil")]] = Field({}, max_length=limits.ZONES)
    elsewhere: Name | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not self.file and set(self.written()) != {"elsewhere"}:
            raise ValueError("Zones need a file that says where they are. Add it.")
        return self


class MapStorm(Table):
    depth: Rainfall
    days: Days = 1


class Terrain(Table):
    """In a wet season the share of the soil's depth under water is `wetness` + `recharge` a / sin(slope).

    There a is the catchment for each metre of contour. The defaults are our assumptions.
    """

    dem: Annotated[
        list[FileName],
        BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
        Field(min_length=1, max_length=limits.DEM_FILES),
    ]
    crs: Crs | None = None
    band: Annotated[int, whole(1, 1000)] | None = None
    nodata: Annotated[float | str, PlainValidator(_no_data)] | None = None
    height_unit: Annotated[str, one_of("m", "ft", "cm")] | None = None
    area: Annotated[MapFile, _under("file")] | None = None
    soil: Annotated[Soils, BeforeValidator(_soil_or_file)] | None = None
    depth: SoilDepth = _ASSUMED_DEPTH
    root_cohesion: Stress | None = None
    kh: Ratio | None = None
    model_factor: Multiplier | None = None
    wetness: Share = 0.3
    recharge: Annotated[float, number("per_length", 0, 1)] = 2e-4
    storm: MapStorm | None = None
    slide_volume: Annotated[float, number("number", 1, 1e8)] = 300.0  # m3
    houses: Annotated[MapFile, _under("file")] | None = None
    occupants: Annotated[float, number("number", 0, 1e5)] = 4.0
    sections: Annotated[int, whole(1, 1000)] = 10
    slides: Annotated[MapFile, _under("file")] | None = None

    def files(self) -> Iterator[str]:
        yield from (name for name in self.dem if name != INVENTED)
        yield from (own.file for own in (self.area, self.soil, self.houses, self.slides) if own and own.file)
