"""Names beside the points of a plot, placed so that none covers another."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

_SIZE = 9  # points
_LETTER = 0.72  # of the size: wider than the mean letter of any font that a browser may choose
_MARKER = 4.5  # points, from a marker's middle to its edge


class Label(NamedTuple):
    """It goes `above` its point by this many points, or else on whichever side is free."""

    text: str
    x: float
    y: float
    above: float = 0.0


def _choices(label: Label, width: float) -> list[tuple[float, float]]:
    """Where the middle of the text may go, in points from the marker."""
    if label.above:
        return [(0.0, label.above + _SIZE * (0.5 + 1.3 * row)) for row in range(2)]
    across, up = width / 2 + _MARKER + 1, 0.65 * _SIZE + _MARKER + 1
    return [(across, 0), (-across, 0), (0, up), (0, -up), *((x, y) for x in (across, -across) for y in (up, -up))]


def place(axes: Axes, labels: Sequence[Label]) -> None:
    """The first have the first choice, and one that finds no room is left out. The axes must have their final size."""
    axes.apply_aspect()
    to_points = axes.transData + axes.figure.dpi_scale_trans.inverted()
    points = [72 * to_points.transform((own.x, own.y)) for own in labels]
    frame = Bbox(72 * axes.bbox.get_points() / axes.figure.dpi)
    taken = [Bbox([point - _MARKER, point + _MARKER]) for point in points]
    for label, (x, y) in zip(labels, points, strict=True):
        width, height = _LETTER * _SIZE * len(label.text), 1.25 * _SIZE
        for right, up in _choices(label, width):
            box = Bbox.from_bounds(x + right - width / 2, y + up - height / 2, width, height)
            if frame.x0 <= box.x0 and box.x1 <= frame.x1 and frame.y0 <= box.y0 and not box.count_overlaps(taken):
                style = {"textcoords": "offset points", "ha": "center", "va": "center", "fontsize": _SIZE}
                axes.annotate(label.text, (label.x, label.y), (right, up), **style)  # type: ignore[arg-type]
                taken.append(box)
                break
