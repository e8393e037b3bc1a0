"""The faces of a line of ground, at every size."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray

_ANGLES = (80, 68, 56, 46, 38, 31, 25, 20, 15, 10, 5, 0.5)  # degrees


class Climb(NamedTuple):
    """The numbers of the vertices at a face's foot and at its top."""

    toe: int
    crest: int


def climbs(x: FloatArray, y: FloatArray) -> set[Climb]:
    """Every stretch that climbs to the right more steeply than the ground around it.

    What drives a slide is the height by which ground stands above some angle of repose. At a steep angle only
    single risers and scarps stand out. At gentler ones they join into flights, and at last into the whole hill.
    """
    rising = np.flatnonzero(np.diff(y) > 1e-6)
    if len(rising) < 2:
        return {Climb(int(i), int(i) + 1) for i in rising}
    return {climb for angle in _ANGLES for climb in rises(y - np.tan(np.radians(angle)) * x)}


def rises(height: FloatArray) -> Iterator[Climb]:
    """The greatest rise, then in turn the greatest on each side of it."""
    stretches = [(0, len(height) - 1)]
    while stretches:
        first, last = stretches.pop()
        own = height[first : last + 1]
        top = int((own - np.minimum.accumulate(own)).argmax())
        foot = top - int(own[top::-1].argmin())
        if own[top] - own[foot] > 1e-6:
            yield Climb(first + foot, first + top)
            stretches += [(a, b) for a, b in ((first, first + foot), (first + top, last)) if b > a]
