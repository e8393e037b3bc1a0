"""What is put in a slope to hold it: nails, anchors and sheets, rows of piles, and roots."""

import math
from dataclasses import dataclass

from ..arrays import Number

Point = tuple[float, float]


@dataclass(frozen=True)
class Element:
    """A nail, an anchor or a sheet. A `passive` force is divided by F. It acts along the element, or the base."""

    head: Point
    tail: Point
    passive: bool = True
    tangent: bool = False


@dataclass(frozen=True)
class Piles:
    """A row from the ground down to the `tip`. Soil can flow through any `gap`, the clear share of their spacing."""

    x: float
    tip: float
    passive: bool = True
    gap: float | None = None


@dataclass(frozen=True)
class Roots:
    start: float
    end: float
    depth: float


Works = Element | Piles | Roots


@dataclass(frozen=True, eq=False)
class Capacity:
    """Of one of the works, per metre of slope: kN, and for the `bond` kN per metre of its length. Roots have kPa."""

    strength: Number = math.inf
    plate: Number = math.inf
    bond: Number = math.inf
