"""A slope in one condition, as a limit state."""

from dataclasses import replace

import numpy as np

from ...models import Materials, Soil, infinite_slope
from ...models.arrays import FloatArray, Number
from ...models.ground.materials import Fields
from ...models.ground.reshaping import wetted
from ...models.ground.water import GAMMA_WATER
from ...models.search.critical import CriticalSurfaces
from ...models.slices.slip import Slip
from ...models.walls.loads import gabion_unit_weight
from ...models.walls.placing import wall_as_soil
from ..inputs.schema.slopes import Slope
from ..inputs.schema.soils import Condition
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Wall
from ..scenario.geometry import section_in
from .fields import SoilFields
from .inputs import Draw, soil_in, strength
from .state import State


def wall_weight(draw: Draw, wall: Wall) -> Number:
    if wall.gamma:
        return draw(f"{wall.name}.wall.gamma", wall.gamma)
    return gabion_unit_weight(
        draw(f"{wall.name}.stone.gamma", wall.stone_gamma), draw(f"{wall.name}.porosity", wall.porosity)
    )


class SlopeState(State):
    """g = FS x model factor - 1, on each sample's own critical surface. Rain has wetted it to the depth `front`."""

    def __init__(self, study: Study, slope: Slope, condition: str, front: float = 0.0) -> None:
        super().__init__(study, condition)
        self.slope, self.front, self.wall = slope, front, study.wall_in(slope)
        self.method = study.methods(slope)[0]
        self.water_rule = self.condition.water_rule(condition)
        self.section = section_in(slope, self.wall, condition, self.condition)
        # None stands for the wall.
        self.layers: list[str | None] = [
            *([self.wall.backfill, None] if self.wall else []),
            *slope.soil_names,
        ]
        self.section = wetted(self.section, front) if front else self.section
        self.surfaces = (
            None if slope.infinite else CriticalSurfaces(self.section, self.method, slope.surface.for_models())
        )
        soils = {name: study.soils[name] for name in self.layers if name}
        self.fields = SoilFields(self.section, soils) if any(soil.field for soil in soils.values()) else None
        self.field_size = self.fields.size if self.fields else 0

    def _rules(self) -> list[tuple[str, Condition]]:
        """One for each time that the layers are listed."""
        return [self.study.after_rain(), self.rule] if self.front else [self.rule]

    def _soils(self, draw: Draw) -> list[Soil]:
        soils = []
        for count, rule in enumerate(self._rules()):
            perched = bool(self.front) and count == 0 and rule[1].water_rule(rule[0]) == "ground"
            for name in self.layers:
                if name:
                    soils.append(replace(soil_in(draw, name, self.study.soils[name], rule), perched=perched))
                elif self.wall:
                    soils.append(wall_as_soil(wall_weight(draw, self.wall)))
        return soils

    def materials(self, draw: Draw) -> Materials:
        slope, condition = self.slope, self.condition
        given = condition.loads_on(slope.loads)
        factor = draw("load_factor", condition.load_factor if given else None, 1.0)
        loads = [
            draw(f"load{n}", load.size) * factor / (load.width if load.p else 1) for n, load in enumerate(given, 1)
        ]
        own_shift = slope.water.shift if slope.water and self.water_rule == "slope" else None
        shift = (condition.water.shift if condition.water else None) or own_shift
        return Materials(
            soils=tuple(self._soils(draw)),
            loads=tuple(loads),
            kh=draw("kh", condition.kh or slope.kh),
            water_shift=draw("water_shift", None if self.section.water is None else shift),
            crack_fill=slope.crack.water_fraction if slope.crack and self.water_rule != "none" else 0.0,
            gamma_w=slope.water.gamma_w if slope.water else GAMMA_WATER,
        )

    def materials_at(self, u: FloatArray) -> Materials:
        """With the fields if `u` has their columns."""
        draw = self.draw(u)
        materials = self.materials(draw)
        if self.fields is None or u.shape[1] == len(self.names):
            return materials
        at_nodes = {name: np.reshape(column, (-1, 1, 1)) for name, column in draw.values.items()}
        nodes = Draw(at_nodes | self.fields.values(u[:, len(self.names) :], self.problem))
        keys = [(count, name) for count in range(len(self._rules())) for name in self.fields.soils]
        planes = np.empty((len(u), 2 * len(keys), self.fields.nx, self.fields.ny))
        for plane, (count, name) in enumerate(keys):
            c, phi = strength(nodes, name, self.study.soils[name], self._rules()[count])
            planes[:, 2 * plane], planes[:, 2 * plane + 1] = c, np.tan(np.radians(phi))
        owners = [(count, name) for count in range(len(self._rules())) for name in self.layers]
        soils = [
            replace(soil, field=keys.index(key) if key in keys else None)
            for soil, key in zip(materials.soils, owners, strict=True)
        ]
        return replace(materials, soils=tuple(soils), fields=Fields(planes, self.fields.dx, self.fields.dy))

    def model_factor(self, draw: Draw) -> Number:
        return draw("model_factor", self.condition.model_factor or self.slope.model_factor, 1.0)

    def read_inputs(self, draw: Draw) -> object:
        return self._infinite(draw) if self.slope.infinite else self.materials(draw), self.model_factor(draw)

    def fs(self, draw: Draw, among: list[Slip] | None = None) -> FloatArray:
        return self.surfaces.fs(self.materials(draw), among)[0] if self.surfaces else self._infinite(draw)

    def margin(self, draw: Draw) -> Number:
        return self.fs(draw) * self.model_factor(draw) - 1

    def evaluate(self, u: FloatArray, among: list[Slip] | None = None) -> FloatArray:
        draw = self.draw(u)
        fs = (
            self.surfaces.fs(self.materials_at(u), among)[0]
            if self.surfaces and u.shape[1] > len(self.names)
            else self.fs(draw, among)
        )
        return np.broadcast_to(fs * self.model_factor(draw) - 1, len(u)).copy()

    def _infinite(self, draw: Draw) -> FloatArray:
        """After rain, the lesser FS of the wetting front and of the given plane."""
        slope, angle, soils = self.slope, self.slope.angle or 0.0, self._soils(draw)
        depth, kh = draw("depth", slope.depth), draw("kh", self.condition.kh or slope.kh)
        roots = draw("root_cohesion", slope.root_cohesion)
        own = self.condition.water_height or (slope.water_height if self.water_rule == "slope" else None)
        water = draw("water_height", own, depth if self.water_rule == "ground" else 0.0)
        if not self.front:
            return np.atleast_1d(infinite_slope(soils[0], angle, depth, water, roots, kh))
        wet, below, front = *soils, np.minimum(self.front, depth)
        at_front = infinite_slope(wet, angle, front, front if wet.perched else water - (depth - front), roots, kh)
        mixed = replace(below, gamma=(wet.gamma * front + below.gamma * (depth - front)) / depth)
        return np.atleast_1d(np.minimum(at_front, infinite_slope(mixed, angle, depth, water, roots, kh)))
