"""Each slope's Pf through the last weeks' rain and the next days'."""

import datetime
from typing import Literal

from .base import Record
from .cautions import Cautioned
from .risk import WarningLevel
from .whole import NotComputed


class RainyDay(Record):
    """`rain` is in mm. On a day that is `missing` it is assumed."""

    date: datetime.date
    rain: float
    kind: Literal["measured", "forecast", "missing"]


class DayAtRisk(Record):
    """`level` counts the study's warning levels that `pf` reaches."""

    date: datetime.date
    pf: float
    level: int
    houses: list[str]


class Thresholds(Record):
    """The further rain, over the next `days`, that would bring each level.

    A level has none if the `greatest_storm` that was tried, in mm, does not bring it.
    """

    days: int
    levels: list[WarningLevel]
    greatest_storm: int


class SlopeForecast(Record):
    """A Pf of 0 means one below `least_pf`.

    `afterwards` is the worst of the ten days after the last, if they are dry.
    """

    slope: str
    pf_without_rain: float
    least_pf: float
    days: list[DayAtRisk]
    afterwards: DayAtRisk
    thresholds: list[Thresholds]

    def worst_from(self, date: datetime.date) -> DayAtRisk:
        return max((own for own in (*self.days, self.afterwards) if own.date >= date), key=lambda own: own.pf)


class Forecast(Cautioned):
    """The thresholds hold from the end of `today`, which is the record's last day if that is earlier."""

    format: int = 1
    version: str
    title: str
    notice: str
    today: datetime.date
    levels: list[float]
    rain: list[RainyDay]
    gaps: list[datetime.date]
    slopes: list[SlopeForecast]
    failed: list[NotComputed]
