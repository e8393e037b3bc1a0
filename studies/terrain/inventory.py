"""A map beside the past slides: its score, and a map that is fitted to them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...models.arrays import BoolArray, FloatArray, Raster
from ..inputs.gis.grid import Box
from ..inputs.gis.places import SCAR, Slides
from ..inputs.gis.site import Site
from ..results.cautions import Caution, caution
from ..results.maps import Skill
from .calibration import Fit, held_out
from .skill import Known, blocks_of, score
from .tiles import Mapped

_TO_SCORE, _TO_FIT = 5, 30  # places of each kind
_TRIED, _KEPT = 100_000, 10_000  # cells at random, where no stable places are given


class Calibrated(NamedTuple):
    """`rate` is the share of the mapped cells that hold a slide."""

    fit: Fit
    rate: float

    def layer(self, mapped: Mapped) -> Raster:
        return np.where(np.isnan(mapped.layers["pf"]), np.float32(np.nan), self.fit.chance(_traits(mapped), self.rate))


class Compared(NamedTuple):
    skill: Skill | None
    calibrated: Calibrated | None
    cautions: list[Caution]


def _traits(mapped: Mapped) -> list[Raster]:
    return [
        mapped.layers["pf"],
        mapped.layers["slope"],
        *(mapped.traits[own] for own in ("catchment", "bulge", "heights")),
    ]


def compare(site: Site, slides: Slides, each: Iterable[tuple[Box, Mapped]]) -> Compared:
    seed, is_random = site.study.analysis.seed, bool(slides.is_slide.all())
    others = _at_random(site.frame, slides.cells, seed) if is_random else np.empty((0, 2))
    cells, is_slide = np.vstack([slides.cells, others]), np.pad(slides.is_slide, (0, len(others)))
    traits, mapped_cells = np.full((5, len(cells)), np.nan), 0
    for core, mapped in each:
        here = np.flatnonzero(core.holds(cells))
        places, is_other = cells[here] - [core.left, core.top], here >= len(slides.cells)
        spreads = slides.spreads[here[is_other] % len(slides.spreads)]
        places[is_other] = _near_the_top(places[is_other], spreads, mapped.traits["heights"])
        columns, rows = places.astype(np.int64).T
        traits[:, here] = [own[rows, columns] for own in _traits(mapped)]
        mapped_cells += int(np.isfinite(mapped.layers["pf"]).sum())
    is_used = np.isfinite(traits).all(axis=0)
    lost = int((~is_used[: len(slides.cells)]).sum())
    cautions = [caution("slides_off_the_map", count=lost, total=len(slides.cells))] * bool(lost)
    is_used &= np.cumsum(is_used & ~is_slide) * is_random <= _KEPT
    cells, is_slide, traits = cells[is_used], is_slide[is_used], traits[:, is_used]
    if (fewest := _fewest(is_slide)) < _TO_SCORE:
        return Compared(None, None, [*cautions, caution("too_few_to_score", least=_TO_SCORE)])
    known = Known(is_slide, blocks_of(cells * site.dem.grid.cell, is_slide))
    unseen = held_out(traits, known) if fewest >= _TO_FIT else None
    skill = Skill(
        slides=int(is_slide.sum()),
        others=int((~is_slide).sum()),
        others_are_random=is_random,
        pf=score(traits[0], known, seed),
        slope=score(traits[1], known, seed),
        calibrated=None if unseen is None else score(unseen, known, seed),
    )
    cautions += [caution("surveyed_everywhere")] * (not site.area)
    if unseen is None:
        return Compared(skill, None, [*cautions, caution("too_few_to_fit", least=_TO_FIT)])
    rate = min(len(np.unique(np.floor(cells[is_slide]), axis=0)) / mapped_cells, 0.5)
    return Compared(skill, Calibrated(Fit.to(traits, is_slide), rate), cautions)


def _near_the_top(places: FloatArray, spreads: FloatArray, heights: Raster) -> FloatArray:
    """Each place as if a slide's outline lay around it. A fit would else learn how the slides' cells were picked."""
    around = (places[:, None] + spreads).clip(0, np.array(heights.shape[::-1]) - 0.5)
    levels = heights[around[:, :, 1].astype(np.int64), around[:, :, 0].astype(np.int64)]
    each, ranks = np.arange(len(places)), (SCAR * np.isfinite(levels).sum(axis=1)).astype(np.int64)
    return np.asarray(around[each, np.argsort(levels, axis=1, kind="stable")[each, ranks]])


def _fewest(is_slide: BoolArray) -> int:
    return int(min(is_slide.sum(), (~is_slide).sum()))


def _at_random(frame: Box, slides: FloatArray, seed: int) -> FloatArray:
    """The middles of cells that hold no slide."""
    columns, rows = (slides[frame.holds(slides)] - [frame.left, frame.top]).astype(np.int64).T
    numbers = np.random.default_rng([seed, 33]).choice(frame.size, min(_TRIED, frame.size), replace=False)
    rows, columns = np.divmod(numbers[~np.isin(numbers, rows * frame.shape[1] + columns)], frame.shape[1])
    return np.asarray(np.column_stack([columns + frame.left, rows + frame.top]) + 0.5)
