"""Going through each measure's candidates, from the least, until one meets the target."""

import functools
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...models import GeometryError
from ..inputs.schema.study import Study
from ..scenario.conditions import rule_in
from .candidates import KINDS, Candidate, face_to_treat, redrawn
from .cuts import cuts
from .drains import drains
from .judging import Stage, Target, Trial, judge, slope_falls_short
from .walls import lone_walls, toe_walls
from .works import nails, piles, plants

MEASURES = tuple(KINDS)
_ON_A_FACE = {"wall": toe_walls, "cut": cuts, "nails": nails, "piles": piles, "plants": plants}
# In the order in which they are tried.
_PAIRS = (*(("drain", own) for own in ("plants", "cut", "nails", "piles", "wall")), ("cut", "plants"), ("cut", "nails"))
_SOME_GAIN = 1.02  # of FS
AnnualPf = Callable[[Study], float]


class Judged(NamedTuple):
    candidate: Candidate
    trial: Trial


@dataclass(frozen=True)
class Outcome:
    """The least candidate that `meets` the target, or else the best, or None if the measure does not apply.

    `next_smaller` is the best of the next smaller size. `needed` is False if the target is met as things are.
    It `helps` if it meets the target or raises FS notably.
    """

    measure: str
    candidate: Candidate | None
    trial: Trial | None = None
    next_smaller: Judged | None = None
    tried: int = 0
    needed: bool = True
    helps: bool = True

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
    before = _over_years(part, _judge(part, part.analysis.seed), annual_pf)
    least = functools.partial(_least, seed=part.analysis.seed, annual_pf=annual_pf, haste=haste)
    outcomes = {}
    for measure in (name for name in _measures_for(part) if name in measures):
        # A wall that holds may still be larger than it need be.
        if before.stage is Stage.MEETS and (part.slopes or measure != "wall"):
            outcomes[measure] = Outcome(measure, None, needed=False)
            continue
        found = least(measure, _candidates(part, measure))
        gains = bool(found.trial and (found.trial.fs or 0.0) >= _SOME_GAIN * (before.fs or 0.0))
        outcomes[measure] = replace(found, helps=found.meets or gains)
    is_enough = before.stage is Stage.MEETS or any(own.meets for own in outcomes.values())
    return [*outcomes.values(), *([] if is_enough or not part.slopes else _pair(part, outcomes, least))]


def _measures_for(part: Study) -> tuple[str, ...]:
    if not part.slopes:
        return ("wall", "drain")
    return ("cut", "drain", "plants") if part.slopes[0].infinite else MEASURES


def _candidates(part: Study, measure: str) -> list[Candidate]:
    if measure == "drain":
        return drains(part, design_conditions(part))
    if not part.slopes:
        return lone_walls(part)
    return _ON_A_FACE[measure](part, face_to_treat(part, design_conditions(part)))


def _pair(part: Study, singles: dict[str, Outcome], least: Callable[[str, list[Candidate]], Outcome]) -> list[Outcome]:
    """The first that meets the target: the best of one measure, with the least of another. A drain is then cut down."""
    for first, second in _PAIRS:
        if first not in singles or second not in singles or not singles[first].helps:
            continue
        base, name = singles[first].candidate, f"{first}+{second}"
        assert base
        found = least(name, [replace(own, upon=base) for own in _candidates(base.study, second)])
        if found.meets and found.candidate and first == "drain":
            shallower = [own for own in _candidates(part, first) if own.quantity <= base.quantity]
            found = least(name, [_with_drain(found.candidate, own) for own in shallower])
        if found.meets:
            return [found]
    return []


def _with_drain(second: Candidate, drain: Candidate) -> Candidate:
    build = functools.partial(redrawn, second.study, drain_depth=drain.quantity)
    return replace(second, build=build, upon=drain, family=None)


def _least(measure: str, candidates: list[Candidate], seed: int, annual_pf: AnnualPf | None, haste: bool) -> Outcome:
    """All are compared on the samples of one seed, and the first to pass must pass again on another."""
    judged: list[Judged] = []
    for candidate in _worth_trying(candidates, seed):
        try:
            counted = candidate.counted(candidate.study)
            trial = _over_years(counted, _judge(counted, seed, fresh_seed(seed), haste=haste), annual_pf)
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
    counted = judged.candidate.counted(judged.candidate.study)
    trial = _judge(counted, counted.analysis.seed, screening=False)
    return judged._replace(trial=trial) if trial.stage == Stage.PF else judged


def _rounded_merit(own: Judged) -> tuple[Stage, float]:
    """Among those that gain no more than rounding, the first is kept, which is the smallest."""
    digits = 3 if own.trial.stage in (Stage.WALL_CHECKS, Stage.YEARS) else 2
    return own.trial.stage, round(own.trial.nearness, digits)
