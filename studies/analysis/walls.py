"""Everything that is reported of one wall in one condition."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...models.walls.checks import WallChecks, check_wall
from ...reliability import Estimate, failure_probability, monte_carlo
from ..results.cautions import Caution, caution
from ..results.probability import Probability, Ranked
from ..results.slopes import SlopeResult
from ..results.walls import Check, Joint, WallResult
from ..scenario.variables import MEANS
from .ranking import rank
from .sampling import NOTHING_RANDOM, Located, Sampling, cautions_of, form_of, located, probability_of
from .states.wall import OVERALL, WallState

_USUAL_HEIGHT = 10.0  # m
_PILOT = 5000
_FACTORS = np.geomspace(0.5, 5, 100)


class AssessedWall(NamedTuple):
    result: WallResult
    located: Located


class _Sampled(NamedTuple):
    """The wall as a series `system`, and by check its probability and its share of the failures."""

    whole: Ranked
    system: Estimate | None
    checks: dict[str, Probability]
    shares: dict[str, float]
    eccentricity_exceeded: float | None
    cautions: list[Caution]


_NOT_SAMPLED = _Sampled(Ranked(), None, {}, {}, None, [NOTHING_RANDOM])


def assess_wall(state: WallState, sampling: Sampling, slope: SlopeResult | None = None) -> AssessedWall:
    """`slope` is the result of the slope that the wall stands in."""
    sampled = _sample(state, sampling, slope) if state.variables else _NOT_SAMPLED
    result = _result(state, slope.first_fs if slope else None, sampled)
    return AssessedWall(result, located(state, sampled.system))


def wall_at_means(state: WallState) -> WallResult:
    """Its own checks, with no sampling."""
    return _result(state, None, _NOT_SAMPLED)


def _one(value: object) -> float:
    return float(np.ravel(np.asarray(value))[0])


def _result(state: WallState, overall_fs: float | None, sampled: _Sampled) -> WallResult:
    heading, solved = state.scenario.heading, state.solve(MEANS)
    joints = _joints(state, solved)
    fs: dict[str, float | None] = {name: _one(getattr(solved, name)) for name in ("sliding", "overturning", "bearing")}
    fs["joints"] = min((min(joint.sliding, joint.overturning) for joint in joints), default=None)
    if overall_fs is not None:
        fs[OVERALL] = overall_fs
    checks = {
        name: Check(
            fs=own, required=state.required(name), share=sampled.shares.get(name), **dict(sampled.checks.get(name, ()))
        )
        for name, own in fs.items()
    }
    through = Check(fs=_fs_through(state), required=heading.required_fs) if state.overall else None
    forces = {"passive": solved.passive, **solved.forces._asdict()}
    return WallResult(
        wall=heading.name,
        condition=heading.condition,
        checks=checks,
        governing=_governing(checks),
        joints=joints,
        eccentricity=_one(solved.eccentricity),
        eccentricity_limit=state.eccentricity_limit,
        eccentricity_exceeded=sampled.eccentricity_exceeded,
        base_pressure=_one(solved.base_pressure),
        forces={name: _one(force) for name, force in forces.items()},
        stone=state.shape.area,
        through=through,
        assumed=state.variables.assumed,
        cautions=[*heading.cautions, *_cautions(state, solved), *_gives_way(through, overall_fs), *sampled.cautions],
        **dict(sampled.whole),
    )


def _fs_through(state: WallState) -> float:
    """The factor on the strength behind the wall at which it slides, overturns or parts at a joint.

    No slip may cut a wall, so the slope's own FS would credit even a token wall with any force that is asked of it.
    """
    with np.errstate(all="ignore"):
        solved = check_wall(state.shape, state.scenario.materials(MEANS).weakened(_FACTORS), state.scenario.wedges)
    each = np.broadcast_arrays(solved.sliding, solved.overturning, *solved.joint_sliding, *solved.joint_overturning)
    demand = 1 / np.maximum(np.min(each, axis=0), 1e-3)
    # Soil that is stronger than it really is has a deeper crack, whose water says nothing of the real wall.
    demand = np.maximum.accumulate(np.where(_FACTORS < 1, np.minimum(demand, np.interp(1.0, _FACTORS, demand)), demand))
    return float(np.interp(1.0, demand + 1e-9 * _FACTORS, _FACTORS))


def _gives_way(through: Check | None, overall_fs: float | None) -> Iterator[Caution]:
    if through and through.fs and overall_fs and not through.passes and through.fs < overall_fs:
        yield caution("wall_gives_way", fs=through.fs, overall=overall_fs)


def _joints(state: WallState, solved: WallChecks) -> list[Joint]:
    each = zip(state.shape.stacks[1:], solved.joint_sliding, solved.joint_overturning, strict=True)
    return [
        Joint(height=stack.origin[1], sliding=_one(slides), overturning=_one(turns)) for stack, slides, turns in each
    ]


def _governing(checks: dict[str, Check]) -> str:
    """The check with the greatest Pf, or with none the one furthest from its requirement."""
    likeliest = max(checks, key=lambda name: checks[name].pf or 0.0)
    if checks[likeliest].pf:
        return likeliest
    ratios = {name: own.fs / max(own.required, 1e-9) for name, own in checks.items() if own.fs is not None}
    return min(ratios, key=lambda name: (ratios[name], name))


def _cautions(state: WallState, solved: WallChecks) -> Iterator[Caution]:
    if solved.no_solution.all():
        yield caution("backfill_slides")
    elif np.isinf(solved.base_pressure).all():
        yield caution("wall_topples")
    with np.errstate(all="ignore"):
        loose = check_wall(state.shape, state.scenario.materials(MEANS).without_cohesion(), state.scenario.wedges)
    falls_short = (
        _one(getattr(loose, name)) < state.required(name) <= _one(getattr(solved, name))
        for name in ("sliding", "overturning")
    )
    if any(falls_short):
        yield caution("relies_on_cohesion", fs=_one(loose.sliding), overturning=_one(loose.overturning))
    if state.shape.height > _USUAL_HEIGHT:
        yield caution("tall_wall")
    if not state.overall:
        yield caution("overall_not_checked")


def _estimate(state: WallState, checks: list[str], sampling: Sampling) -> Estimate:
    problem = state.variables.problem(lambda draw: state.margins(draw, checks).min(axis=0))
    pilot = monte_carlo(problem, _PILOT, sampling.seed)
    if pilot.pf == 1:  # How near to certain does not matter.
        return pilot
    samples = sampling.first_samples()
    budget = max(2 * samples, 150_000 if checks == state.checks else 80_000)
    return failure_probability(problem, sampling.seed, samples=samples, target_cov=0.04, budget=budget)


def _sample(state: WallState, sampling: Sampling, slope: SlopeResult | None) -> _Sampled:
    system = _estimate(state, state.checks, sampling)
    checks = {name: probability_of(_estimate(state, [name], sampling)) for name in state.checks if name != OVERALL}
    if slope:
        checks[OVERALL] = Probability(**{key: getattr(slope, key) for key in Probability.model_fields})
    # A series system is at least as likely to fail as its weakest part; sampling error must not say otherwise.
    whole = max([probability_of(system), *checks.values()], key=lambda own: own.pf or 0.0)
    off_centre = state.variables.problem(lambda draw: state.own_fs(draw, with_joints=False)["eccentricity"] - 1)
    shares, unsolved = _explain_failures(state, system)
    return _Sampled(
        whole=Ranked(**dict(whole), form=form_of(system), importance=rank(state.problem, system, sampling.seed)),
        system=system,
        checks=checks,
        shares=shares,
        eccentricity_exceeded=monte_carlo(off_centre, 10_000, sampling.seed).pf,
        cautions=[*cautions_of(system), *([caution("backfill_slides_in_samples", share=unsolved)] if unsolved else [])],
    )


def _explain_failures(state: WallState, system: Estimate) -> tuple[dict[str, float], float]:
    """Each check's share of the failures, and the share in which the earth pressure has no solution."""
    if not len(system.failures.g):
        return {}, 0.0
    draw = state.variables.draw(system.failures.resample(2000))
    failed = ~(state.margins(draw, state.checks) > 0)
    shares = (failed / np.maximum(failed.sum(axis=0), 1)).mean(axis=1)
    return dict(zip(state.checks, shares.tolist(), strict=True)), float(
        state.solve(draw, with_joints=False).no_solution.mean()
    )
