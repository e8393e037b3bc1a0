"""A cone or SPT log with its layers, as a table and as plots."""

from markupsafe import Markup

from ..inputs import units
from ..inputs.log_layers import LoggedLayer
from ..inputs.readers.logs import Log
from ..language import Language
from .figures import DANGER, colour, plot
from .soil_blocks import inline_table


def layer_header(say: Language) -> list[str]:
    words = [say("Layer"), say("Depth (m)"), say("Behaves as"), say("Readings"), say("Strength")]
    return [*words, say("scatter of the tests"), say("scatter to use"), "γ (kN/m3)"]


def layer_row(say: Language, layer: LoggedLayer) -> list[str]:
    own, mean = layer.strength, say.number(layer.strength.mean, ".1f")
    return [
        layer.name,
        f"{say.number(layer.top, 'g')} – {say.number(layer.bottom, 'g')}",
        say.term(layer.behaviour),
        str(own.tests),
        f"su {mean} kPa" if layer.behaviour == "clay" else f"φ′ {mean}°",
        say.number(own.cov, ".0%"),
        say.number(own.predictive_cov, ".0%"),
        say.number(layer.gamma, ".1f"),
    ]


def layers_line(layers: list[LoggedLayer]) -> str:
    """A comment, to be copied under a slope."""
    upper = [inline_table({"soil": own.name, "thickness": round(own.bottom - own.top, 2)}) for own in layers[:-1]]
    return f"# layers = [{', '.join([*upper, inline_table({'soil': layers[-1].name})])}]\n"


def log_plots(say: Language, log: Log, layers: list[LoggedLayer]) -> list[Markup]:
    """The resistance with each layer's mean, and a cone's friction ratio."""
    scale, label = (units.factor("kg/cm2", "stress"), "qc (kg/cm2)") if log.is_cone else (1.0, "N60")
    curves = {label: log.resistance / scale}
    if log.friction is not None:
        curves["Rf (%)"] = 100 * log.friction / log.resistance
    found = []
    for name, curve in curves.items():
        with plot(say, name, name, say("Depth (m)"), 5.2) as drawn:
            axes, shaded = drawn.axes, set[str]()
            for own in layers:
                kind = None if own.behaviour in shaded else say.term(own.behaviour)
                axes.axhspan(own.top, own.bottom, fc=colour(own.behaviour == "clay"), ec="k", alpha=0.15, label=kind)
                shaded.add(own.behaviour)
                if name == label:
                    mean = say("mean") if own is layers[0] else None
                    axes.plot([own.resistance / scale] * 2, [own.top, own.bottom], color=DANGER, label=mean)
                    number, middle = own.name.rpartition(" ")[2], (own.top + own.bottom) / 2
                    axes.text(0.99, middle, number, ha="right", va="center", transform=axes.get_yaxis_transform())
            axes.plot(curve, log.depth, color=colour(2), marker="" if log.is_cone else "o")
            axes.set(xlim=(0, 1.15 * max(curve.max(), 1)), ylim=(1.02 * layers[-1].bottom, 0))
        found.append(drawn.svg)
    return found
