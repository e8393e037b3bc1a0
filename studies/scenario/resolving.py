"""Applying a condition's rule to a slope or a wall. Every default, override, drain and shift is settled here."""

from dataclasses import dataclass, replace

from ...models import Section, WallMaterials
from ...models.ground.ponds import with_level_ponds
from ...models.ground.reshaping import Face
from ...models.ground.water import GAMMA_WATER
from ...models.walls.placing import WALL_LAYER, Placement
from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Wall
from ..results.cautions import Caution
from . import uses
from .conditions import Rule, Strip, WaterRule, rule_in, rules_of, strips
from .geometry import face_of, placement
from .infiltration import permeable
from .reading import Source, first_given
from .slopes import DesignStorm, Heading, InfiniteScenario, SectionScenario, Site, SlopeScenario
from .soils import Earth, WallBody, body_of, earth_in, wall_source
from .variables import Quantity, high_value_of, mean_of
from .walls import LoneWall, Structure, WallInSlope, WallScenario
from .water import Watered, drain_line, drained, standing_water, watered
from .works import works_of

_TRACE_OF_WATER = 0.02  # m


@dataclass(frozen=True)
class Scenario:
    """One part of a study in one condition: a slope, a wall, or a slope with its wall."""

    condition: str
    annual_probability: float | None
    slope: SlopeScenario | None
    wall: WallScenario | None


def resolve(part: Study, rule: Rule) -> Scenario:
    """`part` holds one slope or one lone wall, as `Study.parts` gives them."""
    slope = resolve_slope(part, part.slopes[0], rule) if part.slopes else None
    wall: WallScenario | None = None
    if part.walls and isinstance(slope, SectionScenario):
        wall = _wall_in_slope(part, part.walls[0], slope, rule)
        slope = slope if part.walls[0].drained else _with_wall_water(_with_flooded_fill(slope), rule)
    elif part.walls:
        wall = _lone_wall(part, part.walls[0], rule.without_line())
    return Scenario(rule.name, rule.annual_probability, slope, wall)


def scenarios_of(part: Study, conditions: list[str] | None = None) -> list[Scenario]:
    rules = rules_of(part) if conditions is None else [rule_in(part, name) for name in conditions]
    return [resolve(part, rule) for rule in rules]


def cautions_before_analysis(study: Study, most_parts: int) -> list[Caution]:
    """The keys that have no part, each once, in the study's first slopes and walls."""
    items: list[Slope | Wall] = [*study.slopes, *(wall for wall in study.walls if not wall.slope)]
    found: list[Caution] = []
    for part_of_study in study.parts(items[:most_parts]):
        for scenario in scenarios_of(part_of_study):
            found += [own for part in (scenario.slope, scenario.wall) if part for own in part.heading.cautions]
    return list(dict.fromkeys(filter(uses.is_about_a_key, found)))


def resolve_slope(study: Study, slope: Slope, rule: Rule) -> SlopeScenario:
    return _infinite(study, slope, rule.without_line()) if slope.infinite else _section(study, slope, rule)


def _site(slope: Slope, rule: Rule) -> Site:
    return Site(
        face=face_of(slope),
        width=slope.width,
        has_drawn_ground=slope.ground is not None,
        has_firm_base=slope.bottom is not None,
        slid=slope.slid == rule.name,
    )


def _kh(source: Source, owner: Slope | Wall, rule: Rule) -> Quantity:
    return first_given(rule.kh, source.kh(owner), default=0.0)


def _kv(source: Source, owner: Slope | Wall, rule: Rule) -> Quantity:
    return first_given(rule.kv, source.optional("kv", owner.kv), default=0.0)


def _model_factor(source: Source, slope: Slope, rule: Rule) -> Quantity:
    return first_given(rule.model_factor, source.optional("model_factor", slope.model_factor), default=1.0)


def _section(study: Study, slope: Slope, rule: Rule) -> SectionScenario:
    source, wall, site = Source("slopes", slope.name), study.wall_in(slope), _site(slope, rule)
    placed = placement(slope, wall) if wall else None
    loads = strips(source, slope.loads) if rule.loads is None else rule.loads
    water = _with_water(slope, _with_loads(slope, placed, loads), rule)
    section = _with_drains(water.section, slope, placed if wall and wall.drained else None, site.face)
    layers: list[Earth | WallBody] = [earth_in(name, study.soils[name], rule) for name in slope.soil_names]
    if wall:
        backfill = replace(earth_in(wall.backfill, study.soils[wall.backfill], rule), placed=True)
        layers = [backfill, body_of(wall), *layers]
    works = works_of(slope, section.ground, site.face)
    section = replace(section, works=tuple(own.place for own in works)) if works else section
    has_wet_crack = rule.water is not WaterRule.NONE
    return SectionScenario(
        heading=Heading(slope.name, rule.name, rule.required_fs, uses.of_section(study, slope, rule, section)),
        site=site,
        section=section,
        placement=placed,
        methods=tuple(study.methods(slope)),
        surface=slope.surface.for_models(),
        load_factor=first_given(rule.load_factor if loads else None, default=1.0),
        loads=loads,
        layers=tuple(layers),
        kh=_kh(source, slope, rule),
        kv=_kv(source, slope, rule),
        works=works,
        water_shift=water.shift,
        crack_fill=slope.crack.water_fraction if slope.crack and has_wet_crack else 0.0,
        gamma_w=slope.water.gamma_w if slope.water else GAMMA_WATER,
        model_factor=_model_factor(source, slope, rule),
    )


def _with_loads(slope: Slope, placed: Placement | None, loads: tuple[Strip, ...]) -> Section:
    section = placed.built() if placed else slope.section()
    return replace(section, loads=tuple(load.span for load in loads))


def _with_water(slope: Slope, section: Section, rule: Rule) -> Watered:
    if rule.line:
        span = section.ground[[0, -1], 0].tolist()
        section = replace(section, water=slope.water_line(rule.line, span))
    if section.water is not None:
        section = replace(section, water=with_level_ponds(section.ground, section.water, section.seepage))
    given_shift = slope.water.shift if slope.water else None
    own_shift = Source("slopes", slope.name).optional("water.shift", given_shift, "water_shift")
    return watered(section, own_shift, rule)


def _with_drains(section: Section, slope: Slope, drained_wall: Placement | None, face: Face) -> Section:
    drains = []
    if drained_wall:
        natural_ground = section.tops[WALL_LAYER]  # under the backfill and the wall
        drains.append(drain_line(natural_ground, drained_wall.toe[1] + drained_wall.shape.embedment))
    if slope.drain_depth:
        drains.append(drain_line(section.ground - [0, slope.drain_depth], face.toe[1]))
    return drained(section, drains)


def _with_flooded_fill(slope: SectionScenario) -> SectionScenario:
    """For overall stability, the water that a wall holds in its backfill is drawn in as it stands at the means."""
    assert slope.placement
    placed, shift = slope.placement, mean_of(slope.water_shift)
    height = float(placed.water_in_fill(slope.section, shift))
    if height <= max(float(placed.water_over_heel(slope.section, shift)), 0.0) + _TRACE_OF_WATER:
        return slope
    return replace(slope, section=placed.with_water_behind(slope.section, height, shift))


def _with_wall_water(slope: SectionScenario, rule: Rule) -> SectionScenario:
    """For overall stability, a condition's water behind the wall is drawn into the section, where it cannot vary."""
    if not (rule.water_height and slope.placement):
        return slope
    placed, height = slope.placement, high_value_of(rule.water_height)
    if slope.section.water is None:
        slope = replace(slope, water_shift=first_given(rule.shift, default=0.0))
    elif rule.shift is None:  # The slope's own shift does not move this water.
        height -= min(mean_of(slope.water_shift), 0.0)
    return replace(slope, section=placed.with_water_behind(slope.section, height))


def _infinite(study: Study, slope: Slope, rule: Rule) -> InfiniteScenario:
    assert slope.soil and slope.angle and slope.depth
    source, soil = Source("slopes", slope.name), permeable(slope.soil, study.soils[slope.soil])
    water = standing_water(source.optional("water_height", slope.water_height), rule)
    return InfiniteScenario(
        heading=Heading(slope.name, rule.name, rule.required_fs, uses.of_infinite_slope(study, slope, rule)),
        site=_site(slope, rule),
        section=slope.section(),
        angle=slope.angle,
        earth=earth_in(slope.soil, study.soils[slope.soil], rule).without_elevations(),
        depth=source.read("depth", slope.depth),
        kh=_kh(source, slope, rule),
        kv=_kv(source, slope, rule),
        root_cohesion=first_given(source.optional("root_cohesion", slope.root_cohesion), default=0.0),
        water=replace(water, drain_depth=slope.drain_depth),
        works=works_of(slope, slope.section().ground, face_of(slope)) if slope.plants else (),
        storm=DesignStorm(slope.storm, soil) if slope.storm and soil else None,
        model_factor=_model_factor(source, slope, rule),
    )


def _structure(wall: Wall, backfill: Earth, foundation: Earth) -> Structure:
    source = wall_source(wall)
    joint_friction = source.optional("joint_friction", wall.joint_friction) if len(wall.courses) > 1 else None
    return Structure(
        shape=wall.shape(),
        required=wall.required,
        drained=wall.drained,
        rankine=wall.pressure == "rankine",
        adhesion=wall.adhesion,
        body=body_of(wall),
        backfill=backfill,
        foundation=foundation,
        wall_friction=source.optional("wall_friction", wall.wall_friction),
        base_friction=source.optional("base_friction", wall.base_friction),
        joint_friction=first_given(joint_friction, default=float(WallMaterials.joint_friction)),
    )


def _earths_at(study: Study, wall: Wall, rule: Rule) -> list[Earth]:
    """The backfill and the foundation."""
    return [earth_in(name, study.soils[name], rule) for name in (wall.backfill, wall.foundation)]


def _lone_wall(study: Study, wall: Wall, rule: Rule) -> LoneWall:
    unprefixed = Source("walls", wall.name)
    backfill, foundation = (earth.without_elevations() for earth in _earths_at(study, wall, rule))
    water = standing_water(unprefixed.optional("water_height", wall.water_height), rule)
    return LoneWall(
        heading=Heading(wall.name, rule.name, rule.required_fs, uses.of_lone_wall(study, wall, rule)),
        water=water,
        is_soaked=rule.water is WaterRule.AT_GROUND,
        surcharge=first_given(wall_source(wall).optional("surcharge", wall.surcharge), default=0.0),
        traffic=wall.traffic,
        structure=_structure(wall, backfill, foundation),
        load_factor=first_given(rule.load_factor if wall.surcharge or wall.traffic else None, default=1.0),
        kh=_kh(unprefixed, wall, rule),
        kv=_kv(unprefixed, wall, rule),
    )


def _wall_in_slope(study: Study, wall: Wall, slope: SectionScenario, rule: Rule) -> WallInSlope:
    assert slope.placement
    base_level = float(slope.placement.toe[1])
    backfill, foundation = (earth.measured_from(base_level) for earth in _earths_at(study, wall, rule))
    return WallInSlope(
        heading=Heading(wall.name, rule.name, rule.required_fs, uses.of_wall_in_slope(study, wall, rule)),
        slope=slope,
        placement=slope.placement,
        least_water=None if rule.water_height is None else standing_water(None, rule),
        is_soaked=rule.water is WaterRule.AT_GROUND,
        structure=_structure(wall, backfill, foundation),
    )
