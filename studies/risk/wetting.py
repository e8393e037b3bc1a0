"""The rain that each sample of a slope can take."""

from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray, IntArray
from ...reliability import form
from ...reliability.problem import InStandardSpace
from ..analysis.audit import GREATEST_GAP, near_limit, search_tails
from ..analysis.sampling import Located
from ..analysis.states.base import SlopeState
from ..analysis.states.choosing import slope_state
from ..analysis.states.wall import WallState
from ..scenario.slopes import InfiniteScenario, SlopeScenario
from ..scenario.storm import Storm
from .cloud import Cloud

_FRONTS = (0.1, 0.3, 0.6, 1.0, 1.5, 2.0, 3.0, 4.0, 5.5, 7.5, 10.0, 14.0, 20.0, 30.0)  # m
_SHARES_OF_DEPTH = (0.05, 0.15, 0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.6, 3)  # the fronts of an infinite slope


class Rung(NamedTuple):
    front: float
    state: SlopeState


def _fronts(slope: SlopeScenario) -> list[float]:
    if isinstance(slope, InfiniteScenario):
        return [slope.slide_depth * share for share in _SHARES_OF_DEPTH]
    section = slope.section
    whole = float(section.ground[:, 1].max() - section.bottom)
    return [front for front in _FRONTS if front < 1.5 * section.relief] + [whole]


def _centres(state: SlopeState) -> list[FloatArray]:
    """The design points that plain sampling would seldom reach."""
    if not state.variables or state.field_size:
        return []
    found = form(InStandardSpace(state.evaluate, state.dimension), budget=20_000)
    return [point.u for point in found.points if 1.5 < point.beta < 8]


class Wetting:
    """A slope with its wetting front at a ladder of depths. `before` is its state as the storm finds it.

    A wall's margin falls linearly to its saturated one as the front goes down the wall's height.
    """

    def __init__(self, storm: Storm, before: SlopeState) -> None:
        self.before, self.infiltration = before, storm.infiltration
        self.rungs = [Rung(front, slope_state(storm.wetted(front))) for front in _fronts(before.scenario)]
        self.walls = [WallState(own.wall) for own in (storm.before, storm.soaked) if own.wall]
        self.located = [Located(state, []) for state in (before, *self.walls)]
        for number, rung in enumerate(self.rungs):
            search_tails(rung.state)
            self.located.append(Located(rung.state, _centres(rung.state) if number % 3 == 2 else []))

    def critical_fronts(self, cloud: Cloud) -> FloatArray:
        """The depth at which each sample first fails, linear between the ladder's: 0 before rain, infinite if never."""
        above, last = 0.0, cloud.margins(self.before)
        fronts = np.where(last > 0, np.inf, 0.0)
        for front, state in self.rungs:
            standing = np.flatnonzero(np.isinf(fronts))
            if not len(standing):
                break
            _learn_from(cloud, state, standing)
            g = cloud.margins(state, standing)
            fell = standing[g <= 0]
            # In 1 / FS, which grows about as the depth does.
            before, after = 1 / (1 + last[fell]), 1 / np.maximum(1 + g[g <= 0], 1e-6)
            fronts[fell] = above + (front - above) * (1 - before) / (after - before)
            above, last[standing] = front, g
        return np.minimum(fronts, self._wall_fronts(cloud)) if self.walls else fronts

    def _wall_fronts(self, cloud: Cloud) -> FloatArray:
        first, soaked = (cloud.margins(wall) for wall in self.walls)
        share = np.where(soaked <= 0, first / np.maximum(first - soaked, 1e-12), np.inf)
        return np.where(first > 0, share * self.walls[0].shape.height, 0.0)

    def critical_rain(self, cloud: Cloud, fronts: FloatArray, days: int) -> FloatArray:
        """In mm over `days`."""
        soil = self.infiltration.at(cloud.draw(self.infiltration.variables))
        return np.where(fronts > 0, 1000 * soil.rain_to_reach(fronts, days), 0.0)


def _learn_from(cloud: Cloud, state: SlopeState, rows: IntArray) -> None:
    """A wetted slope learns its surfaces from the very samples that it is asked about."""
    if not state.variables or not state.searches_a_round:
        return
    for trial in np.array_split(rows[: 300 if state.field_size else 9000], 3):
        if len(trial) and state.learn(near_limit(state, cloud.points(state, trial))) < GREATEST_GAP:
            return
