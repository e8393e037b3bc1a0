"""What every limit state offers, and what those of slopes add."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ....models.arrays import FloatArray, Number
from ....reliability import Problem
from ...scenario.slopes import SlopeScenario
from ...scenario.variables import Draw, Variables


class LimitState(ABC):
    """A point in standard space has a column for each of the `variables`, then `field_size` for any fields."""

    variables: Variables
    field_size = 0

    @abstractmethod
    def margin(self, draw: Draw) -> Number:
        """g, with a single variable in place of each field."""

    @property
    def dimension(self) -> int:
        return len(self.variables) + self.field_size

    @cached_property
    def problem(self) -> Problem:
        """`margin` by the variables' names and in their own units."""
        return self.variables.problem(self.margin)

    def evaluate(self, u: FloatArray) -> FloatArray:
        return np.broadcast_to(self.margin(self.variables.draw(u)), len(u)).copy()


class SlopeState(LimitState):
    """g = FS x model factor - 1. The audit makes `searches_a_round` full searches at a time, or none."""

    scenario: SlopeScenario
    searches_a_round = 0

    @abstractmethod
    def fs(self, draw: Draw) -> FloatArray:
        """Quickly, for any number of samples."""

    @abstractmethod
    def searched_fs(self, scenario: SlopeScenario) -> float:
        """At the means of this scenario with other strengths, by a fresh search. With no solution it is 0."""

    def learn_means(self) -> None:
        """Search at the means in full."""

    def learn(self, u: FloatArray) -> float:
        """Search these points in full. Returns the most by which `fs` was too high there, as a share."""
        return 0.0

    def cross_check(self, u: FloatArray, seed: int) -> float:
        """As `learn`, by a search of another kind."""
        return 0.0

    def margin(self, draw: Draw) -> Number:
        return self.fs(draw) * draw(self.scenario.model_factor) - 1
