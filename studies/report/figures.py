"""What every plot shares: its style, its numbers, and its way into a page."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

import matplotlib
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..language import Language

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#E69F00", "#009E73", "#0072B2", "#CC79A7", "#56B4E9", "#000000")
DANGER = "#B3261E"
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "lereng",
    "text.parse_math": False,  # A user's $ stays a dollar sign.
    "font.size": 11,
    "legend.fontsize": 10,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def short(text: str) -> str:
    """A user's name, cut to fit a legend. Matplotlib would drop a label that starts with an underscore."""
    return ("\u200b" if text.startswith("_") else "") + (text if len(text) <= 24 else text[:23] + "…")


class Plot:
    def __init__(self, axes: Axes) -> None:
        self.axes, self.svg = axes, Markup()


@contextlib.contextmanager
def plot(say: Language, description: str, x: str, y: str, height: float = 3.6) -> Iterator[Plot]:
    """Draw on `axes` within the block; `svg` is set after it. A legend goes above, if anything has a label."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about glyphs that Matplotlib's font lacks; the browser draws the text
        figure = Figure(figsize=(5.6, height))
        drawn = Plot(axes := figure.add_subplot(xlabel=x, ylabel=y))
        yield drawn
        for axis in (axes.xaxis, axes.yaxis):
            if axis.get_scale() == "linear" and len(axis.get_majorticklocs()):
                axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(
                FuncFormatter(lambda value, _: say.number(value + 0.0, ".8g").replace("e-0", "e-"))
            )
            axis.set_minor_formatter(FuncFormatter(lambda value, _: ""))
        labels = axes.get_legend_handles_labels()[1]
        columns = max(1, min(3, 68 // (max(map(len, labels), default=1) + 6)))
        legend = 0.24 * -(-len(labels) // columns) + 0.15
        figure.set_figheight(total := height + legend)
        figure.subplots_adjust(left=0.145, right=0.97, bottom=0.6 / total, top=1 - legend / total)
        if labels:
            figure.legend(loc="upper center", ncols=columns, handlelength=1.6, columnspacing=1.2, borderaxespad=0)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    box = re.search(r'viewBox="[^"]*"', text.getvalue())
    body = text.getvalue().partition("<svg")[2].partition(">")[2]
    body = re.sub(r'(?<=<g) id="[^"]*"|(?<=>)\n *', "", body)
    drawn.svg = Markup(f'<svg {box[0] if box else ""} role="img" aria-label="{escape(description)}">{body}')
