"""A map's houses as a sheet and as GeoJSON, and the words that its page and the terminal share."""

import json

from ..inputs.schema.study import Study
from ..language import Language
from ..results.maps import MapHouse, MapLayer, MapZone, Score, Skill
from .describing import storm_text, variable
from .spreadsheets import as_csv

_ALIKE = 0.9  # Of two threats, the lesser is named too if it is this share of the greater.


def houses_csv(houses: list[MapHouse]) -> bytes:
    return as_csv([own.model_dump() for own in houses])


def houses_geojson(houses: list[MapHouse]) -> str:
    features = [
        {
            "type": "Feature",
            "geometry": None
            if own.latitude is None
            else {"type": "Point", "coordinates": [own.longitude, own.latitude]},
            "properties": own.model_dump(exclude={"latitude", "longitude", "x", "y"}),
        }
        for own in houses
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, allow_nan=False)


def layer_name(say: Language, layer: MapLayer, study: Study) -> str:
    storm = study.terrain.storm if study.terrain else None
    if layer.kind == "storm" and storm:
        return storm_text(say, storm.depth, storm.days)
    return say("in a year") if layer.kind == "annual" else say.condition(layer.name)


def first_input(say: Language, zone: MapZone) -> str:
    if not zone.importance:
        return "–"
    return f"{variable(say, zone.importance[0].name)}, {say.number(100 * zone.importance[0].share, '.0f')}%"


def scores(say: Language, skill: Skill) -> dict[str, Score]:
    found = {say("This map"): skill.pf, say("Slope angle alone"): skill.slope}
    return found | ({say("Calibrated, held out"): skill.calibrated} if skill.calibrated else {})


def auc_text(say: Language, score: Score) -> str:
    return f"{say.number(score.auc)} ({' – '.join(map(say.number, score.interval))})"


def chance_text(say: Language, house: MapHouse) -> str:
    return "<" + say.chance(house.chance).lstrip("<") if house.is_bound else say.chance(house.chance)


def threat(say: Language, house: MapHouse) -> str:
    if house.chance is None:
        return say("not on the map")
    least = max(_ALIKE * house.chance, 1e-300)
    kinds = {say("debris"): house.reach or 0.0, say("undermining"): house.undermining or 0.0}
    return ", ".join(
        [name for name, own in kinds.items() if own >= least] + [say("edge of the data")] * house.near_edge
    )
