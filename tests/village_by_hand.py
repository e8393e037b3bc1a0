"""A village of two long slopes, from rain to risk, as docs/rain.md and docs/risk.md describe it.

It shares no code with Lereng. The column is solved for water content by the method of lines, with central K.
"""

from typing import NamedTuple

import numpy as np
from scipy import integrate, optimize, stats

TRICKLE, RECESSION, EVAPORATION, STORAGE, CELLS = 0.001, 10.0, 0.003, 1e-3, 50
DEPTHS = np.array([0, 15, 35, 60, 90, 130, 180, 250, 350, 500]) / 1000


class Hill(NamedTuple):
    """Van Genuchten soil with n = 2. ks is in m a day, and c and phi have covs of 0.3 and 0.1."""

    angle: float
    depth: float
    height: float
    width: float
    c: float
    phi: float
    ks: float
    alpha: float
    capacity: float
    survived: bool
    gamma: float = 18.0


def _saturation(hill, h):
    return 1 / np.sqrt(1 + (hill.alpha * np.minimum(h, 0)) ** 2)


def _conductivity(hill, se):
    return hill.ks * np.sqrt(se) * (1 - np.sqrt(1 - se**2)) ** 2


def greatest_head(hill, spells):
    """Of the water on the base, as a vertical height, through `spells` of days and rain."""
    dz, cos2 = hill.depth / CELLS, np.cos(np.radians(hill.angle)) ** 2

    def flux(upper, lower):
        mean = (_conductivity(hill, _saturation(hill, upper)) + _conductivity(hill, _saturation(hill, lower))) / 2
        return mean * (1 - (lower - upper) / (dz * cos2))

    rest = [-dz * cos2 / 2]
    for _ in range(CELLS - 1):
        rest.insert(0, optimize.brentq(lambda h: flux(h, rest[0]) - TRICKLE, rest[0] - dz, 1e-6))
    at_rest = _saturation(hill, np.array(rest))

    def heads(se):
        return np.where(se < 1, -np.sqrt(np.abs(se**-2 - 1)) / hill.alpha, (se - 1) * hill.capacity / STORAGE)

    def rates(_, se, rain):
        h = heads(se)
        drying = EVAPORATION * np.clip((h[0] - rest[0]) / (-0.3 * rest[0]), 0, 1) * (rain == 0)
        entering = min(rain + TRICKLE, hill.ks * (1 - 2 * h[0] / (dz * cos2))) - drying
        through = np.concatenate([[entering], flux(h[:-1], h[1:]), [TRICKLE]])
        return -np.diff(through) / (dz * hill.capacity) - (1 - at_rest) / RECESSION * np.clip(h / 0.005, 0, 1)

    se, greatest, options = at_rest, 0.0, {"lband": 1, "uband": 1, "rtol": 1e-7, "atol": 1e-8}
    for days, rain in spells:
        path = integrate.solve_ivp(rates, (0, days), se, "LSODA", args=(rain,), **options).y
        se, greatest = path[:, -1], max(greatest, heads(path[-1]).max() / cos2 + dz / 2)
    return min(greatest, hill.depth)


def _lognormal(mean, cov, rng, count):
    spread = np.sqrt(np.log1p(cov**2))
    return mean * np.exp(spread * rng.standard_normal(count) - spread**2 / 2)


def annual_pf(hill, two_year, hundred_year, count=400_000):
    """Under one-day storms of these depths in mm. In soil so pervious a burst changes nothing."""
    heads = [greatest_head(hill, [(1, depth), (8, 0)]) for depth in DEPTHS]
    rng, angle = np.random.default_rng(0), np.radians(hill.angle)
    c, tan = _lognormal(hill.c, 0.3, rng, count), np.tan(np.radians(_lognormal(hill.phi, 0.1, rng, count)))
    driving = hill.gamma * hill.depth * np.sin(angle) * np.cos(angle)
    fs = (c + hill.gamma * hill.depth * np.cos(angle) ** 2 * tan) / driving
    critical_head = (fs - 1) * driving / (9.81 * np.cos(angle) ** 2 * tan)
    critical_rain = 1000 * np.interp(critical_head, heads, DEPTHS, right=np.inf)
    reduced = -np.log(-np.log([0.5, 0.99]))
    scale = (hundred_year - two_year) / (reduced[1] - reduced[0])
    chance = np.where(fs <= 1, 1, stats.gumbel_r(two_year - scale * reduced[0], scale).sf(critical_rain))
    stood = fs * _lognormal(1, 0.1, rng, count) > 1 if hill.survived else np.ones(count, dtype=bool)
    return chance[stood].mean()


def reach(hill, distance):
    """Of a house this far below the toe, by Corominas's rule for translational slides."""
    run = hill.height / np.tan(np.radians(hill.angle))
    travel = hill.height / 10 ** (-0.159 - 0.068 * np.log10(hill.depth * run * hill.width))
    return stats.norm.cdf(np.log10(travel / (hill.depth + run + distance)) / 0.2)
