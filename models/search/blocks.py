"""Kernels for a block that slides on a layer's top, between a passive and an active wedge.

A block is a point (start, end, exit, entry, crack, floor): the x between which it lies on the line `floor`,
the angles (radians) at which its wedges rise away from it, and the depth of the crack behind it. However the
point moves, the block stays on the line, and so within a seam of any thickness.
"""

import math

from ..arrays import FloatArray
from ..kernels.compiling import kernel, variable
from ..kernels.layout import Ground
from ..slices.slicing import interpolate, interval
from .noncircular import CLEARANCE, shape_fs
from .trial import Trial

START, END, EXIT, ENTRY, CRACK, FLOOR = range(6)


@kernel
def _daylight(ground: Ground, x: float, y: float, direction: int, angle: float, cover: float) -> float:
    """The x at which a line rising from (x, y) first comes within `cover` of the ground; NaN if it never does."""
    rise, top = math.tan(angle), ground.lines[0]
    near, depth = x, interpolate(ground.x, top, x) - cover - y
    if depth <= 0:
        return x
    i = interval(ground.x, x) + (1 if direction > 0 else 0)
    while 0 <= i < len(top):
        beyond = top[i] - cover - y - rise * abs(ground.x[i] - x)
        if beyond <= 0:
            return float(near + (ground.x[i] - near) * depth / (depth - beyond))
        near, depth, i = ground.x[i], beyond, i + direction
    return math.nan


@kernel
def _buried(ground: Ground, line: FloatArray, x: float, direction: int) -> float:
    """x itself if the line is underground there, or else its next outcrop."""
    x = min(max(x, 0.0), ground.x[-1])
    i = interval(ground.x, x)
    while 0 <= i < len(line) - 1 and ground.lines[0, i] + ground.lines[0, i + 1] - line[i] - line[i + 1] < 1e-6:
        x, i = ground.x[i + 1] if direction > 0 else ground.x[i], i + direction
    return x


@kernel
def corners(ground: Ground, line: FloatArray, block: FloatArray) -> tuple[float, float, float, float, float]:
    """The x of the toe, of the block's two ends and of the crest, and the depth of the crack."""
    xa, xb = _buried(ground, line, block[START], variable(1)), _buried(ground, line, block[END], variable(-1))
    ya, yb = interpolate(ground.x, line, xa) + CLEARANCE, interpolate(ground.x, line, xb) + CLEARANCE
    crack = max(min(block[CRACK], interpolate(ground.x, ground.lines[0], xb) - yb), 0.0)
    toe = _daylight(ground, xa, ya, variable(-1), block[EXIT], 0.0)
    return toe, xa, xb, _daylight(ground, xb, yb, variable(1), block[ENTRY], crack), crack


@kernel
def block_shape(ground: Ground, block: FloatArray, shape: FloatArray) -> bool:
    """Write the block as a shape of four nodes, if it exists."""
    line = ground.lines[int(block[FLOOR])]
    toe, xa, xb, crest, crack = corners(ground, line, block)
    if not toe <= xa < xb <= crest:
        return False
    ya, yb = interpolate(ground.x, line, xa) + CLEARANCE, interpolate(ground.x, line, xb) + CLEARANCE
    shape[0, 0] = interpolate(ground.x, ground.arc, toe)
    shape[0, 3], shape[1, 3] = interpolate(ground.x, ground.arc, crest), crack
    # Where the line crops out or the crack reaches it there is no wedge, and its node moves on to the block.
    first = 0.0 if xa - toe > 0.1 * ground.least_chord else 1 / 3
    second = 1.0 if crest - xb > 0.1 * ground.least_chord else 2 / 3
    shape[0, 1], shape[1, 1] = xa + first * (xb - xa), ya + first * (yb - ya)
    shape[0, 2], shape[1, 2] = xa + second * (xb - xa), ya + second * (yb - ya)
    return True


@kernel
def judge_blocks(trial: Trial, blocks: FloatArray, fs: FloatArray) -> None:
    shape = trial.work.shape
    for i in range(len(blocks)):
        exists = block_shape(trial.ground, blocks[i], shape)
        fs[i] = shape_fs(trial, shape, variable(4), math.inf) if exists else math.inf
