"""One slope's annual Pf, fragility, consequences and measures."""

import numpy as np

from ...models.ground.reshaping import Face
from ..analysis.state import State
from ..design.candidates import Candidate
from ..design.judging import prepared_states
from ..design.search import design_part
from ..inputs.schema.study import Study
from ..language.errors import quote
from ..results.risk import Annual, Exposure, Measure, SlopeRisk
from ..results.whole import Results
from ..scenario.geometry import face_of
from .rainfall import Hazard, hazards
from .reach import Slides, deaths, exposure
from .wetting import fragility
from .years import States, Years

_UNLIKELY, _DOUBTFUL = 0.1, 0.5
_SLIDES_AFTER_WORKS = 80
_RARE = 0.1


def add_risk(study: Study, states: States, found: Results) -> None:
    """Add to the results of the one slope in `study`."""
    slope, storms = study.slopes[0], hazards(study.rain) if study.rain else {}
    is_annual = bool(storms) or any(own.annual_probability is not None for own in study.conditions.values())
    if not (is_annual or slope.survived or study.rain):
        return
    survivor = states[slope.survived] if slope.survived else []
    years = Years(states, survivor, storms)
    if slope.survived:
        _add_survival(years, slope.survived, found)
    weights = [years.cloud.weights, *([] if years.given_survival is None else [years.given_survival])]
    for days, critical in years.critical_rain.items():
        found.fragility.append(fragility(slope.name, days, critical, weights, study.rain.levels if study.rain else []))
    if not is_annual:
        return
    annual = _annual(study, years, found, bool(storms))
    found.annual.append(annual)
    if annual.best == 0 and slope.survived:
        found.warnings.append(
            f"Survival rules out every failure of {quote(slope.name)}. "
            "But soils weaken with time, so the risk is not zero."
        )
    if not any(state.names for own in states.values() for state in own):
        found.warnings.append(
            f"The strength of {quote(slope.name)} has no scatter, so its annual Pf may be far too low."
        )
    if study.exposed:
        found.risk.append(_consequences(study, years, annual.best, survivor, storms))


def _add_survival(years: Years, survived: str, found: Results) -> None:
    for result in found.results:
        if years.given_survival is not None and result.pf is not None:
            result.pf_given_survival = min(float(years.given_survival @ years.fails[result.condition]), 1.0)
        if result.condition == survived and years.survival < _DOUBTFUL:
            chance = (
                f"By these inputs, {quote(result.slope)} had a chance of only {years.survival:.2g} "
                f"to survive {quote(survived)}."
            )
            verdict = (
                "The inputs are probably too weak." if years.survival < _UNLIKELY else "The inputs may be too weak."
            )
            result.warnings.append(f"{chance} {verdict}")
            found.warnings.append(result.warnings[-1])


def _annual(study: Study, years: Years, found: Results, has_storms: bool) -> Annual:
    weights, life = years.cloud.weights, study.risk.design_life
    pf, pf_life = years.over(1, weights), years.over(life, weights)
    error = 1.96 * float(np.sqrt(weights**2 @ (years.chance - pf) ** 2))
    low, high = (float(weights @ limit) for limit in years.chance_limits)
    low, high = max(min(low, pf) - error, 0), min(max(high, pf) + error, 1)
    own = found.walls or found.results
    if not has_storms and all(result.pf_interval for result in own):
        # The conditions' own estimates reach rarer failures, and the sum then agrees with the table.
        rows = [np.multiply(years.shares[r.condition], [r.pf or 0.0, *(r.pf_interval or ())]) for r in own]
        summed, low, high = np.minimum(np.sum(rows, axis=0), 1).tolist()
        if pf_life < _RARE:  # While failure is rare, the two grow in proportion.
            pf_life = min(summed * (pf_life / pf if pf else life), 1.0)
        pf, pf_life = summed, max(pf_life, summed)
    stood = years.given_survival
    return Annual(
        slope=study.slopes[0].name,
        pf=pf,
        pf_interval=(low, high),
        design_life=life,
        pf_design_life=pf_life,
        pf_given_survival=None if stood is None else years.over(1, stood),
        pf_design_life_given_survival=None if stood is None else years.over(life, stood),
        pf_rain=float(weights @ years.by_rain[0]) if has_storms else None,
    )


def _consequences(
    study: Study, years: Years, annual_pf: float, survivor: list[State], storms: dict[int, Hazard]
) -> SlopeRisk:
    face, limit = face_of(study.slopes[0]), study.risk.limit
    slides = Slides.of(years, face, study.risk.runout)
    risk = SlopeRisk(
        slope=study.slopes[0].name,
        toe=face.toe,
        crest=face.crest,
        setback_above=slides.setback("above", annual_pf, limit),
        setback_below=slides.setback("below", annual_pf, limit),
        exposures=[exposure(house, slides, annual_pf) for house in study.exposed],
        deaths=deaths(study.exposed, slides, annual_pf),
    )
    if risk.risk > limit:
        designs = [(design.candidate, design.meets) for design in design_part(study) if design.candidate]
        risk.measures = [_works(study, risk, face, *design, survivor, storms) for design in designs]
        risk.measures += [_moving(study, own) for own in risk.exposures[: len(study.houses)] if own.risk > limit]
        risk.measures = sorted(
            (own for own in risk.measures if own.loss_removed > 0), key=lambda own: -own.loss_removed
        )
    return risk


def _moving(study: Study, own: Exposure) -> Measure:
    description = f"Move {quote(own.name)} to safe ground."
    return Measure(
        kind="move",
        description=description,
        quantity=1,
        loss_removed=own.loss_of_life,
        risk_after=0,
        cost=study.risk.costs.move_house,
    )


def _works(
    study: Study,
    before: SlopeRisk,
    face: Face,
    candidate: Candidate,
    meets: bool,
    survivor: list[State],
    storms: dict[int, Hazard],
) -> Measure:
    """What the old slope survived still says how strong its soil is. A house in the way of the works is moved."""
    years = Years(prepared_states(candidate.study, list(study.all_conditions)), survivor, storms)
    slides, annual_pf = (
        Slides.of(years, face, study.risk.runout, _SLIDES_AFTER_WORKS),
        years.over(1, years.best_weights),
    )
    displaced = [house for house in study.exposed if house.distance < candidate.footprint.get(house.position, 0.0)]
    after = [exposure(house, slides, annual_pf) for house in study.exposed if house not in displaced]
    costs = study.risk.costs
    rate = {"wall": costs.stone, "cut": costs.excavation, "drain": costs.drain}[candidate.measure]
    moving = costs.move_house if displaced else 0.0
    length = study.slopes[0].width
    return Measure(
        kind=candidate.measure,
        description=candidate.description,
        quantity=candidate.quantity,
        meets_target=meets,
        loss_removed=before.loss_of_life - sum(own.loss_of_life for own in after),
        risk_after=max((own.risk for own in after), default=0.0),
        cost=None
        if rate is None or moving is None or not length
        else rate * candidate.quantity * length + moving * len(displaced),
        displaces=[house.name for house in displaced],
    )
