"""A cell of a map as a study of one infinite slope, which `lereng run` would take."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...models.arrays import Raster
from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..inputs.schema.terrain import Terrain, Zone
from ..inputs.schema.values import Value
from ..inputs.schema.village import Rain
from ..scenario.conditions import rule_in
from ..scenario.resolving import resolve_slope
from ..scenario.slopes import InfiniteScenario

ANGLES = (0.5, 89.5)  # degrees; those that a study may have


@dataclass(frozen=True)
class Ground:
    """The cells of one zone, which differ only in their angle and their water."""

    study: Study
    terrain: Terrain
    name: str
    zone: Zone

    @property
    def depth(self) -> Value:
        return self.zone.depth or self.terrain.depth

    @property
    def waters(self) -> tuple[float, float]:
        """The least and the greatest `water_height` of its cells, in m."""
        return self.terrain.wetness * self.depth.mean, self.depth.mean

    def cell(self, angle: float, water_height: float) -> Study:
        keys: dict[str, Any] = {
            "name": self.name[:200],
            "surface": "infinite",
            "soil": self.zone.soil,
            "angle": float(np.clip(angle, *ANGLES)),
            "depth": self.depth,
            "water_height": float(water_height),
            "root_cohesion": self.zone.root_cohesion or self.terrain.root_cohesion,
            "kh": self.terrain.kh,
            "model_factor": self.terrain.model_factor,
        }
        alone: dict[str, Any] = {"slopes": [Slope.model_validate(keys)], "walls": [], "houses": [], "roads": []}
        return self.study.model_copy(update=alone | {"rain": self.rain}).parts()[0]

    @property
    def rain(self) -> Rain | None:
        """With the map's own storm among its lengths."""
        rain, storm = self.study.rain, self.terrain.storm
        if not storm:
            return rain
        if not rain:
            return Rain.model_validate({"durations": [storm.days]})
        return rain.model_copy(update={"durations": sorted({*rain.durations, storm.days})})

    def scenario(self, condition: str, water_height: float = 0.0, angle: float = 30.0) -> InfiniteScenario:
        part = self.cell(angle, water_height)
        found = resolve_slope(part, part.slopes[0], rule_in(part, condition))
        assert isinstance(found, InfiniteScenario)
        return found

    def follows_catchment(self, condition: str) -> bool:
        """Whether the condition leaves each cell its own water."""
        return self.scenario(condition, 1.0).water.height == 1.0 != self.scenario(condition, 2.0).water.height


def wet_share(slope: Raster, catchment: Raster, wetness: float, recharge: float) -> Raster:
    """Of the soil's depth. The second term is the steady flow of Montgomery and Dietrich (1994), with R/T per metre."""
    steady = np.float32(recharge) * catchment / np.maximum(np.sin(np.radians(slope)), np.float32(1e-6))
    return np.asarray(np.minimum(np.float32(wetness) + steady, np.float32(1)))
