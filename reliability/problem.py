"""A limit state with its random variables. Failure is g <= 0."""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from .arrays import FloatArray
from .variables.distributions import as_distribution
from .variables.nataf import Correlation, normal_correlation

LimitState = Callable[..., Any]


class LimitStateError(ValueError):
    """The limit state raised, or did not return one number per sample."""


class StandardProblem(Protocol):
    """All that an engine needs: g at points in independent standard normal space, one a row."""

    @property
    def dimension(self) -> int: ...

    def evaluate(self, u: FloatArray) -> FloatArray: ...


@dataclass(frozen=True)
class InStandardSpace:
    """A limit state written directly on independent standard normals."""

    function: Callable[[FloatArray], FloatArray]
    dimension: int

    def evaluate(self, u: FloatArray) -> FloatArray:
        return self.function(u)


def vectorise(function: Callable[..., float]) -> LimitState:
    """Wrap a limit state that takes one number per variable, so that it takes arrays."""

    @functools.wraps(function)
    def over_arrays(**values: FloatArray) -> FloatArray:
        rows = zip(*(column.tolist() for column in values.values()), strict=True)
        return np.array([function(**dict(zip(values, row, strict=True))) for row in rows], dtype=float)

    return over_arrays


def with_own_arguments(g: LimitState, names: Sequence[str]) -> Callable[[Mapping[str, FloatArray]], Any]:
    """Call `g` with just the variables that it names, or with all if it takes `**`."""
    parameters = inspect.signature(g).parameters.values()
    named = [p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    missing = [p.name for p in named if p.default is p.empty and p.name not in names]
    if missing:
        raise ValueError(f"The limit state takes {missing}, but the variables are {list(names)}.")
    if any(p.kind is p.VAR_POSITIONAL for p in parameters) and not named:
        return lambda values: g(*(values[name] for name in names))
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    used = names if takes_all else [p.name for p in named if p.name in names]
    return lambda values: g(**{name: values[name] for name in used})


class Problem:
    """A limit state and the joint distribution of its variables.

    Parameters
    ----------
    g
        Takes one array per variable, by name, and returns one value per sample.
    variables
        Lereng, frozen `scipy.stats` or chaospy distributions, by name.
    correlation
        Pearson correlations of the variables themselves, by pair of names.
    """

    def __init__(self, g: LimitState, variables: Mapping[str, object], correlation: Correlation | None = None) -> None:
        if not variables:
            raise ValueError("A problem needs at least one random variable.")
        self.variables = {name: as_distribution(name, given) for name, given in variables.items()}
        self.names = tuple(self.variables)
        self.correlation = {pair: rho for pair, rho in (correlation or {}).items() if rho != 0}
        self.normal_correlation = normal_correlation(self.variables, correlation or {})
        self.cholesky: FloatArray = np.linalg.cholesky(self.normal_correlation).astype(float)
        self._g = with_own_arguments(g, self.names)

    @property
    def dimension(self) -> int:
        return len(self.names)

    def correlate(self, u: FloatArray) -> FloatArray:
        """Each variable's own standard normal, from independent ones."""
        return u @ self.cholesky.T if self.correlation else u

    def marginals(self, z: FloatArray) -> dict[str, FloatArray]:
        """The variables in their own units, from their own standard normals."""
        with np.errstate(all="ignore"):
            return {name: d.from_standard(z[:, i]) for i, (name, d) in enumerate(self.variables.items())}

    def physical(self, u: FloatArray) -> dict[str, FloatArray]:
        """The variables in their own units, from independent standard normals."""
        return self.marginals(self.correlate(u))

    def evaluate(self, u: FloatArray) -> FloatArray:
        """g at points in independent standard normal space, one a row."""
        return self.at(self.physical(u))

    def at(self, values: Mapping[str, FloatArray]) -> FloatArray:
        """g at physical values. NaN comes back as it is, for the engine to count."""
        count = len(values[self.names[0]])
        try:
            g = self._call(values)
        except MemoryError:
            raise
        except Exception as error:
            raise self._locate(values, error) from error
        if g.shape == (count,):
            return g
        if g.ndim == 0 and all(self._call(_rows(values, i, i + 1)) == g for i in {0, count // 2, count - 1}):
            return np.full(count, float(g))
        raise LimitStateError(
            f"The limit state returned shape {g.shape} for {count} samples, the first at {_point(values)}. "
            "It must return one value per sample; wrap a scalar function in vectorise()."
        )

    def _call(self, values: Mapping[str, FloatArray]) -> FloatArray:
        with np.errstate(all="ignore"):
            g = np.asarray(self._g({name: column.copy() for name, column in values.items()}))
        if g.dtype.kind not in "fiu":
            raise TypeError(f"g must be a real number, not {g.dtype}")
        return g.astype(float, copy=False)

    def _locate(self, values: Mapping[str, FloatArray], error: Exception) -> LimitStateError:
        """Bisect for one sample that raises."""
        while (count := len(values[self.names[0]])) > 1:
            for half in (_rows(values, 0, count // 2), _rows(values, count // 2, count)):
                try:
                    self._call(half)
                except Exception:
                    values = half
                    break
            else:
                break
        hint = " If it takes single numbers, wrap it in vectorise()." if "array" in str(error) else ""
        return LimitStateError(f"The limit state raised {error!r} at {_point(values)}.{hint}")


def _rows(values: Mapping[str, FloatArray], start: int, stop: int) -> dict[str, FloatArray]:
    return {name: column[start:stop] for name, column in values.items()}


def _point(values: Mapping[str, FloatArray]) -> str:
    return ", ".join(f"{name}={column[0]:.6g}" for name, column in values.items())
