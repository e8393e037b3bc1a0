"""Results as the page shows them. Every figure is put into words here, so that the page rounds none."""

from collections.abc import Iterable, Sequence

from ...reliability import Estimate
from ..inputs.schema.study import Study
from ..language import Language
from ..language.cautions import LEAST_CHANCE, LEAST_CHANCE_TEXT
from ..language.errors import quote
from ..report.describing import variable
from ..report.verdicts import Standing, WallStanding, annual_text, standings, wall_standings
from ..report.yearly import not_known
from ..results.cautions import Caution, Weight
from ..results.probability import Assessed
from ..results.risk import Annual
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from ..results.whole import Results
from .faults import Reply

_RANKED = 6


def chance_text(say: Language, chance: float | None, is_bound: bool = False) -> str:
    if chance is not None and chance < LEAST_CHANCE:
        return LEAST_CHANCE_TEXT
    return "<" + say.chance(chance).lstrip("<") if is_bound else say.chance(chance)


def fs_text(say: Language, fs: float | None, required: float) -> str:
    """An FS that falls short is never rounded up to what it falls short of."""
    for limit in (1.0, required):
        if fs is not None and fs < limit <= round(fs, 3):
            return "<" + say.number(limit, ".3f")
    return say.number(fs, ".3f")


def factor(say: Language, fs: float | None, required: float) -> Reply:
    """FS alone can show that a slope falls short, but not that it is safe."""
    level = "" if fs is None or fs >= max(required, 1) else "fails" if fs < 1 else "unsafe"
    return {"value": fs, "text": fs_text(say, fs, required), "required": say.number(required), "level": level}


def caution_texts(say: Language, cautions: Iterable[Caution]) -> list[str]:
    return [own["text"] for own in weighed_cautions(say, cautions)]


def weighed_cautions(say: Language, cautions: Iterable[Caution]) -> list[Reply]:
    """Each once, the weightiest first. A grave one can change the verdict."""
    weights = {say.caution(own): own.weight for own in sorted(cautions, key=lambda own: own.weight)}
    return [{"text": text, "is_grave": weight is Weight.GRAVE} for text, weight in weights.items()]


def failure_texts(say: Language, results: Results) -> list[str]:
    return [
        say("{} could not be computed, and must not be taken as safe.", quote(own.name))
        + f" {say.caution(own.cautions[0])}"
        for own in results.failed
    ]


def _probability(say: Language, result: Assessed) -> Reply | None:
    if result.pf is None:
        return None
    is_bound = result.pf == 0
    return {
        "value": result.pf,
        "text": chance_text(say, result.pf_or_bound, is_bound),
        "interval": "" if result.pf < LEAST_CHANCE else say.between(result.pf_interval),
        "none_failed": is_bound,
        "engine": say.term(result.engine or ""),
    }


def rough_probability(say: Language, estimate: Estimate) -> Reply:
    """Few samples may all fail, or none. Either gives only a bound."""
    low, high = estimate.interval
    text = "≈" + say.chance(estimate.pf)
    if estimate.pf in (0, 1):
        text = ">" + say.chance(low) if estimate.pf else "<" + say.chance(high)
    interval = say.between(estimate.interval) if 0 < estimate.pf < 1 else ""
    return {"value": estimate.pf, "text": text, "interval": interval, "none_failed": estimate.pf == 0, "engine": ""}


def _assessed(say: Language, result: Assessed) -> Reply:
    ranking = [
        {"name": variable(say, own.name), "share": own.share, "assumed": own.name in result.assumed}
        for own in result.importance[:_RANKED]
    ]
    return {
        "pf": _probability(say, result),
        "ranking": ranking,
        "assumed": [variable(say, name) for name in result.assumed],
        "cautions": weighed_cautions(say, result.cautions),
    }


def slope_figures(say: Language, result: SlopeResult) -> Reply:
    methods = [[say.method(key), fs_text(say, own, result.required_fs)] for key, own in result.fs.items()]
    return _assessed(say, result) | {
        "fs": factor(say, result.first_fs, result.required_fs),
        "methods": methods,
        "histogram": result.histogram.model_dump() if result.histogram else None,
    }


def wall_figures(say: Language, result: WallResult) -> Reply:
    checks = [{"name": say.term(key), **factor(say, own.fs, own.required)} for key, own in result.every_check.items()]
    eccentricity = {
        "text": say.number(result.eccentricity),
        "limit": say.number(result.eccentricity_limit),
        "level": "" if result.centred else "unsafe",
    }
    return _assessed(say, result) | {"checks": checks, "eccentricity": eccentricity}


def verdicts(say: Language, study: Study, results: Results) -> list[Reply]:
    """Of each slope, the worst first, and then of each wall that stands alone. A part that failed has none."""
    walls = wall_standings(say, study, results)
    in_slopes = {own.slope: own.results for own in walls}
    slopes, found = standings(say, study, results), []
    unknown = not_known(study, results, slopes)
    for own in slopes:
        weakest = min(own.results, key=lambda result: result.first_fs)
        fs = factor(say, weakest.first_fs, weakest.required_fs)
        annual = say("not known") if own.name in unknown else _annual(say, own.annual)
        found.append(_verdict(say, own, [*own.results, *in_slopes.get(own.name, [])]) | {"fs": fs, "annual": annual})
    found += [_verdict(say, own, own.results) | {"fs": None, "annual": ""} for own in walls if not own.slope]
    failed = {own.name for own in results.failed}
    return [own for own in found if own["name"] not in failed]


def _annual(say: Language, annual: Annual | None) -> str:
    return annual_text(say, annual) if annual else ""


def _verdict(say: Language, standing: Standing | WallStanding, results: Sequence[Assessed]) -> Reply:
    return {
        "name": standing.name,
        "level": standing.level,
        "text": standing.verdict,
        "pf": _probability(say, max(results, key=lambda own: own.pf_or_bound)),
        "assumed": any(own.assumed for own in results),
    }
