"""The last weeks of a daily record, and any days ahead, with its gaps filled on the safe side."""

import datetime
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from ..results.cautions import Caution, caution
from ..results.forecast import RainyDay
from .readers.daily_rain import DailyRain

_PAST_DAYS, _LEAST_PAST_DAYS, _SHOWN_DAYS, _DAYS_AHEAD = 90, 14, 28, 16
_LEAST_IN_GAP = 20.0  # mm a day
_SHORT_GAP = 3  # days; how far a measured day speaks for a gap
_RAINY = 1.0  # mm


class RecentRain(NamedTuple):
    """One of the `days` is `today`, and those from the number `first_shown` on are reported."""

    days: list[RainyDay]
    today: datetime.date
    first_shown: int
    cautions: list[Caution]

    @property
    def gaps(self) -> list[datetime.date]:
        return [own.date for own in self.days if own.kind == "missing"]


def recent_rain(daily: DailyRain, today: datetime.date) -> RecentRain:
    """`daily` has some measured day. Empty rows at its end, as in a month's form, are no part of it."""
    first, last = min(daily.depths), max(daily.depths)
    now = min(max(today, first), last)
    start = min(max(first, now - datetime.timedelta(_PAST_DAYS - 1)), now - datetime.timedelta(_LEAST_PAST_DAYS - 1))
    end = min(last, now + datetime.timedelta(_DAYS_AHEAD))
    dates = [start + datetime.timedelta(number) for number in range((end - start).days + 1)]
    days = [_day(daily, dates[: number + 1], today) for number in range(len(dates))]
    shown_from = max(first, now - datetime.timedelta(_SHOWN_DAYS - 1))
    cautions = [caution("rain_is_old", last=str(last), days=(today - last).days)] if (today - last).days > 1 else []
    if end < last:
        cautions.append(caution("rain_too_far_ahead", last=str(end)))
    for is_gap, run in groupby(days, key=lambda own: own.kind == "missing"):
        if is_gap:
            cautions.append(_gap(list(run), first))
    return RecentRain(days, now, dates.index(shown_from), [*cautions, *map(Caution.of_sentence, daily.remarks)])


def _day(daily: DailyRain, so_far: list[datetime.date], today: datetime.date) -> RainyDay:
    """A gap is as wet as the rainy days before it, or as the measured days on either side of it."""
    date = so_far[-1]
    if date in daily.depths:
        return RainyDay(date=date, rain=daily.depths[date], kind="forecast" if date > today else "measured")
    rainy = [depth for own in so_far if (depth := daily.depths.get(own, 0.0)) >= _RAINY]
    each_way = ([date + datetime.timedelta(step * count) for count in range(1, _SHORT_GAP + 1)] for step in (-1, 1))
    nearest = (next((own for own in days if own in daily.depths), None) for days in each_way)
    beside = [daily.depths[own] for own in nearest if own]
    assumed = max(_LEAST_IN_GAP, fmean(rainy or [0]), fmean(beside or [0]))
    return RainyDay(date=date, rain=round(assumed, 1), kind="missing")


def _gap(days: list[RainyDay], first: datetime.date) -> Caution:
    rain = round(fmean(own.rain for own in days))
    if days[0].date < first:
        return caution("rain_is_short", first=str(first), days=len(days), rain=rain)
    span = " – ".join(dict.fromkeys(str(own.date) for own in (days[0], days[-1])))
    return caution("rain_gap", dates=span, rain=rain)
