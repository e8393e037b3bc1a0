"""A section in which some soils' c and phi are random fields."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ....models import Materials, Section
from ....models.arrays import FloatArray
from ....models.ground.materials import Fields
from ....reliability.variables.fields import ExponentialField
from ...inputs.schema.soils import RandomField
from ...scenario.slopes import SectionScenario
from ...scenario.soils import Earth
from ...scenario.variables import Draw, Key, RandomInput
from .section import SectionState

_MOST_NODES = 12_000
# Nodes per correlation length. Finer grids change the Pf of Cho's (2010) example by less than its interval.
_ACROSS, _UP = 20, 8


@dataclass(frozen=True)
class Grid:
    """For all the fields, from the section's lower left corner. `coarsening` is 1 if it is as fine as wanted."""

    nx: int
    ny: int
    dx: float
    dy: float
    coarsening: float

    @classmethod
    def over(cls, section: Section, fields: list[RandomField]) -> Self:
        width = float(np.ptp(section.ground[:, 0]))
        height = float(section.ground[:, 1].max() - section.bottom)
        across = math.ceil(_ACROSS * width / min(field.lx for field in fields))
        up = math.ceil(_UP * height / min(field.ly for field in fields))
        coarsening = max(1.0, math.sqrt(across * up / _MOST_NODES))
        nx, ny = (min(math.ceil(steps / coarsening), _MOST_NODES // 4) + 1 for steps in (across, up))
        return cls(nx, ny, width / (nx - 1), height / (ny - 1), coarsening)


class FieldState(SectionState):
    """Each of the `varying` inputs takes a block of normals, one for each node of the `grid`."""

    def __init__(self, scenario: SectionScenario) -> None:
        super().__init__(scenario)
        self.earths = [earth for earth in scenario.earths if earth.field]
        self.grid = Grid.over(scenario.section, [earth.field for earth in self.earths if earth.field])
        self.varying: dict[RandomInput, Earth] = {
            own: earth for earth in self.earths for own in (earth.c, earth.phi) if isinstance(own, RandomInput)
        }
        self.field_size = len(self.varying) * self.grid.nx * self.grid.ny

    def evaluate(self, u: FloatArray) -> FloatArray:
        return self.margins_on(u, None)

    def at_nodes(self, u: FloatArray) -> dict[Key, FloatArray]:
        """Each varying input, shaped (sample, nx, ny), with its own distribution and correlation."""
        grid, blocks = self.grid, np.hsplit(u[:, len(self.variables) :], len(self.varying))
        normals: dict[RandomInput, FloatArray] = {}
        for (own, earth), block in zip(self.varying.items(), blocks, strict=True):
            assert earth.field
            field = ExponentialField(grid.nx, grid.ny, grid.dx, grid.dy, earth.field.lx, earth.field.ly)
            normals[own] = field.from_standard(block)
            if earth.correlation and own == earth.correlation.second:
                first = earth.correlation.first
                rho = self.variables.normal_correlation(first, own)
                normals[own] = rho * normals[first] + math.sqrt(1 - rho**2) * normals[own]
        return {own.key: own.distribution.from_standard(z) for own, z in normals.items()}

    def materials_at(self, u: FloatArray) -> Materials:
        """With the fields if `u` has their columns, and else with single variables."""
        materials = super().materials_at(u)
        if u.shape[1] == len(self.variables):
            return materials
        nodes = Draw(self.at_nodes(u))
        planes = np.empty((len(u), 2 * len(self.earths), self.grid.nx, self.grid.ny))
        for number, earth in enumerate(self.earths):
            planes[:, 2 * number] = earth.cohesion(nodes)
            planes[:, 2 * number + 1] = np.tan(np.radians(earth.friction(nodes)))
        numbers: dict[object, int] = {earth: number for number, earth in enumerate(self.earths)}
        soils = [
            replace(soil, field=numbers.get(layer))
            for soil, layer in zip(materials.soils, self.scenario.layers, strict=True)
        ]
        return replace(materials, soils=tuple(soils), fields=Fields(planes, self.grid.dx, self.grid.dy))
