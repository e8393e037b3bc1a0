"""Lines as functions of x."""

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


def flat(line: FloatArray, y: float) -> FloatArray:
    """A level line as wide as `line`."""
    return np.column_stack([line[[0, -1], 0], [y, y]])
