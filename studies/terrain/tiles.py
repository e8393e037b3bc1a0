"""A map in overlapping tiles, each of which needs nothing but itself."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...models.arrays import BoolArray, FloatArray, Raster
from ...models.terrain.debris import Paths
from ...models.terrain.relief import Relief
from ..inputs.gis.grid import Box
from ..inputs.gis.places import House
from ..inputs.gis.site import WIDEST_RIM, Site
from .afar import Afar
from .model import Model, steps_uphill
from .tabling import LEAST_PF

BLOCK = 128  # cells; tiles are whole blocks of the files that are written
SIDE = 1408  # cells; the greatest tile, without its rim
_ROUNDING = 0.02  # of the odds. A source's Pf is rounded up by at most this.
RETREAT = 10.0  # m; a slide this near below a house may undermine it. Our assumption.
_FROM_BEYOND = 20.0  # m of energy line, for debris from ground that is not on the map
_STEEP_EDGE = 10.0  # degrees
_BESIDE_THE_EDGE = 100.0  # m; a face just off the map may reach so far, however gentle the ground here. Our assumption.
_HIDDEN_FACE = 5.0  # m between the heights on the two sides of a gap in the data
_AROUND = 20.0  # m, over which a cell's bulge is taken


class Tile(NamedTuple):
    """It maps the `core`, from the `relief` and `zones` of the `whole` with its rim. `houses` go by their number."""

    model: Model
    core: Box
    whole: Box
    relief: Relief
    zones: NDArray[np.int8]
    is_wanted: BoolArray
    houses: dict[int, House]
    has_slides: bool
    afar: Afar | None


class Threat(NamedTuple):
    """To a house, by its `number`. With `beyond`, debris may also come from ground that is not mapped."""

    number: float
    reach: float
    undermining: float
    beyond: float


class Mapped(NamedTuple):
    """The core's `layers` by stem, and `traits` that no file gets. `threats` has a row for each house with data."""

    layers: dict[str, Raster]
    traits: dict[str, Raster]
    threats: FloatArray


class _Arriving(NamedTuple):
    """On each cell of a tile: the chance of debris, and above 0 where more may come from ground that is not mapped."""

    reach: Raster | np.float32
    beyond: Raster | np.float32


def cores(frame: Box) -> list[Box]:
    rows, columns = (_cuts(frame[axis], frame[axis + 2]) for axis in (0, 1))
    return [Box(top, left, bottom, right) for top, bottom in rows for left, right in columns]


def _cuts(start: int, end: int) -> list[tuple[int, int]]:
    count = -(-(end - start) // SIDE)
    step = -(-(end - start) // (count * BLOCK)) * BLOCK
    return list(itertools.pairwise([*range(start, end, step), end]))


def tiles(site: Site, model: Model) -> Iterator[Tile]:
    middles = np.reshape([own.at or (np.inf, np.inf) for own in site.houses], (-1, 2))
    around = Afar.of(site)
    for core in cores(site.frame):
        whole = core.grown(site.rim).within(site.dem.grid.box.grown(1))
        houses = {number: site.houses[number] for number in np.flatnonzero(core.holds(middles)).tolist()}
        relief, zones = site.dem.relief(whole), site.zones.numbers(whole).astype(np.int8)
        afar = around.around(whole, site.afar - site.rim) if around else None
        yield Tile(model, core, whole, relief, zones, site.is_wanted(core), houses, site.slides is not None, afar)


def map_tile(tile: Tile) -> Mapped:
    relief, inner = tile.relief, tile.core.part_of(tile.whole)
    from_afar = _from_afar(tile, tile.afar) if tile.afar else _Arriving(np.float32(0), np.float32(0))
    catchment, layers = tile.model.cells(relief, tile.zones)
    paths, sources = Paths(relief), tile.model.sources(layers, tile.zones)
    layers["reach"] = np.maximum(_reach(paths, sources, tile.model.mobilities), from_afar.reach)
    traits = {"heights": relief.heights, "zone": tile.zones.astype(np.float32)}
    if tile.has_slides:
        traits |= {"catchment": catchment, "bulge": relief.bulge(max(round(_AROUND / relief.cell_size), 1))}
    return Mapped(
        {stem: np.where(tile.is_wanted, own[inner], np.float32(np.nan)) for stem, own in layers.items()},
        {name: np.where(tile.is_wanted, own[inner], np.float32(np.nan)) for name, own in traits.items()},
        np.reshape(list(_threats(tile, layers | {"pf": sources}, paths, from_afar)), (-1, len(Threat._fields))),
    )


def _from_afar(tile: Tile, afar: Afar) -> _Arriving:
    """What comes from outside the inner half of the rim, so that a face across the rim's edge counts whole."""
    model = replace(tile.model, steps=steps_uphill(afar.relief.cell_size))
    layers, paths = model.cells(afar.relief, afar.zones).layers, Paths(afar.relief)
    sources = afar.outside(np.nan_to_num(model.sources(layers, afar.zones)), tile.core.grown(WIDEST_RIM // 2))
    found = _reach(paths, sources, model.mobilities), _from_beyond(paths, afar.relief, layers, model.mobilities)
    return _Arriving(*(afar.on_cells_of(own, tile.whole) for own in found))


def _reach(paths: Paths, pf: Raster, mobilities: dict[float, float]) -> Raster:
    """Cells share one soil, so the chance that any of several fails is that of the worst, and not their sum."""
    with np.errstate(divide="ignore"):
        rounded = special.expit(np.ceil(special.logit(pf) / np.float32(_ROUNDING)) * np.float32(_ROUNDING))
    sources = np.where(pf > 2 * LEAST_PF, rounded, np.float32(0))
    total = np.zeros_like(pf)
    for worst, share in zip(paths.worst_reaching(sources, list(mobilities)), mobilities.values(), strict=True):
        total += np.float32(share) * worst
    return np.asarray(np.clip(total, pf, 1))


def _from_beyond(paths: Paths, relief: Relief, layers: dict[str, Raster], mobilities: dict[float, float]) -> Raster:
    """Above 0 beside ground that has no Pf, and where debris that enters there, or at the tile's rim, would reach."""
    from scipy import ndimage

    is_unmapped = np.isnan(layers["pf"])
    is_edge = ndimage.maximum_filter(is_unmapped, 3, mode="constant", cval=True) & (layers["slope"] > _STEEP_EDGE)
    is_edge |= paths.hidden_faces(_HIDDEN_FACE)
    (reached,) = paths.worst_reaching(is_edge.astype(np.float32), [float(np.median(list(mobilities)))], _FROM_BEYOND)
    is_beside = ndimage.maximum_filter(is_unmapped, 2 * round(_BESIDE_THE_EDGE / relief.cell_size) + 1)
    return np.asarray(reached + is_beside)


def _threats(tile: Tile, layers: dict[str, Raster], paths: Paths, from_afar: _Arriving) -> Iterator[Threat]:
    if not tile.houses:
        return
    heights = tile.relief.heights
    beyond = _from_beyond(paths, tile.relief, layers, tile.model.mobilities) + from_afar.beyond
    retreat = max(round(RETREAT / tile.relief.cell_size), 1)
    for number, house in tile.houses.items():
        assert house.at and house.box
        own = house.box.within(tile.whole).part_of(tile.whole)
        is_wanted = tile.is_wanted[int(house.at[1]) - tile.core.top, int(house.at[0]) - tile.core.left]
        if not is_wanted or np.isnan(layers["pf"][own]).all():
            continue
        near = house.box.grown(retreat).within(tile.whole).part_of(tile.whole)
        below = layers["pf"][near][heights[near] <= np.fmax.reduce(heights[own], axis=None)]
        yield Threat(number, np.fmax.reduce(layers["reach"][own], axis=None), np.fmax.reduce(below), beyond[own].max())
