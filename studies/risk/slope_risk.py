"""One slope's annual Pf, fragility, consequences and measures."""

from collections.abc import Iterator

import numpy as np

from ..analysis.sampling import Ready
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from ..results.risk import Annual, SlopeRisk
from ..results.slopes import SlopeResult
from ..results.whole import Results
from .annual import annual_of, is_random
from .measures import measures
from .places import SPACING, Layout
from .prospect import Prospect
from .survival import Evidence
from .weather import weather_of

_UNLIKELY, _DOUBTFUL = 0.1, 0.5
_EVENTS = 2400  # of each cause, for the reach
_GREATEST_GAP = 0.02  # The columns under a section differ by more.


def with_risk(part: Study, conditions: dict[str, Ready], tabled: Results) -> Results:
    """The `tabled` results of the one slope in `part`, with whatever the study lets us say of years and of people."""
    slope, weather = part.slopes[0], weather_of(part)
    has_shares = any(own.states.scenario.annual_probability is not None for own in conditions.values())
    if not (has_shares or weather or slope.survived):
        return tabled
    prospect = Prospect.of(part, conditions, weather)
    doubts, annual = list(_doubts_of_survival(prospect)), None
    if has_shares or prospect.years.has_storms:
        by_condition = tabled.walls or tabled.results
        annual = annual_of(slope.name, prospect.years, prospect.stood.weights, part.risk.design_life, by_condition)
    return Results(
        results=[
            _given_survival(own, prospect, doubts if own.condition == slope.survived else []) for own in tabled.results
        ],
        walls=tabled.walls,
        fragility=prospect.curves(),
        annual=[annual] if annual else [],
        risk=[_consequences(prospect, annual.best)] if annual and part.exposed else [],
        cautions=[
            *(weather.wetting.storm.cautions if weather else ()),
            *doubts,
            *(_doubts_of_annual(prospect, annual) if annual else ()),
        ],
    )


def _given_survival(result: SlopeResult, prospect: Prospect, doubts: list[Caution]) -> SlopeResult:
    if prospect.stood.weights is None or result.pf is None:
        return result.given_survival(None, doubts)
    pf = float(prospect.weights @ prospect.years.outlooks[result.condition].chance())
    return result.given_survival(min(pf, 1.0), doubts)


def _doubts_of_survival(prospect: Prospect) -> Iterator[Caution]:
    evidence, chance, name = Evidence.of(prospect.part), prospect.stood.chance, prospect.part.slopes[0].name
    if evidence and evidence.cov and prospect.part.risk.survival_cov is None:
        yield caution("survival_error_assumed", cov=evidence.cov)
    if evidence.years and chance < _DOUBTFUL:
        yield caution("years_stood_doubtful", slope=name, chance=chance, years=evidence.years)
    elif evidence.condition and chance < _UNLIKELY:
        yield caution("survival_unlikely", slope=name, chance=chance, condition=evidence.condition)
    elif evidence.condition and chance < _DOUBTFUL:
        yield caution("survival_doubtful", slope=name, chance=chance, condition=evidence.condition)


def _doubts_of_annual(prospect: Prospect, annual: Annual) -> Iterator[Caution]:
    if annual.pf_given_survival == 0 and annual.pf:
        yield caution("survival_rules_out_failure", slope=annual.slope)
    if annual.pf_bound:
        yield caution("annual_is_bound", slope=annual.slope, bound=annual.pf_bound)
    if not any(own.slope.variables for own in prospect.years.outlooks.values()) or not is_random(prospect.years):
        yield caution("annual_without_scatter", slope=annual.slope)
    if prospect.years.gap > _GREATEST_GAP:
        yield caution("gap_under_rain", slope=annual.slope, gap=prospect.years.gap)
    if any(own.x is None for own in prospect.part.exposed) and len(Layout.of(prospect.part.slopes[0]).measured) > 1:
        yield caution("two_faces", slope=annual.slope)


def _consequences(prospect: Prospect, annual_pf: float) -> SlopeRisk:
    part, slope, limit = prospect.part, prospect.part.slopes[0], prospect.part.risk.limit
    layout = Layout.of(slope)
    reach, face = prospect.reach(layout, part.exposed, _EVENTS), layout.faces[0]
    exposures = reach.exposures(part.exposed, annual_pf)
    above = reach.setback("above", annual_pf, limit)
    if above and layout.is_searched:  # A scar may lie between two marks.
        above = round(above + np.ceil(10 * SPACING * face.height) / 10, 1)
    # If a house's risks add up to more than the limit, one of them is over its even share.
    is_intolerable = any(own.risk * part.slopes_near(own.name) > limit for own in exposures)
    return SlopeRisk(
        slope=slope.name,
        toe=face.toe,
        crest=face.crest,
        setback_above=above,
        setback_below=reach.setback("below", annual_pf, limit),
        exposures=exposures,
        deaths=reach.deaths(part.exposed, np.array([own.x for own in exposures]), annual_pf),
        measures=measures(prospect, exposures) if is_intolerable else [],
    )
