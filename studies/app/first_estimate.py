"""A rough Pf to show while the real one is worked out."""

import numpy as np

from ...reliability import monte_carlo
from ..analysis.audit import near_limit
from ..analysis.states.base import SlopeState
from ..analysis.states.choosing import states_of
from ..analysis.walls import wall_at_means
from ..language import Language
from ..scenario.resolving import Scenario
from . import wording
from .faults import Reply
from .sketching import at_means

_SAMPLES, _WALL_SAMPLES = 4000, 1000  # A wall's sample costs far more.
_SCOUTS, _SCOUTS_SPREAD = 500, 1.5  # in standard deviations
_SEARCHES_A_ROUND = 6  # With the others that `near_limit` adds, up to twelve searches.


def first_estimate(say: Language, scenario: Scenario, seed: int) -> Reply | None:
    """From few samples on few surfaces, with no audit, so it may be too low. A random field has none.

    With a wall it is the wall's, which covers the slope too, and it brings the wall's checks at the means.
    """
    states = states_of(scenario)
    state = states.each[-1]
    if not state.variables or any(own.field_size for own in states.each):
        return None
    if states.slope:
        _learn_a_little(states.slope, seed)
    estimate = monte_carlo(state.problem, _WALL_SAMPLES if states.wall else _SAMPLES, seed)
    wall = wording.wall_figures(say, wall_at_means(states.wall)) if states.wall else None
    fs = at_means(say, scenario.slope).get("fs") if scenario.slope else None
    return wording.rough_probability(say, estimate) | {"assumed": bool(state.variables.assumed), "fs": fs, "wall": wall}


def _learn_a_little(state: SlopeState, seed: int) -> None:
    state.learn_means()
    if state.searches_a_round and state.variables:
        state.searches_a_round = _SEARCHES_A_ROUND
        scouts = _SCOUTS_SPREAD * np.random.default_rng(seed).standard_normal((_SCOUTS, state.dimension))
        state.learn(near_limit(state, scouts))
