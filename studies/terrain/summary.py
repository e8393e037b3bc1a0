"""A map's record: its layers, its zones, its houses in order, and what a reader should know."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..analysis.sampling import Sampling
from ..analysis.slopes import assess_slope
from ..analysis.states.choosing import slope_state
from ..inputs.gis.site import Site
from ..results.cautions import Caution, caution
from ..results.maps import MapGrid, MapHouse, MapLayer, MapZone
from ..risk.rainfall import record_cautions
from ..risk.weather import weather_of
from ..scenario import uses
from .cells import Ground
from .gathering import CLIFF, Gathered, ZoneSums
from .model import Case, Model, grounds_of, kind_of_slide
from .tiles import Threat

_SEES_A_CUT, _SEES_HILLSIDES = 2.0, 35.0  # m; the widest cells that do
_FULL_RUN_OUT = 1000.0  # m
_SAMPLES = 4000  # The ranking of the inputs does not rest on them.


def grid_of(site: Site, cells: int) -> MapGrid:
    grid, frame = site.dem.grid, site.frame
    corners = grid.points(np.array([[frame.left, frame.top], [frame.right, frame.bottom]], dtype=float))
    east, north = grid.east_and_north(grid.centre, (0, float(np.sign(grid.transform.e))))[0]
    return MapGrid(
        crs=grid.crs.to_string(),
        rows=frame.shape[0],
        columns=frame.shape[1],
        bounds=(*corners.min(axis=0), *corners.max(axis=0)),
        cell=tuple(grid.cell),
        north=round(-float(np.degrees(np.arctan2(east, north))), 2) + 0.0,
        mapped_cells=cells,
    )


def layer_of(case: Case, gathered: Gathered) -> MapLayer:
    return MapLayer(
        kind=case.kind,
        name=case.name,
        file=f"pf_{case.stem}.tif",
        fs_file=f"fs_{case.stem}.tif" if case.kind == "condition" else None,
        mean_pf=gathered.totals[f"pf_{case.stem}"] / gathered.cells,
        greatest_pf=gathered.greatest[f"pf_{case.stem}"],
    )


def zones_of(site: Site, model: Model, gathered: Gathered) -> list[MapZone]:
    """Under rain or in a year, the inputs are ranked in the condition that has the highest Pf."""
    conditions = [own for own in model.cases if own.kind == "condition"]
    worst = max(conditions, key=lambda own: gathered.totals[f"pf_{own.stem}"])
    condition, area = (model.lead if model.lead in conditions else worst).name, float(site.dem.grid.cell.prod())
    each = zip(grounds_of(site), gathered.zones, strict=True)
    return [_zone(ground, sums, condition, area) for ground, sums in each if sums.cells]


def _zone(ground: Ground, sums: ZoneSums, condition: str, cell_area: float) -> MapZone:
    angle, water = round(sums.angle / sums.doubt, 1), round(sums.water / sums.doubt, 2)
    state = slope_state(ground.scenario(condition, water, angle))
    return MapZone(
        name=ground.name,
        soil=ground.zone.soil,
        hectares=sums.cells * cell_area / 1e4,
        mean_pf=sums.pf / sums.cells,
        condition=condition,
        angle=angle,
        water_height=water,
        importance=assess_slope(state, Sampling(_SAMPLES, ground.study.analysis.seed)).result.importance,
    )


def assumed_in(site: Site) -> list[str]:
    each = (own.scenario(name).variables.assumed for own in grounds_of(site) for name in site.study.conditions)
    return list(dict.fromkeys(name for names in each for name in names))


def ranked_houses(site: Site, threats: list[Threat], least_chance: float) -> dict[int, MapHouse]:
    """By their numbers: the worst first, the more crowded of two alike, and last those that are not on the map."""

    def order(own: Threat) -> tuple[float, ...]:
        people = site.houses[int(own.number)].occupants
        return -max(own.reach, own.undermining), -(site.terrain.occupants if people is None else people), own.number

    found: dict[int, dict[str, Any]] = {
        int(own.number): {
            "rank": rank,
            "chance": _rounded(max(own.reach, own.undermining, least_chance)),
            "is_bound": max(own.reach, own.undermining) < least_chance,
            "reach": _rounded(own.reach),
            "undermining": _rounded(own.undermining),
            "near_edge": bool(own.beyond),
        }
        for rank, own in enumerate(sorted(threats, key=order), 1)
    }
    cells, houses = np.reshape([own.at or (np.inf, np.inf) for own in site.houses], (-1, 2)), {}
    places = np.hstack([site.dem.grid.degrees(cells).round(7), site.dem.grid.points(cells).round(7)]).tolist()
    for number in dict.fromkeys([*found, *range(len(site.houses))]):
        house, keys = site.houses[number], ("longitude", "latitude", "x", "y")
        place = dict(zip(keys, places[number], strict=True)) if np.isfinite(places[number]).all() else {}
        houses[number] = MapHouse(name=house.name, occupants=house.occupants, **found.get(number, {}), **place)
    return houses


def _rounded(chance: float) -> float:
    return float(f"{chance:.7g}")


def cautions_of(site: Site, model: Model, gathered: Gathered) -> Iterator[Caution]:
    yield from site.cautions
    yield from _of_houses(site, gathered.threats)
    cell = float(site.dem.grid.cell.max())
    if cell > _SEES_A_CUT:
        yield caution("cells_hide_cuts", cell=cell)
    if cell > _SEES_HILLSIDES:
        yield caution("cells_flatten_hills")
    if site.afar * cell < _FULL_RUN_OUT and max(site.dem.grid.box.shape) > site.afar:
        yield caution("short_run_out", distance=site.afar * cell)
    if gathered.cliffs:
        yield caution("cliffs", cells=gathered.cliffs, angle=CLIFF)
    if gathered.without_soil:
        yield caution("ground_without_soil", cells=gathered.without_soil)
    yield from _of_study(site, model)


def _of_houses(site: Site, threats: list[Threat]) -> Iterator[Caution]:
    if lost := len(site.houses) - len(threats):
        yield caution("houses_off_the_map", count=lost, total=len(site.houses))
    if near_edge := sum(bool(own.beyond) for own in threats):
        yield caution("houses_near_the_edge", count=near_edge)


def _of_study(site: Site, model: Model) -> Iterator[Caution]:
    study, given = site.study, site.terrain.written()
    if any(own.follows for zone in model.zones for own in zone.conditions.values()) and "wetness" not in given:
        yield caution("assumed_wetness", percent=100 * site.terrain.wetness)
    unused = [key for key in ("slopes", "walls", "houses", "roads", "earthquake") if getattr(study, key)]
    unused += ["rain"] * bool(study.rain and not any(model.zones[0].rain))
    unused += ["risk.runout"] * (kind_of_slide(study.risk.runout) != study.risk.runout)
    yield from (caution("unused_in_map", key=key) for key in unused)
    for ground, zone in zip(grounds_of(site), model.zones, strict=True):
        if not all(own.chances for own in zone.conditions.values()):
            yield caution("zone_without_scatter", zone=ground.name)
        for name in study.conditions:
            yield from ground.scenario(name).heading.cautions
        part = ground.cell(30, 0)
        yield from (own for own in uses.of_study(part) if own.values.get("other") == "rain" or own.code == "kh_of_pga")
        if any(zone.rain) and (weather := weather_of(part)):
            yield from (*record_cautions(part.rain), *weather.wetting.storm.cautions)
