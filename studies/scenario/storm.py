"""A slope as a storm finds it, and the soils and columns that the rain goes through."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from ...models.hillside.strata import THINNEST, Columns, Floor, Strata, columns_under
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from .conditions import ACTIONS, Moisture, Rule, WaterRule, after_rain, before_rain, rule_in, soaked
from .infiltration import Permeable, has_curve_suction, permeable
from .reading import Source, first_given
from .resolving import Scenario, resolve
from .slopes import InfiniteScenario, SectionScenario
from .soaked import SoakedInfinite, SoakedScenario, SoakedSection, Soaking
from .soils import Earth
from .variables import MEANS, Declares, Key, Quantity, mean_of
from .walls import WallScenario

_LEAST_REACH, _GREATEST_REACH = 6.0, 30.0  # m; the length of a column that meets no water and no base


@dataclass(frozen=True, eq=False)
class Infiltration(Declares):
    """The `soils` are those that the `strata` number. An infinite slope's column ends at its `depths`."""

    soils: tuple[Permeable, ...]
    strata: list[Strata]
    depths: tuple[Quantity, ...] = ()


class SoakedWall(NamedTuple):
    """As the storm finds it, with its soils soaked, and with water up to the ground as well."""

    before: WallScenario
    softened: WallScenario
    flooded: WallScenario


@dataclass(frozen=True)
class Storm:
    """`before` `is_listed` if it is one of the study's own conditions, unchanged. `soaked` is wet through.

    Where rain `seeps`, soil that it keeps saturated carries water parallel to the slope.
    """

    before: Scenario
    soaked: Scenario
    is_listed: bool
    seeps: bool
    slope: SoakedScenario
    wall: SoakedWall | None
    infiltration: Infiltration
    columns: Columns | None
    cautions: tuple[Caution, ...]

    @property
    def has_curve_suction(self) -> bool:
        each = self.slope.soaking if isinstance(self.slope, SoakedSection) else [self.slope.soaking]
        return any(own and own.curve_suction for own in each)


def storms_on(part: Study) -> list[Storm]:
    """One for each pair of conditions that the storm may find and leave."""
    slope = part.slopes[0]
    own_kh = Source("slopes", slope.name).kh(slope)
    pairs = itertools.product(before_rain(part, own_kh), after_rain(part))
    return [storm_from(part, *pair) for pair in sorted(pairs, key=lambda pair: (pair[0].name, pair[1].name))]


def storm_from(part: Study, before: Rule, saturated: Rule) -> Storm:
    found, after = resolve(part, before), resolve(part, soaked(before, saturated))
    listed = resolve(part, rule_in(part, before.name)) if before.name in part.all_conditions else None
    is_listed = bool(
        listed
        and listed.slope
        and found.slope
        and (listed.slope.kh, listed.slope.kv) == (found.slope.kh, found.slope.kv)
    )
    cautions = [caution("unused_in_rain", key=str(Key("conditions", saturated.name, key))) for key in _idle(saturated)]
    if len(before_rain(part)) > 1 or not is_listed:
        cautions.append(caution("storm_condition", condition=before.name))
    slope, infiltration, columns = _under_rain(part, before, found, after)
    wall = _soaked_wall(part, before, saturated, found.wall) if found.wall else None
    cautions += _borrowed(part)
    return Storm(found, after, is_listed, _seeps(saturated), slope, wall, infiltration, columns, tuple(cautions))


def _seeps(saturated: Rule) -> bool:
    """Whenever the saturated condition has water of its own."""
    has_own = saturated.water is WaterRule.AT_GROUND or saturated.line is not None or bool(saturated.shift)
    return bool(saturated.water_height) or (has_own and saturated.water is not WaterRule.NONE)


def _idle(saturated: Rule) -> list[str]:
    """Its keys that say nothing of the wetted soil."""
    given = saturated.written.written()
    return [key for key in ACTIONS if key in given]


def _borrowed(part: Study) -> Iterator[Caution]:
    for name in dict.fromkeys(part.slopes[0].soil_names):
        soil = part.soils[name]
        if not soil.ks:
            yield caution("no_permeability", soil=name)
        elif soil.retention and soil.retention.named:
            yield caution("named_curve", soil=name, curve=soil.retention.named)
        elif not soil.takes_rain:
            yield caution("no_curve", soil=name)


def _soaked_wall(part: Study, before: Rule, saturated: Rule, found: WallScenario) -> SoakedWall:
    wet = soaked(before, saturated)
    softened = replace(
        before,
        moisture=Moisture.SATURATED,
        c_factor=wet.c_factor,
        phi_factor=wet.phi_factor,
        ru=max((own for own in (wet.ru, before.ru) if own is not None), key=mean_of, default=None),
    )
    flooded = replace(softened, water=WaterRule.AT_GROUND, shift=None, water_height=None)
    first, second = (resolve(part, rule).wall for rule in (softened, flooded))
    assert first and second
    return SoakedWall(found, first, second)


class _UnderRain(NamedTuple):
    slope: SoakedScenario
    infiltration: Infiltration
    columns: Columns | None


def _under_rain(part: Study, rule: Rule, before: Scenario, after: Scenario) -> _UnderRain:
    def soaking(earth: Earth, wet: Earth) -> Soaking:
        has_suction = rule.moisture is not Moisture.SATURATED and has_curve_suction(part.soils[earth.name])
        return Soaking(earth, wet, has_suction)

    layers = _permeable_layers(part)
    if isinstance(before.slope, InfiniteScenario) and isinstance(after.slope, InfiniteScenario):
        return _infinite(part, before.slope, soaking(before.slope.earth, after.slope.earth), layers[0])
    assert isinstance(before.slope, SectionScenario) and isinstance(after.slope, SectionScenario)
    each = [
        soaking(own, wet) if isinstance(own, Earth) and isinstance(wet, Earth) else None
        for own, wet in zip(before.slope.layers, after.slope.layers, strict=True)
    ]
    soils, columns = tuple(dict.fromkeys(layers)), _columns(part, before.slope, layers)
    changes: dict[str, Any] = {
        "section": replace(before.slope.section, stations=columns.stations),
        "crack_fill": max(before.slope.crack_fill, after.slope.crack_fill),
    }
    slope = SoakedSection(**_fields(before.slope) | changes, soaking=tuple(each))
    return _UnderRain(slope, Infiltration(soils, columns.strata), columns)


def _fields(scenario: SectionScenario | InfiniteScenario) -> dict[str, Any]:
    return {field.name: getattr(scenario, field.name) for field in fields(scenario)}


def _permeable_layers(part: Study) -> list[Permeable]:
    """A layer with no constants has those of the one above. A wall has its backfill's, or else the top soil's."""
    known: dict[str, Permeable] = {}
    layers: list[Permeable] = []
    backfills = [wall.backfill for wall in part.walls]
    for name in [*part.slopes[0].soil_names, *backfills]:
        above = None if not layers else layers[0] if len(layers) == len(part.slopes[0].soil_names) else layers[-1]
        own = known.get(name) or permeable(name, part.soils[name], above) or above
        assert own
        layers.append(known.setdefault(name, own))
    return [layers[-1], layers[-1], *layers[:-1]] if backfills else layers


def _columns(part: Study, slope: SectionScenario, layers: list[Permeable]) -> Columns:
    soils = list(dict.fromkeys(layers))
    reach = float(np.clip(1.5 * part.slopes[0].section().relief, _LEAST_REACH, _GREATEST_REACH))
    numbers = [soils.index(own) for own in layers]
    return columns_under(slope.section, numbers, mean_of(slope.water_shift), reach, slope.site.has_firm_base)


def _infinite(part: Study, before: InfiniteScenario, soaking: Soaking, soil: Permeable) -> _UnderRain:
    slope = part.slopes[0]
    given = Source("slopes", slope.name).optional("base_depth", slope.base_depth)
    base = first_given(given, slope.storm.water_table if slope.storm else None, default=0.0)
    soaked_slope = SoakedInfinite(**_fields(before), soaking=soaking, base_depth=base)
    length = max(before.slide_depth - float(soaked_slope.table_height(MEANS)), THINNEST)
    strata = Strata((0,), (round(length, 6),), Floor.WATER_TABLE)
    return _UnderRain(soaked_slope, Infiltration((soil,), [strata], (before.depth, base)), None)
