"""Histograms, fragility and F-N curves, the village plan, and the lab fit."""

import math
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from ..inputs.fitting import SoilFit
from ..language import Language
from ..results.forecast import Forecast
from ..results.risk import Fragility, SlopeRisk
from ..results.slopes import BackAnalysis, SlopeResult
from .figures import DANGER, colour, plot, short, slip_colour
from .labels import Label
from .village import Place

_METRES_A_DEGREE = 111_195.0
_MOST_LABELS = 60


def histograms(say: Language, results: Sequence[SlopeResult]) -> Markup:
    with plot(say, say("Histogram of FS"), say("Factor of safety"), say("Probability density"), 3.0) as drawn:
        for number, result in enumerate(results):
            if own := result.histogram:
                edges = np.linspace(own.low, own.high, len(own.counts) + 1)
                density = np.divide(own.counts, sum(own.counts) * np.diff(edges))
                drawn.axes.stairs(
                    density,
                    edges,
                    fill=True,
                    alpha=0.6,
                    color=slip_colour(number),
                    label=short(say.condition(result.condition)),
                )
        drawn.axes.axvline(1, color=DANGER, lw=1.6, label=f"{say('FS')} = 1")
    return drawn.svg


def fragility_curves(say: Language, curves: Sequence[Fragility]) -> Markup:
    with plot(say, say("Fragility curve"), say("Rain (mm)"), "Pf", 3.0) as drawn:
        for number, own in enumerate(curves):
            label = say("{}-day storm", own.days)
            drawn.axes.plot(
                own.rain, own.pf, color=colour(number), ls="--" if own.pf_given_survival else "-", label=label
            )
            if own.pf_given_survival:
                label += f", {say('given survival')}"
                drawn.axes.plot(own.rain, own.pf_given_survival, color=colour(number), label=label)
        drawn.axes.set_ylim(bottom=0)
    return drawn.svg


def daily_rain(say: Language, found: Forecast) -> Markup:
    kinds = {"measured": say("measured"), "forecast": say("forecast"), "missing": say("missing, assumed")}
    with plot(say, say("Daily rain"), say("Days from {}", found.today), say("Rain (mm)"), 2.4) as drawn:
        for number, (kind, label) in enumerate(kinds.items()):
            if days := [own for own in found.rain if own.kind == kind]:
                x, hatch = [(own.date - found.today).days for own in days], ("", "///", "xxx")[number]
                drawn.axes.bar(x, [own.rain for own in days], color=colour(number), hatch=hatch, label=label)
        drawn.axes.locator_params(axis="x", integer=True)
    return drawn.svg


def strength_pairs(say: Language, found: BackAnalysis) -> Markup:
    with plot(say, say("Back-analysis"), f"{say.term('phi')} (°)", f"{say.term('c')} (kPa)", 2.8) as drawn:
        c, phi = np.reshape(found.pairs, (-1, 2)).T
        drawn.axes.plot(phi, c, "o-", color=DANGER, label=f"{say('FS')} = 1")
    return drawn.svg


def fn_curve(say: Language, risks: Sequence[SlopeRisk]) -> Markup:
    """Slides of different slopes count as separate events."""
    tolls = np.array(sorted(point for own in risks for point in own.deaths)).reshape(-1, 2)
    if not len(tolls):
        return Markup()
    with plot(say, say("F-N curve"), say("Deaths, N"), say("N or more, per year"), 2.9) as drawn:
        often = np.cumsum(tolls[::-1, 1])[::-1]
        drawn.axes.step([0, *tolls[:, 0]], [often[0], *often], where="pre", color=DANGER, lw=2)
        top = 10 ** math.ceil(math.log10(often[0]) + 0.01)
        drawn.axes.set(yscale="log", ylim=(max(min(often[-1] / 3, top / 300), top * 1e-8), top), xlim=(0, None))
    return drawn.svg


def village_plan(say: Language, places: Sequence[Place]) -> Markup:
    if not places:
        return Markup()
    latitude, longitude = np.array([[place.latitude, place.longitude] for place in places]).T
    east = (longitude - longitude.min()) * _METRES_A_DEGREE * math.cos(math.radians(latitude.mean()))
    north = (latitude - latitude.min()) * _METRES_A_DEGREE
    with plot(say, say("Plan of the village"), say("East (m)"), say("North (m)"), 3.3) as drawn:
        kinds = [
            ("slope", "^", "#6B4F2A"),
            ("beyond the limit", "s", DANGER),
            ("within the limit", "o", colour(2)),
        ]
        group = np.array([0 if place.kind == "slope" else 1 if place.beyond_limit else 2 for place in places])
        for number, (label, marker, shade) in enumerate(kinds):
            if (group == number).any():
                drawn.axes.scatter(
                    east[group == number],
                    north[group == number],
                    marker=marker,
                    color=shade,
                    label=say(label),
                )
        by_danger = sorted(zip(places, east, north, strict=True), key=lambda own: not own[0].beyond_limit)
        drawn.labels = [Label(short(place.name), x, y) for place, x, y in by_danger[:_MOST_LABELS]]
        drawn.axes.margins(0.12)
        drawn.axes.set_aspect("equal", adjustable="datalim")
    return drawn.svg


def lab_plots(say: Language, fit: SoilFit) -> list[Markup]:
    """The tests with the range to expect of the next one, and the raw points if there are any."""
    c, phi = fit.properties["c"], fit.properties["phi"]
    with plot(say, say("Lab tests"), f"{say.term('phi')} (°)", f"{say.term('c')} (kPa)", 3.2) as scatter:
        spreads = [math.sqrt(math.log1p(own.predictive_cov**2)) for own in (phi, c)]
        (x0, x1), (y0, y1) = (
            [own.mean * math.exp(s * (z - s / 2)) for z in (-1.645, 1.645)]
            for own, s in zip((phi, c), spreads, strict=True)
        )
        scatter.axes.fill([x0, x1, x1, x0], [y0, y0, y1, y1], color=colour(4), alpha=0.25, label=say("90% range"))
        scatter.axes.scatter(
            [s["phi"] for s in fit.samples],
            [s["c"] for s in fit.samples],
            color=colour(2),
            label=say("tests"),
        )
        scatter.axes.scatter([phi.mean], [c.mean], color=DANGER, marker="x", s=70, label=say("mean"))
    points = np.array([point for sample in fit.samples for point in sample.get("points", ())])
    if not len(points):
        return [scatter.svg]
    with plot(say, say("Lab tests"), say("Normal stress (kPa)"), say("Shear stress (kPa)"), 3.2) as lines:
        normal = np.array([0, 1.05 * points[:, 0].max()])
        lines.axes.scatter(points[:, 0], points[:, 1], color=colour(2), s=16, label=say("tests"))
        lines.axes.plot(normal, c.mean + normal * math.tan(math.radians(phi.mean)), color=DANGER, label=say("mean"))
    return [scatter.svg, lines.svg]
