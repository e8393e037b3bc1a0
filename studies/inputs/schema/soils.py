"""Soils, and the conditions that they are put in."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from ....reliability.variables.nataf import normal_correlation
from .. import limits
from .retention import NAMED_SOILS, Retention, assumed_of
from .shaking import Shaken
from .slopes import Load
from .table import Line, Table, Text, one_of
from .values import (
    WRITTEN,
    Coordinate,
    Depth,
    Factor,
    Friction,
    Multiplier,
    Ratio,
    Share,
    Shift,
    Stress,
    Value,
    Weight,
    number,
    value,
)

# Coefficients of variation where the user gives none; within the ranges of the JCSS Probabilistic Model Code.
ASSUMED_COV = {"c": 0.3, "phi": 0.1, "gamma": 0.05}


class RandomField(Table):
    lx: Annotated[float, number("length", 0.05, 1e12)]
    ly: Annotated[float, number("length", 0.01, 1e12)]


class Soil(Table):
    c: Stress
    phi: Friction
    gamma: Weight | None = None
    gamma_dry: Weight | None = None
    gamma_sat: Weight | None = None
    gs: Annotated[Value, value("number", 1, 6), WRITTEN] | None = None
    e: Annotated[Value, value("number", 0, 30), WRITTEN] | None = None
    w: Annotated[Value, value("ratio", 0, 10), WRITTEN] | None = None
    rho_c_phi: Annotated[float, number("number", -1, 1)] = 0.0
    ru: Ratio | None = None
    c_gradient: Annotated[Value, value("gradient", 0, 1e4), WRITTEN] | None = None
    c_datum: Coordinate | None = None
    field: RandomField | None = None
    c_suction: Stress | None = None
    ks: Annotated[Value, value("speed", 1e-14, 1), WRITTEN] | None = None
    suction: Annotated[Value, value("length", 1e-4, 100), WRITTEN] | None = None
    moisture_deficit: Annotated[Value, value("ratio", 1e-3, 1), WRITTEN] | None = None
    retention: Retention | None = None
    source: Text = ""

    @property
    def takes_rain(self) -> bool:
        return bool(self.ks and (self.retention or (self.suction and self.moisture_deficit)))

    @model_validator(mode="before")
    @classmethod
    def _with_named_ks(cls, given: object) -> object:
        curve = given.get("retention") if isinstance(given, dict) else None
        named = NAMED_SOILS.get(str(curve.get("named") if isinstance(curve, dict) else curve))
        return {"ks": assumed_of(named, "ks")} | given if isinstance(given, dict) and named and named.ks else given

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.gamma or (self.gs and self.e and self.w)):
            raise ValueError("The soil has no unit weight. Give gamma, or all of gs, e and w.")
        if self.gs and self.e and self.w and self.w.mean * self.gs.mean > 1.05 * self.e.mean:
            raise ValueError('The water content w is more than the voids can hold. For 45%, write "0.45".')
        weights = [weight.mean for weight in (self.gamma_dry, self.gamma_sat) if weight]
        if weights != sorted(weights):
            raise ValueError("The dry unit weight is above the saturated one. Swap them.")
        if self.field and not (self.c.distribution or self.phi.distribution):
            raise ValueError("A field needs scatter. Give c or phi a cov.")
        if self.c.distribution and self.phi.distribution:
            normal_correlation({"c": self.c.distribution, "phi": self.phi.distribution}, {("c", "phi"): self.rho_c_phi})
        return self


class ConditionWater(Table):
    rule: Annotated[str, one_of("none", "slope", "ground")] | None = None
    line: Line | None = None
    shift: Shift | None = None


def _water_table(given: object) -> object:
    """An empty table is how studies of format 1 were written out with the rule "slope"."""
    if given == {}:
        return {"rule": "slope"}
    return {"rule": given} if isinstance(given, str) else given


class Condition(Shaken):
    """A key left out takes its value from the condition's name, or from the slope."""

    gamma: Annotated[str, one_of("dry", "wet", "saturated")] | None = None
    water: Annotated[ConditionWater, BeforeValidator(_water_table)] | None = None
    c_factor: Factor = 1.0
    phi_factor: Annotated[float, number("number", 0, 2)] = 1.0
    ru: Ratio | None = None
    water_height: Depth | None = None
    loads: Annotated[list[Load], Field(max_length=limits.LOADS)] | None = None
    load_factor: Multiplier | None = None
    model_factor: Multiplier | None = None
    required_fs: Factor | None = None
    annual_probability: Share | None = None
