"""A wall in one condition: alone, or in a slope."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...models import WallMaterials, WallShape
from ...models.arrays import FloatArray, Number
from ...models.walls.earth import Backfill
from ...models.walls.materials import Subsoil
from ...models.walls.placing import WALL_LAYER, Placement
from ...models.walls.survey import Share, Survey
from ...models.walls.surveying import soils_against, survey
from ...models.walls.thrusts import with_bent_wedges, with_wedges_along_layers
from ...models.walls.wedges import Wedges
from ..inputs.schema.walls import Required
from .slopes import Heading, SectionScenario
from .soils import Earth, WallBody
from .variables import Declares, Draw, Quantity
from .water import StandingWater

_FAR_OUT = 2.5  # standard deviations
_WEAKENINGS = (1.2, 2.0, 3.5)  # factors on strength, over the range in which the FS through a wall is sought
_TRACE = 0.01  # m of water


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

    def materials(self, draw: Draw, behind: Number, in_front: Number) -> WallMaterials:
        """With water at these heights, and no load or shaking. A drained wall lets it out over the ground in front."""
        if self.drained:
            behind = in_front = np.minimum(behind, np.maximum(in_front, self.shape.embedment))
        return WallMaterials(
            gamma=self.body.weight.at(draw),
            backfill=self.backfill.at(draw),
            foundation=self.foundation.at(draw),
            wall_friction=draw.optional(self.wall_friction),
            base_friction=draw.optional(self.base_friction),
            joint_friction=draw(self.joint_friction),
            adhesion=self.adhesion,
            rankine=self.rankine,
            water_height=np.maximum(behind, 0.0),
            front_water=np.maximum(in_front, 0.0),
        )


@dataclass(frozen=True, eq=False)
class LoneWall(Declares):
    """`traffic` is in kPa, on top of the `surcharge`. Where the ground `is_soaked`, so is any crack in the backfill."""

    heading: Heading
    water: StandingWater
    is_soaked: bool
    surcharge: Quantity
    traffic: float
    structure: Structure
    load_factor: Quantity
    kh: Quantity
    kv: Quantity

    @property
    def wedges(self) -> None:
        """The ground behind it is a plane, for which there are formulas."""
        return None

    base_wedges = wedges

    def materials(self, draw: Draw) -> WallMaterials:
        shape = self.structure.shape
        base = shape.stacks[0]
        water = self.water.above(draw, base.length)
        return replace(
            self.structure.materials(draw, water, in_front=shape.embedment if self.is_soaked else 0.0),
            surcharge=(draw(self.surcharge) + self.traffic) * draw(self.load_factor),
            submerged=self.is_soaked | self.water.reaches(draw, base.length, base.contact),
            water_slopes=self.water.height is None and not self.structure.drained,
            crack_fill=float(self.is_soaked),
            kh=draw(self.kh),
        ).shaken(draw(self.kv))


@dataclass(frozen=True, eq=False)
class WallInSlope(Declares):
    """It takes its loads, water and shaking from the `slope`. `least_water` stands behind it whatever the slope's.

    Without bent wedges its checks are quicker, and never lower.
    """

    heading: Heading
    slope: SectionScenario
    placement: Placement
    least_water: StandingWater | None
    is_soaked: bool
    structure: Structure
    has_bent_wedges: bool = True

    @property
    def base_wedges(self) -> list[Wedges]:
        """On a few planes only, and for no joint."""
        return self.placement.wedges(self.slope.section, stacks=1, step=6.0)

    @cached_property
    def wedges(self) -> list[Wedges]:
        """With the bent ones that govern at the medians, or with one variable far from its own, or with all.

        Those of the soil at the required FS are among them.
        """
        if not self.has_bent_wedges:
            return self.placement.wedges(self.slope.section)
        count = len(self.variables)
        u = _FAR_OUT * np.vstack([np.zeros((2, count)), np.eye(count), -np.eye(count), np.full(count, -0.7)])
        factors = np.append(max(self.heading.required_fs, 1.0), np.ones(len(u) - 1))
        more_u = np.vstack([u, np.zeros((len(_WEAKENINGS), count))])
        with np.errstate(all="ignore"):
            bent = with_bent_wedges(self._earth(u, factors), self.placement.wedges(self.slope.section))
            return with_wedges_along_layers(self._earth(more_u, np.append(factors, _WEAKENINGS)), bent)

    def _earth(self, u: FloatArray, factors: FloatArray) -> Backfill:
        """At these points of the standard normal space, each with its strength divided by its factor."""
        return Backfill(self.structure.shape, self.materials(self.variables.draw(u)).weakened(factors))

    @cached_property
    def _natural(self) -> dict[int, Earth]:
        """The layers of the natural ground, by number. One soil that is drawn as several in a row is one layer."""
        earths = [own for own in self.slope.layers[WALL_LAYER + 1 :] if isinstance(own, Earth)]
        return {number: own for number, own in enumerate(earths) if not number or own.name != earths[number - 1].name}

    @cached_property
    def _survey(self) -> Survey:
        return survey(self.placement, list(self._natural))

    @cached_property
    def _against(self) -> tuple[tuple[Share, ...], ...]:
        return soils_against(self.placement, self.slope.section)

    def _subsoil(self, draw: Draw, water_depth: Number) -> Subsoil | None:
        """Whatever soil is named as its foundation, the wall stands in those that the section has."""
        if all(own.name == self.structure.foundation.name for own in self._natural.values()):
            return None
        base_level = float(self.placement.toe[1])
        soils = tuple(own.measured_from(base_level).at(draw) for own in self._natural.values())
        return Subsoil(self._survey, soils, water_depth)

    def materials(self, draw: Draw) -> WallMaterials:
        slope, shape = self.slope.materials(draw), self.structure.shape
        table = self.placement.water_over_heel(self.slope.section, slope.water_shift)
        in_front = self.placement.water_in_front(self.slope.section, slope.water_shift)
        water, retained = np.maximum(table, in_front), slope.soils  # Water in front finds its way under and behind.
        if self.slope.section.water is not None and not self.structure.drained:
            water = np.maximum(water, self.placement.water_in_fill(self.slope.section, slope.water_shift))
        if self.least_water:
            water = np.maximum(water, self.least_water.above(draw, shape.stacks[0].length))
        if np.any(is_raised := water > np.maximum(table, 0.0) + _TRACE):
            # The section does not know of this water, and would keep its suction under it.
            retained = tuple(replace(soil, c_suction=np.where(is_raised, 0.0, soil.c_suction)) for soil in retained)
        water_depth = self.placement.water_under(self.slope.section, slope.water_shift)
        return replace(
            self.structure.materials(draw, water, in_front),
            submerged=np.minimum(-water, water_depth) < shape.stacks[0].contact,
            front_slope=self.placement.front_slope,
            crack_fill=1.0 if self.is_soaked else slope.crack_fill,
            crack_depth=self.slope.section.crack_depth,
            retained=retained,
            against=self._against,
            carried=self.placement.carried(self.slope.section, slope.loads),
            beneath=self._subsoil(draw, water_depth),
            water_shift=slope.water_shift,
            gamma_w=slope.gamma_w,
            kh=slope.kh,
            loads=slope.loads,
        ).shaken(slope.kv)


WallScenario = LoneWall | WallInSlope
