"""Whether a candidate meets the target. The cheap checks come first."""

from typing import NamedTuple

from scipy import special

from ...reliability import failure_probability, monte_carlo
from ..analysis.audit import audited_estimate, prepare
from ..analysis.inputs import Draw
from ..analysis.slope_state import SlopeState
from ..analysis.state import State, design_points
from ..analysis.states import states_in
from ..analysis.wall_state import WallState
from ..analysis.walls import wall_at_means
from ..inputs.schema.study import Study

_SCREENING_SAMPLES = 3000
WALL_CHECKS, FS, PF, MEETS = range(4)


class Verdict(NamedTuple):
    """The `stage` at which a candidate stopped, and how near it came there. A greater verdict is a better one."""

    stage: int
    nearness: float
    fs: float | None = None
    pf: float | None = None


def prepared_states(study: Study, conditions: list[str]) -> dict[str, list[State]]:
    """Ready to be sampled, with their design points."""
    states = {name: states_in(study, name) for name in conditions}
    for own in states.values():
        _estimate_pf(own, study.analysis.seed, 5000, 0.1, None)
    return states


def judge(
    study: Study, conditions: list[str], target_fs: dict[str, float], target_pf: float | None, seed: int
) -> Verdict:
    """The worst over the conditions. Pf meets its target only if its whole 95% interval does."""
    states = {name: states_in(study, name) for name in conditions}
    walls = [(name, state) for name, own in states.items() for state in own if isinstance(state, WallState)]
    ratios, least = [], []
    for name, wall in walls:
        result = wall_at_means(wall, None)
        target = 0.0 if study.slopes else study.design.target_fs or 0.0
        checks = [
            (check.fs, max(check.required, target, 1e-9)) for check in result.checks.values() if check.fs is not None
        ]
        ratios += [fs / required for fs, required in checks]
        ratios.append(
            0.0 if result.eccentricity is None else result.eccentricity_limit / max(abs(result.eccentricity), 1e-9)
        )
        least += [] if study.slopes else [(min(fs for fs, _ in checks), name)]
    if min(ratios, default=1) < 1:
        return Verdict(WALL_CHECKS, min(ratios), min(least)[0] if least else None)
    for name, (slope, *_) in states.items():
        if isinstance(slope, SlopeState) and slope.surfaces:
            found = float(slope.surfaces.search(slope.materials(Draw()))[0][0])
            least.append((found if found >= 0 else 0.0, name))
    fs, nearness = min(least)[0], min(own / target_fs.get(name, 1e-9) for own, name in least)
    if study.slopes and nearness < 1:
        return Verdict(FS, nearness, fs)
    if target_pf is None:
        return Verdict(MEETS, nearness, fs)
    worst = 0.0
    for _, name in sorted(least):
        pf, high = _estimate_pf(states[name], seed, study.analysis.samples, 0.02, target_pf)
        worst = max(worst, pf)
        if high > target_pf:
            return Verdict(PF, float(-special.ndtri(pf)), fs, pf)
    return Verdict(MEETS, nearness, fs, worst)


def _estimate_pf(
    states: list[State], seed: int, samples: int | None, target_cov: float, hopeless_above: float | None
) -> tuple[float, float]:
    """Pf of the slope and its wall together, and the upper end of its interval. The greater, if a field parts them."""
    first, last, estimates = states[0], states[-1], []
    if isinstance(first, SlopeState):
        prepare(first, seed)
    if not last.names:
        return 0.0, 0.0
    if hopeless_above and not first.field_size:
        rough = monte_carlo(last.problem, _SCREENING_SAMPLES, seed)
        if rough.interval[0] > 1.5 * hopeless_above:
            return rough.pf, rough.interval[1]
    if isinstance(first, SlopeState) and first.names:
        estimates.append(
            audited_estimate(first, first if first.fields else first.problem, samples, seed, target_cov)[0]
        )
        first.design_points = [] if first.fields else [point.u for point in design_points(estimates[0])]
    if isinstance(last, WallState) and not (estimates and hopeless_above and estimates[0].pf > hopeless_above):
        estimates.append(
            failure_probability(
                last.problem,
                seed,
                samples=samples or 20_000,
                target_cov=1.5 * target_cov,
                budget=max(2 * (samples or 0), 200_000),
            )
        )
    return max((estimate.pf, estimate.interval[1]) for estimate in estimates)
