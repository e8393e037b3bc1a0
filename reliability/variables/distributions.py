"""Marginal distributions, given as engineers give them: a mean with sd or cov, or bounds.

Each maps a standard normal value to its own. The upper half goes through the survival function,
because Phi(u) rounds to 1 from u = 8.3 on.
"""

import math
from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np
from scipy import optimize, special

from ..arrays import FloatArray


class Distribution(ABC):
    """A random variable with its own `mean` and `sd`."""

    mean: float
    sd: float

    @abstractmethod
    def from_standard(self, u: FloatArray) -> FloatArray:
        """The value that has the same quantile as the standard normal value `u`."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}(mean={self.mean:g}, sd={self.sd:g})"


def _moments(mean: float, sd: float | None, cov: float | None, positive: bool = False) -> tuple[float, float]:
    if sd is None and cov is not None:
        sd = cov * abs(mean)
    elif sd is None or cov is not None:
        raise ValueError("Give either sd or cov, and not both.")
    if not (math.isfinite(mean) and math.isfinite(sd) and sd > 0):
        raise ValueError(f"The mean must be finite and the scatter above 0, not {mean:g} and {sd:g}.")
    if positive and mean <= 0:
        raise ValueError(f"This distribution needs a mean above 0, not {mean:g}. Use a normal one instead.")
    return float(mean), float(sd)


def _check_bounds(low: float, high: float) -> None:
    if not low < high:
        raise ValueError(f"low must be below high, not {low:g} and {high:g}.")


class Normal(Distribution):
    """Normal distribution."""

    def __init__(self, mean: float, sd: float | None = None, *, cov: float | None = None) -> None:
        self.mean, self.sd = _moments(mean, sd, cov)

    def from_standard(self, u: FloatArray) -> FloatArray:
        return self.mean + self.sd * u


class Lognormal(Distribution):
    """Lognormal distribution, by the mean and sd of the variable itself, not of its logarithm."""

    def __init__(self, mean: float, sd: float | None = None, *, cov: float | None = None) -> None:
        self.mean, self.sd = _moments(mean, sd, cov, positive=True)
        self._log_sd = math.sqrt(math.log1p((self.sd / self.mean) ** 2))

    def from_standard(self, u: FloatArray) -> FloatArray:
        return self.mean * np.exp(self._log_sd * (u - self._log_sd / 2))


class Gumbel(Distribution):
    """Gumbel distribution of largest values."""

    def __init__(self, mean: float, sd: float | None = None, *, cov: float | None = None) -> None:
        self.mean, self.sd = _moments(mean, sd, cov)

    def from_standard(self, u: FloatArray) -> FloatArray:
        scale = self.sd * math.sqrt(6) / math.pi
        return np.asarray(self.mean - scale * (np.euler_gamma + np.log(-special.log_ndtr(u))))


class Weibull(Distribution):
    """Two-parameter Weibull distribution of smallest values, bounded by zero."""

    def __init__(self, mean: float, sd: float | None = None, *, cov: float | None = None) -> None:
        self.mean, self.sd = _moments(mean, sd, cov, positive=True)
        target = math.log1p((self.sd / self.mean) ** 2)
        self._power: float = optimize.brentq(  # 1 / shape
            lambda p: math.lgamma(1 + 2 * p) - 2 * math.lgamma(1 + p) - target, 0, 100, xtol=1e-15
        )

    def from_standard(self, u: FloatArray) -> FloatArray:
        return np.asarray(self.mean / math.gamma(1 + self._power) * (-special.log_ndtr(-u)) ** self._power)


class Exponential(Distribution):
    """Exponential distribution, starting at zero."""

    def __init__(self, mean: float) -> None:
        self.mean, self.sd = _moments(mean, None, 1.0, positive=True)

    def from_standard(self, u: FloatArray) -> FloatArray:
        return np.asarray(-self.mean * special.log_ndtr(-u))


class Uniform(Distribution):
    """Uniform distribution between two bounds."""

    def __init__(self, low: float, high: float) -> None:
        _check_bounds(low, high)
        self.low, self.high = low, high
        self.mean, self.sd = _moments((low + high) / 2, (high - low) / math.sqrt(12), None)

    def from_standard(self, u: FloatArray) -> FloatArray:
        tail = (self.high - self.low) * special.ndtr(-np.abs(u))
        return np.asarray(np.where(u < 0, self.low + tail, self.high - tail))


class _Scipy(Distribution):
    """A frozen `scipy.stats` distribution."""

    def __init__(self, frozen: Any) -> None:
        self._frozen = frozen
        self.mean, self.sd = float(frozen.mean()), float(frozen.std())

    def from_standard(self, u: FloatArray) -> FloatArray:
        u = np.asarray(u, dtype=float)
        tail, lower = special.ndtr(-np.abs(u)), u < 0
        x = np.empty_like(u)
        x[lower], x[~lower] = self._frozen.ppf(tail[lower]), self._frozen.isf(tail[~lower])
        return x


class Triangular(_Scipy):
    """Triangular distribution, by its least, likeliest and greatest value."""

    def __init__(self, low: float, mode: float, high: float) -> None:
        from scipy import stats

        _check_bounds(low, high)
        if not low <= mode <= high:
            raise ValueError(f"The mode {mode:g} must lie between low and high.")
        super().__init__(stats.triang((mode - low) / (high - low), low, high - low))
        self.low, self.mode, self.high = low, mode, high

    def from_standard(self, u: FloatArray) -> FloatArray:
        span, below, above = self.high - self.low, special.ndtr(u), special.ndtr(-u)
        rising = self.low + np.sqrt(below * span * (self.mode - self.low))
        falling = self.high - np.sqrt(above * span * (self.high - self.mode))
        return np.asarray(np.where(below * span < self.mode - self.low, rising, falling))


class Beta(_Scipy):
    """Beta distribution with a given mean and scatter between two bounds."""

    def __init__(
        self, mean: float, sd: float | None = None, *, cov: float | None = None, low: float, high: float
    ) -> None:
        from scipy import stats

        _check_bounds(low, high)
        mean, sd = _moments(mean, sd, cov)
        size = (mean - low) * (high - mean) / sd**2 - 1
        if not 0 < size < math.inf:
            raise ValueError(_unreachable(mean, sd, low, high))
        share = (mean - low) / (high - low)
        super().__init__(stats.beta(share * size, (1 - share) * size, low, high - low))


def _unreachable(mean: float, sd: float, low: float, high: float) -> str:
    return f"A mean of {mean:g} with sd {sd:g} does not fit between {low:g} and {high:g}. Widen the bounds."


class TruncatedNormal(Distribution):
    """A normal distribution cut at bounds, with the given mean and scatter after the cut.

    `TruncatedNormal.cut` takes the mean and sd from before the cut instead.
    """

    def __init__(
        self,
        mean: float,
        sd: float | None = None,
        *,
        cov: float | None = None,
        low: float = -math.inf,
        high: float = math.inf,
    ) -> None:
        _check_bounds(low, high)
        own_mean, own_sd = _moments(mean, sd, cov)

        def misfit(p: FloatArray) -> list[float]:
            self._cut(own_mean + own_sd * p[0], own_sd * math.exp(p[1]), low, high)
            return [(self.mean - own_mean) / own_sd, self.sd / own_sd - 1]

        fit = optimize.least_squares(misfit, [0.0, 0.0], bounds=([-1e3, -1], [1e3, 4]), gtol=1e-14)
        if max(map(abs, misfit(fit.x))) > 1e-6:
            raise ValueError(_unreachable(own_mean, own_sd, low, high))

    @classmethod
    def cut(cls, parent: Normal, low: float = -math.inf, high: float = math.inf) -> Self:
        """What is left of `parent` between the bounds."""
        _check_bounds(low, high)
        self = cls.__new__(cls)
        self._cut(parent.mean, parent.sd, low, high)
        return self

    def _cut(self, centre: float, scale: float, low: float, high: float) -> None:
        self.low, self.high, self._centre, self._scale = low, high, centre, scale
        self._a, self._b = (low - centre) / scale, (high - centre) / scale
        # The closed-form variance cancels to noise far in a tail, so integrate around the peak.
        peak = min(max(0.0, self._a), self._b)
        reach = math.sqrt(peak**2 + 80) - abs(peak)
        start, stop = max(self._a - peak, -reach), min(self._b - peak, reach)
        nodes, weights = special.roots_legendre(96)
        t = start + (stop - start) * (nodes + 1) / 2
        weights = weights * np.exp(-t * (peak + t / 2))
        shift = np.average(t, weights=weights)
        self.mean = float(centre + scale * (peak + shift))
        self.sd = scale * math.sqrt(np.average((t - shift) ** 2, weights=weights))

    def from_standard(self, u: FloatArray) -> FloatArray:
        # Phi(z) = Phi(-u) Phi(a) + Phi(u) Phi(b), in logarithms and from the nearer tail.
        log = special.log_ndtr
        below = np.logaddexp(log(-u) + log(self._a), log(u) + log(self._b))
        above = np.logaddexp(log(-u) + log(-self._a), log(u) + log(-self._b))
        z = np.where(below < above, 1, -1) * special.ndtri_exp(np.minimum(below, above))
        return np.asarray(np.clip(self._centre + self._scale * z, self.low, self.high))


class _Chaospy(Distribution):
    """A chaospy distribution. It has no inverse survival function, so its upper tail ends at u = 8."""

    def __init__(self, distribution: Any) -> None:
        self._distribution = distribution
        nodes, weights = special.roots_hermitenorm(64)
        x = self.from_standard(nodes)
        self.mean = float(np.average(x, weights=weights))
        self.sd = math.sqrt(np.average((x - self.mean) ** 2, weights=weights))

    def from_standard(self, u: FloatArray) -> FloatArray:
        quantile = np.clip(special.ndtr(u), 1e-300, 1 - 1e-15)
        return np.asarray(self._distribution.inv(np.ravel(quantile)), dtype=float).reshape(np.shape(u))


def as_distribution(name: str, given: object) -> Distribution:
    """Accept one of ours, a frozen `scipy.stats` distribution or a chaospy distribution."""
    if isinstance(given, Distribution):
        return given
    if hasattr(given, "isf") and hasattr(given, "dist"):
        return _Scipy(given)
    if hasattr(given, "inv") and hasattr(given, "fwd"):
        return _Chaospy(given)
    raise TypeError(f"{name!r} is {given!r}, not a distribution. Use, for example, Normal(mean=1, sd=0.1).")
