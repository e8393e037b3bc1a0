"""Finding a slope's face, and cutting it back."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray
from .faces import Climb, rises
from .lines import level, lower_of, on_common_x, polyline

_LESSER_STEP = 0.2


class Face(NamedTuple):
    """The foot and the top of a slope, each as x and y."""

    toe: tuple[float, float]
    crest: tuple[float, float]

    @property
    def side(self) -> int:
        """+1 if the ground rises to the right."""
        return 1 if self.crest[0] >= self.toe[0] else -1

    @property
    def height(self) -> float:
        return self.crest[1] - self.toe[1]

    @property
    def run(self) -> float:
        return abs(self.crest[0] - self.toe[0])

    @property
    def angle(self) -> float:
        return math.degrees(math.atan2(self.height, self.run))


def find_face(ground: FloatArray, side: int) -> Face:
    """The greatest climb toward `side`, without the gentle ground at its ends.

    Gentle is under a third of the climb's mean angle, weighted by rise. A step that stands apart is part of the face
    only if it rises over that angle by a fifth as much as the main one, so a kerb or a ditch is not.
    """
    line = ground[::side]
    gains = (line[:, 1] - np.minimum.accumulate(line[:, 1])).round(6)
    if gains.max() <= 0:
        return Face(*[(float(ground[:, 0].mean()), float(line[0, 1]))] * 2)
    top = int(gains.argmax())
    line = line[int(line[: top + 1, 1].argmin()) : top + 1]
    x, rise = np.abs(line[:, 0] - line[0, 0]), np.diff(line[:, 1])
    angle = np.average(np.arctan2(rise, np.diff(x)), weights=np.maximum(rise, 0)) / 3
    height = line[:, 1] - np.tan(angle) * x
    steps = {own: height[own.crest] - height[own.toe] for own in rises(height)} or {Climb(0, len(line) - 1): 1.0}
    main = [own for own, excess in steps.items() if excess >= _LESSER_STEP * max(steps.values())]
    (x0, y0), (x1, y1) = line[[min(own.toe for own in main), max(own.crest for own in main)]].tolist()
    return Face((x0, y0), (x1 + (side * 1e-6 if x0 == x1 else 0), y1))


def cut_back(ground: FloatArray, face: Face, angle: float, benches: int, bench_width: float) -> FloatArray:
    """The ground once it is cut from the toe at `angle`, with level benches at even heights."""
    lift, run = face.height / (benches + 1), 1 / math.tan(math.radians(angle))
    steps = [[lift * run, lift], [bench_width, 0.0]] * benches
    last = float(ground[:, 1].max()) - face.toe[1] - benches * lift
    sky = float(np.ptp(ground[:, 1])) + 1
    cut = np.vstack([np.array([[-2e-3, sky], [-1e-3, sky], [0, 0]]), np.cumsum([*steps, [last * run, last]], axis=0)])
    # A cut that ends near the section's edge needs ground behind it for slips to reach.
    end = cut[-1, 0] + 2 * face.height
    local = ((ground - face.toe) * [face.side, 1])[:: face.side]
    local = np.vstack([local, [end, local[-1, 1]]]) if end > local[-1, 0] else local
    return polyline(without_straight_vertices(lower_of(local, cut)) * [face.side, 1] + face.toe)


def without_straight_vertices(line: FloatArray) -> FloatArray:
    turning = np.abs(np.diff(np.arctan2(*np.diff(line, axis=0).T[::-1])))
    return np.asarray(line[np.concatenate([[True], turning > 1e-7, [True]])])


def area_above(upper: FloatArray, lower: FloatArray) -> float:
    """The area where `upper` is the higher line, over its span or the other's, whichever is wider."""
    ends = np.array([min(upper[0, 0], lower[0, 0]), max(upper[-1, 0], lower[-1, 0])])
    x, y = on_common_x([np.column_stack([ends, level(upper, ends)]), upper, lower])
    return float(np.trapezoid(np.maximum(y[1] - y[2], 0), x))
