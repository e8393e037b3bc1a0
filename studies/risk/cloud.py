"""One weighted sample of a slope's variables, shared by all its conditions."""

import numpy as np
from numpy.typing import NDArray

from ...models.arrays import FloatArray, IntArray
from ...reliability.sampling.mixture import Mixture
from ..analysis.state import State

BoolArray = NDArray[np.bool_]
_FIELD_SAMPLES = 4000
_NUMBERS = 2_000_000


class Cloud:
    """Half the points follow the variables' own distribution, and half lie around the states' design points.

    So a rare failure, or a rare survival, in any of the states is well sampled. `weights` sum to 1.
    """

    def __init__(self, states: list[State], other_names: list[str], samples: int, seed: int) -> None:
        self.names = list(dict.fromkeys([name for state in states for name in state.names] + other_names))
        self.seed, centres = seed, []
        has_field = any(state.field_size for state in states)
        for state in [] if has_field else states:
            for point in state.design_points[:3]:
                centres.append(np.zeros(len(self.names)))
                centres[-1][self._columns(state)] = point
        mixture = Mixture.around(np.array(centres + [np.zeros(max(len(self.names), 1))] * max(len(centres), 1)))
        self.u, log_weights = mixture.draw(np.random.default_rng([seed, 21]), _FIELD_SAMPLES if has_field else samples)
        self.weights: FloatArray = np.exp(log_weights) / np.exp(log_weights).sum()

    def _columns(self, state: State) -> list[int]:
        return [self.names.index(name) for name in state.names]

    def points(self, state: State, rows: IntArray) -> FloatArray:
        """A field's normals are too many to keep, so each row draws them again from its own seed."""
        named = self.u[rows][:, self._columns(state)]
        if not state.field_size:
            return named
        nodes = [np.random.default_rng([self.seed, 22, row]).standard_normal(state.field_size) for row in rows]
        return np.hstack([named, np.reshape(nodes, (len(rows), state.field_size))])

    def margins(self, state: State, rows: IntArray | None = None) -> FloatArray:
        """g, with -1 where there is none: such a sample is never taken as safe."""
        rows = np.arange(len(self.u)) if rows is None else rows
        parts = np.array_split(rows, 1 + len(rows) * state.dimension // _NUMBERS)
        g = np.concatenate([state.evaluate(self.points(state, part)) for part in parts])
        return np.where(np.isnan(g), -1.0, g)

    def fails(self, states: list[State]) -> BoolArray:
        return np.asarray(np.any([self.margins(state) <= 0 for state in states], axis=0))


def resample(weights: FloatArray, count: int) -> IntArray:
    """Systematically, in proportion to the weights."""
    total = np.cumsum(weights)
    return np.asarray(np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1]).astype(np.int64))
