"""From daily rain to what a study keeps of it."""

import datetime

import numpy as np

from .readers.rain import DailyRain
from .schema.village import RainRecord

_LEAST_DAYS = 0.8 * 365


def summarise(daily: DailyRain, durations: list[int]) -> RainRecord:
    """Gaps count as dry within a storm's total. A year with under 80% of its days has no maximum."""
    first, last = min(daily.listed, default=datetime.date.min), max(daily.listed, default=datetime.date.min)
    depths = np.full((last - first).days + 1, np.nan)
    for day, depth in daily.depths.items():
        depths[(day - first).days] = depth
    years = (np.datetime64(first) + np.arange(len(depths))).astype("datetime64[Y]").astype(int) + 1970
    listed = sorted({day.year for day in daily.listed})
    usable = [
        y for y in listed if np.isfinite(depths[years == y]).sum() >= _LEAST_DAYS and np.nansum(depths[years == y]) > 0
    ]
    totals = {days: np.convolve(np.nan_to_num(depths), np.ones(days))[: len(depths)] for days in durations}
    return RainRecord(
        days=len(depths),
        missing=int(np.isnan(depths).sum()),
        unmeasurable=daily.unmeasurable,
        total=round(float(np.nansum(depths)), 3),
        greatest=float(np.nan_to_num(depths).max()),
        years_left_out=[year for year in listed if year not in usable],
        maxima={
            days: [min(round(float(own[years == year].max()), 3), 20_000) for year in usable]
            for days, own in totals.items()
        },
    )
