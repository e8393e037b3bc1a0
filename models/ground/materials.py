"""Soils and actions, as single values or as one value per sample."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import FloatArray, Number
from ..kernels import layout as at
from .water import GAMMA_WATER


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


@dataclass(frozen=True, eq=False)
class Fields:
    """`values[sample, 2 f]` is c and `values[sample, 2 f + 1]` is tan phi of field f, over x and y.

    Nodes are dx and dy apart, from the section's lower left corner.
    """

    values: FloatArray
    dx: float
    dy: float


@dataclass(frozen=True, eq=False)
class Materials:
    """Everything about a slope that is not geometry: a soil per layer and a pressure per load.

    `water_shift` raises the piezometric line, though not above the ground unless a pond covers it.
    `crack_fill` is the share of the tension crack's depth that holds water.
    """

    soils: tuple[Soil, ...]
    loads: tuple[Number, ...] = ()
    kh: Number = 0.0
    water_shift: Number = 0.0
    crack_fill: float = 0.0
    gamma_w: float = GAMMA_WATER
    fields: Fields | None = None

    def _columns(self, bottom: float) -> Iterator[Number]:
        """In the order of `layout`."""
        spacing = (self.fields.dx, self.fields.dy) if self.fields else (1.0, 1.0)
        yield from (self.kh, self.gamma_w, self.water_shift, self.crack_fill, *spacing)
        for soil in self.soils:
            yield from (soil.gamma, soil.c, np.tan(np.radians(soil.phi)), soil.ru, soil.c_gradient)
            yield np.nan if soil.c_datum is None else soil.c_datum - bottom
            yield from (soil.perched, -1 if soil.field is None or self.fields is None else soil.field)
            yield from (soil.c_suction, soil.placed)
        yield from self.loads

    def packed(self, bottom: float) -> "Packed":
        columns = list(self._columns(bottom))
        varying = [i for i, column in enumerate(columns) if np.ndim(column)]
        fixed = np.array([0.0 if np.ndim(column) else column for column in columns], dtype=float)
        arrays = [np.asarray(columns[i], dtype=float) for i in varying]
        count = len(self.fields.values) if self.fields else max(map(len, arrays), default=1)
        fields = np.ascontiguousarray(self.fields.values) if self.fields else np.zeros((count, 0, 0, 0))
        return Packed(fixed, dict(zip(varying, arrays, strict=True)), fields)


@dataclass(frozen=True, eq=False)
class Packed:
    """Samples ready for the kernels. Rows are built a block at a time, in the thread that uses them."""

    fixed: FloatArray
    varying: dict[int, FloatArray]
    fields: FloatArray

    def __len__(self) -> int:
        return len(self.fields)

    def rows(self, which: slice) -> FloatArray:
        rows = np.tile(self.fixed, (len(self.fields[which]), 1))
        for column, values in self.varying.items():
            rows[:, column] = values[which]
        return rows

    def check(self, layers: int, loads: int) -> None:
        if len(self.fixed) != at.FIRST_LAYER + layers * at.PER_LAYER + loads:
            raise ValueError(f"The section needs {layers} soils and {loads} load pressures.")


def unit_weights(gs: Number, e: Number, w: Number = 0.0) -> tuple[Number, Number, Number]:
    """Dry, wet and saturated unit weight from specific gravity, void ratio and water content (a fraction)."""
    dry = gs * GAMMA_WATER / (1 + e)
    return dry, dry * (1 + w), (gs + e) * GAMMA_WATER / (1 + e)
