"""Random fields of c and phi over a section."""

import math
from collections.abc import Mapping

import numpy as np

from ...models import Section
from ...models.arrays import FloatArray
from ...reliability import Problem
from ...reliability.variables.fields import ExponentialField
from ..inputs.schema.soils import Soil

_MOST_NODES = 12_000
# Nodes per correlation length. Finer grids change the Pf of Cho's (2010) example by less than its interval.
_ACROSS, _UP = 20, 8


class SoilFields:
    """One grid for all the soils that have a field. Each of their random c and phi takes a block of normals."""

    def __init__(self, section: Section, soils: Mapping[str, Soil]) -> None:
        self.soils = {name: (soil, soil.field) for name, soil in soils.items() if soil.field}
        width, height = (
            float(np.ptp(section.ground[:, 0])),
            float(section.ground[:, 1].max() - section.bottom),
        )
        nx = max(math.ceil(_ACROSS * width / field.lx) for _, field in self.soils.values())
        ny = max(math.ceil(_UP * height / field.ly) for _, field in self.soils.values())
        self.coarsening = max(1.0, math.sqrt(nx * ny / _MOST_NODES))
        self.nx, self.ny = (min(math.ceil(n / self.coarsening), _MOST_NODES // 4) + 1 for n in (nx, ny))
        self.dx, self.dy = width / (self.nx - 1), height / (self.ny - 1)
        self.names = [
            f"{name}.{key}"
            for name, (soil, _) in self.soils.items()
            for key in ("c", "phi")
            if getattr(soil, key).distribution
        ]
        self.size = len(self.names) * self.nx * self.ny

    def values(self, u: FloatArray, problem: Problem) -> dict[str, FloatArray]:
        """Each field's values, shaped (sample, nx, ny), with the marginals and correlation of `problem`."""
        normals: dict[str, FloatArray] = {}
        for name, block in zip(self.names, np.hsplit(u, len(self.names)), strict=True):
            soil = name.rpartition(".")[0]
            field = self.soils[soil][1]
            normals[name] = ExponentialField(self.nx, self.ny, self.dx, self.dy, field.lx, field.ly).from_standard(
                block
            )
            if name.endswith(".phi") and (first := f"{soil}.c") in normals:
                rho = problem.normal_correlation[problem.names.index(first), problem.names.index(name)]
                normals[name] = rho * normals[first] + math.sqrt(1 - rho**2) * normals[name]
        return {name: problem.variables[name].from_standard(z) for name, z in normals.items()}
