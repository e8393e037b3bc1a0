"""Checks that span several tables of a study."""

import math
import statistics
from collections import Counter
from collections.abc import Collection, Iterator

from ...language.errors import quote, quote_all, suggest
from .slopes import SWAPPED, Located, Slope
from .soils import Soil
from .study import Study
from .terrain import Terrain
from .walls import Wall

Found = Iterator[tuple[str, str]]  # a key's place, and the message
_NO_FIELD = "An infinite slope cannot have a random field. Leave the field out."
_VILLAGE_DEGREES = 20.0
_FARTHEST_HOUSE = 2000.0  # m
_LEAST_ANGLE = 5.0  # degrees


def _names(place: str, name: str | None, known: Collection[str]) -> Found:
    if name is not None and name not in known:
        yield place, f"{quote(name)} is not defined in this study. {suggest(name, known)}"


def _repeats(key: str, names: list[str]) -> Found:
    for name, count in Counter(names).items():
        if count > 1:
            yield f"{key}[{quote(name)}]", "This name is used more than once. Give each its own."


def faults(study: Study) -> Found:
    if not (study.slopes or study.walls or study.terrain):
        yield "slopes", "There is no slope or wall. Add one, or start from lereng init."
    slopes = {slope.name: slope for slope in study.slopes}
    yield from _repeats("slopes", [slope.name for slope in study.slopes])
    yield from _repeats("walls", [wall.name for wall in study.walls])
    yield from _names("design.condition", study.design.condition, study.all_conditions)
    for slope in study.slopes:
        yield from _slope(study, slope, f"slopes[{quote(slope.name)}]")
    first_walls = {wall.slope: wall for wall in reversed(study.walls)}
    for wall in study.walls:
        yield from _wall(study, wall, slopes, first_walls[wall.slope] is wall, f"walls[{quote(wall.name)}]")
    yield from _village(study, slopes)
    if study.terrain:
        yield from _terrain(study, study.terrain)


def _terrain(study: Study, terrain: Terrain) -> Found:
    if not terrain.soil and len(study.soils) > 1:
        yield "terrain.soil", f"The study has several soils: {quote_all(study.soils)}. Say which is on the map."
    if terrain.soil:
        yield from _names("terrain.soil", terrain.soil.elsewhere, study.soils)
        for name, zone in terrain.soil.zones.items():
            yield from _names(f"terrain.soil.zones.{quote(name)}", zone.soil, study.soils)


def soil_faults_on_a_map(study: Study, name: str, has_rain: bool) -> Found:
    if study.soils[name].field:
        yield f"soils[{quote(name)}]", _NO_FIELD
    if has_rain:
        yield from _takes_rain(name, study.soils[name])


def _slope(study: Study, slope: Slope, place: str) -> Found:
    yield from _names(f"{place}.soil", slope.soil, study.soils)
    for number, layer in enumerate(slope.layers, 1):
        yield from _names(f"{place}.layers[{number}].soil", layer.soil, study.soils)
    for key in ("survived", "slid"):
        yield from _names(f"{place}.{key}", getattr(slope, key), study.all_conditions)
    if slope.storm and slope.soil and (soil := study.soils.get(slope.soil)):
        yield from _takes_rain(slope.soil, soil)
        if soil.ks and slope.storm.before > soil.ks.mean:
            yield f"{place}.storm.before", "The soil cannot take this much for ever. Keep it below ks."
    if slope.infinite and any(study.soils[name].field for name in slope.soil_names if name in study.soils):
        yield place, _NO_FIELD


def _wall(study: Study, wall: Wall, slopes: dict[str, Slope], is_first: bool, place: str) -> Found:
    yield from _names(f"{place}.backfill", wall.backfill, study.soils)
    yield from _names(f"{place}.foundation", wall.foundation, study.soils)
    yield from _names(f"{place}.slope", wall.slope, slopes)
    slope, soil = slopes.get(wall.slope or ""), study.soils.get(wall.backfill)
    if slope and (slope.infinite or not is_first):
        yield (
            f"{place}.slope",
            "A slope can hold one wall, and an infinite slope none. Take this one out of it.",
        )
    if soil and wall.backfill_slope > soil.phi.mean:
        yield (
            f"{place}.backfill_slope",
            f"The backfill is steeper than it can stand. Keep it below {soil.phi.mean:g}°.",
        )


def _village(study: Study, slopes: dict[str, Slope]) -> Found:
    chances = [own.annual_probability for own in study.conditions.values() if own.annual_probability is not None]
    if sum(chances) > 1 + 1e-9:
        yield (
            "conditions",
            f"The values of annual_probability add up to {sum(chances):g}. Keep their sum at 1 or less.",
        )
    if study.exposed and not chances and not (study.rain and (study.rain.record or study.rain.return_periods)):
        yield (
            "houses",
            "Risk needs an annual Pf. Give the conditions an annual_probability, or give rainfall.",
        )
    for key, houses in (("houses", study.houses), ("roads", study.roads)):
        for house in houses:
            place = f"{key}[{quote(house.name)}].slope"
            yield from _names(place, house.slope, slopes)
            if (slope := slopes.get(house.slope)) and slope.infinite and not slope.height:
                yield place, "Run-out needs the slope's height. Add it."
            if slope and house.x is not None and not _is_near(house.x, slope):
                yield f"{key}[{quote(house.name)}].x", "This is far from the section. Use the x of its ground."
    for (name, *_), count in Counter((h.name, h.slope, h.position, h.x) for h in study.exposed).items():
        if count > 1:
            yield f"houses[{quote(name)}]", "This name is used more than once. Give each its own."
    yield from _swapped(study)
    if study.rain:
        yield from _names("rain.condition", study.rain.condition, study.all_conditions)
        yield from rain_faults(study)


def _is_near(x: float, slope: Slope) -> bool:
    ends = [point[0] for point in slope.ground or [(0.0, 0.0)]]
    return min(ends) - _FARTHEST_HOUSE <= x <= max(ends) + _FARTHEST_HOUSE


def rain_faults(study: Study) -> Found:
    for name in {slope.soil_names[0]: None for slope in study.slopes}:
        if soil := study.soils.get(name):
            yield from _takes_rain(name, soil)


def _takes_rain(name: str, soil: Soil) -> Found:
    needed = ("ks",) if soil.retention else ("ks", "suction", "moisture_deficit")
    if missing := [key for key in needed if not getattr(soil, key)]:
        message = f"Rain needs the top soil's {quote_all(missing)}. Add it."
        other = 'Or give a retention curve, such as "loam".'
        yield f"soils[{quote(name)}]", message if soil.retention else f"{message} {other}"


def _swapped(study: Study) -> Found:
    """A place far from the others, which would be among them with its two numbers exchanged."""
    groups: list[tuple[str, Located, str]] = [("slopes", slope, slope.name) for slope in study.slopes]
    groups += [("houses", house, house.name) for house in study.exposed]
    placed = [
        (key, name, (own.latitude, own.longitude or 0.0)) for key, own, name in groups if own.latitude is not None
    ]
    if placed:
        centre = [statistics.median_low(point[axis] for _, _, point in placed) for axis in (0, 1)]
        for key, name, point in placed:
            if math.dist(point, centre) > max(_VILLAGE_DEGREES, 2 * math.dist(point[::-1], centre)):
                yield (
                    f"{key}[{quote(name)}]",
                    SWAPPED,
                )


def remarks(study: Study) -> Iterator[str]:
    """What is allowed, but may not be what the user meant."""
    chances = [own.annual_probability for own in study.conditions.values() if own.annual_probability is not None]
    if chances and sum(chances) < 1 - 1e-6 and not study.rain:
        yield f"The annual probabilities add up to {sum(chances):g}. The other years are taken to bring no failure."
    if own := next((own for own in study.slopes if own.layers and own.layers[-1].thickness), None):
        yield f"The lowest layer goes on down, whatever its thickness, as in {quote(own.name)}."
    if own := next((own for own in study.slopes if own.angle and own.angle < _LEAST_ANGLE and not own.infinite), None):
        yield f"The angle of {quote(own.name)} is only {own.angle:g}°. If that is a ratio, give it in degrees."
