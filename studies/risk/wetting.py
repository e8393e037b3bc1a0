"""A slope's safety once rain has left a profile in its soil. Safety is FS times the model factor."""

import copy
import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...models.arrays import FloatArray, IntArray
from ...models.ground.materials import Profiles
from ...models.hillside.column import Hydraulics
from ...models.hillside.strata import THINNEST, Floor, Sloping, Strata
from ...models.kernels import layout as at
from ...models.kernels.threads import over_rows
from ..analysis.states.base import SlopeState
from ..analysis.states.choosing import slope_state
from ..analysis.states.wall import WallState
from ..inputs.schema.village import USUAL_RECESSION
from ..scenario.soaked import PLANES, SoakedInfinite
from ..scenario.storm import Storm
from ..scenario.variables import Draw, mean_of
from ..scenario.walls import WallInSlope
from .cloud import Cloud, Events, batches
from .water_levels import AT_THE_MEAN, Level, water_levels

_STEEPEST_FLOW = 60.0  # degrees; beyond it, flow at right angles to the face says little of a slope's inside
Kind = tuple[Hydraulics, ...]  # each soil of a slope, as one sample has it
_WALL_DEPTHS = np.linspace(0, 1, 21)


@dataclass(frozen=True, eq=False)
class Hillside:
    """What the columns of a slope and of its designs share, with the profiles that are `solved` so far."""

    sloping: Sloping
    solved: dict[object, FloatArray] = field(default_factory=dict)

    def profiles(self, strata: Strata, kinds: list[Kind], stretches: FloatArray, spells: FloatArray) -> FloatArray:
        """Shaped (kind, profile, node, quantity)."""
        used = tuple(tuple(kind[number] for number in strata.soils) for kind in kinds)
        key = (strata.thicknesses, strata.floor, strata.spare, used, stretches.tobytes(), spells.tobytes())
        if key not in self.solved:
            found: dict[int, FloatArray] = {}

            def task(rows: slice) -> None:
                own = strata.profiles(kinds[rows.start], self.sloping, spells, stretches[rows.start])
                found[rows.start] = own.astype(np.float32)

            over_rows(task, len(kinds), 1)
            self.solved[key] = np.array([found[number] for number in range(len(kinds))])
        return self.solved[key]


def hillside_of(storm: Storm, recession: float | None) -> Hillside:
    """Unless the user says how fast water drains sideways, it is no faster than Darcy's law takes it down the face."""
    slope, face = storm.slope, storm.slope.site.face
    angle = slope.angle if isinstance(slope, SoakedInfinite) else min(face.angle, _STEEPEST_FLOW)
    outlet = math.sin(math.radians(2 * angle)) / 2 / max(face.run + face.height, 1.0)
    return Hillside(Sloping(round(angle, 6), recession or USUAL_RECESSION, math.inf if recession else round(outlet, 9)))


class Wetting:
    """The limit states of a `storm`."""

    def __init__(self, storm: Storm, hillside: Hillside) -> None:
        self.storm, self.hillside = storm, hillside
        self.slope = slope_state(storm.slope)
        self.walls = [WallState(own) for own in storm.wall or ()]

    def under(self, profiles: Profiles) -> SlopeState:
        """It shares the surfaces that the slope has learned."""
        state = copy.copy(self.slope)
        state.scenario = replace(self.storm.slope, profiles=profiles)
        return state

    def profiles(self, draw: Draw, spells: FloatArray, level: Level = AT_THE_MEAN) -> FloatArray:
        """For each sample of the infiltration's variables. Shaped (kind, profile, node, quantity).

        The water that the rain finds is at this `level`.
        """
        infiltration, slope = self.storm.infiltration, self.storm.slope
        kinds = list(zip(*(soil.at(draw) for soil in infiltration.soils), strict=True))
        if isinstance(slope, SoakedInfinite):
            return self._on_planes(slope, kinds, draw, spells, level)
        each = [self._in_column(own, kinds, spells, level) for own in infiltration.strata]
        return np.concatenate(each, axis=2) if len(each) > 1 else each[0]

    def _in_column(self, strata: Strata, kinds: list[Kind], spells: FloatArray, level: Level) -> FloatArray:
        """At the nodes of the `strata`, which stay where the section has them."""
        if level == AT_THE_MEAN or strata.floor is not Floor.WATER_TABLE:
            return self.hillside.profiles(strata, kinds, np.ones(len(kinds)), spells)
        other = strata.with_table_raised(*level)
        at_its_nodes = self.hillside.profiles(other, kinds, np.ones(len(kinds)), spells)
        return np.asarray(_mixing(strata.nodes, other.nodes).astype(np.float32) @ at_its_nodes)

    def _on_planes(
        self, slope: SoakedInfinite, kinds: list[Kind], draw: Draw, spells: FloatArray, level: Level
    ) -> FloatArray:
        (strata,) = self.storm.infiltration.strata
        means = {own.key: np.full(draw.count, mean_of(own)) for own in slope.variables.inputs}
        at_mean_water = Draw(means | dict(draw.samples or {}))
        depths = np.broadcast_to(at_mean_water(slope.depth), len(kinds))
        table = np.maximum(slope.table_height(at_mean_water) + level.raised, slope.base_height(at_mean_water))
        stretches = np.maximum(depths - table, THINNEST) / strata.thicknesses[0]
        spare = round(level.slack / float(np.mean(stretches) * strata.thicknesses[0]), 4)
        at_nodes = self.hillside.profiles(replace(strata, spare=spare), kinds, stretches, spells)
        mixing = [_mixing(PLANES * depth, strata.nodes * own) for depth, own in zip(depths, stretches, strict=True)]
        return np.asarray(np.array(mixing, dtype=np.float32)[:, None] @ at_nodes)

    def shares_at_wall(self, table: FloatArray) -> FloatArray:
        """For each profile, how far the wall is toward soaked soil and toward water at the ground, from 0 to 1.

        Water counts by its force, its moment or its pressure at the foot, whichever is furthest on.
        """
        assert self.storm.wall and self.storm.columns
        wall = self.storm.wall.before
        assert isinstance(wall, WallInSlope)
        shape, placed = wall.structure.shape, wall.placement
        nodes, place = self.storm.columns.at(placed.x + placed.side * (shape.stacks[0].back + shape.height / 4))
        depths = _WALL_DEPTHS * shape.height
        rain = _mixing(depths, nodes) @ table[:, place]
        heads, arms = rain[:, :, at.HEAD], 1 - _WALL_DEPTHS
        filled = rain[:, 0, at.TABLE_RISE] / max(nodes[-1] / Strata.FARTHEST, THINNEST)
        water = [heads.sum(axis=1) / depths.sum(), heads @ arms / (depths @ arms), heads[:, -1] / depths[-1], filled]
        soaked = np.maximum(rain[:, -1, at.WETNESS_ABOVE], rain[:, -1, at.WETNESS])
        return np.array([soaked, np.max(water, axis=0)]).clip(0, 1)


def _mixing(wanted: FloatArray, nodes: FloatArray) -> FloatArray:
    """The matrix that interpolates from the nodes to the wanted depths."""
    places = np.interp(wanted, nodes, np.arange(len(nodes)))
    return np.asarray(np.maximum(1 - np.abs(places[:, None] - np.arange(len(nodes))), 0))


def safety_of_wall(margin: FloatArray) -> FloatArray:
    """From a wall's bounded margin back to FS."""
    margin = np.nan_to_num(margin, nan=-1.0)
    return np.asarray((1 + margin) / np.maximum(1 - margin, 1e-9))


class Drenched:
    """The `events` of a cloud under each of the profiles that some `spells` leave."""

    def __init__(self, wetting: Wetting, cloud: Cloud, spells: FloatArray) -> None:
        self.wetting = wetting
        kinds = cloud.of_kinds(wetting.storm.infiltration.variables)
        table = wetting.profiles(kinds, spells)
        self.count = table.shape[1]
        typical = wetting.under(Profiles(table[0], np.zeros(1, dtype=np.int64)))
        typical.learn_means()
        self.events = Events(cloud, [wetting.slope, *wetting.walls], [typical, *wetting.walls[:1]])
        levels = water_levels(wetting.storm.slope, wetting.slope, self.events)
        tables = [wetting.profiles(kinds, spells, level) for level in levels.each]
        self._table = np.concatenate(tables).reshape(-1, *table.shape[2:])
        self._column_of = levels.of_events * len(table) + cloud.kinds[self.events.sample]

    def _rows_of_table(self, rows: IntArray, profile: int | IntArray) -> IntArray:
        return np.asarray(self._column_of[rows] * self.count + profile)

    def state(self, rows: IntArray, profile: int | IntArray) -> SlopeState:
        """For the points of just these events."""
        return self.wetting.under(Profiles(self._table, self._rows_of_table(rows, profile)))

    def points(self, rows: IntArray) -> FloatArray:
        return self.events.points(self.wetting.slope, rows)

    def slope_safety(self, rows: IntArray, profile: int | IntArray) -> FloatArray:
        """With no solution it is 0."""
        profiles, safety = np.broadcast_to(profile, len(rows)), np.empty(len(rows))
        order = np.argsort(self._rows_of_table(rows, profiles), kind="stable")  # Neighbours share a profile's reading.
        for part in batches(order, self.wetting.slope) if len(rows) else ():
            safety[part] = self.state(rows[part], profiles[part]).evaluate(self.points(rows[part])) + 1
        return np.nan_to_num(safety)

    @cached_property
    def _wall_margins(self) -> FloatArray:
        """Shaped (state, check, event)."""
        every = np.arange(len(self.events))
        each = [
            own.margins(own.variables.draw(self.events.points(own, every)), own.checks) for own in self.wetting.walls
        ]
        return np.array([np.broadcast_to(np.nan_to_num(own, nan=-1.0), (len(own), len(every))) for own in each])

    @cached_property
    def _wall_shares(self) -> FloatArray:
        return self.wetting.shares_at_wall(self._table)

    def wall_safety(self, rows: IntArray, profile: int | IntArray) -> FloatArray:
        """Each check's margin moves toward that in soaked soil, and toward that under water."""
        if not self.wetting.walls:
            return np.full(len(rows), np.inf)
        before, softened, flooded = self._wall_margins[:, :, rows]
        soaked, water = self._wall_shares[:, self._rows_of_table(rows, profile)]
        margins = before + soaked * np.minimum(softened - before, 0) + water * np.minimum(flooded - softened, 0)
        return safety_of_wall(np.maximum(margins.min(axis=0), -1))

    def safety(self, rows: IntArray, profile: int | IntArray) -> FloatArray:
        return np.asarray(np.minimum(self.slope_safety(rows, profile), self.wall_safety(rows, profile)))

    def learn(self, rows: IntArray, profile: int | IntArray) -> float:
        """Search these events in full. Returns the most by which their FS was too high, as a share."""
        return self.state(rows, profile).learn(self.points(rows))
