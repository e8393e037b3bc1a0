"""A wall in one condition, as limit states."""

import functools

import numpy as np

from ...models import WallMaterials, check_wall
from ...models.arrays import FloatArray, Number
from ...models.ground.lines import level
from ...models.kernels.threads import over_rows
from ...models.walls.checks import WallChecks
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Wall
from ..scenario.geometry import placement
from .inputs import Draw, soil_in
from .slope_state import SlopeState, wall_weight
from .state import State

_BLOCK = 8192


def margin_of(fs: Number) -> Number:
    """Zero at FS = 1 and bounded, so that a check that nothing drives does not swamp the ranking."""
    return (fs - 1) / (fs + 1)


class WallState(State):
    """The wall fails when any check does. In a slope, `overall` is that slope in the same condition."""

    def __init__(
        self,
        study: Study,
        wall: Wall,
        condition: str,
        overall: SlopeState | None = None,
        with_overall: bool = True,
    ) -> None:
        super().__init__(study, condition)
        self.wall, self.shape, self.overall = wall, wall.shape(), overall
        self.placed = placement(overall.slope, wall) if overall else None
        self.wedges = self.placed.wedges(overall.section) if overall and self.placed else None
        self.checks = [
            "sliding",
            "overturning",
            "bearing",
            *["joints"] * (len(wall.courses) > 1),
            *["overall"] * bool(overall and with_overall),
        ]

    def _water(self, draw: Draw) -> tuple[Number, bool]:
        """Its height above the heel, and whether it reaches the foundation."""
        rule = self.condition.water_rule(self.condition_name)
        if self.overall and self.placed:
            if (line := self.overall.section.water) is None:
                return 0.0, False
            x, y = self.placed.to_world(self.shape.tilted(np.array([self.shape.stacks[0].back + 0.01, 0])))
            height = float(level(line, x)) - y + self.overall.materials(draw).water_shift
            return 0.0 if self.wall.drained else np.maximum(height, 0), bool(
                level(line, x) > y - self.shape.stacks[0].contact
            )
        given = self.condition.water_height or (self.wall.water_height if rule == "slope" else None)
        if self.wall.drained:
            return 0.0, rule == "ground" or given is not None
        return draw("water_height", given, self.shape.stacks[0].length if rule == "ground" else 0.0), rule == "ground"

    def materials(self, draw: Draw) -> WallMaterials:
        wall, soils = self.wall, self.study.soils
        slope = self.overall.materials(draw) if self.overall else None
        water, submerged = self._water(draw)
        surcharge = draw(f"{wall.name}.surcharge", wall.surcharge) + wall.traffic
        return WallMaterials(
            gamma=wall_weight(draw, wall),
            backfill=soil_in(draw, wall.backfill, soils[wall.backfill], self.rule),
            foundation=soil_in(draw, wall.foundation, soils[wall.foundation], self.rule),
            surcharge=surcharge * draw("load_factor", self.condition.load_factor, 1.0),
            wall_friction=draw(f"{wall.name}.wall_friction", wall.wall_friction, None),
            base_friction=draw(f"{wall.name}.base_friction", wall.base_friction, None),
            joint_friction=draw(f"{wall.name}.joint_friction", wall.joint_friction, WallMaterials.joint_friction),
            adhesion=wall.adhesion,
            water_height=water,
            submerged=submerged,
            kh=slope.kh if slope else draw("kh", self.condition.kh or wall.kh),
            rankine=wall.pressure == "rankine",
            loads=slope.loads if slope else (),
        )

    def read_inputs(self, draw: Draw) -> object:
        return self.overall and self.overall.read_inputs(draw), self.materials(draw)

    def solve(self, draw: Draw) -> WallChecks:
        return check_wall(self.shape, self.materials(draw), self.wedges)

    def own_fs(self, draw: Draw) -> dict[str, FloatArray]:
        """Each check but overall stability, and the eccentricity's limit over its value."""
        count = max((np.size(column) for column in draw.values.values()), default=1)
        found = {name: np.empty(count) for name in ("sliding", "overturning", "bearing", "joints", "eccentricity")}
        limit = self.wall.required.eccentricity * self.shape.stacks[0].contact

        def task(rows: slice) -> None:
            with np.errstate(all="ignore"):
                own = self.solve(Draw({name: np.asarray(column)[rows] for name, column in draw.values.items()}))
                found["eccentricity"][rows] = np.nan_to_num(limit / np.maximum(np.abs(own.eccentricity), 1e-3 * limit))
            found["joints"][rows] = functools.reduce(
                np.minimum, own.joint_sliding + own.joint_overturning, np.array(np.inf)
            )
            found["sliding"][rows], found["overturning"][rows], found["bearing"][rows] = own[:3]

        over_rows(task, count, _BLOCK // 8 if self.wedges else _BLOCK)
        return found

    def margins(self, draw: Draw, checks: list[str]) -> FloatArray:
        """A row for each of the `checks`."""
        fs = {} if checks == ["overall"] else self.own_fs(draw)
        if self.overall and "overall" in checks:
            fs["overall"] = np.atleast_1d(self.overall.margin(draw)) + 1
        return np.array(np.broadcast_arrays(*(margin_of(fs[name]) for name in checks)))

    def margin(self, draw: Draw) -> Number:
        return np.asarray(self.margins(draw, self.checks).min(axis=0))

    def required(self, check: str) -> float:
        return (
            self.study.required_fs(self.condition_name)
            if check == "overall"
            else float(getattr(self.wall.required, check))
        )
