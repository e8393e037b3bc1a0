"""Flatter faces, from the least excavation."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.lines import level, on_common_x, polyline
from ...models.ground.reshaping import Face, area_above, cut_back
from ..inputs.schema.slopes import Load, Slope
from ..inputs.schema.soils import Condition
from ..inputs.schema.study import Study
from ..inputs.schema.table import Table
from .candidates import Candidate, Span, redrawn

_LEAST_LIFT = 4.0  # m between benches
_MOST_BENCHES = 4
_LEVEL = 0.1  # rise over run
_STEP_DOWN = 0.5  # m


def _of_benches(count: int, width: float) -> str:
    return f"Leave {count} bench {width:g} m wide." if count == 1 else f"Leave {count} benches {width:g} m wide."


def cuts(study: Study, face: Face) -> list[Candidate]:
    """Whole degrees, with no bench or with several, cut from the toe."""
    if face.height <= 0:
        return []
    if study.slopes[0].infinite:
        return _flatter_planes(study, face)
    old, limits, found = study.slopes[0].section().ground, study.design, []
    most_benches = min(max(int(face.height / _LEAST_LIFT) - 1, 0), _MOST_BENCHES)
    for benches in range(most_benches + 1):
        too_steep = math.ceil(face.angle - 1e-6) + bool(benches)
        for angle in range(math.ceil(limits.min_angle), too_steep):
            ground = cut_back(old, face, angle, benches, limits.bench_width)
            new_crest = _laid_bare(old, ground, [])[:: face.side][1]
            retreat = max((new_crest - face.crest[0]) * face.side, 0)
            if _leaves_the_survey(old, face, retreat) or not _has_room(study, face, ground, retreat):
                continue
            description = f"Cut the face back to {angle}°."
            description += f" {_of_benches(benches, limits.bench_width)}" if benches else ""
            build = functools.partial(_cut_study, study, face, ground, retreat)
            land = _dug(old, ground)
            found.append(Candidate("cut", area_above(old, ground), description, build, land))
    return sorted(found, key=lambda candidate: candidate.quantity)


def _flatter_planes(study: Study, face: Face) -> list[Candidate]:
    """The soil and the water on it keep their depths."""
    found = []
    for angle in range(math.ceil(face.angle - 1e-6) - 1, math.ceil(study.design.min_angle) - 1, -1):
        run = face.height / math.tan(math.radians(angle))
        build = functools.partial(redrawn, study, angle=angle, crest=None)
        land = (face.toe[0] + 1e-3, face.toe[0] + run - 1e-3)
        found.append(
            Candidate("cut", (run - face.run) * face.height / 2, f"Cut the face back to {angle}°.", build, land)
        )
    return found


def _dug(old: FloatArray, new: FloatArray) -> Span:
    """A house at either end of it stays."""
    start, end = _laid_bare(old, new, [])
    return start + 1e-3, end - 1e-3


def _leaves_the_survey(old: FloatArray, face: Face, retreat: float) -> bool:
    """Beyond its end the ground is taken as level, which a hill that is still rising is not."""
    before, end = old[:: face.side][-2:]
    is_rising = end[1] - before[1] > _LEVEL * abs(end[0] - before[0])
    return bool(is_rising and (face.crest[0] - end[0]) * face.side + retreat > 0)


def _step_back(load: Load, face: Face, old: FloatArray, ground: FloatArray, retreat: float) -> float:
    """0 if the ground under it stays. Else to the new crest, as far as there is ground for its whole width."""
    near, far = load.span[:: face.side]
    x = np.linspace(near, far, 50)
    if (level(ground, x) > level(old, x) - 1e-3).all():
        return 0.0
    room = (float(ground[:: face.side][-1, 0]) - far) * face.side
    return face.side * max(min((face.crest[0] - near) * face.side + retreat, room), 0.0)


def _has_room(study: Study, face: Face, ground: FloatArray, retreat: float) -> bool:
    """A load that is moved may not go down a far face, where it would hold that up."""
    slope = study.slopes[0]
    old = slope.section().ground
    for load in (*slope.loads, *(own for condition in study.conditions.values() for own in condition.loads or ())):
        step = _step_back(load, face, old, ground, retreat)
        far = load.span[:: face.side][1]
        if step and level(ground, far + step) < min(face.crest[1], float(level(old, far))) - _STEP_DOWN:
            return False
    return True


def _cut_study(study: Study, face: Face, ground: FloatArray, retreat: float) -> Study:
    """Loads on ground that is dug go to the new crest. Water that is laid bare seeps out of the face."""
    slope, old = study.slopes[0], study.slopes[0].section()

    def moved(load: Load) -> dict[str, Any]:
        step = _step_back(load, face, old.ground, ground, retreat)
        return {key: own + step if key in ("from", "to", "at") else own for key, own in load.written().items()}

    def after_cut(condition: Condition) -> Condition:
        written = condition.written()
        if condition.water and condition.water.line:
            written["water"]["line"] = _across(condition.water.line, ground)
        if condition.loads:
            written["loads"] = [moved(load) for load in condition.loads]
        return Condition.model_validate(written)

    has_line = slope.water or any(own.water and own.water.line for own in study.conditions.values())
    drawn = slope.drawn()
    cut = redrawn(
        study,
        height=None,
        angle=None,
        crest=None,
        ground=ground.round(4).tolist(),
        bottom=old.bottom,
        loads=[moved(load) for load in slope.loads],
        layers=drawn.get("layers"),
        **_works_left(slope, old.ground, ground),
        seepage=_laid_bare(old.ground, ground, slope.seepage or []) if has_line else None,
        water=drawn["water"] | {"line": _across(drawn["water"]["line"], ground)} if slope.water else None,
    )
    return cut.model_copy(update={"conditions": {name: after_cut(own) for name, own in study.conditions.items()}})


def _works_left(slope: Slope, old: FloatArray, ground: FloatArray) -> dict[str, Any]:
    """Whatever the digging touches is taken as lost."""
    start, end = _laid_bare(old, ground, [])

    def is_clear(*places: float) -> bool:
        return max(places) < start or min(places) > end

    elements = [own for own in slope.reinforcement if own.head and own.tail and is_clear(own.head[0], own.tail[0])]
    plants = [
        own for own in slope.plants if own.start is not None and own.to is not None and is_clear(own.start, own.to)
    ]
    left: dict[str, Sequence[Table]] = {
        "reinforcement": elements,
        "piles": [own for own in slope.piles if is_clear(own.at)],
        "plants": plants,
    }
    return {key: [own.written() for own in items] for key, items in left.items()}


def _across(points: list[tuple[float, float]], ground: FloatArray) -> list[list[float]]:
    """The line, run on level to the ends of the ground."""
    line = polyline(points)
    left, right = min(ground[0, 0], line[0, 0]), max(ground[-1, 0], line[-1, 0])
    return list(polyline([(left, line[0, 1]), *line, (right, line[-1, 1])]).tolist())


def _laid_bare(old: FloatArray, new: FloatArray, already: list[float]) -> list[float]:
    """From where to where the ground is lower than it was."""
    x, (after, before) = on_common_x([new, old])
    dug = np.flatnonzero(after < before - 1e-6)
    ends = [*already, *x[[max(dug.min(initial=len(x)) - 1, 0), min(dug.max(initial=0) + 1, len(x) - 1)]].tolist()]
    return [round(min(ends), 4), round(max(ends), 4)]
