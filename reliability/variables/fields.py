"""Stationary standard normal random fields on a grid."""

from dataclasses import dataclass

import numpy as np

from ..arrays import FloatArray


@dataclass(frozen=True)
class ExponentialField:
    """A field with the correlation exp(-|dx| / lx - |dy| / ly), on nx by ny nodes dx and dy apart.

    The correlation is a product of two Markov ones, so a first-order recursion along each axis
    gives it exactly.
    """

    nx: int
    ny: int
    dx: float
    dy: float
    lx: float
    ly: float

    @property
    def size(self) -> int:
        return self.nx * self.ny

    def from_standard(self, u: FloatArray) -> FloatArray:
        """Realisations shaped (sample, nx, ny), from independent normals shaped (sample, size)."""
        field = u.reshape(-1, self.nx, self.ny).transpose(1, 2, 0).copy()
        for lines, step in ((field, self.dx / self.lx), (field.swapaxes(0, 1), self.dy / self.ly)):
            keep, fresh = np.exp(-step), np.sqrt(-np.expm1(-2 * step))
            for i in range(1, len(lines)):
                lines[i] = keep * lines[i - 1] + fresh * lines[i]
        return field.transpose(2, 0, 1)
