"""A slope's cross-section."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from ..arrays import FloatArray
from ..showing import facts_table
from .lines import GeometryError, on_common_x, polyline
from .water import WaterTable
from .works import Works

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Section:
    """Geometry only, in metres, facing either way.

    A point belongs to the last layer whose top is at or above it. The first layer's top is the
    `ground`, and `tops` are the others'. `water` is a piezometric line, `loads` are the (from, to)
    of vertical strip loads, and a slip may pass only beneath the `obstacles`. However the water is
    shifted, it stays under the line `drain`, and in `saturated` ground it stays up to the surface.
    Between the two x of `seepage`, water above the ground runs off, and makes no pond of its own.
    Under rain, `stations` say which column of soil lies where.
    """

    ground: FloatArray
    bottom: float
    tops: tuple[FloatArray, ...] = ()
    water: FloatArray | None = None
    loads: tuple[tuple[float, float], ...] = ()
    crack_depth: float = 0.0
    min_depth: float = 0.0
    obstacles: tuple[tuple[float, float], ...] = ()
    drain: FloatArray | None = None
    saturated: bool = False
    seepage: tuple[float, float] | None = None
    stations: FloatArray | None = None
    works: tuple[Works, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "ground", polyline(self.ground))
        object.__setattr__(self, "tops", tuple(map(polyline, self.tops)))
        if self.drain is not None:
            object.__setattr__(self, "drain", polyline(self.drain))
        left, right = self.ground[[0, -1], 0]
        if not self.bottom <= self.ground[:, 1].min() or self.bottom == self.ground[:, 1].max():
            raise GeometryError(f"bottom must not lie above the lowest ground, at {self.ground[:, 1].min():.10g}.")
        if self.water is not None:
            object.__setattr__(self, "water", polyline(self.water))
            if self.water[0, 0] > left + 1e-3 or self.water[-1, 0] < right - 1e-3:
                raise GeometryError(
                    f"The water line must span the ground. Extend it from x = {left:.10g} to {right:.10g}."
                )
        for number, (start, end) in enumerate(self.loads, 1):
            if not left - 1e-3 <= start < end <= right + 1e-3:
                raise GeometryError(
                    f"Item {number} of loads is off the ground or has no width. "
                    f"Keep it between x = {left:.10g} and {right:.10g}."
                )

    @classmethod
    def simple(cls, height: float, angle: float) -> Self:
        """One face between level ground, with its toe at the origin and room for deep circles."""
        if not (height > 0 and 0 < angle <= 90):
            raise GeometryError("A slope needs a height above 0 and an angle above 0 and up to 90 degrees.")
        run = 0.0 if angle == 90 else height / np.tan(np.radians(angle))
        margin = 5 * height + 2.5 * run
        return cls(np.array([[-margin, 0], [0, 0], [run, height], [run + margin, height]]), -3 * height - 1.5 * run)

    def _facts(self) -> dict[str, str]:
        facts = {
            "ground": f"{len(self.ground)} points from x = {self.ground[0, 0]:.8g} to {self.ground[-1, 0]:.8g} m",
            "relief": f"{self.relief:.4g} m",
            "layers": str(self.layers),
            "water": "none" if self.water is None else "a line",
        }
        extras = {"loads": len(self.loads), "works": len(self.works), "crack_depth": self.crack_depth}
        return facts | {name: f"{own:g}" for name, own in extras.items() if own}

    def __repr__(self) -> str:
        return f"<Section: {', '.join(f'{name} {own}' for name, own in self._facts().items())}>"

    def _repr_html_(self) -> str:
        return facts_table(self._facts())

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The ground, layers, water, loads, nails and piles, to scale."""
        from ..plots import plot_section

        return plot_section(self, ax)

    @property
    def layers(self) -> int:
        return 1 + len(self.tops)

    @property
    def relief(self) -> float:
        return float(np.ptp(self.ground[:, 1]))

    @cached_property
    def water_table(self) -> WaterTable | None:
        return (
            None
            if self.water is None
            else WaterTable(self.ground, self.water, self.drain, self.saturated, self.seepage)
        )

    def layer_tops(self, extra: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
        """Common x, and rows of y: where each layer really starts, the firm base, and the water if any."""
        base = np.column_stack([self.ground[[0, -1], 0], [self.bottom] * 2])
        water = [self.water_table.outline()] if self.water_table else []
        x, y = on_common_x([self.ground, *self.tops, base, *water], extra)
        soils = y[: self.layers + 1]
        soils[:] = np.minimum(np.maximum.accumulate(soils[::-1])[::-1], y[0])
        return x, y
