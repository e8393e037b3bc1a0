"""Everything that is reported of one wall in one condition."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...models.walls.checks import WallChecks, check_wall
from ...reliability import Estimate, failure_probability, monte_carlo
from ..results.probability import Probability
from ..results.slopes import SlopeResult
from ..results.walls import Check, Joint, WallResult
from .audit import DEFAULT_SAMPLES
from .inputs import Draw
from .ranking import NOTHING_RANDOM, form_of, probability, rank
from .state import design_points
from .wall_state import WallState

_USUAL_HEIGHT = 10.0  # m
_PILOT = 5000


def _one(value: object) -> float:
    return float(np.ravel(np.asarray(value))[0])


def wall_at_means(state: WallState, overall: float | None) -> WallResult:
    with np.errstate(all="ignore"):
        solved = state.solve(Draw())
    joints = [
        Joint(height=stack.origin[1], sliding=_one(sliding), overturning=_one(overturning))
        for stack, sliding, overturning in zip(
            state.shape.stacks[1:], solved.joint_sliding, solved.joint_overturning, strict=True
        )
    ]
    fs: dict[str, float | None] = {name: _one(getattr(solved, name)) for name in ("sliding", "overturning", "bearing")}
    fs["joints"] = min((min(joint.sliding, joint.overturning) for joint in joints), default=None)
    fs |= {} if overall is None else {"overall": overall}
    checks = {name: Check(fs=own, required=state.required(name)) for name, own in fs.items()}
    return WallResult(
        wall=state.wall.name,
        condition=state.condition_name,
        checks=checks,
        governing=min((own / max(checks[name].required, 1e-9), name) for name, own in fs.items() if own is not None)[1],
        joints=joints,
        eccentricity=_one(solved.eccentricity),
        eccentricity_limit=state.wall.required.eccentricity * state.shape.stacks[0].contact,
        base_pressure=_one(solved.base_pressure),
        forces={
            "passive": _one(solved.passive),
            **{key: _one(force) for key, force in solved.forces._asdict().items()},
        },
        stone=state.shape.area,
        assumed=state.assumed,
        warnings=[*state.inputs.warnings, *_cautions(state, solved)],
    )


def _cautions(state: WallState, solved: WallChecks) -> Iterator[str]:
    if solved.no_solution.all():
        yield "The earth pressure has no solution, because the backfill itself slides. That counts as failure."
    elif np.isinf(solved.base_pressure).all():
        yield "The resultant lies outside the base, so the wall topples."
    materials = state.materials(Draw())
    with np.errstate(all="ignore"):
        cracked = _one(check_wall(state.shape, replace(materials, backfill=replace(materials.backfill, c=0.0))).sliding)
    if cracked < state.required("sliding") <= _one(solved.sliding):
        yield f"The wall relies on the backfill's cohesion. Without it, FS against sliding is {cracked:.2f}."
    if state.shape.height > _USUAL_HEIGHT:
        yield "The wall is over 10 m high. The strength of its baskets or masonry is not checked."
    if not state.overall:
        yield "Overall stability is not checked. For that, put the wall in a slope."


def _probability_in(own: Probability) -> dict[str, object]:
    return {key: getattr(own, key) for key in Probability.model_fields}


def assess_wall(state: WallState, slope: SlopeResult | None = None) -> WallResult:
    """`slope` is the result of the slope that the wall stands in."""
    result = wall_at_means(state, slope.first_fs if slope else None)
    if not state.names:
        result.warnings.append(NOTHING_RANDOM)
        return result
    seed, samples = state.study.analysis.seed, state.study.analysis.samples or DEFAULT_SAMPLES

    def estimate(checks: list[str]) -> Estimate:
        problem = state.problem_of(lambda draw: state.margins(draw, checks).min(axis=0))
        if (pilot := monte_carlo(problem, _PILOT, seed)).pf == 1:  # How near to certain does not matter.
            return pilot
        return failure_probability(problem, seed, samples=samples, target_cov=0.04, budget=max(2 * samples, 150_000))

    system = estimate(state.checks)
    state.design_points = [point.u for point in design_points(system)]
    for name in state.checks:
        own = _probability_in(slope) if slope and name == "overall" else probability(estimate([name]))
        result.checks[name] = result.checks[name].model_copy(update=own)
    result = result.model_copy(update=probability(system))
    # A series system is at least as likely to fail as its weakest part; sampling error must not say otherwise.
    name, weakest = max(result.checks.items(), key=lambda item: item[1].pf or 0.0)
    if (weakest.pf or 0.0) > system.pf:
        result = result.model_copy(update=_probability_in(weakest))
    result.governing = name if weakest.pf else result.governing
    result.form, result.importance = form_of(system), rank(state.problem, system, seed)
    result.warnings += system.warnings
    result.eccentricity_exceeded = monte_carlo(
        state.problem_of(lambda draw: state.own_fs(draw)["eccentricity"] - 1), 10_000, seed
    ).pf
    if len(system.failures.g):
        _explain_failures(state, system, result)
    return result


def _explain_failures(state: WallState, system: Estimate, result: WallResult) -> None:
    draw = state.draw(system.failures.resample(2000))
    failed = ~(state.margins(draw, state.checks) > 0)
    for name, share in zip(state.checks, (failed / np.maximum(failed.sum(axis=0), 1)).mean(axis=1), strict=True):
        result.checks[name].share = float(share)
    with np.errstate(all="ignore"):
        unsolved = float(state.solve(draw).no_solution.mean())
    if unsolved:
        result.warnings.append(
            f"In {unsolved:.1%} of the failures the earth pressure has no solution, because the backfill itself slides."
        )
