"""Pf in a condition against angle and water. Within a zone it depends on nothing else."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from ...models import infinite_slope
from ...models.arrays import FloatArray, Raster
from ...models.terrain.failing import Chances, Mantles, failing_weight
from ..scenario.slopes import InfiniteScenario
from ..scenario.variables import MEANS, Draw
from .cells import Ground

LEAST_PF = 1e-8  # Not found is not zero.
GREATEST_FS = 100.0  # Level ground has none.
_SAMPLES, _PILOT = 2**17, 2**12
_WIDE = 2.2  # standard deviations
_AIMS = (1e-2, 1e-4, 1e-6)  # Samples are gathered around the failures at these Pf.
_ANGLE_STEPS, _WATER_STEPS = 90, 24
_GREATEST_STEP, _FINEST = 1.0, 32  # The steps are split, at most so many times, where the probit changes by more.


class InCondition(NamedTuple):
    """A zone in one condition. With nothing random it has no `chances`. Cells add their water if it `follows`."""

    means: Mantles
    follows: bool
    chances: Chances | None

    def fs(self, angles: Raster, waters: Raster) -> Raster:
        own = self.means
        water = own.water_height + waters.astype(float) if self.follows else own.water_height
        with np.errstate(divide="ignore", invalid="ignore"):
            fs = infinite_slope(own.soil, angles.astype(float), own.depth, water, own.root_cohesion, own.kh)
        return np.asarray(np.fmin(fs, GREATEST_FS), dtype=np.float32)

    def pf(self, angles: Raster, waters: Raster) -> Raster:
        if self.chances:
            return self.chances.at(angles, waters)
        return np.asarray(self.fs(angles, waters) * self.means.model_factor <= 1, dtype=np.float32)


def in_condition(ground: Ground, condition: str) -> InCondition:
    scenario, follows = ground.scenario(condition), ground.follows_catchment(condition)
    waters = ground.waters if follows else (0.0, 0.0)
    chances = _tabled(scenario, follows, waters, ground.study.analysis.seed) if scenario.variables else None
    return InCondition(_mantles(scenario, MEANS, follows), follows, chances)


def _mantles(scenario: InfiniteScenario, draw: Draw, follows: bool) -> Mantles:
    depth = draw(scenario.depth)
    water = replace(scenario.water, height=0.0) if follows else scenario.water
    return Mantles(
        soil=scenario.earth.at(draw).shaken(draw(scenario.kv)),
        depth=depth,
        water_height=water.above(draw, depth),
        root_cohesion=draw(scenario.root_cohesion),
        kh=draw(scenario.kh) / (1 + draw(scenario.kv)),
        model_factor=draw(scenario.model_factor),
    )


def probit(pf: FloatArray) -> FloatArray:
    return np.asarray(special.ndtri(np.clip(pf, LEAST_PF, 1 - LEAST_PF)))


def _tabled(scenario: InfiniteScenario, follows: bool, waters: tuple[float, float], seed: int) -> Chances:
    """One set of samples serves every angle and water, so the table is smooth, and more water never lowers it."""
    size = len(scenario.variables)
    normals = _even_normals(size, seed)
    pilot, pilot_weights = _weighted(normals[:_PILOT], np.empty((0, size)))
    centres = _centres(_mantles(scenario, scenario.variables.draw(pilot), follows), pilot, pilot_weights, waters)
    u, weights = _weighted(normals, centres)
    mantles = _mantles(scenario, scenario.variables.draw(u), follows)

    def table(angle_steps: int, water_steps: int) -> FloatArray:
        angles, rises = np.linspace(0, 90, angle_steps + 1), np.linspace(*waters, water_steps + 1)
        return probit(failing_weight(mantles, weights, angles.clip(1e-3, 90 - 1e-3), rises))

    steps = np.array([_ANGLE_STEPS, _WATER_STEPS if follows else 1])
    found, splits = table(*steps), np.ones(2, dtype=np.int64)
    while (finer := np.minimum(splits * _splits(found), _FINEST)).sum() > splits.sum():
        splits = finer
        found = table(*steps * splits)
    return Chances(smoothed(np.linspace(0, 90, len(found)), found, 4 * len(found) - 3), *waters)


def smoothed(angles: FloatArray, probits: FloatArray, count: int) -> FloatArray:
    """At so many even angles, by curves that never overshoot. Straight lines would cut under the probit's bend."""
    from scipy.interpolate import PchipInterpolator

    found = PchipInterpolator(angles, probits)(np.linspace(0, 90, count).clip(angles[0], angles[-1]))
    return np.ascontiguousarray(np.maximum.accumulate(found, axis=1))


def _splits(probits: FloatArray) -> FloatArray:
    """Along each axis. Cliffs are left out: there FS grows without bound, whatever the step."""
    usual = probits[: len(probits) * 7 // 9].clip(-4.5, 3.5)
    changes = [np.abs(np.diff(usual, axis=axis)).max() for axis in (0, 1)]
    return np.asarray(np.ceil(np.divide(changes, _GREATEST_STEP)).clip(1).astype(np.int64))


def _even_normals(size: int, seed: int) -> FloatArray:
    from scipy.stats import qmc

    points = qmc.Sobol(size, seed=np.random.default_rng([seed, 31])).random(_SAMPLES)
    return np.asarray(special.ndtri(points.clip(1e-10, 1 - 1e-10)))


def _weighted(normals: FloatArray, centres: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Sixteen equal runs, each even by itself: some plain, some wide, and the rest around the `centres`."""
    each, wide = (6 // len(centres), 2) if len(centres) else (0, 12)
    u, run = normals.copy(), len(normals) // 16
    u[: wide * run] *= _WIDE
    for number, centre in enumerate(centres):
        u[(wide + number * each) * run :][: each * run] += centre
    # Each run's density over the standard one.
    densities = 16.0 - wide - each * len(centres)
    densities += wide * np.exp(np.einsum("ij,ij->i", u, u) * (1 - _WIDE**-2) / 2 - u.shape[1] * np.log(_WIDE))
    densities += each * np.exp(centres @ u.T - (centres**2).sum(axis=1)[:, None] / 2).sum(axis=0)
    return u, 1 / densities / np.sum(1 / densities)


def _centres(mantles: Mantles, u: FloatArray, weights: FloatArray, waters: tuple[float, float]) -> FloatArray:
    """The means of the samples that fail where Pf first passes each aim, in the driest and in the wettest cells."""
    angles, rises, found = np.linspace(1, 70, 70), np.unique(waters), []
    for rise, pf in zip(rises, failing_weight(mantles, weights, angles, rises).T, strict=True):
        for aim in _AIMS if pf.any() else ():
            angle = angles[np.argmax(pf >= min(aim, pf.max()))]
            water = mantles.water_height + rise
            fs = infinite_slope(mantles.soil, angle, mantles.depth, water, mantles.root_cohesion, mantles.kh)
            failing = weights * (fs * mantles.model_factor <= 1)
            found += [failing @ u / failing.sum()] if failing.any() else []
    return np.reshape(found, (len(found), u.shape[1]))
