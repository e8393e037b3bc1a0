"""Green and Ampt's infiltration under steady rain, after Mein and Larson (1973).

Any one unit of length and of time will do. Water enters at the rate of the rain until the ground
ponds, and then at Ks (1 + S / F), where F is the depth of water taken in and S = suction x deficit.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import FloatArray, Number

_HALVINGS = 48


@dataclass(frozen=True, eq=False)
class GreenAmpt:
    """Saturated conductivity, suction head at the front, and the share of the soil's volume left to fill."""

    ks: Number
    suction: Number
    deficit: Number

    def ponding(self, intensity: Number) -> FloatArray:
        """The depth taken in when the ground ponds; infinite if the rain is lighter than Ks."""
        excess = np.asarray(intensity - self.ks)
        return np.where(excess > 0, self.ks * self.suction * self.deficit / np.maximum(excess, 1e-300), np.inf)

    def _ponded_time(self, start: Number, end: Number) -> FloatArray:
        storage = self.suction * self.deficit
        return np.asarray((end - start - storage * np.log1p((end - start) / (start + storage))) / self.ks)

    def infiltrated(self, rain: Number, duration: float) -> FloatArray:
        """The depth of water taken in from `rain` spread evenly over `duration`. The rest runs off."""
        start = np.minimum(self.ponding(rain / duration), rain)
        left = duration * (1 - start / np.maximum(rain, 1e-300))
        low, high = start, rain + 0 * start
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            short = self._ponded_time(start, middle) < left
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.asarray(high)

    def front(self, rain: Number, duration: float) -> FloatArray:
        """The depth of the wetting front."""
        return np.asarray(self.infiltrated(rain, duration) / self.deficit)

    def rain_to_reach(self, front: Number, duration: float) -> FloatArray:
        """The least rain over `duration` that takes the front this deep; infinite if none can."""
        storage = self.suction * self.deficit
        needed = np.asarray(np.minimum(front, 1e12) * self.deficit + 0 * self.ks * storage)
        low, high = np.zeros_like(needed), needed

        def intensity(ponds_at: FloatArray) -> FloatArray:
            return np.asarray(self.ks * (1 + storage / np.maximum(ponds_at, 1e-100)))

        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            in_time = middle / intensity(middle) + self._ponded_time(middle, needed) <= duration
            low, high = np.where(in_time, middle, low), np.where(in_time, high, middle)
        rain = np.where(needed <= intensity(needed) * duration, needed, intensity(high) * duration)
        return np.where(self._ponded_time(0.0, needed) < duration, rain, np.inf)
