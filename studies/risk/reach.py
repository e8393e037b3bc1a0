"""How far the slope's slides reach, above and below, and whom they would kill."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ...models.arrays import FloatArray
from ...models.ground.reshaping import Face
from ...models.hillside.runout import LOG_SCATTER, median_travel
from ..analysis.states.base import Slide
from ..inputs.schema.village import House
from ..results.base import Point
from ..results.risk import Exposure
from ..scenario.slopes import SectionScenario
from .cloud import resample
from .years import Years

_FARTHEST = 5000.0  # m


@dataclass(frozen=True)
class Slides:
    """Equally likely slides, in level metres.

    `breakout` is how far behind the crest each one starts, and `bulge` how far before the toe its surface
    comes out. `to_toe` is from its scar to the toe, and `travel` its median run-out from the scar.
    """

    breakout: FloatArray
    bulge: FloatArray
    to_toe: FloatArray
    travel: FloatArray
    scatter: float

    @classmethod
    def of(cls, years: Years, face: Face, runout: str, count: int = 400) -> Self:
        exit_x, scar_x, scar_y, volume = np.array(_sampled_slides(years, count), dtype=np.float64).reshape(-1, 4).T
        away = (scar_x - exit_x) * face.side < 0  # down the far side of an embankment
        travel = median_travel(runout, np.maximum(scar_y - face.toe[1], 0.1), np.maximum(volume, 1), max(face.angle, 1))
        return cls(
            breakout=(np.asarray(np.where(away, exit_x, scar_x)) - face.crest[0]) * face.side,
            bulge=np.where(away, -np.inf, (face.toe[0] - exit_x) * face.side),
            to_toe=(scar_x - face.toe[0]) * face.side,
            travel=np.where(away, 1e-9, travel),
            scatter=LOG_SCATTER[runout],
        )

    def chances(self, position: str, distance: float) -> FloatArray:
        """For each slide, the chance that it reaches this far."""
        if position == "above":
            return np.asarray(self.breakout >= distance, dtype=float)
        by_travel = special.ndtr(np.log10(self.travel / np.maximum(self.to_toe + distance, 1e-3)) / self.scatter)
        return np.where(self.bulge >= distance, 1.0, by_travel)

    def reach(self, position: str, distance: float) -> float:
        return float(self.chances(position, distance).mean()) if len(self.travel) else 0.0

    def setback(self, position: str, annual_pf: float, limit: float) -> float:
        """Where the risk becomes tolerable to someone who is always there, rounded up to 0.1 m."""
        near, far = 0.0, _FARTHEST if annual_pf * self.reach(position, 0) > limit else 0.0
        while far - near > 0.01:
            middle = (near + far) / 2
            near, far = (middle, far) if annual_pf * self.reach(position, middle) > limit else (near, middle)
        return float(np.ceil(far * 10) / 10)


def _sampled_slides(years: Years, count: int) -> list[Slide]:
    """In proportion to each failing sample's part of the annual Pf."""
    causes = years.causes()
    if not causes:
        return []
    scenario = causes[0].state.scenario
    if isinstance(scenario, SectionScenario) and scenario.surface == "noncircular":
        count //= 8  # Its search is slow.
    picks = resample(np.concatenate([cause.weights for cause in causes]), count)
    cause_numbers, samples = np.divmod(picks, len(years.chance))
    slides = []
    for number, cause in enumerate(causes):
        if len(own := samples[cause_numbers == number]):
            slides += cause.state.slides(years.cloud.points(cause.state, own))
    return slides


def exposure(house: House, slides: Slides, annual_pf: float) -> Exposure:
    """Risk = P(slide) x P(reach) x P(someone is in) x vulnerability, after AGS (2007)."""
    reach = slides.reach(house.position, house.distance)
    risk = annual_pf * reach * house.time_occupied * house.vulnerability * (house.occupants > 0)
    names = {key: getattr(house, key) for key in ("name", "slope", "position", "distance")}
    return Exposure(**names, reach=reach, risk=risk, loss_of_life=risk * house.occupants)


def deaths(houses: list[House], slides: Slides, annual_pf: float) -> list[Point]:
    """Each toll with its annual chance.

    A slide that passes a house has passed the nearer, and people are home together.
    """
    if not houses or not len(slides.travel):
        return []
    chances = np.array([slides.chances(house.position, house.distance) for house in houses]).T
    times, tolls = np.array([[house.time_occupied, house.occupants * house.vulnerability] for house in houses]).T
    order, hours = np.argsort(-chances, axis=1), np.unique(np.append(times, 0))
    just_so_far = -np.diff(np.take_along_axis(chances, order, axis=1), axis=1, append=0)
    killed = np.array([np.cumsum((tolls * (times >= hour))[order], axis=1) for hour in hours[1:]])
    numbers, which = np.unique(killed.round(6), return_inverse=True)
    totals = (
        np.bincount(which.ravel(), np.multiply.outer(np.diff(hours), just_so_far).ravel(), len(numbers))
        * annual_pf
        / len(chances)
    )
    return [(n, chance) for n, chance in zip(numbers.tolist(), totals.tolist(), strict=True) if n > 0 and chance > 0]
