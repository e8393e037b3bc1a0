"""One weighted sample of a slope's variables, shared by all its conditions."""

import numpy as np

from ...models.arrays import BoolArray, FloatArray, IntArray
from ...reliability.sampling.mixture import Mixture
from ..analysis.sampling import Located
from ..analysis.states.base import LimitState
from ..scenario.variables import Draw, Key, Variables

_FIELD_SAMPLES = 4000
_NUMBERS = 2_000_000


class Cloud:
    """Half the points follow the variables' own distribution, and half lie around the states' design points.

    So a rare failure, or a rare survival, in any of the states is well sampled. `weights` sum to 1.
    """

    def __init__(self, located: list[Located], other_keys: list[Key], samples: int, seed: int) -> None:
        self.keys = list(dict.fromkeys([key for own in located for key in own.state.variables.keys] + other_keys))
        self.seed = seed
        has_field = any(own.state.field_size for own in located)
        centres = [] if has_field else [self._placed(own.state, u) for own in located for u in own.centres[:3]]
        origins = [np.zeros(max(len(self.keys), 1))] * max(len(centres), 1)
        mixture = Mixture.around(np.array(centres + origins))
        self.u, log_weights = mixture.draw(np.random.default_rng([seed, 21]), _FIELD_SAMPLES if has_field else samples)
        self.weights: FloatArray = np.exp(log_weights) / np.exp(log_weights).sum()

    def _columns(self, variables: Variables) -> list[int]:
        return [self.keys.index(key) for key in variables.keys]

    def _placed(self, state: LimitState, u: FloatArray) -> FloatArray:
        """A point of one state, at the median of all other variables."""
        point = np.zeros(len(self.keys))
        point[self._columns(state.variables)] = u
        return point

    def draw(self, variables: Variables) -> Draw:
        return variables.draw(self.u[:, self._columns(variables)])

    def points(self, state: LimitState, rows: IntArray) -> FloatArray:
        """A field's normals are too many to keep, so each row draws them again from its own seed."""
        named = self.u[rows][:, self._columns(state.variables)]
        if not state.field_size:
            return named
        nodes = [np.random.default_rng([self.seed, 22, row]).standard_normal(state.field_size) for row in rows]
        return np.hstack([named, np.reshape(nodes, (len(rows), state.field_size))])

    def margins(self, state: LimitState, rows: IntArray | None = None) -> FloatArray:
        """g, with -1 where there is none: such a sample is never taken as safe."""
        rows = np.arange(len(self.u)) if rows is None else rows
        parts = np.array_split(rows, 1 + len(rows) * state.dimension // _NUMBERS)
        g = np.concatenate([state.evaluate(self.points(state, part)) for part in parts])
        return np.where(np.isnan(g), -1.0, g)

    def fails(self, located: list[Located]) -> BoolArray:
        return np.asarray(np.any([self.margins(own.state) <= 0 for own in located], axis=0))


def resample(weights: FloatArray, count: int) -> IntArray:
    """Systematically, in proportion to the weights."""
    total = np.cumsum(weights)
    return np.asarray(np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1]).astype(np.int64))
