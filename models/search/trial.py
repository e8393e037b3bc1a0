"""The kernel that both searches use to judge a trial surface."""

import math
from typing import NamedTuple

from ..arrays import FloatArray
from ..kernels.compiling import kernel, kernel_step
from ..kernels.layout import COUNT, Ground, Work
from ..methods.passive import safety
from ..slices.loading import load
from ..slices.slicing import cut, interpolate
from ..slices.soaking import read_rain


class Trial(NamedTuple):
    """What stays the same through one sample's search."""

    ground: Ground
    work: Work
    method: int
    sample: FloatArray
    field: FloatArray


@kernel_step
def judge(trial: Trial, count: int, cutoff: float) -> float:
    """FS of the surface through the nodes. An inadmissible one gets infinity, so it never wins."""
    work = trial.work
    cut(trial.ground, work, count)
    if len(trial.ground.stations):
        read_rain(trial.ground, work.slices, int(work.facts[COUNT]), trial.sample, work.forces)
    load(trial.ground, work.slices, work.facts, trial.sample, trial.field, work.forces)
    fs = safety(trial.method, work.slices, work.facts, work.forces, cutoff)
    return fs if fs >= 0 else math.inf


@kernel
def ends(ground: Ground, toe: float, crest: float, crack: float) -> tuple[float, float, float, float]:
    """A surface's two ends from their distances along the ground. The upper is at the foot of its crack."""
    x0, y0 = interpolate(ground.arc, ground.x, toe), interpolate(ground.arc, ground.lines[0], toe)
    x1, y1 = interpolate(ground.arc, ground.x, crest), interpolate(ground.arc, ground.lines[0], crest)
    return x0, y0, x1, y1 - crack
