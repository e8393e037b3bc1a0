"""Seeded hillsides of the kinds that villages stand on, as plain numbers."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from lereng.models import Materials, Section, Soil


class Stratum(NamedTuple):
    c: float
    phi: float
    gamma: float


class Strip(NamedTuple):
    start: float
    end: float
    pressure: float


@dataclass(frozen=True)
class Hillside:
    """`tops` are those of the soils after the first, from the highest down. The water is never above the ground."""

    kind: str
    ground: np.ndarray
    bottom: float
    soils: tuple[Stratum, ...]
    tops: tuple[np.ndarray, ...] = ()
    water: np.ndarray | None = None
    loads: tuple[Strip, ...] = ()
    min_depth: float = 0.0

    def mirrored(self):
        def flipped(line):
            return line[::-1] * [-1, 1]

        return replace(
            self,
            ground=flipped(self.ground),
            tops=tuple(map(flipped, self.tops)),
            water=None if self.water is None else flipped(self.water),
            loads=tuple(Strip(-own.end, -own.start, own.pressure) for own in self.loads),
        )

    def section(self):
        spans = tuple((own.start, own.end) for own in self.loads)
        return Section(self.ground, self.bottom, self.tops, self.water, spans, min_depth=self.min_depth)

    def materials(self):
        return Materials(tuple(Soil(*soil) for soil in self.soils), tuple(own.pressure for own in self.loads))


def _face(height, angle):
    return [height / np.tan(np.radians(angle)), height]


def _joined(steps):
    return np.cumsum([[0, 0], [20, 0], *steps, [25, 0]], axis=0)


def terraces(rng):
    """Up to 25 risers, one of them taller."""
    count = rng.integers(5, 26)
    tall, steps = rng.integers(count), []
    for i in range(count):
        riser = (rng.uniform(3.5, 7), rng.uniform(50, 65)) if i == tall else (rng.uniform(1.5, 3), rng.uniform(60, 80))
        steps += [_face(*riser), [rng.uniform(3, 14), 0]]
    return _joined(steps)


def drone_profile(rng):
    """100 to 400 m of rolling hill with a few scarps, in up to 1,000 noisy points."""
    length = rng.uniform(100, 400)
    x = np.linspace(0, length, min(int(length / rng.uniform(0.25, 1.5)), 1000))
    y = x * np.tan(np.radians(rng.uniform(8, 26)))
    for wave in rng.uniform(15, 150, 4):
        y += 0.02 * wave * rng.random() * np.sin(2 * np.pi * (x / wave + rng.random()))
    for place in rng.uniform(0.1, 0.9, rng.integers(4)) * length:
        y += rng.uniform(1.5, 5) * np.clip((x - place) / rng.uniform(1, 5), 0, 1)
    return np.column_stack([x, y + rng.normal(0, rng.uniform(0.03, 0.2), len(x))])


def benches(rng):
    steps = []
    for _ in range(rng.integers(2, 9)):
        steps += [_face(rng.uniform(3, 10), rng.uniform(35, 75)), [rng.uniform(1.5, 8), 0]]
    return _joined(steps)


def embankments(rng):
    """Up to four banks in a row, each with a ditch beside it."""
    steps = []
    for _ in range(rng.integers(1, 5)):
        height, ditch = rng.uniform(2, 10), rng.uniform(0.3, 2)
        run, fall = _face(height + ditch, rng.uniform(25, 60))
        steps += [_face(height, rng.uniform(25, 60)), [rng.uniform(3, 15), 0], [run, -fall], [1, 0]]
        steps += [_face(ditch, 60), [rng.uniform(3, 40), 0]]
    return _joined(steps)


def cut_hill(rng):
    """A tall, gentle hill with one small steep cut in it."""
    height, angle, share = rng.uniform(40, 200), rng.uniform(10, 22), rng.uniform(0.1, 0.9)
    cut = [[rng.uniform(2, 8), 0], _face(rng.uniform(1.5, 5), rng.uniform(65, 88))]
    return _joined([_face(share * height, angle), *cut, _face((1 - share) * height, angle)])


KINDS = (terraces, drone_profile, benches, embankments, cut_hill)


def _soil(rng):
    return Stratum(rng.uniform(3, 20), rng.uniform(15, 36), rng.uniform(16, 20))


def _beneath(ground, depth, rng):
    """A line of a few points that roughly follows the ground."""
    x = np.linspace(ground[0, 0], ground[-1, 0], rng.integers(2, 8))
    return np.column_stack([x, np.interp(x, *ground.T) - depth])


def hillside(seed):
    """The kinds take turns. Some have a second soil, water, a load or a least depth, and half face the other way."""
    rng, kind = np.random.default_rng([seed, 1]), KINDS[seed % len(KINDS)]
    ground = kind(rng).round(3)
    hill = Hillside(kind.__name__, ground, ground[:, 1].min() - rng.uniform(2, 20), (_soil(rng),))
    if rng.random() < 0.35:
        hill = replace(hill, soils=(*hill.soils, _soil(rng)), tops=(_beneath(ground, rng.uniform(0, 5), rng),))
    if rng.random() < 0.35:
        table = np.interp(ground[:, 0], *_beneath(ground, rng.uniform(0, 5), rng).T)
        hill = replace(hill, water=np.column_stack([ground[:, 0], np.minimum(table, ground[:, 1])]))
    if rng.random() < 0.3:
        start = rng.uniform(ground[0, 0], ground[-1, 0] - 12)
        hill = replace(hill, loads=(Strip(start, start + rng.uniform(2, 12), rng.uniform(10, 60)),))
    if rng.random() < 0.2:
        hill = replace(hill, min_depth=rng.uniform(0.5, 4))
    return hill.mirrored() if rng.random() < 0.5 else hill
