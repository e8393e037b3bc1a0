"""GeoJSON, KML, shapefiles and GeoPackages."""

import io
import json
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree
from rasterio.crs import CRS

from ...language.errors import quote, quote_all, refuse
from .. import limits
from ..tables.text import decode, first_bytes, read_bytes
from .features import Feature, Features, Part, bad_coordinates, check_count, ring_of
from .grid import WGS84, crs_of, is_on_earth
from .rasters import DAMAGED

_SHAPEFILE, _GEOPACKAGE = b"\0\0\x27\x0a", b"SQLite format 3"


def read_features(path: Path, layer: str | None = None, encoding: str | None = None) -> Features | None:
    """None if it is none of these, and so may be a sheet."""
    start = first_bytes(path, 400)
    if start.startswith((_SHAPEFILE, _GEOPACKAGE)):
        return _by_gdal(path, layer)
    if start.startswith(b"PK") and path.suffix.lower() in (".kmz", ".zip"):
        return _kml(_unzipped(path), path)
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if path.suffix.lower() == ".kml" or b"<kml" in text:
        return _kml(read_bytes(path, limits.FEATURE_BYTES), path)
    if path.suffix.lower() in (".geojson", ".json") or text.startswith(b"{"):
        decoded = decode(read_bytes(path, limits.FEATURE_BYTES), path, encoding)
        return _geojson(decoded.text, path)._replace(remarks=decoded.remarks(path))
    return None


def _geojson(text: str, path: Path) -> Features:
    try:
        whole = json.loads(text)
        items = whole.get("features", [whole])
        check_count(len(items), path)
        features = [_feature(own, f"{path}, #{number}") for number, own in enumerate(items, 1)]
        named = str(((whole.get("crs") or {}).get("properties") or {}).get("name", ""))
    except (json.JSONDecodeError, RecursionError, TypeError, KeyError, AttributeError):
        raise refuse(path, "This is not valid GeoJSON. Export the file again.") from None
    code = re.search(r"EPSG\D+(?:[\d.]+[:/])?(\d{4,6})$", named, re.IGNORECASE)
    return Features(path, features, crs_of(code[1], path) if code else None, [])


def _feature(item: dict[str, Any], place: str) -> Feature:
    geometry = item.get("geometry") if item["type"] == "Feature" else item
    try:
        parts = list(_parts(geometry)) if geometry else []
    except (ValueError, TypeError, KeyError, OverflowError):
        raise bad_coordinates(place) from None
    own_id = {"id": item["id"]} if isinstance(item.get("id"), str) else {}
    return Feature(place, parts, own_id | dict((item.get("properties") or {}).items()))


def _parts(geometry: dict[str, Any]) -> Iterator[Part]:
    if geometry["type"] == "GeometryCollection":
        for own in geometry["geometries"]:
            yield from _parts(own)
        return
    kind, given = geometry["type"].removeprefix("Multi"), geometry["coordinates"]
    for own in filter(None, given if kind != geometry["type"] else [given]):
        rings = {"Point": [[own]], "LineString": [own], "Polygon": own}[kind]
        yield Part(kind, [ring_of(ring) for ring in rings])


def _unzipped(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path, limits.FEATURE_BYTES))) as archive:
            inner = [own for own in archive.infolist() if own.filename.lower().endswith(".kml")]
            if len(inner) != 1 or inner[0].file_size > limits.FEATURE_BYTES:
                raise refuse(path, "This is an archive. Unpack it, and name the file that is in it.")
            return archive.read(inner[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError):
        raise refuse(path, DAMAGED) from None


def _kml(content: bytes, path: Path) -> Features:
    try:
        root = ElementTree.fromstring(content.lstrip())
    except (ParseError, ValueError, LookupError):
        raise refuse(path, DAMAGED) from None
    marks = root.findall(".//{*}Placemark")
    check_count(len(marks), path)
    return Features(path, [_placemark(own, f"{path}, #{number}") for number, own in enumerate(marks, 1)], WGS84, [])


def _placemark(mark: Element, place: str) -> Feature:
    properties: dict[str, object] = {"name": mark.findtext("{*}name")}
    properties |= {own.get("name", ""): own.findtext("{*}value") for own in mark.iterfind(".//{*}Data")}
    properties |= {own.get("name", ""): own.text for own in mark.iterfind(".//{*}SimpleData")}
    try:
        parts = [
            Part(kind, [ring_of(_tuples(own.text or "")) for own in shape.iterfind(".//{*}coordinates")])
            for kind in ("Point", "LineString", "Polygon")
            for shape in mark.iterfind(f".//{{*}}{kind}")
        ]
    except ValueError:
        raise bad_coordinates(place) from None
    return Feature(place, [own for own in parts if own.rings], properties)


def _tuples(text: str) -> list[list[str]]:
    found = [own.split(",") for own in re.sub(r"\s*,\s*", ",", text).split()]
    if any(len(own) > 3 for own in found):  # decimal commas
        raise ValueError
    return found


def _by_gdal(path: Path, layer: str | None) -> Features:
    try:
        import pyogrio
    except ImportError:
        raise refuse(
            path, 'Shapefiles and GeoPackages need Lereng\'s extra "gis". Install it, or export the file as GeoJSON.'
        ) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            layers = [name for name, kind in pyogrio.list_layers(path.resolve()) if kind]
            if layer not in layers and (layer or len(layers) != 1):
                raise refuse(path, f'The file has the layers {quote_all(layers)}. Choose one with "sheet" or --sheet.')
            layer = layer or layers[0]
            about, _, shapes, columns = pyogrio.raw.read(path.resolve(), layer, max_features=limits.FEATURES + 1)
            check_count(len(shapes), path)
            text = io.BytesIO()
            pyogrio.raw.write(text, shapes, columns, about["fields"], driver="GeoJSON", geometry_type="Unknown")
    except RuntimeError:
        raise refuse(
            path, f"{quote(path.name)} cannot be read. Keep all its files together, or export it again."
        ) from None
    crs = CRS.from_user_input(about["crs"]) if about["crs"] else None
    return _geojson(text.getvalue().decode(errors="replace"), path)._replace(crs=crs if is_on_earth(crs) else None)
