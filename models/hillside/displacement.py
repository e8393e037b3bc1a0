"""How far a slope moves in an earthquake, by published regressions on its yield coefficient ky."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import FloatArray, Number

LEAST_KY = 0.01  # The regressions say nothing of a slope that barely stands, and Bray's turn over below this.


class Shaking(NamedTuple):
    """`sa` is in g, at 1.3 times the mass's `period` for the crustal model and at 1.5 times for subduction."""

    model: str
    pga: float
    magnitude: float | None = None
    period: float = 0.0
    sa: float | None = None


class Displacement(NamedTuple):
    """It is lognormal about the `median` in m, with this sd of its logarithm, if the slope `moves` at all."""

    median: FloatArray
    scatter: float
    moves: Number = 1.0

    def beyond(self, limit: float) -> FloatArray:
        with np.errstate(divide="ignore"):
            return np.asarray(self.moves * special.ndtr(np.log(self.median / limit) / self.scatter))


def displacement(ky: Number, shaking: Shaking) -> Displacement:
    ky = np.maximum(ky, LEAST_KY)
    return {"jibson": _jibson, "crustal": _crustal, "subduction": _subduction}[shaking.model](ky, shaking)


def _jibson(ky: Number, shaking: Shaking) -> Displacement:
    """Jibson (2007), equation 7 with a magnitude and 6 without."""
    ratio = np.minimum(ky / shaking.pga, 1.0)
    if shaking.magnitude is None:
        return Displacement(10**0.215 * (1 - ratio) ** 2.341 * ratio**-1.438 / 100, 0.510 * math.log(10))
    size = 10 ** (-2.710 + 0.424 * shaking.magnitude)
    return Displacement(size * (1 - ratio) ** 2.335 * ratio**-1.478 / 100, 0.454 * math.log(10))


def _crustal(ky: Number, shaking: Shaking) -> Displacement:
    """Bray and Macedo (2019), without a near-fault pulse."""
    assert shaking.magnitude
    x, y, period = np.log(ky), math.log(shaking.sa or shaking.pga), shaking.period
    first = -4.684 - 9.471 * period if period < 0.1 else -5.981 + 3.223 * period - 0.945 * period**2
    log = first - 2.482 * x - 0.244 * x**2 + 0.344 * x * y + 2.649 * y - 0.090 * y**2 + 0.603 * shaking.magnitude
    if period <= 0.7:
        moves = -2.48 - 2.97 * x - 0.12 * x**2 - 0.72 * period * x + 1.70 * period + 2.78 * y
    else:
        moves = -3.42 - 4.93 * x - 0.30 * x**2 - 0.35 * period * x - 0.62 * period + 2.86 * y
    return Displacement(np.exp(log) / 100, 0.72, special.ndtr(moves))


def _subduction(ky: Number, shaking: Shaking) -> Displacement:
    """Bray, Macedo and Travasarou (2018). It is taken always to move, which is on the safe side."""
    assert shaking.magnitude
    x, y, period = np.log(ky), math.log(shaking.sa or shaking.pga), shaking.period
    first = -5.864 - 9.421 * period if period < 0.1 else -6.896 + 3.081 * period - 0.803 * period**2
    log = first - 3.353 * x - 0.390 * x**2 + 0.538 * x * y + 3.060 * y - 0.225 * y**2 + 0.550 * shaking.magnitude
    return Displacement(np.exp(log) / 100, 0.73)
