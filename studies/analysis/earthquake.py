"""The kh at which a slope just yields, and the chance that an earthquake moves it too far. kv is 0 in both."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from ...models.arrays import FloatArray, Number
from ...models.hillside.displacement import LEAST_KY, Shaking, displacement
from ...models.search.critical import CriticalSurfaces
from ...models.walls.checks import check_wall
from ..inputs.schema.shaking import Earthquake
from ..results.slopes import Displacement
from ..results.verdict import NOTABLY_LOWER
from ..scenario.slopes import InfiniteScenario, SectionScenario, SlopeScenario
from ..scenario.variables import MEANS, Draw
from ..scenario.walls import WallInSlope
from .cautions import circles_may_miss
from .states.field import FieldState

GREATEST_KY = 1.5
_SAMPLES, _WIDE = 2**13, 2.0  # Half are spread by so many standard deviations.
_BATCHES, _IN_A_BATCH = 8, 256  # of a field's realisations
_STEPS, _ROUNDS, _SEARCHED = 12, 6, 12


class _Yielding:
    """A slope by one method, under any kh."""

    def __init__(self, scenario: SlopeScenario, method: str) -> None:
        self.scenario = replace(scenario, kh=0.0, kv=0.0)
        self.surfaces: CriticalSurfaces | None = None
        if isinstance(scenario, SectionScenario):
            self.surfaces = CriticalSurfaces(scenario.section, method, scenario.surface)

    @property
    def has_fields(self) -> bool:
        return self.surfaces is not None and any(earth.field for earth in self.scenario.earths)

    def fs(self, draw: Draw, kh: FloatArray) -> FloatArray:
        """NaN where nothing drives any of the known surfaces."""
        own = self.scenario
        if isinstance(own, InfiniteScenario):
            depth = draw(own.depth)
            return own.fs_on(draw, own.earth.at(draw), depth, own.water.above(draw, depth), kh)
        assert self.surfaces
        return self.surfaces.fs(replace(own.materials(draw), kh=kh))[0]

    def learn(self, draw: Draw, kh: FloatArray) -> float:
        if not (isinstance(self.scenario, SectionScenario) and self.surfaces):
            return 0.0
        return float(self.surfaces.learn(replace(self.scenario.materials(draw), kh=kh), 1e-4).max())

    def ky(self, draw: Draw, factor: Number = 1.0) -> FloatArray:
        return _root(lambda kh: _excess(self.fs(draw, kh) * factor), draw.count)

    @cached_property
    def at_means(self) -> float:
        """A surface for one kh can only give too high a ky, so it falls until a search finds no other."""
        self.learn(MEANS, np.zeros(1))
        for _ in range(_ROUNDS):
            if self.learn(MEANS, ky := self.ky(MEANS)) <= 1e-4:
                break
        return float(min(ky[0], self.ky(MEANS)[0]))


def _excess(fs: FloatArray) -> FloatArray:
    return np.asarray(np.nan_to_num(1 / np.maximum(fs, 1e-3)) - 1)


def _root(excess: Callable[[FloatArray], FloatArray], count: int) -> FloatArray:
    """Between 0 and the greatest ky, by the Illinois method. The `excess` of 1 / FS over 1 is nearly straight in kh."""
    low, high = np.zeros(count), np.full(count, GREATEST_KY)
    at_low, at_high = excess(low), excess(high)
    fails, never, last = at_low >= 0, at_high <= 0, np.zeros(count)
    for _ in range(_STEPS):
        middle = low + (high - low) * np.clip(at_low / np.minimum(at_low - at_high, -1e-12), 0, 1)
        side = np.sign(found := excess(middle))
        halving = np.where(side == last, 0.5, 1.0)
        low, at_low = np.where(side <= 0, middle, low), np.where(side <= 0, found, halving * at_low)
        high, at_high = np.where(side > 0, middle, high), np.where(side > 0, found, halving * at_high)
        last = side
    return np.where(fails, 0.0, np.where(never, GREATEST_KY, middle))


def _methods(scenario: SlopeScenario) -> tuple[str, ...]:
    return scenario.methods if isinstance(scenario, SectionScenario) else ("infinite_slope",)


def _ky_in_fields(slope: _Yielding, rng: np.random.Generator) -> FloatArray:
    """Of plain realisations. Each batch is searched in part, and the first until that finds little."""
    assert isinstance(slope.scenario, SectionScenario) and slope.surfaces
    state, surfaces = FieldState(slope.scenario), slope.surfaces

    def of_batch(rounds: int) -> FloatArray:
        u = rng.standard_normal((_IN_A_BATCH, len(state.variables) + state.field_size))
        materials, factor = state.materials_at(u), state.variables.draw(u)(state.scenario.model_factor)
        for _ in range(rounds):
            ky = _root(lambda kh: _excess(surfaces.fs(replace(materials, kh=kh))[0] * factor), len(u))
            some = np.append(np.argsort(ky)[: 3 * _SEARCHED : 3], rng.choice(len(u), _SEARCHED))
            if surfaces.learn(replace(state.materials_at(u[some]), kh=ky[some]), 3e-3).max() < 0.01:
                break
        return ky

    return np.concatenate([of_batch(1 if number else _ROUNDS) for number in range(_BATCHES)])


def _wall_ky(wall: WallInSlope, draw: Draw, near: float = 0.0) -> FloatArray:
    """Where the first of its checks fails, from below. Its bent wedges are those that govern `near` that kh."""
    wall = replace(wall, slope=replace(wall.slope, kh=near, kv=0.0))
    materials, low, step = wall.materials(draw), np.zeros(draw.count), GREATEST_KY
    for _ in range(_STEPS):
        step /= 2
        with np.errstate(all="ignore"):
            own = check_wall(wall.structure.shape, replace(materials, kh=low + step), wall.wedges)
        each = np.broadcast_arrays(
            own.sliding, own.overturning, own.bearing, *own.joint_sliding, *own.joint_overturning
        )
        low = low + step * (np.min(each, axis=0) > 1)
    return low


class Shaken(NamedTuple):
    """At the means: `ky` by method, and that of the other ways to move. It is 0 if they fail with no shaking."""

    ky: dict[str, float]
    ky_along_seam: float | None = None
    ky_of_wall: float | None = None
    displacement: Displacement | None = None


def shaken(scenario: SlopeScenario, wall: WallInSlope | None, quake: Earthquake | None, seed: int) -> Shaken:
    by_method = {method: _Yielding(scenario, method) for method in _methods(scenario)}
    first, *_ = by_method.values()
    found, ways = Shaken({method: own.at_means for method, own in by_method.items()}), [first]
    if isinstance(scenario, SectionScenario) and circles_may_miss(scenario):
        any_shape = _Yielding(replace(scenario, surface="noncircular"), "spencer")
        found = found._replace(ky_along_seam=any_shape.at_means)
        ways += [any_shape] if any_shape.at_means * NOTABLY_LOWER < first.at_means else []
    if wall:
        on_first_wedges = float(_wall_ky(wall, MEANS)[0])
        found = found._replace(ky_of_wall=min(float(_wall_ky(wall, MEANS, on_first_wedges)[0]), on_first_wedges))
    return found._replace(displacement=_displacement(ways, wall, found.ky_of_wall, quake, seed)) if quake else found


def _displacement(
    ways: list[_Yielding], wall: WallInSlope | None, of_wall: float | None, quake: Earthquake, seed: int
) -> Displacement:
    """Each sample moves in the way that has its least ky."""
    shaking = Shaking(quake.model, quake.pga, quake.magnitude, quake.period, quake.sa)
    variables, rng = wall.variables if wall else ways[0].scenario.variables, np.random.default_rng([seed, 41])
    u, weights = _samples(len(variables), rng)

    def beyond_limit(ky: FloatArray) -> FloatArray:
        """A sample that barely stands is taken to pass it."""
        return np.where(ky < LEAST_KY, 1.0, displacement(ky, shaking).beyond(quake.limit))

    def searched_ky(slope: _Yielding) -> FloatArray:
        draw = variables.draw(u)
        for _ in range(_ROUNDS):
            ky = slope.ky(draw, draw(slope.scenario.model_factor))
            need = weights * (np.maximum(beyond_limit(ky), 1e-3) * (ky > 0) + 1e-9)
            some = rng.choice(len(u), _SEARCHED, p=need / need.sum()) if len(variables) else [0]
            if slope.learn(variables.draw(u[some]), ky[some]) < 3e-3:
                break
        return ky

    each, means = [searched_ky(own) for own in ways], [own.at_means for own in ways]
    if wall and of_wall is not None:
        each.append(_wall_ky(wall, variables.draw(u), of_wall))
        means.append(of_wall)
    ky = np.min(each, axis=0)
    for slope in (own for own in ways if own.has_fields):
        in_fields = _ky_in_fields(slope, rng)
        if beyond_limit(in_fields).mean() > weights @ beyond_limit(ky):
            ky, weights = in_fields, np.full(len(in_fields), 1 / len(in_fields))
    low, high = np.quantile(ky, [0.05, 0.95], weights=weights, method="inverted_cdf")
    return Displacement(
        model=quake.model,
        pga=quake.pga,
        limit=quake.limit,
        chance=min(float(weights @ beyond_limit(ky)), 1.0),
        median=float(displacement(min(means), shaking).median) if min(means) >= LEAST_KY else None,
        ky_range=(low, high),
    )


def _samples(size: int, rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    from scipy.stats import qmc

    if not size:
        return np.zeros((1, 0)), np.ones(1)
    u = special.ndtri(qmc.Sobol(size, seed=rng).random(_SAMPLES).clip(1e-9, 1 - 1e-9))
    u[_SAMPLES // 2 :] *= _WIDE
    wide_over_plain = (u**2).sum(axis=1) * (1 - _WIDE**-2) / 2 - size * np.log(_WIDE)
    return u, special.softmax(-np.logaddexp(0, wide_over_plain))
