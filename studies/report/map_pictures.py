"""A map's layers as images with legends, and its ROC curves."""

import base64
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup
from PIL import Image, ImageColor

from ...models.arrays import Raster
from ..inputs.schema.study import Study
from ..language import Language
from ..results.maps import MapHouse, Pictures, Skill, TerrainMap
from . import map_tables
from .figures import colour, plot

# Each is darker than the one before, so the order holds in any colour vision and in grey. The lowest class is clear.
_RAMP = ("#ffffff", "#f9e04b", "#f7941e", "#d1413f", "#7a1a6e", "#1d0b45")
_CHANCES = (0.001, 0.01, 0.1, 0.5, 0.9)
_RARE_CHANCES = (1e-5, 1e-4, 0.001, 0.01, 0.1)
_SLOPES = (10, 20, 30, 40, 50)
_TIMES_THE_MEAN = (0.25, 0.5, 1, 2, 4)


class Overlay(NamedTuple):
    """`labels` go with the colours of the ramp."""

    name: str
    image: str
    labels: list[str]


def _address(image: Image.Image, kind: str, **options: Any) -> str:
    image.save(content := io.BytesIO(), kind, **options)
    return f"data:image/{kind};base64,{base64.b64encode(content.getvalue()).decode()}"


def hillshade(heights: Raster, pixel: Sequence[float]) -> str:
    """Lit from the north-west, and light enough for the colours to show. Ground with no data is striped."""
    down, across = np.gradient(np.pad(heights, 1, mode="edge"), pixel[1], pixel[0])
    light = (0.707 + 0.5 * (across + down)) / np.sqrt(1 + across**2 + down**2)
    grey = 105 + 150 * np.nan_to_num(light[1:-1, 1:-1], nan=0.707).clip(0, 1)
    stripes = np.add.outer(*map(np.arange, heights.shape)) // max(max(heights.shape) // 150, 1) % 4 == 0
    grey = np.where(np.isnan(heights), 255 - 25 * stripes, grey)
    return _address(Image.fromarray(grey.astype(np.uint8)), "jpeg", quality=70)


def _overlay(name: str, values: Raster, edges: Sequence[float], texts: Sequence[str]) -> Overlay:
    classes = np.where(np.isnan(values), 0, np.digitize(values, edges)).astype(np.uint8)
    image = Image.fromarray(classes)
    image.putpalette([own for text in _RAMP for own in ImageColor.getrgb(text)])
    labels = [f"< {texts[0]}", *(f"≥ {own}" for own in texts)]
    return Overlay(name, _address(image, "png", transparency=0), labels)


def _edges(found: TerrainMap, is_annual: bool) -> Sequence[float]:
    """A year's chance matters at far lower values, unless the map is dark all over."""
    return _RARE_CHANCES if is_annual and found.lead.mean_pf < _RARE_CHANCES[-2] else _CHANCES


def overlays(say: Language, study: Study, found: TerrainMap, pictures: Pictures) -> list[Overlay]:
    """The leading one first."""

    def of_chance(name: str, stem: str, is_annual: bool) -> Overlay:
        edges = _edges(found, is_annual)
        return _overlay(
            name, pictures.layers[stem], edges, [say.number(own, "g").replace("e-0", "e-") for own in edges]
        )

    lead, *others = (
        of_chance(f"Pf, {map_tables.layer_name(say, own, study)}", own.file.removesuffix(".tif"), own.kind == "annual")
        for own in [found.lead, *(own for own in found.layers if own != found.lead)]
    )
    reach = f"{say('Reach of slides')}, {map_tables.layer_name(say, found.lead, study)}"
    each = [lead, of_chance(reach, "reach", found.lead.kind == "annual"), *others]
    if (calibrated := pictures.layers.get("calibrated")) is not None:
        texts = [f"{say.number(own, 'g')}×" for own in _TIMES_THE_MEAN]
        name = say("Calibrated: slides against the mean")
        each.append(_overlay(name, calibrated / np.nanmean(calibrated), _TIMES_THE_MEAN, texts))
    return [*each, _overlay(say("Slope angle"), pictures.layers["slope"], _SLOPES, [f"{own}°" for own in _SLOPES])]


def scene(say: Language, study: Study, found: TerrainMap, pictures: Pictures) -> dict[str, Any]:
    """What the page's script draws, in metres from the lower left corner."""
    grid, heights = found.grid, pictures.layers["heights"]
    width, height = grid.columns * grid.cell[0], grid.rows * grid.cell[1]
    pixel = [own * pictures.step for own in grid.cell]
    (left, bottom, right, top), edges = grid.bounds, _edges(found, found.lead.kind == "annual")

    def marker(own: MapHouse) -> list[object]:
        east, north = ((own.x or 0) - left) / (right - left) * width, ((own.y or 0) - bottom) / (top - bottom) * height
        level = None if own.chance is None else sum(own.chance >= edge and not own.is_bound for edge in edges)
        texts = [map_tables.chance_text(say, own), map_tables.threat(say, own)]
        return [round(north, 1), round(east, 1), level, own.rank, own.name, *texts, own.latitude, own.longitude]

    return {
        "bounds": [[height - len(heights) * pixel[1], 0], [height, heights.shape[1] * pixel[0]]],
        "cell": min(pixel),
        "hillshade": hillshade(heights, pixel),
        "overlays": [own._asdict() for own in overlays(say, study, found, pictures)],
        "ramp": _RAMP,
        "houses": [marker(own) for own in found.houses if own.x is not None],
    }


def roc(say: Language, skill: Skill) -> Markup:
    with plot(say, say("ROC curve"), say("Share of other ground"), say("Share of slides"), 4.2) as drawn:
        drawn.axes.plot([0, 1], [0, 1], color="#999999", linewidth=0.8)
        for number, (name, score) in enumerate(map_tables.scores(say, skill).items()):
            hue, dashes = colour((2, 0, 1)[number]), ("-", "--", "-.")[number]
            drawn.axes.plot(*np.transpose(score.curve), label=name, color=hue, linestyle=dashes)
        drawn.axes.set(xlim=(0, 1), ylim=(0, 1.01))
    return drawn.svg
