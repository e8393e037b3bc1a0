"""One slope's annual Pf, fragility, consequences and measures."""

from collections.abc import Iterator

from ..analysis.sampling import Located, Ready
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from ..results.risk import Annual, Fragility, SlopeRisk
from ..results.slopes import SlopeResult
from ..results.whole import Results
from ..scenario.geometry import face_of
from .annual import annual_of
from .fragility import fragility
from .measures import measures
from .reach import Slides, deaths, exposure
from .years import Years, weather_of

_UNLIKELY, _DOUBTFUL = 0.1, 0.5


def with_risk(part: Study, conditions: dict[str, Ready], tabled: Results) -> Results:
    """The `tabled` results of the one slope in `part`, with whatever the study lets us say of years and of people."""
    slope, weather = part.slopes[0], weather_of(part)
    has_storms = bool(weather and weather.hazards)
    has_shares = any(own.states.scenario.annual_probability is not None for own in conditions.values())
    if not (has_shares or weather or slope.survived):
        return tabled
    survivor = conditions[slope.survived].located if slope.survived else []
    years = Years(conditions, survivor, weather, part.analysis.seed)
    doubts = list(_doubts_of_survival(years, slope.name, slope.survived))
    annual = None
    if has_shares or has_storms:
        annual = annual_of(slope.name, years, part.risk.design_life, tabled.walls or tabled.results, has_storms)
    return Results(
        results=[
            _given_survival(own, years, doubts if own.condition == slope.survived else []) for own in tabled.results
        ],
        walls=tabled.walls,
        fragility=_curves(part, years),
        annual=[annual] if annual else [],
        risk=[_consequences(part, years, annual.best, survivor)] if annual and part.exposed else [],
        cautions=[
            *(weather.storm.cautions if weather else ()),
            *doubts,
            *(_doubts_of_annual(years, annual) if annual else ()),
        ],
    )


def _given_survival(result: SlopeResult, years: Years, doubts: list[Caution]) -> SlopeResult:
    if years.given_survival is None or result.pf is None:
        return result.given_survival(None, doubts)
    pf = float(years.given_survival @ years.fails[result.condition])
    return result.given_survival(min(pf, 1.0), doubts)


def _doubts_of_survival(years: Years, slope: str, survived: str | None) -> Iterator[Caution]:
    if survived and years.survival < _UNLIKELY:
        yield caution("survival_unlikely", slope=slope, chance=years.survival, condition=survived)
    elif survived and years.survival < _DOUBTFUL:
        yield caution("survival_doubtful", slope=slope, chance=years.survival, condition=survived)


def _doubts_of_annual(years: Years, annual: Annual) -> Iterator[Caution]:
    if annual.pf_given_survival == 0:
        yield caution("survival_rules_out_failure", slope=annual.slope)
    if not any(own.state.variables for ready in years.conditions.values() for own in ready.located):
        yield caution("annual_without_scatter", slope=annual.slope)


def _curves(part: Study, years: Years) -> list[Fragility]:
    weights = [own for own in (years.cloud.weights, years.given_survival) if own is not None]
    levels = part.rain.levels if part.rain else []
    return [fragility(part.slopes[0].name, days, rain, weights, levels) for days, rain in years.critical_rain.items()]


def _consequences(part: Study, years: Years, annual_pf: float, survivor: list[Located]) -> SlopeRisk:
    face, limit = face_of(part.slopes[0]), part.risk.limit
    slides = Slides.of(years, face, part.risk.runout)
    exposures = [exposure(house, slides, annual_pf) for house in part.exposed]
    is_intolerable = any(own.risk > limit for own in exposures)
    return SlopeRisk(
        slope=part.slopes[0].name,
        toe=face.toe,
        crest=face.crest,
        setback_above=slides.setback("above", annual_pf, limit),
        setback_below=slides.setback("below", annual_pf, limit),
        exposures=exposures,
        deaths=deaths(part.exposed, slides, annual_pf),
        measures=measures(part, exposures, survivor) if is_intolerable else [],
    )
