"""The village as a whole: each house's risk from all slopes, the measures in order, and the map's features."""

import json
from dataclasses import dataclass
from typing import NamedTuple

from ..inputs.schema.study import Study
from ..results.risk import Measure
from ..results.whole import Results
from .verdicts import Standing
from .yearly import not_cleared, not_known


@dataclass(frozen=True)
class Place:
    name: str
    kind: str
    latitude: float
    longitude: float
    annual: float | None  # a slope's Pf, or the risk to the person most at risk
    beyond_limit: bool


def ranked_measures(results: Results) -> tuple[list[tuple[str, Measure]], bool]:
    """By loss removed per cost if they are priced, which the second value tells, and else by loss removed.

    Nails, piles and planting need no price, and then come last.
    """
    measures = [(risk.slope, own) for risk in results.risk for own in risk.measures]
    unpriced = {own.kind for _, own in measures if not own.cost}
    by_cost = any(own.cost for _, own in measures) and not unpriced & {"wall", "cut", "drain", "move"}

    def merit(own: Measure) -> tuple[bool, float]:
        return (True, own.loss_removed / own.cost) if by_cost and own.cost else (False, own.loss_removed)

    return sorted(measures, key=lambda pair: merit(pair[1]), reverse=True), by_cost


class FirstMeasure(NamedTuple):
    """It `is_enough` if it leaves nobody near its slope at a risk beyond the limit."""

    slope: str
    measure: Measure
    is_enough: bool


def first_measure(results: Results, limit: float) -> FirstMeasure | None:
    """The best of those for the slope with the greatest risk."""
    risks, measures = {own.slope: own for own in results.risk}, ranked_measures(results)[0]
    if not measures:
        return None
    slope, measure = max(measures, key=lambda pair: (risks[pair[0]].risk, pair[1].meets_target))
    total = results.risk_by_house()
    staying = [own for own in risks[slope].exposures if own.name not in measure.displaces]
    left = [total[own.name] - (0.0 if measure.kind == "move" else own.risk - measure.risk_after) for own in staying]
    return FirstMeasure(slope, measure, max(left, default=0.0) <= limit)


def places(study: Study, results: Results, slopes: list[Standing]) -> list[Place]:
    doubted, unknown = not_cleared(study, results, slopes), not_known(study, results, slopes)
    risks = {name: own for name, own in results.risk_by_house().items() if name not in doubted}
    annual = {own.slope: own.best for own in results.annual if own.slope not in unknown}
    unsafe = results.endangering(study.risk.limit) | unknown
    found = {
        ("slope", own.name): (own.latitude, own.longitude, annual.get(own.name), own.name in unsafe)
        for own in study.slopes
    }
    for kind, houses in (("house", study.houses), ("road", study.roads)):
        for house in (house for house in houses if house.latitude is not None):
            risk = risks.get(house.name)  # A house whose risk is not known is never shown as safe.
            found[kind, house.name] = (
                house.latitude,
                house.longitude,
                risk,
                risk is None or risk > study.risk.limit,
            )
    return [
        Place(name, kind, north, east, chance, beyond)
        for (kind, name), (north, east, chance, beyond) in found.items()
        if north is not None and east is not None
    ]


def geojson(study: Study, results: Results, slopes: list[Standing]) -> str | None:
    """RFC 7946: WGS 84, longitude first."""
    worst: dict[str, dict[str, float | None]] = {}
    for result in sorted(results.results, key=lambda own: -own.first_fs):
        worst[result.slope] = {"least_fs": result.first_fs, "its_pf": result.pf}
    features = []
    for place in places(study, results, slopes):
        own = (
            {"annual_pf": place.annual, **worst.get(place.name, {})}
            if place.kind == "slope"
            else {"annual_risk": place.annual}
        )
        properties = {
            "name": place.name,
            "kind": place.kind,
            **own,
            **({"beyond_limit": place.beyond_limit} if results.risk else {}),
        }
        features.append(
            {
                "type": "Feature",
                "geometry": {"type": "Point", "coordinates": [place.longitude, place.latitude]},
                "properties": properties,
            }
        )
    return json.dumps({"type": "FeatureCollection", "features": features}, allow_nan=False) if features else None
