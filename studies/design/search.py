"""Going through each measure's candidates, from the least, until one meets the target."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from ...models import GeometryError
from ..inputs.schema.study import Study
from ..scenario.conditions import rule_in
from .candidates import Candidate, cuts, drains, walls
from .judging import Stage, Target, Verdict, judge

MEASURES = ("wall", "cut", "drain")


class Judged(NamedTuple):
    candidate: Candidate
    verdict: Verdict


@dataclass(frozen=True)
class Outcome:
    """The least candidate that `meets` the target, or else the best, or None if the measure does not apply.

    `next_smaller` is the best of the next smaller size. `needed` is False if the target is met as things are.
    """

    measure: str
    candidate: Candidate | None
    verdict: Verdict | None = None
    next_smaller: Judged | None = None
    tried: int = 0
    needed: bool = True

    @property
    def meets(self) -> bool:
        return self.verdict is not None and self.verdict.stage == Stage.MEETS


def design_conditions(study: Study) -> list[str]:
    return [study.design.condition] if study.design.condition else list(study.all_conditions)


def fs_targets(study: Study) -> dict[str, float]:
    """With no target at all, it is each condition's required FS."""
    if study.design.target_pf and not study.design.target_fs:
        return {}
    return {name: study.design.target_fs or rule_in(study, name).required_fs for name in design_conditions(study)}


def fresh_seed(seed: int) -> int:
    return int((seed + 1_000_003) % 2**63)


def _judge(part: Study, seed: int) -> Verdict:
    return judge(part, Target(design_conditions(part), fs_targets(part), part.design.target_pf), seed)


def design_part(part: Study, measures: Collection[str] = MEASURES) -> list[Outcome]:
    """For the one slope, or the one wall, of `part`."""
    if part.slopes and part.slopes[0].infinite:
        return []
    needed = _judge(part, part.analysis.seed).stage != Stage.MEETS
    outcomes = []
    for measure in (name for name in MEASURES if name in measures and (part.slopes or name != "cut")):
        if not needed and (part.slopes or measure != "wall"):  # A wall that holds may still be larger than it need be.
            outcomes.append(Outcome(measure, None, needed=False))
            continue
        outcomes.append(_least(measure, _candidates(part, measure), part.analysis.seed))
    return outcomes


def _candidates(part: Study, measure: str) -> list[Candidate]:
    if measure == "drain":
        return drains(part, design_conditions(part))
    return walls(part) if measure == "wall" else cuts(part)


def _least(measure: str, candidates: list[Candidate], seed: int) -> Outcome:
    """All are compared on the samples of one seed, and the first to pass must pass again on another."""
    judged: list[Judged] = []
    for candidate in candidates:
        try:
            verdict = _judge(candidate.study, seed)
        except GeometryError:  # There is no room for it in the section.
            continue
        if verdict.stage == Stage.MEETS and verdict.pf is not None:
            verdict = _judge(candidate.study, fresh_seed(seed))
        if verdict.stage == Stage.MEETS:
            return Outcome(measure, candidate, verdict, _next_smaller(judged, candidate), len(judged) + 1)
        judged.append(Judged(candidate, verdict))
    if not judged:
        return Outcome(measure, None)
    best = max(judged, key=_rounded_merit)
    return Outcome(measure, best.candidate, best.verdict, tried=len(judged))


def _next_smaller(judged: list[Judged], chosen: Candidate) -> Judged | None:
    smaller = [own for own in judged if own.candidate.quantity < chosen.quantity - 1e-9]
    return max(smaller, key=lambda own: (own.candidate.quantity, own.verdict.stage, own.verdict.nearness), default=None)


def _rounded_merit(own: Judged) -> tuple[Stage, float]:
    """Among those that gain no more than rounding, the first is kept, which is the smallest."""
    digits = 3 if own.verdict.stage == Stage.WALL_CHECKS else 2
    return own.verdict.stage, round(own.verdict.nearness, digits)
