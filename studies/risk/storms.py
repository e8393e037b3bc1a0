"""Storms of each length and depth, and the days before them, as spells of weather on a column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...models.arrays import FloatArray
from ...models.hillside.pacing import HEAVIEST, REST
from ...models.hillside.spells import Spell
from ..inputs.schema.village import Rain
from ..scenario.infiltration import SECONDS_A_DAY

# A storm is tried at each of these depths (mm), times its days to the power of 0.3.
_DEPTHS = np.array([0, 12, 30, 55, 85, 115, 150, 190, 240, 310, 420, 650, 1100, 2000])
# The greatest storms cost half of a column's time. They count in a year's risk, but are no threshold for a warning.
RUNGS_TO_WARN = 11
WINDOWS = 3  # profiles to a storm: through it, and over two stretches of time after it
_AFTER = (0.25, 1.75, 8.0)  # days of each window after the rain stops
_BURSTS = np.array([1.0, 4.0, 24.0]) / 24  # days before a storm's end at which its rate steps up
_LIGHT_RAIN = 0.01  # m in a day
_WET_SEASON = 60.0  # days
_DRY_DAYS = 0.5  # of a wet season; as in a forecast, the soil dries only on those
_SCRATCH = 1  # the state that a storm works on; 0 is the one that it finds


@dataclass(frozen=True)
class Climate:
    """Rates in m a day. Where rain `seeps`, soil that it keeps saturated carries water parallel to the slope."""

    before: float
    evaporation: float
    seeps: bool
    rungs: int = len(_DEPTHS)

    @classmethod
    def of(cls, rain: Rain, seeps: bool) -> "Climate":
        of_record = (rain.record.wet_season or 0.0) / 1000 if rain.record else 0.0
        before = of_record if rain.before is None else rain.before * SECONDS_A_DAY
        return cls(before, rain.evaporation * SECONDS_A_DAY, seeps)

    def wet_season(self, profile: int = -1) -> list[Spell]:
        """It leaves state 0 as a storm finds it."""
        drying = self.evaporation * _DRY_DAYS
        return [Spell(0, 0, _WET_SEASON * (self.before > 0), self.before, drying), self.noted(profile)]

    def noted(self, profile: int) -> Spell:
        return Spell(0, 0, 0.0, 0.0, profile=profile, seeps=self.seeps)

    def depths(self, days: int) -> FloatArray:
        """Of the storms that are tried, in mm."""
        return np.asarray(_DEPTHS[: self.rungs] * days**0.3)

    def ladder(self, days: int, first: int) -> Iterator[Spell]:
        """Every depth but 0, on state 0. Each fills `WINDOWS` profiles, from the `first`."""
        for number, depth in enumerate(self.depths(days)[1:] / 1000):
            profile = first + number * WINDOWS
            yield from burst(depth, days, profile)
            yield from self._steady(Spell(0, _SCRATCH, days, depth / days, profile=profile, seeps=self.seeps))
            yield from self.dry_days(_SCRATCH, range(profile, profile + WINDOWS))

    def dry_days(self, start: int, profiles: Sequence[int]) -> Iterator[Spell]:
        """After the rain, a window of time for each of the `profiles`. State 0 stays as it is."""
        for number, (length, profile) in enumerate(zip(_AFTER, profiles, strict=True)):
            yield Spell(_SCRATCH if number else start, _SCRATCH, length, 0.0, self.evaporation, profile=profile)

    def day(self, depth: float, profile: int) -> Iterator[Spell]:
        """One day's rain, in m, which moves state 0 on.

        A gauge that is read each morning splits a night's storm. So each day ends with its heaviest stretch, and
        is also tried as if it began with it.
        """
        whole = Spell(
            0, 0, 1.0, depth, self.evaporation * (depth < self.evaporation), profile=profile, seeps=self.seeps
        )
        if profile >= 0 and depth > 0:
            yield from burst(depth, 1, profile)
        if depth < _LIGHT_RAIN:
            yield whole
            return
        if profile >= 0:
            yield whole._replace(end=_SCRATCH, pace=HEAVIEST)
            yield whole._replace(start=_SCRATCH, end=_SCRATCH, pace=REST)
        yield from self._steady(whole)

    def _steady(self, storm: Spell) -> Iterator[Spell]:
        """With none of it running off that could have soaked in, and its heaviest stretch last."""
        yield storm._replace(pace=REST)
        yield storm._replace(start=storm.end, pace=HEAVIEST)


def burst(depth: float, days: int, profile: int) -> Iterator[Spell]:
    """The same rain with its heaviest hour last. By Mononobe's rule, the last t of a time T has (t / T)^(1/3) of it."""
    before_end = np.unique([0.0, *_BURSTS, days])[::-1]
    shares, lengths = -np.diff(np.cbrt(before_end / days)), -np.diff(before_end)
    for number, (share, length) in enumerate(zip(shares, lengths, strict=True)):
        yield Spell(_SCRATCH if number else 0, _SCRATCH, length, depth * share / length, profile=profile)


def table_of(spells: Sequence[Spell]) -> FloatArray:
    return np.array(spells, dtype=float)
