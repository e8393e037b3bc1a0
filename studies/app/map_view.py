"""A finished map as one picture with its houses, for the page to make clickable."""

import base64
import io
import math
from pathlib import Path

import numpy as np
import rasterio
from PIL import Image, ImageColor
from rasterio.enums import Resampling

from ...models.arrays import FloatArray
from ..language import Language
from ..results.maps import MapGrid, MapHouse, TerrainMap
from .faults import Reply
from .wording import caution_texts, chance_text

_COLOURS = ("#f4f1ea", "#f9e04b", "#f7941e", "#d1413f", "#7a1a6e", "#1d0b45")  # each darker than the last
_EDGES = (0.001, 0.01, 0.1, 0.5, 0.9)
_EDGES_IN_A_YEAR = (1e-5, 1e-4, 0.001, 0.01, 0.1)
_LONGEST_SIDE = 1200  # pixels
_MOST_HOUSES = 2000


def map_view(say: Language, out: Path) -> Reply:
    found = TerrainMap.model_validate_json((out / "map.json").read_bytes())
    grid, edges = found.grid, _EDGES_IN_A_YEAR if found.lead.kind == "annual" else _EDGES
    labels = [f"< {say.chance(edges[0])}", *(f"≥ {say.chance(own)}" for own in edges)]
    placed = [own for own in found.houses if own.rank and own.x is not None]
    return {
        "map": {
            "image": _picture(_layer(out / found.lead.file), _layer(out / "slope.tif"), edges),
            "size": [grid.columns * grid.cell[0], grid.rows * grid.cell[1]],
            "lead": {"kind": found.lead.kind, "name": say.condition(found.lead.name)},
            "legend": [{"colour": colour, "label": label} for colour, label in zip(_COLOURS, labels, strict=True)],
            "houses": [_house(say, grid, own) for own in placed[:_MOST_HOUSES]],
            "count": len(found.houses),
            "assumed": bool(found.assumed),
        },
        "cautions": caution_texts(say, found.cautions),
    }


def _layer(path: Path) -> FloatArray:
    """With north up, and NaN for no data."""
    with rasterio.open(path, driver="GTiff") as raster:
        step = math.ceil(max(raster.shape) / _LONGEST_SIDE)
        shape = (math.ceil(raster.height / step), math.ceil(raster.width / step))
        values = raster.read(1, out_shape=shape, masked=True, resampling=Resampling.nearest).filled(np.nan)
        return np.asarray(values[:: 1 if raster.transform.e < 0 else -1, :: 1 if raster.transform.a > 0 else -1])


def _picture(pf: FloatArray, angle: FloatArray, edges: tuple[float, ...]) -> str:
    """Steeper ground is a little darker, which shows the relief. Ground with no Pf is clear."""
    colours = np.array([ImageColor.getrgb(own) for own in _COLOURS])[np.digitize(np.nan_to_num(pf), edges)]
    shade = 1 - np.nan_to_num(angle).clip(0, 45) / 150
    pixels = np.dstack([colours * shade[..., None], 255 * np.isfinite(pf)]).astype(np.uint8)
    Image.fromarray(pixels).save(content := io.BytesIO(), "png")
    return f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"


def _house(say: Language, grid: MapGrid, house: MapHouse) -> Reply:
    """It is `at` so many metres right of the picture's top left corner, and down from it."""
    left, bottom, right, top = grid.bounds
    across, down = ((house.x or 0) - left) / (right - left), (top - (house.y or 0)) / (top - bottom)
    return {
        "name": house.name,
        "rank": house.rank,
        "chance": chance_text(say, house.chance, house.is_bound),
        "has_section": house.section,
        "at": [across * grid.columns * grid.cell[0], down * grid.rows * grid.cell[1]],
    }
