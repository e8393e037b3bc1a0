"""Unit weights and surcharges of walls."""

from collections.abc import Sequence

from ..arrays import Number

# kPa, from Panduan Geoteknik 4 as quoted in the Kemuning Lor paper.
ROAD_CLASS_LOADS = {"I": 15.0, "II": 12.0, "III": 12.0}


def road_load(axle: float, contact: float, pavement: Sequence[tuple[float, float]] = ()) -> float:
    """kPa from half an axle (kN) on a square of side `contact`, and layers of (thickness, unit weight)."""
    return axle / 2 / contact**2 + sum(thickness * gamma for thickness, gamma in pavement)


def gabion_unit_weight(stone: Number, porosity: Number) -> Number:
    """Of a filled basket, from the unit weight of the solid stone."""
    return stone * (1 - porosity)
