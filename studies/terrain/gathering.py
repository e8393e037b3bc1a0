"""What is kept of each tile once its rasters are written: sums, the houses' threats, and small pictures."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...models.arrays import FloatArray, Raster
from ..inputs.gis.grid import Box
from .tiles import Mapped, Threat

_PICTURE = 1700  # pixels along its longer side, at most
CLIFF = 60.0  # degrees


class ZoneSums(NamedTuple):
    """Over a zone's cells. `angle` and `water` are weighted by the `doubt`, which is Pf (1 - Pf)."""

    cells: float
    pf: float
    doubt: float
    angle: float
    water: float


class Gathered:
    """A pixel of the `pictures` has the worst of `step` by `step` cells, and their mean height."""

    def __init__(self, frame: Box, zones: int) -> None:
        self.frame, self.step = frame, 2 ** max(int(np.ceil(np.log2(max(frame.shape) / _PICTURE))), 0)
        self.pictures: dict[str, Raster] = {}
        self.totals, self.greatest = defaultdict[str, float](float), defaultdict[str, float](float)
        self.threats: list[Threat] = []
        self.cliffs = self.without_soil = 0
        self._sums: FloatArray = np.zeros((len(ZoneSums._fields), zones))

    @property
    def zones(self) -> list[ZoneSums]:
        return [ZoneSums(*own) for own in self._sums.T.tolist()]

    @property
    def cells(self) -> int:
        return int(self._sums[0].sum())

    def add(self, core: Box, mapped: Mapped) -> None:
        layers, is_mapped = mapped.layers, np.isfinite(mapped.layers["pf"])
        pf, zones = layers["pf"][is_mapped].astype(float), mapped.traits["zone"][is_mapped].astype(np.int64)
        doubt = pf * (1 - pf) + 1e-12
        each = (None, pf, doubt, doubt * layers["slope"][is_mapped], doubt * layers["water_height"][is_mapped])
        self._sums += [np.bincount(zones, own, self._sums.shape[1]) for own in each]
        self.cliffs += int(np.count_nonzero(layers["slope"] > CLIFF))
        self.without_soil += int(np.count_nonzero(np.isfinite(layers["slope"]) & ~is_mapped))
        self.threats += [Threat(*own) for own in mapped.threats.tolist()]
        self._draw("heights", core, _pooled_mean(self._blocks(mapped.traits["heights"])))
        for stem, own in layers.items():
            if stem.startswith(("pf_", "reach", "slope", "calibrated")):
                self.totals[stem] += float(own[is_mapped].sum(dtype=float))
                self.greatest[stem] = float(own[is_mapped].max(initial=self.greatest[stem]))
                self._draw(stem, core, np.fmax.reduce(np.fmax.reduce(self._blocks(own), axis=1), axis=2))

    def _blocks(self, values: Raster) -> Raster:
        padded = np.pad(values, [(0, -own % self.step) for own in values.shape], constant_values=np.nan)
        return padded.reshape(len(padded) // self.step, self.step, -1, self.step)

    def _draw(self, stem: str, core: Box, pixels: Raster) -> None:
        if stem not in self.pictures:
            self.pictures[stem] = np.full([-(-own // self.step) for own in self.frame.shape], np.nan, dtype=np.float32)
        top, left = (core.top - self.frame.top) // self.step, (core.left - self.frame.left) // self.step
        self.pictures[stem][top : top + pixels.shape[0], left : left + pixels.shape[1]] = pixels


def _pooled_mean(blocks: Raster) -> Raster:
    counts = np.isfinite(blocks).sum(axis=(1, 3))
    return np.asarray(np.nansum(blocks, axis=(1, 3)) / np.where(counts, counts, np.nan), dtype=np.float32)
