"""Seeded slopes with one thin weak seam, and the best block that an engineer could give on it by hand."""

import itertools
from dataclasses import dataclass

import numpy as np
from lereng.models import GeometryError, Materials, NoSolutionError, Polyline, Section, Soil, factor_of_safety
from scipy import optimize

MARGIN = 60.0  # m of level ground on each side of the face


@dataclass(frozen=True)
class Seam:
    """The face climbs from the origin to (run, height). The seam's floor is y = level + dip x. `side` -1 mirrors it."""

    height: float
    run: float
    level: float
    dip: float
    thickness: float
    side: int
    materials: Materials

    @property
    def ground(self):
        return np.array([[-MARGIN, 0], [0, 0], [self.run, self.height], [self.run + MARGIN, self.height]])

    def section(self):
        x = self.ground[[0, -1], 0]
        floor = np.column_stack([x * self.side, self.level + self.dip * x])
        return Section(self.ground * [self.side, 1], -30, (floor + [0, self.thickness], floor))

    def block(self, start, end, exit_angle, entry_angle):
        """Along the seam from x = start to end, just above its floor, with a wedge rising from each end."""
        base = np.array([[x, self.level + self.dip * x + 0.05 * self.thickness] for x in (start, end)])
        exit_angle, entry_angle = np.radians([exit_angle, entry_angle])
        toe = base[0] + 40 * np.array([-np.cos(exit_angle), np.sin(exit_angle)])
        crest = base[1] + 40 * np.array([np.cos(entry_angle), np.sin(entry_angle)])
        return Polyline(np.array([toe, *base, crest]) * [self.side, 1])


def seam(seed):
    """From 2 to 50 cm thick, and dipping up to 6 degrees into the slope or 14 out. Two in three crop out."""
    rng = np.random.default_rng([seed, 2])
    height, dip = rng.uniform(6, 20), np.tan(np.radians(rng.uniform(-6, 14)))
    run = height / np.tan(np.radians(rng.uniform(25, 55)))
    share = rng.uniform(0.05, 0.55)
    level = share * (height - dip * run) if seed % 3 else -rng.uniform(0.3, 3)
    soil, weak = Soil(rng.uniform(10, 30), rng.uniform(25, 35), 19), Soil(rng.uniform(0, 5), rng.uniform(8, 16), 19)
    thickness = 0.02 * 25 ** (seed % 5 / 4)
    return Seam(height, run, level, dip, thickness, 1 if seed % 2 else -1, Materials((soil, weak, soil)))


def best_block(slope, method):
    """The least FS over a grid of given blocks, and then by SciPy's simplex from the best of them."""
    section = slope.section()

    def fs(block):
        start, end, exit_angle, entry_angle = block
        if not (start < end and 0 <= exit_angle <= 45 and 20 <= entry_angle <= 75):
            return 1e9
        try:
            return factor_of_safety(section, slope.materials, method, slope.block(*block)).fs
        except (GeometryError, NoSolutionError):
            return 1e9

    ends = slope.run + slope.height * np.array([-0.4, -0.15, 0.1, 0.4])
    grid = itertools.product(slope.run * np.array([-0.2, 0.03, 0.2]), ends, [25], [45, 60])
    start = np.array(min(grid, key=fs))
    simplex = np.vstack([start, start + np.diag([1, 1, 6, 6])])
    return optimize.minimize(fs, start, method="Nelder-Mead", options={"initial_simplex": simplex, "maxfev": 120}).fun
