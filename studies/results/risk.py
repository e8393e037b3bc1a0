"""A slope over the years: its annual Pf, its rain, and whom it endangers."""

from pydantic import computed_field

from .base import Finite, Interval, Point, Record


class Annual(Record):
    """`pf_bound` is set where no sample fails, and then stands for the annual Pf."""

    slope: str
    pf: float
    pf_interval: Interval
    design_life: int
    pf_design_life: float
    pf_given_survival: Finite = None
    pf_design_life_given_survival: Finite = None
    pf_rain: Finite = None
    pf_given_survival_interval: Interval | None = None
    pf_bound: Finite = None

    @property
    def best(self) -> float:
        """The annual Pf, with all that is known of the slope."""
        return (self.pf if self.pf_given_survival is None else self.pf_given_survival) or self.pf_bound or 0.0

    @computed_field  # type: ignore[prop-decorator]
    @property
    def annual_pf(self) -> float:
        """`best`, written out with the results."""
        return self.best

    @property
    def best_interval(self) -> Interval | None:
        return self.pf_interval if self.pf_given_survival is None else self.pf_given_survival_interval

    @property
    def best_in_life(self) -> float:
        found = self.pf_design_life if self.pf_given_survival is None else self.pf_design_life_given_survival
        return found or min(self.best * self.design_life, 1.0)


class WarningLevel(Record):
    probability: float
    rain: Finite  # mm; None if no rain gives that probability


class Fragility(Record):
    slope: str
    days: int
    rain: list[float]
    pf: list[float]
    pf_given_survival: list[float] | None = None
    levels: list[WarningLevel]


class Exposure(Record):
    """One house or road, from one slope."""

    name: str
    slope: str
    position: str
    distance: float
    x: Finite = None
    reach: float
    risk: float
    loss_of_life: float


class Measure(Record):
    kind: str
    description: str
    quantity: float
    quantities: dict[str, float] = {}
    meets_target: bool = True
    loss_removed: float
    risk_after: float
    cost: Finite = None
    displaces: list[str] = []


class SlopeRisk(Record):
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
