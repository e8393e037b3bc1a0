"""Whether a candidate meets the target. The cheap checks come first."""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import special

from ...models.walls.checks import check_stacks
from ...reliability import Estimate, failure_probability, monte_carlo
from ...reliability.sampling.monte_carlo import Tally
from ..analysis.audit import audited_estimate, prepare
from ..analysis.cautions import fs_along_seam, other_fs
from ..analysis.sampling import Sampling
from ..analysis.states.base import SlopeState
from ..analysis.states.choosing import States, states_of
from ..analysis.states.wall import WallState
from ..analysis.walls import wall_at_means
from ..inputs.schema.study import Study
from ..results.verdict import NOTABLY_LOWER
from ..results.walls import WallResult
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import SectionScenario
from ..scenario.variables import MEANS
from ..scenario.walls import WallInSlope

_SCREENING_SAMPLES = (600, 3000)
_ROUGH_SAMPLES = 10_000
_DECIDING_FAILURES = (15, 60, 200)  # expected at the target
_PLAINLY_SAMPLED = 2e-3
_CLEARLY_BELOW = 0.8  # of the target Pf
_IN_HASTE = 0.5  # of the target Pf
_CLEARLY_SHORT = 0.97  # of the target FS


class Stage(IntEnum):
    WALL_CHECKS = 0
    FS = 1
    PF = 2
    YEARS = 3
    MEETS = 4


class Trial(NamedTuple):
    """The `stage` at which a candidate stopped, and how near it came there."""

    stage: Stage
    nearness: float
    fs: float | None = None
    pf: float | None = None


class Target(NamedTuple):
    """The least FS by condition, which may leave some out, and the greatest Pf in all the `conditions`.

    In `haste`, a design that seems to come near that Pf is passed over for one that is clearly within it.
    """

    conditions: list[str]
    fs: dict[str, float]
    pf: float | None
    haste: bool = False


def judge(part: Study, target: Target, seeds: Sequence[int], screening: bool = True) -> Trial:
    """The worst over the conditions. Pf meets its target only if its whole 95% interval does, on each of the `seeds`.

    `screening` turns a hopeless candidate down early, with a Pf that may be too low.
    """
    scenarios = scenarios_of(part, target.conditions)
    states = {scenario.condition: states_of(scenario) for scenario in scenarios}
    is_walled = bool(part.slopes and part.walls)
    if screening and is_walled and (rough := min(_rough_nearness(own.wall) for own in states.values() if own.wall)) < 1:
        return Trial(Stage.WALL_CHECKS, rough)
    quick = {name: _on_planes(own) for name, own in states.items()} if screening and is_walled else states
    trial = _at_means(part, target, quick)
    if trial.stage is Stage.MEETS and screening:
        wanted = target._replace(pf=_IN_HASTE * target.pf) if target.haste and target.pf else target
        trial = _screened(trial, wanted, quick, seeds[0])
    if trial.stage is Stage.MEETS and quick is not states:
        trial = _at_means(part, target, states)
    if trial.stage is Stage.MEETS:
        trial = _on_seams(trial, target, states)
    for own in states.values() if trial.stage is Stage.MEETS and target.pf else ():
        if own.slope:
            prepare(own.slope, seeds[0])
    for seed in seeds[:1] if target.haste else seeds:
        if trial.stage is Stage.MEETS:
            trial = _sampled(trial, target, states, Sampling(part.analysis.samples, seed))
    return trial


def slope_falls_short(part: Study, target: Target, seed: int) -> bool:
    """Clearly, and whatever the checks of its wall may say."""
    states = {own.condition: replace(states_of(own), wall=None) for own in scenarios_of(part, target.conditions)}
    trial = _at_means(part, target, states)
    if trial.stage is Stage.FS:
        return trial.nearness < _CLEARLY_SHORT
    return bool(target.pf and _screened(trial, target._replace(pf=2 * target.pf), states, seed).stage is Stage.PF)


def _on_planes(states: States) -> States:
    assert isinstance(states.scenario.wall, WallInSlope)
    return replace(states, wall=WallState(replace(states.scenario.wall, has_bent_wedges=False), states.slope))


def _at_means(part: Study, target: Target, states: dict[str, States]) -> Trial:
    """A lone wall's FS is that of its least check."""
    least_fs = {name: _fs_at_means(own.slope) for name, own in states.items() if own.slope}
    nearness = min((own / target.fs.get(name, 1e-9) for name, own in least_fs.items()), default=1.0)
    if nearness < 1:
        return Trial(Stage.FS, nearness, min(least_fs.values()))
    walls = {name: wall_at_means(own.wall) for name, own in states.items() if own.wall}
    fs = min(least_fs.values() or map(_least_check, walls.values()))
    of_checks = 0.0 if part.slopes else part.design.target_fs or 0.0
    of_walls = min((_nearness(own, of_checks, target.fs.get(name, 1.0)) for name, own in walls.items()), default=1.0)
    if of_walls < 1:
        return Trial(Stage.WALL_CHECKS, of_walls, None if part.slopes else fs)
    return Trial(Stage.MEETS, nearness, fs)


def _on_seams(trial: Trial, target: Target, states: dict[str, States]) -> Trial:
    """Circles miss a thin weak layer, so a design over one must hold on slips of any shape too."""
    for name, own in states.items():
        slope = own.scenario.slope
        if not isinstance(slope, SectionScenario) or (fs := fs_along_seam(slope, np.inf)) is None:
            continue
        if fs < target.fs.get(name, 1.0) and fs * NOTABLY_LOWER < other_fs(slope, slope.methods[0], slope.surface):
            return Trial(Stage.FS, fs / target.fs.get(name, 1.0), fs)
    return trial


def _screened(trial: Trial, target: Target, states: dict[str, States], seed: int) -> Trial:
    for own in states.values():
        if target.pf and (rough := _hopeless(own, seed, target.pf)):
            return Trial(Stage.PF, float(-special.ndtri(rough.pf)), trial.fs, rough.pf)
    return trial


def _sampled(trial: Trial, target: Target, states: dict[str, States], sampling: Sampling) -> Trial:
    found = []
    for own in states.values():
        if target.pf and (estimate := _estimate(own, sampling, target.pf)):
            found.append(estimate.pf)
            if estimate.interval[1] > target.pf:
                return Trial(Stage.PF, float(-special.ndtri(estimate.pf)), trial.fs, estimate.pf)
    return trial._replace(pf=max(found, default=None))


def wall_nearness(part: Study) -> float:
    """How near the checks of its wall's base come to their requirements, in the worst condition designed for."""
    conditions = [part.design.condition] if part.design.condition else None
    walls = [WallState(own.wall) for own in scenarios_of(part, conditions) if own.wall]
    return min(map(_rough_nearness, walls))


def _rough_nearness(state: WallState) -> float:
    """Of its base alone, under plane wedges alone: quick, and never too low."""
    with np.errstate(all="ignore"):
        solved = check_stacks(
            state.shape, state.shape.stacks[:1], state.scenario.materials(MEANS), state.scenario.base_wedges
        )
    ratios = [getattr(solved, name) / max(state.required(name), 1e-9) for name in ("sliding", "overturning", "bearing")]
    centred = state.eccentricity_limit / np.maximum(np.abs(solved.eccentricity), 1e-9)
    return float(min(np.nan_to_num(own).min() for own in (*ratios, centred)))


def _fs_at_means(state: SlopeState) -> float:
    state.learn_means()
    return float(np.nan_to_num(state.fs(MEANS)[0]))


def _least_check(wall: WallResult) -> float:
    return min(check.fs for check in wall.checks.values() if check.fs is not None)


def _nearness(wall: WallResult, of_checks: float, of_slope: float) -> float:
    """The least of each check's FS over its requirement, and of the eccentricity's limit over its value."""
    ratios = [own.fs / max(own.required, of_checks, 1e-9) for own in wall.checks.values() if own.fs is not None]
    ratios += [wall.through.fs / of_slope] if wall.through and wall.through.fs else []
    centred = 0.0 if wall.eccentricity is None else wall.eccentricity_limit / max(abs(wall.eccentricity), 1e-9)
    return min(*ratios, centred)


def _hopeless(states: States, seed: int, target_pf: float) -> Estimate | None:
    """A rough Pf, if that is clearly too high. The surface critical at the means gives a lower bound on the slope's."""
    for state in states.each:
        for samples in _SCREENING_SAMPLES if state.variables and not (states.slope and states.slope.field_size) else ():
            rough = monte_carlo(state.problem, samples, seed)
            if rough.interval[0] > target_pf or (samples == _SCREENING_SAMPLES[-1] and rough.pf > 1.2 * target_pf):
                return rough
            if rough.pf <= target_pf / 2:
                break
    return None


def _estimate(states: States, sampling: Sampling, target_pf: float) -> Estimate | None:
    """Of the slope and its wall together; the greater, if a field parts them. None if nothing is random."""
    slope = states.slope
    if not states.each[-1].variables:
        return None
    if slope and states.wall and not slope.field_size:  # The wall's Pf includes the slope's, once that is audited.
        if slope.variables:
            audited_estimate(slope, slope.problem, sampling._replace(samples=5000), 0.15)
        return _wall_estimate(states.wall, sampling, target_pf)
    of_slope = _slope_estimate(slope, sampling, target_pf) if slope and slope.variables else None
    if not states.wall or (of_slope and of_slope.pf > target_pf):
        return of_slope
    of_wall = _wall_estimate(states.wall, sampling, target_pf)
    return of_slope if of_slope and of_slope.pf > of_wall.pf else of_wall


def _is_clear(estimate: Estimate, target_pf: float) -> bool:
    """Whether more samples could not change the decision."""
    return estimate.interval[0] > target_pf or estimate.interval[1] < _CLEARLY_BELOW * target_pf


def _slope_estimate(state: SlopeState, sampling: Sampling, target_pf: float) -> Estimate:
    if state.field_size:
        return audited_estimate(state, state, sampling).estimate
    rough = monte_carlo(state.problem, _ROUGH_SAMPLES, sampling.seed)
    if rough.interval[0] > target_pf:  # An audit could only raise it.
        return rough
    is_far_below = rough.interval[1] < _CLEARLY_BELOW * target_pf
    audited = (
        audited_estimate(state, state.problem, sampling._replace(samples=5000), 0.15).estimate if is_far_below else None
    )
    if audited and _is_clear(audited, target_pf):
        return audited
    return audited_estimate(state, state.problem, sampling, 0.02).estimate


def _wall_estimate(state: WallState, sampling: Sampling, target_pf: float) -> Estimate:
    """By plain sampling if that can resolve the target, since a wall's design points are slow to find."""
    tally = Tally(state.problem, sampling.seed)
    for failures in _DECIDING_FAILURES if target_pf >= _PLAINLY_SAMPLED else ():
        tally.extend(round(failures / target_pf) - tally.samples)
        estimate = tally.estimate()
        has_no_hope = failures > _DECIDING_FAILURES[0] and estimate.pf > target_pf
        if _is_clear(estimate, target_pf) or has_no_hope or failures == _DECIDING_FAILURES[-1]:
            return estimate
    samples = sampling.samples or 5000
    budget = max(2 * samples, 200_000)
    return failure_probability(state.problem, sampling.seed, samples=samples, target_cov=0.04, budget=budget)
