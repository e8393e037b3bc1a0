"""All the files of a map, read and placed on the DEM's grid."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio

from ....models.arrays import BoolArray
from ...language.errors import Fault, InputError, refuse
from ...results.cautions import Caution, caution
from .. import limits
from ..schema.consistency import soil_faults_on_a_map
from ..schema.soils import ASSUMED_COV, Condition, Soil
from ..schema.study import Study
from ..schema.terrain import Soils, Terrain
from .dem import Dem, open_dem
from .features import Feature
from .grid import Box
from .places import House, Slides, read_houses, read_slides
from .placing import burnt
from .voids import without_voids
from .zones import Zones, read_outlines, read_zones

_RUN_OUT = 3000.0  # m
WIDEST_RIM, _FARTHEST = 384, 4096  # cells
_CACHE = 64  # MB; GDAL would else take a twentieth of the computer's memory
_ASSUMED_SOIL = "assumed"
_ASSUMED = {"c": 5, "phi": 32, "gamma": 18, "gamma_dry": 15, "gamma_sat": 19}


@dataclass(frozen=True)
class Site:
    """The map covers the `frame`, within any `area`. Water and debris come from a `rim` of cells around it too, and
    debris from further `afar`.

    The `study` has the soil and the conditions that a map takes where it gave none.
    """

    study: Study
    terrain: Terrain
    dem: Dem
    frame: Box
    afar: int
    area: list[Feature]
    zones: Zones
    houses: list[House]
    slides: Slides | None
    cautions: list[Caution]

    @property
    def rim(self) -> int:
        return min(self.afar, WIDEST_RIM)

    def is_wanted(self, box: Box) -> BoolArray:
        return burnt(self.area, [1] * len(self.area), box) == 1 if self.area else np.ones(box.shape, dtype=np.bool_)


@contextmanager
def open_site(study: Study, path: Path) -> Iterator[Site]:
    """Files are looked for beside the `path`."""
    terrain, folder = study.terrain, path.parent
    assert terrain
    with rasterio.Env(GDAL_CACHEMAX=_CACHE * 2**20), ExitStack() as files:
        dem = open_dem(terrain, folder, files)
        grid, link = dem.grid, terrain.area
        area = read_outlines(folder / link.file, link.sheet, link.crs, grid) if link else None
        frame = _frame(dem, area.items if area else [])
        afar = int(min(np.ceil(_RUN_OUT / grid.cell.min()), _FARTHEST))
        surroundings = frame.grown(afar).within(grid.box)
        dem = without_voids(dem, surroundings, may_guess=terrain.nodata is None)
        houses = read_houses(terrain.houses, folder, grid) if terrain.houses else None
        slides = read_slides(terrain.slides, folder, dem) if terrain.slides else None
        whole = as_mapped(study)
        soils = terrain.soil or Soils(zones={}, elsewhere=next(iter(whole.soils)))
        zones = read_zones(whole, soils, folder, grid, surroundings, files)
        _check_soils(whole, zones, path)
        remarks = [*study.remarks, *(text for own in (area, zones, houses, slides) if own for text in own.remarks)]
        cautions = [*dem.cautions, *map(Caution.of_sentence, remarks)]
        yield Site(
            study=whole,
            terrain=terrain,
            dem=dem,
            frame=frame,
            afar=afar,
            area=area.items if area else [],
            zones=zones,
            houses=houses.items if houses else [],
            slides=slides,
            cautions=cautions if study.soils else [caution("assumed_soil"), *cautions],
        )


def _frame(dem: Dem, area: list[Feature]) -> Box:
    whole = dem.grid.box
    meeting = [own.vertices for own in area if Box.around(own.vertices).within(whole).size]
    frame = Box.around(np.vstack(meeting)).within(whole) if meeting else whole
    if frame.size > limits.MAP_CELLS or max(frame.shape) > limits.MAP_SIDE:
        raise refuse(
            dem.path,
            f"The map would have {frame.shape[0]} by {frame.shape[1]} cells, and the limit is "
            f"{limits.MAP_CELLS // 10**6} million, or {limits.MAP_SIDE} on a side. "
            'Give a smaller "area", or coarser cells.',
        )
    return frame


def _has_rain(study: Study) -> bool:
    return bool(study.rain or (study.terrain and study.terrain.storm))


def as_mapped(study: Study) -> Study:
    """With the soil and the conditions that a map assumes where none are given."""
    values = {
        key: {"mean": own, "cov": ASSUMED_COV[key.partition("_")[0]], "assumed": True} for key, own in _ASSUMED.items()
    }
    assumed = Soil.model_validate(values | ({"retention": "loam"} if _has_rain(study) else {}))
    conditions = study.conditions or dict.fromkeys(("dry", "wet", "saturated"), Condition())
    return study.model_copy(update={"soils": study.soils or {_ASSUMED_SOIL: assumed}, "conditions": conditions})


def _check_soils(study: Study, zones: Zones, path: Path) -> None:
    found = [own for zone in zones.each.values() for own in soil_faults_on_a_map(study, zone.soil, _has_rain(study))]
    if found:
        raise InputError(*(Fault(f"{path}, {key}", message) for key, message in found))
