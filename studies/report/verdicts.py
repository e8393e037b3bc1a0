"""Slopes and walls ranked by danger, each with its verdict in words."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import quote
from ..results.risk import Annual
from ..results.slopes import SlopeResult
from ..results.verdict import Level, Reason, Verdict, Years, doubts_of, each_verdict, verdict_of
from ..results.walls import WallResult
from ..results.whole import Results
from ..risk.fragility import pf_after_a_wet_season
from ..scenario.conditions import rules_of
from .weather import when

T = TypeVar("T")
InCondition = TypeVar("InCondition", SlopeResult, WallResult)


@dataclass(frozen=True)
class Judged:
    """A part over its conditions, whose `results` run from the mildest on.

    `decided` is in the mildest condition that is as bad as any. It may fall `short` in a milder one.
    `likeliest` has the results with the greatest Pf in ordinary weather and in an earthquake.
    With any `doubts`, its Pf is too low.
    """

    decided: Verdict
    short: Verdict | None
    results: list[SlopeResult | WallResult]
    likeliest: list[SlopeResult | WallResult]
    doubts: list[Verdict]

    @property
    def checked(self) -> list[str]:
        return list(dict.fromkeys(own.condition for own in self.results))

    @property
    def other_doubts(self) -> list[Verdict]:
        return [own for own in self.doubts if own.reason is not self.decided.reason]


@dataclass(frozen=True)
class Standing:
    """One slope over its conditions, with any wall in it."""

    name: str
    results: list[SlopeResult]
    worst: SlopeResult
    annual: Annual | None
    judged: Judged
    verdict: str

    @property
    def level(self) -> Level:
        return self.judged.decided.level

    @property
    def deciding(self) -> SlopeResult:
        """In the condition that the verdict names, or else in the worst."""
        named = (own for own in self.results if own.condition == self.judged.decided.result.condition)
        return self.worst if self.level is Level.MEETS else next(named, self.worst)


@dataclass(frozen=True)
class WallStanding:
    """One wall over its conditions. It stands in the `slope`, or alone."""

    name: str
    slope: str | None
    results: list[WallResult]
    worst: WallResult
    judged: Judged
    verdict: str

    @property
    def level(self) -> Level:
        return self.judged.decided.level


def grouped(items: Iterable[T], key: Callable[[T], object]) -> dict[object, list[T]]:
    """A key that no item has gives an empty list."""
    found = defaultdict(list)
    for item in items:
        found[key(item)].append(item)
    return found


def annual_text(say: Language, annual: Annual | None, chance: float | None = None) -> str:
    """The annual Pf, or another `chance` that follows from it."""
    if annual is None:
        return say.chance(None)
    if annual.best == 0:  # Nothing is random, or survival has ruled out every failing sample.
        return say("not known")
    text = say.chance(annual.best if chance is None else chance)
    return "<" + text.lstrip("<") if annual.pf_bound else text


def verdict_text(say: Language, verdict: Verdict, max_pf: float, annual: Annual | None = None) -> str:
    result, where, limit = verdict.result, say.condition(verdict.result.condition), say.number(max_pf, "g")
    match verdict.reason:
        case Reason.NONE:
            return say("Meets the requirements.")
        case Reason.EARLIER_RAIN:
            text = say("Not shown to be safe: it passes on drained soil, but may not after a wet season.")
            return text + " " + say("Give a daily record, or the key {}.", quote("rain.before"))
        case Reason.ANNUAL_PF:
            return say("Not safe enough: the annual Pf {} is above the limit of {}.", annual_text(say, annual), limit)
        case Reason.RISK_TO_LIFE:
            return say("Not safe enough: its FS and Pf pass, but it adds to a risk to life beyond the limit.")
    if isinstance(result, SlopeResult):
        return _of_slope(say, verdict.reason, result, limit)
    if verdict.level is Level.FAILS:
        return say("The wall is expected to fail ({}).", where)
    if result.passes:
        return say("The wall meets its checks, but its Pf ({}) is above the limit of {}.", where, limit)
    return say("The wall does not meet the requirements ({}).", where)


def _of_slope(say: Language, reason: Reason, result: SlopeResult, limit: str) -> str:
    where = say.condition(result.condition)
    fs, required = say.number(result.first_fs, ".3f"), say.number(result.required_fs)
    match reason:
        case Reason.STORM if result.storm:
            return say("Expected to fail in its storm: FS falls to {}.", say.number(result.storm.least_fs, ".3f"))
        case Reason.SEAM:
            along = say.number(result.fs_along_seam, ".3f")
            text = say("Not shown to be safe ({}): along a weak layer FS is only {}.", where, along)
            return text + " " + say("Its Pf is for circles, and is too low: set surface to {}.", quote("noncircular"))
        case Reason.MODEL_FACTOR:
            factored = say.number(result.fs_with_model_factor, ".3f")
            return say("Expected to fail ({}): the model factor takes FS from {} to {}.", where, fs, factored)
        case Reason.SLID:
            text = say("It has slid ({}), although its FS is {}.", where, fs)
            return text + " " + say("The inputs are too strong, and Pf too low: use those of the back-analysis.")
        case Reason.FS_BELOW_ONE:
            return say("Expected to fail ({}): FS {} is below 1.", where, fs)
        case Reason.FS_BELOW_REQUIRED:
            return say("Not safe enough ({}): FS {} is below the required {}.", where, fs, required)
    pf = say.estimate(result.pf, result.pf_interval)
    return say(
        "Too uncertain ({}): FS meets the required {}, but Pf {} is above the limit of {}.", where, required, pf, limit
    )


def _in_words(say: Language, judged: Judged, max_pf: float, annual: Annual | None = None) -> str:
    sentences = [verdict_text(say, judged.decided, max_pf, annual)]
    if judged.short:
        sentences.append(say("It falls short even {}.", when(say, judged.short.result)))
    sentences += [verdict_text(say, own, max_pf) for own in judged.other_doubts]
    for own in judged.likeliest:
        if own.condition != judged.decided.result.condition and own.pf_or_bound > max_pf:
            sentences.append(say("Pf is {} {}.", say.estimate(own.pf, own.pf_interval), when(say, own)))
    if annual and annual.best > max_pf and judged.decided.reason is not Reason.ANNUAL_PF:
        sentences.append(say("Its annual Pf is {}.", annual_text(say, annual)))
    sentences.append(say("Checked: {}.", ", ".join(map(say.condition, judged.checked))))
    return " ".join(sentences)


class _Judge:
    def __init__(self, study: Study) -> None:
        self.max_pf = study.analysis.max_pf
        self.severity = {rule.name: rule.severity for rule in rules_of(study)}

    def _mildest_first(self, results: Sequence[InCondition]) -> list[InCondition]:
        """Of conditions that are alike in weather, the milder leaves the greater FS."""
        return sorted(results, key=lambda own: (self.severity[own.condition], -_fs_of(own)))

    def __call__(self, slopes: Sequence[SlopeResult], walls: Sequence[WallResult], years: Years) -> Judged:
        slopes, walls = self._mildest_first(slopes), self._mildest_first(walls)
        decided, each = verdict_of(slopes, walls, self.max_pf, years), each_verdict(slopes, walls, self.max_pf)
        short = next((own for own in each if own.level is not Level.MEETS), None)
        is_milder = short is not None and short.result.condition != decided.result.condition
        by_shaking = grouped((own.result for own in each), lambda own: self.severity[own.condition][0]).values()
        return Judged(
            decided=decided,
            short=short if is_milder else None,
            results=[own.result for own in each],
            likeliest=[max(reversed(results), key=lambda own: own.pf or 0.0) for results in by_shaking],
            doubts=doubts_of(slopes, self.max_pf, years),
        )


def _fs_of(result: SlopeResult | WallResult) -> float:
    return result.first_fs if isinstance(result, SlopeResult) else result.checks["sliding"].fs or 0.0


def _danger(own: SlopeResult) -> tuple[float, float]:
    """With no Pf, an FS under 1 counts as certain."""
    return float(own.first_fs < 1) if own.pf is None else own.pf, -own.first_fs


def standings(say: Language, study: Study, results: Results) -> list[Standing]:
    """Those that pass come last. The order is by annual Pf where there is one, then by the worst Pf, then by FS."""
    stands_in = {wall.name: wall.slope for wall in study.walls}
    walls = grouped(results.walls, lambda own: stands_in[own.wall])
    curves = grouped(results.fragility, lambda own: own.slope)
    annual, endangering = {own.slope: own for own in results.annual}, results.endangering(study.risk.limit)
    found, judge = [], _Judge(study)
    for own in grouped(results.results, lambda own: own.slope).values():
        if len(own) == len(study.all_conditions):
            name, year = own[0].slope, annual.get(own[0].slope)
            after_rain = pf_after_a_wet_season(study.rain, curves[name])
            judged = judge(own, walls[name], Years(year.best if year else 0.0, after_rain, name in endangering))
            text = _in_words(say, judged, judge.max_pf, year)
            found.append(Standing(name, own, max(own, key=_danger), year, judged, text))
    found.sort(key=lambda own: (own.annual.best if own.annual else 0.0, _danger(own.worst)), reverse=True)
    return sorted(found, key=lambda own: own.level is Level.MEETS)


def wall_standings(say: Language, study: Study, results: Results) -> list[WallStanding]:
    """By verdict, then by the worst Pf."""
    by_wall, found, judge = grouped(results.walls, lambda own: own.wall), [], _Judge(study)
    for wall in study.walls:
        if len(own := by_wall[wall.name]) == len(study.all_conditions):
            judged, worst = judge([], own, Years()), max(own, key=lambda own: (own.pf or 0.0, -_fs_of(own)))
            found.append(WallStanding(wall.name, wall.slope, own, worst, judged, _in_words(say, judged, judge.max_pf)))
    return sorted(found, key=lambda own: (own.level.rank, -(own.worst.pf or 0.0)))
