"""The candidates of each measure, each a study of its own, from the least to the greatest."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.lines import flat, lower_of, polyline, upper_of
from ...models.ground.reshaping import Face, area_above, cut_back, without_straight_vertices
from ...models.ground.water import WaterTable
from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Design, Wall
from ..scenario.geometry import face_of
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import SectionScenario
from ..scenario.variables import MEANS, RandomInput

# Baskets are taken to be 0.5 or 1 m high, and to build widths in these steps. No standard was read for this.
_WIDTH_STEP = 0.5
_EMBEDMENT = 0.5
_DRAIN_STEP = 0.25
_LEAST_LIFT = 4.0  # m between benches


@dataclass(frozen=True)
class Candidate:
    """`quantity` is per metre of slope: m3 of stone, m3 dug, or m drained. `footprint` is the land taken."""

    measure: str
    quantity: float
    description: str
    build: Callable[[], Study]
    footprint: dict[str, float] = field(default_factory=dict)

    @functools.cached_property
    def study(self) -> Study:
        return self.build()


def _redrawn(study: Study, **changes: Any) -> Study:
    """A design is searched in full, and has survived nothing yet."""
    old = study.slopes[0]
    kept = {
        key: own
        for key, own in old.written().items()
        if key not in ("survived", "slid") and (key != "surface" or old.surface.search)
    }
    return study.model_copy(
        update={
            "slopes": [Slope.model_validate({key: own for key, own in (kept | changes).items() if own is not None})]
        }
    )


def _stepped(heights: list[float], base: float, top: float, front_steps: bool) -> list[dict[str, float]]:
    widths = np.ceil(np.linspace(base, top, len(heights)) / _WIDTH_STEP - 1e-9) * _WIDTH_STEP
    return [
        {"width": w, "height": h, "setback": (base - w) * front_steps}
        for w, h in zip(widths.tolist(), heights, strict=True)
    ]


def _wall_shapes(height: float, limits: Design) -> Iterator[list[dict[str, float]]]:
    heights = [1.0] * int(height) + [0.5] * math.ceil(2 * (height % 1) - 1e-9)
    narrowest = max(1, math.ceil(limits.min_base_ratio * height / _WIDTH_STEP - 1e-9) * _WIDTH_STEP)
    for base in np.arange(narrowest, min(limits.max_wall_width, 1.5 * height + 1) + 1e-9, _WIDTH_STEP).tolist():
        shapes = [_stepped(heights, base, top, front) for top in (1, max(1, base / 2), base) for front in (True, False)]
        yield from (shape for count, shape in enumerate(shapes) if shape not in shapes[:count])


def walls(study: Study) -> list[Candidate]:
    """For a wall, others of its height. For a slope, drained walls with the heel at its toe, backfilled level."""
    limits, found = study.design, []
    if study.slopes:
        slope, face = study.slopes[0], face_of(study.slopes[0])
        x, lines = slope.section().layer_tops()
        above_base = sum(
            np.interp(face.toe[0], x, top) >= face.toe[1] - _EMBEDMENT for top in lines[: len(slope.soil_names)]
        )
        study = _redrawn(study)
        plan = {
            "name": f"{slope.name[:190]} gabion",
            "slope": slope.name,
            "gamma": limits.gabion_gamma,
            "drained": True,
        }
        plan |= {
            "backfill": slope.soil_names[0],
            "foundation": slope.soil_names[max(above_base - 1, 0)],
            "embedment": _EMBEDMENT,
        }
        plan |= {"required": study.walls[0].required} if study.walls else {}
        heights = [float(h) for h in range(1, min(limits.max_wall_height, int(face.height + _EMBEDMENT)) + 1)]
    else:
        plan, heights = study.walls[0].written(), [study.walls[0].shape().height]

    def build(courses: list[dict[str, float]]) -> Study:
        return study.model_copy(update={"walls": [Wall.model_validate(plan | {"courses": courses})]})

    for height in heights:
        for courses in _wall_shapes(height, limits):
            base, top = courses[0]["width"], courses[-1]["width"]
            description = (
                f"Build a gabion wall {sum(c['height'] for c in courses):g} m high, {base:g} m wide "
                f"at the base and {top:g} m at the top."
            )
            stone = sum(course["width"] * course["height"] for course in courses)
            found.append(Candidate("wall", stone, description, functools.partial(build, courses), {"below": base}))
    return sorted(found, key=lambda candidate: candidate.quantity)


def _cut_study(study: Study, face: Face, ground: FloatArray, retreat: float) -> Study:
    """Loads behind the crest move back with it, and water that the cut would lay bare seeps out at the new face."""
    slope, old = study.slopes[0], study.slopes[0].section()

    def water(points: list[tuple[float, float]]) -> list[list[float]]:
        line = polyline(points)
        ceiling = upper_of(ground, flat(ground, max(WaterTable(old.ground, line).pond, old.bottom)))
        return list(without_straight_vertices(lower_of(ceiling, line)).round(4).tolist())

    def moved(load: dict[str, Any]) -> dict[str, Any]:
        places = {key: load[key] for key in ("from", "to", "at") if key in load}
        behind = all((x - face.crest[0]) * face.side >= -1e-6 for x in places.values())
        return load | {
            key: float(np.clip(x + face.side * retreat * behind, *ground[[0, -1], 0])) for key, x in places.items()
        }

    changes: dict[str, Any] = {
        "height": None,
        "angle": None,
        "crest": None,
        "ground": ground.round(4).tolist(),
        "bottom": old.bottom,
    }
    changes["loads"] = [moved(load.written()) for load in slope.loads]
    changes["layers"] = [{"soil": layer.soil} if count == 0 else layer for count, layer in enumerate(slope.layers)]
    changes["water"] = slope.water and slope.water.written() | {"line": water(slope.water.line)}
    conditions = {
        name: type(own).model_validate(own.written() | {"water": own.water.written() | {"line": water(own.water.line)}})
        if own.water and own.water.line
        else own
        for name, own in study.conditions.items()
    }
    return _redrawn(study, **changes).model_copy(update={"conditions": conditions})


def cuts(study: Study) -> list[Candidate]:
    """Whole degrees, with no bench or with several, cut from the toe."""
    old, face, limits, found = study.slopes[0].section().ground, face_of(study.slopes[0]), study.design, []
    for benches in range(max(1, min(int(face.height / _LEAST_LIFT), 5))) if face.height > 0 else ():
        for angle in range(math.ceil(limits.min_angle), math.ceil(face.angle - 1e-6) + bool(benches)):
            ground = cut_back(old, face, angle, benches, limits.bench_width)
            run = face.height / math.tan(math.radians(angle)) + benches * limits.bench_width
            retreat = max(run - abs(face.crest[0] - face.toe[0]), 0)
            description = f"Cut the face back to {angle}°."
            description += f" Leave benches {limits.bench_width:g} m wide, {benches} in all." if benches else ""
            build = functools.partial(_cut_study, study, face, ground, retreat)
            found.append(Candidate("cut", area_above(old, ground), description, build, {"above": retreat}))
    return sorted(found, key=lambda candidate: candidate.quantity)


def _drained_wall(study: Study, conditions: list[str]) -> list[Candidate]:
    wall = study.walls[0]
    scenarios = [own.wall for own in scenarios_of(study, conditions) if own.wall]
    if not any(np.any(own.materials(MEANS).water_height) for own in scenarios):
        return []
    drained = study.model_copy(update={"walls": [wall.model_copy(update={"drained": True})]})
    return [Candidate("drain", wall.shape().height, "Drain the backfill.", lambda: drained)]


def _has_water_above_toe(scenario: SectionScenario, face: Face) -> bool:
    """Under the crest, at the mean or in some sample."""
    table, shift = scenario.section.water_table, scenario.water_shift
    highest = shift.range.high if isinstance(shift, RandomInput) else shift
    return table is not None and bool(table.at(face.crest[0], highest) > face.toe[1] + 1e-3)


def drains(study: Study, conditions: list[str]) -> list[Candidate]:
    """None if there is no water table above the toe."""
    if not study.slopes:
        return _drained_wall(study, conditions)
    slope, face = study.slopes[0], face_of(study.slopes[0])
    scenarios = [own.slope for own in scenarios_of(study.model_copy(update={"walls": []}), conditions)]
    if not any(_has_water_above_toe(own, face) for own in scenarios if isinstance(own, SectionScenario)):
        return []
    depths = np.arange(slope.drain_depth + _DRAIN_STEP, face.height + _DRAIN_STEP, _DRAIN_STEP).tolist()
    return [
        Candidate(
            "drain",
            depth,
            f"Drain the water table to {depth:g} m below the ground.",
            functools.partial(_redrawn, study, drain_depth=depth),
        )
        for depth in depths
    ]
