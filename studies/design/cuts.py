"""Flatter faces, from the least excavation."""

import functools
import math
from typing import Any

from ...models.arrays import FloatArray
from ...models.ground.lines import flat, lower_of, polyline, upper_of
from ...models.ground.reshaping import Face, area_above, cut_back, without_straight_vertices
from ...models.ground.water import WaterTable
from ..inputs.schema.slopes import Load
from ..inputs.schema.soils import Condition
from ..inputs.schema.study import Study
from .candidates import Candidate, footprint, redrawn

_LEAST_LIFT = 4.0  # m between benches
_MOST_BENCHES = 4


def cuts(study: Study, face: Face) -> list[Candidate]:
    """Whole degrees, with no bench or with several, cut from the toe."""
    if face.height <= 0:
        return []
    old, limits, found = study.slopes[0].section().ground, study.design, []
    most_benches = min(max(int(face.height / _LEAST_LIFT) - 1, 0), _MOST_BENCHES)
    for benches in range(most_benches + 1):
        too_steep = math.ceil(face.angle - 1e-6) + bool(benches)
        for angle in range(math.ceil(limits.min_angle), too_steep):
            ground = cut_back(old, face, angle, benches, limits.bench_width)
            run = face.height / math.tan(math.radians(angle)) + benches * limits.bench_width
            retreat = max(run - face.run, 0)
            description = f"Cut the face back to {angle}°."
            description += f" Leave benches {limits.bench_width:g} m wide, {benches} in all." if benches else ""
            build = functools.partial(_cut_study, study, face, ground, retreat)
            land = footprint(study, face, "above", retreat)
            found.append(Candidate("cut", area_above(old, ground), description, build, land))
    return sorted(found, key=lambda candidate: candidate.quantity)


def _cut_study(study: Study, face: Face, ground: FloatArray, retreat: float) -> Study:
    """Loads behind the crest move back with it, and water that the cut would lay bare seeps out at the new face."""
    slope, old = study.slopes[0], study.slopes[0].section()

    def seeping(points: list[tuple[float, float]]) -> list[list[float]]:
        line = polyline(points)
        ceiling = upper_of(ground, flat(ground, max(WaterTable(old.ground, line).pond, old.bottom)))
        return list(without_straight_vertices(lower_of(ceiling, line)).round(4).tolist())

    def moved(load: Load) -> dict[str, Any]:
        """As far as there is ground for it, so that it keeps its width."""
        near, far = load.span[:: face.side]
        if (near - face.crest[0]) * face.side < -1e-6:
            return load.written()
        room = (float(ground[:: face.side][-1, 0]) - far) * face.side
        step = face.side * min(retreat, max(room, 0.0))
        return {key: own + step if key in ("from", "to", "at") else own for key, own in load.written().items()}

    def after_cut(condition: Condition) -> Condition:
        written = condition.written()
        if condition.water and condition.water.line:
            written["water"]["line"] = seeping(condition.water.line)
        if condition.loads:
            written["loads"] = [moved(load) for load in condition.loads]
        return Condition.model_validate(written)

    cut = redrawn(
        study,
        height=None,
        angle=None,
        crest=None,
        ground=ground.round(4).tolist(),
        bottom=old.bottom,
        loads=[moved(load) for load in slope.loads],
        layers=[{"soil": layer.soil} for layer in slope.layers[:1]] + [*slope.layers[1:]],
        water=slope.water.written() | {"line": seeping(slope.water.line)} if slope.water else None,
    )
    return cut.model_copy(update={"conditions": {name: after_cut(own) for name, own in study.conditions.items()}})
