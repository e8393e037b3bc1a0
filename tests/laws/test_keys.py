"""Law 1: in each kind of analysis a key changes the answer, or is refused, or is named in a caution.

The keys come from the schema, so a new one fails here until it has an entry in `CHANGES`, and acts.
"""

import copy
import functools
import json
import typing
from typing import NamedTuple

import numpy as np
import pytest
from generated import loaded
from lereng.studies import InputError, assess
from lereng.studies.analysis.audit import search_tails
from lereng.studies.analysis.states.choosing import states_of
from lereng.studies.design.cuts import cuts
from lereng.studies.design.search import target_of
from lereng.studies.design.walls import toe_walls
from lereng.studies.design.works import nails, piles, plants
from lereng.studies.inputs.schema.study import Study
from lereng.studies.inputs.schema.table import Table
from lereng.studies.inputs.schema.values import Value
from lereng.studies.language import Language
from lereng.studies.report.pages import report
from lereng.studies.report.verdicts import standings
from lereng.studies.running.assessment import study_cautions
from lereng.studies.scenario.geometry import face_of
from lereng.studies.scenario.resolving import scenarios_of


def _types_in(annotation):
    yield annotation
    for inner in typing.get_args(annotation):
        yield from _types_in(inner)


def schema_keys(table=Study, prefix=""):
    """Each key that is not itself a table, with whether it can be random."""
    for name, field in table.model_fields.items():
        key, types = prefix + (field.alias or name), list(_types_in(field.annotation))
        inner = next((own for own in types if isinstance(own, type) and issubclass(own, Table)), None)
        if key == "terrain":  # test_maps.py tries its keys.
            continue
        if inner:
            yield from schema_keys(inner, f"{key}.")
        else:
            yield key, Value in types


SOIL = {"c": 4, "phi": 27, "gamma": 18, "gamma_dry": 15, "gamma_sat": 19}
COMMON = {"analysis": {"samples": 400}, "soils": {"a": SOIL}, "conditions": {"wet": {}}}
LINE = [[-30, -0.2], [0, -0.2], [7, 4], [40, 5]]
BANK = {
    "name": "A",
    "soil": "a",
    "ground": [[-30, 0], [0, 0], [7, 7], [12, 9], [40, 9]],
    "bottom": -6,
    "water": {"line": LINE},
}
PLANE = {"name": "A", "soil": "a", "surface": {"search": "infinite"}, "angle": 28, "depth": 2, "water_height": 0.3}
COURSES = [{"width": 4, "height": 2}, {"width": 3, "height": 2}]
WALL = {"name": "W", "courses": COURSES, "gamma": 17, "backfill": "a", "foundation": "a", "embedment": 0.5}
HOUSE = {"name": "H", "slope": "A", "position": "below", "distance": 6, "occupants": 4}
RANDOM_C, RANDOM_PHI = {"mean": 4, "cov": 0.4}, {"mean": 27, "cov": 0.15}
STORMS = [{"days": 1, "years": 2, "depth": 90}, {"days": 1, "years": 100, "depth": 250}]
VILLAGE = {
    "soils": {"a": SOIL | {"c": RANDOM_C, "ks": 2e-6, "suction": 0.3, "moisture_deficit": 0.15}},
    "slopes": [PLANE | {"height": 10, "width": 20}],
    "rain": {"durations": [1], "return_periods": STORMS},
    "houses": [HOUSE],
    "roads": [HOUSE | {"name": "R"}],
}


class Kind(NamedTuple):
    """A study, and the keys to try in it, by how they start."""

    tables: dict
    keys: tuple[str, ...]


OF_RISK = ("rain", "houses", "roads", "risk", "soils.ks", "soils.suction", "soils.moisture", "slopes.width")
OF_RISK += ("slopes.toe", "slopes.crest", "slopes.height", "slopes.survived", "slopes.latitude", "slopes.longitude")
OF_RISK += ("soils.retention", "slopes.years_stood", "slopes.base_depth")
OF_SOIL = ("soils", "conditions", "analysis.methods")
KINDS = {
    "section": Kind(COMMON | {"slopes": [BANK]}, (*OF_SOIL, "slopes", "analysis", "earthquake")),
    "given surface": Kind(COMMON | {"slopes": [BANK | {"surface": {"circle": [1, 14, 15]}}]}, (*OF_SOIL, "slopes")),
    "infinite slope": Kind(COMMON | {"slopes": [PLANE]}, (*OF_SOIL, "slopes", "format", "title", "notes", "remarks")),
    "earthquake": Kind(COMMON | {"slopes": [PLANE | {"angle": 22}]}, ("earthquake", "analysis.yield_coefficient")),
    "lone wall": Kind(COMMON | {"walls": [WALL | {"surcharge": 5}]}, (*OF_SOIL, "walls")),
    "wall in a slope": Kind(
        COMMON | {"slopes": [BANK], "walls": [WALL | {"slope": "A"}]},
        ("soils", "conditions", "walls", "slopes.water", "slopes.loads", "slopes.kh", "slopes.layers", "slopes.drain"),
    ),
    "village": Kind(COMMON | VILLAGE, OF_RISK),
    "design": Kind(COMMON | {"slopes": [BANK]}, ("design",)),
}
# These place houses and walls, or ask for a risk, so they are tried in the village alone.
ONLY_IN_THE_VILLAGE = (
    "slopes.toe",
    "slopes.crest",
    "slopes.height",
    "slopes.survived",
    "slopes.years_stood",
    "slopes.latitude",
    "slopes.longitude",
)


class Change(NamedTuple):
    """A key's `value`. It `needs` these others in both studies, and goes `along` with those in the changed one."""

    value: object
    needs: dict | None = None
    along: dict | None = None


STRIP, POINT = {"from": 7.5, "to": 11, "q": 30}, {"at": 8, "p": 60}
RANDOM = {"soils.c": RANDOM_C, "soils.phi": RANDOM_PHI}
UNSAMPLED = 1
QUICKLY = {"analysis.samples": UNSAMPLED}
PHASES = {"soils.gamma": None, "soils.gs": 2.65, "soils.e": 0.9, "soils.w": 0.2}
LAYERS = {"soils": {"a": SOIL, "b": SOIL | {"phi": 15}}, "slopes.soil": None}
LAYERS["slopes.layers"] = [{"soil": "a"}, {"soil": "b", "top": [[-30, 2], [40, 2]]}]
BY_THICKNESS = LAYERS | {"slopes.layers": [{"soil": "a", "thickness": 6}, {"soil": "b"}]}
DRY_GROUND = {"slopes.water": None, "slopes.water_height": None}
STONE = {"walls.gamma": None, "walls.stone_gamma": 26, "walls.porosity": 0.3}
ROAD = {"walls.road": {"axle": 80, "contact": 1, "pavement": [{"thickness": 0.2, "gamma": 20}]}}
RECORD = {"rain": {"record": {"days": 800, "missing": 1, "maxima": {1: [90, 130]}}, "durations": [1]}}
CURVE = {"soils.ks": 2e-6, "soils.retention": {"alpha": 2, "n": 1.5, "theta_s": 0.45, "theta_r": 0.1}}
STORM = CURVE | {"slopes.storm": {"water_table": 3, "rain": "5 mm/h", "hours": [0, 24], "depths": [0.5, 1]}}
SURVIVED = {"slopes.survived": "wet"}
PRICED = {"risk.costs": {"stone": 1, "excavation": 1, "drain": 1, "move_house": 1}}
PRICED["risk.costs"] |= {"nail": 1, "pile": 1, "planting": 1}
BUILDABLE = PRICED | {
    "soils.c": 6,
    "slopes": [BANK | {"width": 20}],
    "rain": None,
    "conditions.annual_probability": 1,
    "analysis.methods": ["bishop"],
    "design": {"target_fs": 1.02, "max_wall_height": 5, "min_angle": 25, "root_cohesion": 8, "root_depth": 3},
}


def loads_of(table):
    strip, point = {f"{table}.loads": [STRIP]}, {f"{table}.loads": [POINT]}
    return {
        f"{table}.loads.from": Change(8.5, strip),
        f"{table}.loads.to": Change(8, strip),
        f"{table}.loads.q": Change(50, strip),
        f"{table}.loads.road_class": Change("I", strip, {f"{table}.loads.q": None}),
        f"{table}.loads.at": Change(30, point),
        f"{table}.loads.p": Change(100, point),
        f"{table}.loads.width": Change(9, point),
    }


def places_of(table):
    place = {
        f"{table}.latitude": -7.4,
        f"{table}.longitude": 110.1,
        "roads.latitude": -7.42,
        "roads.longitude": 110.12,
        "houses.latitude": -7.41,
        "houses.longitude": 110.11,
    }
    return {f"{table}.latitude": Change(-7.45, place), f"{table}.longitude": Change(110.15, place)}


def houses_of(table):
    values = {
        "name": "other",
        "position": "above",
        "distance": 1,
        "occupants": 2,
        "time_occupied": 0.5,
        "vulnerability": 0.5,
    }
    two_slopes = {"slopes": [PLANE | {"height": 10, "name": "B", "angle": 33}, PLANE | {"height": 10}]}
    changes = {f"{table}.{key}": Change(value) for key, value in values.items()}
    changes[f"{table}.x"] = Change(-20, along={f"{table}.position": None, f"{table}.distance": None})
    return changes | places_of(table) | {f"{table}.slope": Change("B", two_slopes)}


def works_of():
    nail = {"head": [2, 2], "tail": [16, -1], "strength": 60}
    nailed = {"slopes.reinforcement": [nail]}
    bonded = {"slopes.reinforcement": [nail | {"strength": 900, "bond": 4}]}
    pattern = {"slopes.reinforcement": [{"length": 14, "inclination": 10, "every": 2, "strength": 20}]}
    piled = {"slopes.piles": [{"at": 4, "tip": -5, "shear": 30, "spacing": 2}], "slopes.min_depth": 3.5}
    planted = {"slopes.plants": [{"cohesion": 3, "depth": 3}]}
    of_nail = {"head": [1, 1], "tail": [16, -3], "strength": 10, "spacing": 3, "force": "active"}
    of_pattern = {"length": 2, "inclination": 30, "every": 3, "from": 3, "to": 2}
    of_piles = {"at": 30, "tip": 3, "shear": 10, "diameter": 0.03, "spacing": 3, "force": "active"}
    of_plants = {"cohesion": 1, "depth": 0.5, "from": 5, "to": 5}
    return {
        **{f"slopes.reinforcement.{key}": Change(own, nailed) for key, own in of_nail.items()},
        **{f"slopes.reinforcement.{key}": Change(own, pattern) for key, own in of_pattern.items()},
        "slopes.reinforcement.direction": Change("tangent", nailed),
        "slopes.reinforcement.bond": Change(2, bonded),
        "slopes.reinforcement.plate": Change(1, bonded),
        **{f"slopes.piles.{key}": Change(own, piled) for key, own in of_piles.items()},
        **{f"slopes.plants.{key}": Change(own, planted) for key, own in of_plants.items()},
    }


QUAKE = {"earthquake": {"pga": 0.4, "magnitude": 7}, "slopes.water": None, "soils.c": 12}
FLEXIBLE = QUAKE | {"earthquake": {"pga": 0.4, "magnitude": 7, "model": "crustal", "period": 0.3, "sa": 0.8}}
CHANGES = {
    **works_of(),
    **{f"{table}.pga": Change(0.2) for table in ("slopes", "conditions", "walls")},
    **{f"{table}.kv": Change(0.1) for table in ("slopes", "conditions", "walls")},
    "analysis.yield_coefficient": Change(True),
    "earthquake.pga": Change(0.6, QUAKE),
    "earthquake.magnitude": Change(8, QUAKE),
    "earthquake.model": Change("subduction", QUAKE),
    "earthquake.limit": Change(0.05, QUAKE),
    "earthquake.period": Change(0.5, FLEXIBLE),
    "earthquake.sa": Change(0.6, FLEXIBLE),
    "format": Change(2),
    "title": Change("Other"),
    "notes": Change(["A note."]),
    "soils.source": Change("Our lab"),
    "slopes.source": Change("Our survey"),
    "remarks": Change(["A remark."]),
    "analysis.methods": Change(["spencer"]),
    "analysis.samples": Change(900, RANDOM),
    "analysis.seed": Change(2, RANDOM),
    "analysis.required_fs": Change(2),
    "analysis.max_pf": Change(0.9, {"soils.c": {"mean": 30, "cov": 1.2}}),
    "soils.c": Change(2),
    "soils.phi": Change(24),
    "soils.gamma": Change(16),
    "soils.gamma_dry": Change(13, {"conditions.gamma": "dry"}),
    "soils.gamma_sat": Change(21, {"conditions.gamma": "saturated"}),
    "soils.gs": Change(2.4, PHASES),
    "soils.e": Change(1.2, PHASES),
    "soils.w": Change(0.1, PHASES),
    "soils.rho_c_phi": Change(-0.5, RANDOM | QUICKLY),
    "soils.ru": Change(0.4),
    "soils.c_gradient": Change(1),
    "soils.c_datum": Change(2, {"soils.c_gradient": 1}),
    "soils.field.lx": Change(10, QUICKLY | {"soils.c": RANDOM_C, "soils.field": {"lx": 100, "ly": 20}}),
    "soils.field.ly": Change(5, QUICKLY | {"soils.c": RANDOM_C, "soils.field": {"lx": 100, "ly": 20}}),
    "soils.c_suction": Change(3, DRY_GROUND),
    "soils.ks": Change(3e-7),
    "soils.suction": Change(0.05, {"soils.ks": 3e-7}),
    "soils.moisture_deficit": Change(0.3),
    "soils.retention.model": Change("gardner", CURVE, {"soils.retention.n": None}),
    "soils.retention.alpha": Change(4, CURVE),
    "soils.retention.n": Change(2.5, CURVE),
    "soils.retention.theta_s": Change(0.3, CURVE),
    "soils.retention.theta_r": Change(0.2, CURVE),
    "soils.retention.named": Change("red_clay", CURVE | {"soils.retention": {"named": "loam"}}),
    "conditions.gamma": Change("saturated"),
    "conditions.water.rule": Change("ground"),
    "conditions.water.line": Change([[-30, 0], [0, 0], [7, 6], [40, 8]]),
    "conditions.water.shift": Change(0.5),
    "conditions.c_factor": Change(0.5),
    "conditions.phi_factor": Change(0.8),
    "conditions.kh": Change(0.1),
    "conditions.ru": Change(0.4),
    "conditions.water_height": Change(1.9),
    **loads_of("conditions"),
    "conditions.load_factor": Change(1.5, {"conditions.loads": [STRIP]}),
    "conditions.model_factor": Change(1.4, RANDOM | QUICKLY),
    "conditions.required_fs": Change(1.1),
    "conditions.annual_probability": Change(0.5),
    **places_of("slopes"),
    "slopes.name": Change("B"),
    "slopes.height": Change(5),
    "slopes.angle": Change(33),
    "slopes.soil": Change("b", {"soils": LAYERS["soils"]}),
    "slopes.ground": Change([[-30, 0], [0, 0], [9, 7], [40, 7]]),
    "slopes.bottom": Change(0, {"soils.phi": 5}),
    "slopes.layers.soil": Change("a", LAYERS),
    "slopes.layers.top": Change([[-30, 5], [40, 5]], LAYERS),
    "slopes.layers.thickness": Change(
        1, BY_THICKNESS, {"slopes.layers": [{"soil": "a", "thickness": 1}, {"soil": "b"}]}
    ),
    "slopes.water.line": Change([[-30, 0], [0, 0], [7, 6], [40, 8]]),
    "slopes.water.depth": Change(0.5, {"slopes.water": {"depth": 2}}),
    "slopes.water.gamma_w": Change(11),
    "slopes.water.shift": Change(0.5),
    "slopes.seepage": Change([0, 12], {"slopes.water.line": [[-30, -1], [0, -0.2], [4, 6], [40, 6]]}),
    "slopes.drain_depth": Change(5),
    **loads_of("slopes"),
    "slopes.kh": Change(0.1),
    "slopes.crack.depth": Change(3, {"slopes.crack": {"depth": 0.1, "water_fraction": 1}}),
    "slopes.crack.water_fraction": Change(1, {"slopes.crack": {"depth": 3}}),
    "slopes.min_depth": Change(6),
    "slopes.surface.search": Change("composite", {"slopes.bottom": 0, "soils.phi": 5}, {"slopes.surface.circle": None}),
    "slopes.surface.circle": Change([1, 14, 16], along={"slopes.surface.search": None}),
    "slopes.surface.polyline": Change(
        [[0, 0], [8, 3], [16, 9]], along={"slopes.surface.search": None, "slopes.surface.circle": None}
    ),
    "slopes.model_factor": Change(1.4, RANDOM | QUICKLY),
    "slopes.depth": Change(3),
    "slopes.water_height": Change(1),
    "slopes.root_cohesion": Change(2),
    "slopes.survived": Change("wet"),
    "slopes.years_stood": Change(30),
    "slopes.base_depth": Change(4, DRY_GROUND),
    "slopes.storm.water_table": Change(2, STORM),
    "slopes.storm.before": Change("1 mm/h", STORM),
    "slopes.storm.rain": Change("2 mm/h", STORM),
    "slopes.storm.hours": Change([12], STORM),
    "slopes.storm.depths": Change([2], STORM),
    "slopes.slid": Change("wet"),
    "slopes.toe": Change(3),
    "slopes.crest": Change(12),
    "slopes.width": Change(100),
    "walls.name": Change("V"),
    "walls.courses.width": Change(2.5),
    "walls.courses.height": Change(1.5),
    "walls.courses.setback": Change(1),
    "walls.gamma": Change(15),
    "walls.stone_gamma": Change(23, STONE),
    "walls.porosity": Change(0.4, STONE),
    "walls.backfill": Change("b", {"soils": LAYERS["soils"]}),
    "walls.foundation": Change("b", {"soils": LAYERS["soils"]}),
    "walls.surcharge": Change(10),
    "walls.road_class": Change("I"),
    "walls.road.axle": Change(100, ROAD),
    "walls.road.contact": Change(2, ROAD),
    "walls.road.pavement.thickness": Change(0.4, ROAD),
    "walls.road.pavement.gamma": Change(24, ROAD),
    "walls.wall_friction": Change(5, {"soils.c": 0}),
    "walls.base_friction": Change(10),
    "walls.joint_friction": Change(15),
    "walls.adhesion": Change(0.2),
    "walls.embedment": Change(1),
    "walls.batter": Change(6),
    "walls.backfill_slope": Change(15),
    "walls.pressure": Change("rankine"),
    "walls.water_height": Change(2),
    "walls.drained": Change(True, {"conditions.water": "ground"}),
    "walls.kh": Change(0.1),
    **{f"walls.required.{key}": Change(0.9) for key in ("sliding", "overturning", "bearing", "joints", "eccentricity")},
    "walls.slope": Change(None),
    "walls.at": Change(-8),
    "walls.retains": Change("left", {"slopes.ground": [[-30, 5], [-25, 5], [-20, 0], [0, 0], [7, 7], [40, 7]]}),
    **{f"rain.record.{key}": Change(3, RECORD) for key in ("days", "missing", "unmeasurable", "total", "greatest")},
    "rain.record.years_left_out": Change([2001], RECORD),
    "rain.record.wet_season": Change(12, RECORD),
    "rain.before": Change("10 mm/day"),
    "rain.evaporation": Change("8 mm/day", {"rain.before": "4 mm/day"}),
    "rain.recession": Change(2),
    "rain.record.maxima": Change({1: [150, 200]}, RECORD),
    "rain.return_periods.days": Change(2),
    "rain.return_periods.years": Change(20),
    "rain.return_periods.depth": Change(400),
    "rain.durations": Change([1, 2]),
    "rain.levels": Change([0.3]),
    "rain.condition": Change("dry", {"conditions": {"wet": {}, "dry": {}}}),
    **houses_of("houses"),
    **houses_of("roads"),
    "risk.design_life": Change(5),
    "risk.survival_cov": Change(0.3, SURVIVED),
    "risk.years_stood": Change(30, SURVIVED),
    "risk.tolerable": Change(1e-2),
    "risk.criterion": Change("Our own"),
    "risk.runout": Change("debris_flow"),
    **{
        f"risk.costs.{key}": Change(7, BUILDABLE)
        for key in ("stone", "excavation", "drain", "nail", "pile", "planting")
    },
    "risk.costs.move_house": Change(7, PRICED),
    "risk.costs.currency": Change("USD", PRICED | {"risk.costs.move_house": 7}),
    "design.target_fs": Change(1.2),
    "design.target_pf": Change(0.1),
    "design.condition": Change("wet", {"conditions": {"wet": {}, "dry": {}}}),
    "design.max_wall_height": Change(2),
    "design.max_wall_width": Change(3),
    "design.min_base_ratio": Change(0.8),
    "design.gabion_gamma": Change(15),
    "design.min_angle": Change(25),
    "design.bench_width": Change(1),
    **{f"design.{key}": Change(5) for key in ("nail_strength", "nail_bond", "nail_plate", "max_nail_length")},
    **{f"design.{key}": Change(2) for key in ("pile_shear", "pile_diameter", "max_pile_length", "root_depth")},
    "design.root_cohesion": Change(4),
}
# Keys that are only shown, so the answer is the page.
SHOWN = ("title", "notes", "risk.criterion", "rain.record", "latitude", "longitude", "source", "currency")


def with_keys(tables, keys):
    """A copy, with each dotted key set in the last item of its list, or taken out if its value is None."""
    tables = copy.deepcopy(tables)
    for key, value in keys.items():
        *path, last = key.split(".")
        if path and path[0] in ("slopes", "walls") and path[0] not in tables:
            continue
        table = tables
        for step in path:
            table = table.setdefault(step, {})
            table = table[-1] if isinstance(table, list) else table
            table = next(iter(table.values())) if step in ("soils", "conditions") else table
        table.pop(last, None)
        table.update({} if value is None else {last: copy.deepcopy(value)})
    return tables


class Answer(NamedTuple):
    figures: str
    cautions: str


def _limit_state_answer(study):
    """g at a few fixed points, where a whole estimate of a rare failure would take a minute."""
    (scenario,) = scenarios_of(study.parts()[0])
    states = states_of(scenario)
    if states.slope:
        search_tails(states.slope)
    state = states.each[-1]
    u = np.random.default_rng(0).standard_normal((5, state.dimension))
    g = state.margins(state.variables.draw(u), state.checks) if states.wall else state.evaluate(u)
    cautions = [*study_cautions(study), *(scenario.wall or scenario.slope).heading.cautions]
    return Answer(repr(g.tolist()), " ".join(own.english for own in cautions))


@functools.cache
def _answer(text, kind, is_shown):
    study = loaded(json.loads(text))
    if kind == "design":
        face = face_of(study.slopes[0])
        candidates = [*toe_walls(study, face), *cuts(study, face)]
        works = [own(study, face)[-1].study.slopes for own in (nails, piles, plants)]
        return Answer(
            repr([target_of(study), candidates[0].study.written(), works, *(own.quantity for own in candidates)]), ""
        )
    if study.analysis.samples == UNSAMPLED:
        return _limit_state_answer(study)
    results = assess(study)
    assert not any(own.fault != "study" for own in results.failed), results.failed
    parts = results.walls if kind == "wall in a slope" else results.results + results.walls
    cautions = " ".join([*results.warnings, *(text for own in parts for text in own.warnings)])
    if is_shown:
        return Answer(report(Language(), study, results), cautions)
    figures = [own.model_dump(exclude={"warnings", "cautions"}) for own in parts]
    figures += [results.annual, results.fragility, results.risk, results.failed, study.remarks]
    figures += [[own.level for own in standings(Language(), study, results)]]
    return Answer(repr(figures), cautions)


def answer(tables, kind, key):
    """None if the study is refused."""
    try:
        return _answer(json.dumps(tables), kind, any(own in key for own in SHOWN))
    except InputError:
        return None


def is_named(key, cautions):
    """By its own name or its table's, in a sentence that says it has no part."""
    names = key.split(".")[1:] or [key]
    return any("no part" in text and any(f'{name}"' in text for name in names) for text in cautions.split(". "))


def kinds_for(key):
    if key in ONLY_IN_THE_VILLAGE:
        return ["village"]
    return [name for name, kind in KINDS.items() if key.startswith(kind.keys)]


def before_and_after(key, kind, value):
    change = CHANGES[key]
    before = with_keys(KINDS[kind].tables, change.needs or {})
    return before, with_keys(before, {key: value} | (change.along or {}))


def test_every_key_of_the_schema_is_tried():
    assert set(CHANGES) == set(dict(schema_keys()))


@pytest.mark.parametrize("key", CHANGES)
def test_a_key_acts_or_is_refused_or_is_named(key):
    acts = key in ("format", "rain.return_periods.days")  # These have no other value that could stand alone.
    for kind in kinds_for(key):
        studies = before_and_after(key, kind, CHANGES[key].value)
        if studies[0] == studies[1]:  # This kind has no such key to take out.
            continue
        before, after = (answer(own, kind, key) for own in studies)
        if before and after and before.figures != after.figures:
            acts = True
        elif after:
            assert not before or is_named(key, after.cautions), kind
    assert acts


@pytest.mark.parametrize("key", [key for key, can_be_random in schema_keys() if can_be_random])
def test_a_random_key_is_a_variable_that_moves_the_limit_state(key):
    for kind in kinds_for(key):
        before, after = before_and_after(key, kind, {"mean": CHANGES[key].value, "cov": 0.1})
        try:
            study = loaded(after)
        except InputError:
            continue
        if kind == "village":
            assert answer(after, kind, key) != answer(before_and_after(key, kind, CHANGES[key].value)[1], kind, key)
            continue
        (scenario,) = scenarios_of(study.parts()[0])
        states = states_of(scenario)
        state, name = states.each[-1], key.rpartition(".")[2]
        own = [input.variable for input in state.variables.inputs if input.key.key.rpartition(".")[2] == name]
        if not own:
            assert is_named(key, _limit_state_answer(study).cautions), kind
            continue
        if states.slope:
            search_tails(states.slope)
        u = np.zeros((2, len(state.variables)))
        u[:, state.variables.keys.index(own[0])] = -1, 1
        draw = state.variables.draw(u)
        g = state.margins(draw, state.checks) if states.wall else np.atleast_2d(state.margin(draw))
        assert (g[:, 0] != g[:, 1]).any(), kind
