"""Walls, and the limits within which `lereng design` searches."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from ....models import Course as CourseShape
from ....models import WallShape
from ....models.walls.loads import ROAD_CLASS_LOADS, road_load
from ...language.errors import quote, quote_all
from .. import limits
from .shaking import Shaken
from .slopes import RoadClass
from .table import Name, Table, one_of, whole
from .values import Coordinate, Depth, Factor, Friction, Length, Probability, Ratio, Share, Size, Stress, Weight, number


class Course(Table):
    width: Size
    height: Size
    setback: Length = 0.0


class PavementLayer(Table):
    thickness: Length
    gamma: Annotated[float, number("weight", 3.5, 100)]


class Road(Table):
    axle: Annotated[float, number("force", 0, 1e4)]
    contact: Size
    pavement: list[PavementLayer] = []


class Required(Table):
    """The least FS of each check, and the greatest eccentricity as a share of the base (Hardiyatmo 2014)."""

    sliding: Factor = 1.5
    overturning: Factor = 2.0
    bearing: Factor = 3.0
    joints: Factor = 1.5
    eccentricity: Share = 1 / 6


class Wall(Shaken):
    name: Name
    courses: list[Course] = Field(min_length=1, max_length=limits.COURSES)
    gamma: Weight | None = None
    stone_gamma: Weight | None = None
    porosity: Ratio | None = None
    backfill: Name
    foundation: Name
    surcharge: Stress | None = None
    road_class: RoadClass | None = None
    road: Road | None = None
    wall_friction: Friction | None = None
    base_friction: Friction | None = None
    joint_friction: Friction | None = None
    adhesion: Share = 2 / 3
    embedment: Length = 0.0
    batter: Annotated[float, number("angle", 0, 20)] = 0.0
    backfill_slope: Annotated[float, number("angle", 0, 65)] = 0.0
    pressure: Annotated[str, one_of("coulomb", "rankine")] = "coulomb"
    water_height: Depth | None = None
    drained: StrictBool = False
    required: Required = Required()
    slope: Name | None = None
    at: Coordinate | None = None
    retains: Annotated[str, one_of("left", "right")] | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (bool(self.gamma), bool(self.stone_gamma), bool(self.porosity)) not in ((1, 0, 0), (0, 1, 1)):
            raise ValueError("Give gamma, or else stone_gamma and porosity.")
        if self.pressure == "rankine" and (self.batter or self.wall_friction):
            raise ValueError('Rankine pressure has no batter or wall friction. Use "coulomb".')
        own = [
            key for key in ("surcharge", "road_class", "road", "kh", "pga", "kv", "water_height") if getattr(self, key)
        ]
        if self.slope and own:
            raise ValueError(f"A wall in a slope takes its loads and water from the slope. Leave out {quote_all(own)}.")
        for key in ("at", "retains"):
            if getattr(self, key) is not None and not self.slope:
                raise ValueError(f"The key {quote(key)} places a wall in a slope. Name the slope too.")
        self.shape()
        return self

    def shape(self) -> WallShape:
        """Setbacks are measured from the bottom course's front."""
        first = self.courses[0].setback
        courses = tuple(CourseShape(course.width, course.height, course.setback - first) for course in self.courses)
        return WallShape(courses, self.batter, self.embedment, self.backfill_slope)

    @property
    def traffic(self) -> float:
        """kPa, on top of any surcharge."""
        load = ROAD_CLASS_LOADS.get(self.road_class or "", 0.0)
        if self.road:
            load += road_load(self.road.axle, self.road.contact, [(p.thickness, p.gamma) for p in self.road.pavement])
        return load


class Design(Table):
    target_fs: Annotated[float, number("number", 0.1, 20)] | None = None
    target_pf: Probability | None = None
    condition: Name | None = None
    max_wall_height: Annotated[int, whole(1, 30)] = 10
    max_wall_width: Annotated[float, number("length", 1, 30)] = 12.0
    min_base_ratio: Annotated[float, number("ratio", 0, 1.5)] = 0.4  # base over height; a rule of thumb
    gabion_gamma: Annotated[float, number("weight", 5, 30)] = 17.0
    min_angle: Annotated[float, number("angle", 2, 89)] = 15.0
    bench_width: Size = 2.0
    nail_strength: Annotated[float, number("force", 1, 5000)] = 115.0  # a 25 mm bar of 420 MPa, over FHWA's 1.8
    nail_bond: Annotated[float, number("force", 0.1, 500)] = (
        10.0  # 32 kPa on a 100 mm hole, under FHWA's for silty clay
    )
    nail_plate: Annotated[float, number("force", 0.1, 5000)] = 50.0
    max_nail_length: Annotated[int, whole(2, 40)] = 15
    pile_shear: Annotated[float, number("force", 1, 20000)] = 100.0
    pile_diameter: Annotated[float, number("length", 0.1, 3)] = 0.6
    max_pile_length: Annotated[int, whole(2, 60)] = 18
    root_cohesion: Annotated[float, number("stress", 0.1, 50)] = 2.0  # grass and young trees (Stevens et al. 2006)
    root_depth: Annotated[float, number("length", 0.1, 3)] = 1.0
