"""Quick plots for a notebook. Matplotlib is slow to import, so this module is imported only when one is asked for."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.markers import CARETDOWN

from .ground.lines import level
from .ground.works import Element, Piles

if TYPE_CHECKING:
    from .ground.section import Section
    from .search.solution import Solution

_EARTH = ("#E8DCC0", "#CDB891", "#DDD5CB", "#B9A78F", "#EFE6B8", "#C4C9A8")
_GROUND, _WATER, _SLIP, _STEEL = "#3B3024", "#0066CC", "#B3261E", "#37474F"


def plot_section(section: "Section", axes: Axes | None) -> Axes:
    axes = axes or pyplot.figure().add_subplot()
    x, tops = section.layer_tops()
    for layer in range(section.layers):
        axes.fill_between(x, tops[layer + 1], tops[layer], color=_EARTH[layer % len(_EARTH)], lw=0)
    axes.plot(*section.ground.T, color=_GROUND, lw=1.4, label="_ground")
    if section.water_table:
        water = section.water_table.outline()
        marked = np.linspace(water[0, 0], water[-1, 0], 12)[1:-1]
        axes.plot(*water.T, color=_WATER, lw=1.2, label="water")
        axes.plot(marked, level(water, marked), color=_WATER, ls="", marker=CARETDOWN)
    for span in section.loads:
        under = np.linspace(*span, 20)
        ground = level(section.ground, under)
        axes.fill_between(under, ground, ground + 0.06 * (section.relief or 1), fc="none", ec=_SLIP, hatch="|||")
    for own in section.works:
        if isinstance(own, Element):
            axes.plot(*np.transpose([own.head, own.tail]), color=_STEEL, lw=1.3)
        elif isinstance(own, Piles):
            axes.plot([own.x, own.x], [float(level(section.ground, own.x)), own.tip], color=_STEEL, lw=3.5)
    axes.set(xlabel="Distance (m)", ylabel="Elevation (m)", aspect="equal")
    return axes


def plot_solution(solution: "Solution", axes: Axes | None) -> Axes:
    """Close around the slip, which may be small beside its section."""
    section, points = solution.slip.view.section, solution.slip.points
    axes = plot_section(section, axes)
    for x, y in points:
        axes.plot([x, x], [y, float(level(section.ground, x))], color=_GROUND, lw=0.3)
    axes.plot(*points.T, color=_SLIP, lw=2, label=f"{solution.method}, FS {solution.fs:.3f}")
    margin = 0.5 * float(np.ptp(points, axis=0).max())
    (left, low), (right, _) = points.min(axis=0) - margin, points.max(axis=0) + margin
    high = float(level(section.ground, np.linspace(left, right, 50)).max()) + 0.4 * margin
    axes.set(xlim=(max(left, section.ground[0, 0]), min(right, section.ground[-1, 0])))
    axes.set(ylim=(max(low + 0.6 * margin, section.bottom), high))
    axes.legend(frameon=False)
    return axes
