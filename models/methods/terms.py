"""What a method of slices tells about itself, so that its FS can be checked slice by slice."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Number
from ..kernels import layout as at


class Terms(NamedTuple):
    """One value a slice. The sum of `resisting` over that of `driving` is the FS. `normal` is effective."""

    m_alpha: FloatArray
    normal: FloatArray
    resisting: FloatArray
    driving: FloatArray


class Bases:
    """The slices that a method has just solved, by their names in a textbook."""

    def __init__(self, g: FloatArray, facts: FloatArray, f: FloatArray) -> None:
        self.g, self.facts, self.f = g, facts, f
        self.sin, self.cos = g[at.SIN], g[at.COS]
        self.arm_x, self.arm_y = g[at.ARM_X], g[at.ARM_Y]
        self.weight, self.push, self.moment = f[at.VERTICAL], f[at.HORIZONTAL], f[at.MOMENT]
        self.tan_phi = f[at.TAN_PHI]
        length = g[at.WIDTH] * g[at.SECANT]
        self.uplift = f[at.PORE] * length
        self.adhesion = f[at.COHESION] * length - self.uplift * self.tan_phi
        self.shear_arm = self.arm_x * self.sin - self.arm_y * self.cos

    def m_alpha(self, fs: float) -> FloatArray:
        return np.asarray(self.cos + self.sin * self.tan_phi / fs)

    def normal(self, fs: float, shear_change: Number = 0.0) -> FloatArray:
        """The total normal force, from vertical equilibrium."""
        return np.asarray((self.weight + shear_change - self.adhesion * self.sin / fs) / self.m_alpha(fs))

    def strength(self, normal: FloatArray) -> FloatArray:
        return np.asarray(self.adhesion + normal * self.tan_phi)

    def by_moments(self, fs: float, normal: FloatArray) -> Terms:
        """Moments are divided by the mean arm, so that on a circle `driving` is W sin alpha."""
        normal_arm = self.arm_x * self.cos + self.arm_y * self.sin
        resisting = self.strength(normal) * self.shear_arm
        driving = self.weight * self.arm_x - self.push * self.arm_y - self.moment - normal * normal_arm
        mean_arm = self.shear_arm.mean()
        return Terms(self.m_alpha(fs), normal - self.uplift, resisting / mean_arm, driving / mean_arm)


TermsOf = Callable[[Bases, float], Terms]
