"""A mixture of normal densities in standard space, from which to draw weighted samples."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from ..arrays import FloatArray


@dataclass(frozen=True)
class Mixture:
    """Components with their `shares`, `centres`, and `factors` F such that the covariance is F F'."""

    shares: FloatArray
    centres: FloatArray
    factors: FloatArray

    @classmethod
    def around(cls, centres: FloatArray) -> Self:
        """Equal components of unit variance."""
        count, size = centres.shape
        return cls(np.full(count, 1 / count), centres, np.tile(np.eye(size), (count, 1, 1)))

    def draw(self, rng: np.random.Generator, samples: int) -> tuple[FloatArray, FloatArray]:
        """Points, and the logarithm of each one's weight: the standard density over the mixture's."""
        component = rng.choice(len(self.shares), samples, p=self.shares)
        u = rng.standard_normal((samples, self.centres.shape[1]))
        for k, (centre, factor) in enumerate(zip(self.centres, self.factors, strict=True)):
            u[component == k] = centre + u[component == k] @ factor.T
        return u, self.log_weights(u)

    def log_weights(self, u: FloatArray) -> FloatArray:
        return np.asarray(-(u**2).sum(axis=1) / 2 - np.logaddexp.reduce(self._log_densities(u), axis=0))

    def _log_densities(self, u: FloatArray) -> FloatArray:
        rows = []
        for share, centre, factor in zip(self.shares, self.centres, self.factors, strict=True):
            z = (u - centre) @ np.linalg.inv(factor).T
            rows.append(np.log(share) - np.linalg.slogdet(factor)[1] - (z**2).sum(axis=1) / 2)
        return np.array(rows)

    def refit(self, points: FloatArray, log_weights: FloatArray) -> "Mixture":
        """One cross-entropy step toward the weighted failing points.

        A component widens where its points clearly spread, and never narrows below unit variance,
        which keeps the weights' variance finite.
        """
        size = points.shape[1]
        weights = special.softmax(log_weights) * special.softmax(self._log_densities(points), axis=0)
        centres, factors = self.centres.copy(), self.factors.copy()
        for k, own in enumerate(weights):
            if own.sum() < 1e-12:
                continue
            own = own / own.sum()
            effective = 1 / (own**2).sum()
            centres[k] += (own @ points - centres[k]) * effective / (effective + size)
            offsets = points - centres[k]
            variances, axes = np.linalg.eigh(offsets.T @ (own[:, None] * offsets))
            clear = variances > (1 + np.sqrt(size / effective)) ** 2
            factors[k] = axes * np.sqrt(np.where(clear, 1.2 * variances, 1.0))
        return Mixture(0.9 * weights.sum(axis=1) + 0.1 / len(centres), centres, factors)

    def defended(self) -> "Mixture":
        """With a tenth of the samples spread wider, to bound the weights of failures that lie aside."""
        wider = self.factors * (1 + 1.2 / np.sqrt(self.centres.shape[1]))
        shares = np.concatenate([0.9 * self.shares, 0.1 * self.shares])
        return Mixture(shares, np.vstack([self.centres] * 2), np.concatenate([self.factors, wider]))
