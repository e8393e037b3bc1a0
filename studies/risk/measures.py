"""What each measure would do for the people near a slope."""

from ..analysis.sampling import Located
from ..design.candidates import Candidate
from ..design.judging import ready_in_each_condition
from ..design.search import design_part
from ..inputs.schema.study import Study
from ..language.errors import quote
from ..results.risk import Exposure, Measure
from ..scenario.geometry import face_of
from .reach import Slides, exposure
from .years import Years, weather_of

_SLIDES_AFTER_WORKS = 80


def measures(part: Study, exposures: list[Exposure], survivor: list[Located]) -> list[Measure]:
    """Those that save anyone, by the deaths that they avoid."""
    loss = sum(own.loss_of_life for own in exposures)
    found = [_works(part, own.candidate, own.meets, loss, survivor) for own in design_part(part) if own.candidate]
    of_houses = exposures[: len(part.houses)]  # Roads follow, and cannot be moved.
    found += [_moving(part, own) for own in of_houses if own.risk > part.risk.limit]
    return sorted((own for own in found if own.loss_removed > 0), key=lambda own: -own.loss_removed)


def _moving(part: Study, house: Exposure) -> Measure:
    return Measure(
        kind="move",
        description=f"Move {quote(house.name)} to safe ground.",
        quantity=1,
        loss_removed=house.loss_of_life,
        risk_after=0,
        cost=part.risk.costs.move_house,
    )


def _works(part: Study, candidate: Candidate, meets: bool, loss: float, survivor: list[Located]) -> Measure:
    """What the old slope survived still says how strong its soil is. A house in the way of the works is moved."""
    built = candidate.study
    years = Years(ready_in_each_condition(built), survivor, weather_of(built), part.analysis.seed)
    slides = Slides.of(years, face_of(part.slopes[0]), part.risk.runout, _SLIDES_AFTER_WORKS)
    annual_pf = years.over(1, years.best_weights)
    displaced = [house for house in part.exposed if house.distance < candidate.footprint.get(house.position, 0.0)]
    after = [exposure(house, slides, annual_pf) for house in part.exposed if house not in displaced]
    return Measure(
        kind=candidate.measure,
        description=candidate.description,
        quantity=candidate.quantity,
        meets_target=meets,
        loss_removed=loss - sum(own.loss_of_life for own in after),
        risk_after=max((own.risk for own in after), default=0.0),
        cost=_cost(part, candidate, len(displaced)),
        displaces=[house.name for house in displaced],
    )


def _cost(part: Study, candidate: Candidate, displaced: int) -> float | None:
    """None if a price or the slope's width is missing."""
    costs, length = part.risk.costs, part.slopes[0].width
    rate = {"wall": costs.stone, "cut": costs.excavation, "drain": costs.drain}[candidate.measure]
    moving = costs.move_house if displaced else 0.0
    if rate is None or moving is None or not length:
        return None
    return rate * candidate.quantity * length + moving * displaced
