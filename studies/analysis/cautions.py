"""What an engineer should know about a critical surface before trusting its FS."""

from collections.abc import Iterator

import numpy as np

from ...models import NoSolutionError, factor_of_safety
from ...models.methods.slice_table import SMALL_M_ALPHA, SliceTable
from ...models.search.critical import Surface
from ...models.search.solution import Solution
from .inputs import Draw
from .slope_state import SlopeState

_NOTABLY = 1.03


def table_cautions(table: SliceTable, method: str) -> Iterator[str]:
    if not (terms := table.terms(method)):
        return
    if pulled := int((terms["normal"] < -1e-6 * np.abs(terms["normal"]).max()).sum()):
        yield (
            f"The base normal force is negative on {pulled} of {len(terms['normal'])} slices. "
            "A tension crack may lower FS."
        )
    if method != "fellenius" and (least := terms["m_alpha"].min()) < SMALL_M_ALPHA:
        yield f"The least m-alpha is {least:.2f}, under 0.2. Compare FS with that of another method."


def cautions(state: SlopeState, solution: Solution) -> Iterator[str]:
    slip, section, search = solution.slip, state.section, state.slope.surface.search
    yield from table_cautions(solution.table, solution.method)
    if not slip.circle and solution.method in ("bishop", "fellenius"):
        yield "Bishop and Fellenius are meant for circles. On this surface, use Spencer."
    if not search:
        yield "Only the given surface was analysed. Another may be weaker, and Pf higher."
        return
    x, y = slip.points.T
    if min(x.min() - section.ground[0, 0], section.ground[-1, 0] - x.max()) < 0.002 * np.ptp(x) and state.slope.ground:
        yield "The critical surface ends at the edge of the section. Extend the ground."
    if slip.depth < 0.02 * section.relief and not section.min_depth:
        yield "The critical surface is a thin skin. To see deeper slides, set min_depth."
    on_base = y.min() < section.bottom + 0.002 * slip.depth
    if search == "circular" and on_base and state.slope.bottom is not None:
        fs = _other(state, solution.method, "composite")
        if fs * _NOTABLY < solution.fs:
            yield f'A surface that follows the firm base has FS {fs:.3f}. Set surface to "composite".'
    if search != "noncircular" and solution.method in ("spencer", "morgenstern_price"):
        fs = _other(state, "bishop", "circular")
        if fs * _NOTABLY < solution.fs:
            yield (
                f"Bishop gives FS {fs:.3f}, perhaps on a circle where this method has no solution. Use the lower value."
            )
    if search != "noncircular" and _has_weak_seam(state):
        yield 'A layer is much weaker than those around it, and circles may miss it. Try surface "noncircular".'


def _other(state: SlopeState, method: str, surface: Surface) -> float:
    try:
        return factor_of_safety(state.section, state.materials(Draw()), method, surface).fs
    except NoSolutionError:
        return np.inf


def _has_weak_seam(state: SlopeState) -> bool:
    """A thin layer with under two thirds of the strength of the one above, at the stress of half the slope's height."""
    soils, section = state.materials(Draw()).soils, state.section
    strengths = [float(s.c + soils[0].gamma * section.relief / 2 * np.tan(np.radians(s.phi))) for s in soils]
    thickness = -np.diff(section.layer_tops()[1][: len(soils) + 1], axis=0).min(axis=1)
    thin = [k for k in range(1, len(soils)) if state.layers[k - 1] and 0 < thickness[k] < 0.25 * section.relief]
    return any(strengths[k] < strengths[k - 1] * 2 / 3 for k in thin)
