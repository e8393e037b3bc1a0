"""A kernel's quick proof that a surface is no weaker than some FS, by Bishop or Janbu, without a pass over its slices.

At a given F their resistance is a sum of terms, each a number of the sample times a function of r = tan phi / F alone.
A slice gives that function 1 / (cos alpha + r sin alpha), which is convex, so straight lines bound it from both sides.
The lines are summed over the slices once. A surface that they clear is one that the method itself would pass over.
"""

from typing import NamedTuple, Self

import numpy as np

from ..arrays import FloatArray
from ..ground.materials import Packed
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from ..kernels.layout import Ground
from ..methods.solve import BISHOP, JANBU
from ..slices.loading import load

_STEPS_A_UNIT, _STEPS = 32, 96  # of r
_FIRST_GUESS, _NO_DANGER = 1.3, 1e3  # an FS, and a ratio
_MOST_TERMS = 60  # With more, a pass over the slices is as quick.
# Rows of each of the works. A unit of its force changes the driving by DRIVES, and the weight on its slice by -LIFTS.
_TO_TAIL, _TO_HEAD, _DRIVES, _LIFTS, _COS, _SIN, _LAYER = range(7)


class Screen(NamedTuple):
    """The last axis of each is the surface. The weights are each layer's, each load's, and the water's."""

    lines: FloatArray  # by the base's layer, step of r and term, which is c and then each weight: a value and its rise
    driving: FloatArray  # by weight, and then by layer for kh
    works: FloatArray


def can_screen(ground: Ground, method: int, packed: Packed) -> bool:
    """If the samples share their water, and each layer has one strength."""
    layers, kinds = len(ground.lines) - 2, ground.works[:, at.KIND]
    own = at.FIRST_LAYER + at.PER_LAYER * np.arange(layers, dtype=np.int64)[:, None]
    absent = (own + np.array([at.RU, at.C_GRADIENT, at.PERCHED, at.C_SUCTION], dtype=np.int64)).ravel()
    return (
        method in (BISHOP, JANBU)
        and layers * (layers + len(ground.loads) + 2) <= _MOST_TERMS
        and not (len(ground.stations) or (kinds == at.ROOTS).any() or ground.works[:, at.GAP].any())
        and not set(packed.varying) & {at.GAMMA_W, at.WATER_SHIFT, at.CRACK_FILL, *absent.tolist()}
        and not packed.fixed[absent].any()
        and bool((packed.fixed[own + at.FIELD] < 0).all())
    )


def screen_of(ground: Ground, slices: FloatArray, facts: FloatArray, method: int, packed: Packed) -> Screen:
    layers, g = len(ground.lines) - 2, slices.transpose(1, 0, 2)
    water = _water_on(ground, slices, facts, packed)
    is_used = np.arange(slices.shape[2]) < facts[:, at.COUNT, None]
    arm, turns = np.where(is_used, -g[at.ARM_Y] if method == BISHOP else 1.0, 0.0), float(method == BISHOP)
    areas, moments, loaded = np.split(g[at.AREA :][: 2 * layers + len(ground.loads)], [layers, 2 * layers])
    driving = (np.array([*areas, *loaded, water[at.VERTICAL]]) * arm * g[at.SIN] * g[at.SECANT]).sum(axis=2)
    driving[-1] += (arm * water[at.HORIZONTAL] - turns * water[at.MOMENT]).sum(axis=1)
    shaken = (arm * areas - turns * moments).sum(axis=2)
    terms = arm * g[at.SECANT] * [g[at.WIDTH], *areas, *loaded, water[at.VERTICAL] - water[at.PORE] * g[at.WIDTH]]
    lines = _lines_under(terms, np.where(is_used, g[at.COS], 1.0), g[at.SIN], g[at.SOIL], layers)
    return Screen(lines, np.vstack([driving, shaken]), _works(ground, g, facts, arm, turns))


def _water_on(ground: Ground, slices: FloatArray, facts: FloatArray, packed: Packed) -> FloatArray:
    """The forces with no soil, load or works, by row, surface and slice."""
    sample, forces = np.zeros(len(packed.fixed)), np.zeros((len(slices), at.FORCES, slices.shape[2]))
    sample[at.GAMMA_W : at.FIRST_LAYER] = packed.fixed[at.GAMMA_W : at.FIRST_LAYER]
    sample[at.FIRST_LAYER + at.FIELD :: at.PER_LAYER][: len(ground.lines) - 2] = -1
    _load_each(ground, slices, facts, sample, packed.fields[0], forces)
    return forces.transpose(1, 0, 2)


@kernel
def _load_each(
    ground: Ground, slices: FloatArray, facts: FloatArray, p: FloatArray, field: FloatArray, f: FloatArray
) -> None:
    for s in range(len(slices)):
        load(ground, slices[s], facts[s], p, field, f[s])


def _lines_under(terms: FloatArray, cos: FloatArray, sin: FloatArray, soil: FloatArray, layers: int) -> FloatArray:
    """A chord is above a convex curve, by no more than twice its gap in the middle. Near m = 0 there is no line."""
    m = cos[:, :, None] + sin[:, :, None] * np.arange(2 * _STEPS + 1) / (2 * _STEPS_A_UNIT)
    curve = 1 / np.where(m > 0.01, m, np.nan)
    left, middle, right = curve[:, :, :-2:2], curve[:, :, 1::2], curve[:, :, 2::2]
    own = np.array([terms * (soil == layer) for layer in range(layers)]).transpose(2, 0, 1, 3)
    own = own.reshape(len(own), -1, own.shape[3])
    values = own @ left - np.maximum(own, 0) @ (left + right - 2 * middle)
    lines = np.array([values, own @ (right - left)]).reshape(2, len(own), layers, len(terms), _STEPS)
    return np.ascontiguousarray(lines.transpose(2, 4, 3, 0, 1))


def _works(ground: Ground, g: FloatArray, facts: FloatArray, arm: FloatArray, turns: float) -> FloatArray:
    found, every = np.zeros((len(ground.works), _LAYER + 1, len(facts))), np.arange(len(facts))
    for number, own in enumerate(found):
        crossing = facts[:, at.FACTS + number * at.PER_CROSSING :].T
        is_cut = crossing[at.FROM_END] >= 0
        held = every, (facts[:, at.COUNT] - 1 - np.maximum(crossing[at.FROM_END], 0)).astype(np.int64)
        right, up, lever = np.where(is_cut, crossing[[at.RIGHT, at.UP, at.LEVER]], 0.0)
        is_element = ground.works[number, at.KIND] == at.ELEMENT
        own[[_TO_TAIL, _TO_HEAD]] = np.where(is_cut, crossing[[at.TO_TAIL, at.TO_HEAD]], 0.0) if is_element else 1.0
        own[_DRIVES] = -arm[held] * (up * g[at.SIN][held] * g[at.SECANT][held] + right) - turns * lever
        own[_LIFTS] = arm[held] * g[at.SECANT][held] * up
        own[_COS], own[_SIN], own[_LAYER] = g[at.COS][held], g[at.SIN][held], g[at.SOIL][held]
    return found


@inner_kernel
def _weight(ground: Ground, p: FloatArray, number: int) -> float:
    layers = len(ground.lines) - 2
    if number < layers:
        return float(p[at.FIRST_LAYER + number * at.PER_LAYER + at.GAMMA])
    return (
        float(p[at.FIRST_LAYER + layers * at.PER_LAYER + number - layers])
        if number - layers < len(ground.loads)
        else 1.0
    )


class Sums(NamedTuple):
    """Scratch for one sample, with a column for each surface. `held` drives too, once divided by F."""

    ratios: FloatArray
    driving: FloatArray
    held: FloatArray
    lifted: FloatArray  # by each of the works, times tan phi
    tilted: FloatArray  # tan phi sin alpha at each

    @classmethod
    def for_a(cls, screen: Screen) -> Self:
        works, _, count = screen.works.shape
        return cls(*np.empty((3, count)), *np.empty((2, works, count)))


@inner_kernel
def _sum_up(ground: Ground, screen: Screen, p: FloatArray, sums: Sums) -> None:
    """All that does not depend on F. Each loop writes one row, so that it is vectorised."""
    layers, count, weights = len(ground.lines) - 2, len(sums.ratios), screen.lines.shape[2] - 1
    driving, held, forces = sums.driving, sums.held, sums.ratios
    for s in range(count):
        driving[s] = held[s] = 0.0
    for number in range(weights + (layers if p[at.KH] else 0)):
        size = _weight(ground, p, number) if number < weights else p[at.KH] * _weight(ground, p, number - weights)
        for s in range(count):
            driving[s] += size * screen.driving[number, s]
    for k in range(len(ground.works)):
        first, own = at.FIRST_LAYER + layers * at.PER_LAYER + len(ground.loads) + k * at.PER_WORK, screen.works[k]
        strength, plate, bond = p[first + at.CAPACITY], p[first + at.PLATE], p[first + at.BOND]
        into, lifted, tilted = held if ground.works[k, at.PASSIVE] else driving, sums.lifted[k], sums.tilted[k]
        for s in range(count):
            forces[s] = min(strength, bond * own[_TO_TAIL, s], plate + bond * own[_TO_HEAD, s])
        for s in range(count):
            into[s] += forces[s] * own[_DRIVES, s]
        for layer in range(layers):
            t = p[at.FIRST_LAYER + layer * at.PER_LAYER + at.TAN]
            for s in range(count):
                lifted[s] = forces[s] * own[_LIFTS, s] * t if own[_LAYER, s] >= layer else lifted[s]
            for s in range(count):
                tilted[s] = t * own[_SIN, s] if own[_LAYER, s] >= layer else tilted[s]


@kernel
def ratios_at(ground: Ground, screen: Screen, p: FloatArray, fs: float, sums: Sums) -> None:
    """No more than each surface's resistance at this FS over its driving. It is NaN where that is not known."""
    ratios, count = sums.ratios, len(sums.ratios)
    for s in range(count):
        ratios[s] = 0.0
    for k in range(len(ground.lines) - 2):
        own = at.FIRST_LAYER + k * at.PER_LAYER
        r = p[own + at.TAN] / fs
        step = int(r * _STEPS_A_UNIT) if 0 <= r * _STEPS_A_UNIT < _STEPS else 0
        along = r * _STEPS_A_UNIT - step
        for term in range(screen.lines.shape[2]):
            size = r * _weight(ground, p, term - 1) if term else p[own + at.C] / fs
            size, line = size if size >= 0 and 0 <= along <= 1 else np.nan, screen.lines[k, step, term]
            for s in range(count):
                ratios[s] += size * (line[0, s] + along * line[1, s])
    for k in range(len(ground.works)):
        share = 1 / fs if ground.works[k, at.PASSIVE] else 1.0
        lifted, tilted, cos = sums.lifted[k], sums.tilted[k], screen.works[k, _COS]
        for s in range(count):
            ratios[s] -= share * lifted[s] / (fs * cos[s] + tilted[s])
    for s in range(count):
        driving = sums.driving[s] + sums.held[s] / fs
        ratios[s] = ratios[s] / driving if driving > 0 else np.nan


@inner_kernel
def weakest_by(ground: Ground, screen: Screen, p: FloatArray, sums: Sums) -> tuple[int, float]:
    """Begin a sample. Returns the surface that seems the weakest, or -1, and a guess of its FS.

    1 / ratio is nearly straight in FS.
    """
    _sum_up(ground, screen, p, sums)
    ratios, first, fs, last_fs, last = sums.ratios, -1, _FIRST_GUESS, 0.0, 0.0
    for _ in range(2):
        ratios_at(ground, screen, p, fs, sums)
        least = _NO_DANGER
        for s in range(len(ratios)):
            if 0 < ratios[s] < least:
                first, least = s, ratios[s]
        step = (1 - 1 / least) * (fs - last_fs) / (1 / least - last)
        last_fs, last = fs, 1 / least
        fs += step if -fs < step < _NO_DANGER else 0.0
    return first, fs
