"""One slope through recent and coming rain."""

import datetime
from dataclasses import replace

import numpy as np

from ...models.arrays import FloatArray
from ...models.hillside.spells import Spell
from ..inputs.recent_rain import RecentRain
from ..inputs.schema.study import Study
from ..results.forecast import DayAtRisk, SlopeForecast, Thresholds
from .fragility import fragility
from .ladder import Band, Ladder, learn_lesser_under_rain, learn_surfaces, learn_under
from .places import Layout
from .prospect import Prospect, quickly_ready
from .reach import Reach
from .slides import Picked, pick, slides_of, under_rain
from .storms import RUNGS_TO_WARN, WINDOWS, table_of
from .survival import Evidence
from .weather import Weather, weather_of
from .wetting import Drenched

_THINNING = 8  # A day's Pf is needed only down to the lowest warning level, so fewer samples do than for a year's.
_EVENTS = 600
_CONCERNED = 0.01  # A house is named if the chance that a slide reaches it is this share of the lowest level.


def forecast_slope(part: Study, recent: RecentRain) -> SlopeForecast:
    weather = weather_of(part)
    assert part.rain and weather
    weather = weather._replace(climate=replace(weather.climate, rungs=RUNGS_TO_WARN))
    prospect = Prospect.of(part, quickly_ready(part, bool(Evidence.of(part).years)), weather, _THINNING)
    shown, first = recent.days[recent.first_shown :], weather.first_profile(None)
    drenched = Drenched(weather.wetting, prospect.years.cloud, table_of(_spells(weather, recent)))
    ladders = [weather.ladder(drenched, days) for days in weather.days]
    learn_surfaces(ladders, prospect.weights, rounds=2)
    learn_lesser_under_rain(ladders[-1], Layout.of(part.slopes[0]).marks([]) if part.exposed else None)
    weights, every = drenched.events.weights(prospect.weights), np.arange(len(drenched.events))
    learn_under(drenched, first + 1 + int(np.argmax([own.rain for own in shown])))
    safety = np.array([drenched.safety(every, first + number) for number in range(1 + len(shown) + WINDOWS)])
    without_rain, *pf = np.minimum((safety <= 1) @ weights, 1).tolist()
    worst, levels = 1 + int(np.argmax(pf)), sorted(part.rain.levels)
    reach = _reach(part, drenched, weights * (safety[worst] <= 1), first + worst) if max(pf) >= levels[0] else {}

    def at_risk(date: datetime.date, chance: float) -> DayAtRisk:
        level = sum(chance >= own for own in levels)
        houses = [name for name, own in reach.items() if level and chance * own >= _CONCERNED * levels[0]]
        return DayAtRisk(date=date, pf=chance, level=level, houses=houses)

    return SlopeForecast(
        slope=part.slopes[0].name,
        pf_without_rain=without_rain,
        least_pf=prospect.years.cloud.rarest,
        days=[at_risk(day.date, own) for day, own in zip(shown, pf[:-WINDOWS], strict=True)],
        afterwards=at_risk(shown[-1].date + datetime.timedelta(1), max(pf[-WINDOWS:])),
        thresholds=[_thresholds(own, weights, levels) for own in ladders],
    )


def _spells(weather: Weather, recent: RecentRain) -> list[Spell]:
    """Profile 0 is what today's rain will yet do, and the storms follow from today's end.

    Then come the soil with no rain, each day shown, and the windows after the last.
    """
    climate, first = weather.climate, weather.first_profile(None)
    spells = [climate.noted(first), *climate.wet_season()]
    for number, day in enumerate(recent.days, -recent.first_shown):
        spells += climate.day(day.rain / 1000, first + 1 + number if number >= 0 else -1)
        if day.date == recent.today:
            spells += [climate.noted(0), *climate.dry_days(0, [0] * WINDOWS), *weather.storms()]
    last = first + len(recent.days) - recent.first_shown
    return [*spells, *climate.dry_days(0, range(last + 1, last + 1 + WINDOWS))]


def _thresholds(ladder: Ladder, weights: FloatArray, levels: list[float]) -> Thresholds:
    ladder.solve(Band())
    curve = fragility("", ladder.days, ladder.critical_rain(), [weights], levels)
    return Thresholds(days=ladder.days, levels=curve.levels, greatest_storm=int(ladder.depths[-1]))


def _reach(part: Study, drenched: Drenched, failing: FloatArray, profile: int) -> dict[str, float]:
    """On the worst day, the likeliest first."""
    if not part.exposed:
        return {}
    layout, (rows, weights) = Layout.of(part.slopes[0]), pick(failing / failing.sum(), _EVENTS)
    trial = under_rain(drenched, rows, np.arange(len(rows)), np.full(len(rows), profile))
    slides = slides_of(Picked(drenched.events, rows, weights, [trial]), layout.marks(part.exposed), _EVENTS)
    exposures = Reach([slides], layout, part.risk.runout).exposures(part.exposed, 1.0)
    found: dict[str, float] = {}
    for own in sorted(exposures, key=lambda own: -own.reach):
        found.setdefault(own.name, own.reach)
    return found
