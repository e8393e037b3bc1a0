"""A map's files while it is being made: its saved tiles, and its rasters."""

import contextlib
import io
import shutil
import zipfile
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError

from ...models.arrays import Raster
from ...models.kernels.threads import thread_count
from ..inputs.gis.grid import Box, Grid
from ..language.errors import refuse
from ..terrain.tiles import BLOCK, Mapped
from .district import SAVED
from .outputs import UNWRITABLE, write_files

NO_DATA = -9999.0


class Saved:
    """Arrays by key, which outlast a run that is killed."""

    def __init__(self, output: Path) -> None:
        self.folder = output / SAVED / "map"

    def put(self, key: str, arrays: Mapping[str, Any]) -> None:
        np.savez(content := io.BytesIO(), **arrays)
        write_files(self.folder, {f"{key}.npz": content.getvalue()})

    def get(self, key: str) -> dict[str, Any] | None:
        """None if it is missing or damaged."""
        try:
            with (self.folder / f"{key}.npz").open("rb") as file:
                return dict(np.load(file))
        except (OSError, ValueError, EOFError, zipfile.BadZipFile, NotImplementedError, RuntimeError):
            return None

    def put_tile(self, key: str, mapped: Mapped) -> None:
        layers = {f"layer {stem}": own for stem, own in mapped.layers.items()}
        self.put(key, {**layers, **mapped.traits, "threats": mapped.threats})

    def tile(self, key: str) -> Mapped:
        if not (arrays := self.get(key)):
            raise refuse(self.folder, UNWRITABLE)
        layers = {name.removeprefix("layer "): arrays.pop(name) for name in list(arrays) if name.startswith("layer ")}
        threats = arrays.pop("threats")
        return Mapped(layers, arrays, threats)

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        with contextlib.suppress(OSError):
            self.folder.parent.rmdir()


class Rasters:
    """GeoTIFFs of the `frame`, written a tile at a time within a `with` block. `paths` go by their names."""

    def __init__(self, folder: Path, grid: Grid, frame: Box) -> None:
        self.folder, self.frame = folder, frame
        self.paths: dict[str, Path] = {}
        self._open: dict[str, Any] = {}
        self._counts = Counter[str]()
        self._profile = {
            **{"driver": "GTiff", "dtype": "float32", "count": 1, "nodata": NO_DATA},
            **{
                "crs": grid.crs,
                "transform": grid.transform_of(frame),
                "height": frame.shape[0],
                "width": frame.shape[1],
            },
            **{"tiled": True, "blockxsize": BLOCK, "blockysize": BLOCK, "bigtiff": "if_safer"},
            **{"compress": "deflate", "predictor": 3, "zlevel": 1, "num_threads": thread_count()},
        }

    def __enter__(self) -> "Rasters":
        return self

    def add(self, core: Box, layers: Mapping[str, Raster]) -> None:
        for stem, values in layers.items():
            if (name := f"{stem}.tif") not in self._open:
                self.paths[name] = self.folder / name
                self.paths[name].unlink(missing_ok=True)
                self._open[name] = rasterio.open(self.paths[name].resolve(), "w", **self._profile)
            is_known = np.isfinite(values)
            self._counts[name] += int(np.count_nonzero(is_known))
            self._open[name].write(
                np.where(is_known, values, np.float32(NO_DATA)), 1, window=core.window_in(self.frame)
            )

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        try:
            for raster in self._open.values():
                raster.close()
            is_whole = error or all(self._count_in(own) == self._counts[name] for name, own in self.paths.items())
        except (RasterioError, CPLE_BaseError):
            is_whole = False
        if not is_whole or isinstance(error, RasterioError | CPLE_BaseError):
            raise refuse(self.folder, UNWRITABLE) from None

    def _count_in(self, path: Path) -> int:
        """GDAL only logs a full disk, and what it lost would read as no data."""
        with rasterio.open(path.resolve(), driver="GTiff", num_threads=thread_count()) as raster:
            rows = range(0, raster.height, BLOCK)
            strips = (
                raster.read(1, window=((top, min(top + BLOCK, raster.height)), (0, raster.width))) for top in rows
            )
            return sum(int(np.count_nonzero(own != NO_DATA)) for own in strips)
