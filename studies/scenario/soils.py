"""A soil as it is in one condition, and a wall's own body."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...models import Soil, unit_weights
from ...models.arrays import Number
from ...models.walls.loads import gabion_unit_weight
from ...models.walls.placing import wall_as_soil
from ..inputs.schema import soils as schema
from ..inputs.schema.walls import Wall
from .conditions import Moisture, Rule, WaterRule
from .reading import Source, first_given
from .variables import Correlation, Declares, Draw, Quantity, RandomInput

WEIGHT_KEYS = {Moisture.DRY: "gamma_dry", Moisture.WET: "gamma", Moisture.SATURATED: "gamma_sat"}
_STEEPEST_PHI = 89.0
FILL_COHESION = 20.0  # kPa; the most that is credited to soil once it is dug and compacted. Our assumption.


@dataclass(frozen=True, eq=False)
class GivenWeight(Declares):
    gamma: Quantity

    def at(self, draw: Draw) -> Number:
        return draw(self.gamma)


@dataclass(frozen=True, eq=False)
class PhaseWeight(Declares):
    """From the specific gravity, the void ratio and the water content. With no `w` the voids are full."""

    gs: Quantity
    e: Quantity
    w: Quantity | None

    def at(self, draw: Draw) -> Number:
        _, wet, saturated = unit_weights(draw(self.gs), draw(self.e), draw(self.w or 0.0))
        return saturated if self.w is None else np.minimum(wet, saturated)


@dataclass(frozen=True, eq=False)
class GabionWeight(Declares):
    stone: Quantity
    porosity: Quantity

    def at(self, draw: Draw) -> Number:
        return gabion_unit_weight(draw(self.stone), draw(self.porosity))


@dataclass(frozen=True, eq=False)
class Earth(Declares):
    """A soil in one condition. `placed` soil is new fill."""

    name: str
    c_suction: Quantity
    c: Quantity
    phi: Quantity
    weight: GivenWeight | PhaseWeight
    ru: Quantity
    c_gradient: Quantity
    c_datum: float | None
    c_factor: float
    phi_factor: float
    correlation: Correlation | None
    field: schema.RandomField | None
    placed: bool = False

    def cohesion(self, draw: Draw) -> Number:
        cohesion = draw(self.c) * self.c_factor
        return np.minimum(cohesion, FILL_COHESION) if self.placed else cohesion

    def friction(self, draw: Draw) -> Number:
        return np.minimum(draw(self.phi) * self.phi_factor, _STEEPEST_PHI)

    def at(self, draw: Draw) -> Soil:
        return Soil(
            c=self.cohesion(draw),
            phi=self.friction(draw),
            gamma=self.weight.at(draw),
            ru=draw(self.ru),
            c_gradient=draw(self.c_gradient) * self.c_factor,
            c_datum=self.c_datum,
            placed=self.placed,
            c_suction=draw(self.c_suction),
        )

    def with_strength(self, c: float, phi: float) -> Self:
        return replace(self, c=c, phi=phi, correlation=None)

    def measured_from(self, elevation: float) -> Self:
        return self if self.c_datum is None else replace(self, c_datum=self.c_datum - elevation)

    def without_elevations(self) -> Self:
        """The soil may lie above its datum, where c has gained nothing."""
        return self if self.c_datum is None else replace(self, c_gradient=0.0, c_datum=None)


@dataclass(frozen=True, eq=False)
class WallBody(Declares):
    weight: GivenWeight | GabionWeight

    def at(self, draw: Draw) -> Soil:
        return wall_as_soil(self.weight.at(draw))


def soil_source(name: str) -> Source:
    return Source("soils", name, f"{name}.")


def wall_source(wall: Wall) -> Source:
    return Source("walls", wall.name, f"{wall.name}.")


def earth_in(name: str, soil: schema.Soil, rule: Rule) -> Earth:
    source = soil_source(name)
    c, phi = source.read("c", soil.c), source.read("phi", soil.phi)
    suction = None if rule.moisture is Moisture.SATURATED else source.optional("c_suction", soil.c_suction)
    own_ru = None if rule.water is WaterRule.NONE else source.optional("ru", soil.ru)
    correlation = None
    if isinstance(c, RandomInput) and isinstance(phi, RandomInput) and soil.rho_c_phi:
        correlation = Correlation(c, phi, soil.rho_c_phi)
    return Earth(
        name=name,
        c_suction=first_given(suction, default=0.0),
        c=c,
        phi=phi,
        weight=_weight(source, soil, rule.moisture),
        ru=first_given(rule.ru, own_ru, default=0.0),
        c_gradient=first_given(source.optional("c_gradient", soil.c_gradient), default=0.0),
        c_datum=soil.c_datum,
        c_factor=rule.c_factor,
        phi_factor=rule.phi_factor,
        correlation=correlation,
        field=soil.field,
    )


def lacks_weight(soil: schema.Soil, moisture: Moisture) -> bool:
    """Then its gamma stands in."""
    return getattr(soil, WEIGHT_KEYS[moisture]) is None and not (soil.gs and soil.e)


def _weight(source: Source, soil: schema.Soil, moisture: Moisture) -> GivenWeight | PhaseWeight:
    """The three unit weights move together: a sample that is heavy when dry is heavy when wet."""
    key = "gamma" if lacks_weight(soil, moisture) else WEIGHT_KEYS[moisture]
    if given := getattr(soil, key):
        return GivenWeight(source.read(key, given, moves_with="gamma"))
    assert soil.gs and soil.e
    gs, e = source.read("gs", soil.gs), source.read("e", soil.e)
    water_content = {Moisture.DRY: 0.0, Moisture.WET: source.optional("w", soil.w), Moisture.SATURATED: None}
    return PhaseWeight(gs, e, water_content[moisture])


def body_of(wall: Wall) -> WallBody:
    source = wall_source(wall)
    if wall.gamma:
        return WallBody(GivenWeight(source.read("gamma", wall.gamma, "wall.gamma")))
    assert wall.stone_gamma and wall.porosity
    stone = source.read("stone_gamma", wall.stone_gamma, "stone.gamma")
    return WallBody(GabionWeight(stone, source.read("porosity", wall.porosity)))
