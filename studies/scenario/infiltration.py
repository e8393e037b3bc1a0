"""How each soil of a slope takes in water."""

from dataclasses import dataclass, replace

import numpy as np

from ...models.hillside.column import Hydraulics, like_green_ampt
from ..inputs.schema import soils as schema
from .soils import soil_source
from .variables import Declares, Draw, Quantity

SECONDS_A_DAY = 86_400
_LEAST_CAPACITY = 0.01


def _rows(draw: Draw, *quantities: Quantity) -> list[list[float]]:
    return list(np.column_stack([np.broadcast_to(draw(own), draw.count) for own in quantities]).tolist())


@dataclass(frozen=True, eq=False)
class Curve(Declares):
    """A retention curve. `n` is 0 for Gardner's."""

    ks: Quantity
    alpha: Quantity
    n: Quantity
    theta_s: Quantity
    theta_r: Quantity

    def at(self, draw: Draw) -> list[Hydraulics]:
        """One for each sample."""
        return [
            Hydraulics(ks * SECONDS_A_DAY, alpha, n, max(theta_s - theta_r, _LEAST_CAPACITY))
            for ks, alpha, n, theta_s, theta_r in _rows(draw, self.ks, self.alpha, self.n, self.theta_s, self.theta_r)
        ]


@dataclass(frozen=True, eq=False)
class FrontConstants(Declares):
    """Green and Ampt's, which stand for a curve."""

    ks: Quantity
    suction: Quantity
    moisture_deficit: Quantity

    def at(self, draw: Draw) -> list[Hydraulics]:
        rows = _rows(draw, self.ks, self.suction, self.moisture_deficit)
        return [like_green_ampt(ks * SECONDS_A_DAY, suction, deficit) for ks, suction, deficit in rows]


Permeable = Curve | FrontConstants


def permeable(name: str, soil: schema.Soil, above: Permeable | None = None) -> Permeable | None:
    """A soil with only a `ks` has the curve of that `above` it. None if it has nothing of its own."""
    source, curve = soil_source(name), soil.retention
    if not soil.ks:
        return None
    ks = source.read("ks", soil.ks)
    if curve:
        alpha, theta_s, theta_r = (
            source.read(f"retention.{key}", getattr(curve, key), key) for key in ("alpha", "theta_s", "theta_r")
        )
        return Curve(ks, alpha, source.optional("retention.n", curve.n, "n") or 0.0, theta_s, theta_r)
    if soil.suction and soil.moisture_deficit:
        deficit = source.read("moisture_deficit", soil.moisture_deficit)
        return FrontConstants(ks, source.read("suction", soil.suction), deficit)
    return replace(above, ks=ks) if above else None


def has_curve_suction(soil: schema.Soil) -> bool:
    """Strength rests only on a curve that the user gave, and `c_suction` takes its place."""
    return soil.retention is not None and soil.retention.named is None and soil.c_suction is None
