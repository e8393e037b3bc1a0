"""Reinforcement, piles and plants."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .table import Table, one_of
from .values import WRITTEN, Coordinate, Size, Stress, Value, number, value

Force = Annotated[Value, value("force", 0, 1e6), WRITTEN]
Action = Annotated[str, one_of("passive", "active")]
Spacing = Annotated[float, number("length", 0.05, 100)]
_CLOSEST = 2.0  # diameters; Ito and Matsui's force grows without bound as the gap closes


class Reinforcement(Table):
    """One element from its `head` to its `tail`, or a row of them on the face at `every` so many metres of height.

    Such a row dips into the slope by its `inclination`, between the levels `from` and `to`.
    """

    head: tuple[Coordinate, Coordinate] | None = None
    tail: tuple[Coordinate, Coordinate] | None = None
    length: Size | None = None
    inclination: Annotated[float, number("angle", 0, 60)] | None = None
    every: Spacing | None = None
    start: Coordinate | None = Field(None, alias="from")
    to: Coordinate | None = None
    strength: Force
    plate: Force | None = None
    bond: Force | None = None
    spacing: Spacing = 1.0
    force: Action = "passive"
    direction: Annotated[str, one_of("axial", "tangent")] = "axial"

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        given = {"head", "tail", "length", "inclination", "every", "from", "to"} & set(self.written())
        is_pattern = {"length", "inclination", "every"} <= given and not given & {"head", "tail"}
        if given != {"head", "tail"} and not is_pattern:
            raise ValueError('Give "head" and "tail", or else "length", "inclination" and "every".')
        if self.head and self.tail and self.head[0] == self.tail[0]:
            raise ValueError("An upright element holds nothing by its pull. Give it under piles.")
        if self.plate and not self.bond:
            raise ValueError("A plate limits the force only together with a bond. Add the bond, or lower the strength.")
        return self


class Piles(Table):
    """Each gives its `shear`, or with a `diameter` what the soil can push on it, or with both the lesser."""

    at: Coordinate
    tip: Coordinate
    shear: Force | None = None
    diameter: Annotated[float, number("length", 0.02, 10)] | None = None
    spacing: Spacing = 1.0
    force: Action = "passive"

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.shear or self.diameter):
            raise ValueError("Piles need a shear or a diameter. Add one.")
        if self.diameter and self.spacing < _CLOSEST * self.diameter * (1 - 1e-9):
            raise ValueError(
                "The formula for a diameter needs piles two diameters apart or more. Give their shear alone."
            )
        return self


class Plants(Table):
    """Roots add their `cohesion` down to a plumb `depth`, between two x or on all the ground."""

    cohesion: Stress
    depth: Annotated[float, number("length", 0.01, 5)]
    start: Coordinate | None = Field(None, alias="from")
    to: Coordinate | None = None
