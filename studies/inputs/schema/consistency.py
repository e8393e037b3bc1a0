"""Checks that span several tables of a study."""

import math
import statistics
from collections import Counter
from collections.abc import Collection, Iterator

from ...language.errors import quote, quote_all, suggest
from .slopes import SWAPPED, Located, Slope
from .study import Study
from .walls import Wall

Found = Iterator[tuple[str, str]]  # a key's place, and the message
_VILLAGE_DEGREES = 20.0


def _names(place: str, name: str | None, known: Collection[str]) -> Found:
    if name is not None and name not in known:
        yield place, f"{quote(name)} is not defined in this study. {suggest(name, known)}"


def _repeats(key: str, names: list[str]) -> Found:
    for name, count in Counter(names).items():
        if count > 1:
            yield f"{key}[{quote(name)}]", "This name is used more than once. Give each its own."


def faults(study: Study) -> Found:
    if not study.slopes and not study.walls:
        yield "slopes", "There is no slope or wall. Add one, or start from lereng init."
    slopes = {slope.name: slope for slope in study.slopes}
    yield from _repeats("slopes", [slope.name for slope in study.slopes])
    yield from _repeats("walls", [wall.name for wall in study.walls])
    yield from _names("design.condition", study.design.condition, study.all_conditions)
    for slope in study.slopes:
        yield from _slope(study, slope, f"slopes[{quote(slope.name)}]")
    for wall in study.walls:
        yield from _wall(study, wall, slopes, f"walls[{quote(wall.name)}]")
    yield from _village(study, slopes)


def _slope(study: Study, slope: Slope, place: str) -> Found:
    yield from _names(f"{place}.soil", slope.soil, study.soils)
    for number, layer in enumerate(slope.layers, 1):
        yield from _names(f"{place}.layers[{number}].soil", layer.soil, study.soils)
    for key in ("survived", "slid"):
        yield from _names(f"{place}.{key}", getattr(slope, key), study.all_conditions)
    if slope.infinite and any(study.soils[name].field for name in slope.soil_names if name in study.soils):
        yield place, "An infinite slope cannot have a random field. Leave the field out."


def _wall(study: Study, wall: Wall, slopes: dict[str, Slope], place: str) -> Found:
    yield from _names(f"{place}.backfill", wall.backfill, study.soils)
    yield from _names(f"{place}.foundation", wall.foundation, study.soils)
    yield from _names(f"{place}.slope", wall.slope, slopes)
    slope, soil = slopes.get(wall.slope or ""), study.soils.get(wall.backfill)
    if slope and (slope.infinite or study.wall_in(slope) is not wall):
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
    for (name, _, _), count in Counter((h.name, h.slope, h.position) for h in study.exposed).items():
        if count > 1:
            yield f"houses[{quote(name)}]", "This name is used more than once. Give each its own."
    yield from _swapped(study)
    if study.rain:
        yield from _names("rain.condition", study.rain.condition, study.all_conditions)
        for name in {slope.soil_names[0]: None for slope in study.slopes}:
            soil = study.soils.get(name)
            if soil and (missing := [key for key in ("ks", "suction", "moisture_deficit") if not getattr(soil, key)]):
                yield f"soils[{quote(name)}]", f"Rain needs the top soil's {quote_all(missing)}. Add it."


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
