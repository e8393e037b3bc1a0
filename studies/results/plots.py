"""A quick plot for a notebook. Matplotlib is slow to import, so this module is imported only when one is asked for."""

from typing import TYPE_CHECKING, NamedTuple

from matplotlib import pyplot
from matplotlib.axes import Axes

from ..language.cautions import LEAST_CHANCE

if TYPE_CHECKING:
    from .whole import Results

_MOST_ROWS = 30
_MARKERS = "osD^vP"


class _Mark(NamedTuple):
    name: str
    condition: str
    fs: float
    pf: float | None


def _marks(results: "Results") -> list[_Mark]:
    """A wall's FS is the least of its checks."""
    marks = [
        _Mark(own.slope, own.condition, own.first_fs, None if own.pf is None else own.pf_or_bound)
        for own in results.results
    ]
    for wall in results.walls:
        fs = min(check.fs for check in wall.every_check.values() if check.fs is not None)
        marks.append(_Mark(f"wall {wall.wall}", wall.condition, fs, None if wall.pf is None else wall.pf_or_bound))
    return marks


def _as_text(name: str) -> str:
    """Matplotlib would read what is between dollar signs as a formula, and drop a label that starts with _."""
    return "\u200b" * name.startswith("_") + name.replace("$", r"\$")


def plot_results(results: "Results", figure: str | None, axes: Axes | None) -> Axes:
    marks = _marks(results)
    if figure not in (None, "pf", "fs"):
        raise ValueError(f"Unknown figure {figure!r}. Choose pf or fs.")
    is_pf = figure == "pf" or (figure is None and all(own.pf is not None for own in marks))
    if is_pf:
        marks = sorted((own for own in marks if own.pf is not None), key=lambda own: -(own.pf or 0.0))
    else:
        marks.sort(key=lambda own: own.fs)
    every = list(dict.fromkeys(own.name for own in marks))
    names = every[:_MOST_ROWS]
    axes = axes or pyplot.figure(figsize=(6.4, 1.6 + 0.3 * len(names)), layout="constrained").add_subplot()
    for number, condition in enumerate(dict.fromkeys(own.condition for own in _marks(results))):
        shown = [own for own in marks if own.condition == condition and own.name in names]
        x = [max(own.pf or 0.0, LEAST_CHANCE) if is_pf else own.fs for own in shown]
        rows = [names.index(own.name) for own in shown]
        axes.plot(x, rows, _MARKERS[number % len(_MARKERS)], alpha=0.8, label=_as_text(condition))
    if is_pf:
        axes.set(xscale="log", xlim=(LEAST_CHANCE / 1.5, 1.5), xlabel="Pf given the condition (1e-6: that or less)")
    else:
        axes.axvline(1, color="#B3261E", lw=1)
        axes.set(xlabel="Factor of safety")
    axes.set(yticks=range(len(names)), yticklabels=list(map(_as_text, names)), ylim=(max(len(names), 1) - 0.5, -0.5))
    remarks = [f"the worst {len(names)} of {len(every)}"] * (len(every) > len(names))
    remarks += [f"{len(results.failed)} not computed"] * bool(results.failed)
    remarks += ["scatter assumed"] * (is_pf and any(own.assumed for own in results.assessed))
    axes.set_title("; ".join(remarks), loc="right", fontsize="small")
    axes.grid(axis="y", lw=0.3)
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return axes
