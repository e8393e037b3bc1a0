"""Mechanics: sections, slices, methods, search, walls, infiltration and run-out. Numbers in, FS out."""

from .analysis import NoSolutionError, factor_of_safety
from .given import Circle, Polyline
from .infinite_slope import infinite_slope
from .materials import Materials, Soil, unit_weights
from .section import GeometryError, Section

__all__ = [
    "Circle", "GeometryError", "Materials", "NoSolutionError", "Polyline", "Section", "Soil", "factor_of_safety",
    "infinite_slope", "unit_weights",
]
