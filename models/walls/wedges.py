"""Coulomb's trial wedges behind a wall, for ground of any shape."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.lines import level
from ..ground.section import Section
from ..ground.water import FAR, suction_share
from .materials import WallMaterials

_PLANES = np.radians(np.arange(12.0, 80.0, 2.0))[:, None]
_NODES = 600
_SHIFT_STEP = 0.02  # m; between these steps of a random shift, the water on a plane is interpolated


class _Wetness(NamedTuple):
    """For each plane, the area between it and the water above it, and the width of it that is under water."""

    head: FloatArray
    width: FloatArray


class Wedges:
    """Planes that rise from a wall's heel to the ground, a row each, with what they carry."""

    def __init__(self, section: Section, heel: FloatArray, side: int, foot: float, lean: float) -> None:
        """The soil is on the `side` of the `heel`, which is `foot` above the toe. `lean` is the area under a batter."""
        reach = abs(section.ground[-1 if side > 0 else 0, 0] - heel[0])
        self._run = np.linspace(0, 1, _NODES) ** 2 * reach
        self._x, self._heel, self._foot = heel[0] + side * self._run, heel[1], foot
        self._table = section.water_table
        self._plane = np.tan(_PLANES) * self._run
        self._top = level(section.ground, self._x) - self._heel
        self._inside = np.logical_and.accumulate(self._plane <= self._top, axis=1)
        self.span = (self._run * self._inside).max(axis=1, keepdims=True)
        self._cover = self._along(self._top - self._plane)
        self.area = np.maximum(self._cover - lean, 0)
        spans = [np.sort((np.array(span) - heel[0]) * side) for span in section.loads]
        self.loaded = [np.maximum(np.minimum(self.span, end) - max(start, 0.0), 0) for start, end in spans]
        self._wetness: dict[float, _Wetness] = {}

    def _along(self, values: FloatArray) -> FloatArray:
        """The integral over each plane's level run."""
        return np.asarray(np.trapezoid(values * self._inside, self._run))[:, None]

    def _at_shift(self, shift: float) -> _Wetness:
        if shift not in self._wetness:
            water = self._table.at(self._x, shift) - self._heel if self._table else -FAR
            head = np.maximum(np.minimum(water, self._top) - self._plane, 0)
            self._wetness[shift] = _Wetness(self._along(head), self._along(np.sign(head)))
        return self._wetness[shift]

    def _wetness_at(self, shift: Number) -> _Wetness:
        if not np.ndim(shift):
            return self._at_shift(float(shift))
        steps, beyond = np.divmod(shift, _SHIFT_STEP)
        known, which = np.unique(steps, return_inverse=True)
        low, high = (np.array([self._at_shift(step * _SHIFT_STEP) for step in own]) for own in (known, known + 1))
        low, high = (own[which, :, :, 0].transpose(1, 2, 0) for own in (low, high))
        return _Wetness(*(low + (high - low) * beyond / _SHIFT_STEP))

    def thrust(self, m: WallMaterials, delta: Number, back: float, water: Number) -> FloatArray:
        """The greatest effective thrust P over the planes, with `water` standing that high on the wall.

        P cos(a - phi - delta - back) + Pw cos(a - phi - back)
            = W sin(a - phi) + kh W cos(a - phi) + U sin phi - c L cos phi.
        """
        soil, wetness = m.backfill, self._wetness_at(m.water_shift)
        phi, back = np.radians(soil.phi), math.radians(back)
        own = soil.gamma * self.area
        weight = own + m.surcharge * self.span
        for pressure, width in zip(m.loads, self.loaded, strict=True):
            weight = weight + pressure * width
        # The water at the wall stands level behind it, unless the slope's own is higher.
        flooded = np.minimum(water / np.tan(_PLANES), self.span)
        head = np.maximum(wetness.head, flooded * (water - flooded * np.tan(_PLANES) / 2))
        uplift = np.maximum(m.gamma_w * head, soil.ru * own) / np.cos(_PLANES)
        on_wall = m.gamma_w * water**2 / (2 * math.cos(back))
        cohesion = self._cohesion(m, np.maximum(wetness.width, flooded)) / np.cos(_PLANES)
        sin, cos = _differences(_PLANES, phi)
        push = weight * (sin + m.kh * cos) + uplift * np.sin(phi) - cohesion * np.cos(phi)
        push = push - on_wall * _differences(_PLANES - back, phi)[1]
        thrusts = push / np.maximum(_differences(_PLANES - back, phi + np.radians(delta))[1], 0.05)
        return np.asarray(thrusts.max(axis=0, initial=0.0))

    def _cohesion(self, m: WallMaterials, wet_width: Number) -> Number:
        """c summed over each plane's level run."""
        soil = m.backfill
        total = soil.c * self.span
        if np.any(soil.c_gradient):
            below = (
                self._cover
                if soil.c_datum is None
                else self._along(np.maximum(soil.c_datum - self._foot - self._plane, 0))
            )
            total = total + soil.c_gradient * below
        if np.any(soil.c_suction):
            by_ru = soil.ru * soil.gamma * self._cover / np.maximum(self.span, 1e-9)
            total = total + soil.c_suction * suction_share(by_ru, 0.0) * np.maximum(self.span - wet_width, 0)
        return np.asarray(total)


def _differences(planes: FloatArray, angle: Number) -> tuple[FloatArray, FloatArray]:
    """Sine and cosine of planes - angle, without a call for each pair."""
    sin, cos = np.sin(angle), np.cos(angle)
    return np.sin(planes) * cos - np.cos(planes) * sin, np.cos(planes) * cos + np.sin(planes) * sin
