"""What an engineer should know about a critical surface before trusting its FS."""

import itertools
from collections.abc import Iterator

import numpy as np

from ...models import NoSolutionError, factor_of_safety
from ...models.methods.slice_table import SMALL_M_ALPHA, SliceTable
from ...models.search.critical import Surface
from ...models.search.solution import Solution
from ..results.cautions import Caution, caution
from ..results.verdict import NOTABLY_LOWER
from ..scenario.slopes import SectionScenario
from ..scenario.soils import Earth
from ..scenario.variables import MEANS

_WEAKER = 2 / 3
_THIN_SEAM, _THIN_MANTLE = 0.25, 0.5  # of the relief


def table_cautions(table: SliceTable, method: str) -> Iterator[Caution]:
    if not (terms := table.terms(method)):
        return
    normal = terms["normal"]
    if pulled := int((normal < -1e-6 * np.abs(normal).max()).sum()):
        yield caution("negative_normal", pulled=pulled, slices=len(normal))
    least = float(terms["m_alpha"].min())
    if method != "fellenius" and least < SMALL_M_ALPHA:
        yield caution("small_m_alpha", least=least)


def section_cautions(scenario: SectionScenario, solved: dict[str, Solution | None]) -> Iterator[Caution]:
    """`solved` has each method's solution at the means."""
    if first := solved[scenario.methods[0]]:
        yield from table_cautions(first.table, first.stand_in or first.method)
        if first.lifted:
            yield caution("wet_face")
        yield from _of_surface(scenario, first)
    yield from (caution("method_unsolved", method=method) for method, own in solved.items() if not own)
    for own in solved.values():
        if own and own.stand_in:
            yield caution("stand_in", method=own.method, other=own.stand_in)
    fs = {method: own.fs if own else 0.0 for method, own in solved.items()}
    if scenario.section.water is not None and fs.get("fellenius", np.inf) < 0.8 * fs.get("bishop", 0.0):
        yield caution("fellenius_too_low")


def _of_surface(scenario: SectionScenario, solution: Solution) -> Iterator[Caution]:
    slip, section = solution.slip, scenario.section
    if not slip.circle and solution.method in ("bishop", "fellenius"):
        yield caution("method_for_circles")
    if not isinstance(scenario.surface, str):
        yield caution("given_surface")
        return
    x, y = slip.points.T
    to_edge = min(x.min() - section.ground[0, 0], section.ground[-1, 0] - x.max())
    if to_edge < 0.002 * np.ptp(x) and scenario.site.has_drawn_ground:
        yield caution("at_the_edge")
    if slip.depth < 0.02 * section.relief and not section.min_depth:
        yield caution("thin_skin")
    on_base = y.min() < section.bottom + 0.002 * slip.depth
    if scenario.surface == "circular" and on_base and scenario.site.has_firm_base:
        fs = other_fs(scenario, solution.method, "composite")
        if fs * NOTABLY_LOWER < solution.fs:
            yield caution("composite_is_lower", fs=fs, surface="composite")
    if scenario.surface == "noncircular":
        return
    if solution.method in ("spencer", "morgenstern_price"):
        fs = other_fs(scenario, "bishop", "circular")
        if fs * NOTABLY_LOWER < solution.fs:
            yield caution("bishop_is_lower", fs=fs)
    if has_weak_seam(scenario):
        yield caution("weak_seam", surface="noncircular")


def other_fs(scenario: SectionScenario, method: str, surface: Surface) -> float:
    try:
        return factor_of_safety(scenario.section, scenario.materials(MEANS), method, surface).fs
    except NoSolutionError:
        return np.inf


def circles_may_miss(scenario: SectionScenario) -> bool:
    """Whether they are searched in layers or over a near base."""
    if not isinstance(scenario.surface, str) or scenario.surface == "noncircular":
        return False
    section, natural = scenario.section, scenario.layers[2 if scenario.placement else 0 :]
    is_layered = len({own.name for own in natural if isinstance(own, Earth)}) > 1
    is_near = scenario.site.has_firm_base and section.ground[:, 1].min() - section.bottom < _THIN_SEAM * section.relief
    return bool(is_layered or is_near or has_weak_seam(scenario))


def fs_along_seam(scenario: SectionScenario, on_circles: float) -> float | None:
    """On slips of any shape, by Spencer, where circles may miss them.

    No contrast of strength shows every weak layer, as water may make one. So any layered slope that passes is tried.
    """
    passes = on_circles >= scenario.heading.required_fs
    if not (circles_may_miss(scenario) and (passes or has_weak_seam(scenario))):
        return None
    return fs if np.isfinite(fs := other_fs(scenario, "spencer", "noncircular")) else None


def has_weak_seam(scenario: SectionScenario) -> bool:
    """A thin layer under a much stronger one, or on one, as a mantle of soil lies on rock.

    Strengths are compared at the stress of half the slope's height.
    """
    soils, section = scenario.materials(MEANS).soils, scenario.section
    stress = soils[0].gamma * section.relief / 2
    tops = section.layer_tops()[1][: len(soils) + 1]
    thickness = (tops[:-1] - tops[1:]).max(axis=1)
    present = [k for k, layer in enumerate(scenario.layers) if isinstance(layer, Earth) and thickness[k] > 0]
    strength = [float(soil.c + soil.c_suction + stress * np.tan(np.radians(soil.phi))) for soil in soils]
    for upper, lower in itertools.pairwise(present):
        is_fill = scenario.placement is not None and upper == 0
        is_seam = strength[lower] < _WEAKER * strength[upper] and thickness[lower] < _THIN_SEAM * section.relief
        is_mantle = strength[upper] < _WEAKER * strength[lower] and thickness[upper] < _THIN_MANTLE * section.relief
        if not is_fill and (is_seam or is_mantle):
            return True
    return False
