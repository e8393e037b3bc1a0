"""An infinite slope."""

import numpy as np

from ....models.arrays import FloatArray
from ...scenario.slopes import InfiniteScenario, SlopeScenario
from ...scenario.variables import MEANS, Draw
from .base import SlopeState


class InfiniteState(SlopeState):
    scenario: InfiniteScenario

    def __init__(self, scenario: InfiniteScenario) -> None:
        self.scenario, self.variables = scenario, scenario.variables

    def fs(self, draw: Draw) -> FloatArray:
        return np.atleast_1d(self.scenario.fs(draw))

    def searched_fs(self, scenario: SlopeScenario) -> float:
        assert isinstance(scenario, InfiniteScenario)
        return float(np.nan_to_num(scenario.fs(MEANS)))
