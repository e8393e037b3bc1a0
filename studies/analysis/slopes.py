"""Everything that is reported of one slope in one condition."""

from typing import NamedTuple

from ...models.slices.slip import Slip
from ...reliability import Estimate, LimitStateError, taylor_series
from ..results.cautions import Caution, caution
from ..results.slopes import Hold, SlopeChances, SlopeResult, StormResult, Surface
from ..scenario.slopes import InfiniteScenario, SlopeScenario
from ..scenario.variables import MEANS, mean_of
from .audit import GREATEST_GAP, audited_estimate, prepare
from .back_analysis import back_analyse
from .cautions import fs_along_seam, section_cautions
from .design_storm import through_storm
from .earthquake import Shaken
from .mechanisms import mechanisms, surface_of
from .pictures import histogram, realisation
from .ranking import rank
from .sampling import NOTHING_RANDOM, Located, Sampling, cautions_of, form_of, located, probability_of, raise_if_ours
from .states.base import SlopeState
from .states.field import FieldState
from .states.section import SectionState, solutions
from .works import cautions_of_roots, cautions_of_works, holds_of


class AssessedSlope(NamedTuple):
    result: SlopeResult
    located: Located


class _AtMeans(NamedTuple):
    """By method. `slip` is the critical surface of the first."""

    fs: dict[str, float | None]
    surfaces: dict[str, Surface]
    slip: Slip | None
    cautions: list[Caution]
    works: dict[str, list[Hold]]


class _Sampled(NamedTuple):
    """`plain` is for single variables, from which the ranking and FORM come even with a field."""

    chances: SlopeChances
    plain: Estimate | None
    cautions: list[Caution]
    in_field: Estimate | None = None


def assess_slope(state: SlopeState, sampling: Sampling, shaken: Shaken | None = None) -> AssessedSlope:
    heading, means = state.scenario.heading, _at_means(state)
    first_fs = next(iter(means.fs.values())) or 0.0
    along_seam = fs_along_seam(state.scenario, first_fs) if isinstance(state, SectionState) else None
    model_factor = mean_of(state.scenario.model_factor)
    prepare(state, sampling.seed)
    sampled = _sample(state, sampling) if state.variables else _Sampled(SlopeChances(), None, [NOTHING_RANDOM])
    result = SlopeResult(
        slope=heading.name,
        condition=heading.condition,
        fs=means.fs,
        fs_along_seam=along_seam,
        fs_with_model_factor=None if model_factor == 1 else model_factor * first_fs,
        required_fs=heading.required_fs,
        surfaces=means.surfaces,
        works=means.works,
        assumed=state.variables.assumed,
        cautions=[*heading.cautions, *means.cautions, *sampled.cautions],
        back_analysis=back_analyse(state, means.slip, sampled.plain) if state.scenario.site.slid else None,
        storm=_storm(state.scenario),
        **(shaken._asdict() if shaken else {}),
        **dict(sampled.chances),
    )
    return AssessedSlope(result, located(state, sampled.plain)._replace(in_field=sampled.in_field))


def _storm(slope: SlopeScenario) -> StormResult | None:
    return through_storm(slope, slope.storm) if isinstance(slope, InfiniteScenario) and slope.storm else None


def _at_means(state: SlopeState) -> _AtMeans:
    if not isinstance(state, SectionState):
        assert isinstance(state.scenario, InfiniteScenario)
        fs: dict[str, float | None] = {"infinite_slope": float(state.fs(MEANS)[0])}
        return _AtMeans(fs, {}, None, list(cautions_of_roots(state.scenario)), {})
    solved = solutions(state.scenario)
    first = solved[state.scenario.methods[0]]
    held = {method: own.slip for method, own in solved.items() if own and state.scenario.works}
    of_works = cautions_of_works(state.scenario, first.slip) if first and held else ()
    return _AtMeans(
        fs={method: own.fs if own else None for method, own in solved.items()},
        surfaces={method: surface_of(own.slip) for method, own in solved.items() if own},
        slip=first.slip if first else None,
        cautions=[*section_cautions(state.scenario, solved), *of_works],
        works={method: holds_of(state.scenario, slip) for method, slip in held.items()},
    )


def _sample(state: SlopeState, sampling: Sampling) -> _Sampled:
    plain = audited_estimate(state, state.problem, sampling)
    whole = audited_estimate(state, state, sampling) if state.field_size else plain
    estimate = whole.estimate
    chances = SlopeChances(
        **dict(probability_of(estimate)),
        form=form_of(plain.estimate),
        importance=rank(state.problem, plain.estimate, sampling.seed),
        audit_gap=whole.gap,
        pf_without_field=plain.estimate.pf if state.field_size else None,
        realisation=realisation(state, estimate) if isinstance(state, FieldState) else None,
        mechanisms=mechanisms(state, estimate) if isinstance(state, SectionState) else [],
        histogram=histogram(state, sampling.seed),
        pf_fixed_surface=_pf_on_fixed_surface(state, estimate),
        pf_taylor=_pf_by_taylor(state),
    )
    cautions = [*_field_cautions(state), *cautions_of(estimate)]
    if whole.gap is not None and whole.gap > GREATEST_GAP:
        cautions.append(caution("audit_gap", gap=whole.gap))
    return _Sampled(chances, plain.estimate, cautions, estimate if state.field_size else None)


def _field_cautions(state: SlopeState) -> list[Caution]:
    if not isinstance(state, FieldState):
        return []
    coarse = [caution("coarse_field")] if state.grid.coarsening > 2 else []
    return [caution("ranking_without_field"), *coarse]


def _pf_on_fixed_surface(state: SlopeState, estimate: Estimate) -> float | None:
    """A sample that fails on the means' surface fails on its own too, so it is among the estimate's failures."""
    failures = estimate.failures
    if not isinstance(state, SectionState) or not state.surfaces.searches or not len(failures.g):
        return None
    share = failures.weights @ (state.margins_on(failures.points, state.surfaces.slips[:1]) <= 0)
    return estimate.pf * min(float(share), 1.0) or None


def _pf_by_taylor(state: SlopeState) -> float | None:
    try:
        return taylor_series(state.problem).pf
    except LimitStateError as error:
        raise_if_ours(error)
        return None
