"""Blocks that follow a bent layer, in which a straight block could not stay, nor over a hump any concave shape.

Such a block is a point as in `blocks`, and lies on a guide: a line within the layer, at the x of the ground.
"""

import math

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import kernel, variable
from ..kernels.layout import Ground, Work
from ..slices.slicing import interpolate, interval, set_polyline_axis
from .blocks import corners
from .noncircular import CLEARANCE, LEAST_M, SHARPEST_TURN, STEEPEST_ENTRY, STEEPEST_EXIT, is_underground
from .trial import Trial, judge

SPARE_NODES = 64  # beside one for each x of the ground
_WEDGE_PIECES, _BLOCK_PIECES = 6, 24
_BAND = 0.1  # of the floor's depth; a guide stays this near it
_BENT = 1e-3  # of gradient


def guides(ground: Ground) -> list[FloatArray]:
    """For each floor that bends under the ground: itself, and the straightest line just above it."""
    found, x, top = [], ground.x, ground.lines[0]
    for roof, floor in zip(ground.lines[:-2], ground.lines[1:-1], strict=True):
        is_buried = top - floor > 10 * CLEARANCE
        if (is_buried[1:-1] & (np.abs(np.diff(np.diff(floor) / np.diff(x).clip(1e-9))) > _BENT)).any():
            room = np.minimum(roof - floor - 2 * CLEARANCE, _BAND * (top - floor)).clip(0)
            found += [np.array(floor), _taut(x, floor, floor + room)]
    return found


def _taut(x: FloatArray, low: FloatArray, high: FloatArray) -> FloatArray:
    """The shortest line between two others, from one end of the lower to its other end."""
    high, knots, heights = np.append(high[:-1], low[-1]), [0], [low[0]]
    while (start := knots[-1]) < len(x) - 1:
        runs = (x[start + 1 :] - x[start]).clip(1e-9)
        least, greatest = ((own[start + 1 :] - heights[-1]) / runs for own in (low, high))
        is_shut = np.maximum.accumulate(least) > np.minimum.accumulate(greatest)
        shut = int(np.argmax(is_shut)) if is_shut.any() else len(runs)
        bends_up = shut < len(runs) and least[shut] > greatest[:shut].min()
        step = shut - 1 if shut == len(runs) else np.argmin(greatest[:shut]) if bends_up else np.argmax(least[:shut])
        knots.append(start + 1 + int(step))
        heights.append((high if bends_up else low)[knots[-1]])
    return np.asarray(np.interp(x, x[knots], heights).clip(low, high))


@kernel
def _line_to(nodes: FloatArray, count: int, x: float, y: float, pieces: int) -> int:
    """Add nodes up to (x, y), and return their new count."""
    start, base = nodes[0, count - 1], nodes[1, count - 1]
    if x - start < 1e-6:
        return count
    for piece in range(pieces):
        share = (piece + 1) / pieces
        nodes[0, count + piece], nodes[1, count + piece] = start + share * (x - start), base + share * (y - base)
    return count + pieces


@kernel
def trace_draped(ground: Ground, work: Work, guide: FloatArray, block: FloatArray) -> int:
    """Put its nodes in `work`. Returns their count, or 0 if no mass could slide along it."""
    toe, start, end, crest, crack = corners(ground, guide, block)
    if not toe <= start < end <= crest or end - start < ground.least_chord:
        return 0
    nodes, longest = work.nodes, (end - start) / _BLOCK_PIECES
    nodes[0, 0], nodes[1, 0] = toe, interpolate(ground.x, ground.lines[0], toe)
    count = _line_to(
        nodes, variable(1), start, interpolate(ground.x, guide, start) + CLEARANCE, variable(_WEDGE_PIECES)
    )
    for i in range(interval(ground.x, start) + 1, interval(ground.x, end) + 2):
        x = min(ground.x[i], end)
        pieces = 1 + int((x - nodes[0, count - 1]) / longest)
        count = _line_to(nodes, count, x, interpolate(ground.x, guide, x) + CLEARANCE, pieces)
    top = interpolate(ground.x, ground.lines[0], crest) - crack
    count = _line_to(nodes, count, crest, top, variable(_WEDGE_PIECES))
    before = 0.0
    for i in range(1, count):
        slope = (nodes[1, i] - nodes[1, i - 1]) / (nodes[0, i] - nodes[0, i - 1])
        if not STEEPEST_EXIT <= slope <= STEEPEST_ENTRY or (i > 1 and math.atan(slope) - before > SHARPEST_TURN):
            return 0
        before = math.atan(slope)
    set_polyline_axis(work, count)
    work.facts[at.LEAST_M] = LEAST_M
    return count if count > 2 and is_underground(ground, nodes[0, :count], nodes[1, :count]) else 0


@kernel
def judge_draped(trial: Trial, guide: FloatArray, blocks: FloatArray, fs: FloatArray) -> None:
    for i in range(len(blocks)):
        count = trace_draped(trial.ground, trial.work, guide, blocks[i])
        fs[i] = judge(trial, count, math.inf) if count else math.inf
