"""A second search for circles, to check the first. It knows nothing of faces, of the net or of pattern searches."""

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.layout import Ground
from .circular import CREST, FLOOR, TOE, judge_circles
from .cloud import Minimum, Space, settle, unlike_best
from .trial import Trial

_CHORDS, _CHORDS_PER_COLUMN = 1500, 40
_STARTS = 6
_COARSE_SLICES = 10


def random_chords(ground: Ground, rng: np.random.Generator) -> FloatArray:
    """Rows of toe and crest, with every size as likely as any other."""
    arc, count = ground.arc, _CHORDS + _CHORDS_PER_COLUMN * len(ground.arc)
    length = np.exp(rng.uniform(np.log(min(5 * ground.least_chord, arc[-1])), np.log(arc[-1]), count))
    corner = rng.choice(arc, count)
    # A third start at a vertex, a third lie across one, and a third lie anywhere.
    toes = np.choose(np.arange(count) % 3, [corner, corner - length * rng.random(count), arc[-1] * rng.random(count)])
    return np.asarray(np.column_stack([toes, toes + length]).clip(0, arc[-1]))


def scattered_circles(trial: Trial, chords: FloatArray, rng: np.random.Generator) -> list[Minimum]:
    """The minima near the best of random circles on the `chords`, lowest first."""
    ground, count = trial.ground, len(chords)
    base = len(ground.lines) - 2
    depth = np.minimum(rng.uniform(0, 1.2, count), 1)
    crack = np.minimum(ground.crack, (chords[:, 1] - chords[:, 0]) * rng.uniform(-0.2, 0.5, count).clip(0))
    floor = np.where(rng.random(count) < 0.5, base, rng.integers(1, base + 1, count))
    points = np.column_stack([chords, depth, crack, floor])
    starts = unlike_best(points, _judge(trial, points, _COARSE_SLICES), _STARTS)
    found = [settle(_space(trial, start.point[FLOOR]), start.point, rng) for start in starts]
    return unlike_best(np.array([own.point for own in found]), np.array([own.fs for own in found]), _STARTS)


def _judge(trial: Trial, points: FloatArray, slices: int = at.ARC_SLICES) -> FloatArray:
    fs = np.empty(len(points))
    judge_circles(trial, points, slices, fs)
    return fs


def _space(trial: Trial, floor: float) -> Space:
    def scales(point: FloatArray) -> FloatArray:
        length = point[CREST] - point[TOE]
        return np.array([length, length, 2.0, length / 2, 0.0])

    ground = trial.ground
    low, high = np.array([0, 0, 0, 0, floor]), np.array([ground.arc[-1], ground.arc[-1], 1, ground.crack, floor])
    return Space(lambda points: _judge(trial, points), scales, low, high)
