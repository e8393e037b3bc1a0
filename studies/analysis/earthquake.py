"""The kh at which a slope just yields, and the chance that an earthquake moves it too far. kv is 0 in both."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from ...models.arrays import FloatArray, Number
from ...models.hillside.displacement import LEAST_KY, Shaking, displacement
from ...models.search.critical import CriticalSurfaces
from ..inputs.schema.shaking import Earthquake
from ..results.slopes import Displacement
from ..scenario.slopes import InfiniteScenario, SectionScenario, SlopeScenario
from ..scenario.variables import MEANS, Draw

GREATEST_KY = 1.5
_SAMPLES, _WIDE = 2**13, 2.0  # Half are spread by so many standard deviations.
_STEPS, _ROUNDS, _SEARCHED = 12, 6, 12


class _Yielding:
    """A slope by one method, under any kh."""

    def __init__(self, scenario: SlopeScenario, method: str) -> None:
        self.scenario = replace(scenario, kh=0.0, kv=0.0)
        self.surfaces: CriticalSurfaces | None = None
        if isinstance(scenario, SectionScenario):
            self.surfaces = CriticalSurfaces(scenario.section, method, scenario.surface)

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
        return _root(lambda kh: np.nan_to_num(1 / np.maximum(self.fs(draw, kh) * factor, 1e-3)) - 1, draw.count)

    def ky_at_means(self) -> float:
        """A surface for one kh can only give too high a ky, so it falls until a search finds no other."""
        self.learn(MEANS, np.zeros(1))
        for _ in range(_ROUNDS):
            if self.learn(MEANS, ky := self.ky(MEANS)) <= 1e-4:
                break
        return float(min(ky[0], self.ky(MEANS)[0]))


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


def yield_coefficients(scenario: SlopeScenario) -> dict[str, float]:
    """By method, at the means. It is 0 if the slope fails with no shaking."""
    return {method: _Yielding(scenario, method).ky_at_means() for method in _methods(scenario)}


def displacement_of(scenario: SlopeScenario, quake: Earthquake, seed: int) -> Displacement:
    """Each sample has its own ky, with its model factor. One that barely stands is taken to pass the limit."""
    slope = _Yielding(scenario, _methods(scenario)[0])
    shaking, at_means = Shaking(quake.model, quake.pga, quake.magnitude, quake.period, quake.sa), slope.ky_at_means()
    variables, rng = slope.scenario.variables, np.random.default_rng([seed, 41])
    u, weights = _samples(len(variables), rng)
    draw = variables.draw(u)
    for _ in range(_ROUNDS):
        ky = slope.ky(draw, draw(scenario.model_factor))
        chances = np.where(ky < LEAST_KY, 1.0, displacement(ky, shaking).beyond(quake.limit))
        need = weights * (np.maximum(chances, 1e-3) * (ky > 0) + 1e-9)
        some = rng.choice(len(u), _SEARCHED, p=need / need.sum()) if len(variables) else [0]
        if slope.learn(variables.draw(u[some]), ky[some]) < 3e-3:
            break
    low, high = np.quantile(ky, [0.05, 0.95], weights=weights, method="inverted_cdf")
    return Displacement(
        model=quake.model,
        pga=quake.pga,
        limit=quake.limit,
        chance=min(float(weights @ chances), 1.0),
        median=float(displacement(at_means, shaking).median) if at_means >= LEAST_KY else None,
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
