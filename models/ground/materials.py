"""Soils and actions, as single values or as one value per sample."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import FloatArray, IntArray, Number
from ..kernels import layout as at
from .water import GAMMA_WATER
from .works import Capacity

_NO_LIMIT = 1e30  # Infinity times a length of 0 would be no number.


@dataclass(frozen=True, eq=False)
class Soil:
    """Mohr-Coulomb soil: c in kPa, phi in degrees, gamma in kN/m3.

    `ru` is pore pressure over the weight of soil above. c grows by `c_gradient` per metre below the
    level `c_datum`, or below the ground if that is None. A `perched` soil has water standing in it
    up to the ground. `field` picks the random field that replaces c and phi. `c_suction` adds to c
    wherever there is no pore pressure. Newly `placed` fill does not count as ground for the gain of c beneath it.
    """

    c: Number
    phi: Number
    gamma: Number
    ru: Number = 0.0
    c_gradient: Number = 0.0
    c_datum: float | None = None
    perched: bool = False
    field: int | None = None
    c_suction: Number = 0.0
    placed: bool = False

    def shaken(self, kv: Number) -> Self:
        """It weighs (1 + kv) times as much, with its pore pressure as it was. kh must be divided by that too."""
        return replace(self, gamma=self.gamma * (1 + kv), ru=self.ru / (1 + kv))


@dataclass(frozen=True, eq=False)
class Fields:
    """`values[sample, 2 f]` is c and `values[sample, 2 f + 1]` is tan phi of field f, over x and y.

    Nodes are dx and dy apart, from the section's lower left corner.
    """

    values: FloatArray
    dx: float
    dy: float


@dataclass(frozen=True, eq=False)
class Softening:
    """How a soil differs once it is soaked. The losses are shares of c and of tan phi.

    With `curve_suction`, the suction that its retention curve has left adds Se s tan phi to its strength.
    """

    gamma_gain: Number = 0.0
    c_loss: Number = 0.0
    tan_loss: Number = 0.0
    ru_gain: Number = 0.0
    curve_suction: bool = False


@dataclass(frozen=True, eq=False)
class Profiles:
    """What rain has done. `table` is shaped (profile, node, quantity), and `rows` picks a profile for each sample."""

    table: FloatArray
    rows: IntArray


@dataclass(frozen=True, eq=False)
class Materials:
    """Everything about a slope that is not geometry: a soil per layer and a pressure per load.

    `water_shift` raises the piezometric line, though not above the ground unless a pond covers it.
    `crack_fill` is the share of the tension crack's depth that holds water.
    Under rain, each layer has its `softening` and each sample one of the `profiles`.
    `works` go with the section's. `kv` adds to the soil's weight, and not to kh W, the loads or the water.
    """

    soils: tuple[Soil, ...]
    loads: tuple[Number, ...] = ()
    kh: Number = 0.0
    water_shift: Number = 0.0
    crack_fill: float = 0.0
    gamma_w: float = GAMMA_WATER
    fields: Fields | None = None
    softening: tuple[Softening, ...] = ()
    profiles: Profiles | None = None
    works: tuple[Capacity, ...] = ()
    kv: Number = 0.0

    def _columns(self, bottom: float) -> Iterator[Number]:
        """In the order of `layout`."""
        spacing = (self.fields.dx, self.fields.dy) if self.fields else (1.0, 1.0)
        yield from (self.kh / (1 + self.kv), self.gamma_w, self.water_shift, self.crack_fill, *spacing)
        for soil in (own.shaken(self.kv) for own in self.soils):
            yield from (soil.gamma, soil.c, np.tan(np.radians(soil.phi)), soil.ru, soil.c_gradient)
            yield np.nan if soil.c_datum is None else soil.c_datum - bottom
            yield from (soil.perched, -1 if soil.field is None or self.fields is None else soil.field)
            yield from (soil.c_suction, soil.placed)
        yield from self.loads
        for held in self.works:
            yield from (np.minimum(own, _NO_LIMIT) for own in (held.strength, held.plate, held.bond))
        for own in self.softening:
            yield own.gamma_gain * (1 + self.kv)
            yield from (own.c_loss, own.tan_loss, own.ru_gain / (1 + self.kv), own.curve_suction)

    def packed(self, bottom: float) -> "Packed":
        columns = list(self._columns(bottom))
        varying = [i for i, column in enumerate(columns) if np.ndim(column)]
        fixed = np.array([0.0 if np.ndim(column) else column for column in columns], dtype=float)
        arrays = [np.asarray(columns[i], dtype=float) for i in varying]
        lengths = [*map(len, arrays), len(self.profiles.rows) if self.profiles else 1]
        count = len(self.fields.values) if self.fields else max(lengths) if min(lengths) else 0
        fields = np.ascontiguousarray(self.fields.values) if self.fields else np.zeros((count, 0, 0, 0))
        return Packed(fixed, dict(zip(varying, arrays, strict=True)), fields, self.profiles)


@dataclass(frozen=True, eq=False)
class Packed:
    """Samples ready for the kernels. Rows are built a block at a time, in the thread that uses them."""

    fixed: FloatArray
    varying: dict[int, FloatArray]
    fields: FloatArray
    profiles: Profiles | None

    def __len__(self) -> int:
        return len(self.fields)

    def rows(self, which: slice) -> FloatArray:
        rows = np.tile(self.fixed, (len(self.fields[which]), 1))
        for column, values in self.varying.items():
            rows[:, column] = values[which]
        if self.profiles is None:
            return rows
        picks = np.broadcast_to(self.profiles.rows, len(self))[which]
        return np.hstack([rows, self.profiles.table[picks].reshape(len(rows), -1), picks[:, None]])

    def check(self, layers: int, loads: int, under_rain: bool = False, works: int = 0) -> None:
        per_layer = at.PER_LAYER + at.PER_SOFTENING * under_rain
        size = at.FIRST_LAYER + layers * per_layer + loads + works * at.PER_WORK
        if len(self.fixed) != size or under_rain != bool(self.profiles):
            raise ValueError(f"The section needs {layers} soils and {loads} load pressures.")


def unit_weights(gs: Number, e: Number, w: Number = 0.0) -> tuple[Number, Number, Number]:
    """Dry, wet and saturated unit weight from specific gravity, void ratio and water content (a fraction)."""
    dry = gs * GAMMA_WATER / (1 + e)
    return dry, dry * (1 + w), (gs + e) * GAMMA_WATER / (1 + e)
