"""Everything that is reported of one slope in one condition."""

import contextlib

import numpy as np

from ...models import NoSolutionError, factor_of_safety
from ...models.ground.lines import level
from ...models.search.solution import Solution
from ...reliability import Estimate, LimitStateError, taylor_series
from ..language.errors import quote
from ..results.slopes import Histogram, Realisation, SlopeResult
from .audit import audited_estimate, prepare
from .back_analysis import back_analyse
from .cautions import cautions
from .inputs import Draw
from .mechanisms import mechanisms, surface_of
from .ranking import NOTHING_RANDOM, form_of, probability, rank
from .slope_state import SlopeState
from .state import design_points

_BINS = 40


def solutions(state: SlopeState) -> dict[str, Solution | None]:
    """Each method's own critical surface at the means. Raises if the limit state's method has none."""
    found: dict[str, Solution | None] = {}
    for method in state.study.methods(state.slope) if state.surfaces else ():
        try:
            found[method] = factor_of_safety(
                state.section, state.materials(Draw()), method, state.slope.surface.for_models()
            )
        except NoSolutionError:
            if method == state.method:
                raise
            found[method] = None
    return found


def assess_slope(state: SlopeState) -> SlopeResult:
    solved = solutions(state)
    first = solved.get(state.method)
    fs = {method: own.fs if own else None for method, own in solved.items()} or {
        state.method: float(state.fs(Draw())[0])
    }
    result = SlopeResult(
        slope=state.slope.name,
        condition=state.condition_name,
        fs=fs,
        required_fs=state.study.required_fs(state.condition_name),
        surfaces={method: surface_of(own.slip) for method, own in solved.items() if own},
        assumed=state.assumed,
        warnings=[*state.inputs.warnings, *(cautions(state, first) if first else ())],
    )
    result.warnings += [
        f"The method {quote(method)} has no solution here." for method, own in solved.items() if not own
    ]
    if state.section.water is not None and (fs.get("fellenius", np.inf) or 0.0) < 0.8 * (fs.get("bishop") or 0.0):
        result.warnings.append("With this much pore pressure Fellenius is far too low. Rely on Bishop.")
    prepare(state, state.study.analysis.seed)
    estimate = None
    if state.names:
        result, estimate = _with_probability(state, result)
    else:
        result.warnings.append(NOTHING_RANDOM)
    if state.slope.slid == state.condition_name:
        result.back_analysis = back_analyse(state, first.slip if first else None, estimate)
    return result


def _with_probability(state: SlopeState, result: SlopeResult) -> tuple[SlopeResult, Estimate]:
    """Also returns the estimate for single variables, from which the ranking and FORM come even with a field."""
    samples, seed = state.study.analysis.samples, state.study.analysis.seed
    whole, gap = plain, _ = audited_estimate(state, state.problem, samples, seed)
    state.design_points = [point.u for point in design_points(plain)]
    if state.fields:
        whole, gap = audited_estimate(state, state, samples, seed)
        result.pf_without_field, result.realisation = plain.pf, _realisation(state, whole)
        result.warnings.append("FORM and the ranking are for single variables, without the field.")
        if state.fields.coarsening > 2:
            result.warnings.append("The field's grid is coarse for its correlation lengths. Draw a smaller section.")
    result = result.model_copy(update=probability(whole))
    result.warnings += whole.warnings
    result.form, result.importance, result.audit_gap = form_of(plain), rank(state.problem, plain, seed), gap
    result.mechanisms, result.histogram = mechanisms(state, whole), _histogram(state)
    if state.surfaces and state.surfaces.searches and len(whole.failures.g):
        # A sample that fails on the means' surface fails on its own too, so it is among these.
        share = whole.failures.weights @ (state.evaluate(whole.failures.points, state.surfaces.slips[:1]) <= 0)
        result.pf_fixed_surface = whole.pf * min(float(share), 1.0) or None
    with contextlib.suppress(LimitStateError):
        result.pf_taylor = taylor_series(state.problem).pf
    return result, plain


def _histogram(state: SlopeState) -> Histogram | None:
    count = min(8000, max(300, 4_000_000 // state.dimension))
    fs = 1 + state.evaluate(
        np.random.default_rng([state.study.analysis.seed, 13]).standard_normal((count, state.dimension))
    )
    if not len(fs := fs[np.isfinite(fs)]):
        return None
    low, high = np.quantile(fs, [0.001, 0.997]) * [0.99, 1.01] + [0, 1e-3]
    counts = np.histogram(np.clip(fs, low, high), _BINS, (low, high))[0]
    return Histogram(low=low, high=high, counts=counts.tolist(), mean=fs.mean(), sd=fs.std())


def _realisation(state: SlopeState, estimate: Estimate) -> Realisation | None:
    if not (state.fields and state.surfaces and len(estimate.failures.g)):
        return None
    u, section, name = estimate.failures.resample(1), state.section, state.fields.names[0]
    fs, (slip,) = state.surfaces.search(state.materials_at(u))
    if not slip:
        return None
    values = state.fields.values(u[:, len(state.names) :], state.problem)[name][0]
    (left, right), top = section.ground[[0, -1], 0], section.ground[:, 1].max()
    x, y = np.linspace(left, right, state.fields.nx), np.linspace(section.bottom, top, state.fields.ny)
    common, lines = section.layer_tops()
    tops = np.array([level(np.column_stack([common, line]), x) for line in lines[: section.layers]])
    layer = (tops[:, :, None] >= y).sum(axis=0)  # 0 in the air
    own = np.array([soil == name.rpartition(".")[0] for soil in (None, *state.layers)])[layer]
    shown = [
        [value if inside else None for value, inside in zip(*row, strict=True)]
        for row in zip(values.round(2).tolist(), own, strict=True)
    ]
    return Realisation(
        name=name, fs=fs[0], extent=(left, right, section.bottom, top), values=shown, surface=surface_of(slip)
    )
