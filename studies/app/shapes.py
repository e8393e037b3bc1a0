"""A scenario as lines and outlines for the page to draw: what is analysed, with every rule applied."""

from typing import Any

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.lines import level
from ...models.ground.works import Element, Piles
from ..inputs.schema.study import Study
from ..risk.places import Layout
from ..scenario.resolving import Scenario
from ..scenario.slopes import InfiniteScenario, SectionScenario, SlopeScenario
from ..scenario.soils import Earth
from .faults import Reply

_MOST_HOUSES = 200


def _points(line: FloatArray | None) -> Any:
    return None if line is None else np.round(line, 4).tolist()


def shape_of(part: Study, scenario: Scenario) -> Reply:
    if not scenario.slope:
        return _lone_wall(part)
    slope, given = scenario.slope, part.slopes[0].section()
    placed = slope.placement if isinstance(slope, SectionScenario) else None
    return {
        "given": {
            "ground": _points(given.ground),
            "tops": [_points(own) for own in given.tops],
            "water": _points(given.water),
            "bottom": given.bottom,
        },
        "ground": _points(slope.section.ground),
        "face": [list(own) for own in slope.site.face],
        "layers": _layers(slope),
        "water": _points(slope.mean_water()) if isinstance(slope, SectionScenario) else None,
        "loads": [list(own) for own in slope.section.loads],
        "wall": _points(placed.to_world(placed.shape.outlines())) if placed else [],
        "wall_toe": _points(placed.toe) if placed else None,
        "works": _works(slope),
        "houses": _houses(part, slope),
    }


def _lone_wall(part: Study) -> Reply:
    """In its own frame, between level ground in front and its backfill."""
    shape = part.walls[0].shape()
    boxes, size = shape.outlines(), max(shape.height, shape.stacks[0].back)
    back, top = boxes[-1, 2]
    far = (back + 2 * size, top + 2 * size * np.tan(np.radians(shape.backfill_slope)))
    behind = boxes[:, [1, 2]].reshape(-1, 2)
    front = [(-size, shape.embedment), (0, shape.embedment)]
    backfill = [(far[0], 0), *behind, far]
    foundation = [*front, (0, 0), (far[0], 0), (far[0], -size / 2), (-size, -size / 2)]
    layers = [(part.walls[0].backfill, backfill), (part.walls[0].foundation, foundation)]
    return {
        "given": None,
        "ground": _points(np.array([*front, *boxes[:, [0, 3]].reshape(-1, 2)[1:], (back, top), far])),
        "face": [[0, 0], [float(back), float(top)]],
        "layers": [{"soil": soil, "outline": _points(np.array(outline))} for soil, outline in layers],
        "water": None,
        "loads": [],
        "wall": _points(boxes),
        "wall_toe": None,
        "works": [],
        "houses": [],
    }


def _layers(slope: SlopeScenario) -> list[Reply]:
    layers = slope.layers if isinstance(slope, SectionScenario) else slope.earths
    x, tops = slope.section.layer_tops()
    lines = [np.column_stack([x, own]) for own in tops]
    return [
        {"soil": layer.name, "outline": _points(np.vstack([lines[number], lines[number + 1][::-1]]))}
        for number, layer in enumerate(layers)
        if isinstance(layer, Earth)
    ]


def _works(slope: SlopeScenario) -> list[Reply]:
    ground, found = slope.section.ground, []
    for place in (own.place for own in slope.works):
        if isinstance(place, Element):
            kind, line = "nail", np.array([place.head, place.tail])
        elif isinstance(place, Piles):
            kind, line = "pile", np.array([(place.x, level(ground, place.x)), (place.x, place.tip)])
        else:
            x = np.union1d([place.start, place.end], ground[:, 0].clip(place.start, place.end))
            top = np.column_stack([x, level(ground, x)])
            kind, line = "roots", np.vstack([top, top[::-1] - [0, place.depth]])
        found.append({"kind": kind, "points": _points(line)})
    return found


def _houses(part: Study, slope: SlopeScenario) -> list[Reply]:
    if not (houses := part.exposed[:_MOST_HOUSES]):
        return []
    x = Layout.of(part.slopes[0]).spots_of(houses)[0]
    places = np.column_stack([x, level(slope.section.ground, x)])
    return [{"name": house.name, "at": _points(at)} for house, at in zip(houses, places, strict=True)]


def plane_of(slope: InfiniteScenario) -> Any:
    return _points(slope.section.ground[1:3] - [0, slope.slide_depth])
