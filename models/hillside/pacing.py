"""A storm's heaviest stretch, at the rate that wets a given soil most."""

import numpy as np

from ..arrays import FloatArray
from .spells import Spell

# A storm's parts: its heaviest stretch, and the rest of it.
HEAVIEST, REST = 1, 2
_SHORTEST = 4 / 24  # days
_DAYS, _RAIN, _PACE = (Spell._fields.index(key) for key in ("days", "rain", "pace"))


def paced(spells: FloatArray, ks: float) -> FloatArray:
    """The spells with each paced one given its own days and rain.

    Rain at the rate ks keeps the soil saturated and sheds nothing. By Mononobe's rule the heaviest t of a time T has
    (t / T)^(1/3) of the rain, so it can keep that rate up for t = T (mean rate / ks)^(3/2).
    """
    spells = spells.copy()
    days, rain, pace = spells[:, _DAYS].copy(), spells[:, _RAIN].copy(), spells[:, _PACE]
    share = np.minimum(np.maximum((rain / ks) ** 1.5, _SHORTEST / np.maximum(days, _SHORTEST)), 1.0)
    for part, of_time, of_rain in ((HEAVIEST, share, np.cbrt(share)), (REST, 1 - share, 1 - np.cbrt(share))):
        rows = pace == part
        spells[rows, _DAYS] = (days * of_time)[rows]
        spells[rows, _RAIN] = (rain * of_rain / np.maximum(of_time, 1e-12))[rows]
    return spells
