"""Going through each measure's candidates, from the least, until one meets the target."""

from collections.abc import Collection
from dataclasses import dataclass

from ...models import GeometryError
from ..inputs.schema.study import Study
from .candidates import Candidate, cuts, drains, walls
from .judging import MEETS, WALL_CHECKS, Verdict, judge

MEASURES = ("wall", "cut", "drain")


@dataclass(frozen=True)
class Outcome:
    """The least candidate that `meets` the target, or else the best, or None if the measure does not apply.

    `next_smaller` is the best of the next smaller size. `needed` is False if the target is met as things are.
    """

    measure: str
    candidate: Candidate | None
    verdict: Verdict | None = None
    next_smaller: tuple[Candidate, Verdict] | None = None
    tried: int = 0
    needed: bool = True

    @property
    def meets(self) -> bool:
        return self.verdict is not None and self.verdict.stage == MEETS


def design_conditions(study: Study) -> list[str]:
    return [study.design.condition] if study.design.condition else list(study.all_conditions)


def fs_targets(study: Study) -> dict[str, float]:
    """With no target at all, it is each condition's required FS."""
    if study.design.target_pf and not study.design.target_fs:
        return {}
    return {name: study.design.target_fs or study.required_fs(name) for name in design_conditions(study)}


def fresh_seed(seed: int) -> int:
    return int((seed + 1_000_003) % 2**63)


def _judge(part: Study, seed: int) -> Verdict:
    return judge(part, design_conditions(part), fs_targets(part), part.design.target_pf, seed)


def design_part(part: Study, measures: Collection[str] = MEASURES) -> list[Outcome]:
    """For the one slope, or the one wall, of `part`."""
    if part.slopes and part.slopes[0].infinite:
        return []
    needed = _judge(part, part.analysis.seed).stage != MEETS
    outcomes = []
    for measure in (name for name in MEASURES if name in measures and (part.slopes or name != "cut")):
        if not needed and (part.slopes or measure != "wall"):  # A wall that holds may still be larger than it need be.
            outcomes.append(Outcome(measure, None, needed=False))
            continue
        candidates = (
            walls(part)
            if measure == "wall"
            else cuts(part)
            if measure == "cut"
            else drains(part, design_conditions(part))
        )
        outcomes.append(_least(measure, candidates, part.analysis.seed))
    return outcomes


def _least(measure: str, candidates: list[Candidate], seed: int) -> Outcome:
    """All are compared on the samples of one seed, and the first to pass must pass again on another."""
    judged: list[tuple[Candidate, Verdict]] = []
    for candidate in candidates:
        try:
            verdict = _judge(candidate.study, seed)
        except GeometryError:  # There is no room for it in the section.
            continue
        if verdict.stage == MEETS and verdict.pf is not None:
            verdict = _judge(candidate.study, fresh_seed(seed))
        if verdict.stage == MEETS:
            smaller = [pair for pair in judged if pair[0].quantity < candidate.quantity - 1e-9]
            nearest = max(smaller, key=lambda pair: (pair[0].quantity, pair[1][:2]), default=None)
            return Outcome(measure, candidate, verdict, nearest, len(judged) + 1)
        judged.append((candidate, verdict))
    if not judged:
        return Outcome(measure, None)
    # Among those that gain no more than rounding, the smallest.
    best = max(judged, key=lambda pair: (pair[1].stage, round(pair[1].nearness, 2 + (pair[1].stage == WALL_CHECKS))))
    return Outcome(measure, *best, tried=len(judged))
