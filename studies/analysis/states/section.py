"""A section, in which each sample fails on its own weakest surface."""

import numpy as np

from ....models import Materials, NoSolutionError, factor_of_safety
from ....models.arrays import FloatArray, IntArray
from ....models.search.critical import CriticalSurfaces
from ....models.search.solution import Solution
from ....models.search.spread import Marks
from ....models.slices.slip import Slip
from ...scenario.slopes import SectionScenario, SlopeScenario
from ...scenario.variables import MEANS, Draw
from .base import SlopeState

_KEPT_GAIN = 1e-3  # A surface is kept if it lowers some sample's FS by this share.


class SectionState(SlopeState):
    scenario: SectionScenario

    def __init__(self, scenario: SectionScenario) -> None:
        self.scenario, self.variables = scenario, scenario.variables
        self.surfaces = CriticalSurfaces(scenario.section, scenario.methods[0], scenario.surface)
        if self.surfaces.searches:
            self.searches_a_round = 6 if scenario.surface == "noncircular" else 16  # Circles cost far less.

    def materials_at(self, u: FloatArray) -> Materials:
        return self.scenario.materials(self.variables.draw(u))

    def fs(self, draw: Draw) -> FloatArray:
        return self.surfaces.fs(self.scenario.materials(draw))[0]

    def margins_on(self, u: FloatArray, among: list[Slip] | None) -> FloatArray:
        """g on just these surfaces, or with None on all."""
        fs = self.surfaces.fs(self.materials_at(u), among)[0]
        return np.broadcast_to(fs * self.variables.draw(u)(self.scenario.model_factor) - 1, len(u)).copy()

    def winners(self, u: FloatArray) -> IntArray:
        """Each sample's weakest among `surfaces.slips`, or -1."""
        return self.surfaces.fs(self.materials_at(u))[1]

    def searched_fs(self, scenario: SlopeScenario) -> float:
        assert isinstance(scenario, SectionScenario)
        return float(np.nan_to_num(self.surfaces.search(scenario.materials(MEANS))[0][0]))

    def learn_means(self) -> None:
        if not self.surfaces.slips:
            self.surfaces.learn(self.scenario.materials(MEANS))

    def learn(self, u: FloatArray) -> float:
        if not len(u):
            return 0.0
        return float(min(self.surfaces.learn(self.materials_at(u), _KEPT_GAIN).max(), 1.0))

    def cross_check(self, u: FloatArray, seed: int) -> float:
        return float(min(self.surfaces.cross_check(self.materials_at(u), seed, _KEPT_GAIN).max(), 1.0))

    def spread(self, u: FloatArray, marks: Marks, ceiling: float) -> list[Slip]:
        """For one point, the weakest slip at each mark, if its FS times the model factor is under the `ceiling`."""
        factor = float(np.ravel(self.variables.draw(u)(self.scenario.model_factor))[0])
        return self.surfaces.spread(self.materials_at(u), marks, ceiling / max(factor, 1e-9))

    def safety_on_each(self, u: FloatArray, slips: list[Slip], cutoff: float = np.inf) -> FloatArray:
        """FS times the model factor, with a row for each point. Infinite where a slip has none under the `cutoff`."""
        factor = np.maximum(self.variables.draw(u)(self.scenario.model_factor), 1e-9)
        fs = self.surfaces.fs_on_each(self.materials_at(u), slips, cutoff / np.min(factor))
        return np.broadcast_to(fs * np.reshape(factor, (-1, 1)), (len(u), len(slips)))


def solutions(scenario: SectionScenario) -> dict[str, Solution | None]:
    """Each method's own critical surface at the means. Raises if the limit state's method has none."""
    found: dict[str, Solution | None] = {}
    for method in scenario.methods:
        try:
            found[method] = factor_of_safety(scenario.section, scenario.materials(MEANS), method, scenario.surface)
        except NoSolutionError:
            if method == scenario.methods[0]:
                raise
            found[method] = None
    return found
