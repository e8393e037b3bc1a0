"""The surfaces that are critical for some sample, sliced once, and the kernel that scans them."""

import math

import numpy as np

from .. import layout as at
from ..arrays import FloatArray, IntArray
from ..compiling import kernel
from ..layout import Ground
from ..loading import load
from ..methods.solve import solve
from ..slip import Slip
from ..view import View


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
    for i in range(len(samples)):
        for s in range(len(slices)):
            load(ground, slices[s], facts[s], samples[i], fields[i], forces)
            fs = solve(method, slices[s], facts[s], forces, best[i])
            if 0 <= fs < best[i]:
                best[i], winner[i] = fs, numbers[s]


class Shortlist:
    """One view's surfaces, in contiguous arrays."""

    def __init__(self, view: View, slips: list[Slip]) -> None:
        self.view = view
        own = [number for number, slip in enumerate(slips) if slip.view is view]
        self._numbers = np.array(own, dtype=np.int64)
        self._facts = np.array([slips[number].facts for number in own]).reshape(-1, at.FACTS)
        width = 8 * math.ceil(self._facts[:, at.COUNT].max(initial=1) / 8)
        self._slices = np.zeros((len(own), len(view.work().slices), width))
        for row, number in enumerate(own):
            self._slices[row, :, : slips[number].slices.shape[1]] = slips[number].slices

    def lower(
        self, method: int, samples: FloatArray, fields: FloatArray, best: FloatArray, winner: IntArray
    ) -> None:
        forces = np.empty((at.FORCES, self._slices.shape[2]))
        scan(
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
