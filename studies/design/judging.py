"""Whether a candidate meets the target. The cheap checks come first."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import special

from ...models.walls.checks import check_stacks
from ...reliability import Estimate, failure_probability, monte_carlo
from ..analysis.audit import audited_estimate, prepare
from ..analysis.sampling import Sampling
from ..analysis.states.base import SlopeState
from ..analysis.states.choosing import States, states_of
from ..analysis.states.wall import WallState
from ..analysis.walls import wall_at_means
from ..inputs.schema.study import Study
from ..results.walls import WallResult
from ..scenario.resolving import scenarios_of
from ..scenario.variables import MEANS

_SCREENING_SAMPLES = 3000


class Stage(IntEnum):
    WALL_CHECKS = 0
    FS = 1
    PF = 2
    MEETS = 3


class Trial(NamedTuple):
    """The `stage` at which a candidate stopped, and how near it came there."""

    stage: Stage
    nearness: float
    fs: float | None = None
    pf: float | None = None


class Target(NamedTuple):
    """The least FS by condition, which may leave some out, and the greatest Pf in all the `conditions`."""

    conditions: list[str]
    fs: dict[str, float]
    pf: float | None


def judge(part: Study, target: Target, seed: int, screening: bool = True) -> Trial:
    """The worst over the conditions. Pf meets its target only if its whole 95% interval does.

    `screening` turns a hopeless candidate down early, with a Pf that may be too low.
    """
    states = {scenario.condition: states_of(scenario) for scenario in scenarios_of(part, target.conditions)}
    rough = min((_rough_nearness(own.wall) for own in states.values() if own.wall and own.slope), default=1.0)
    if screening and rough < 1:
        return Trial(Stage.WALL_CHECKS, rough)
    walls = {name: wall_at_means(own.wall) for name, own in states.items() if own.wall}
    is_lone_wall = not part.slopes
    least_fs = {name: _least_check(wall) for name, wall in walls.items()} if is_lone_wall else {}
    wall_target = part.design.target_fs if is_lone_wall else None
    of_walls = min((_nearness(wall, wall_target or 0.0) for wall in walls.values()), default=1.0)
    if of_walls < 1:
        return Trial(Stage.WALL_CHECKS, of_walls, min(least_fs.values(), default=None))
    least_fs |= {name: _fs_at_means(own.slope) for name, own in states.items() if own.slope}
    fs = min(least_fs.values())
    nearness = min(own / target.fs.get(name, 1e-9) for name, own in least_fs.items())
    if nearness < 1 and not is_lone_wall:
        return Trial(Stage.FS, nearness, fs)
    if target.pf is None or not any(own.each[-1].variables for own in states.values()):
        return Trial(Stage.MEETS, nearness, fs)
    worst = 0.0
    for name in sorted(least_fs, key=lambda name: least_fs[name]):
        hopeless = _hopeless(states[name], seed, target.pf) if screening else None
        estimate = hopeless or _estimate(states[name], Sampling(part.analysis.samples, seed), target.pf)
        if estimate and estimate.interval[1] > target.pf:
            return Trial(Stage.PF, float(-special.ndtri(estimate.pf)), fs, estimate.pf)
        worst = max(worst, estimate.pf if estimate else 0.0)
    return Trial(Stage.MEETS, nearness, fs, worst)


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


def _nearness(wall: WallResult, target_fs: float) -> float:
    """The least of each check's FS over its requirement, and of the eccentricity's limit over its value."""
    ratios = [own.fs / max(own.required, target_fs, 1e-9) for own in wall.checks.values() if own.fs is not None]
    centred = 0.0 if wall.eccentricity is None else wall.eccentricity_limit / max(abs(wall.eccentricity), 1e-9)
    return min(*ratios, centred)


def _hopeless(states: States, seed: int, target_pf: float) -> Estimate | None:
    """A rough Pf, if that is clearly too high. The surface critical at the means gives a lower bound on the slope's."""
    for state in states.each:
        if state.variables and not (states.slope and states.slope.field_size):
            rough = monte_carlo(state.problem, _SCREENING_SAMPLES, seed)
            if rough.interval[0] > target_pf:
                return rough
    return None


def _estimate(states: States, sampling: Sampling, target_pf: float) -> Estimate | None:
    """Of the slope and its wall together; the greater, if a field parts them. None if nothing is random."""
    slope = states.slope
    if slope:
        prepare(slope, sampling.seed)
    if not states.each[-1].variables:
        return None
    of_slope = _slope_estimate(slope, sampling, 0.02) if slope else None
    if not states.wall or (of_slope and of_slope.pf > target_pf):
        return of_slope
    of_wall = _wall_estimate(states.wall, sampling)
    return of_slope if of_slope and of_slope.pf > of_wall.pf else of_wall


def _slope_estimate(state: SlopeState, sampling: Sampling, target_cov: float) -> Estimate | None:
    if not state.variables:
        return None
    return audited_estimate(state, state if state.field_size else state.problem, sampling, target_cov).estimate


def _wall_estimate(state: WallState, sampling: Sampling) -> Estimate:
    samples = sampling.samples or 20_000
    budget = max(2 * samples, 200_000)
    return failure_probability(state.problem, sampling.seed, samples=samples, target_cov=0.03, budget=budget)
