"""Where each layer lies under a wall's base and in front of it. Geometry only, with depths below the toe."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number
from ..ground.water import FAR
from .shape import WallShape

# In widths of the base. Ground counts in full up to the first of a pair, and not at all from the second.
PRESSED_DEPTH = (2.0, 3.0)
_SLIDING_DEPTH = (0.5, 1.0)  # A deeper slip is overall stability's.
_WITHIN_LAYERS = (0.25, 0.5, 0.75)  # The weakest plane of a thick layer may lie between its top and its foot.
FARTHEST = 8.0  # Prandtl's mechanism is this long at a phi of 40 degrees.
BORNE_ON = 0.9  # What lies under the last of the heel alone bears little.
THICK = 0.15  # A layer this thick bears no more than an endless one.
PASSIVE_REACH = (2.0, 3.0)  # of its depth; Rankine's wedge is tan(45 + phi / 2) long, or 2 at 37 degrees
_TRACE = 1e-5  # m
_ALIKE = 1e-3  # Shares differ by less than this through rounding alone.


def fading(value: Number, full: Number, none: Number) -> FloatArray:
    """1 up to `full`, and falling evenly to 0 at `none`, so that no check jumps at the edge of its reach."""
    return np.asarray(np.clip((none - value) / (none - full), 0.0, 1.0))


class Columns(NamedTuple):
    """Verticals at these `distances` from the toe. `tops` has a row for each layer, and one for the last one's foot."""

    distances: FloatArray
    tops: FloatArray

    def between(self, top: float, foot: float) -> "Columns":
        """Cut off at two depths, and with only the nearest of those that are then alike."""
        tops = self.tops.clip(top, foot).round(6)
        kept = np.sort(np.unique(tops, axis=1, return_index=True)[1])
        return Columns(self.distances[kept], tops[:, kept])

    @property
    def thicknesses(self) -> FloatArray:
        return np.diff(self.tops, axis=0)


class Share(NamedTuple):
    """How much of something is in one layer."""

    layer: int
    amount: float


class Bed(NamedTuple):
    """A `layer` that the wall may sink into, at a `depth`, and at a `distance` in front of the toe.

    `above` are the thicknesses between it and the base's level. `made_of` are the shares of a thick layer's depth
    from its top down.
    """

    layer: int
    depth: float
    distance: float
    above: tuple[Share, ...]
    made_of: tuple[Share, ...]

    def hides(self, other: "Bed") -> bool:
        """Whether the other is the same soil, and no nearer, shallower or thicker."""
        if self.layer != other.layer or self.depth > other.depth or self.distance > other.distance:
            return False
        (own, *under), (others, *under_other) = self.made_of, other.made_of
        has_no_more_under = all(amount <= dict(under_other).get(layer, 0.0) + _ALIKE for layer, amount in under)
        return own.amount >= others.amount * (1 - _ALIKE) and has_no_more_under


class Plane(NamedTuple):
    """A plane in a `layer`, by its depths under the toe and the heel. It `counts` by a share from 0 to 1."""

    layer: int
    at_toe: float
    at_heel: float
    counts: float = 1.0


def _shares(amounts: FloatArray) -> tuple[Share, ...]:
    return tuple(Share(layer, round(own, 5)) for layer, own in enumerate(amounts.tolist()) if own > _TRACE)


@dataclass(frozen=True, eq=False)
class Survey:
    """The columns `under` the base, from the toe to the heel, and those in `front`, from the toe outward."""

    shape: WallShape
    under: Columns
    front: Columns
    _covers: dict[float, Columns] = field(default_factory=dict)

    @property
    def width(self) -> float:
        return self.shape.stacks[0].contact

    def cover(self, depth: float) -> Columns:
        """The ground in front, from its surface down to this depth."""
        if depth not in self._covers:
            at = np.union1d(self.front.distances, np.linspace(*PASSIVE_REACH, 5) * (self.shape.embedment + depth))
            tops = [np.interp(at, self.front.distances, own) for own in self.front.tops[:-1]]
            self._covers[depth] = Columns(at, np.vstack([*tops, np.full_like(at, FAR)])).between(
                -self.shape.embedment, depth
            )
        return self._covers[depth]

    @cached_property
    def _from_base(self) -> FloatArray:
        """The tops under the wall, which is dug in as far as its base."""
        return np.maximum(self.under.tops, self.under.distances * math.tan(math.radians(self.shape.batter)))

    @cached_property
    def _is_under(self) -> FloatArray:
        """By layer and column, 1 where there is some of it."""
        return np.asarray(np.diff(self._from_base, axis=0) > _TRACE, dtype=float)

    @cached_property
    def gaps(self) -> dict[int, float]:
        """How near each layer under the wall comes to its base."""
        gaps = np.where(self._is_under, self._from_base[:-1] - self._from_base[0], np.inf).min(axis=1)
        return {layer: gap for layer, gap in enumerate(gaps.tolist()) if math.isfinite(gap)}

    def _above(self, depth: float) -> tuple[Share, ...]:
        """The mean thickness of each layer under the wall, down to this depth."""
        thicknesses = np.diff(self.under.tops.clip(0.0, depth), axis=0)
        return _shares(self._mean_under(thicknesses))

    def _mean_under(self, rows: FloatArray) -> FloatArray:
        x = self.under.distances
        return np.asarray((rows[:, 1:] + rows[:, :-1]) / 2 @ np.diff(x) / (x[-1] - x[0]))

    @cached_property
    def beds(self) -> list[Bed]:
        """Every layer of every column, but for those that another is sure to be worse than."""
        under = self.under._replace(distances=np.zeros_like(self.under.distances))
        found = []
        for columns in (under.between(0.0, FAR), self.front.between(0.0, FAR)):
            for distance, tops in zip(columns.distances.tolist(), columns.tops.T, strict=True):
                layers = _shares(np.diff(tops) / self.width)
                found += [self._bed(own.layer, distance, tops) for own in layers]
        kept: list[Bed] = []
        for bed in sorted(found, key=lambda own: (own.distance, own.depth, len(own.made_of))):
            if bed.depth < PRESSED_DEPTH[1] * self.width and not any(own.hides(bed) for own in kept):
                kept.append(bed)
        return kept

    def _bed(self, layer: int, distance: float, tops: FloatArray) -> Bed:
        depth, thick = float(tops[layer]), THICK * self.width
        above = _shares(np.diff(tops.clip(0.0, depth)))
        made_of = _shares(np.diff(tops.clip(depth, depth + thick)) / thick)
        return Bed(layer, depth, distance, above, made_of)

    @cached_property
    def planes(self) -> dict[Plane, tuple[Share, ...]]:
        """In each layer under the wall: level at its highest point and within it, and along its top and foot.

        With each, the thicknesses above it.
        """
        drop, found = self.width * math.sin(math.radians(self.shape.batter)), []
        extents = self._mean_under(self._is_under).tolist()
        for layer in self.gaps:
            highest = max(float(self.under.tops[layer, self._is_under[layer] > 0].min()), drop)
            found.append(Plane(layer, highest, highest))
            top, foot = self.under.tops[layer : layer + 2, 0]
            within = (drop + own * self.width for own in _WITHIN_LAYERS)
            found += [Plane(layer, depth, depth, extents[layer]) for depth in within if top < depth < foot]
            if self._is_under[layer, 0]:
                found += [self._along(layer, line, drop, extents[layer]) for line in self.under.tops[layer : layer + 2]]
        near, far = (own * self.width for own in _SLIDING_DEPTH)
        faded = (own._replace(counts=own.counts * float(fading(own.at_toe - drop, near, far))) for own in found)
        rounded = (Plane(own.layer, *(round(number, 9) for number in own[1:])) for own in faded)
        return {own: self._above(own.at_toe) for own in rounded if own.counts > 0}

    def _along(self, layer: int, line: FloatArray, drop: float, extent: float) -> Plane:
        """A line that dips into the hill is taken as level, and no plane passes above the heel."""
        at_toe = max(float(line[0]), drop)
        at_heel = float(line[0] + (line[-1] - line[0]) / BORNE_ON)
        return Plane(layer, at_toe, min(max(at_heel, drop), at_toe), extent)
