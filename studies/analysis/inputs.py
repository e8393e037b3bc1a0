"""From the study's values to the mechanics' numbers, at the means or for arrays of samples."""

from collections.abc import Mapping
from typing import overload

import numpy as np

from ...models import Soil, unit_weights
from ...models.arrays import Number
from ..inputs.schema import soils as schema
from ..inputs.schema.values import Value
from ..language.errors import quote


class Draw:
    """Gives each named input its sampled `values`, or else its mean, and notes the inputs asked for.

    A variable has one name in every condition, so a sample that is weak in one is weak in all.
    """

    def __init__(self, values: Mapping[str, Number] | None = None) -> None:
        self.values = values or {}
        self.random: dict[str, Value] = {}
        self.correlation: dict[tuple[str, str], float] = {}
        self.warnings: dict[str, None] = {}

    @overload
    def __call__(self, name: str, value: Value | None, default: Number = 0.0) -> Number: ...
    @overload
    def __call__(self, name: str, value: Value | None, default: None) -> Number | None: ...
    def __call__(self, name: str, value: Value | None, default: Number | None = 0.0) -> Number | None:
        if value is None:
            return default
        if value.distribution:
            self.random[name] = value
        return np.clip(self.values[name], value.range.low, value.range.high) if name in self.values else value.mean


def unit_weight(draw: Draw, name: str, soil: schema.Soil, moisture: str) -> Number:
    own = {"dry": soil.gamma_dry, "wet": soil.gamma, "saturated": soil.gamma_sat}[moisture]
    if own is None and soil.gs and soil.e:
        gs, e = draw(f"{name}.gs", soil.gs), draw(f"{name}.e", soil.e)
        dry, wet, saturated = unit_weights(gs, e, draw(f"{name}.w", soil.w if moisture == "wet" else None))
        return {"dry": dry, "wet": np.minimum(wet, saturated), "saturated": saturated}[moisture]
    if own is None:
        key = "gamma_dry" if moisture == "dry" else "gamma_sat"
        draw.warnings[f"The soil {quote(name)} has no {quote(key)}, so its gamma is used."] = None
    return draw(f"{name}.gamma", own or soil.gamma)


def strength(draw: Draw, name: str, soil: schema.Soil, rule: tuple[str, schema.Condition]) -> tuple[Number, Number]:
    """c and phi in the condition. Suction adds to c unless the soil is saturated."""
    title, condition = rule
    suction = draw(f"{name}.c_suction", None if condition.moisture(title) == "saturated" else soil.c_suction)
    c, phi = draw(f"{name}.c", soil.c), draw(f"{name}.phi", soil.phi)
    if soil.c.distribution and soil.phi.distribution and soil.rho_c_phi:
        draw.correlation[f"{name}.c", f"{name}.phi"] = soil.rho_c_phi
    return c * condition.c_factor + suction, np.minimum(phi * condition.phi_factor, soil.phi.range.high)


def soil_in(draw: Draw, name: str, soil: schema.Soil, rule: tuple[str, schema.Condition]) -> Soil:
    title, condition = rule
    c, phi = strength(draw, name, soil, rule)
    own_ru = None if condition.water_rule(title) == "none" else soil.ru
    return Soil(
        c=c,
        phi=phi,
        gamma=unit_weight(draw, name, soil, condition.moisture(title)),
        ru=draw("ru", condition.ru) if condition.ru else draw(f"{name}.ru", own_ru),
        c_gradient=draw(f"{name}.c_gradient", soil.c_gradient) * condition.c_factor,
        c_datum=soil.c_datum,
    )
