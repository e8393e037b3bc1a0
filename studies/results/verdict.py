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


class Reason(StrEnum):
    FS_BELOW_ONE = "fs_below_one"
    FS_BELOW_REQUIRED = "fs_below_required"
    PF_ABOVE_LIMIT = "pf_above_limit"
    SEAM = "seam"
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
    """Of one part over its conditions and its years."""
    in_conditions = _in_conditions(slopes, walls, max_pf)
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


def _in_conditions(slopes: Sequence[SlopeResult], walls: Sequence[WallResult], max_pf: float) -> Verdict:
    levels = {level: [wall for wall in walls if wall_level(wall, max_pf) is level] for level in Level}
    if slopes and (weakest := min(slopes, key=lambda own: own.first_fs)).first_fs < 1:
        return Verdict(Level.FAILS, Reason.FS_BELOW_ONE, weakest)
    if levels[Level.FAILS]:
        return Verdict(Level.FAILS, Reason.WALL, levels[Level.FAILS][0])
    by_shortfall = sorted(slopes, key=lambda own: own.first_fs / max(own.required_fs, 1e-9))
    if slopes and by_shortfall[0].first_fs < by_shortfall[0].required_fs:
        return Verdict(Level.UNSAFE, Reason.FS_BELOW_REQUIRED, by_shortfall[0])
    if slopes and (likeliest := max(slopes, key=lambda own: own.pf_or_bound)).pf_or_bound > max_pf:
        return Verdict(Level.UNSAFE, Reason.PF_ABOVE_LIMIT, likeliest)
    if seamed := [own for own in slopes if _falls_short_on_seam(own, max_pf)]:
        return Verdict(Level.UNSAFE, Reason.SEAM, min(seamed, key=lambda own: own.fs_along_seam or 0.0))
    if levels[Level.UNSAFE]:
        return Verdict(Level.UNSAFE, Reason.WALL, levels[Level.UNSAFE][0])
    return Verdict(Level.MEETS, Reason.NONE, by_shortfall[0] if slopes else walls[0])
