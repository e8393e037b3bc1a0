"""Slips that seldom fail, and so add little to a slope's Pf, but may be the only ones to reach some house."""

import numpy as np

from ...models.search.spread import Marks
from ...models.slices.slip import Slip
from ..analysis.states.base import SlopeState
from ..analysis.states.section import SectionState

_FAR_OUT = 4.5  # standard deviations
_NEARLY = 1.25  # the safety up to which a slip is kept
_STRENGTHS = ("c", "phi", "c_suction", "c_gradient")


def in_the_tails(state: SlopeState, marks: Marks) -> list[list[Slip]]:
    """Those that fail, or nearly, with one variable far from its median, the weakest first.

    A plain slope of one soil has none but its usual ones.
    """
    if not isinstance(state, SectionState):
        return []
    section, found = state.scenario.section, []
    if section.layers == 1 and len(section.ground) <= 4 and not section.loads:
        return []
    for number, key in enumerate(state.variables.keys):
        for sign in (-1,) if key.key in _STRENGTHS else (-1, 1):
            u = np.zeros((1, len(state.variables)))
            u[0, number] = sign * _FAR_OUT
            slips = state.spread(u, marks, _NEARLY)
            found.append([slips[row] for row in np.argsort(state.safety_on_each(u, slips)[0])])
    return found


def learn_lesser_slips(state: SlopeState, marks: Marks) -> None:
    """The weakest in each direction whose scar lies in each stretch of the ground, half the relief long."""
    for slips in in_the_tails(state, marks):
        assert isinstance(state, SectionState)
        stretch = max(state.scenario.section.relief / 2, 1.0)
        by_place = {(own.view.mirrored, round(own.points[-1, 0] / stretch)): own for own in reversed(slips)}
        state.surfaces.keep(list(by_place.values()))
