"""A column of soil under rain, by Richards' equation. Lengths are in metres and times in days."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, IntArray
from ..kernels import layout as at
from . import richards
from .pacing import paced
from .retention import CAPACITY, KS, Unknown, unknown_at
from .richards import Cells
from .spells import ENTERED, LEFT, Record, Spell, weather

# Field capacity: the soil has drained until it passes on only this flux, or this share of ks if that is less.
_TRICKLE, _TRICKLE_SHARE = 1e-3, 0.05
_NEARLY_FULL = 0.8  # of ks; the most that a tighter layer beneath passes on
_WETTING_SUCTION = 0.405  # the integral of K / ks over alpha h, for van Genuchten's n = 2


class NoFlowSolutionError(ArithmeticError):
    """Richards' equation did not converge."""


class Hydraulics(NamedTuple):
    """`capacity` is theta_s - theta_r. With an `n` of 0 the curve is Gardner's, and else van Genuchten's."""

    ks: float
    alpha: float
    n: float
    capacity: float


def like_green_ampt(ks: float, suction: float, deficit: float) -> Hydraulics:
    """The curve with n = 2 that has this suction at a wetting front, and this room left at field capacity."""
    se = np.linspace(1e-3, 1, 400)
    conductivity = np.sqrt(se) * (1 - np.sqrt(1 - se**2)) ** 2
    at_capacity = np.interp(math.log(min(_TRICKLE / ks, _TRICKLE_SHARE)), np.log(conductivity), se)
    return Hydraulics(ks, _WETTING_SUCTION / suction, 2.0, float(deficit / (1 - at_capacity)))


class Flow(NamedTuple):
    """A row for each state: the `heads` of the cells, their `saturation` Se, and depths of water.

    `entered` is net of runoff and evaporation, and `left` went through the bottom or sideways.
    """

    heads: FloatArray
    saturation: FloatArray
    stored: FloatArray
    entered: FloatArray
    left: FloatArray


@dataclass(frozen=True, eq=False)
class Column:
    """Cells of heights `dz` from the ground down, each of one of the `soils`, under ground at this `angle`.

    A column with a `recession` lies in a hillside. It rests at field capacity, never dries beyond it, and water that
    stands in it drains sideways with that time constant, but no faster than ks times the `outlet` (1/m) allows.
    A `FIXED_HEAD` at the bottom is `bottom_head`.
    """

    dz: FloatArray
    soil_of: IntArray
    soils: Sequence[Hydraulics]
    angle: float
    bottom: int
    bottom_head: float = 0.0
    recession: float | None = None
    outlet: float = math.inf

    @property
    def depths(self) -> FloatArray:
        """Of the cells' centres."""
        return np.asarray(np.cumsum(self.dz) - self.dz / 2)

    @cached_property
    def _closed(self) -> Cells:
        """With no flow but that through its ends."""
        used = [self.soils[number] for number in set(self.soil_of.tolist())]
        unknown = Unknown(float(max(own.alpha for own in used)), float(min([1, *(own.n - 1 for own in used if own.n)])))
        nothing, cos2 = np.zeros(len(self.dz)), math.cos(math.radians(self.angle)) ** 2
        soils, head = np.array(self.soils, dtype=float), float(self.bottom_head)
        return Cells(self.dz, self.soil_of, soils, unknown, cos2, self.bottom, head, nothing, nothing, -1e3)

    def _scratch(self) -> FloatArray:
        scratch = np.zeros((richards.ROWS, len(self.dz) + 1))
        scratch[richards.SOLVED_AT] = np.inf
        return scratch

    def steady(self, flux: float | FloatArray) -> FloatArray:
        """The state in which this flux passes through."""
        state = np.zeros(len(self.dz))
        richards.settle(self._closed, np.full(len(state), flux, dtype=float), state, self._scratch())
        return state

    def uniform(self, head: float) -> FloatArray:
        return np.full(len(self.dz), unknown_at(self._closed.unknown, head))

    @cached_property
    def _trickle(self) -> FloatArray:
        """Through each cell at field capacity. What a tighter layer cannot take leaves sideways."""
        ks = self._closed.soils[self.soil_of, KS]
        return np.minimum.accumulate(np.minimum(min(_TRICKLE, _TRICKLE_SHARE * ks[0]), _NEARLY_FULL * ks))

    @cached_property
    def at_rest(self) -> FloatArray:
        """The state at field capacity."""
        return self.steady(self._trickle)

    def _solved(self, state: FloatArray) -> FloatArray:
        scratch = self._scratch()
        richards.start(self._closed, state, scratch)
        return scratch[:, :-1]

    @cached_property
    def _rest_saturation(self) -> FloatArray:
        return np.asarray(self._solved(self.at_rest)[richards.SE].copy())

    @cached_property
    def _cells(self) -> Cells:
        if self.recession is None:
            return self._closed
        source = np.diff(self._trickle, prepend=0.0)
        source[-1] -= self._trickle[-1] * (self.bottom == richards.TIGHT)
        room = self.dz * self._closed.soils[self.soil_of, CAPACITY] * (1 - self._rest_saturation)
        sideways = np.minimum(room / self.recession, self.dz * self._closed.soils[self.soil_of, KS] * self.outlet)
        return self._closed._replace(source=source, sideways=sideways, driest=float(self.at_rest[0]))

    def _through(self, first: FloatArray, spells: FloatArray, tolerance: float, on_table: bool) -> Record:
        count, profiles = (int(spells[:, Spell._fields.index(key)].max()) + 1 for key in ("end", "profile"))
        record = Record(
            states=np.tile(first, (count, 1)),
            account=np.zeros((count, 2)),
            profiles=np.zeros((profiles, len(first), at.PER_NODE)),
            rest=self._rest_saturation if profiles else first,
            on_table=on_table,
        )
        record.profiles[:, :, at.SUCTION_HEAD] = np.inf
        if not weather(self._cells, spells, tolerance, record, self._scratch()):
            raise NoFlowSolutionError
        return record

    def flow(self, first: FloatArray, spells: Sequence[Spell], tolerance: float = 2e-6) -> Flow:
        """From the `first` state, which is number 0. `tolerance` is the water that a step may misplace."""
        record = self._through(first, np.array(spells, dtype=float), tolerance, on_table=False)
        solved = np.array([self._solved(state) for state in record.states])
        water = solved[:, richards.WATER].sum(axis=1)
        entered, left = record.account[:, ENTERED], record.account[:, LEFT]
        return Flow(solved[:, richards.H], solved[:, richards.SE], water - water[0], entered, left)

    def profiles(self, spells: FloatArray, on_table: bool, tolerance: float = 3e-4) -> FloatArray:
        """From field capacity, shaped (profile, cell, quantity). `spells` has a `Spell` in each row."""
        spells = paced(spells, self.soils[int(self.soil_of[0])].ks)
        return self._through(self.at_rest, spells, tolerance, on_table).profiles


def graded(thicknesses: Sequence[float], finest: float, growth: float, open_ended: bool) -> list[FloatArray]:
    """Each layer's cells, which grow with the distance from its top and, unless it is an open end, its bottom."""

    def from_edge(length: float) -> FloatArray:
        span = math.log1p(growth * length / finest)
        return np.diff(np.expm1(np.linspace(0, span, math.ceil(span / growth) + 1))) * finest / growth

    halves = [from_edge(own / 2) for own in thicknesses]
    cells = [np.append(half, half[::-1]) for half in halves]
    return [*cells[:-1], from_edge(thicknesses[-1])] if open_ended else cells
