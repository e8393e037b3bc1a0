"""How far a slope's slides reach, and whom they would kill."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...models.arrays import FloatArray
from ...models.ground.lines import level
from ...models.hillside.runout import LOG_SCATTER, median_travel
from ..inputs.schema.village import House
from ..results.base import Point
from ..results.risk import Exposure
from .places import Layout
from .slides import Failing, Slide

_DISTANCES = np.append(0.0, np.geomspace(0.1, 5000, 60))  # m; where a setback is first sought
_TOUCHING = 1e-4  # m
_TIME_BANDS = 10
_HOUSES_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Reach:
    """The `causes` of a slope's slides. Their weights are shares of the years in which it fails.

    A house that none of them reaches may yet be reached by a slip too rare to be found, so it gets the `least`.
    """

    causes: list[Failing]
    layout: Layout
    runout: str
    least: float = 0.0

    def _by_slide(self, slide: Slide, x: FloatArray) -> FloatArray:
        """A slide takes what stands on it, may run out to what is before it, and spares what is behind its scar."""
        side = 1 if slide.scar_x >= slide.exit_x else -1
        from_scar, ground = (slide.scar_x - x) * side, self.layout.ground[::-side]
        face = next((own for own in self.layout.faces if own.side == side), self.layout.faces[0])
        ahead = ground[(slide.exit_x - ground[:, 0]) * side > 0]
        lowest = np.minimum.accumulate(np.append(level(self.layout.ground, slide.exit_x), ahead[:, 1]))
        passed = np.searchsorted((slide.scar_x - ahead[:, 0]) * side, from_scar)
        fall = slide.scar_y - np.minimum(lowest[passed], level(self.layout.ground, x))
        travel = median_travel(self.runout, np.maximum(fall, 0.1), max(slide.volume, 1), max(face.angle, 1))
        runs_out = special.ndtr(np.log10(travel / np.maximum(from_scar, 1e-3)) / LOG_SCATTER[self.runout])
        is_on_it = from_scar <= abs(slide.scar_x - slide.exit_x) + _TOUCHING
        return np.where(from_scar < -_TOUCHING, 0.0, np.where(is_on_it, 1.0, runs_out))

    def _by_event(self, x: FloatArray) -> Iterator[tuple[float, FloatArray]]:
        """Each event's weight, and its chance of reaching each x: that of the slide which is likeliest to."""
        for cause in self.causes:
            table = np.array([self._by_slide(slide, x) for slide in cause.slides], dtype=np.float32)
            for weight, fails in zip(cause.weights.tolist(), cause.fails, strict=True):
                yield weight, table[fails].max(axis=0, initial=0).astype(float)

    def at(self, x: FloatArray) -> FloatArray:
        """The chance of being reached, given that the slope fails."""
        flat, total = np.ravel(x), np.zeros(np.size(x))
        for start in range(0, len(flat), _HOUSES_AT_ONCE):
            part = slice(start, start + _HOUSES_AT_ONCE)
            total[part] = sum(weight * chances for weight, chances in self._by_event(flat[part]))
        return np.minimum(total, 1).reshape(np.shape(x))

    def setback(self, position: str, annual_pf: float, limit: float) -> float:
        """Beyond which the risk is tolerable to someone who is always there, rounded up to 0.1 m."""
        distances = _DISTANCES
        for _ in range(2):
            beyond = np.flatnonzero(annual_pf * self.at(self.layout.spots(position, distances)).max(axis=0) > limit)
            if not len(beyond):
                return 0.0
            distances = np.linspace(distances[beyond[-1]], distances[min(beyond[-1] + 1, len(distances) - 1)], 60)
        return float(np.ceil(distances[-1] * 10 - 1e-6) / 10)

    def exposures(self, houses: Sequence[House], annual_pf: float) -> list[Exposure]:
        """Risk = P(slide) x P(reach) x P(someone is in) x vulnerability, after AGS (2007)."""
        spots = self.layout.spots_of(houses)
        chances, found = np.maximum(self.at(spots), self.least), []
        for house, own_spots, own in zip(houses, spots.T, chances.T, strict=True):
            position, distance = self.layout.placing(house)
            risk = annual_pf * own.max() * house.time_occupied * house.vulnerability * (house.occupants > 0)
            place = {"position": position, "distance": distance, "x": own_spots[own.argmax()]}
            loss = risk * house.occupants
            found.append(
                Exposure(name=house.name, slope=house.slope, **place, reach=own.max(), risk=risk, loss_of_life=loss)
            )
        return found

    def deaths(self, houses: Sequence[House], x: FloatArray, annual_pf: float) -> list[Point]:
        """Each toll with its annual chance.

        A slide that passes a house has passed the nearer, and people are home together.
        """
        times = np.array([own.time_occupied for own in houses])
        tolls = np.array([own.occupants * own.vulnerability for own in houses])
        if len(np.unique(times)) > _TIME_BANDS:
            times = np.ceil(times * _TIME_BANDS - 1e-9) / _TIME_BANDS
        hours = np.unique(np.append(times, 0))
        present, totals = tolls * (times >= hours[1:, None]), Counter[float]()
        for weight, chances in self._by_event(x):
            order = np.argsort(-chances, kind="stable")[: np.count_nonzero(chances)]
            just_so_far = -np.diff(chances[order], append=0)
            ends = just_so_far > 0
            numbers, which = np.unique(_rounded(np.cumsum(present[:, order], axis=1)[:, ends]), return_inverse=True)
            shares = np.bincount(which.ravel(), np.outer(np.diff(hours), just_so_far[ends]).ravel(), len(numbers))
            totals.update(dict(zip(numbers.tolist(), (shares * weight * annual_pf).tolist(), strict=True)))
        return [(number, chance) for number, chance in sorted(totals.items()) if number > 0 and chance > 0]


def _rounded(tolls: FloatArray) -> FloatArray:
    """To three figures."""
    unit = 10 ** (np.floor(np.log10(np.maximum(tolls, 1e-3))) - 2)
    return np.asarray((np.round(tolls / unit) * unit).round(6))
