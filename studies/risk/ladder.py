"""The rain that each event can take, from its safety under storms of rising depth."""

from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray, IntArray
from ...models.search.spread import Marks
from ..analysis.audit import GREATEST_GAP
from .cloud import resample
from .lesser_slips import learn_lesser_slips
from .storms import WINDOWS
from .wetting import Drenched

_PILOT, _FIELD_PILOT = 400, 100
_RARE_RUNG = 9


class Band(NamedTuple):
    """The safeties at which the rain must be known. Elsewhere it may be rough."""

    low: float = 1.0
    high: float = 1.0


class Ladder:
    """Storms of some `days` and `depths`, whose profiles begin at `first`. The profile `start` is what they find."""

    def __init__(self, drenched: Drenched, days: int, depths: FloatArray, first: int, start: int = 0) -> None:
        self.drenched, self.days, self.depths = drenched, days, depths
        self._first, self._start = first, start
        self.safety: FloatArray = np.zeros((0, len(self.depths)))

    def profiles(self, rungs: int | IntArray) -> IntArray:
        """A row for each window of time."""
        windows = np.arange(WINDOWS)[:, None]
        return np.where(np.greater(rungs, 0), self._first + (np.atleast_1d(rungs) - 1) * WINDOWS + windows, self._start)

    def _on_rung(self, rows: IntArray, rung: int) -> FloatArray:
        return np.asarray(
            np.min([self.drenched.safety(rows, int(own)) for own in np.unique(self.profiles(rung))], axis=0)
        )

    def climb(self, rows: IntArray, band: Band) -> FloatArray:
        """Safety by event and rung. More rain is taken never to make a slope safer."""
        safety, last = np.empty((len(rows), len(self.depths))), len(self.depths) - 1
        safety[:] = self._on_rung(rows, 0)[:, None]
        standing = np.flatnonzero(safety[:, 0] > band.low)
        safety[standing, last] = np.minimum(self._on_rung(rows[standing], last), safety[standing, 0])

        def fill(low: int, high: int, which: IntArray) -> None:
            safety[which, low + 1 : high] = safety[which, low, None]
            which = which[(safety[which, low] > band.low) & (safety[which, high] <= band.high)]
            if high - low > 1 and len(which):
                middle = (low + high) // 2
                found = self._on_rung(rows[which], middle)
                safety[which, middle] = np.clip(found, safety[which, high], safety[which, low])
                fill(low, middle, which)
                fill(middle, high, which)

        fill(0, last, standing)
        return safety

    def solve(self, band: Band) -> None:
        self.safety = self.climb(np.arange(len(self.drenched.events)), band)

    def first_failing(self, safety: FloatArray, limit: float | FloatArray = 1.0) -> IntArray:
        """The rung, or one past the last."""
        return np.asarray((safety > np.reshape(limit, (-1, 1))).sum(axis=1))

    def critical_rain(self, limit: float | FloatArray = 1.0, safety: FloatArray | None = None) -> FloatArray:
        """In mm: 0 if safety is at its `limit` before the storm, and infinite if never. Linear in 1 / safety."""
        safety = self.safety if safety is None else safety
        rung, rows = self.first_failing(safety, limit), np.arange(len(safety))
        upper = rung.clip(1, len(self.depths) - 1)
        before, after = (1 / np.maximum(safety[rows, own], 1e-3) for own in (upper - 1, upper))
        share = np.clip((1 / limit - before) / np.maximum(after - before, 1e-12), 1e-9, 1)
        rain = self.depths[upper - 1] + share * np.diff(self.depths)[upper - 1]
        return np.where(rung == 0, 0.0, np.where(rung == len(self.depths), np.inf, rain))


def learn_surfaces(ladders: list[Ladder], weights: FloatArray, rounds: int) -> float:
    """Search in full where events barely stand, until that finds little. Returns the last gap.

    The first round looks widely, since a slip that only rain brings shows in no other surface's FS.
    """
    drenched = ladders[0].drenched
    slope, events = drenched.wetting.slope, drenched.events
    count, gap = slope.searches_a_round, 0.0
    if not count:
        return gap
    rng, likely = np.random.default_rng([events.cloud.seed, 26]), np.sqrt(events.weights(weights))
    wide = rng.permutation(resample(likely, 2 * count))
    drenched.learn(wide, np.append(0, np.linspace(1, drenched.count - 1, 2 * count - 1)).round().astype(np.int64))
    for number in range(rounds):
        pilot = rng.choice(len(events), _FIELD_PILOT if slope.field_size else _PILOT, p=likely / likely.sum())
        ladder = ladders[number % len(ladders)]
        gap = drenched.learn(*_barely_standing(ladder, pilot, count, rng))
        if gap <= GREATEST_GAP and number >= min(len(ladders), 2) - 1:
            break
    return gap


def _barely_standing(ladder: Ladder, rows: IntArray, count: int, rng: np.random.Generator) -> tuple[IntArray, IntArray]:
    """Events and profiles: half of them in their weakest window, and half in any."""
    safety = ladder.climb(rows, Band())
    failing = ladder.first_failing(safety)
    # Those that fail in lesser storms matter most, and of those that never fail the weakest.
    need = np.where(failing == 0, 0.02, 1 / np.maximum(failing, 3) ** 2 / np.maximum(safety[:, -1], 1) ** 6)
    picks = rng.choice(len(rows), count, p=need / need.sum())
    profiles = ladder.profiles(np.maximum(failing[picks] - rng.integers(2, size=count), 0).clip(0, safety.shape[1] - 1))
    weakest = np.argmin([ladder.drenched.slope_safety(rows[picks], own) for own in profiles], axis=0)
    windows = np.where(np.arange(count) % 2, weakest, rng.integers(WINDOWS, size=count))
    return rows[picks], profiles[windows, np.arange(count)]


def learn_under(drenched: Drenched, profile: int) -> None:
    """Search in full the events that are nearest to failing under one profile."""
    count = drenched.wetting.slope.searches_a_round
    for rows in np.array_split(np.arange(min(len(drenched.events), 8 * _PILOT)), 2) if count else ():
        drenched.learn(rows[np.argsort(np.abs(drenched.slope_safety(rows, profile) - 1))[: 4 * count : 4]], profile)


def learn_lesser_under_rain(ladder: Ladder, marks: Marks | None) -> None:
    """After a rare storm."""
    if marks:
        profile = ladder.profiles(_RARE_RUNG)[1]
        learn_lesser_slips(ladder.drenched.state(np.arange(1), profile), marks)
