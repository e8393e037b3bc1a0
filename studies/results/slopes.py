"""A slope in one condition."""

from pydantic import BaseModel

from .base import Finite, Interval, Point
from .probability import Ranked


class Surface(BaseModel):
    points: list[Point]
    circle: tuple[float, float, float] | None = None


class Mechanism(BaseModel):
    share: float
    surface: Surface
    beta: Finite = None


class Histogram(BaseModel):
    """`counts` are in equal bins from `low` to `high`; the end bins take what lies beyond."""

    low: float
    high: float
    counts: list[int]
    mean: float
    sd: float


class Realisation(BaseModel):
    """One failing realisation of a field: `values[i][j]` lies at x = extent[0] + i dx, y = extent[2] + j dy."""

    name: str
    fs: Finite
    extent: tuple[float, float, float, float]
    values: list[list[float | None]]
    surface: Surface


class Updated(BaseModel):
    name: str
    prior_mean: float
    prior_sd: float
    mean: float
    sd: float
    interval: Interval


class BackAnalysis(BaseModel):
    soil: str
    c: Finite
    phi: Finite
    pairs: list[Point]  # c and phi
    updated: list[Updated]


class SlopeResult(Ranked):
    slope: str
    condition: str
    fs: dict[str, Finite]
    required_fs: float
    surfaces: dict[str, Surface] = {}
    pf_fixed_surface: Finite = None
    pf_without_field: Finite = None
    pf_given_survival: Finite = None
    pf_taylor: Finite = None
    audit_gap: Finite = None
    mechanisms: list[Mechanism] = []
    histogram: Histogram | None = None
    realisation: Realisation | None = None
    back_analysis: BackAnalysis | None = None

    @property
    def first_fs(self) -> float:
        """By the method that is the limit state."""
        return next(iter(self.fs.values())) or 0.0
