"""The surfaces that are critical for some sample, sliced once, and the kernel that scans them."""

import math

import numpy as np

from ..arrays import FloatArray, IntArray
from ..ground.materials import Packed
from ..kernels import layout as at
from ..kernels.compiling import kernel
from ..kernels.layout import Ground
from ..methods.passive import safety
from ..slices.loading import load
from ..slices.slip import Slip
from ..slices.soaking import read_rain
from ..slices.view import View
from .screen import Screen, Sums, can_screen, ratios_at, screen_of, weakest_by

_BATCH = 32  # samples that meet one surface while it is in the nearest cache
_STALE = 0.97  # A screen is passed again once FS has fallen so far.
_ROOM = 1.03  # above a guess of FS
_WORTH_A_SCREEN = 1000  # samples
_LANES = 4  # numbers in a vector register


@kernel
def scan(
    ground: Ground,
    slices: FloatArray,
    facts: FloatArray,
    numbers: IntArray,
    method: int,
    samples: FloatArray,
    fields: FloatArray,
    forces: FloatArray,
    best: FloatArray,
    winner: IntArray,
) -> None:
    """Lower each sample's `best` FS to the least over the surfaces, and note the `winner`'s number."""
    for start in range(0, len(samples), _BATCH):
        for s in range(len(slices)):
            geometry, own = slices[s], facts[s]
            for i in range(start, min(start + _BATCH, len(samples))):
                if len(ground.stations) and (i == start or samples[i, -1] != samples[i - 1, -1]):
                    read_rain(ground, geometry, int(own[at.COUNT]), samples[i], forces)
                load(ground, geometry, own, samples[i], fields[i], forces)
                fs = safety(method, geometry, own, forces, best[i])
                if 0 <= fs < best[i]:
                    best[i], winner[i] = fs, numbers[s]


@kernel
def scan_screened(
    ground: Ground,
    slices: FloatArray,
    facts: FloatArray,
    numbers: IntArray,
    method: int,
    samples: FloatArray,
    fields: FloatArray,
    forces: FloatArray,
    best: FloatArray,
    winner: IntArray,
    screen: Screen,
    sums: Sums,
) -> None:
    """As `scan`. The surface that seems the weakest goes first, and then only those that the `screen` cannot clear."""
    for i in range(len(samples)):
        p, cleared_at = samples[i], math.inf
        first, guess = weakest_by(ground, screen, p, sums)
        for turn in range(-1 if first >= 0 else 0, len(slices)):
            s, cutoff = (turn, best[i]) if turn >= 0 else (first, min(best[i], _ROOM * guess))
            if turn >= 0 and (turn == 0 or best[i] < _STALE * cleared_at):
                cleared_at = best[i]
                ratios_at(ground, screen, p, cleared_at, sums)
            if turn >= 0 and (winner[i] == numbers[s] or sums.ratios[s] >= 1):
                continue
            load(ground, slices[s], facts[s], p, fields[i], forces)
            fs = safety(method, slices[s], facts[s], forces, cutoff)
            if 0 <= fs < best[i]:
                best[i], winner[i] = fs, numbers[s]


def _filled_out(slices: FloatArray, count: int) -> FloatArray:
    """With weightless slivers at the toe, so that the loops over slices end on a whole vector."""
    sliver = slices[:, :1].copy()
    sliver[at.AREA :], sliver[[at.RISE, at.WATER_RISE, at.DRAIN_RISE, at.SHAPE]], sliver[at.WIDTH] = 0.0, 0.0, 1e-30
    return np.hstack([*[sliver] * (count - slices.shape[1]), slices])


class Shortlist:
    """One view's surfaces, in contiguous arrays."""

    def __init__(self, view: View, slips: list[Slip]) -> None:
        self.view = view
        self._screens: dict[tuple[int, bytes], Screen] = {}
        own = [number for number, slip in enumerate(slips) if slip.view is view]
        self._numbers = np.array(own, dtype=np.int64)
        self._facts = np.array([slips[number].facts for number in own]).reshape(-1, len(view.work().facts))
        counts = _LANES * np.ceil(self._facts[:, at.COUNT] / _LANES).astype(int)
        self._facts[:, at.COUNT] = counts
        self._slices = np.zeros((len(own), len(view.work().slices), counts.max(initial=1)))
        for row, (number, count) in enumerate(zip(own, counts, strict=True)):
            self._slices[row, :, :count] = _filled_out(slips[number].slices, count)

    def screen_for(self, method: int, packed: Packed) -> Screen | None:
        """None if it would not pay, or cannot be made. The last one is kept."""
        ground, count = self.view.ground, len(self._slices)
        if count < 4 or len(packed) < _WORTH_A_SCREEN or not can_screen(ground, method, packed):
            return None
        key = method, packed.fixed[at.GAMMA_W : at.FIRST_LAYER].tobytes()
        if key not in self._screens:
            self._screens = {key: screen_of(ground, self._slices, self._facts, method, packed)}
        return self._screens[key]

    def lower(
        self,
        method: int,
        samples: FloatArray,
        fields: FloatArray,
        best: FloatArray,
        winner: IntArray,
        screen: Screen | None = None,
    ) -> None:
        forces = np.zeros((at.FORCES, self._slices.shape[2]))
        given = (
            self.view.ground,
            self._slices,
            self._facts,
            self._numbers,
            method,
            samples,
            fields,
            forces,
            best,
            winner,
        )
        if screen:
            scan_screened(*given, screen, Sums.for_a(screen))
        else:
            scan(*given)
