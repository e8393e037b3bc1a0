"""The results, as `results.json` stores them. docs/results.md describes each key."""

import math
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BaseModel, BeforeValidator, ValidationError

from .language.errors import refuse

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
Point = tuple[float, float]
Interval = tuple[float, float]
Finite = Annotated[float | None, BeforeValidator(lambda x: x if x is None or math.isfinite(x) else None)]


class Surface(BaseModel):
    points: list[Point]
    circle: tuple[float, float, float] | None = None


class DesignPoint(BaseModel):
    beta: float
    values: dict[str, float]


class Form(BaseModel):
    converged: bool
    beta: Finite = None
    pf: Finite = None
    pf_system: Finite = None
    design_points: list[DesignPoint] = []


class Importance(BaseModel):
    name: str
    sobol_total: Finite = None
    sobol_first: Finite = None
    sobol_total_interval: Interval | None = None
    alpha2: Finite = None
    shapley: Finite = None
    failure_shift: Finite = None
    pf_if_measured: Interval | None = None

    @property
    def share(self) -> float:
        """The figure that the ranking goes by."""
        return next((x for x in (self.shapley, self.sobol_total, self.failure_shift) if x is not None), 0.0)


class Probability(BaseModel):
    pf: Finite = None
    pf_interval: Interval | None = None
    beta: Finite = None
    engine: str | None = None
    evaluations: int = 0
    invalid: int = 0


class Ranked(Probability):
    form: Form | None = None
    importance: list[Importance] = []
    assumed: list[str] = []
    warnings: list[str] = []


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


class Check(Probability):
    fs: Finite = None
    required: float
    share: Finite = None

    @property
    def passes(self) -> bool:
        return self.fs is None or self.fs >= self.required


class Joint(BaseModel):
    height: float
    sliding: float
    overturning: float


class WallResult(Ranked):
    wall: str
    condition: str
    checks: dict[str, Check]
    governing: str
    joints: list[Joint] = []
    eccentricity: Finite
    eccentricity_limit: float
    eccentricity_exceeded: Finite = None
    base_pressure: Finite
    forces: dict[str, Finite]
    stone: float

    @property
    def centred(self) -> bool:
        return self.eccentricity is not None and abs(self.eccentricity) <= self.eccentricity_limit

    @property
    def passes(self) -> bool:
        return self.centred and all(check.passes for check in self.checks.values())


class Annual(BaseModel):
    slope: str
    pf: float
    pf_interval: Interval
    design_life: int
    pf_design_life: float
    pf_given_survival: Finite = None
    pf_design_life_given_survival: Finite = None
    pf_rain: Finite = None

    @property
    def best(self) -> float:
        """With all that is known of the slope."""
        return self.pf if self.pf_given_survival is None else self.pf_given_survival


class WarningLevel(BaseModel):
    probability: float
    rain: Finite  # mm; None if no rain gives that probability


class Fragility(BaseModel):
    slope: str
    days: int
    rain: list[float]
    pf: list[float]
    pf_given_survival: list[float] | None = None
    levels: list[WarningLevel]


class Exposure(BaseModel):
    """One house or road, from one slope."""

    name: str
    slope: str
    position: str
    distance: float
    reach: float
    risk: float
    loss_of_life: float


class Measure(BaseModel):
    kind: str
    description: str
    quantity: float
    meets_target: bool = True
    loss_removed: float
    risk_after: float
    cost: Finite = None
    displaces: list[str] = []


class SlopeRisk(BaseModel):
    slope: str
    toe: Point
    crest: Point
    setback_above: float
    setback_below: float
    exposures: list[Exposure]
    deaths: list[Point]  # the number killed, and the annual chance of just that number
    measures: list[Measure] = []

    @property
    def risk(self) -> float:
        return max((own.risk for own in self.exposures), default=0.0)

    @property
    def loss_of_life(self) -> float:
        return sum(own.loss_of_life for own in self.exposures)


class NotComputed(BaseModel):
    name: str
    cause: str


class Results(BaseModel):
    """Everything that a run finds."""

    format: int = FORMAT
    version: str = ""
    title: str = ""
    seed: int = 1
    results: list[SlopeResult] = []
    walls: list[WallResult] = []
    annual: list[Annual] = []
    fragility: list[Fragility] = []
    risk: list[SlopeRisk] = []
    failed: list[NotComputed] = []
    warnings: list[str] = []

    def add(self, other: "Results") -> None:
        for key in ("results", "walls", "annual", "fragility", "risk", "failed"):
            getattr(self, key).extend(getattr(other, key))
        self.warnings += [warning for warning in other.warnings if warning not in self.warnings]

    def rows(self) -> list[dict[str, Any]]:
        """One flat row per slope and condition, then per wall and condition, then per slope not computed."""
        slopes = [_row({"slope": r.slope, "condition": r.condition}, r.fs, r) for r in self.results]
        for row, result in zip(slopes, self.results, strict=True):
            row |= {} if result.pf_given_survival is None else {"pf_given_survival": result.pf_given_survival}
        walls = [
            _row({"wall": w.wall, "condition": w.condition}, {k: c.fs for k, c in w.checks.items()}, w)
            for w in self.walls
        ]
        return slopes + walls + [{"slope": own.name, "warnings": own.cause} for own in self.failed]

    def to_frame(self) -> "pd.DataFrame":
        """`rows` as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.rows())

    def to_json(self) -> str:
        return self.model_dump_json()


def _row(names: dict[str, str], fs: dict[str, float | None], result: Ranked) -> dict[str, Any]:
    low, high = result.pf_interval or (None, None)
    return {
        **names,
        **{f"fs_{key}": value for key, value in fs.items()},
        "pf": result.pf,
        "pf_low": low,
        "pf_high": high,
        "beta": result.beta,
        "engine": result.engine,
        "form_beta": result.form.beta if result.form else None,
        "most_important": result.importance[0].name if result.importance else None,
        "scatter_assumed": bool(result.assumed),
        "warnings": " ".join(result.warnings),
    }


def read_results(path: str | PathLike[str]) -> Results:
    """Open a stored `results.json`."""
    try:
        results = Results.model_validate_json(Path(path).read_bytes())
    except (OSError, ValidationError):
        raise refuse(path, "This cannot be read as Lereng's results. Run the study again.") from None
    if results.format > FORMAT:
        raise refuse(path, f"This version of Lereng reads format {FORMAT}. Write that, or update Lereng.")
    return results
