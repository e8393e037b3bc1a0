"""Slopes ranked by danger, each with a verdict in plain words."""

from collections import defaultdict
from dataclasses import dataclass

from ..inputs.schema.study import Study
from ..language import Language
from ..results.risk import Annual
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from ..results.whole import Results


@dataclass(frozen=True)
class Standing:
    """One slope over its conditions. `level` is fails, unsafe or meets."""

    name: str
    results: list[SlopeResult]
    worst: SlopeResult
    annual: Annual | None
    level: str
    verdict: str


def _verdict(say: Language, results: list[SlopeResult], walls: list[WallResult], max_pf: float) -> tuple[str, str]:
    weakest = min(results, key=lambda own: own.first_fs)
    shortest = min(results, key=lambda own: own.first_fs / max(own.required_fs, 1e-9))
    likeliest = max(results, key=lambda own: own.pf or 0.0)
    if weakest.first_fs < 1:
        return "fails", say(
            "Expected to fail ({}): FS {} is below 1.",
            say.condition(weakest.condition),
            say.number(weakest.first_fs, ".3f"),
        )
    required = say.number(shortest.required_fs)
    if shortest.first_fs < shortest.required_fs:
        where, fs = say.condition(shortest.condition), say.number(shortest.first_fs, ".3f")
        return "unsafe", say("Not safe enough ({}): FS {} is below the required {}.", where, fs, required)
    if (likeliest.pf or 0.0) > max_pf:
        where, pf = say.condition(likeliest.condition), say.chance(likeliest.pf)
        return "unsafe", say(
            "Too uncertain ({}): FS meets the required {}, but Pf {} is above the limit of {}.",
            where,
            required,
            pf,
            say.number(max_pf, "g"),
        )
    if weak := [wall for wall in walls if wall_level(wall, max_pf) != "meets"]:
        return "unsafe", say("Its wall does not meet the requirements ({}).", say.condition(weak[0].condition))
    return "meets", say("Meets the required FS of {} in every condition.", required)


def wall_level(wall: WallResult, max_pf: float) -> str:
    if any(check.fs is not None and check.fs < 1 for check in wall.checks.values()):
        return "fails"
    return "meets" if wall.passes and (wall.pf or 0.0) <= max_pf else "unsafe"


def standings(say: Language, study: Study, results: Results) -> list[Standing]:
    """By annual Pf where there is one, then by the worst Pf, then by FS.

    With no Pf, an FS under 1 counts as certain.
    """
    by_slope, walls, annual = defaultdict(list), defaultdict(list), {own.slope: own for own in results.annual}
    stands_in = {wall.name: wall.slope for wall in study.walls}
    for result in results.results:
        by_slope[result.slope].append(result)
    for wall in results.walls:
        walls[stands_in[wall.wall]].append(wall)

    def danger(own: SlopeResult) -> tuple[float, float]:
        return float(own.first_fs < 1) if own.pf is None else own.pf, -own.first_fs

    found = [
        Standing(
            name,
            own,
            max(own, key=danger),
            annual.get(name),
            *_verdict(say, own, walls[name], study.analysis.max_pf),
        )
        for name, own in by_slope.items()
        if len(own) == len(study.all_conditions)
    ]
    return sorted(found, key=lambda own: (own.annual.best if own.annual else 0.0, danger(own.worst)), reverse=True)
