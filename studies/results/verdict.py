"""Whether a slope or a wall meets what is required of it. `lereng run` and `lereng design` both ask here."""

import math
from collections.abc import Sequence
from enum import StrEnum
from statistics import NormalDist
from typing import NamedTuple

from .slopes import SlopeResult
from .walls import WallResult

NOTABLY_LOWER = 1.03
_ANOTHER_MECHANISM = 1.2  # A slip so much weaker runs in other soil, of whose scatter the circles know nothing.


class Level(StrEnum):
    FAILS = "fails"
    UNSAFE = "unsafe"
    MEETS = "meets"

    @property
    def rank(self) -> int:
        """The worst is first."""
        return list(Level).index(self)


class Reason(StrEnum):
    FS_BELOW_ONE = "fs_below_one"
    FS_BELOW_REQUIRED = "fs_below_required"
    PF_ABOVE_LIMIT = "pf_above_limit"
    SEAM = "seam"
    SLID = "slid"
    MODEL_FACTOR = "model_factor"
    EARLIER_RAIN = "earlier_rain"
    WALL = "wall"
    STORM = "storm"
    ANNUAL_PF = "annual_pf"
    RISK_TO_LIFE = "risk_to_life"
    NONE = "none"


class Verdict(NamedTuple):
    """`result` is the one that decides it."""

    level: Level
    reason: Reason
    result: SlopeResult | WallResult


class Years(NamedTuple):
    """A part `endangers` if it adds to a risk to life that is beyond the limit."""

    annual_pf: float = 0.0
    pf_after_a_wet_season: float = 0.0
    endangers: bool = False


_NO_YEARS = Years()


def wall_level(wall: WallResult, max_pf: float) -> Level:
    if any(check.fs is not None and check.fs < 1 for check in wall.checks.values()):
        return Level.FAILS
    return Level.MEETS if wall.passes and wall.pf_or_bound <= max_pf else Level.UNSAFE


def verdict_of(
    slopes: Sequence[SlopeResult], walls: Sequence[WallResult], max_pf: float, years: Years = _NO_YEARS
) -> Verdict:
    """Of one part over its conditions and its years. Of results that are as bad, the first decides."""
    in_conditions = min(each_verdict(slopes, walls, max_pf), key=lambda own: own.level.rank)
    stormed = [own for own in slopes if own.storm and own.storm.least_fs < 1]
    if stormed and in_conditions.level is not Level.FAILS:
        return Verdict(Level.FAILS, Reason.STORM, stormed[0])
    beyond = {
        Reason.ANNUAL_PF: years.annual_pf > max_pf,
        Reason.RISK_TO_LIFE: years.endangers,
        Reason.EARLIER_RAIN: years.pf_after_a_wet_season > max_pf,
    }
    if in_conditions.level is Level.MEETS and any(beyond.values()):
        return Verdict(Level.UNSAFE, next(reason for reason in beyond if beyond[reason]), in_conditions.result)
    return in_conditions


def doubts_of(slopes: Sequence[SlopeResult], max_pf: float, years: Years = _NO_YEARS) -> list[Verdict]:
    """Dangers that the sampled Pf leaves out, so that it is too low, whichever reason decides the verdict."""
    shown_by = {
        Reason.SLID: [own for own in slopes if own.back_analysis and own.first_fs >= 1],
        Reason.SEAM: [own for own in slopes if _falls_short_on_seam(own, max_pf)],
        Reason.STORM: [own for own in slopes if own.storm and own.storm.least_fs < 1 <= own.first_fs],
        Reason.EARLIER_RAIN: list(slopes) if years.annual_pf <= max_pf < years.pf_after_a_wet_season else [],
    }
    return [Verdict(Level.UNSAFE, reason, results[0]) for reason, results in shown_by.items() if results]


def _falls_short_on_seam(result: SlopeResult, max_pf: float) -> bool:
    """Pf is sampled on circles only, so along the seam it is judged roughly, with beta in proportion to ln FS."""
    fs = result.fs_along_seam
    if fs is None or fs >= result.first_fs / NOTABLY_LOWER:  # Searches of any shape are a little lower on every slope.
        return False
    if fs < max(result.required_fs, 1.0):
        return True
    if result.pf is not None and fs * _ANOTHER_MECHANISM < result.first_fs and fs < 2 * result.required_fs:
        return True
    return result.beta is not None and NormalDist().cdf(-result.beta * math.log(fs, result.first_fs)) > max_pf


def _of_slope(result: SlopeResult, max_pf: float) -> Verdict:
    if result.first_fs < 1:
        return Verdict(Level.FAILS, Reason.FS_BELOW_ONE, result)
    if result.fs_with_model_factor is not None and result.fs_with_model_factor < 1:
        return Verdict(Level.FAILS, Reason.MODEL_FACTOR, result)
    if result.back_analysis:
        return Verdict(Level.UNSAFE, Reason.SLID, result)
    if result.first_fs < result.required_fs:
        return Verdict(Level.UNSAFE, Reason.FS_BELOW_REQUIRED, result)
    if result.pf_or_bound > max_pf:
        return Verdict(Level.UNSAFE, Reason.PF_ABOVE_LIMIT, result)
    if _falls_short_on_seam(result, max_pf):
        return Verdict(Level.UNSAFE, Reason.SEAM, result)
    return Verdict(Level.MEETS, Reason.NONE, result)


def _of_wall(wall: WallResult, max_pf: float) -> Verdict:
    level = wall_level(wall, max_pf)
    return Verdict(level, Reason.NONE if level is Level.MEETS else Reason.WALL, wall)


def each_verdict(slopes: Sequence[SlopeResult], walls: Sequence[WallResult], max_pf: float) -> list[Verdict]:
    """Of each result by itself, in the order of the conditions, with a slope before its wall."""
    found = [*(_of_slope(own, max_pf) for own in slopes), *(_of_wall(own, max_pf) for own in walls)]
    conditions = [own.result.condition for own in found]
    return sorted(found, key=lambda own: conditions.index(own.result.condition))
