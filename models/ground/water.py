"""Where the water stands, and what that leaves of suction.

Slices, infinite slopes, wedges and walls all ask these two rules. Each is written once, for numbers or
arrays, and each kernel compiles the same text.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import FloatArray, Number
from .lines import flat, level, lower_of, on_common_x, upper_of

GAMMA_WATER = 9.81  # kN/m3
FAR = 1e9  # m; the height of a drain that is not there, and the depth of water that is not
# Suction is lost over the first centimetre of head (kPa), so that a trace of water is as good as none.
_SUCTION_FADES = 0.1


def water_level(line: Number, ground: Number, floor: Number, drain: Number, pond: float, shift: Number) -> Number:
    """The piezometric level once the `line`, and the `pond` with it, has risen by `shift`.

    It rises above the ground only within a pond, and does not fall below the `floor`. A drain holds it
    down, though not below the pond that the drain empties into.
    """
    risen = np.minimum(line + shift, np.maximum(ground, pond + shift))
    return np.minimum(np.maximum(risen, floor), np.maximum(drain, pond + shift))


def suction_share(pressure: Number, spread: Number) -> Number:
    """The share of a surface on which suction acts: that with no pore pressure.

    `pressure` is at its middle, negative above the water table, and changes by `spread` from end to end.
    """
    over = np.maximum(spread, _SUCTION_FADES)
    return np.minimum(np.maximum((over - spread / 2 - pressure) / over, 0.0), 1.0)


@dataclass(frozen=True, eq=False)
class WaterTable:
    """A piezometric `line` under a `ground`. In `saturated` ground the water never falls below the surface."""

    ground: FloatArray
    line: FloatArray
    drain: FloatArray | None = None
    saturated: bool = False

    @cached_property
    def pond(self) -> float:
        """The highest water that stands above the ground, or -FAR."""
        x, (ground, line) = on_common_x([self.ground, self.line])
        wide = np.diff(x) > 1e-3  # Within a vertical face, water at the ground must not pass for a pond.
        ponded = (line > ground + 1e-3) & (np.append(wide, False) | np.append(False, wide))
        return float(line[ponded].max(initial=-FAR))

    @property
    def has_pond(self) -> bool:
        return self.pond > -FAR

    @property
    def floor_depth(self) -> float:
        return 0.0 if self.saturated else FAR

    def drain_at(self, x: FloatArray | float) -> FloatArray:
        return np.full(np.shape(x), FAR) if self.drain is None else level(self.drain, x)

    def at(self, x: FloatArray | float, shift: Number = 0.0) -> FloatArray:
        """The piezometric level."""
        ground = level(self.ground, x)
        floor = ground - self.floor_depth
        return np.asarray(water_level(level(self.line, x), ground, floor, self.drain_at(x), self.pond, shift))

    def outline(self, shift: float = 0.0) -> FloatArray:
        """`at` as a line, with a vertex wherever it bends."""
        pond = flat(self.ground, self.pond + shift)
        line = self.line + [0, shift]
        if shift > 0:
            line = lower_of(upper_of(self.ground, pond), line)
        if self.saturated:
            line = upper_of(self.ground, line)
        if self.drain is not None:
            line = lower_of(line, upper_of(self.drain, pond))
        return line
