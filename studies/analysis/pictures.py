"""What the report draws of a slope's samples: the spread of FS, and a failing field."""

import numpy as np

from ...models.ground.lines import level
from ...reliability import Estimate
from ..results.slopes import Histogram, Realisation
from ..scenario.soils import Earth
from .mechanisms import surface_of
from .states.base import SlopeState
from .states.field import FieldState

_BINS = 40


def histogram(state: SlopeState, seed: int) -> Histogram | None:
    count = min(8000, max(300, 4_000_000 // state.dimension))
    fs = 1 + state.evaluate(np.random.default_rng([seed, 13]).standard_normal((count, state.dimension)))
    fs = fs[np.isfinite(fs)]
    if not len(fs):
        return None
    low, high = np.quantile(fs, [0.001, 0.997]) * [0.99, 1.01] + [0, 1e-3]
    counts = np.histogram(np.clip(fs, low, high), _BINS, (low, high))[0]
    return Histogram(low=low, high=high, counts=counts.tolist(), mean=fs.mean(), sd=fs.std())


def realisation(state: FieldState, estimate: Estimate) -> Realisation | None:
    """The first varying input, where its own soil lies."""
    if not len(estimate.failures.g):
        return None
    u, section = estimate.failures.resample(1), state.scenario.section
    fs, (slip,) = state.surfaces.search(state.materials_at(u))
    if not slip:
        return None
    shown, earth = next(iter(state.varying.items()))
    (left, right), top = section.ground[[0, -1], 0], section.ground[:, 1].max()
    x, y = np.linspace(left, right, state.grid.nx), np.linspace(section.bottom, top, state.grid.ny)
    common, lines = section.layer_tops()
    tops = np.array([level(np.column_stack([common, line]), x) for line in lines[: section.layers]])
    layer_number = (tops[:, :, None] >= y).sum(axis=0)  # 0 in the air
    is_own = [False, *(isinstance(layer, Earth) and layer.name == earth.name for layer in state.scenario.layers)]
    values = state.at_nodes(u)[shown.key][0].round(2).astype(object)
    values[~np.array(is_own)[layer_number]] = None
    return Realisation(
        name=state.variables.names[shown.variable],
        fs=fs[0],
        extent=(left, right, section.bottom, top),
        values=values.tolist(),
        surface=surface_of(slip),
    )
