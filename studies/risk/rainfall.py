"""How often a storm of a given depth comes."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ...models.arrays import FloatArray
from ..inputs.schema.village import Rain
from ..results.cautions import Caution, caution

SHORT_RECORD = 10  # years
# The prior on the annual maximum's cov: lognormal, with this median and sd of its logarithm. An assumption.
_PRIOR_COV, _PRIOR_SPREAD = 0.3, 0.5
_DEPTHS = np.append(0.0, np.geomspace(1, 20_000, 400))  # mm


@dataclass(frozen=True)
class Hazard:
    """The annual chance that a storm exceeds each of `_DEPTHS`, in rows: expected, and its 95% limits."""

    curves: FloatArray

    def exceedance(self, depth: FloatArray) -> FloatArray:
        """Three rows, as `curves`. Zero rain is exceeded for certain, and infinite rain never."""
        logs = np.log(np.maximum(self.curves, 1e-300))
        chances = np.exp([np.interp(depth, _DEPTHS, row, right=-np.inf) for row in logs])
        return np.where(depth > 0, chances, 1.0)


def fitted_hazard(maxima: list[float]) -> Hazard:
    """Gumbel's distribution, averaged over the posterior of its two parameters, so a short record has a longer tail."""
    from scipy import stats

    record, steps = np.array(maxima), np.linspace(-5, 5, 61)
    own_cov = float(record.std() / record.mean()) if len(record) >= SHORT_RECORD else _PRIOR_COV
    narrowing = np.sqrt(len(record))
    means = record.mean() * np.exp(steps * 1.5 * max(own_cov, 0.05) / narrowing)
    covs = max(own_cov, 0.05) * np.exp(steps * min(_PRIOR_SPREAD, 1.5 / narrowing))
    mean, cov = (grid.ravel() for grid in np.meshgrid(means, covs))
    scale = mean * cov * np.sqrt(6) / np.pi
    law = stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    with np.errstate(all="ignore"):
        weights = special.softmax(
            law.logpdf(record[:, None]).sum(axis=0) - np.log(cov / _PRIOR_COV) ** 2 / (2 * _PRIOR_SPREAD**2)
        )
        chances = law.sf(_DEPTHS[:, None])
    limits = np.quantile(chances, [0.025, 0.975], axis=1, weights=weights, method="inverted_cdf")
    return Hazard(np.minimum.accumulate(np.vstack([chances @ weights, limits]), axis=1))


def tabled_hazard(table: list[tuple[float, float]]) -> Hazard:
    """Straight lines between the rows on Gumbel paper, and beyond its ends."""
    from scipy import interpolate

    years, depths = np.array(table).T
    reduced = interpolate.make_interp_spline(depths, -np.log(-np.log1p(-1 / years)), k=1)(_DEPTHS)
    return Hazard(np.tile(-np.expm1(-np.exp(-np.maximum(reduced, -30))), (3, 1)))


def any_hour(days: int) -> float:
    """A gauge read once a day splits storms. This raises its maxima to those that start at any hour."""
    return days / (days - 0.125)


def hazards(rain: Rain) -> dict[int, Hazard]:
    """By storm length, where there are figures for it."""
    if rain.record:
        records = {days: maxima for days, maxima in rain.record.maxima.items() if maxima}
        return {days: fitted_hazard([own * any_hour(days) for own in maxima]) for days, maxima in records.items()}
    return {days: tabled_hazard(table) for days in rain.storms if (table := rain.table(days))}


def record_cautions(rain: Rain | None) -> list[Caution]:
    if not rain:
        return []
    record = rain.record
    found = (
        [] if rain.before is not None or (record and record.wet_season is not None) else [caution("no_earlier_rain")]
    )
    if not record:
        return found
    years = max(map(len, record.maxima.values()), default=0)
    if years < SHORT_RECORD:
        found.append(caution("short_record", years=years))
    if record.missing or record.unmeasurable:
        found.append(caution("record_gaps", days=record.days, missing=record.missing, unmeasurable=record.unmeasurable))
    if record.years_left_out:
        found.append(caution("years_left_out", years=record.years_left_out))
    return found
