"""Coulomb's trial wedges behind a wall, for ground of any shape."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.materials import Soil
from ..ground.water import GAMMA_WATER

_PLANES = np.radians(np.arange(12.0, 80.0, 2.0))


@dataclass(frozen=True, eq=False)
class Wedges:
    """Planes that rise from a wall's heel to the ground, each with what it carries.

    `loaded` has a row per load, of the width under it. `head` is the area between the water and the plane.
    """

    angle: FloatArray
    area: FloatArray
    length: FloatArray
    loaded: FloatArray
    head: FloatArray
    span: FloatArray

    @classmethod
    def behind(
        cls, ground: FloatArray, water: FloatArray | None, loads: list[tuple[float, float]], lean: float
    ) -> Self:
        """Lines are measured from the heel, with x into the soil. `lean` is the area under a battered back."""
        x = np.linspace(0, 1, 600) ** 2 * ground[-1, 0]
        plane, top = np.outer(np.tan(_PLANES), x), np.interp(x, *ground.T)
        inside = np.logical_and.accumulate(plane <= top, axis=1)
        span = (x * inside).max(axis=1)
        level = np.full_like(x, -np.inf) if water is None else np.minimum(np.interp(x, *water.T), top)
        loaded = [np.maximum(np.minimum(span, end) - max(start, 0.0), 0) for start, end in loads]
        return cls(
            angle=_PLANES,
            area=np.maximum(np.trapezoid((top - plane) * inside, x) - lean, 0),
            length=span / np.cos(_PLANES),
            loaded=np.reshape(loaded, (len(loads), len(_PLANES))),
            head=np.asarray(np.trapezoid(np.maximum(level - plane, 0) * inside, x)),
            span=span,
        )

    def thrust(
        self,
        soil: Soil,
        delta: Number,
        back: float,
        kh: Number,
        loads: tuple[Number, ...],
        surcharge: Number,
        water: Number,
    ) -> FloatArray:
        """The greatest effective thrust P over the planes, given the force of the `water` on the wall.

        P cos(a - phi - delta - back) + Pw cos(a - phi - back)
            = W sin(a - phi) + kh W cos(a - phi) + U sin phi - c L cos phi.
        """
        phi, both = np.radians(soil.phi), np.radians(soil.phi + delta)
        sin, cos = np.sin(phi), np.cos(phi)
        angle, area, length = self.angle[:, None], self.area[:, None], self.length[:, None]
        s, c = np.sin(angle), np.cos(angle)
        s_back, c_back = np.sin(angle - math.radians(back)), np.cos(angle - math.radians(back))
        own = soil.gamma * area
        weight = own + surcharge * self.span[:, None]
        for pressure, widths in zip(loads, self.loaded, strict=True):
            weight = weight + pressure * widths[:, None]
        push = weight * (s * (cos + kh * sin) + c * (kh * cos - sin)) - length * (soil.c * cos)
        if self.head.any() or np.any(soil.ru) or np.any(water):
            pore = np.maximum(GAMMA_WATER * self.head[:, None], soil.ru * own) / c
            push = push + pore * sin - water * (c_back * cos + s_back * sin)
        thrusts = push / np.maximum(c_back * np.cos(both) + s_back * np.sin(both), 0.05)
        return np.asarray(thrusts.max(axis=0, initial=0.0))
