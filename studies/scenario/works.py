"""A slope's reinforcement, piles and plants, each in its place and with its strength."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...models.arrays import FloatArray, Number
from ...models.ground import works as placed
from ...models.ground.lines import GeometryError, level
from ...models.ground.reshaping import Face
from ..inputs import limits
from ..inputs.schema.slopes import Slope
from ..inputs.schema.values import Value
from ..inputs.schema.works import Reinforcement
from ..language.errors import quote
from .reading import Source
from .variables import Declares, Draw, Quantity

_OFF_THE_GROUND = 0.3  # m by which an element's end may stand out


@dataclass(frozen=True, eq=False)
class Work(Declares):
    """`name` is as "reinforcement2", which the elements of a pattern share. Forces are of one element or pile."""

    name: str
    place: placed.Works
    spacing: float = 1.0
    strength: Quantity = math.inf
    plate: Quantity = math.inf
    bond: Quantity = math.inf

    def at(self, draw: Draw) -> placed.Capacity:
        return placed.Capacity(*(draw(own) / self.spacing for own in (self.strength, self.plate, self.bond)))


def root_cohesion_at(works: tuple[Work, ...], draw: Draw, depth: Number) -> Number:
    """In an infinite slope, whose works are all roots."""
    total: Number = 0.0
    for own in works:
        assert isinstance(own.place, placed.Roots)
        total = total + np.where(depth <= own.place.depth, draw(own.strength), 0.0)
    return total


class _Reader:
    """Values that are written alike are one variable: nails of one make in one soil are weak or strong together."""

    def __init__(self, slope: Slope) -> None:
        self._source, self._known = Source("slopes", slope.name), dict[tuple[str, str, str], Quantity]()

    def __call__(self, table: str, number: int, key: str, given: Value | None) -> Quantity:
        if given is None:
            return math.inf
        first = self._source.read(f"{table}[{number}].{key}", given, f"{table}{number}.{key}")
        return self._known.setdefault((table, key, repr(given.written)), first)


def works_of(slope: Slope, ground: FloatArray, face: Face) -> tuple[Work, ...]:
    """In the `ground` as it is built. Raises `GeometryError` for one that is not in it."""
    read = _Reader(slope)
    found = (*_elements(slope, ground, face, read), *_piles(slope, ground, read), *_plants(slope, ground, read))
    if len(found) > limits.WORKS:
        raise GeometryError(f"There are more than {limits.WORKS} items, which is the limit. Use fewer.")
    return found


def _outside(table: str, number: int) -> GeometryError:
    return GeometryError(f"Item {number} of {quote(table)} is not in the ground. Check its coordinates.")


def _elements(slope: Slope, ground: FloatArray, face: Face, read: _Reader) -> Iterator[Work]:
    for number, own in enumerate(slope.reinforcement, 1):
        forces = [read("reinforcement", number, key, getattr(own, key)) for key in ("strength", "plate", "bond")]
        ends = [(own.head, own.tail)] if own.head and own.tail else list(pattern_on(own, ground, face))
        if not ends or not all(_is_buried(np.linspace(head, tail, 30), ground) for head, tail in ends):
            raise _outside("reinforcement", number)
        for head, tail in ends:
            element = placed.Element(
                head, _last_in_ground(head, tail, ground), own.force == "passive", own.direction == "tangent"
            )
            yield Work(f"reinforcement{number}", element, own.spacing, *forces)


def pattern_on(own: Reinforcement, ground: FloatArray, face: Face) -> Iterator[tuple[placed.Point, placed.Point]]:
    """From half a step above the toe, each where the face first reaches its level."""
    assert own.every and own.length and own.inclination is not None
    line = ground[:: face.side]
    line = line[np.argmax(np.cumsum((line[:, 0] - face.toe[0]) * face.side < -1e-6)) :]
    low = face.toe[1] + own.every / 2 if own.start is None else own.start
    high = min(face.crest[1] - 1e-6 if own.to is None else own.to + 1e-9, face.crest[1])
    dip = math.radians(own.inclination)
    for y in np.arange(low, high, own.every)[: limits.WORKS + 1].tolist() if low >= face.toe[1] else ():
        upper = max(int(np.argmax(line[:, 1] > y)), 1)
        x = float(np.interp(y, line[upper - 1 : upper + 1, 1], line[upper - 1 : upper + 1, 0]))
        yield (x, y), (x + face.side * own.length * math.cos(dip), y - own.length * math.sin(dip))


def _is_buried(points: FloatArray, ground: FloatArray) -> bool:
    x, y = points.T
    highest = np.max([level(ground, x + own * _OFF_THE_GROUND) for own in (-1, 0, 1)], axis=0)
    return bool((y <= highest + _OFF_THE_GROUND).all() and x.max() > ground[0, 0] and x.min() < ground[-1, 0])


def _last_in_ground(head: placed.Point, tail: placed.Point, ground: FloatArray) -> placed.Point:
    """A tail that stands out of the ground has no bond there."""
    x, y = np.linspace(head, tail, 400).T
    last = np.flatnonzero(y <= level(ground, x) + 0.01)[-1:]
    return (float(x[last[0]]), float(y[last[0]])) if last.any() else tail


def _piles(slope: Slope, ground: FloatArray, read: _Reader) -> Iterator[Work]:
    for number, own in enumerate(slope.piles, 1):
        if not (ground[0, 0] < own.at < ground[-1, 0] and own.tip < level(ground, own.at)):
            raise _outside("piles", number)
        gap = 1 - own.diameter / own.spacing if own.diameter else None
        row = placed.Piles(own.at, own.tip, own.force == "passive", gap)
        yield Work(f"piles{number}", row, own.spacing, read("piles", number, "shear", own.shear))


def _plants(slope: Slope, ground: FloatArray, read: _Reader) -> Iterator[Work]:
    left, right = ground[[0, -1], 0].tolist()
    for number, own in enumerate(slope.plants, 1):
        start, end = sorted((left if own.start is None else own.start, right if own.to is None else own.to))
        if min(end, right) <= max(start, left):
            raise _outside("plants", number)
        cohesion = read("plants", number, "cohesion", own.cohesion)
        yield Work(f"plants{number}", placed.Roots(start, end, own.depth), strength=cohesion)
