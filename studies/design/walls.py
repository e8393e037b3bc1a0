"""Gabion walls, from the least stone."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.reshaping import Face
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Design, Wall
from ..scenario.geometry import face_of
from .candidates import Candidate, Span, redrawn
from .judging import wall_nearness

# Baskets are taken to be 0.5 or 1 m high, and to build widths in these steps. No standard was read for this.
_WIDTH_STEP = 0.5
_EMBEDMENT = 0.5
_LEAST_SHARE = 0.2  # of the ground behind or beneath a wall, for a soil to count there
_NEAR_BASE = 0.15  # of its width; a wall may slide on a layer this near, however thin
Courses = list[dict[str, float]]


def lone_walls(study: Study) -> list[Candidate]:
    """Others of its height, with its other keys kept."""
    wall = study.walls[0]
    shapes = _shapes(wall.shape().height, study.design)
    builds = [(own, functools.partial(_with_wall, study, wall.written() | {"courses": own})) for own in shapes]
    return _by_stone([_candidate(courses, build, None) for courses, build in builds])


def toe_walls(study: Study, face: Face) -> list[Candidate]:
    """Drained, with the heel at the toe, and backfilled level with the soil that is behind them."""
    slope, limits, found = study.slopes[0], study.design, []
    study = redrawn(study)
    plan: dict[str, Any] = {
        "name": f"{slope.name[:190]} gabion",
        "slope": slope.name,
        "gamma": limits.gabion_gamma,
        "drained": True,
        "embedment": _EMBEDMENT,
    }
    if face.side != face_of(slope).side:
        plan["retains"] = "right" if face.side > 0 else "left"
    if study.walls:
        plan["required"] = study.walls[0].required
    for height in range(1, min(limits.max_wall_height, int(face.height + _EMBEDMENT)) + 1):
        backfill = _backfill(study, face, height)
        for courses in _shapes(height, limits):
            ends = (face.toe[0] + face.side * 1e-3, face.toe[0] - face.side * (courses[0]["width"] - 1e-3))
            land = min(ends), max(ends)
            wall = plan | {"backfill": backfill, "courses": courses}
            found.append(_candidate(courses, functools.partial(_on_worst_foundation, study, face, wall), land, height))
    return _by_stone(found)


def _by_stone(candidates: list[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: candidate.quantity)


def _candidate(
    courses: Courses, build: Callable[[], Study], land: Span | None, family: float | None = None
) -> Candidate:
    height, base, top = sum(own["height"] for own in courses), courses[0]["width"], courses[-1]["width"]
    description = f"Build a gabion wall {height:g} m high, {base:g} m wide at the base and {top:g} m at the top."
    stone = sum(own["width"] * own["height"] for own in courses)
    return Candidate("wall", stone, description, build, land, family)


def _with_wall(study: Study, wall: dict[str, Any]) -> Study:
    return study.model_copy(update={"walls": [Wall.model_validate(wall)]})


def _on_worst_foundation(study: Study, face: Face, wall: dict[str, Any]) -> Study:
    """One soil may be the worst in sliding and another in bearing, so each goes through the checks."""
    soils = _foundations(study, face, wall["courses"][0]["width"])
    built = [_with_wall(study, wall | {"foundation": name}) for name in soils]
    return min(built, key=wall_nearness) if len(built) > 1 else built[0]


def _shapes(height: float, limits: Design) -> Iterator[Courses]:
    heights = [1.0] * int(height) + [0.5] * math.ceil(2 * (height % 1) - 1e-9)
    narrowest = max(1, math.ceil(limits.min_base_ratio * height / _WIDTH_STEP - 1e-9) * _WIDTH_STEP)
    widest = min(limits.max_wall_width, 1.5 * height + 1)
    for base in np.arange(narrowest, widest + 1e-9, _WIDTH_STEP).tolist():
        shapes = [_stepped(heights, base, top, front) for top in (1, max(1, base / 2), base) for front in (True, False)]
        yield from (shape for count, shape in enumerate(shapes) if shape not in shapes[:count])


def _stepped(heights: list[float], base: float, top: float, front_steps: bool) -> Courses:
    widths = np.ceil(np.linspace(base, top, len(heights)) / _WIDTH_STEP - 1e-9) * _WIDTH_STEP
    return [
        {"width": width, "height": height, "setback": (base - width) * front_steps}
        for width, height in zip(widths.tolist(), heights, strict=True)
    ]


def _backfill(study: Study, face: Face, height: float) -> str:
    """The weakest soil, at the stress half way down the wall, of those that make up much of the ground behind it."""
    reach = height + face.run * min(height / face.height, 1)
    x = face.toe[0] + face.side * np.linspace(0, reach, 40)
    stress = study.design.gabion_gamma * height / 2

    def strength(name: str) -> float:
        soil = study.soils[name]
        return soil.c.mean + stress * math.tan(math.radians(soil.phi.mean))

    return min(_soils_among(study, x, face.toe[1] + np.linspace(0.01, height - _EMBEDMENT, 40)), key=strength)


def _foundations(study: Study, face: Face, width: float) -> list[str]:
    """Any soil just under the base, and those that make up much of the ground for half its width and a whole one."""
    x, base = face.toe[0] - face.side * np.linspace(0, width, 10), face.toe[1] - _EMBEDMENT
    zones = [base - np.linspace(0.001, depth, 40) for depth in (width / 2, width)]
    just_under = [base - np.array([depth]) for depth in np.linspace(0.001, _NEAR_BASE * width, 20)]
    return list(dict.fromkeys(name for y in just_under + zones for name in _soils_among(study, x, y)))


def _soils_among(study: Study, x: FloatArray, y: FloatArray) -> list[str]:
    """Those that fill much of this grid of points."""
    slope = study.slopes[0]
    if len(set(slope.soil_names)) == 1:
        return slope.soil_names[:1]
    common, lines = slope.section().layer_tops()
    tops = np.array([np.interp(x, common, line) for line in lines[: len(slope.soil_names)]])
    layers = (tops[:, :, None] >= y).sum(axis=0) - 1  # -1 in the air
    names, counts = np.unique(np.array(slope.soil_names)[layers[layers >= 0]], return_counts=True)
    much = names[counts >= min(_LEAST_SHARE * counts.sum(), counts.max(initial=0))]
    return list(much.tolist() or slope.soil_names)
