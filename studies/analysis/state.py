"""What the limit states of slopes and walls have in common."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...models.arrays import FloatArray, Number
from ...reliability import Estimate, Problem
from ...reliability.approximation.form import DesignPoint
from ..inputs.schema.study import Study
from .inputs import Draw


def design_points(estimate: Estimate) -> tuple[DesignPoint, ...]:
    """Nearest first; none if FORM was not run or did not converge."""
    return estimate.form.points if estimate.form else ()


class State:
    """One slope or wall in one condition. Points in standard space have a column per name, then any field's."""

    field_size = 0

    def __init__(self, study: Study, rule_name: str) -> None:
        self.study, self.condition_name = study, rule_name
        self.condition = study.all_conditions.get(rule_name) or study.after_rain()[1]
        self.rule = (rule_name, self.condition)
        self.design_points: list[FloatArray] = []

    def read_inputs(self, draw: Draw) -> object:
        """Ask `draw` for every input."""
        raise NotImplementedError

    def margin(self, draw: Draw) -> Number:
        """g; failure is g <= 0."""
        raise NotImplementedError

    @cached_property
    def inputs(self) -> Draw:
        draw = Draw()
        self.read_inputs(draw)
        return draw

    @property
    def names(self) -> list[str]:
        return list(self.inputs.random)

    @property
    def assumed(self) -> list[str]:
        return [name for name, value in self.inputs.random.items() if value.assumed]

    @property
    def dimension(self) -> int:
        return len(self.names) + self.field_size

    def problem_of(self, margin: Callable[[Draw], Number]) -> Problem:
        def g(**values: FloatArray) -> FloatArray:
            return np.broadcast_to(margin(Draw(values)), len(values[self.names[0]])).copy()

        variables = {name: value.distribution for name, value in self.inputs.random.items()}
        return Problem(g, variables, self.inputs.correlation)

    @cached_property
    def problem(self) -> Problem:
        """With a single variable in place of each field."""
        return self.problem_of(self.margin)

    def draw(self, u: FloatArray) -> Draw:
        return Draw(self.problem.physical(u[:, : len(self.names)]) if self.names else None)

    def evaluate(self, u: FloatArray) -> FloatArray:
        return np.broadcast_to(self.margin(self.draw(u)), len(u)).copy()
