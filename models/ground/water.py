"""Where the water stands, and what that leaves of suction.

Slices, infinite slopes, wedges and walls all ask these two rules. Each is written once, for numbers or
arrays, and each kernel compiles the same text.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import FloatArray, Number
from .lines import level, lower_of, upper_of
from .ponds import Pond, find_ponds

GAMMA_WATER = 9.81  # kN/m3
FAR = 1e9  # m; the height of a drain that is not there, and the depth of water that is not
# Suction is lost over the first centimetre of head (kPa), so that a trace of water is as good as none.
SUCTION_FADES = 0.1


def water_level(line: Number, ground: Number, floor: Number, drain: Number, pond: Number) -> Number:
    """The piezometric level, from the `line` and any `pond` there, as they stand once shifted.

    It is above the ground only within the pond, and never below the `floor`. A drain holds it down,
    though not below the pond that the drain empties into.
    """
    free = np.maximum(np.minimum(line, np.maximum(ground, pond)), floor)
    return np.minimum(free, np.maximum(drain, pond))


def suction_share(pressure: Number, spread: Number) -> Number:
    """The share of a surface on which suction acts: that with no pore pressure.

    `pressure` is at its middle, negative above the water table, and changes by `spread` from end to end.
    """
    over = np.maximum(spread, SUCTION_FADES)
    return np.minimum(np.maximum((over - spread / 2 - pressure) / over, 0.0), 1.0)


@dataclass(frozen=True, eq=False)
class WaterTable:
    """A piezometric `line` under a `ground`, with the `drain`, `saturated` and `seepage` of a section."""

    ground: FloatArray
    line: FloatArray
    drain: FloatArray | None = None
    saturated: bool = False
    seepage: tuple[float, float] | None = None

    @cached_property
    def ponds(self) -> list[Pond]:
        return find_ponds(self.ground, self.line, self.seepage)

    @property
    def banks(self) -> FloatArray:
        """The x at which each pond's basin starts and ends."""
        return np.unique([[pond.left, pond.right] for pond in self.ponds])

    @property
    def floor_depth(self) -> float:
        return 0.0 if self.saturated else FAR

    def drain_at(self, x: FloatArray | float) -> FloatArray:
        return np.full(np.shape(x), FAR) if self.drain is None else level(self.drain, x)

    def basin_at(self, x: FloatArray | float) -> tuple[FloatArray, FloatArray]:
        """The level and the rim of the highest pond in whose basin x lies; far below if there is none."""
        levels, rims = np.full(np.shape(x), -FAR), np.full(np.shape(x), -FAR)
        for pond in self.ponds:
            inside = (pond.left <= x) & (x <= pond.right)
            levels, rims = np.where(inside, pond.level, levels), np.where(inside, min(pond.rim, FAR), rims)
        return levels, rims

    def at(self, x: FloatArray | float, shift: Number = 0.0) -> FloatArray:
        """The piezometric level."""
        ground, (pond, rim) = level(self.ground, x), self.basin_at(x)
        line, floor = level(self.line, x), ground - self.floor_depth
        risen = np.minimum(pond + shift, np.maximum(rim, line))
        return np.asarray(water_level(line + shift, ground, floor, self.drain_at(x), risen))

    def outline(self, shift: float = 0.0) -> FloatArray:
        """`at` as a line, with a vertex wherever it bends."""
        line = self.line + [0, shift]
        if shift or self.seepage is not None:
            line = lower_of(self._under_ponds(self.ground, shift), line)
        if self.saturated:
            line = upper_of(self.ground, line)
        if self.drain is not None:
            line = lower_of(line, self._under_ponds(self.drain, shift))
        return line

    def _under_ponds(self, line: FloatArray, shift: float) -> FloatArray:
        """The line, raised to the ponds' levels."""
        if not self.ponds:
            return line
        edges = np.union1d(self.ground[[0, -1], 0], self.banks)
        low, high = min(line[:, 1].min(), self.line[:, 1].min()) - 1, self.line[:, 1].max() + abs(shift) + 1

        def steps(levels: FloatArray) -> FloatArray:
            return np.column_stack([np.repeat(edges, 2)[1:-1], np.repeat(levels.clip(low, high), 2)])

        pond, rim = self.basin_at((edges[:-1] + edges[1:]) / 2)
        return upper_of(line, lower_of(steps(pond + shift), upper_of(steps(rim), self.line)))
