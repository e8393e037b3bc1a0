"""Slopes ranked by danger, each with a verdict in plain words."""

from collections import defaultdict
from dataclasses import dataclass

from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import quote
from ..results.risk import Annual
from ..results.slopes import SlopeResult
from ..results.verdict import Level, Reason, Verdict, Years, verdict_of
from ..results.walls import WallResult
from ..results.whole import Results
from ..risk.fragility import pf_after_a_wet_season


@dataclass(frozen=True)
class Standing:
    """One slope over its conditions."""

    name: str
    results: list[SlopeResult]
    worst: SlopeResult
    annual: Annual | None
    level: Level
    verdict: str


def annual_text(say: Language, annual: Annual | None, chance: float | None = None) -> str:
    """The annual Pf, or another `chance` that follows from it."""
    if annual is None:
        return say.chance(None)
    text = say.chance(annual.best if chance is None else chance)
    return "<" + text.lstrip("<") if annual.pf_bound else text


def verdict_text(say: Language, verdict: Verdict, max_pf: float, annual: Annual | None = None) -> str:
    result, where = verdict.result, say.condition(verdict.result.condition)
    if verdict.reason is Reason.EARLIER_RAIN:
        text = say("Not shown to be safe: it passes on drained soil, but may not after a wet season.")
        return text + " " + say("Give a daily record, or the key {}.", quote("rain.before"))
    if isinstance(result, WallResult):
        if verdict.level is Level.MEETS:
            return say("Meets its required checks in every condition.")
        return say("Its wall does not meet the requirements ({}).", where)
    fs, required = say.number(result.first_fs, ".3f"), say.number(result.required_fs)
    match verdict.reason:
        case Reason.STORM if result.storm:
            return say("Expected to fail in its storm: FS falls to {}.", say.number(result.storm.least_fs, ".3f"))
        case Reason.ANNUAL_PF:
            pf, limit = annual_text(say, annual), say.number(max_pf, "g")
            return say("Not safe enough: the annual Pf {} is above the limit of {}.", pf, limit)
        case Reason.RISK_TO_LIFE:
            return say("Not safe enough: its FS and Pf pass, but it adds to a risk to life beyond the limit.")
        case Reason.SEAM:
            along = say.number(result.fs_along_seam, ".3f")
            text = say("Not shown to be safe ({}): along a weak layer FS is only {}.", where, along)
            return text + " " + say("Its Pf is for circles, and is too low: set surface to {}.", quote("noncircular"))
        case Reason.FS_BELOW_ONE:
            return say("Expected to fail ({}): FS {} is below 1.", where, fs)
        case Reason.FS_BELOW_REQUIRED:
            return say("Not safe enough ({}): FS {} is below the required {}.", where, fs, required)
        case Reason.PF_ABOVE_LIMIT:
            pf, limit = say.estimate(result.pf, result.pf_interval), say.number(max_pf, "g")
            return say(
                "Too uncertain ({}): FS meets the required {}, but Pf {} is above the limit of {}.",
                where,
                required,
                pf,
                limit,
            )
    return say("Meets the required FS of {} in every condition.", required)


def standings(say: Language, study: Study, results: Results) -> list[Standing]:
    """By annual Pf where there is one, then by the worst Pf, then by FS.

    With no Pf, an FS under 1 counts as certain.
    """
    by_slope, walls, annual = defaultdict(list), defaultdict(list), {own.slope: own for own in results.annual}
    curves = defaultdict(list)
    for curve in results.fragility:
        curves[curve.slope].append(curve)
    stands_in = {wall.name: wall.slope for wall in study.walls}
    for result in results.results:
        by_slope[result.slope].append(result)
    for wall in results.walls:
        walls[stands_in[wall.wall]].append(wall)

    def danger(own: SlopeResult) -> tuple[float, float]:
        return float(own.first_fs < 1) if own.pf is None else own.pf, -own.first_fs

    found, max_pf, endangering = [], study.analysis.max_pf, results.endangering(study.risk.limit)
    for name, own in by_slope.items():
        if len(own) == len(study.all_conditions):
            year = annual.get(name)
            after_rain = pf_after_a_wet_season(study.rain, curves[name])
            verdict = verdict_of(
                own, walls[name], max_pf, Years(year.best if year else 0.0, after_rain, name in endangering)
            )
            text = verdict_text(say, verdict, max_pf, year)
            if year and year.best > max_pf and verdict.reason is not Reason.ANNUAL_PF:
                text += " " + say("Its annual Pf is {}.", annual_text(say, year))
            found.append(Standing(name, own, max(own, key=danger), year, verdict.level, text))
    return sorted(found, key=lambda own: (own.annual.best if own.annual else 0.0, danger(own.worst)), reverse=True)
