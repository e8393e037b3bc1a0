"""The search for wedges that leave a wall's back at any height, reach a layer's top and slide along it.

Fill, or any other soil, may stand between the back and a weak seam, so a wedge need not start where the seam does.
A coarse set of routes is tried on each layer, and those that lead in some sample are then improved step by step.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray
from .bases import STEEPEST_FALL, WedgeSite
from .wedges import Raised, Wedges

LEAST_WEDGE = 0.1  # m, in height
_LEAST_RUN = 0.01  # m
_STEEPEST_RISE = 80.0  # degrees
_AIMS = (STEEPEST_FALL + 1, 0, 25, 50)  # degrees, from the back to where a layer's top comes out of the old ground
_MOST_OUTCROPS = 3
_STARTS = (0, 0.35, 0.7)  # over the wall's height
_ENTRIES = (0.3, 1, 2.5)  # distances from the heel, over the wall's height
_LENGTHS = (0, 0.4, 0.8, 1.3, 2, 2.7, 3.5, 4.6, 6, 8.5, 12, 40)  # along the layer, over the wall's height
_ALL_LENGTHS = np.geomspace(0.2, 16, 32).tolist()  # under terraces, each riser has a worst exit of its own
_LAST_ANGLE = 55.0  # degrees
_ROUNDS = ((1, 1, 0.5, 0.25), (0.5, 0.25, 0.1, 0.03))  # of steps
_IN_THE_RUNNING = 0.6  # of the greatest effect
_KEPT_GAIN = 1.003

# What a wedge does to the wall. Each entry is one effect, such as its force, in one sample.
Effects = Callable[[Raised], FloatArray]


class Route(NamedTuple):
    """From `rise` above the heel straight to the top of a `layer`, along that, and up to the ground at `angle`.

    It joins the layer at `joins` and leaves it at `leaves`, in metres behind the heel. On the way it `climbs` this
    share of the soil on that layer: across a seam is steeper than along its floor.
    """

    layer: int
    rise: float
    joins: float
    leaves: float
    angle: float
    climbs: float = 0.0


def along_layers(site: WedgeSite, layers: Iterable[int], effects: Effects, known: FloatArray) -> tuple[Raised, ...]:
    """The wedges on these `layers` that have a clearly greater effect than is `known`, in some sample."""
    searches = [_Search(site, effects, layer) for layer in layers if site.reaches(layer)]
    searches = [own for own in searches if own.tried]
    for steps in _ROUNDS:
        greatest = np.max([known, *(own.greatest for own in searches)], axis=0)
        for search in searches:
            search.improve(steps, _IN_THE_RUNNING * greatest)
    leaders = [search.tried[route] for search in searches for route in search.leaders(known)]
    return tuple(_fewest(leaders, known))


class _Tried(NamedTuple):
    wedge: Raised
    effects: FloatArray


class _Search:
    """On one layer."""

    def __init__(self, site: WedgeSite, effects: Effects, layer: int) -> None:
        self._site, self._effects = site, effects
        self._approaches = list(dict.fromkeys(_approaches(site, layer)))
        self.tried: dict[Route, _Tried] = {}
        for (rise, joins), length in itertools.product(self._approaches, _LENGTHS):
            self._try([Route(layer, rise, joins, joins + length * site.height, _LAST_ANGLE)])

    @property
    def greatest(self) -> FloatArray:
        return np.asarray(np.max([own.effects for own in self.tried.values()], axis=0))

    def leaders(self, least: FloatArray) -> list[Route]:
        """A few routes, of which one is as good as the best wherever that is above `least`."""
        routes, each = list(self.tried), np.array([own.effects for own in self.tried.values()])
        best = each.max(axis=0)
        is_open, found = best > np.maximum(least, 0), []
        while is_open.any():
            row = int(each[:, is_open.argmax()].argmax())
            found.append(routes[row])
            is_open &= _KEPT_GAIN * each[row] < best
        return found

    def improve(self, steps: Iterable[float], least: FloatArray) -> None:
        """A good way out of the layer may be better still with another way in, so each is then tried with all."""
        for route, length in itertools.product(self.leaders(least), _ALL_LENGTHS):
            self._try([route._replace(leaves=route.joins + length * self._site.height, angle=_LAST_ANGLE)])
        for step in steps:
            for route in self.leaders(least):
                self._try(_neighbours(route, step, self._site.height))
        for route, (rise, joins) in itertools.product(self.leaders(least), self._approaches):
            if joins <= route.leaves:
                self._try([route._replace(rise=rise, joins=joins)])

    def _try(self, routes: Iterable[Route]) -> None:
        for route in routes:
            if route not in self.tried and (wedge := _wedge_on(self._site, route)):
                self.tried[route] = _Tried(wedge, np.nan_to_num(self._effects(wedge)))


def _fewest(leaders: list[_Tried], known: FloatArray) -> Iterator[Raised]:
    """Each one that is kept costs time in every sample."""
    best = np.max([known, *(own.effects for own in leaders)], axis=0)
    while (is_open := best > _KEPT_GAIN * np.maximum(known, 0)).any():
        settled = [np.count_nonzero(is_open & (_KEPT_GAIN * own.effects >= best)) for own in leaders]
        winner = leaders[int(np.argmax(settled))]
        known = np.maximum(known, winner.effects)
        yield winner.wedge


def _approaches(site: WedgeSite, layer: int) -> Iterator[tuple[float, float]]:
    """A rise and where it joins the layer: aimed at each outcrop, and then spread over the back and the layer."""
    for x, y in site.outcrops(layer)[:_MOST_OUTCROPS] - site.heel:
        gap = max(x - site.run_at(y), 0.0)
        for aim in _AIMS:
            rise = _on_back(y - gap * math.tan(math.radians(aim)), site.height)
            yield round(rise, 3), round(max(x, site.run_at(rise) + _LEAST_RUN), 3)
    for start, entry in itertools.product(_STARTS, _ENTRIES):
        yield start * site.height, entry * site.height


def _on_back(rise: float, height: float) -> float:
    return max(min(rise, height - LEAST_WEDGE), 0.0)


def _neighbours(route: Route, step: float, height: float) -> Iterator[Route]:
    for move in (-step, step):
        joins = route.joins + move * (0.3 * route.joins + 0.05 * height)
        leaves = route.leaves + move * (0.2 * route.leaves + 0.05 * height)
        rise = _on_back(route.rise + move * 0.15 * height, height)
        yield route._replace(rise=rise)
        yield route._replace(joins=joins, leaves=max(route.leaves, joins))
        yield route._replace(rise=rise, joins=joins, leaves=max(route.leaves, joins))
        yield route._replace(joins=min(route.joins, leaves), leaves=leaves)
        yield route._replace(angle=route.angle + move * 12)
        yield route._replace(climbs=min(max(route.climbs + move, 0.0), 1.0))


def _wedge_on(site: WedgeSite, route: Route) -> Raised | None:
    """None if no wedge could slide on it."""
    own = site.raised_by(route.rise)
    joins, leaves = site.heel[0] + route.joins, site.heel[0] + route.leaves
    run = joins - own.heel[0]
    if run < _LEAST_RUN / 2 or joins > site.end - _LEAST_RUN or not 0 < route.angle <= _STEEPEST_RISE:
        return None
    approach = math.degrees(math.atan2(site.floor_at(route.layer, joins) - own.heel[1], run))
    if not STEEPEST_FALL <= approach <= _STEEPEST_RISE - site.batter:
        return None
    base = own.by_way_of(route.layer, joins, leaves, route.angle, route.climbs)
    return Raised(route.rise, Wedges(own, base))
