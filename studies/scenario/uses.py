"""What each kind of analysis uses of a study. A key that it was given and does not use is named in a caution.

The lists are of what is used, so a new key brings a caution until an analysis claims it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ...models import Section
from ..inputs.schema.slopes import Slope
from ..inputs.schema.soils import Soil
from ..inputs.schema.study import Study
from ..inputs.schema.table import Table
from ..inputs.schema.values import Value
from ..inputs.schema.walls import Wall
from ..results.cautions import Caution, caution
from .conditions import Moisture, Rule, WaterRule
from .soils import FILL_COHESION, WEIGHT_KEYS, lacks_weight
from .variables import Key, RandomInput

_RAIN = {"ks", "suction", "moisture_deficit", "retention"}
_SOIL = {"c", "phi", "gamma", "gamma_dry", "gamma_sat", "gs", "e", "w", "rho_c_phi", "ru", "c_gradient", "c_suction"}
_SOIL |= {"source"}
_CONDITION = {"gamma", "water.rule", "water.shift", "c_factor", "phi_factor", "kh", "pga", "kv", "ru"}
_OF_A_SLOPE = {"model_factor", "required_fs", "annual_probability"}
_OF_A_SECTION = {"water.line", "loads", "load_factor"}
_SLOPE = {"name", "height", "angle", "soil", "surface", "kh", "model_factor", "survived", "years_stood", "slid"}
_SLOPE |= {"pga", "kv", "plants", "source"}
_SITE = {"toe", "crest", "width", "latitude", "longitude"}
_GEOMETRY = {
    "ground",
    "bottom",
    "layers",
    "water",
    "drain_depth",
    "loads",
    "crack",
    "seepage",
    "reinforcement",
    "piles",
}


@dataclass(frozen=True)
class Uses:
    """The keys of each table that have a part in one kind of analysis, and the `code` of the caution for any other."""

    code: str
    soils: set[str]
    conditions: set[str]
    slopes: set[str]


SECTION = Uses(
    "unused_in_section",
    soils=_SOIL | _RAIN | {"c_datum", "field"},
    conditions=_CONDITION | _OF_A_SLOPE | _OF_A_SECTION,
    slopes=_SLOPE | _SITE | _GEOMETRY | {"min_depth"},
)
GIVEN_SURFACE = Uses("unused_in_given_surface", SECTION.soils, SECTION.conditions, SECTION.slopes - {"min_depth"})
INFINITE_SLOPE = Uses(
    "unused_in_infinite_slope",
    soils=_SOIL | _RAIN,
    conditions=_CONDITION | _OF_A_SLOPE | {"water_height"},
    slopes=_SLOPE | _SITE | {"depth", "water_height", "drain_depth", "root_cohesion", "base_depth", "storm"},
)
LONE_WALL = Uses(
    "unused_in_lone_wall", soils=_SOIL, conditions=_CONDITION | {"water_height", "load_factor"}, slopes=set()
)
WALL_IN_SLOPE = Uses(
    "unused_in_wall",
    soils=_SOIL | _RAIN | {"c_datum"},
    conditions=SECTION.conditions | {"water_height"},
    slopes=set(),
)
Cautions = tuple[Caution, ...]


def of_section(study: Study, slope: Slope, rule: Rule, section: Section) -> Cautions:
    kind, wall = SECTION if slope.surface.search else GIVEN_SURFACE, study.wall_in(slope)
    found = [*_of_soils(kind, study, [*([wall.backfill] if wall else []), *slope.soil_names], rule)]
    found += _unclaimed(kind.code, kind.slopes, Key("slopes", slope.name, ""), slope)
    found += _of_condition(WALL_IN_SLOPE if wall else kind, rule)
    found += [*_of_shaking(rule, slope), *_of_past(slope)]
    if rule.line and rule.water is not WaterRule.OWN and not (section.water_table and section.water_table.ponds):
        found.append(caution("unused_beside", key=_in(rule, "water.line"), other="water.rule"))
    if rule.shift is not None and section.water is None:
        found.append(caution("unused_without", key=_in(rule, "water.shift"), other="water.line"))
    for source, loads in (
        (Key("slopes", slope.name, ""), slope.loads),
        (Key("conditions", rule.name, ""), rule.written.loads),
    ):
        if any(load.at is None and "width" in load.written() for load in loads or ()):
            found.append(caution("unused_without", key=str(source._replace(key="loads.width")), other="at"))
    if slope.seepage and not slope.water and not any(own.water and own.water.line for own in study.conditions.values()):
        found.append(caution("unused_without", key=str(Key("slopes", slope.name, "seepage")), other="water.line"))
    is_drawn = rule.water is WaterRule.OWN and (rule.line or (slope.water and slope.water.line))
    if is_drawn and section.water is not None and section.water[:, 1].max() < section.bottom:
        found.append(caution("water_below_section", bottom=section.bottom))
    if rule.load_factor is not None and not section.loads:
        found.append(caution("unused_without", key=_in(rule, "load_factor"), other="loads"))
    return tuple(found)


def of_infinite_slope(study: Study, slope: Slope, rule: Rule) -> Cautions:
    kind = INFINITE_SLOPE
    return (
        *_of_soils(kind, study, slope.soil_names, rule),
        *_of_shaking(rule, slope),
        *_of_past(slope),
        *_unclaimed(kind.code, kind.slopes, Key("slopes", slope.name, ""), slope),
        *_of_condition(kind, rule),
        *_of_standing_water(rule),
    )


def of_lone_wall(study: Study, wall: Wall, rule: Rule) -> Cautions:
    found = [*_of_wall(LONE_WALL, study, wall, rule), *_of_standing_water(rule)]
    if rule.load_factor is not None and not (wall.surcharge or wall.traffic):
        found.append(caution("unused_without", key=_in(rule, "load_factor"), other="surcharge"))
    if wall.drained and rule.shift is not None:
        found.append(caution("unused_when_drained", key=_in(rule, "water.shift")))
    if wall.drained and wall.water_height:
        found.append(caution("unused_when_drained", key=str(Key("walls", wall.name, "water_height"))))
    if study.rain:
        found.append(caution(LONE_WALL.code, key="rain"))
    found += _of_shaking(rule, wall)
    return tuple(found)


def of_wall_in_slope(study: Study, wall: Wall, rule: Rule) -> Cautions:
    found = [*_of_wall(WALL_IN_SLOPE, study, wall, rule)]
    if study.soils[wall.backfill].c.mean * rule.c_factor > FILL_COHESION:
        found.append(caution("fill_cohesion", soil=wall.backfill, most=FILL_COHESION))
    if isinstance(rule.water_height, RandomInput):
        found.append(caution("fixed_in_overall", key=_in(rule, "water_height")))
    return tuple(found)


def of_study(study: Study) -> Iterator[Caution]:
    """The keys that wait for something that the study does not have."""
    if study.analysis.methods and all(slope.infinite for slope in study.slopes):
        yield caution("unused_without_sections", key="analysis.methods")
    if any(own.pga for own in (*study.slopes, *study.walls, *study.conditions.values())):
        yield caution("kh_of_pga")
    of_slopes = {"analysis.yield_coefficient": study.analysis.yield_coefficient, "earthquake": study.earthquake}
    for key in (key for key, own in of_slopes.items() if own and not study.slopes):
        yield caution("unused_without", key=key, other="slopes")
    if study.terrain and (study.slopes or study.walls):
        yield caution("only_in_map")
    if not study.rain and not (study.terrain and study.terrain.storm):
        in_storms = {slope.soil for slope in study.slopes if slope.storm}
        idle = [soil for name, soil in study.soils.items() if name not in in_storms]
        given = {key for soil in idle for key in _RAIN if getattr(soil, key)}
        given |= {"base_depth" for slope in study.slopes if slope.base_depth}
        yield from (caution("unused_without", key=key, other="rain") for key in sorted(given))
    has_shares = any(own.annual_probability for own in study.conditions.values())
    has_years = has_shares or bool(study.rain and (study.rain.record or study.rain.return_periods))
    if not has_years and any(slope.years_stood and not slope.survived for slope in study.slopes):
        yield caution("unused_without", key="years_stood", other="survived")
    if study.risk.years_stood and not any(slope.survived for slope in study.slopes):
        yield caution("unused_without", key="risk.years_stood", other="survived")
    if study.risk.survival_cov is not None and not any(slope.survived or slope.years_stood for slope in study.slopes):
        yield caution("unused_without", key="risk.survival_cov", other="survived")
    if any(own.x is not None and own.position for own in study.exposed):
        yield caution("unused_beside", key="position", other="x")
    if not study.exposed and any(slope.width for slope in study.slopes):
        yield caution("unused_without", key="width", other="houses")


def is_about_a_key(own: Caution) -> bool:
    """Whether it says that something the user wrote was not analysed."""
    return own.code.startswith("unused_") or own.code in ("gradient_left_out", "scatter_lost")


def _in(rule: Rule, key: str) -> str:
    return str(Key("conditions", rule.name, key))


def _of_wall(kind: Uses, study: Study, wall: Wall, rule: Rule) -> Iterator[Caution]:
    place = Key("walls", wall.name, "")
    yield from _of_soils(kind, study, [wall.backfill, wall.foundation], rule)
    yield from _of_condition(kind, rule)
    yield from _lost_scatter(place, wall)
    if wall.joint_friction and len(wall.courses) == 1:
        yield caution("unused_without_joints", key=str(place._replace(key="joint_friction")))
    if wall.drained and rule.water_height is not None:
        yield caution("unused_when_drained", key=_in(rule, "water_height"))


def _of_past(slope: Slope) -> Iterator[Caution]:
    if slope.slid:
        yield caution("has_slid", condition=slope.slid)


def _of_shaking(rule: Rule, part: Slope | Wall) -> Iterator[Caution]:
    if rule.lacks_shaking(part):
        yield caution("no_shaking", condition=rule.name)


def _of_standing_water(rule: Rule) -> Iterator[Caution]:
    if rule.shift is not None and rule.water is WaterRule.NONE and rule.water_height is None:
        yield caution("unused_beside", key=_in(rule, "water.shift"), other="water.rule")
    if rule.water_height is not None and rule.written.water and rule.written.water.rule:
        yield caution("unused_beside", key=_in(rule, "water.rule"), other="water_height")


def _of_soils(kind: Uses, study: Study, names: list[str], rule: Rule) -> Iterator[Caution]:
    for name in dict.fromkeys(names):
        soil, place = study.soils[name], Key("soils", name, "")
        if lacks_weight(soil, rule.moisture):
            yield caution("missing_weight", soil=name, key=WEIGHT_KEYS[rule.moisture])
        is_lighter = soil.gamma and soil.gamma_sat and soil.gamma_sat.mean < soil.gamma.mean
        if is_lighter and rule.moisture is Moisture.SATURATED:
            yield caution("lighter_when_saturated", soil=name)
        yield from _unclaimed(kind.code, kind.soils, place, soil)
        if soil.c_datum is not None and "c_datum" not in kind.soils and soil.c_gradient:
            yield caution("gradient_left_out", key=str(place._replace(key="c_gradient")))
        if soil.c_datum is not None and "c_datum" in kind.soils and not soil.c_gradient:
            yield caution("unused_without", key=str(place._replace(key="c_datum")), other="c_gradient")
        if soil.w and soil.gamma:
            yield caution("unused_beside", key=str(place._replace(key="w")), other="gamma")
        yield from _of_phases(soil, place)
        for key in ("suction", "moisture_deficit") if soil.retention else ():
            if getattr(soil, key):
                yield caution("unused_beside", key=str(place._replace(key=key)), other="retention")
        if soil.rho_c_phi and not (soil.c.distribution and soil.phi.distribution):
            yield caution("unused_without_scatter", key=str(place._replace(key="rho_c_phi")))


def _of_phases(soil: Soil, place: Key) -> Iterator[Caution]:
    for key, other in (("gs", "e"), ("e", "gs")):
        if getattr(soil, key) and soil.gamma and soil.gamma_dry and soil.gamma_sat:
            yield caution("unused_beside", key=str(place._replace(key=key)), other="gamma")
        elif getattr(soil, key) and not getattr(soil, other):
            yield caution("unused_without", key=str(place._replace(key=key)), other=other)


def _of_condition(kind: Uses, rule: Rule) -> Iterator[Caution]:
    condition, place = rule.written, Key("conditions", rule.name, "")
    given = [key for key in condition.written() if key != "water"]
    given += [f"water.{key}" for key in condition.water.written()] if condition.water else []
    yield from (caution(kind.code, key=_in(rule, key)) for key in given if key not in kind.conditions)
    yield from _lost_scatter(place, condition)


def _unclaimed(code: str, used: set[str], place: Key, table: Table) -> Iterator[Caution]:
    yield from (caution(code, key=str(place._replace(key=key))) for key in table.written() if key not in used)
    yield from _lost_scatter(place, table)


def _lost_scatter(place: Key, table: Table) -> Iterator[Caution]:
    for key, own in table:
        inner = place._replace(key=f"{place.key}.{key}".lstrip("."))
        for item in own if isinstance(own, list) else [own]:
            if isinstance(item, Value) and item.lost_scatter:
                yield caution("scatter_lost", key=str(inner))
            elif isinstance(item, Table):
                yield from _lost_scatter(inner, item)
