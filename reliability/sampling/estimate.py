"""What the sampling engines return."""

import html
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy import special

from ..approximation.form import FormResult
from ..arrays import FloatArray
from ..notices import notice

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Z95 = 1.959964
_KEPT_POINTS = 10_000
_KEPT_NUMBERS = 4_000_000


@dataclass(frozen=True)
class Failures:
    """A sample of the failure domain: points in standard space, their g, and weights summing to 1."""

    points: FloatArray
    g: FloatArray
    weights: FloatArray

    @classmethod
    def of(cls, points: FloatArray, g: FloatArray, weights: FloatArray | None = None) -> Self:
        """Keep a bounded number of the first points, which are as random as any."""
        kept = slice(room_for(points.shape[1]))
        weights = (np.ones(len(g)) if weights is None else weights)[kept]
        return cls(points[kept].copy(), g[kept].copy(), weights / (weights.sum() or 1.0))

    def resample(self, count: int) -> FloatArray:
        """`count` points of equal weight, by systematic resampling."""
        if not len(self.g):
            return self.points
        picks = np.searchsorted(np.cumsum(self.weights), (np.arange(count) + 0.5) / count)
        return np.asarray(self.points[np.minimum(picks, len(self.g) - 1)])


def room_for(dimension: int) -> int:
    """How many failing points an estimate keeps."""
    return min(_KEPT_POINTS, _KEPT_NUMBERS // dimension)


@dataclass(frozen=True)
class Estimate:
    """A failure probability with its 95% interval and the engine that gave it.

    `invalid` samples had no g (NaN) and are counted as failures. `beta` is -Phi^-1(pf), and None
    when no failure, or no survival, was seen. `form` is set by `failure_probability`.
    """

    pf: float
    interval: tuple[float, float]
    beta: float | None
    engine: str
    evaluations: int
    failures: Failures = field(repr=False, compare=False)
    invalid: int = 0
    warnings: tuple[str, ...] = ()
    form: FormResult | None = field(default=None, repr=False, compare=False)

    @property
    def cov(self) -> float:
        """Sampling error relative to the rarer outcome, failure or survival."""
        if self.beta is None:
            return np.inf
        return float((self.interval[1] - self.interval[0]) / (2 * Z95 * special.ndtr(-abs(self.beta))))

    def _facts(self) -> dict[str, str]:
        low, high = self.interval
        return {
            "Pf": f"{self.pf:.3g}" if self.pf else f"below {high:.2g}",
            "95% interval": f"{low:.3g} to {high:.3g}",
            **({} if self.beta is None else {"beta": f"{self.beta:.2f}"}),
            "engine": self.engine,
            "evaluations": str(self.evaluations),
        }

    def __repr__(self) -> str:
        facts = self._facts() | ({"warnings": str(len(self.warnings))} if self.warnings else {})
        return f"<Estimate: {', '.join(f'{name} {own}' for name, own in facts.items())}>"

    def _repr_html_(self) -> str:
        facts = [*self._facts().items(), *(("warning", own) for own in self.warnings)]
        rows = (f"<tr><th>{name}</th><td>{html.escape(own)}</td></tr>" for name, own in facts)
        return f"<table>{''.join(rows)}</table>"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Pf with its interval, beside FORM's if that was run."""
        from ..plots import plot_estimate

        return plot_estimate(self, ax)

    def warn(self, *warnings: str) -> Self:
        return replace(self, warnings=self.warnings + warnings)


def beta_of(pf: float) -> float | None:
    return float(-special.ndtri(pf)) if 0 < pf < 1 else None


def log_interval(pf: float, spread: float) -> tuple[float, float]:
    """An interval that is symmetric in log Pf, as weighted and multi-level estimates are skewed."""
    return float(pf * np.exp(-spread)), float(min(1.0, pf * np.exp(spread)))


def invalid_warning(invalid: int, evaluations: int) -> tuple[str, ...]:
    if not invalid:
        return ()
    return (notice("invalid_samples", invalid=invalid, evaluations=evaluations),)


def check_count(name: str, value: int, least: int = 1) -> int:
    if not value >= least or value != int(value):
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)
