"""Random inputs, each with an identity of its own, and the numbers drawn for them."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ...models.arrays import FloatArray, Number
from ...reliability import Distribution, Problem
from ..inputs.schema.values import Range


class Key(NamedTuple):
    """Where an input stands in the study. The parts are kept apart, so no user's name can imitate another key."""

    table: str
    owner: str
    key: str

    def __str__(self) -> str:
        return ".".join(filter(None, self))


@dataclass(frozen=True)
class RandomInput:
    """`variable` is the standard normal behind it: its own key, unless it is meant to move with another input.

    `name` is for results only. An input that `lasts` is the same every year; any other is drawn anew.
    """

    key: Key
    variable: Key
    name: str
    distribution: Distribution = dataclasses.field(compare=False)
    range: Range
    assumed: bool
    lasts: bool


Quantity = float | RandomInput


class Correlation(NamedTuple):
    first: RandomInput
    second: RandomInput
    rho: float


def mean_of(quantity: Quantity) -> float:
    return quantity.distribution.mean if isinstance(quantity, RandomInput) else quantity


def high_value_of(quantity: Quantity) -> float:
    """That which 95% of its samples stay under."""
    if not isinstance(quantity, RandomInput):
        return quantity
    return float(quantity.distribution.from_standard(np.array([1.645]))[0])


@dataclass(frozen=True)
class Draw:
    """Gives each quantity its number: an array of `samples`, or with none its mean.

    A random input that was not sampled raises KeyError, so that none can pass for a constant.
    """

    samples: Mapping[Key, FloatArray] | None = None

    def __call__(self, quantity: Quantity) -> Number:
        if self.samples is None or not isinstance(quantity, RandomInput):
            return mean_of(quantity)
        return np.clip(self.samples[quantity.key], quantity.range.low, quantity.range.high)

    def optional(self, quantity: Quantity | None) -> Number | None:
        return None if quantity is None else self(quantity)

    @property
    def count(self) -> int:
        return max(map(len, self.samples.values()), default=1) if self.samples else 1

    def rows(self, rows: slice) -> "Draw":
        return Draw({key: own[rows] for key, own in self.samples.items()}) if self.samples else self


MEANS = Draw()


def _declared(part: object) -> Iterator[RandomInput | Correlation]:
    """Whatever is random in a scenario, found in its fields, so that none can be forgotten."""
    if isinstance(part, RandomInput | Correlation):
        yield part
    elif isinstance(part, Declares):
        for field in dataclasses.fields(part):
            yield from _declared(getattr(part, field.name))
    elif isinstance(part, tuple):
        for item in part:
            yield from _declared(item)


@dataclass(frozen=True, eq=False)
class Declares:
    """A part of a scenario. Each random input in its fields is one of its `variables`."""

    @cached_property
    def variables(self) -> "Variables":
        return Variables.of(self)


@dataclass(frozen=True)
class Variables:
    """A point in standard space has one column for each of the `keys`."""

    inputs: tuple[RandomInput, ...]
    correlations: tuple[Correlation, ...]

    @classmethod
    def of(cls, part: Declares) -> Self:
        found = list(dict.fromkeys(_declared(part)))
        inputs = tuple(own for own in found if isinstance(own, RandomInput))
        return cls(inputs, tuple(own for own in found if isinstance(own, Correlation)))

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def keys(self) -> list[Key]:
        return list(dict.fromkeys(own.variable for own in self.inputs))

    @cached_property
    def names(self) -> dict[Key, str]:
        """Each variable's name in results. Where users' names make two alike, the later one is numbered."""
        names: dict[Key, str] = {}
        for own in self.inputs:
            if own.variable not in names:
                names[own.variable] = _unlike(own.name, set(names.values()))
        return names

    @property
    def assumed(self) -> list[str]:
        return list(dict.fromkeys(self.names[own.variable] for own in self.inputs if own.assumed))

    def problem(self, margin: Callable[[Draw], Number]) -> Problem:
        """The limit state in the inputs' own units. That takes a scenario with one input to each variable."""
        if len(self.inputs) != len(self):
            raise ValueError("inputs that move together must be drawn in standard space")

        def g(**columns: FloatArray) -> FloatArray:
            draw = Draw({own.key: columns[self.names[own.variable]] for own in self.inputs})
            return np.broadcast_to(margin(draw), draw.count).copy()

        return self._joined(g)

    def draw(self, u: FloatArray) -> Draw:
        """Inputs that share a variable each take the same quantile of their own distribution."""
        if not self.inputs:
            return MEANS
        normals = dict(zip(self.keys, self._joint.correlate(u[:, : len(self)]).T, strict=True))
        with np.errstate(all="ignore"):
            return Draw({own.key: own.distribution.from_standard(normals[own.variable]) for own in self.inputs})

    def normal_correlation(self, first: RandomInput, second: RandomInput) -> float:
        return float(self._joint.normal_correlation[self.keys.index(first.variable), self.keys.index(second.variable)])

    @cached_property
    def _joint(self) -> Problem:
        return self._joined(lambda: 0.0)

    def _joined(self, g: Callable[..., Number]) -> Problem:
        names = self.names
        marginals = {names[own.variable]: own.distribution for own in self.inputs}
        pairs = {(names[own.first.variable], names[own.second.variable]): own.rho for own in self.correlations}
        return Problem(g, marginals, pairs)


def _unlike(name: str, taken: set[str]) -> str:
    owner, dot, key = name.rpartition(".")
    number = 1
    while name in taken:
        number += 1
        name = f"{owner} ({number}){dot}{key}" if owner else f"{key} ({number})"
    return name
