"""Points, lines and polygons with their properties, as any of the formats gives them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from rasterio.crs import CRS

from ....models.arrays import FloatArray
from ...language.errors import refuse
from .. import limits

Rings = list[FloatArray]


class Part(NamedTuple):
    """A polygon's first ring is its outline, and the others are holes. A point or a line has one."""

    kind: Literal["Point", "LineString", "Polygon"]
    rings: Rings


class Feature(NamedTuple):
    """`place` names it in a message. With no `parts` it is nowhere."""

    place: str
    parts: list[Part]
    properties: dict[str, object]

    @property
    def vertices(self) -> FloatArray:
        return np.vstack([np.empty((0, 2)), *(ring for part in self.parts for ring in part.rings)])

    def moved_to(self, vertices: FloatArray) -> "Feature":
        parts, start = [], 0
        for part in self.parts:
            rings = []
            for ring in part.rings:
                rings.append(vertices[start : start + len(ring)])
                start += len(ring)
            parts.append(Part(part.kind, rings))
        return self._replace(parts=parts)


class Features(NamedTuple):
    """The `crs` is None where the file names none."""

    path: Path
    items: list[Feature]
    crs: CRS | None
    remarks: list[str]


def ring_of(points: Iterable[Iterable[object]]) -> FloatArray:
    """Without any heights. Raises ValueError or TypeError unless they are numbers."""
    ring = np.array([list(point)[:2] for point in points], dtype=float)
    if ring.shape[1:] != (2,) or not np.isfinite(ring).all():
        raise ValueError
    return ring


def check_count(count: int, path: Path) -> None:
    if count > limits.FEATURES:
        raise refuse(path, f"There are more than {limits.FEATURES} items, which is the limit. Use fewer.")


def bad_coordinates(place: str) -> Exception:
    return refuse(place, "Its coordinates cannot be read. Export the file again.")
