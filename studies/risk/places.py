"""Where the houses stand on a slope's section, and where slips are sought on their account."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...models.arrays import FloatArray
from ...models.ground.reshaping import Face
from ...models.search.spread import Marks
from ..inputs.schema.slopes import Slope
from ..inputs.schema.village import House
from ..scenario.geometry import face_of, face_toward

_RIVAL = 0.8  # A second face this high, over the main one, may be the one that the user meant.
_MOST_MARKS = 24  # at houses
SPACING = 0.05  # of the marks behind a crest, over the face's height
_BEHIND_CREST = np.append(np.arange(0, 1.2, SPACING), [1.3, 1.5, 1.75, 2, 2.5, 3, 4])
_BEFORE_TOE = np.array([0, 0.2, 0.6, 1.2, 2.4])
_UP_THE_FACE = np.array([0.2, 0.4, 0.6, 0.8, 0.95])  # of its run


@dataclass(frozen=True, eq=False)
class Layout:
    """`faces` are the main one, then any that rises the other way. Houses are `measured` from one of them, or both."""

    ground: FloatArray
    faces: list[Face]
    measured: list[Face]
    is_searched: bool

    @classmethod
    def of(cls, slope: Slope) -> Self:
        main = face_of(slope)
        other = face_toward(slope, -main.side)
        faces = [main, other] if other.height > 0 else [main]
        is_in_doubt = other.height >= _RIVAL * main.height > 0 and slope.toe is None and slope.crest is None
        return cls(
            slope.section().ground,
            faces,
            faces if is_in_doubt else [main],
            bool(slope.surface.search and not slope.infinite),
        )

    def spots(self, position: str, distance: float | FloatArray) -> FloatArray:
        """The x, with a row for each face that it may be measured from."""
        if position == "above":
            return np.array([own.crest[0] + own.side * np.asarray(distance) for own in self.measured])
        return np.array([own.toe[0] - own.side * np.asarray(distance) for own in self.measured])

    def spots_of(self, houses: Sequence[House]) -> FloatArray:
        """A column for each house."""
        each = [
            self.spots(own.position or "", own.distance or 0.0) if own.x is None else np.full(len(self.measured), own.x)
            for own in houses
        ]
        return np.reshape(each, (len(houses), len(self.measured))).T

    def placing(self, house: House) -> tuple[str, float]:
        """Its position and distance. One on the face itself is at 0 from the nearer end."""
        if house.x is None:
            return house.position or "", house.distance or 0.0
        face = self.faces[0]
        behind, before = (house.x - face.crest[0]) * face.side, (face.toe[0] - house.x) * face.side
        return ("above" if behind > before else "below"), round(max(behind, before, 0.0), 6)

    def marks(self, houses: Sequence[House]) -> Marks:
        """A slip whose end is a hair beyond a house takes it."""
        x = np.unique(self.spots_of(houses))
        x = x[(x > self.ground[0, 0]) & (x < self.ground[-1, 0])]
        x = x if len(x) <= _MOST_MARKS else np.quantile(x, np.linspace(0, 1, _MOST_MARKS))
        toes = [
            own.toe[0] - own.side * np.append(own.height * _BEFORE_TOE, -own.run * _UP_THE_FACE) for own in self.faces
        ]
        crests = [own.crest[0] + own.side * np.append(own.height * _BEHIND_CREST, -own.run / 3) for own in self.faces]
        return Marks(np.concatenate(toes), np.concatenate([*crests, x]))
