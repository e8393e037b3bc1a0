"""Numbers with units and ranges, and values that may be random."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from ....reliability import (
    Beta,
    Distribution,
    Exponential,
    Gumbel,
    Lognormal,
    Normal,
    Triangular,
    TruncatedNormal,
    Uniform,
    Weibull,
)
from ...language.errors import quote, quote_all, suggest
from .. import units

_MOMENTS = ("mean", "sd", "cov")
# Each distribution with the keys that it needs and those that it may have.
DISTRIBUTIONS: dict[str, tuple[Callable[..., Distribution], tuple[str, ...], tuple[str, ...]]] = {
    "lognormal": (Lognormal, ("mean",), _MOMENTS),
    "normal": (Normal, ("mean",), _MOMENTS),
    "truncated_normal": (TruncatedNormal, ("mean",), (*_MOMENTS, "low", "high")),
    "uniform": (Uniform, ("low", "high"), ()),
    "triangular": (Triangular, ("low", "mode", "high"), ()),
    "beta": (Beta, ("mean", "low", "high"), _MOMENTS),
    "gumbel": (Gumbel, ("mean",), _MOMENTS),
    "weibull": (Weibull, ("mean",), _MOMENTS),
    "exponential": (Exponential, ("mean",), ()),
}
_KEYS = (*_MOMENTS, "low", "mode", "high", "dist", "assumed")
_GREATEST_COV = 3.0


@dataclass(frozen=True)
class Range:
    """A quantity's kind and the values that it can take, in Lereng's own unit."""

    kind: units.Kind
    low: float
    high: float

    def looks_like_density(self, number: float) -> bool:
        return self.kind == "weight" and 0.3 <= number < 3.5

    def check(self, number: float) -> float:
        if not self.low <= number <= self.high:
            unit = f" {units.own_unit(self.kind)}".rstrip().replace(" °", "°")
            raise ValueError(
                f"{number:.6g}{unit} is out of range. Check its unit, and keep it between {self.low:g} "
                f"and {self.high:g}."
            )
        return number

    def read(self, given: object) -> float:
        number, unit = units.split(given)
        if not unit and self.looks_like_density(number):
            raise ValueError(
                f'{number:g} has no unit and is very low for kN/m3. If it is in g/cm3, write "{number:g} g/cm3".'
            )
        return self.check(number * units.factor(unit, self.kind))

    def write(self, number: float) -> float | str:
        return f"{number!r} kN/m3" if self.looks_like_density(number) else number


@dataclass(frozen=True)
class Value:
    """A fixed or random input. Samples are held within `range`, so a normal c is cut off at zero."""

    mean: float
    range: Range
    written: Any = field(hash=False)
    distribution: Distribution | None = field(default=None, compare=False)
    assumed: bool = False
    lost_scatter: bool = False


def read_value(given: object, within: Range) -> Value:
    if isinstance(given, Value):
        return given
    if not isinstance(given, dict):
        number = within.read(given)
        return Value(number, within, within.write(number))
    for key in given:
        if key not in _KEYS:
            raise ValueError(f"The key {quote(key)} is not known. {suggest(key, _KEYS)}")
    name = _distribution_name(given, within)
    numbers = _numbers(given, within)
    if 0 in (numbers.get("sd"), numbers.get("cov")):
        return read_value(within.write(numbers["mean"]), within)
    try:
        distribution = DISTRIBUTIONS[name][0](**numbers)
    except ValueError:
        if numbers.get("mean") != 0:
            raise
        return _fixed_at_zero(given, within)
    written = {key: number if key in ("sd", "cov") else within.write(number) for key, number in numbers.items()}
    assumed = given.get("assumed") is True
    return Value(
        distribution.mean,
        within,
        {**written, "dist": name, **({"assumed": True} if assumed else {})},
        distribution,
        assumed,
    )


def _fixed_at_zero(given: dict[str, object], within: Range) -> Value:
    """A mean of 0 leaves no scatter to a cov, nor to a distribution that cannot go below 0.

    A cov on a soil's c of 0 is only a sheet's habit. Any other such scatter was meant, and brings a caution.
    """
    was_meant = "sd" in given or ("cov" in given and within.low < 0)
    return Value(0.0, within, dict(given) if was_meant else 0.0, lost_scatter=was_meant)


def _distribution_name(given: dict[str, object], within: Range) -> str:
    by_bounds = "triangular" if "mode" in given else "uniform"
    usual = by_bounds if "low" in given and "mean" not in given else "normal" if within.low < 0 else "lognormal"
    name = str(given.get("dist", usual)).lower().replace(" ", "_").replace("-", "_")
    if name not in DISTRIBUTIONS:
        raise ValueError(f"The distribution {quote(name)} is not known. {suggest(name, DISTRIBUTIONS)}")
    _, needed, optional = DISTRIBUTIONS[name]
    if missing := [key for key in needed if key not in given]:
        raise ValueError(f"The distribution {quote(name)} needs {quote_all(missing)}. Add it.")
    if extra := [key for key in given if key not in (*needed, *optional, "dist", "assumed")]:
        raise ValueError(f"The distribution {quote(name)} takes no {quote_all(extra)}. Leave it out, or change dist.")
    return name


def _numbers(given: dict[str, object], within: Range) -> dict[str, float]:
    numbers: dict[str, float] = {
        key: within.read(given[key]) for key in ("mean", "low", "mode", "high") if key in given
    }
    if "cov" in given:
        numbers["cov"] = Range("ratio", 0, math.inf).read(given["cov"])
        if numbers["cov"] > _GREATEST_COV:
            raise ValueError(f'A cov of {numbers["cov"]:g} is too large. For 30%, write "0.3".')
    if "sd" in given:
        sd, unit = units.split(given["sd"])
        numbers["sd"] = sd * units.factor(unit, within.kind)
        if not unit and sd and units.factor(units.split(given["mean"])[1], within.kind) != 1:
            raise ValueError("The mean has a unit and sd has none. Give sd its unit too, or use cov.")
    return numbers


def number(kind: units.Kind, low: float, high: float) -> PlainValidator:
    return PlainValidator(Range(kind, low, high).read)


def value(kind: units.Kind, low: float, high: float) -> PlainValidator:
    return PlainValidator(lambda given: read_value(given, Range(kind, low, high)))


WRITTEN = PlainSerializer(lambda given: given.written)
_FAR = 2e7  # m; survey coordinates reach ten million

Coordinate = Annotated[float, number("length", -_FAR, _FAR)]
Length = Annotated[float, number("length", 0, 5000)]
Size = Annotated[float, number("length", 0.01, 5000)]
Share = Annotated[float, number("ratio", 0, 1)]
Probability = Annotated[float, number("ratio", 1e-12, 0.999)]
Factor = Annotated[float, number("number", 0, 100)]
Rate = Annotated[float, number("speed", 0, 1e-3)]
Latitude = Annotated[float, number("angle", -360, 360)]

Stress = Annotated[Value, value("stress", 0, 1e6), WRITTEN]
Friction = Annotated[Value, value("angle", 0, 89), WRITTEN]
Weight = Annotated[Value, value("weight", 1e-9, 100), WRITTEN]
Ratio = Annotated[Value, value("ratio", 0, 1), WRITTEN]
Depth = Annotated[Value, value("length", 0, 5000), WRITTEN]
Shift = Annotated[Value, value("length", -5000, 5000), WRITTEN]
Multiplier = Annotated[Value, value("number", 0, 100), WRITTEN]
