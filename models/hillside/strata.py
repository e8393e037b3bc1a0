"""The soils that rain passes through under one point of the ground, and a few such that stand for a whole section."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import groupby, pairwise
from typing import ClassVar, NamedTuple

import numpy as np

from ..arrays import FloatArray, IntArray
from ..ground.lines import level
from ..ground.section import Section
from ..kernels import layout as at
from . import richards
from .column import Column, Hydraulics, graded

_FINEST, _GROWTH = 0.04, 0.12  # m; and the growth of cells with distance from a boundary
THINNEST = 0.02  # m
_BEYOND = np.array([1.5, 2.5, 5.0, 15.0])  # nodes below a column, over its length
_MOST_STRATA = 8
_LIKE = 1.35  # Thicknesses within this ratio share a column, unless that makes too many.
_STATIONS = 24  # to a stretch in which thicknesses change


class Floor(Enum):
    """What ends a column."""

    TIGHT = "tight"
    WATER_TABLE = "water table"
    MORE_SOIL = "more soil"


class Sloping(NamedTuple):
    """What the hillside is to a `Column`."""

    angle: float
    recession: float
    outlet: float


@dataclass(frozen=True)
class Strata:
    """`soils` are numbers in some list of them, from the ground down.

    The longest of the columns that it stands for is longer by the share `spare`.
    """

    soils: tuple[int, ...]
    thicknesses: tuple[float, ...]
    floor: Floor
    spare: float = 0.0
    FARTHEST: ClassVar[float] = _BEYOND[-1]  # the last node's depth, over the column's length

    @cached_property
    def _cells(self) -> list[FloatArray]:
        return graded(self.thicknesses, _FINEST, _GROWTH, open_ended=self.floor is Floor.MORE_SOIL)

    @cached_property
    def nodes(self) -> FloatArray:
        """The depths at which a profile is given."""
        return self.nodes_in(self.thicknesses)

    def with_table_raised(self, rise: float, slack: float) -> "Strata":
        """Down to a water table that is so much higher, or lower. It stands for those up to `slack` lower still."""
        bottoms = np.cumsum(self.thicknesses)
        length = max(bottoms[-1] - rise, THINNEST)
        above = bottoms[:-1][bottoms[:-1] < length - 1e-3]
        thicknesses = np.diff([0, *above, length]).round(4)
        return Strata(
            self.soils[: len(thicknesses)],
            tuple(thicknesses.tolist()),
            self.floor,
            round(self.spare + slack / length, 4),
        )

    def nodes_in(self, thicknesses: Sequence[float] | FloatArray) -> FloatArray:
        """Where they lie in layers of these thicknesses. Those near a layer's top or bottom keep their distance."""
        found, top = [np.zeros(1)], 0.0
        for cells, own, wanted in zip(self._cells, self.thicknesses, thicknesses, strict=True):
            share = (np.cumsum(cells) - cells / 2) / own
            stretch = share**2 * (3 - 2 * share) if wanted > own / 2 else share
            found.append(top + share * own + stretch * (wanted - own))
            top += wanted
            found.append(np.array([top]))
        return np.concatenate([*found, max(top, THINNEST) * _BEYOND])

    def profiles(
        self, soils: Sequence[Hydraulics], slope: Sloping, spells: FloatArray, stretch: float = 1.0
    ) -> FloatArray:
        """Shaped (profile, node, quantity), for a column that is `stretch` times as long."""
        dz = np.concatenate(self._cells) * stretch
        soil_of = np.repeat(np.array(self.soils, dtype=np.int64), [len(own) for own in self._cells])
        bottom = richards.DRAINING if self.floor is Floor.MORE_SOIL else richards.TIGHT
        column = Column(dz, soil_of, soils, slope.angle, bottom, recession=slope.recession, outlet=slope.outlet)
        in_cells = column.profiles(spells, on_table=self.floor is Floor.WATER_TABLE)
        rise = in_cells[:, :, at.TABLE_RISE]
        rise *= 1 + self.spare * (rise / dz.sum()) ** 4  # Once this one is full, so are they all.
        first, below = in_cells[:, :1].copy(), np.repeat(in_cells[:, -1:], 1 + len(_BEYOND), axis=1)
        first[:, :, at.HEAD] = 0.0
        below[:, :, at.HEAD] += dz[-1] / 2 * (below[:, :, at.HEAD] > 0) * (self.floor is Floor.TIGHT)
        if self.floor is Floor.WATER_TABLE:
            # The soil under the table joins the saturated condition as that above it fills.
            below[:, :, at.WETNESS], below[:, :, [at.HEAD, at.SUCTION_HEAD]] = below[:, :, at.WETNESS_ABOVE], 0.0
        within = 1 / np.append(1.0, _BEYOND)
        below[:, :, at.WETNESS_ABOVE] = within * below[:, :, at.WETNESS_ABOVE] + (1 - within) * below[:, :, at.WETNESS]
        starts = np.flatnonzero(np.diff(soil_of)) + 1
        in_layers = np.insert(in_cells, starts, _at_boundaries(in_cells, starts, dz), axis=1)
        return np.concatenate([first, in_layers, below], axis=1)


def _at_boundaries(in_cells: FloatArray, starts: IntArray, dz: FloatArray) -> FloatArray:
    """The worse of the cells on either side, since slips follow boundaries and a tight layer may stay dry."""
    above, below = in_cells[:, starts - 1].copy(), in_cells[:, starts]
    above[:, :, at.HEAD] += dz[starts - 1] / 2 * (above[:, :, at.HEAD] > 0)
    worse = np.maximum(above, below)
    worse[:, :, at.SUCTION_HEAD] = np.minimum(above, below)[:, :, at.SUCTION_HEAD]
    return np.asarray(worse)


class Columns(NamedTuple):
    """A section's `strata`, whose nodes follow each other in a profile, and its `stations` as in `layout`."""

    strata: list[Strata]
    stations: FloatArray

    def at(self, x: float) -> tuple[FloatArray, slice]:
        """The depths of the nodes under x, and their place in a profile."""
        row = self.stations[min(int(np.searchsorted(self.stations[:, at.STATION_END], x)), len(self.stations) - 1)]
        first, count = int(row[at.FIRST_NODE]), int(row[at.NODES])
        return row[at.NODE_DEPTHS :].reshape(-1, 2)[:count].mean(axis=1), slice(first, first + count)


class _Station(NamedTuple):
    """`thicknesses` has a row for each of its two ends."""

    span: tuple[float, float]
    soils: tuple[int, ...]
    floor: Floor
    thicknesses: FloatArray

    @property
    def middle(self) -> FloatArray:
        return np.asarray(np.maximum(self.thicknesses.mean(axis=0), THINNEST))


def columns_under(section: Section, soils: Sequence[int], shift: float, deepest: float, firm: bool) -> Columns:
    """`soils` has a number for each layer. A column ends at the water table, at a `firm` base, or at `deepest`."""
    stations, ratio = _stations(section, soils, shift, deepest, firm), _LIKE
    while len(groups := _grouped(stations, ratio)) > _MOST_STRATA and ratio < 100:
        ratio **= 1.25
    strata = [_typical(group) for group in groups]
    rows = np.zeros((len(stations), at.NODE_DEPTHS + 2 * max(len(own.nodes) for own in strata)))
    members = [(number, station) for number, group in enumerate(groups) for station in group]
    firsts = np.cumsum([0, *(len(own.nodes) for own in strata)])
    for row, (number, station) in zip(rows, members, strict=True):
        depths = np.column_stack([strata[number].nodes_in(end) for end in station.thicknesses])
        row[: at.NODE_DEPTHS + depths.size] = [*station.span, firsts[number], len(depths), *depths.ravel()]
    return Columns(strata, rows[rows[:, at.STATION_START].argsort()])


def _stations(section: Section, soils: Sequence[int], shift: float, deepest: float, firm: bool) -> list[_Station]:
    water = section.water_table.outline(shift) if section.water_table else None
    x, lines = section.layer_tops(None if water is None else water[:, 0])
    table = np.full_like(x, -1e9) if water is None else level(water, x)
    # Without a firm base the lowest soil goes on, wherever the section was cut off.
    levels = np.vstack([lines[: section.layers], lines[section.layers] if firm else np.full_like(x, -1e9), table])
    depths, found = np.clip(lines[0] - levels, 0, None), []
    for i in range(len(x) - 1):
        changes = np.ptp(np.minimum(depths[:, i : i + 2], deepest), axis=1).max()
        shares = np.linspace(0, 1, 1 + int(np.clip(np.ceil(changes / 0.25), 1, _STATIONS)))
        for ends in map(np.array, pairwise(shares)):
            start, end = x[i] + ends * (x[i + 1] - x[i])
            own = depths[:, i] + np.outer(ends, depths[:, i + 1] - depths[:, i])
            found.append(_station((start, end), own, soils, deepest))
    return found


def _station(span: tuple[float, float], depths: FloatArray, soils: Sequence[int], deepest: float) -> _Station:
    """`depths` has a row for each end: those of the layers' tops, of the firm base and of the water table."""
    floors = {Floor.WATER_TABLE: depths[:, -1], Floor.TIGHT: depths[:, -2], Floor.MORE_SOIL: np.full(2, deepest)}
    floor = min(floors, key=lambda kind: round(floors[kind].mean(), 6))
    tops = np.minimum(depths[:, :-2], floors[floor][:, None])
    each = np.diff(np.column_stack([tops, floors[floor]]), axis=1)
    present = [k for k in range(len(soils)) if each[:, k].mean() > 1e-4]
    if not present:  # The water is at the ground.
        return _Station(span, (soils[int(np.sum(depths[:, :-2].mean(axis=0) < 1e-4)) - 1],), floor, np.zeros((2, 1)))
    merged = [(soil, each[:, list(layers)].sum(axis=1)) for soil, layers in groupby(present, key=soils.__getitem__)]
    return _Station(span, tuple(soil for soil, _ in merged), floor, np.column_stack([own for _, own in merged]))


def _grouped(stations: list[_Station], ratio: float) -> list[list[_Station]]:
    groups: dict[tuple[object, ...], list[_Station]] = {}
    for station in stations:
        # Layers much thinner than half a metre all fill at once.
        sizes = np.log(station.middle + 0.5) / np.log(ratio)
        groups.setdefault((station.soils, station.floor.value, *np.floor(sizes + 1e-6)), []).append(station)
    return [groups[key] for key in sorted(groups)]


def _typical(group: list[_Station]) -> Strata:
    each = np.array([station.middle for station in group])
    thicknesses = np.sqrt(each.min(axis=0) * each.max(axis=0))
    spare = max(station.thicknesses.sum(axis=1).max() for station in group) / thicknesses.sum() - 1
    return Strata(group[0].soils, tuple(thicknesses.round(4).tolist()), group[0].floor, round(max(spare, 0.0), 4))
