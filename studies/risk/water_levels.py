"""The few water tables for which the rain is worked out, where the water is random.

A higher table has less room above it, and so rises sooner and further in the same storm.
"""

from typing import NamedTuple

import numpy as np

from ...models.arrays import IntArray
from ..analysis.states.base import SlopeState
from ..scenario.soaked import SoakedInfinite, SoakedScenario
from ..scenario.variables import RandomInput, mean_of
from .cloud import Events

_LEVELS = np.array([-1.0, 0.0, 0.6, 1.2, 1.8, 2.5, 3.5])  # standard deviations
_GOLDEN = 0.618034  # Its multiples spread evenly between 0 and 1.
_SLACK = 1.0  # standard deviations
_TRACE = 0.02  # m


class Level(NamedTuple):
    """It is `raised` so far above the mean, and stands for water that is up to `slack` lower."""

    raised: float = 0.0
    slack: float = 0.0


AT_THE_MEAN = Level()


class Levels(NamedTuple):
    """An event takes one of the two beside its own water, and more often the nearer."""

    each: list[Level]
    of_events: IntArray


def water_levels(slope: SoakedScenario, state: SlopeState, events: Events) -> Levels:
    moving = [slope.water.height, slope.water.shift] if isinstance(slope, SoakedInfinite) else [slope.water_shift]
    random = [own for own in moving if isinstance(own, RandomInput)]
    if not random:
        return Levels([AT_THE_MEAN], np.zeros(len(events), dtype=np.int64))
    draw = state.variables.draw(events.normals(state, np.arange(len(events))))
    above_mean = np.asarray(sum(draw(own) - mean_of(own) for own in random))
    spread = float(np.sqrt(np.average(above_mean**2, weights=events.weights(events.cloud.weights))))
    levels = np.minimum(spread * _LEVELS, above_mean.max()).round(2) if spread > _TRACE else np.zeros(1)
    levels = np.unique(levels)
    places = np.interp(above_mean, levels, np.arange(len(levels))) + np.arange(len(events)) * _GOLDEN % 1
    used, of_events = np.unique(levels[places.astype(np.int64)], return_inverse=True)
    return Levels([Level(raised, _SLACK * spread) for raised in used.tolist()], of_events.astype(np.int64))
