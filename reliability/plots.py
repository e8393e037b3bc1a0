"""Quick plots for a notebook. Matplotlib is slow to import, so this module is imported only when one is asked for."""

from typing import TYPE_CHECKING

from matplotlib import pyplot
from matplotlib.axes import Axes

if TYPE_CHECKING:
    from .sampling.estimate import Estimate


def plot_estimate(estimate: "Estimate", axes: Axes | None) -> Axes:
    axes = axes or pyplot.figure(figsize=(6.4, 2), layout="constrained").add_subplot()
    (low, high), names = estimate.interval, [estimate.engine]
    if estimate.pf:
        axes.errorbar(
            [estimate.pf], [0], xerr=[[max(estimate.pf - low, 0)], [max(high - estimate.pf, 0)]], fmt="o", capsize=6
        )
    else:
        axes.plot([high], [0], "<")
        axes.set_title("No failure was found, so this is an upper bound", fontsize="medium")
    shown = [high, estimate.pf or high]
    if estimate.form and estimate.form.converged and estimate.form.pf:
        axes.plot([estimate.form.pf], [1], "s")
        names.append("FORM")
        shown.append(estimate.form.pf)
    axes.set(xscale="log", xlim=(min(shown) / 10, min(max(shown) * 10, 1.2)), xlabel="Pf, with its 95% interval")
    axes.set(yticks=range(len(names)), yticklabels=names, ylim=(len(names) - 0.5, -0.5))
    return axes
