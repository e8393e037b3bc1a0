"""A slope's cross-section."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import FloatArray, Points

# A vertical face is given this width (m), which makes every line a function of x.
VERTICAL_WIDTH = 1e-5


class GeometryError(ValueError):
    """A section or a slip surface that cannot exist as given."""


def polyline(points: Points) -> FloatArray:
    """Points as rows of x and y, running to the right."""
    line = np.array(points, dtype=float)
    if line.ndim != 2 or line.shape[1] != 2 or len(line) < 2 or not np.isfinite(line).all():
        raise GeometryError("A line needs at least two points, each [x, y].")
    direction = 1 if line[-1, 0] >= line[0, 0] else -1
    steps = np.diff(line, axis=0)
    back = direction * steps[:, 0] < 0
    back[1:] |= (steps[1:, 0] == 0) & (steps[:-1, 0] == 0) & (steps[1:, 1] * steps[:-1, 1] < 0)
    if back.any():
        i = int(back.argmax()) + 1
        raise GeometryError(
            f"The line doubles back at point {i + 1} ({line[i, 0]:.10g}; {line[i, 1]:.10g}). "
            "List the points in order of x, with no overhang."
        )
    if line[0, 0] == line[-1, 0]:
        raise GeometryError("The line has no width. Add a point on each side.")
    return np.asarray(line[np.append(True, steps.any(axis=1))][::direction])


def widened(line: FloatArray) -> FloatArray:
    ramp = VERTICAL_WIDTH * np.arange(len(line))
    return np.column_stack([np.maximum.accumulate(line[:, 0] - ramp) + ramp, line[:, 1]])


def level(line: FloatArray, x: FloatArray | float) -> FloatArray:
    """The line's y at x. Beyond its ends a line runs on level."""
    return np.asarray(np.interp(x, *widened(line).T))


def on_common_x(lines: list[FloatArray], extra: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
    """Every vertex and crossing of the lines within the first one's span, and each line's y there."""
    lines = [widened(line) for line in lines]
    x = np.unique(np.concatenate([line[:, 0] for line in lines] + ([] if extra is None else [extra])))
    x = x[(x >= lines[0][0, 0]) & (x <= lines[0][-1, 0])]
    y = np.array([np.interp(x, *line.T) for line in lines])
    first, second = np.triu_indices(len(lines), 1)
    gap = y[first] - y[second]
    pair, i = np.nonzero((gap[:, :-1] * gap[:, 1:] < 0) & (np.minimum(abs(gap[:, :-1]), abs(gap[:, 1:])) > 1e-7))
    x = np.union1d(x, x[i] + (x[i + 1] - x[i]) * gap[pair, i] / (gap[pair, i] - gap[pair, i + 1]))
    x = x[np.append(True, np.diff(x) > 1e-9)]
    return x, np.array([np.interp(x, *line.T) for line in lines])


def lower_of(*lines: FloatArray) -> FloatArray:
    x, y = on_common_x(list(lines))
    return np.column_stack([x, y.min(axis=0)])


def upper_of(*lines: FloatArray) -> FloatArray:
    x, y = on_common_x(list(lines))
    return np.column_stack([x, y.max(axis=0)])


@dataclass(frozen=True, eq=False)
class Section:
    """Geometry only, in metres, facing either way.

    A point belongs to the last layer whose top is at or above it. The first layer's top is the
    `ground`, and `tops` are the others'. `water` is a piezometric line, `loads` are the (from, to)
    of vertical strip loads, and a slip may pass only beneath the `obstacles`.
    """

    ground: FloatArray
    bottom: float
    tops: tuple[FloatArray, ...] = ()
    water: FloatArray | None = None
    loads: tuple[tuple[float, float], ...] = ()
    crack_depth: float = 0.0
    min_depth: float = 0.0
    obstacles: tuple[tuple[float, float], ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "ground", polyline(self.ground))
        object.__setattr__(self, "tops", tuple(map(polyline, self.tops)))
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

    @property
    def layers(self) -> int:
        return 1 + len(self.tops)

    @property
    def relief(self) -> float:
        return float(np.ptp(self.ground[:, 1]))

    def layer_tops(self, extra: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
        """Common x, and rows of y: where each layer really starts, the firm base, and the water if any."""
        base = np.column_stack([self.ground[[0, -1], 0], [self.bottom] * 2])
        x, y = on_common_x([self.ground, *self.tops, base, *([] if self.water is None else [self.water])], extra)
        soils = y[: self.layers + 1]
        soils[:] = np.minimum(np.maximum.accumulate(soils[::-1])[::-1], y[0])
        return x, y
