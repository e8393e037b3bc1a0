"""A slope in one condition."""

from .base import Brief, Finite, Interval, Point, Record
from .cautions import Caution
from .probability import Assessed, Ranked


class Surface(Record):
    points: list[Point]
    circle: tuple[float, float, float] | None = None


class Mechanism(Record):
    share: float
    surface: Surface
    beta: Finite = None


class Histogram(Record):
    """`counts` are in equal bins from `low` to `high`; the end bins take what lies beyond."""

    low: float
    high: float
    counts: list[int]
    mean: float
    sd: float


class Realisation(Record):
    """One failing realisation of a field: `values[i][j]` lies at x = extent[0] + i dx, y = extent[2] + j dy."""

    name: str
    fs: Finite
    extent: tuple[float, float, float, float]
    values: list[list[float | None]]
    surface: Surface


class Updated(Record):
    name: str
    prior_mean: float
    prior_sd: float
    mean: float
    sd: float
    interval: Interval


class BackAnalysis(Record):
    soil: str
    c: Finite
    phi: Finite
    pairs: list[Point]  # c and phi
    updated: list[Updated]


class StormResult(Record):
    """A row for each hour and a column for each depth. Heads are in m, with suction negative."""

    hours: list[float]
    depths: list[float]
    head: list[list[float]]
    fs: list[list[float]]

    @property
    def least_fs(self) -> float:
        return min(map(min, self.fs))


class Hold(Record):
    """What one element, row of piles or stand of plants gives on a slip, in kN/m and before any division by F.

    It lies from the `start` to the `end`. Roots have a `share` of the base in them.
    """

    name: str
    start: Point
    end: Point
    force: float
    limit: str
    share: float | None = None


class Displacement(Record):
    """The `chance` of moving beyond the `limit` in m. The `median` is at the means' ky, if the slope stands there.

    Nine samples in ten have a ky within the `ky_range`.
    """

    model: str
    pga: float
    limit: float
    chance: float
    median: float | None
    ky_range: Interval


class SlopeChances(Ranked):
    """What sampling finds."""

    pf_fixed_surface: Finite = None
    pf_without_field: Finite = None
    pf_taylor: Finite = None
    audit_gap: Finite = None
    mechanisms: list[Mechanism] = []
    histogram: Histogram | None = None
    realisation: Realisation | None = None


class SlopeResult(Brief, Assessed, SlopeChances):
    slope: str
    condition: str
    fs: dict[str, Finite]
    fs_along_seam: Finite = None
    fs_with_model_factor: Finite = None
    required_fs: float
    surfaces: dict[str, Surface] = {}
    works: dict[str, list[Hold]] = {}
    ky: dict[str, float] = {}
    ky_along_seam: Finite = None
    ky_of_wall: Finite = None
    displacement: Displacement | None = None
    pf_given_survival: Finite = None
    back_analysis: BackAnalysis | None = None
    storm: StormResult | None = None

    def brief(self) -> str:
        return f"{self.slope!r}, {self.condition!r}, FS {self.first_fs:.3f}, Pf {self.pf_text}"

    @property
    def first_fs(self) -> float:
        """By the method that is the limit state."""
        return next(iter(self.fs.values())) or 0.0

    @property
    def least_ky(self) -> float:
        """By the first method, or in any other way that it may move."""
        return min(
            own for own in (next(iter(self.ky.values())), self.ky_along_seam, self.ky_of_wall) if own is not None
        )

    def given_survival(self, pf: float | None, cautions: list[Caution]) -> "SlopeResult":
        """A copy that knows what the slope has survived."""
        fields = {key: own for key, own in self if key != "warnings"}
        return SlopeResult.model_validate(fields | {"pf_given_survival": pf, "cautions": [*self.cautions, *cautions]})
