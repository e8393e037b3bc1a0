"""A map's files, however they were saved: each gives the clean file's result, or is refused with the cause."""

import io
import json
import zipfile

import numpy as np
import pytest
import rasterio
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lereng.studies import InputError
from lereng.studies.inputs.gis.formats import read_features
from rasterio import warp

from landscapes import (
    NORTH,
    SOIL,
    UTM,
    WEST,
    assert_alike,
    degrees,
    geojson,
    hillside,
    plane,
    point,
    rough_hills,
    square,
    write_raster,
)

HILLS = rough_hills(30, 10).round()
DRY = {"conditions": {"dry": {}}}
SPOTS = {"A": (105, 285), "B": (55, 400)}


def refused(ran, *causes):
    assert ran.status == 2 and all(own in ran.err for own in causes), ran.err


@pytest.mark.parametrize(
    ("heights", "raster", "terrain"),
    [
        (HILLS, {"driver": "AAIGrid"}, {}),
        (HILLS, {"dtype": "int16", "compress": "lzw"}, {}),
        (HILLS, {"crs": None}, {"crs": "utm 49s"}),
        (HILLS / 0.3048, {"dtype": "float64"}, {"height_unit": "ft"}),
        ([HILLS * 0, HILLS], {}, {"band": 2}),
        (HILLS, {"cell": 10 / 0.3048006096, "crs": "EPSG:2230", "corner": (6.5e6, 1.9e6)}, {"height_unit": "m"}),
    ],
)
def test_forms_of_a_dem(mapped, heights, raster, terrain):
    assert_alike(mapped(HILLS, **DRY), mapped(heights, terrain, raster=raster, **DRY))


def test_a_dem_with_a_scale_or_with_south_up(mapped, tmp_path):
    clean = mapped(HILLS, **DRY)
    with rasterio.open(write_raster(tmp_path / "dem.tif", (HILLS - 100) * 10, dtype="int16"), "r+") as raster:
        raster.scales, raster.offsets = [0.1], [100]
    assert_alike(clean, mapped(**DRY))
    turned = {"transform": rasterio.Affine(10, 0, WEST, 0, 10, NORTH - 300)}
    assert_alike(clean, mapped(HILLS[::-1], raster=turned, **DRY), np.flipud)


def test_tiles_of_a_dem_are_one_grid(mapped, lereng, tmp_path):
    clean = mapped(HILLS, **DRY)
    write_raster(tmp_path / "a.tif", HILLS[:, 12:], corner=(WEST + 120, NORTH))
    write_raster(tmp_path / "b.tif", HILLS[:, :13])
    assert_alike(clean, mapped(None, {"dem": ["a.tif", "b.tif"]}, **DRY))
    assert lereng("map", "a.tif", "b.tif", "--json", "--no-report").json["grid"] == clean.record["grid"]
    write_raster(tmp_path / "b.tif", HILLS[:, :13], corner=(WEST + 4, NORTH))
    refused(lereng("map", "a.tif", "b.tif"), "do not line up")


@pytest.mark.parametrize(("crs", "latitude"), [("EPSG:4326", -7.4), (None, -7.4), ("EPSG:4326", 55), ("EPSG:3857", 55)])
def test_slope_is_in_metres_on_the_ground(mapped, crs, latitude):
    (left,), (top,) = warp.transform("EPSG:4326", crs or "EPSG:4326", [111], [latitude])
    cell = 15 if crs == "EPSG:3857" else 7.5e-5
    columns, rows = np.meshgrid(np.arange(12), np.arange(12))
    local = f"+proj=tmerc +lon_0=111 +lat_0={latitude} +datum=WGS84"
    east, north = warp.transform(
        crs or "EPSG:4326", local, (left + cell * columns).ravel(), (top - cell * rows).ravel()
    )
    heights = 500 + np.tan(np.radians(30)) * (0.8 * np.array(east) + 0.6 * np.array(north)).reshape(12, 12)
    found = mapped(heights, raster={"crs": crs, "cell": cell, "corner": (left, top)}, **DRY)
    assert found["slope"] == pytest.approx(30, abs=0.02) and ("presumed_degrees" in found.codes) == (not crs)


@pytest.mark.parametrize(
    ("fill", "raster", "terrain"),
    [(0, {}, {}), (0, {"nodata": -9999}, {}), (-9999, {}, {}), (-1, {}, {}), (32767, {}, {}), (-3.4e38, {}, {})]
    + [(-9999, {"nodata": -9999}, {}), (999, {}, {"nodata": 999})],
)
def test_no_data_stays_no_data_and_makes_no_cliff(mapped, fill, raster, terrain):
    is_outside = np.hypot(*(np.indices(HILLS.shape) - 15)) > 13
    found = mapped(np.where(is_outside, fill, HILLS), terrain, raster=raster, **DRY)
    assert all(np.isnan(own[is_outside]).all() for own in found.rasters.values())
    assert_alike(mapped(np.where(is_outside, np.nan, HILLS), **DRY), found)


def test_a_plain_at_sea_level_is_ground(mapped):
    assert np.isfinite(mapped(hillside(foot=0), **DRY)["pf"]).all()
    assert np.isfinite(mapped(hillside(89, foot=0), {"nodata": "none"}, **DRY)["pf"]).all()


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("heights", "raster", "cause"),
    [
        (HILLS, {"crs": None}, "names no coordinate system"),
        (HILLS, {"crs": None, "transform": None}, "where its cells are"),
        (HILLS, {"crs": "EPSG:4326"}, "do not fit the coordinate system"),
        (HILLS, {"cell": 1e-4, "corner": (110, -7)}, "do not fit the coordinate system"),
        (HILLS, {"transform": rasterio.Affine(10, 1, WEST, 1, -10, NORTH)}, "turned"),
        (HILLS, {"crs": "ESRI:54008", "corner": (1.2e7, -8e5)}, "out of square"),
        (HILLS, {"cell": 5000}, "cells are"),
        (HILLS, {"cell": 30, "crs": "EPSG:2230", "corner": (6.5e6, 1.9e6)}, "not in metres"),
        ([HILLS, HILLS], {}, "2 bands"),
        ([HILLS % 255] * 3, {"dtype": "uint8"}, "picture"),
        (HILLS * 100, {}, "no ground has"),
        (rough_hills(90, 10) * 10, {}, "sheer cliff"),
        (HILLS * np.nan, {}, "no heights"),
    ],
)
def test_a_dem_in_doubt_is_refused(mapped, heights, raster, cause):
    refused(mapped.ran(heights, raster=raster), cause)


def test_only_a_whole_raster_of_a_known_kind_is_opened(lereng, write, tmp_path):
    real = write_raster(tmp_path / "real.tif", rough_hills(90, 10))
    source = f"<SimpleSource><SourceFilename>{real}</SourceFilename></SimpleSource>"
    listing = (
        f'<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand band="1">{source}</VRTRasterBand></VRTDataset>'
    )
    refused(lereng("map", write(listing, "dem.tif")), "no GeoTIFF")
    refused(lereng("map", write(real.read_bytes()[:9000], "dem.tif")), "damaged")
    refused(lereng("map", "absent.tif"), "no such file")


def test_a_dem_beyond_the_limit_is_refused_from_its_header_but_may_be_clipped(mapped, write, tmp_path):
    place = {"crs": UTM, "transform": rasterio.Affine(10, 0, WEST, 0, -10, NORTH), "nodata": -9999}
    layout = {"tiled": True, "blockxsize": 1024, "blockysize": 1024, "sparse_ok": True}
    with rasterio.open(
        tmp_path / "dem.tif", "w", "GTiff", 40_000, 40_000, 1, dtype="float32", **place, **layout
    ) as dem:
        dem.write(HILLS, 1, window=((0, 30), (0, 30)))
    refused(mapped.ran(), "40000 by 40000", "area")
    write(geojson((square(52, 52, 96), {})), "area.geojson")
    assert mapped(None, {"area": "area.geojson"}, **DRY)["pf"].shape == (10, 10)


def test_ground_outside_the_area_still_sends_its_water_and_debris(mapped, write):
    write(geojson((square(52, 252, 96), {})), "area.geojson")
    whole, clipped = mapped(hillside()), mapped(None, {"area": "area.geojson"})
    assert_alike(clipped, whole, lambda own: own[25:35, 5:15], tolerance=0)
    assert clipped.record["grid"]["bounds"] == [WEST + 50, NORTH - 350, WEST + 150, NORTH - 250]


def kml(marks):
    return f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{marks}</Folder></kml>'


def kmz(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", text)
    return content.getvalue()


def each(form):
    return "".join(
        form.format(n=n, lon=degrees(*at)[0], lat=degrees(*at)[1], x=WEST + at[0], y=NORTH - at[1])
        for n, at in SPOTS.items()
    )


CLEAN = geojson(*((point(*at), {"name": name}) for name, at in SPOTS.items()))
MARKS = kml(each("<Placemark><name>{n}</name><Point><coordinates>{lon},{lat},0</coordinates></Point></Placemark>"))
IN_UTM = [({"type": "Point", "coordinates": [WEST + x, NORTH - y, 9]}, {"NAMA": n}) for n, (x, y) in SPOTS.items()]
HOUSES = {
    "utm.geojson": geojson(*IN_UTM, crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32749"}}),
    "bare.json": geojson(*IN_UTM).encode("utf-16"),
    "outlines.geojson": geojson(*((square(x - 3, y - 3, 6), {"id": 7, "name": n}) for n, (x, y) in SPOTS.items())),
    "swapped.geojson": geojson(
        *(({"type": "Point", "coordinates": degrees(*at)[::-1]}, {"name": n}) for n, at in SPOTS.items())
    ),
    "marks.kml": MARKS,
    "marks.kmz": kmz(MARKS),
    "degrees.csv": "Nama;Lintang;Bujur\n" + each("{n};{lat};{lon}\n").replace(".", ","),
    "swapped.csv": "name,latitude,longitude\n" + each("{n},{lon},{lat}\n"),
    "pairs.csv": "name;koordinat\n" + each("{n};{lat}, {lon}\n"),
    "xy.csv": "name,x,y\n" + each("{n},{lon},{lat}\n"),
    "utm.csv": "Rumah,Easting (m),Northing (m)\n" + each("{n},{x},{y}\n"),
}


def assert_same_houses(mapped, write, link):
    write(CLEAN, "clean.geojson")
    clean, found = mapped(hillside(), {"houses": "clean.geojson"}, **DRY), mapped(None, {"houses": link}, **DRY)
    assert list(found.houses) == ["A", "B"]
    for name, own in clean.houses.items():
        assert [found.houses[name][key] for key in "xy"] == pytest.approx([own[key] for key in "xy"], abs=0.01)
        assert (found.houses[name]["chance"], found.houses[name]["rank"]) == (own["chance"], own["rank"])
    return found


@pytest.mark.parametrize("name", HOUSES)
def test_forms_of_houses(mapped, write, name):
    write(HOUSES[name], name)
    said = " ".join(assert_same_houses(mapped, write, name).record["warnings"])
    assert ("swapped, and were read" in said) == name.startswith("swapped")


@pytest.mark.parametrize("name", ["h.shp", "h.gpkg"])
def test_shapefiles_and_geopackages(mapped, write, tmp_path, name):
    raw = pytest.importorskip("pyogrio.raw")
    about, _, shapes, columns = raw.read(write(HOUSES["utm.geojson"], "utm.geojson"))
    raw.write(tmp_path / name, shapes, columns, about["fields"], crs=UTM, geometry_type="Point Z")
    assert_same_houses(mapped, write, name)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("h.csv", "lat,lon\n" + each("{lat},{lon}\n").replace("-", ""), "minus sign"),
        ("h.csv", "lat,lon\n-2.5,120.3\n", "does not overlap"),
        ("h.csv", "x,y\n700000,9180000\n", "does not overlap"),
        ("h.geojson", geojson((square(0, 0, 900), {})), "no house"),
        ("h.geojson", geojson((point(9, 9), {"occupants": "many"})), "not a number"),
        ("h.geojson", geojson(), "no places"),
        ("h.geojson", CLEAN[:-9], "not valid GeoJSON"),
        ("h.kml", MARKS[:-9], "damaged"),
    ],
)
def test_houses_in_doubt_are_refused(mapped, write, name, content, cause):
    write(content, name)
    refused(mapped.ran(hillside(), {"houses": name}), name, cause)


def test_no_house_is_lost(mapped, write):
    write(
        geojson((point(9, 290), {"name": "A"}), (point(99, 290), {"name": "A"}), (None, {}), (point(9, 9), {})),
        "h.json",
    )
    ranks = {name: own["rank"] for name, own in mapped(hillside(), {"houses": "h.json"}, **DRY).houses.items()}
    assert ranks == {"A": 1, "A (2)": 2, "#4": 3, "#3": None}


def test_a_column_that_may_mark_stable_places_is_not_passed_over(mapped, write):
    write("x,y,class\n" + "".join(f"{WEST + 9 * n},{NORTH - 9 * n},{n % 2}\n" for n in range(1, 21)), "s.csv")
    refused(mapped.ran(HILLS, {"slides": "s.csv"}), '"class" may tell')
    for column, count in (("class", 10), ("", 20)):
        assert (
            mapped(None, None, "--slides", "s.csv", "--column", f"slide={column}", **DRY).record["skill"]["slides"]
            == count
        )


def test_a_slides_outline_stands_for_its_top(mapped, write):
    write(geojson(*((square(5 + 20 * n, 215, 90), {}) for n in range(5))), "s.geojson")
    assert mapped(hillside(), {"slides": "s.geojson"}, **DRY).record["skill"]["slope"]["auc"] > 0.9


STRONG = SOIL | {"c": {"mean": 12, "cov": 0.3}}
ZONES = {"1": "s", "2": {"soil": "strong", "depth": 3}}


@pytest.mark.parametrize("kind", ["raster", "coarse", "degrees", "polygons"])
def test_each_zone_has_its_own_soil_and_depth(mapped, write, tmp_path, kind):
    soils, (west, north) = {"soils": {"s": SOIL, "strong": STRONG}}, degrees(-100, -100)
    weak, strong = (mapped(plane(36), own, **soils) for own in ({"soil": "s"}, {"soil": "strong", "depth": 3}))
    write(geojson((square(-99, -99, 999), {"unit": 1}), (square(60, -99, 999), {"unit": 2.0})), "z.geojson")
    rasters = {
        "raster": (1 + (np.indices((12, 14))[1] >= 6), {}),
        "coarse": ([[1, 2, 2]] * 2, {"cell": 60, "driver": "AAIGrid"}),
        "degrees": ([[1, 2]] * 2, {"crs": "EPSG:4326", "corner": (west, north), "cell": degrees(60, 0)[0] - west}),
    }
    if kind in rasters:
        write_raster(tmp_path / "z.tif", rasters[kind][0], dtype="int16", **rasters[kind][1])
    found = mapped(None, {"soil": {"file": "z.tif" if kind in rasters else "z.geojson", "zones": ZONES}}, **soils)
    assert (found["pf"] == np.hstack([weak["pf"][:, :6], strong["pf"][:, 6:]])).all()
    assert [(own["soil"], own["hectares"]) for own in found.record["zones"]] == [("s", 0.72), ("strong", 0.96)]


def test_ground_with_no_soil_is_never_safe(mapped, write):
    write(geojson((square(0, 0, 60), {"tanah": "s"}), (square(60, 0, 60), {"tanah": "peat"})), "z.geojson")
    refused(mapped.ran(plane(36), {"soil": "z.geojson"}), '"peat" have no soil')
    found = mapped(None, {"soil": {"file": "z.geojson", "zones": {"peat": "s", "rock": "s"}}})
    assert np.isnan(found["pf"][6:]).all() and "ground_without_soil" in found.codes
    assert any('"rock" are nowhere' in own for own in found.record["warnings"])


WORDS = st.sampled_from(
    ["type", "features", "Feature", "geometry", "coordinates", "properties", "crs", "name", "Point"]
)
WORDS |= st.sampled_from(["Polygon", "MultiPolygon", "GeometryCollection", "geometries", "id"])
JSON = st.recursive(
    st.none() | st.floats() | st.integers() | WORDS,
    lambda own: st.lists(own) | st.dictionaries(WORDS, own),
    max_leaves=12,
)


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(whole=JSON, kind=WORDS, inner=JSON)
def test_no_json_ends_in_a_traceback(write, whole, kind, inner):
    for content in (json.dumps(whole), geojson(({"type": kind, "coordinates": inner}, whole))):
        try:
            found = read_features(write(content, "x.geojson"))
        except InputError as error:
            assert "x.geojson" in str(error)
        else:
            assert all(own.vertices.shape[1] == 2 for own in found.items)
