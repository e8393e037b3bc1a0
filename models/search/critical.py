"""Each sample's least FS, from a shortlist of surfaces that full searches keep honest."""

from typing import Literal

import numpy as np

from ..arrays import FloatArray, IntArray, Number
from ..ground.materials import Materials, Packed
from ..ground.section import Section
from ..kernels.threads import over_rows
from ..methods.solve import method_number
from ..slices.given import Circle, Polyline, given_slips
from ..slices.slip import Slip
from ..slices.view import View
from . import circular
from .searcher import NOTHING, Searcher
from .shortlist import Shortlist
from .spread import Marks

Surface = Literal["circular", "composite", "noncircular"] | Circle | Polyline


class CriticalSurfaces:
    """The least FS of a section by one method, for any number of samples.

    `learn` runs full searches and keeps each surface that beats the shortlist in `slips`. `fs` then
    takes the minimum over the shortlist alone, which is about a thousand times cheaper.
    """

    def __init__(self, section: Section, method: str = "bishop", surface: Surface = "circular") -> None:
        if isinstance(surface, str) and surface not in ("circular", "composite", "noncircular"):
            raise ValueError(f"Unknown surface {surface!r}. Choose circular, composite or noncircular.")
        self.section, self.surface, self._method = section, surface, method_number(method)
        self._views = [View(section, mirrored, surface == "composite") for mirrored in (False, True)]
        self.slips: list[Slip] = []
        if isinstance(surface, str):
            self._views = [view for view in self._views if view.can_slide]
        else:
            self.slips = given_slips(self._views, surface)
        self._searchers = [Searcher(view, self._method, surface == "noncircular") for view in self._views]
        self._index()

    @property
    def searches(self) -> bool:
        return isinstance(self.surface, str)

    def _index(self) -> None:
        self._shortlists = [Shortlist(view, self.slips) for view in self._views]

    def keep(self, slips: list[Slip]) -> None:
        self.slips += slips
        self._index()

    def _pack(self, materials: Materials) -> Packed:
        packed = materials.packed(self.section.bottom)
        section = self.section
        packed.check(section.layers, len(section.loads), section.stations is not None, len(section.works))
        return packed

    def fs(self, materials: Materials, among: list[Slip] | None = None) -> tuple[FloatArray, IntArray]:
        """Each sample's FS (NaN if no surface has one) and its surface's index in `slips` or `among`.

        In a random field each realisation goes on to a local search from its best circle.
        """
        packed = self._pack(materials)
        lists = self._shortlists if among is None else [Shortlist(view, among) for view in self._views]
        fs, winner = np.full(len(packed), np.inf), np.full(len(packed), -1, dtype=np.int64)
        refine = materials.fields is not None and among is None
        screens = [own.screen_for(self._method, packed) for own in lists]

        def task(rows: slice) -> None:
            samples = packed.rows(rows)
            for shortlist, screen in zip(lists, screens, strict=True):
                shortlist.lower(self._method, samples, packed.fields[rows], fs[rows], winner[rows], screen)
            if refine:
                self._refine(samples, packed.fields[rows], fs[rows], winner[rows])

        over_rows(task, len(packed), 32 if refine else 256 if materials.profiles else 2048)
        return np.where(np.isinf(fs), np.nan, fs), winner

    def fs_on_each(self, materials: Materials, slips: list[Slip], cutoff: Number) -> FloatArray:
        """A row for each sample and a column for each slip, with infinity where there is no FS under the `cutoff`."""
        packed = self._pack(materials)
        samples, fs = packed.rows(slice(None)), np.full((len(slips), len(packed)), cutoff)

        def task(rows: slice) -> None:
            for slip, own in zip(slips[rows], fs[rows], strict=True):
                winner = np.empty(len(own), dtype=np.int64)
                Shortlist(slip.view, [slip]).lower(self._method, samples, packed.fields, own, winner)

        over_rows(task, len(slips), 16)
        return np.where(fs < cutoff, fs, np.inf).T

    def spread(self, materials: Materials, marks: Marks, ceiling: float) -> list[Slip]:
        """For the first sample, the weakest slip that ends at each mark, if its FS is under the `ceiling`."""
        packed = self._pack(materials)
        sample, searchers = packed.rows(slice(1))[0], self._searchers if self.searches else []
        return [slip for own in searchers for slip in own.spread(sample, packed.fields[0], marks, ceiling)]

    def _refine(self, samples: FloatArray, fields: FloatArray, fs: FloatArray, winner: IntArray) -> None:
        for view in self._views:
            own = [i for i, w in enumerate(winner) if w >= 0 and self.slips[w].view is view]
            own = [i for i in own if self.slips[winner[i]].search_point is not None]
            if own:
                points, found = (
                    np.array([self.slips[w].search_point for w in winner[own]]),
                    np.empty(len(own)),
                )
                circular.refine_circles(
                    view.ground, view.work(), self._method, samples[own], fields[own], points, found
                )
                fs[own] = np.minimum(fs[own], found)

    def search(self, materials: Materials) -> tuple[FloatArray, list[Slip | None]]:
        """A fresh full search for each sample: its FS (NaN if no surface has one) and its surface."""
        if not self.searches:
            given, winner = self.fs(materials)
            return given, [self.slips[w] if w >= 0 else None for w in winner]
        return self._search(materials, None)

    def _search(self, materials: Materials, seed: int | None) -> tuple[FloatArray, list[Slip | None]]:
        """By the ordinary search, or with a `seed` by the random one."""
        packed = self._pack(materials)
        found = [NOTHING] * len(packed)

        def task(rows: slice) -> None:
            i, sample, field = rows.start, packed.rows(rows)[0], packed.fields[rows.start]
            for searcher in self._searchers:
                if seed is None:
                    own = searcher.search(sample, field)
                else:
                    own = searcher.search_at_random(sample, field, np.random.default_rng([seed, i]))
                if own.fs < found[i].fs:
                    found[i] = own

        over_rows(task, len(packed), 1)
        return np.array([own.fs if own.slip else np.nan for own in found]), [own.slip for own in found]

    def learn(self, materials: Materials, tolerance: float = 1e-3) -> FloatArray:
        """Search each sample in full, and keep the surfaces that win by more than `tolerance`.

        Returns each sample's gap beforehand: how far `fs` was above the search's, as a share of it
        (or of 0.5, if that is more: an FS near zero fails whatever its last digits).
        """
        return self._keep_winners(materials, None, tolerance)

    def cross_check(self, materials: Materials, seed: int, tolerance: float = 1e-3) -> FloatArray:
        """As `learn`, but by a search of another kind, which can find what `learn` misses."""
        return self._keep_winners(materials, seed, tolerance)

    def _keep_winners(self, materials: Materials, seed: int | None, tolerance: float) -> FloatArray:
        listed = np.nan_to_num(self.fs(materials)[0], nan=np.inf)
        if not self.searches:
            return np.zeros(len(listed))
        searched, slips = self._search(materials, seed)

        def gaps() -> FloatArray:
            return np.where(np.isnan(searched), 0.0, np.maximum(listed - searched, 0) / np.fmax(searched, 0.5))

        before = gaps()
        for i in range(len(slips)):
            if (slip := slips[i]) and gaps()[i] > tolerance:
                self.slips.append(slip)
                if materials.fields is None:  # A realisation's surface seldom serves another.
                    listed = np.fmin(listed, self.fs(materials, [slip])[0])
        self._index()
        return before
