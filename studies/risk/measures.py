"""What each measure would do for the people near a slope."""

from ..design.candidates import Candidate
from ..design.search import Outcome, design_part
from ..inputs.schema.study import Study
from ..language.errors import quote
from ..results.risk import Exposure, Measure, SlopeRisk
from ..results.whole import Results
from .places import Layout
from .prospect import Prospect

_EVENTS_AFTER_WORKS = 300
_ALWAYS_OFFERED = ("wall", "cut", "drain")


def measures(prospect: Prospect, exposures: list[Exposure]) -> list[Measure]:
    """Those that save anyone, by the deaths that they avoid."""
    part = prospect.part
    designs = _worth_offering(design_part(part, haste=True))
    found = [_works(prospect, own.candidate, own.meets, exposures) for own in designs if own.candidate]
    of_houses = exposures[: len(part.houses)]  # Roads follow, and cannot be moved.
    found += [_moving(part, own) for own in of_houses if own.risk * part.slopes_near(own.name) > part.risk.limit]
    return sorted((own for own in found if own.loss_removed > 0), key=lambda own: -own.loss_removed)


def _worth_offering(designs: list[Outcome]) -> list[Outcome]:
    """Nails, piles or plants that fall short are offered only if nothing meets the target, and they help.

    Works that the slips avoid would seem to save someone by the error of sampling alone.
    """
    is_last_resort = not any(own.meets for own in designs)
    return [own for own in designs if own.meets or own.measure in _ALWAYS_OFFERED or (is_last_resort and own.helps)]


def _moving(part: Study, house: Exposure) -> Measure:
    return Measure(
        kind="move",
        description=f"Move {quote(house.name)} to safe ground.",
        quantity=1,
        loss_removed=house.loss_of_life,
        risk_after=0,
        cost=part.risk.costs.move_house,
        displaces=[house.name],
    )


def _works(prospect: Prospect, candidate: Candidate, meets: bool, before: list[Exposure]) -> Measure:
    """A house in the way of the works is moved, and the others stay where they are."""
    part, built = prospect.part, prospect.after(candidate.counted(candidate.study))
    in_the_way = [own.x is not None and candidate.takes(own.x) for own in before]
    displaced = [house for house, moves in zip(part.exposed, in_the_way, strict=True) if moves]
    staying = [
        house.model_copy(update={"x": own.x})
        for house, own, moves in zip(part.exposed, before, in_the_way, strict=True)
        if not moves
    ]
    after: list[Exposure] = []
    if staying:
        reach = built.reach(Layout.of(candidate.study.slopes[0]), staying, _EVENTS_AFTER_WORKS)
        after = reach.exposures(staying, built.sampled_pf or built.years.cloud.rarest)
    loss = sum(own.loss_of_life for own in before)
    return Measure(
        kind=candidate.kind,
        description=candidate.words,
        quantity=candidate.quantity,
        quantities=candidate.quantities,
        meets_target=meets,
        loss_removed=loss - sum(own.loss_of_life for own in after),
        risk_after=max((own.risk for own in after), default=0.0),
        cost=_cost(part, candidate, len(displaced)),
        displaces=[house.name for house in displaced],
    )


def _cost(part: Study, candidate: Candidate, displaced: int) -> float | None:
    """None if a price or the slope's width is missing."""
    works, moving = candidate.cost(part), part.risk.costs.move_house if displaced else 0.0
    return None if works is None or moving is None else works + moving * displaced


def with_needed_measures(results: Results, limit: float) -> Results:
    """A slope knows only its own part of a house's risk, so it may offer measures that the sum does not call for."""
    beyond = {name for name, risk in results.risk_by_house().items() if risk > limit}
    endangering = results.endangering(limit)

    def needed(risk: SlopeRisk) -> list[Measure]:
        if risk.slope not in endangering:
            return []
        return [own for own in risk.measures if own.kind != "move" or own.displaces[0] in beyond]

    results.risk = [own.model_copy(update={"measures": needed(own)}) for own in results.risk]
    return results
