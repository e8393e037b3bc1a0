"""One weighted sample of what lasts in a slope, and for each sample a spread of what a year may bring."""

import copy
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ...models.arrays import BoolArray, FloatArray, IntArray
from ...reliability.sampling.mixture import Mixture
from ..analysis.sampling import Located
from ..analysis.states.base import LimitState
from ..scenario.variables import Draw, Key, Variables

_NUMBERS = 2_000_000  # in one array of points
_WIDE, _KINDS_WIDE = 2.4, 1.4  # standard deviations of the samples that look for what no design point shows
_FIELD_FAILURES = 300  # taken from each estimate
_YEARS = (-4.0, 6.0)  # standard deviations, from a mild year to a severe one
RAREST = 1e-6  # The wide samples would find a failure that is likelier than this.


class Size(NamedTuple):
    """`kinds` is the number of different columns for the rain, and `years` that of a sample's yearly draws."""

    samples: int
    kinds: int = 1
    years: int = 1


def _even(count: int, size: int, seed: Sequence[int]) -> FloatArray:
    """Points that fill the unit cube more evenly than random ones."""
    from scipy.stats import qmc

    sobol = qmc.Sobol(max(size, 1), seed=np.random.default_rng(seed))
    return np.asarray(sobol.random(count).clip(1e-9, 1 - 1e-9)[:, :size])


def _lasting(variables: Variables) -> list[Key]:
    return list(dict.fromkeys(own.variable for own in variables.inputs if own.lasts))


def yearly_keys(states: Sequence[LimitState]) -> list[Key]:
    return list(dict.fromkeys(own.variable for state in states for own in state.variables.inputs if not own.lasts))


class Cloud:
    """The samples follow the variables' own distribution, a wider one, and the states' design points.

    So a rare failure, or a rare survival, in any of the states is well sampled. `weights` sum to 1.
    The `of_rain` variables take only a few values, one for each of the `kinds`, since each needs a column solved.
    A field has no design point, so the failures that its estimate found join the samples.
    """

    def __init__(self, located: list[Located], of_rain: Variables | None, size: Size, seed: int) -> None:
        self.seed, self.years = seed, size.years
        self.has_field = any(own.state.field_size for own in located)
        self.columns: dict[Key, FloatArray] = {}
        self._nodes: dict[int, FloatArray] = {}
        self._borrowed: list[tuple[LimitState, float]] = []
        rain_keys = _lasting(of_rain) if of_rain else []
        keys = [key for own in located for key in _lasting(own.state.variables) if key not in rain_keys]
        keys = list(dict.fromkeys(keys))
        self.plain = size.samples if keys or rain_keys or self.has_field or _has_years(located) else 64
        log_weights = self._draw(keys, [] if self.has_field else located)
        for own in located:
            self._borrow_failures(own)
        self.count = self.plain + len(self._nodes)
        log_weights = np.pad(log_weights, (0, self.count - self.plain)) + self._draw_kinds(rain_keys, size.kinds)
        self.weights: FloatArray = special.softmax(log_weights)

    def _draw(self, keys: list[Key], located: list[Located]) -> FloatArray:
        even = _even(self.plain, len(keys) + 4, [self.seed, 21])
        self._offsets = np.column_stack([even[:, -2:], even[:, 1]])
        centres = [_placed(keys, own.state, u) for own in located for u in own.centres[:3]]
        shares = [0.4, 0.25, *[0.35 / max(len(centres), 1)] * len(centres)] if located else [1.0]
        centres = [np.zeros(len(keys))] * (len(shares) - len(centres)) + centres
        spreads = np.where(np.arange(len(shares)) == 1, _WIDE, 1.0)
        mixture = Mixture(np.divide(shares, sum(shares)), np.array(centres), spreads[:, None, None] * np.eye(len(keys)))
        component = np.searchsorted(np.cumsum(mixture.shares)[:-1], even[:, 0])
        u = mixture.centres[component] + spreads[component, None] * special.ndtri(even[:, 2:-2])
        self.columns = dict(zip(keys, u.T, strict=True))
        return mixture.log_weights(u) if keys else np.zeros(self.plain)

    def _borrow_failures(self, own: Located) -> None:
        if not own.in_field or not own.in_field.pf or not len(own.in_field.failures.g):
            return
        points = own.in_field.failures.resample(min(_FIELD_FAILURES, len(own.in_field.failures.g)))
        keys, first = own.state.variables.keys, self.plain + len(self._nodes)
        for key, column in self.columns.items():
            added = points[:, keys.index(key)] if key in keys else self._normals(key, len(points), first)
            self.columns[key] = np.append(column, added)
        self._nodes |= dict(enumerate(points[:, len(keys) :], first))
        self._borrowed.append((own.state, len(points) / own.in_field.pf))

    def _draw_kinds(self, keys: list[Key], count: int) -> FloatArray:
        self.kind_count = count if keys else 1
        u = _KINDS_WIDE * special.ndtri(_even(self.kind_count, len(keys), [self.seed, 23]))
        u = u[np.argsort(u[:, :1].sum(axis=1))]  # Like kinds side by side, so that they too are spread evenly.
        u[:, 3:] /= _KINDS_WIDE  # Widening many variables at once would leave few kinds with any weight.
        self.kinds: IntArray = (self.offsets(2) * self.kind_count).astype(np.int64)
        self._of_kinds = dict(zip(keys, u.T, strict=True))
        self.columns |= {key: own[self.kinds] for key, own in self._of_kinds.items()}
        return np.asarray(-(u[:, :3] ** 2).sum(axis=1) / 2 * (1 - _KINDS_WIDE**-2))[self.kinds]

    def balance(self, chances: Mapping[LimitState, FloatArray]) -> None:
        """Weigh the borrowed failures by how much more often they were drawn, given each sample's chance of failing."""
        density = sum((times * chances[state] for state, times in self._borrowed), np.full(self.count, self.plain))
        weights = self.weights / density
        # One that fails in none of its years here stands for next to nothing.
        weights[self.plain :] *= (density > self.plain)[self.plain :]
        self.weights = weights / weights.sum()

    def first(self, count: int) -> "Cloud":
        """Its first samples, which are spread as evenly as all of them. A field's are few already."""
        thin = copy.copy(self)
        if count < self.count and not self.has_field:
            thin.count = thin.plain = count
            thin.columns = {key: own[:count] for key, own in self.columns.items()}
            thin.kinds, thin.weights = self.kinds[:count], self.weights[:count] / self.weights[:count].sum()
        return thin

    @property
    def rarest(self) -> float:
        """A bound on a chance that no sample shows."""
        return 3 / self.plain if self.has_field else RAREST

    def _normals(self, key: Key, count: int, salt: int = 0) -> FloatArray:
        return np.random.default_rng([self.seed, zlib.crc32(str(key).encode()), salt]).standard_normal(count)

    def column(self, key: Key) -> FloatArray:
        """A variable that only a design brings follows its own distribution."""
        return self.columns[key] if key in self.columns else self._normals(key, self.count)

    def of_kinds(self, variables: Variables) -> Draw:
        """A sample for each kind, at the median of any variable that is not of the rain."""
        columns = [self._of_kinds.get(key, np.zeros(self.kind_count)) for key in variables.keys]
        return variables.draw(np.reshape(columns, (len(columns), self.kind_count)).T)

    def nodes(self, sample: int, size: int) -> FloatArray:
        """A field's normals are too many to keep, so each sample draws them again from its own seed."""
        if len(self._nodes.get(sample, ())) == size:
            return self._nodes[sample]
        return np.random.default_rng([self.seed, 22, sample]).standard_normal(size)

    def offsets(self, which: int) -> FloatArray:
        """For each sample a share of one step, by which to shift a grid so that its sums have no bias."""
        return np.resize(self._offsets[:, which], self.count)

    def error_of(self, values: FloatArray, weights: FloatArray) -> float:
        """Half the 95% interval of their weighted mean. Samples of one kind err together."""
        parts = weights * (values - weights @ values)
        together = np.bincount(self.kinds, parts) if self.kind_count > 1 else parts
        return 1.96 * float(np.sqrt(together @ together))


def _has_years(located: list[Located]) -> bool:
    return bool(yearly_keys([own.state for own in located]))


def _placed(keys: list[Key], state: LimitState, u: FloatArray) -> FloatArray:
    """A point of one state, at the median of all other variables."""
    own = dict(zip(state.variables.keys, u, strict=True))
    return np.array([own.get(key, 0.0) for key in keys])


class Events:
    """Each sample of the `cloud` in each of its years, with the `chance` of such a year.

    The years are evenly spaced along the direction in which the `states` weaken most, and random across it.
    With nothing yearly, a sample has one.
    """

    def __init__(self, cloud: Cloud, states: Sequence[LimitState], weakening: Sequence[LimitState] = ()) -> None:
        self.cloud, keys = cloud, yearly_keys(states)
        self.years = cloud.years if keys else 1
        self.sample: IntArray = np.repeat(np.arange(cloud.count), self.years)
        self.chance: FloatArray = np.ones(len(self.sample))
        self._yearly: dict[Key, FloatArray] = {}
        if keys:
            along = np.interp(np.arange(self.years) + cloud.offsets(0)[:, None], [0, self.years], _YEARS)
            self.chance = special.softmax(-(along**2) / 2, axis=1).ravel()
            direction = _weakening(keys, weakening or states)
            u = np.random.default_rng([cloud.seed, 25]).standard_normal((len(self.sample), len(keys)))
            u += np.outer(along.ravel() - u @ direction, direction)
            self._yearly = dict(zip(keys, u.T, strict=True))

    def __len__(self) -> int:
        return len(self.sample)

    def by_sample(self, values: FloatArray | BoolArray) -> FloatArray:
        """The mean over each sample's years."""
        return np.asarray((self.chance * values).reshape(-1, self.years).sum(axis=1))

    def weights(self, of_samples: FloatArray) -> FloatArray:
        return np.asarray(of_samples[self.sample] * self.chance)

    def normals(self, state: LimitState, rows: IntArray) -> FloatArray:
        """Of the state's variables, without any field."""
        samples, u = self.sample[rows], np.empty((len(rows), len(state.variables)))
        for number, key in enumerate(state.variables.keys):
            u[:, number] = self._yearly[key][rows] if key in self._yearly else self.cloud.column(key)[samples]
        return u

    def points(self, state: LimitState, rows: IntArray) -> FloatArray:
        samples, u = self.sample[rows], self.normals(state, rows)
        u = np.hstack([u, np.empty((len(rows), state.field_size))]) if state.field_size else u
        for row, sample in enumerate(samples.tolist() if state.field_size else ()):
            u[row, len(state.variables) :] = self.cloud.nodes(sample, state.field_size)
        return u

    def margins(self, state: LimitState) -> FloatArray:
        """g, with -1 where there is none: such a sample is never taken as safe."""
        parts = batches(np.arange(len(self)), state)
        g = np.concatenate([state.evaluate(self.points(state, part)) for part in parts])
        return np.where(np.isnan(g), -1.0, g)


def batches(rows: IntArray, state: LimitState) -> list[IntArray]:
    return np.array_split(rows, 1 + len(rows) * max(state.dimension, 100) // _NUMBERS)


def _weakening(keys: list[Key], states: Sequence[LimitState]) -> FloatArray:
    """A unit vector, from the margins lost between -2 and 3 standard deviations of each variable."""
    losses = np.zeros(len(keys))
    for state in states:
        for key in (key for key in state.variables.keys if key in keys):
            u = np.zeros((2, state.dimension))
            u[:, state.variables.keys.index(key)] = [-2, 3]
            mild, severe = np.nan_to_num(state.evaluate(u), nan=-1).clip(-1, 3)
            losses[keys.index(key)] += mild - severe
    losses = np.where(np.abs(losses) < 1e-6, 1e-6, losses)
    return np.asarray(losses / np.linalg.norm(losses))


def resample(weights: FloatArray, count: int) -> IntArray:
    """Systematically, in proportion to the weights."""
    total = np.cumsum(weights)
    return np.asarray(np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1]).astype(np.int64))
