"""Water that stands above the ground, and how far it may spread when it rises."""

from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray
from .lines import flat, lower_of, on_common_x, upper_of

_LEAST_DEPTH = 1e-3  # m
_PUDDLE = 0.1  # m; shallower water is taken for a slip of the pen, and never rises to hold up a face


class Pond(NamedTuple):
    """Its highest `level`, and its basin, from `left` to `right`, which overflows at the level `rim`.

    However it is shifted, it rises no higher than that rim or the line as drawn.
    """

    level: float
    left: float
    right: float
    rim: float


class _Bank(NamedTuple):
    x: float
    rim: float


def find_ponds(ground: FloatArray, line: FloatArray, seepage: tuple[float, float] | None) -> list[Pond]:
    """From the lowest to the highest. Between the x of `seepage`, water above the ground runs off."""
    x, (top, water) = on_common_x([ground, line], None if seepage is None else np.array(seepage))
    wide = np.diff(x) > 1e-3  # Within a vertical face, water at the ground must not pass for a pond.
    ponded = (water > top + _LEAST_DEPTH) & (np.append(wide, False) | np.append(False, wide))
    if seepage is not None:
        ponded &= (x < seepage[0] - 1e-6) | (x > seepage[1] + 1e-6) | _is_shore(x, ponded, seepage)
    found = []
    for first, stop in np.flatnonzero(np.diff(np.concatenate([[False], ponded, [False]]))).reshape(-1, 2):
        level = float(water[first:stop].max())
        left = _bank(x[:first][::-1], top[:first][::-1], level, x[0])
        right = _bank(x[stop:], top[stop:], level, x[-1])
        rim = min(left.rim, right.rim)
        if rim >= level - _LEAST_DEPTH and (water - top)[first:stop].max() >= _PUDDLE:
            found.append(Pond(level, left.x, right.x, rim))
        else:  # No ground holds it, so it stays as it was drawn.
            found.append(Pond(level, float(x[max(first - 1, 0)]), float(x[min(stop, len(x) - 1)]), float(top.min())))
    return sorted(found)


def with_level_ponds(ground: FloatArray, line: FloatArray, seepage: tuple[float, float] | None) -> FloatArray:
    """The line, with free water that slopes let down to its lowest level, since nothing can hold it higher.

    It is the same array if no free water slopes. Between the x of `seepage` the line stays as it is.
    """
    x, (top, water) = on_common_x([ground, line], None if seepage is None else np.array(seepage))
    is_free = water > top + _LEAST_DEPTH
    if seepage is not None:
        is_free &= (x <= seepage[0] + 1e-6) | (x >= seepage[1] - 1e-6)
    settled = line
    for first, stop in np.flatnonzero(np.diff(np.concatenate([[False], is_free, [False]]))).reshape(-1, 2):
        with_shores = slice(max(first - 1, 0), stop + 1)
        lowest = water[with_shores].min()
        if (water - np.maximum(top, lowest))[first:stop].max() >= _PUDDLE:
            surface = upper_of(np.column_stack([x, top])[with_shores], flat(ground, float(lowest)))
            sky = max(line[:, 1].max(), top.max()) + 1
            ceiling = np.vstack([[surface[0, 0] - 1e-3, sky], surface, [surface[-1, 0] + 1e-3, sky]])
            settled = lower_of(settled, ceiling)
    return settled


def _is_shore(x: FloatArray, ponded: BoolArray, seepage: tuple[float, float]) -> BoolArray:
    """The ends of the seepage face that a pond outside it reaches."""
    from_left = np.isclose(x, seepage[0], rtol=0, atol=1e-6) & np.append(False, ponded[:-1])
    from_right = np.isclose(x, seepage[1], rtol=0, atol=1e-6) & np.append(ponded[1:], False)
    return np.asarray(from_left | from_right)


def _bank(x: FloatArray, ground: FloatArray, level: float, edge: float) -> _Bank:
    """The summit beyond a pond is its rim. Where the ground stays that high, the basin runs on to the `edge`."""
    if not len(x):
        return _Bank(float(edge), np.inf)
    summit = int((ground >= ground.max() - 1e-9).argmax())
    stays_high = ground[summit:].min() >= max(ground[summit], level) - _LEAST_DEPTH
    return _Bank(float(edge if stays_high else x[summit]), float(ground[summit]))
