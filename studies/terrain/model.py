"""All that turns heights and zones into layers of a map. It is plain data, and can be sent to another computer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...models.arrays import FloatArray, Raster
from ...models.hillside.runout import COROMINAS, LOG_SCATTER, median_travel
from ...models.terrain.catchment import specific_catchment
from ...models.terrain.relief import Relief
from ..inputs.gis.site import Site
from ..scenario.conditions import USUAL_NAMES, Moisture
from .cells import Ground, wet_share
from .storms import UnderRain
from .tabling import InCondition, in_condition

_UPHILL, _MOST_STEPS = 400.0, 128  # m, and cells; how far water is followed
_GENTLER = (45, 50, 55, 60, 65, 70)  # degrees; FS is least among these
# Slides are put in classes by how far they run: each class's share of them, and the share that run further than it.
_MOBILITIES = {0.875: 0.25, 0.625: 0.25, 0.375: 0.25, 0.17: 0.15, 0.045: 0.08, 0.003: 0.02}
BEYOND_ALL = min(_MOBILITIES)


class Case(NamedTuple):
    """What a map of Pf is for: a `condition` by its name, the map's storm, or a year. `stem` names its files."""

    kind: Literal["condition", "storm", "annual"]
    name: str
    stem: str


class ZoneModel(NamedTuple):
    depth: float
    conditions: dict[str, InCondition]
    rain: UnderRain


class Cells(NamedTuple):
    """`layers` go by the stems of their files."""

    catchment: Raster
    layers: dict[str, Raster]


@dataclass(frozen=True)
class Model:
    """`shares` are the conditions' annual probabilities. `mobilities` give the share of slides by gradient."""

    zones: list[ZoneModel]
    cases: list[Case]
    lead: Case
    shares: dict[str, float]
    wetness: float
    recharge: float
    steps: int
    mobilities: dict[float, float]

    def cells(self, relief: Relief, zones: NDArray[np.integer]) -> Cells:
        slope, catchment = relief.slope(), specific_catchment(relief, self.steps)
        share, layers = wet_share(slope, catchment, self.wetness, self.recharge), {"slope": slope}
        for number, zone in enumerate(self.zones):
            is_own = (zones == number) & np.isfinite(slope)
            for stem, values in self._of_zone(zone, slope[is_own], share[is_own] * np.float32(zone.depth)):
                if stem not in layers:
                    layers[stem] = np.full_like(slope, np.nan)
                layers[stem][is_own] = values
        return Cells(catchment, layers | {"pf": layers[f"pf_{self.lead.stem}"]})

    def danger(self, angles: Raster, waters: Raster, zones: NDArray[np.integer]) -> Raster:
        """The leading Pf. An infinite slope takes a cliff for stable, so a cliff has the worst gentler slope's."""
        found, stem = np.full_like(angles, np.nan), f"pf_{self.lead.stem}"
        for number, zone in enumerate(self.zones):
            is_own = (zones == number) & np.isfinite(angles + waters)
            capped = (np.minimum(angles[is_own], np.float32(own)) for own in (*_GENTLER, 90))
            found[is_own] = np.max([dict(self._of_zone(zone, own, waters[is_own]))[stem] for own in capped], axis=0)
        return found

    def sources(self, layers: dict[str, Raster], zones: NDArray[np.integer]) -> Raster:
        """Each cell's `danger`."""
        found, is_steep = layers["pf"].copy(), layers["slope"] > _GENTLER[0]
        found[is_steep] = self.danger(layers["slope"][is_steep], layers["water_height"][is_steep], zones[is_steep])
        return found

    def _of_zone(self, zone: ZoneModel, angles: Raster, waters: Raster) -> Iterator[tuple[str, Raster]]:
        yield "water_height", waters
        by_shares = np.zeros_like(angles)
        for case in self.cases:
            if case.kind == "condition":
                pf = zone.conditions[case.name].pf(angles, waters)
                by_shares += np.float32(self.shares.get(case.name, 0.0)) * pf
                yield f"fs_{case.stem}", zone.conditions[case.name].fs(angles, waters)
            elif table := getattr(zone.rain, case.kind):
                pf = np.maximum(table.at(angles, waters), by_shares * (case.kind == "annual"))
            else:
                pf = by_shares
            yield f"pf_{case.stem}", np.minimum(pf, np.float32(1))


def grounds_of(site: Site) -> list[Ground]:
    return [Ground(site.study, site.terrain, name, zone) for name, zone in site.zones.each.items()]


def model_of(site: Site, rains: list[UnderRain]) -> Model:
    """With the rain of each of its grounds."""
    study, terrain = site.study, site.terrain
    zones = [
        ZoneModel(ground.depth.mean, {name: in_condition(ground, name) for name in study.conditions}, rain)
        for ground, rain in zip(grounds_of(site), rains, strict=True)
    ]
    shares = {name: own.annual_probability for name, own in study.conditions.items() if own.annual_probability}
    cases = _cases(list(study.conditions), has_storm=bool(terrain.storm), has_years=bool(shares or rains[0].annual))
    return Model(
        zones=zones,
        cases=cases,
        lead=_lead(cases, zones),
        shares=shares,
        wetness=terrain.wetness,
        recharge=terrain.recharge,
        steps=steps_uphill(float(site.dem.grid.cell.mean())),
        mobilities=_mobilities(kind_of_slide(study.risk.runout), terrain.slide_volume),
    )


def steps_uphill(cell: float) -> int:
    return int(np.clip(round(_UPHILL / cell), 1, _MOST_STEPS))


def _cases(conditions: list[str], has_storm: bool, has_years: bool) -> list[Case]:
    others = [Case("storm", "storm", "storm")] * has_storm + [Case("annual", "annual", "annual")] * has_years
    found: list[Case] = []
    for name in conditions:
        stem = re.sub(r"[^A-Za-z0-9_-]+", "-", name).strip("-_")[:60] or "x"
        while stem.lower() in {own.stem.lower() for own in (*found, *others)}:
            stem += "-2"
        found.append(Case("condition", name, stem))
    return found + others


def _lead(cases: list[Case], zones: list[ZoneModel]) -> Case:
    """A year, or else the storm, or else the condition called wet, or else the worst."""
    if cases[-1].kind != "condition":
        return cases[-1]
    angles = np.linspace(5, 60, 56, dtype=np.float32)

    def danger(case: Case) -> float:
        return sum(own.conditions[case.name].pf(angles, np.full_like(angles, own.depth / 2)).sum() for own in zones)

    return next((own for own in cases if USUAL_NAMES.get(own.name.lower()) is Moisture.WET), max(cases, key=danger))


def kind_of_slide(runout: str) -> str:
    """The rule for cuts would stop a hillside's slides too soon."""
    return runout if runout in COROMINAS else "translational"


def _mobilities(kind: str, volume: float) -> dict[float, float]:
    travels: FloatArray = median_travel(kind, 1.0, volume, 45.0) * 10 ** (
        -special.ndtri(list(_MOBILITIES)) * LOG_SCATTER[kind]
    )
    return dict(zip((1 / travels).tolist(), _MOBILITIES.values(), strict=True))
