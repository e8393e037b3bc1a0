"""From daily rain to what a study keeps of it."""

import datetime

import numpy as np

from ...models.arrays import BoolArray, FloatArray, IntArray
from .readers.daily_rain import DailyRain
from .schema.village import RainRecord

_LEAST_DAYS = 0.8 * 365
_MEMORY = 10.0  # days over which earlier rain fades
_EARLIER_DAYS = 60
_OFTEN = 0.1  # of the days
_MISSED_RAINS = 50  # days; our assumption


def summarise(daily: DailyRain, durations: list[int]) -> RainRecord:
    """Within a storm's total a gap counts as an ordinary wet-season day. A year needs 80% of its days."""
    first, last = min(daily.listed, default=datetime.date.min), max(daily.listed, default=datetime.date.min)
    depths = np.full((last - first).days + 1, np.nan)
    for day, depth in daily.depths.items():
        depths[(day - first).days] = depth
    months = (np.datetime64(first) + np.arange(len(depths))).astype("datetime64[M]").astype(np.int64)
    years, listed = months // 12 + 1970, sorted({day.year for day in daily.listed})
    depths[_outages(depths, years) | _dry_wet_seasons(depths, months)] = np.nan
    usable = [y for y in listed if np.isfinite(depths[years == y]).sum() >= _LEAST_DAYS]
    season = _wettest_months(depths, months % 12)
    filled = np.where(np.isnan(depths), season, depths)
    storms = {days: _worst_storms(filled, years, usable, days) for days in {1, *durations}}
    earlier = [_rain_before(filled, start) for start in storms[1] if start > _MEMORY]
    return RainRecord(
        days=len(depths),
        missing=int(np.isnan(depths).sum()),
        unmeasurable=daily.unmeasurable,
        total=round(float(np.nansum(depths)), 3),
        greatest=float(np.nan_to_num(depths).max()),
        years_left_out=[year for year in listed if year not in usable],
        wet_season=round(max(season, float(np.quantile(earlier or [0], 0.75))), 3),
        maxima={
            days: [min(round(float(filled[start : start + days].sum()), 3), 20_000) for start in storms[days]]
            for days in durations
        },
    )


def _outages(depths: FloatArray, years: IntArray) -> BoolArray:
    """The days of a year with no rain at all. Where it often rains, so are all those of the same dry stretch."""
    is_wet = depths > 0
    is_out = ~np.isin(years, years[is_wet])
    stretches = np.cumsum(is_wet)
    in_the_stretch = np.isin(stretches, stretches[is_out]) & ~is_wet
    is_long = np.bincount(stretches)[stretches] > 366
    return np.asarray(is_out | (in_the_stretch & is_long & (is_wet.mean() > _OFTEN)))


def _dry_wet_seasons(depths: FloatArray, months: IntArray) -> BoolArray:
    """The days of a dry stretch in which, by the same months of other years, it should have rained very often."""
    is_wet = depths > 0
    is_kept_up = np.isin(months, months[is_wet]) & np.isfinite(depths)
    wet, days = (np.bincount(months % 12, own, 12) for own in (is_wet, is_kept_up))
    stretches, usual = np.cumsum(is_wet), (wet / np.maximum(days, 1))[months % 12]
    return np.asarray((np.bincount(stretches, usual * (depths == 0))[stretches] > _MISSED_RAINS) & ~is_wet)


def _wettest_months(depths: FloatArray, months: IntArray) -> float:
    """The mean of the measured days in the wettest three months running."""
    measured = np.isfinite(depths)
    totals, counts = (np.bincount(months[measured], own[measured], 12) for own in (depths, measured))
    in_three = [sum(np.roll(own, step) for step in range(3)) for own in (totals, counts)]
    return float(np.max(in_three[0] / np.maximum(in_three[1], 1)))


def _worst_storms(depths: FloatArray, years: IntArray, usable: list[int], days: int) -> list[int]:
    """The first day of each year's worst storm. A storm belongs to the year of its wettest day, and to no other."""
    windows = np.lib.stride_tricks.sliding_window_view(np.append(depths, np.zeros(days - 1)), days)
    totals, year_of = (
        windows.sum(axis=1),
        years[np.minimum(np.arange(len(depths)) + windows.argmax(axis=1), len(years) - 1)],
    )
    found: dict[int, int] = {}
    for year in sorted(usable, key=lambda own: -totals[year_of == own].max(initial=0)):
        start = found[year] = int(np.argmax(np.where(year_of == year, totals, -2)))
        totals[max(start - days + 1, 0) : start + days] = -1
    return [found[year] for year in usable]


def _rain_before(depths: FloatArray, day: int) -> float:
    """The mean of the days before, with the latest counting most."""
    earlier = depths[max(day - _EARLIER_DAYS, 0) : day][::-1]
    return float(np.average(earlier, weights=np.exp(-np.arange(len(earlier)) / _MEMORY)))
