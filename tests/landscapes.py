"""Generated ground for maps, its files, and a cell's Pf by integration that shares no code with ours."""

import functools
import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
import tomli_w
from rasterio import warp
from scipy import special
from scipy.stats import qmc

WEST, NORTH, UTM = 400_000.0, 9_180_000.0, "EPSG:32749"


def rough_hills(side, cell, seed=1):
    """Fractal hills with a root-mean-square gradient of 0.6."""
    rng, waves = np.random.default_rng(seed), np.hypot(*np.meshgrid(np.fft.rfftfreq(side), np.fft.fftfreq(side)))
    amplitudes = np.hypot(waves, cell / 2000) ** -2.4
    heights = np.fft.irfft2(amplitudes * np.exp(2j * np.pi * rng.random(waves.shape)), (side, side))
    heights *= 0.6 / np.sqrt(np.mean(np.hypot(*np.gradient(heights, cell)) ** 2))
    return (heights - heights.min() + 200).astype(np.float32)


def plane(angle, shape=(12, 14), cell=(10, 10), bearing=0.0):
    """It falls to the south, or to that many degrees east of south."""
    south, east = np.indices(shape) * np.reshape(cell[::-1], (2, 1, 1))
    along = south * np.cos(np.radians(bearing)) + east * np.sin(np.radians(bearing))
    return 2000 - along * np.tan(np.radians(angle))


def hillside(angle=38.0, height=60.0, cell=10.0, shape=(90, 21), crest=200.0, foot=100.0):
    """A plateau in the north, one face, and a plain."""
    south = (np.indices(shape)[0] + 0.5) * cell
    return foot + np.clip(height - (south - crest) * np.tan(np.radians(angle)), 0, height)


def write_raster(path, values, cell=10.0, crs=UTM, corner=(WEST, NORTH), driver="GTiff", dtype="float32", **more):
    bands = np.reshape(values, (-1, *np.shape(values)[-2:]))
    width, length = np.broadcast_to(cell, 2)
    place = {"crs": crs, "transform": rasterio.Affine(width, 0, corner[0], 0, -length, corner[1])} | more
    with rasterio.open(path, "w", driver, bands.shape[2], bands.shape[1], len(bands), dtype=dtype, **place) as raster:
        raster.write(bands.astype(dtype))
    return path


def read_raster(path):
    with rasterio.open(path) as raster:
        return raster.read(1, masked=True).filled(np.nan).astype(float)


def degrees(east, south):
    """Longitude and latitude, from metres off the usual corner."""
    (longitude,), (latitude,) = warp.transform(UTM, "EPSG:4326", [WEST + east], [NORTH - south])
    return [longitude, latitude]


def square(east, south, side):
    corners = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
    return {"type": "Polygon", "coordinates": [[degrees(east + x, south + y) for x, y in corners]]}


def point(east, south):
    return {"type": "Point", "coordinates": degrees(east, south)}


def geojson(*features, **more):
    """Each is a geometry and its properties."""
    items = [{"type": "Feature", "geometry": geometry, "properties": properties} for geometry, properties in features]
    return json.dumps({"type": "FeatureCollection", "features": items, **more})


def _lognormal(mean, cov, u):
    spread = np.sqrt(np.log1p(cov**2))
    return mean * np.exp(spread * u - spread**2 / 2)


@functools.cache
def _soils():
    u = 1.6 * special.ndtri(qmc.Sobol(3, seed=1).random(2**17))
    weights = special.softmax(-(u**2).sum(axis=1) / 2 * (1 - 1 / 1.6**2))
    phi, gamma, depth = _lognormal(32, 0.1, u[:, 0]), _lognormal(18, 0.05, u[:, 1]), _lognormal(1.5, 0.25, u[:, 2])
    return weights, np.tan(np.radians(phi)), gamma, depth


def exact_pf(angle, water):
    """For lognormal c 5 (cov 0.3), phi 32 (0.1), gamma 18 (0.05) and depth 1.5 (0.25), with c in closed form."""
    weights, tan_phi, gamma, depth = _soils()
    sin, cos, spread = np.sin(np.radians(angle)), np.cos(np.radians(angle)), np.sqrt(np.log1p(0.3**2))
    needed = gamma * depth * sin * cos - (gamma * depth - 9.81 * np.minimum(water, depth)) * cos**2 * tan_phi
    return float(weights @ special.ndtr((np.log(np.maximum(needed, 1e-9) / 5) + spread**2 / 2) / spread))


SOIL = {"c": {"mean": 5, "cov": 0.3}, "phi": {"mean": 32, "cov": 0.1}, "gamma": {"mean": 18, "cov": 0.05}}


class Mapper:
    """Runs `lereng map` in a folder, on heights and the tables of a study."""

    def __init__(self, lereng, folder):
        self.lereng, self.folder, self.count = lereng, folder, 0

    def ran(self, heights=None, terrain=None, *options, raster=None, **tables):
        if heights is not None:
            write_raster(self.folder / "dem.tif", heights, **(raster or {}))
        study = {"soils": {"s": SOIL}, "terrain": {"dem": "dem.tif", **(terrain or {})}, **tables}
        (self.folder / "study.toml").write_text(tomli_w.dumps(study))
        self.count += 1
        return self.lereng("map", "study.toml", "--json", "--no-report", "--out", f"out{self.count}", *options)

    def __call__(self, *arguments, **tables):
        return Map(self.ran(*arguments, **tables).json, self.folder / f"out{self.count}")


class Map(NamedTuple):
    record: dict
    folder: Path

    def __getitem__(self, stem):
        return read_raster(self.folder / f"{stem}.tif")

    @property
    def rasters(self):
        return {path.stem: read_raster(path) for path in self.folder.glob("*.tif")}

    @property
    def houses(self):
        return {own["name"]: own for own in self.record["houses"]}

    @property
    def codes(self):
        return [own["code"] for own in self.record["cautions"]]


def assert_alike(first, second, turn=lambda own: own, tolerance=1e-4):
    assert first.rasters.keys() == second.rasters.keys()
    for stem, values in first.rasters.items():
        # A source's odds are rounded up by 2% at most.
        allowed = tolerance + 0.005 * (stem == "reach" and tolerance > 0)
        np.testing.assert_allclose(turn(second[stem]), values, rtol=tolerance, atol=allowed, err_msg=stem)
