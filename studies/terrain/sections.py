"""Sections through houses, as a study for the full analysis."""

import itertools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import tomli_w

from ...models.arrays import FloatArray, IntArray, Raster
from ...models.terrain.relief import Relief
from ..inputs.gis.grid import Box
from ..inputs.gis.places import House
from ..inputs.gis.site import Site
from ..inputs.readers.survey_lines import douglas_peucker
from ..inputs.schema.soils import Condition
from ..inputs.schema.study import FORMAT, Study
from ..scenario.conditions import WaterRule, before_rain, rules_of
from .cells import Ground
from .model import Model, grounds_of
from .tabling import LEAST_PF
from .tiles import RETREAT

_FARTHEST, _MARGIN = 400.0, 30.0  # m each way from the house, and beyond the crest and the foot
_LEAST_STEP = 1.0  # m
_TOLERANCE = 0.02  # of a step, by which the ground may be thinned
_NEAR = 20.0  # m, added to every distance so that a step at the door does not set the direction
_GENTLE = 0.15  # Ground that rises by less than this has topped out.
_FAINT = 1e-4  # the weight of ground that cannot reach the house
_MUCH_OF_IT, _NOTABLE = 0.01, 1e-4  # of a house's chance; and a chance
_LEAST_RELIEF = 0.5  # m
_BEARINGS = np.radians(np.arange(0, 360, 5))
_NOTES = [
    "Each section runs along the steepest line through a house, which stands at x = 0.",
    "The ground is the DEM's, and the soil goes on down. Add the cuts, layers and water that a visit finds.",
]
_FOR_THE_STORM = "The last condition has water at the ground. It stands for the map's storm, on the safe side."
_NO_RISK = "For the risk to life, give rainfall or each condition's annual_probability, and add the houses."


class Cut(NamedTuple):
    """The ground `line` of a section, with the zone and the water of its worst cell."""

    house: House
    line: FloatArray
    zone: Ground
    water_height: float


def cut_through(site: Site, model: Model, house: House, chance: float) -> Cut | None:
    """In the direction in which the slope that most threatens the house is steepest.

    None on level ground, or if no straight section holds what gives the house its `chance`: it would seem to clear it.
    """
    from scipy import ndimage

    assert house.at
    cell = site.dem.grid.sizes(np.array([house.at[1]]))[0]
    step = float(max(cell.min(), _LEAST_STEP))
    box = Box.around(np.array([house.at])).grown(int(min(_FARTHEST / cell.min(), 600)) + 2)
    relief, count = site.dem.relief(box), round(_FARTHEST / step)
    along = np.arange(-count, count + 1).astype(np.float64) * step
    offsets = np.stack([np.outer(np.cos(_BEARINGS), along), np.outer(np.sin(_BEARINGS), along)], axis=-1)
    places = offsets / cell + house.at - [box.left, box.top]
    heights, zones = _heights_at(relief, places), site.zones.numbers(box)
    columns, rows = np.moveaxis(places.astype(np.int64).clip(0, box.shape[0] - 1), -1, 0)
    waters, zones = model.cells(relief, zones).layers["water_height"][rows, columns], zones[rows, columns]
    threats = _threats(model, heights, along, waters, zones)
    # The peak is flat, and the cells' corners would else set the direction.
    bearing = int(np.argmax(ndimage.gaussian_filter1d(np.log(threats.max(axis=1) + 1e-30), 1.5, mode="wrap")))
    worst = int(np.argmax(threats[bearing]))
    is_held = threats[bearing, worst] > _MUCH_OF_IT * chance * (chance > _NOTABLE)
    kept = _extent(heights[bearing], along, worst) if is_held else np.empty(0, dtype=np.int64)
    if len(kept) < 2 or np.ptp(heights[bearing, kept]) < _LEAST_RELIEF:
        return None
    line = np.column_stack([along[kept], heights[bearing, kept]])
    line = line[douglas_peucker(line, _TOLERANCE * step)].round(2)
    return Cut(house, line, grounds_of(site)[zones[bearing, worst]], float(waters[bearing, worst]))


def _heights_at(relief: Relief, places: FloatArray) -> FloatArray:
    """Between the cells that have data, and NaN in a cell that has none."""
    from scipy import ndimage

    is_known, where = np.isfinite(relief.heights), np.moveaxis(places - 0.5, -1, 0)[::-1]
    total, weight = (
        ndimage.map_coordinates(own.astype(float), where, order=1)
        for own in (np.where(is_known, relief.heights, 0), is_known)
    )
    return np.where(weight > 0.5, total / np.maximum(weight, 0.5), np.nan)


def _threats(model: Model, heights: FloatArray, along: FloatArray, waters: Raster, zones: IntArray) -> FloatArray:
    """By bearing and place: Pf at the angle along the line, times the chance of reaching the house, times the gradient.

    The gradient decides where Pf is the same, as near 0 or 1.
    """
    gradients = np.nan_to_num(np.gradient(heights, along, axis=1)).clip(0)
    danger = model.danger(np.degrees(np.arctan(gradients)).astype(np.float32), waters, zones) + LEAST_PF
    sights = (heights - heights[:, along == 0]) / np.maximum(along, 1e-9)
    classes = sorted(model.mobilities)
    shares = np.array([model.mobilities[own] for own in classes])
    from_above = np.interp(sights, [0, *classes, 1e3], [_FAINT, *(shares.cumsum() - shares / 2), 1])
    from_below = np.where(-along <= RETREAT + along[1] - along[0], 1.0, _FAINT / (1 + np.abs(along)))
    return np.asarray(np.nan_to_num(danger * gradients * np.where(along > 0, from_above, from_below)))


def _extent(heights: FloatArray, along: FloatArray, worst: int) -> IntArray:
    """The points from beyond the foot of the slope to beyond its crest and its `worst` place. Gaps are bridged."""
    middle, counts, is_known = len(along) // 2, [], np.isfinite(heights)
    heights = np.interp(along, along[is_known], heights[is_known])
    for side in (-1, 1):
        outward, distances = side * heights[middle::side], along[middle:]
        sight = max(int(np.argmax((outward - outward[0]) / (distances + _NEAR))), side * (worst - middle))
        end = sight + np.argmax((outward - _GENTLE * distances)[sight:])
        counts.append(min(int(np.searchsorted(distances, distances[end] + _MARGIN)) + 1, middle + 1))
    kept = np.arange(middle - counts[0] + 1, middle + counts[1])
    return np.asarray(kept[is_known[kept]])


def study_of(site: Site, model: Model, cuts: Sequence[Cut], notes: Sequence[str]) -> str:
    """As a study file. Houses are in it only where it can give their risk."""
    study, terrain, has_years = site.study, site.terrain, model.lead.kind == "annual"
    depth, rain = min(own.zone.depth.mean for own in cuts), cuts[0].zone.rain
    soils = {own.zone.zone.soil for own in cuts}
    of_storm = _for_the_storm(study) if model.lead.kind == "storm" else {}
    tables = {
        "format": FORMAT,
        "title": study.title,
        "notes": [*_NOTES, *[_FOR_THE_STORM] * bool(of_storm), *[_NO_RISK] * (not has_years), *notes],
        "analysis": study.analysis.written(),
        "soils": {name: own.written() for name, own in study.soils.items() if name in soils},
        "conditions": {name: _on_a_section(own, depth) for name, own in study.conditions.items()} | of_storm,
        "rain": rain.written() if rain else {},
        "risk": study.risk.written() if has_years else {},
        "slopes": [_slope(site, own) for own in cuts],
        "houses": [_house(own.house, terrain.occupants) for own in cuts if has_years],
    }
    text = tomli_w.dumps({key: own for key, own in tables.items() if own})
    return re.sub(r"\[\n +([-\d.]+),\n +([-\d.]+),\n +\]", r"[\1, \2]", text)  # a point to a line


def _for_the_storm(study: Study) -> dict[str, dict[str, Any]]:
    """A section's verdict knows no single storm. None is needed if a condition has water at the ground already."""
    if any(
        own.water is WaterRule.AT_GROUND and own.shift is None and own.water_height is None for own in rules_of(study)
    ):
        return {}
    before = before_rain(study)[0].written.written()
    kept = {key: own for key, own in before.items() if key in ("c_factor", "phi_factor", "ru", "model_factor")}
    name = next(own for own in ("storm" + "+" * count for count in itertools.count()) if own not in study.conditions)
    return {name: kept | {"gamma": "saturated", "required_fs": 1.0}}


def _on_a_section(condition: Condition, depth: float) -> dict[str, Any]:
    """Without what is drawn for another section, and with a height of water as a depth below the ground."""
    keys = {key: own for key, own in condition.written().items() if key not in ("loads", "water", "water_height")}
    water = {key: own for key, own in condition.written().get("water", {}).items() if key != "line"}
    if condition.water_height:
        shift = condition.water.shift.mean if condition.water and condition.water.shift else 0.0
        water = {"rule": "ground", "shift": min(condition.water_height.mean + shift - depth, 0.0)}
    return keys | ({"water": water} if water else {})


def _slope(site: Site, cut: Cut) -> dict[str, Any]:
    longitude, latitude = site.dem.grid.degrees(np.array([cut.house.at]))[0].round(6).tolist()
    return {
        "name": cut.house.name,
        "latitude": latitude,
        "longitude": (longitude + 180) % 360 - 180 if abs(longitude) > 180 else longitude,
        "soil": cut.zone.zone.soil,
        **{key: own for key, own in site.terrain.written().items() if key in ("kh", "model_factor")},
        "water": {"depth": round(max(cut.zone.depth.mean - cut.water_height, 0.0), 2)},
        "ground": cut.line.tolist(),
    }


def _house(house: House, usual_occupants: float) -> dict[str, Any]:
    occupants = usual_occupants if house.occupants is None else house.occupants
    return {"name": house.name, "slope": house.name, "x": 0.0, "occupants": occupants}
