"""Pf under rain against angle and water, from whole analyses of a few cells."""

import itertools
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
# A cell is added between two whose probits differ by more than this in angle, or in water.
_ANGLE_STEP, _WATER_STEP = 1.6, 0.5
_ROUNDS, _WATERS = 4, 17  # of adding angles; the most heights of water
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
    rows = {}
    for angle in FIRST_ANGLES:
        rows[angle] = _at_angle(ground, angle)
        advance()
    for _ in range(_ROUNDS):
        angles = sorted(own for own in rows if own <= _CLIFF)
        for low, high in itertools.pairwise(angles):
            if _apart(rows[low], rows[high]) > _ANGLE_STEP:
                rows[(low + high) / 2] = _at_angle(ground, (low + high) / 2)
    angles = sorted(rows)
    tables = np.stack([rows[own] for own in angles], axis=1)
    storm, annual = (Chances(smoothed(np.array(angles), own, 901), *ground.waters) for own in tables)
    return UnderRain(storm if ground.terrain.storm else None, annual if weather.hazards else None)


def _apart(first: FloatArray, second: FloatArray) -> float:
    """In probits, within the range that matters."""
    return float(np.abs(first.clip(-4.2, 2.5) - second.clip(-4.2, 2.5)).max())


def _at_angle(ground: Ground, angle: float) -> FloatArray:
    """Probits in the storm and in a year, at even steps of water."""
    waters = np.linspace(*ground.waters, _WATERS)
    found = {own: probit(np.clip(_of_cell(ground, angle, waters[own]), RAREST, 1)) for own in (0, _WATERS - 1)}
    gaps = [(0, _WATERS - 1)]
    for low, high in gaps:
        if high - low > 1 and _apart(found[low], found[high]) > _WATER_STEP:
            middle = (low + high) // 2
            found[middle] = probit(np.clip(_of_cell(ground, angle, waters[middle]), RAREST, 1))
            gaps += [(low, middle), (middle, high)]
    steps = sorted(found)
    return np.array([np.interp(range(_WATERS), steps, own) for own in np.transpose([found[own] for own in steps])])


def _of_cell(ground: Ground, angle: float, water: float) -> list[float]:
    """In the storm, and in a year."""
    part, storm = ground.cell(angle, water), ground.terrain.storm
    prospect = Prospect.of(part, quickly_ready(part, with_shares=True), weather_of(part))
    years = prospect.years
    fails = years.ladders[storm.days].critical_rain() <= storm.depth if storm else None
    in_storm = 0.0 if fails is None else float(years.drenched.events.weights(prospect.weights) @ fails)
    return [in_storm, prospect.sampled_pf if years.has_storms else 0.0]
