"""Rain, the houses and roads near the slopes, and the criteria of risk."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ....models.hillside.runout import LOG_SCATTER
from .slopes import Located, Years
from .table import Name, Table, one_of, whole
from .values import Coordinate, Length, Probability, Share, number

USUAL_RECESSION = 10.0  # days; our assumption
Days = Annotated[int, whole(1, 30)]
Rainfall = Annotated[float, number("rain", 0, 20_000)]
DailyRate = Annotated[float, number("speed", 0, 2e-6)]
Cost = Annotated[float, number("number", 1e-9, 1e15)]


class ReturnPeriod(Table):
    days: Days = 1
    years: Annotated[float, number("number", 1.001, 1e6)]
    depth: Rainfall


class RainRecord(Table):
    """What is kept of a daily record. `maxima` are each usable year's greatest totals, by storm length.

    `wet_season` is the rain, in mm a day, that goes before a year's worst storm.
    """

    days: int = 0
    missing: int = 0
    unmeasurable: int = 0
    total: float = 0.0
    greatest: float = 0.0
    years_left_out: list[int] = []
    wet_season: Rainfall | None = None
    maxima: dict[int, list[Rainfall]]


class Rain(Table):
    record: RainRecord | None = None
    return_periods: list[ReturnPeriod] = Field([], max_length=200)
    durations: list[Days] = Field([1, 3], min_length=1, max_length=8)
    levels: list[Probability] = Field([0.01, 0.1, 0.5], min_length=1, max_length=8)
    condition: Name | None = None
    before: DailyRate | None = None
    evaporation: DailyRate = 0.003 / 86_400
    recession: Annotated[float, number("number", 0.1, 1000)] | None = None  # days

    @property
    def storms(self) -> list[int]:
        """The lengths in days that have a fragility curve."""
        return sorted({*self.durations, *(row.days for row in self.return_periods)})

    def table(self, days: int) -> list[tuple[float, float]]:
        return sorted((row.years, row.depth) for row in self.return_periods if row.days == days)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.record and self.return_periods:
            raise ValueError("Give a file or return_periods, and not both.")
        for days in {row.days for row in self.return_periods}:
            rows = self.table(days)
            if len(rows) < 2 or any(a >= c or b >= d for (a, b), (c, d) in zip(rows, rows[1:], strict=False)):
                raise ValueError(
                    "Each storm length needs two or more return periods, with more rain in the longer ones."
                )
        return self


class House(Located):
    """A house, or a stretch of road. It stands at `x`, or at a level `distance` from the crest or the toe."""

    name: Name
    slope: Name
    position: Annotated[str, one_of("above", "below")] | None = None
    distance: Length | None = None
    x: Coordinate | None = None
    occupants: Annotated[float, number("number", 0, 1e5)]
    time_occupied: Share = 1.0
    vulnerability: Share = 1.0

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        is_by_x = self.x is not None
        if (self.distance is None) != is_by_x or not (is_by_x or self.position):
            raise ValueError("Give position and distance, or else x.")
        return self


class Costs(Table):
    """In the `currency`: per m3 of stone, per m3 dug, per m2 of drain (depth by length), per house moved.

    Nails and piles are priced by the metre, and planting by the m2.
    """

    stone: Cost | None = None
    excavation: Cost | None = None
    drain: Cost | None = None
    move_house: Cost | None = None
    nail: Cost | None = None
    pile: Cost | None = None
    planting: Cost | None = None
    currency: Name | None = None


class Risk(Table):
    design_life: Years = 50
    survival_cov: Annotated[float, number("ratio", 0, 1)] | None = None
    years_stood: Years | None = None
    tolerable: Probability | None = None
    criterion: Name | None = None
    runout: Annotated[str, one_of(*LOG_SCATTER)] = "translational"
    costs: Costs = Costs()

    @property
    def limit(self) -> float:
        """AGS (2007) for existing slopes, unless the user sets one."""
        return self.tolerable or 1e-4

    @property
    def survival_error(self) -> float:
        """The cov of the model's error on the day that a slope stood. The default is our assumption."""
        return 0.1 if self.survival_cov is None else self.survival_cov
