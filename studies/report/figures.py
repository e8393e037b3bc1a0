"""What every plot shares: its style, its numbers, and its way into a page."""

import base64
import contextlib
import io
import re
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

import matplotlib
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from ..language import Language
from .labels import Label, place

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#E69F00", "#009E73", "#0072B2", "#CC79A7", "#56B4E9", "#000000")
DANGER = "#B3261E"
# For conditions and their slips. None is blue, which in a section is the water's.
_OF_SLIPS = ("#E69F00", "#009E73", "#A02C6D", "#000000", "#D55E00", "#7F7F7F")
_WIDTH, _BELOW, _DIGIT, _LINE = 5.6, 0.6, 0.1, 0.24  # inches: a plot, its lower margin, a digit and a line of text
_IS_PICTURE = ContextVar("is_picture", default=False)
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


def slip_colour(number: int) -> str:
    return _OF_SLIPS[number % len(_OF_SLIPS)]


def short(text: str) -> str:
    """A user's name, cut to fit a legend. Matplotlib would drop a label that starts with an underscore."""
    return ("\u200b" if text.startswith("_") else "") + (text if len(text) <= 24 else text[:23] + "…")


@contextlib.contextmanager
def as_pictures() -> Iterator[None]:
    """Within the block, plots are PNG images. Word shows no SVG from a page."""
    token = _IS_PICTURE.set(True)
    try:
        yield
    finally:
        _IS_PICTURE.reset(token)


class Plot:
    """The `labels` are placed last, where there is room."""

    def __init__(self, axes: Axes) -> None:
        self.axes, self.svg = axes, Markup()
        self.labels: list[Label] = []


@contextlib.contextmanager
def plot(say: Language, description: str, x: str, y: str, height: float = 3.6) -> Iterator[Plot]:
    """Draw on `axes` within the block; `svg` is set after it. A legend goes above, if anything has a label."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about glyphs that Matplotlib's font lacks; the browser draws the text
        figure = Figure(figsize=(_WIDTH, height))
        drawn = Plot(axes := figure.add_subplot(xlabel=x, ylabel=y))
        yield drawn
        _lay_out(say, figure, axes, height)
        place(axes, drawn.labels)
        drawn.svg = _picture(figure, description) if _IS_PICTURE.get() else _svg(figure, description)


def _number_ticks(say: Language, axis: Axis, length: float, is_level: bool) -> float:
    """As many as fit in `length` inches. Returns the width in inches of the widest number."""
    formatter = FuncFormatter(lambda value, _: say.number(value + 0.0, ".10g").replace("e-0", "e-"))
    axis.set_major_formatter(formatter)
    axis.set_minor_formatter(NullFormatter())
    if not len(axis.get_majorticklocs()):
        return 0.0
    for steps in range(5, 0, -1):
        if axis.get_scale() == "linear":
            axis.set_major_locator(MaxNLocator(steps, steps=[1, 2, 5, 10], min_n_ticks=min(steps, 2)))
        ticks = axis.get_majorticklocs()
        widest = _DIGIT * max(len(formatter(own)) for own in ticks)
        if len(ticks) * (widest + _DIGIT if is_level else _LINE) <= 1.4 * length:
            break
    return widest


def _lay_out(say: Language, figure: Figure, axes: Axes, height: float) -> None:
    """With margins for the numbers on the axes, which survey coordinates make long."""
    left = 0.45 + max(_number_ticks(say, axes.yaxis, height - _BELOW, is_level=False), 3 * _DIGIT)
    right = 0.08 + _number_ticks(say, axes.xaxis, 0.7 * (_WIDTH - left), is_level=True) / 2
    labels = axes.get_legend_handles_labels()[1]
    columns = max(1, min(3, 68 // (max(map(len, labels), default=1) + 6)))
    legend = 0.24 * -(-len(labels) // columns) + 0.15
    figure.set_figheight(total := height + legend)
    figure.subplots_adjust(left=left / _WIDTH, right=1 - right / _WIDTH, bottom=_BELOW / total, top=1 - legend / total)
    if labels:
        figure.legend(loc="upper center", ncols=columns, handlelength=1.6, columnspacing=1.2, borderaxespad=0)


def _svg(figure: Figure, description: str) -> Markup:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    box = re.search(r'viewBox="[^"]*"', text.getvalue())
    body = text.getvalue().partition("<svg")[2].partition(">")[2]
    body = re.sub(r'(?<=<g) id="[^"]*"|(?<=>)\n *', "", body)
    return Markup(f'<svg {box[0] if box else ""} role="img" aria-label="{escape(description)}">{body}')


def _picture(figure: Figure, description: str) -> Markup:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=150)
    encoded = base64.b64encode(content.getvalue()).decode()
    return Markup(f'<img src="data:image/png;base64,{encoded}" alt="{escape(description)}">')
