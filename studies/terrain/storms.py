"""Pf under rain against angle and water, from whole analyses of a few cells."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray
from ...models.terrain.failing import Chances
from ..risk.cloud import RAREST
from ..risk.prospect import Prospect, quickly_ready
from ..risk.weather import weather_of
from .cells import ANGLES, Ground
from .tabling import probit, smoothed

FIRST_ANGLES = (ANGLES[0], 8, 14, 20, 26, 32, 38, 46, 56, 68, 78, ANGLES[1])
_WATER_SHARES = np.array([0.0, 0.3, 0.65, 1.0])  # of the way from the driest cell to the wettest
_GREATEST_STEP, _ROUNDS = 1.3, 4  # An angle is added between two whose probits differ by more.
_CLIFF = 68.0  # degrees


class UnderRain(NamedTuple):
    """Pf in the map's own storm, and in a year. Either is None where the study does not ask for it."""

    storm: Chances | None
    annual: Chances | None


def under_rain(ground: Ground, advance: Callable[[], None]) -> UnderRain:
    """It advances once for each of the `FIRST_ANGLES`."""
    weather = weather_of(ground.cell(30, 0))
    if not weather or not (weather.hazards or ground.terrain.storm):
        return UnderRain(None, None)
    lowest, highest = ground.waters
    waters, rows = lowest + _WATER_SHARES * (highest - lowest), dict[float, FloatArray]()

    def solve(angle: float) -> None:
        solved = {own: _of_cell(ground, angle, own) for own in set(waters.tolist())}
        # More water never helps, whatever the samples say.
        rows[angle] = probit(np.maximum.accumulate([solved[own] for own in waters.tolist()]).clip(RAREST))

    for angle in FIRST_ANGLES:
        solve(angle)
        advance()
    for _ in range(_ROUNDS):
        angles = sorted(own for own in rows if own <= _CLIFF)
        changes = np.abs(np.diff([rows[own].clip(-4, 3) for own in angles], axis=0)).max(axis=(1, 2))
        for gap in np.flatnonzero(changes > _GREATEST_STEP):
            solve((angles[gap] + angles[gap + 1]) / 2)
    angles = sorted(rows)
    tables = np.moveaxis(np.array([rows[own] for own in angles]), -1, 0)
    storm, annual = (Chances(smoothed(np.array(angles), _by_water(own), 901), lowest, highest) for own in tables)
    return UnderRain(storm if ground.terrain.storm else None, annual if weather.hazards else None)


def _of_cell(ground: Ground, angle: float, water: float) -> list[float]:
    """In the storm, and in a year."""
    part, storm = ground.cell(angle, water), ground.terrain.storm
    prospect = Prospect.of(part, quickly_ready(part, with_shares=True), weather_of(part))
    years = prospect.years
    fails = years.ladders[storm.days].critical_rain() <= storm.depth if storm else None
    in_storm = 0.0 if fails is None else float(years.drenched.events.weights(prospect.weights) @ fails)
    return [in_storm, prospect.sampled_pf if years.has_storms else 0.0]


def _by_water(probits: FloatArray) -> FloatArray:
    """At even steps."""
    from scipy.interpolate import PchipInterpolator

    return np.asarray(PchipInterpolator(_WATER_SHARES, probits, axis=1)(np.linspace(0, 1, 21)))
