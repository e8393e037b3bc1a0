"""Mechanics: sections, slices, methods, search, walls, infiltration and run-out. Numbers in, FS out."""

from .ground.lines import GeometryError
from .ground.materials import Materials, Soil, unit_weights
from .ground.section import Section
from .hillside.infiltration import GreenAmpt
from .hillside.infinite_slope import infinite_slope
from .search.solution import NoSolutionError, factor_of_safety
from .slices.given import Circle, Polyline
from .walls.bearing import bearing_factors
from .walls.checks import check_wall
from .walls.materials import WallMaterials
from .walls.pressure import coulomb_active, coulomb_passive, rankine_active, rankine_passive
from .walls.shape import Course, WallShape

__all__ = [
    "Circle",
    "Course",
    "GeometryError",
    "GreenAmpt",
    "Materials",
    "NoSolutionError",
    "Polyline",
    "Section",
    "Soil",
    "WallMaterials",
    "WallShape",
    "bearing_factors",
    "check_wall",
    "coulomb_active",
    "coulomb_passive",
    "factor_of_safety",
    "infinite_slope",
    "rankine_active",
    "rankine_passive",
    "unit_weights",
]
