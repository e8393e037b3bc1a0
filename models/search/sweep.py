"""Kernels of the full circular search: a coarse scan of the net, then local searches from its minima."""

import math

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel, kernel_step, variable
from ..slices.slicing import interval
from .circular import CRACK, CREST, DEPTH, FLOOR, POINT, START, TOE, circle_fs, copy_point, hop, pattern_search
from .net import Net
from .trial import Trial, ends

COARSE_SLICES = 12
MINIMA = 4  # the distinct circles that a search returns
_FS, _DEPTH, _CRACK = range(3)  # rows of the scan, with a column for each chord
SCAN_ROWS = 3
_CRACK_SHARES = (0.0, 0.4, 0.8, 1.0)  # of a chord's rise, where the crack may be that deep
_FIRST_STEP, _ROUGH_STEP, _LAST_STEP = 0.08, 0.015, 3e-4
# A start is tried if its coarse FS is within a factor of the best so far: a wide one for the first few.
_FEW_STARTS, _WIDE = 4, 1.6
_MORE_STARTS, _NARROW = 60, 1.3
_HOPELESS = 1.8  # A chord this many times above the best after two depths gets no more.


@kernel_step
def _scan(trial: Trial, net: Net, floor: int, crack_share: float, scan: FloatArray) -> None:
    """For each chord, the least FS over a few depths."""
    ground, point = trial.ground, trial.work.points[START]
    on_base, lowest = floor == len(ground.lines) - 2, math.inf
    for i in range(len(net.chords)):
        scan[_FS, i] = math.inf
        toe, crest = net.chords[i, 0], net.chords[i, 1]
        if crest <= toe:
            continue
        _, y0, _, y1 = ends(ground, toe, crest, 0.0)
        if y1 <= y0 + 1e-9 and len(ground.loads) == 0:
            continue
        point[TOE], point[CREST], point[FLOOR] = toe, crest, floor
        point[CRACK] = min(ground.crack, crack_share * max(y1 - y0, 0.0))
        for tried, depth in enumerate((1.0, 0.4, 0.7, 0.1)):
            if tried == 2 and _HOPELESS * lowest < scan[_FS, i] < math.inf:
                break
            point[DEPTH] = depth
            fs = circle_fs(trial, point, variable(COARSE_SLICES), scan[_FS, i])
            if fs < scan[_FS, i]:
                scan[_FS, i], scan[_DEPTH, i], scan[_CRACK, i] = fs, depth, point[CRACK]
            if not on_base:
                break
        lowest = min(lowest, scan[_FS, i])


@kernel
def _next_start(net: Net, scan: FloatArray, above: float) -> int:
    """The chord of the scan's lowest local minimum beyond the FS `above`, or -1."""
    lowest, chord = math.inf, -1
    for i in range(len(net.chords)):
        fs = scan[_FS, i]
        if above < fs < lowest:
            around = fs
            for j in net.neighbours[i]:
                around = min(around, scan[_FS, j])
            if fs == around:
                lowest, chord = fs, i
    return chord


@kernel
def _from_a_corner(trial: Trial, net: Net, scan: FloatArray, minima: FloatArray, ceiling: float) -> int:
    """The lowest chord from a corner of the ground at which none of the `minima` ends, or -1.

    A circle through the toe has a narrow minimum, which the scan may not show beside a deep circle's wide one.
    """
    arc, chord = trial.ground.arc, -1
    for i in range(len(net.chords)):
        toe = net.chords[i, 0]
        if scan[_FS, i] < ceiling and toe > 0 and toe == arc[interval(arc, toe)]:
            nearest = math.inf
            for known in minima:
                nearest = min(nearest, abs(known[TOE] - toe))
            if nearest > 0.02 * (net.chords[i, 1] - toe):
                ceiling, chord = scan[_FS, i], i
    return chord


@kernel_step
def _descend(trial: Trial, point: FloatArray, best: float, minima: FloatArray) -> float:
    """A rough local search, and a fine one if that comes near the `best` FS and to none of the known `minima`."""
    slices = variable(at.ARC_SLICES)
    fs = pattern_search(trial, point, _FIRST_STEP, _ROUGH_STEP, slices)
    if not fs < 1.06 * best:
        return fs
    for known in minima:
        if _apart(known, point) < _ROUGH_STEP * 2 and known[POINT] <= fs < 1.003 * known[POINT]:
            return fs
    for _ in range(4):
        if not hop(trial, point, fs, slices) < fs:
            break
        fs = pattern_search(trial, point, _FIRST_STEP / 2.5, _ROUGH_STEP / 2.5, slices)
    return pattern_search(trial, point, _ROUGH_STEP, _LAST_STEP, slices) if fs < 1.03 * best else fs


@kernel
def _flattened(trial: Trial, point: FloatArray, fs: float) -> bool:
    """Move a deep, wet circle to the best of some longer and flatter ones, if that comes near its `fs`.

    On a steep wet face the rule for bases in tension raises a ridge between the two kinds.
    """
    if point[DEPTH] < 0.9 or not trial.work.forces[at.WET, 0]:
        return False
    toe, length = point[TOE], point[CREST] - point[TOE]
    lowest, best_crest, best_depth = math.inf, 0.0, 0.0
    for longer in (1.17, 1.25, 1.35):
        for depth in (0.25, 0.4, 0.55, 0.7):
            point[CREST], point[DEPTH] = min(toe + longer * length, trial.ground.arc[-1]), depth
            found = circle_fs(trial, point, variable(at.ARC_SLICES), lowest)
            if found < lowest:
                lowest, best_crest, best_depth = found, point[CREST], depth
    point[CREST], point[DEPTH] = best_crest, best_depth
    return lowest < 1.08 * fs


@kernel
def _apart(other: FloatArray, point: FloatArray) -> float:
    """How far the ends of the `other` circle are from this one's, as a share of its length."""
    return float(max(abs(other[TOE] - point[TOE]), abs(other[CREST] - point[CREST])) / (point[CREST] - point[TOE]))


@kernel
def _note(minima: FloatArray, point: FloatArray, fs: float) -> None:
    """Let the circle replace a higher one: that which it resembles, or else the highest."""
    row = 0
    for i in range(len(minima)):
        if _apart(minima[i], point) < 0.25:
            row = i
            break
        if minima[i, POINT] > minima[row, POINT]:
            row = i
    if fs < minima[row, POINT]:
        copy_point(point, minima[row])
        minima[row, POINT] = fs


@kernel_step
def _search_from(trial: Trial, point: FloatArray, best: float, minima: FloatArray) -> float:
    """Returns the new `best` FS."""
    for again in range(2):
        fs = _descend(trial, point, best, minima)
        _note(minima, point, fs)
        best = min(best, fs)
        if again or fs > _NARROW * best or not _flattened(trial, point, fs):
            break
    return best


@kernel
def search_circles(trial: Trial, net: Net, scan: FloatArray, minima: FloatArray) -> None:
    """Fill `minima`, which comes as infinity, with the lowest distinct circles: a row each of its point and FS."""
    best, point = math.inf, trial.work.points[START]
    base = len(trial.ground.lines) - 2
    for crack_share in _CRACK_SHARES:
        if crack_share > 0 and trial.ground.crack == 0:
            break
        for floor in range(base, 0, -1):
            _scan(trial, net, floor, crack_share, scan)
            coarse, few = -1.0, _FEW_STARTS if floor == base else _FEW_STARTS // 2
            starts = few + min(2 * (net.windows - 1), _MORE_STARTS)
            for start in range(starts + 1):
                i = _next_start(net, scan, coarse * (1 + 1e-9))
                is_last = start == starts or i < 0 or scan[_FS, i] > (_WIDE if start < few else _NARROW) * best
                if is_last:
                    i = _from_a_corner(trial, net, scan, minima, _NARROW * best)
                if i >= 0:
                    coarse = scan[_FS, i]
                    point[TOE], point[CREST], point[FLOOR] = net.chords[i, 0], net.chords[i, 1], floor
                    point[DEPTH], point[CRACK] = scan[_DEPTH, i], scan[_CRACK, i]
                    best = _search_from(trial, point, best, minima)
                if is_last:
                    break
