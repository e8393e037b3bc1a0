"""A wall in one condition: alone, or in a slope."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...models import WallMaterials, WallShape
from ...models.walls.placing import Placement
from ...models.walls.wedges import Wedges
from ..inputs.schema.walls import Required
from .slopes import Heading, SectionScenario
from .soils import Earth, WallBody
from .variables import Declares, Draw, Quantity
from .water import StandingWater


@dataclass(frozen=True, eq=False)
class Structure(Declares):
    """A wall and the soils that it touches. A friction of None follows from the soil's phi."""

    shape: WallShape
    required: Required
    drained: bool
    rankine: bool
    adhesion: float
    body: WallBody
    backfill: Earth
    foundation: Earth
    wall_friction: Quantity | None
    base_friction: Quantity | None
    joint_friction: Quantity

    def materials(self, draw: Draw) -> WallMaterials:
        """With no water, load or shaking."""
        return WallMaterials(
            gamma=self.body.weight.at(draw),
            backfill=self.backfill.at(draw),
            foundation=self.foundation.at(draw),
            wall_friction=draw.optional(self.wall_friction),
            base_friction=draw.optional(self.base_friction),
            joint_friction=draw(self.joint_friction),
            adhesion=self.adhesion,
            rankine=self.rankine,
        )


@dataclass(frozen=True, eq=False)
class LoneWall(Declares):
    """`traffic` is in kPa, on top of the `surcharge`."""

    heading: Heading
    water: StandingWater
    has_wet_foundation: bool
    surcharge: Quantity
    traffic: float
    structure: Structure
    load_factor: Quantity
    kh: Quantity

    @property
    def wedges(self) -> None:
        """The ground behind it is a plane, for which there are formulas."""
        return None

    def materials(self, draw: Draw) -> WallMaterials:
        return replace(
            self.structure.materials(draw),
            surcharge=(draw(self.surcharge) + self.traffic) * draw(self.load_factor),
            water_height=self.water.above(draw, self.structure.shape.stacks[0].length),
            submerged=self.has_wet_foundation,
            kh=draw(self.kh),
        )


@dataclass(frozen=True, eq=False)
class WallInSlope(Declares):
    """It takes its loads, water and shaking from the `slope`. `least_water` stands behind it whatever the slope's."""

    heading: Heading
    slope: SectionScenario
    placement: Placement
    least_water: StandingWater
    has_wet_foundation: bool
    structure: Structure

    @cached_property
    def wedges(self) -> list[Wedges]:
        return self.placement.wedges(self.slope.section)

    def materials(self, draw: Draw) -> WallMaterials:
        slope, base = self.slope.materials(draw), self.structure.shape.stacks[0]
        table = self.placement.water_over_heel(self.slope.section, slope.water_shift)
        behind = 0.0 if self.structure.drained else np.maximum(table, self.least_water.above(draw, base.length))
        return replace(
            self.structure.materials(draw),
            water_height=behind,
            submerged=np.logical_or(self.has_wet_foundation, table > -base.contact),
            water_shift=slope.water_shift,
            gamma_w=slope.gamma_w,
            kh=slope.kh,
            loads=slope.loads,
        )


WallScenario = LoneWall | WallInSlope
