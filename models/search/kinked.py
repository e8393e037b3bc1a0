"""Shapes that turn steeply upward just under a nail. They would shorten it, so it does little to hold them."""

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.layout import Ground
from ..slices.view import SHAPE_NODES
from .noncircular import shape_fs
from .trial import Trial

_MOST_ELEMENTS, _TOES, _STARTS = 12, 10, 4
_PLACES = (0.04, 0.1, 0.2, 0.35, 0.55)  # along an element
_SLACK, _STEEPEST = math.radians(105), math.radians(84)


def kinked_starts(trial: Trial, chords: FloatArray, ceiling: float) -> list[FloatArray]:
    """Of 4 nodes: the weakest at each of a few elements, if under the FS `ceiling`."""
    rows, toes, found = trial.ground.works, np.unique(chords[:, 0]), []
    dips = np.arctan2(rows[:, at.Y0] - rows[:, at.Y1], rows[:, at.X1] - rows[:, at.X0])
    can_slacken = (dips + _STEEPEST > math.pi / 2) & (dips < math.pi / 2)
    rows = rows[(rows[:, at.KIND] == at.ELEMENT) & (rows[:, at.TANGENT] == 0) & can_slacken]
    for row in rows[np.argsort(-rows[:, at.Y0], kind="stable")][:_MOST_ELEMENTS]:
        each = [(shape_fs(trial, own, 4, ceiling), own) for own in _shapes_at(trial.ground, row, toes)]
        found += sorted(each, key=lambda own: own[0])[:1]
    return [shape for fs, shape in sorted(found, key=lambda own: own[0])[:_STARTS] if fs < ceiling]


def _shapes_at(ground: Ground, row: FloatArray, toes: FloatArray) -> Iterator[FloatArray]:
    head, along = row[[at.X0, at.Y0]], row[[at.X1, at.Y1]] - row[[at.X0, at.Y0]]
    gradient = math.tan(min(_SLACK + math.atan2(along[1], along[0]), _STEEPEST))
    toe_x, toe_y = (np.interp(toes, ground.arc, own) for own in (ground.x, ground.lines[0]))
    for place in _PLACES:
        x, y = head + place * along - [0, 0.02 * math.hypot(*along)]
        end = x
        for _ in range(3):
            end = x + (np.interp(end, ground.x, ground.lines[0]) - y) / gradient
        before = np.flatnonzero((toe_x < x) & (toe_y < y))
        for toe in before[np.linspace(0, len(before) - 1, _TOES).astype(int)] if len(before) > _TOES else before:
            shape = np.zeros((2, SHAPE_NODES))
            shape[0, :4] = toes[toe], (toe_x[toe] + x) / 2, x, np.interp(end, ground.x, ground.arc)
            shape[1, 1:3] = 0.65 * toe_y[toe] + 0.35 * y, y
            yield shape
