"""The full non-circular search: from the lowest circles, and from the weakest blocks on each layer."""

from collections.abc import Iterator

import numpy as np

from ..arrays import FloatArray
from ..methods.solve import JANBU, MORGENSTERN_PRICE, SPENCER
from ..slices.view import SHAPE_NODES
from . import blocks, circular
from .cloud import Minimum, Space, settle, unlike_best
from .draped import judge_draped
from .kinked import kinked_starts
from .noncircular import double, walk
from .trial import Trial

_EXIT, _ENTRY = np.radians(22), np.radians(54)  # of a block's wedges, to begin with
_BLOCKS = 3  # on each layer


def search_shapes(trial: Trial, circles: list[Minimum], chords: FloatArray, seed: int) -> Minimum:
    """The weakest shape of 13 nodes. `circles` come lowest first, and blocks are tried under the `chords`."""
    best = Minimum(np.inf, np.zeros((2, SHAPE_NODES)))
    for circle in circles:
        if circle.fs <= 1.12 * circles[0].fs and (shape := _from_circle(trial, circle.point)) is not None:
            best = _lower(trial, shape, best, seed)
    rng = np.random.default_rng(seed)
    for floor in range(1, len(trial.ground.lines) - 1):
        for block in _weakest_blocks(trial, _block_space(trial, floor), chords, 2 * best.fs, rng):
            shape = np.zeros((2, SHAPE_NODES))
            blocks.block_shape(trial.ground, block.point, shape)
            if walk(trial, shape, 4, 500, 0.2, seed) <= 1.4 * best.fs:
                double(trial, shape, 4)
                best = _lower(trial, shape, best, seed)
    # A rigorous method often has no admissible root on the way to such a shape, so Janbu's leads there.
    leading = trial._replace(method=JANBU) if trial.method in (SPENCER, MORGENSTERN_PRICE) else trial
    for shape in kinked_starts(leading, chords, 2 * best.fs):
        if walk(leading, shape, 4, 500, 0.1, seed) <= 1.2 * best.fs:
            double(trial, shape, 4)
            best = _lower(trial, shape, best, seed)
    return best


def search_draped(trial: Trial, guide: FloatArray, chords: FloatArray, ceiling: float, seed: int) -> Minimum | None:
    """The weakest block along the guide, unless all start above the FS `ceiling`."""
    space, rng = _block_space(trial, 0, guide), np.random.default_rng(seed)
    return min(_weakest_blocks(trial, space, chords, ceiling, rng), key=lambda own: own.fs, default=None)


def _lower(trial: Trial, shape: FloatArray, best: Minimum, seed: int) -> Minimum:
    """Improve a shape of 7 nodes, for as long as it may beat the `best`."""
    fs = walk(trial, shape, 7, 1500, 0.1, seed)
    if fs == np.inf or fs > 1.06 * best.fs:
        return best
    double(trial, shape, 7)
    fs = walk(trial, shape, SHAPE_NODES, 3000, 0.04, seed)
    return Minimum(fs, shape) if fs < best.fs else best


def _from_circle(trial: Trial, circle: FloatArray) -> FloatArray | None:
    point = circle.copy()
    point[circular.DEPTH] = min(point[circular.DEPTH], 0.9)  # Off the vertical entry, which a shape may not have.
    if not circular.trace_circle(trial.ground, trial.work, point, 6):
        return None
    shape = np.zeros((2, SHAPE_NODES))
    shape[:, 1:6] = trial.work.nodes[:, 1:6]
    shape[0, 0] = point[circular.TOE]
    shape[:, 6] = point[circular.CREST], point[circular.CRACK]
    return shape


def _weakest_blocks(
    trial: Trial, space: Space, chords: FloatArray, ceiling: float, rng: np.random.Generator
) -> Iterator[Minimum]:
    """Distinct blocks, each at its own minimum, unless it starts above the FS `ceiling`."""
    ground, floor = trial.ground, space.low[blocks.FLOOR]
    spans = np.interp(chords[chords[:, 0] < chords[:, 1]], ground.arc, ground.x)
    rest = [[_EXIT, _ENTRY, crack, floor] for crack in sorted({0.0, ground.crack})]
    points = np.vstack([np.column_stack([spans, np.tile(own, (len(spans), 1))]) for own in rest])
    starts = unlike_best(points, space.judge(points), _BLOCKS)
    found = [settle(space, start.point, rng) for start in starts if start.fs <= min(ceiling, 1.5 * starts[0].fs)]
    if found:
        fs = np.array([own.fs for own in found])
        distinct = unlike_best(np.array([own.point for own in found]), fs, _BLOCKS)
        yield from (own for own in distinct if own.fs <= 1.08 * fs.min())


def _block_space(trial: Trial, floor: int, guide: FloatArray | None = None) -> Space:
    """Of straight blocks on the line `floor`, or of those that follow a `guide`."""

    def judge(points: FloatArray) -> FloatArray:
        fs = np.empty(len(points))
        if guide is None:
            blocks.judge_blocks(trial, points, fs)
        else:
            judge_draped(trial, guide, points, fs)
        return fs

    def scales(point: FloatArray) -> FloatArray:
        length = point[blocks.END] - point[blocks.START]
        return np.array([length, length, 1.0, 1.0, length / 2, 0.0])

    width = trial.ground.x[-1]
    low = np.array([0, 0, np.radians(-45), np.radians(10), 0, floor])
    high = np.array([width, width, np.radians(45), np.radians(85), trial.ground.crack, floor])
    return Space(judge, scales, low, high)
