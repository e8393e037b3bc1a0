"""Going through each measure's candidates, from the least, until one meets the target."""

import functools
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...models import GeometryError
from ..inputs.schema.study import Study
from ..scenario.conditions import rule_in
from .candidates import Candidate, face_to_treat
from .cuts import cuts
from .drains import drains
from .judging import Stage, Target, Trial, judge, slope_falls_short
from .walls import lone_walls, toe_walls

MEASURES = ("wall", "cut", "drain")
AnnualPf = Callable[[Study], float]


class Judged(NamedTuple):
    candidate: Candidate
    trial: Trial


@dataclass(frozen=True)
class Outcome:
    """The least candidate that `meets` the target, or else the best, or None if the measure does not apply.

    `next_smaller` is the best of the next smaller size. `needed` is False if the target is met as things are.
    """

    measure: str
    candidate: Candidate | None
    trial: Trial | None = None
    next_smaller: Judged | None = None
    tried: int = 0
    needed: bool = True

    @property
    def meets(self) -> bool:
        return self.trial is not None and self.trial.stage == Stage.MEETS


def design_conditions(study: Study) -> list[str]:
    return [study.design.condition] if study.design.condition else list(study.all_conditions)


def target_of(study: Study) -> Target:
    """With no target at all, it is what the verdict of a run asks: each condition's required FS, and `max_pf`."""
    conditions, design = design_conditions(study), study.design
    if design.target_fs or design.target_pf:
        return Target(
            conditions, dict.fromkeys(conditions, design.target_fs) if design.target_fs else {}, design.target_pf
        )
    return Target(conditions, {name: rule_in(study, name).required_fs for name in conditions}, study.analysis.max_pf)


def fresh_seed(seed: int) -> int:
    return int((seed + 1_000_003) % 2**63)


def _judge(part: Study, *seeds: int, screening: bool = True, haste: bool = False) -> Trial:
    return judge(part, target_of(part)._replace(haste=haste), seeds, screening)


def _over_years(part: Study, trial: Trial, annual_pf: AnnualPf | None) -> Trial:
    if trial.stage != Stage.MEETS or not annual_pf or (found := annual_pf(part)) <= part.analysis.max_pf:
        return trial
    return Trial(Stage.YEARS, -found, trial.fs, found)


def design_part(
    part: Study, measures: Collection[str] = MEASURES, annual_pf: AnnualPf | None = None, haste: bool = False
) -> list[Outcome]:
    """For the one slope, or the one wall, of `part`. Any `annual_pf` of a design must be within `max_pf` too."""
    if part.slopes and part.slopes[0].infinite:
        return []
    needed = _over_years(part, _judge(part, part.analysis.seed), annual_pf).stage != Stage.MEETS
    outcomes = []
    for measure in (name for name in MEASURES if name in measures and (part.slopes or name != "cut")):
        if not needed and (part.slopes or measure != "wall"):  # A wall that holds may still be larger than it need be.
            outcomes.append(Outcome(measure, None, needed=False))
            continue
        outcomes.append(_least(measure, _candidates(part, measure), part.analysis.seed, annual_pf, haste))
    return outcomes


def _candidates(part: Study, measure: str) -> list[Candidate]:
    if measure == "drain":
        return drains(part, design_conditions(part))
    if not part.slopes:
        return lone_walls(part)
    face = face_to_treat(part, design_conditions(part))
    return toe_walls(part, face) if measure == "wall" else cuts(part, face)


def _least(measure: str, candidates: list[Candidate], seed: int, annual_pf: AnnualPf | None, haste: bool) -> Outcome:
    """All are compared on the samples of one seed, and the first to pass must pass again on another."""
    judged: list[Judged] = []
    for candidate in _worth_trying(candidates, seed):
        try:
            trial = _judge(candidate.study, seed, fresh_seed(seed), haste=haste)
            trial = _over_years(candidate.study, trial, annual_pf)
        except GeometryError:  # There is no room for it in the section.
            continue
        if trial.stage == Stage.MEETS:
            return Outcome(measure, candidate, trial, _next_smaller(judged, candidate), len(judged) + 1)
        judged.append(Judged(candidate, trial))
    if not judged:
        return Outcome(measure, None)
    best = max(judged, key=_rounded_merit)
    return Outcome(measure, best.candidate, best.trial, tried=len(judged))


def _worth_trying(candidates: list[Candidate], seed: int) -> Iterator[Candidate]:
    """Where even a family's largest leaves the slope short, only that one is tried."""
    largest = {own.family: own for own in candidates}

    @functools.cache
    def is_hopeless(family: float) -> bool:
        try:
            return slope_falls_short(largest[family].study, target_of(largest[family].study), seed)
        except GeometryError:
            return False

    for own in candidates:
        if own.family is None or own is largest[own.family] or not is_hopeless(own.family):
            yield own


def _next_smaller(judged: list[Judged], chosen: Candidate) -> Judged | None:
    smaller = [own for own in judged if own.candidate.quantity < chosen.quantity - 1e-9]
    return max(smaller, key=lambda own: (own.candidate.quantity, own.trial.stage, own.trial.nearness), default=None)


def in_full(judged: Judged) -> Judged:
    """With a Pf that is fit to be reported, where screening gave a rough one."""
    if judged.trial.stage != Stage.PF:
        return judged
    trial = _judge(judged.candidate.study, judged.candidate.study.analysis.seed, screening=False)
    return judged._replace(trial=trial) if trial.stage == Stage.PF else judged


def _rounded_merit(own: Judged) -> tuple[Stage, float]:
    """Among those that gain no more than rounding, the first is kept, which is the smallest."""
    digits = 3 if own.trial.stage in (Stage.WALL_CHECKS, Stage.YEARS) else 2
    return own.trial.stage, round(own.trial.nearness, digits)
