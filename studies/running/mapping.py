"""Making a map: each tile is saved as it finishes, here or on a cluster, and all are then put together."""

import hashlib
import warnings
from collections.abc import Callable, Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...models.terrain.failing import Chances
from ..inputs.gis.grid import Box
from ..inputs.gis.site import Site
from ..language.errors import refuse
from ..results.cautions import Caution, caution
from ..results.maps import MapHouse, Pictures, TerrainMap
from ..terrain import sections, summary
from ..terrain.cells import Ground
from ..terrain.gathering import Gathered
from ..terrain.inventory import Compared, compare
from ..terrain.model import BEYOND_ALL, Model, grounds_of, model_of
from ..terrain.storms import FIRST_ANGLES, UnderRain, under_rain
from ..terrain.tiles import Mapped, Tile, cores, map_tile, tiles
from .cluster import shared_out
from .district import fingerprint
from .map_files import Rasters, Saved

Advance = Callable[[], None]
_TILES_IN_FLIGHT = 8  # Each comes back as about 80 MB.
_SECTIONS_TRIED = 3  # times as many houses as are wanted, since those on level ground have none


class Made(NamedTuple):
    """The `rasters` are drafts, by the names that they should have. `sections` is a study file."""

    record: TerrainMap
    rasters: dict[str, Path]
    pictures: Pictures
    sections: str | None


class MapRun:
    """Call its steps in order. `resumed` counts the tiles that an earlier run had saved in the output folder."""

    def __init__(self, site: Site, folder: Path) -> None:
        self.site, self.saved, self.resumed = site, Saved(folder), 0
        self.cores = cores(site.frame)
        self._study = f"{fingerprint()}{site.study.model_dump_json()}{site.zones.each}{site.dem.grid}"
        self._keys: dict[Box, str] = {}

    @property
    def rain_steps(self) -> int:
        return len(FIRST_ANGLES) * len(self.site.zones.each) * bool(grounds_of(self.site)[0].rain)

    def model(self, advance: Advance) -> Model:
        return model_of(self.site, [self._rain(own, advance) for own in grounds_of(self.site)])

    def _rain(self, ground: Ground, advance: Advance) -> UnderRain:
        key = _hashed(self._study, ground.name)
        if tables := self.saved.get(key):
            return UnderRain(
                *(Chances(tables[own], *ground.waters) if own in tables else None for own in UnderRain._fields)
            )
        found = under_rain(ground, advance)
        self.saved.put(key, {name: own.probits for name, own in found._asdict().items() if own})
        return found

    def map_tiles(self, model: Model, scheduler: str | None, advance: Advance) -> None:
        jobs = self._unsaved(model, advance)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # Workers need not see this computer's files.
            here = ((key, map_tile(tile)) for key, tile in jobs)
            for key, mapped in shared_out(scheduler, map_tile, jobs, _TILES_IN_FLIGHT) if scheduler else here:
                if mapped is None:
                    raise refuse("--scheduler", "The cluster lost a tile. Run the same command again to go on.")
                self.saved.put_tile(key, mapped)
                advance()

    def _unsaved(self, model: Model, advance: Advance) -> Iterator[tuple[str, Tile]]:
        for tile in tiles(self.site, model):
            afar = (tile.afar.relief.heights, tile.afar.zones) if tile.afar else ()
            arrays = (np.ascontiguousarray(own).data for own in (*tile.relief, tile.zones, tile.is_wanted, *afar))
            key = self._keys[tile.core] = _hashed(self._study, f"{tile.core}{tile.whole}{tile.houses}", *arrays)
            if self.saved.get(key):
                self.resumed += 1
                advance()
            else:
                yield key, tile

    def _each(self) -> Iterator[tuple[Box, Mapped]]:
        return ((core, self.saved.tile(key)) for core, key in self._keys.items())

    def finish(self, model: Model, advance: Advance) -> Made:
        site, gathered = self.site, Gathered(self.site.frame, len(model.zones))
        compared = compare(site, site.slides, self._each()) if site.slides else Compared(None, None, [])
        with Rasters(self.saved.folder, site.dem.grid, site.frame) as rasters:
            for core, mapped in self._each():
                if compared.calibrated:
                    mapped.layers["calibrated"] = compared.calibrated.layer(mapped)
                rasters.add(core, mapped.layers)
                gathered.add(core, mapped)
                advance()
        if not gathered.cells:
            raise refuse(site.dem.path, "It has no heights where the map is wanted. Check the file, and any area.")
        houses = summary.ranked_houses(site, gathered.threats, BEYOND_ALL * gathered.greatest[f"pf_{model.lead.stem}"])
        cuts = self._cuts(model, houses)
        listed = [own.model_copy(update={"section": number in cuts}) for number, own in houses.items()]
        record = _record(site, model, gathered, compared, listed)
        study = sections.study_of(site, model, list(cuts.values()), _notes(record.cautions)) if cuts else None
        return Made(record, rasters.paths, _north_up(site, gathered), study)

    def _cuts(self, model: Model, houses: dict[int, MapHouse]) -> dict[int, sections.Cut]:
        wanted, found = self.site.terrain.sections, dict[int, sections.Cut]()
        for number in [number for number, own in houses.items() if own.rank][: _SECTIONS_TRIED * wanted]:
            chance = max(houses[number].reach or 0.0, houses[number].undermining or 0.0)
            if len(found) < wanted and (
                cut := sections.cut_through(self.site, model, self.site.houses[number], chance)
            ):
                found[number] = cut
        return found


def _hashed(*parts: str | memoryview) -> str:
    digest = hashlib.sha256()
    for own in parts:
        digest.update(own.encode() if isinstance(own, str) else own)
    return digest.hexdigest()[:32]


def _record(site: Site, model: Model, gathered: Gathered, compared: Compared, houses: list[MapHouse]) -> TerrainMap:
    return TerrainMap(
        version=metadata.version("lereng"),
        title=site.study.title,
        grid=summary.grid_of(site, gathered.cells),
        lead=summary.layer_of(model.lead, gathered),
        layers=[summary.layer_of(own, gathered) for own in model.cases],
        assumed=summary.assumed_in(site),
        zones=summary.zones_of(site, model, gathered),
        skill=compared.skill,
        houses=houses,
        cautions=[caution("map_only_ranks"), *summary.cautions_of(site, model, gathered), *compared.cautions],
    )


def _notes(cautions: list[Caution]) -> list[str]:
    """Those that hold for a section too."""
    return [own.english for own in cautions if own.code in ("assumed_soil", "invented_ground", "cells_hide_cuts")]


def _north_up(site: Site, gathered: Gathered) -> Pictures:
    transform = site.dem.grid.transform
    rows, columns = (1 if transform.e < 0 else -1), (1 if transform.a > 0 else -1)
    return Pictures({stem: own[::rows, ::columns] for stem, own in gathered.pictures.items()}, gathered.step)
