"""Which water a condition leaves in a section, over an infinite slope's plane, or behind a wall."""

from dataclasses import dataclass, replace

import numpy as np

from ...models import Section
from ...models.arrays import BoolArray, FloatArray, Number
from ...models.ground.lines import flat, lower_of, upper_of
from ...models.ground.water import FAR, water_level
from .conditions import Rule, WaterRule
from .reading import first_given
from .variables import Declares, Draw, Quantity


@dataclass(frozen=True)
class Watered:
    """A section with its water, and by how much that is shifted."""

    section: Section
    shift: Quantity = 0.0


def watered(section: Section, own_shift: Quantity | None, rule: Rule) -> Watered:
    """`section` has the condition's line, or else the slope's. `own_shift` is the slope's."""
    line = section.water
    if rule.water is WaterRule.NONE or (rule.water is WaterRule.OWN and line is None):
        return Watered(replace(section, water=None))
    if rule.water is WaterRule.OWN:
        return Watered(section, first_given(rule.shift, own_shift, default=0.0))
    if line is None or not (section.water_table and section.water_table.ponds):
        return Watered(replace(section, water=section.ground), first_given(rule.shift, default=0.0))
    brimful = replace(section, water=upper_of(section.ground, line))
    if rule.shift is None and own_shift is not None:  # That moves the pond, and the ground stays full.
        return Watered(replace(section, saturated=True), own_shift)
    return Watered(brimful, first_given(rule.shift, default=0.0))


def drain_line(ceiling: FloatArray, outlet: float) -> FloatArray:
    """A drain empties by gravity, so it lowers no water below the level of its `outlet`."""
    return upper_of(ceiling, flat(ceiling, outlet))


def drained(section: Section, drains: list[FloatArray]) -> Section:
    return replace(section, drain=lower_of(*drains)) if drains and section.water is not None else section


@dataclass(frozen=True, eq=False)
class StandingWater(Declares):
    """Water at a `height` above a plane or a heel; with None, at the ground. Drains keep it so deep."""

    height: Quantity | None
    shift: Quantity
    drain_depth: float = 0.0

    def above(self, draw: Draw, ground: Number) -> Number:
        """Its height in soil whose surface is `ground` above the same point. A shift may take it below 0."""
        line = ground if self.height is None else draw(self.height)
        return water_level(line + draw(self.shift), ground - self.drain_depth, -FAR, FAR, -FAR)

    def reaches(self, draw: Draw, ground: Number, depth: float) -> BoolArray:
        """Whether it is within this depth below that point. A height of 0 means no water, until that is raised."""
        return np.asarray(self.above(draw, ground) > (0.0 if self.height == 0 else -depth))


def standing_water(own_height: Quantity | None, rule: Rule) -> StandingWater:
    shift = first_given(rule.shift, default=0.0)
    if rule.water_height is not None:
        return StandingWater(rule.water_height, shift)
    if rule.water is WaterRule.NONE:
        return StandingWater(0.0, 0.0)
    if rule.water is WaterRule.AT_GROUND:
        return StandingWater(None, shift)
    return StandingWater(first_given(own_height, default=0.0), shift)
