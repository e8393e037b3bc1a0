"""Sections and walls, drawn to scale."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.markers import CARETDOWN

from ...models import Section
from ...models.arrays import FloatArray
from ...models.ground.lines import level
from ...models.ground.works import Element, Piles, Roots
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Wall
from ..language import Language
from ..results.risk import Exposure, SlopeRisk
from ..results.slopes import Hold, Realisation, Surface
from ..results.walls import WallResult
from ..scenario.conditions import rule_in
from ..scenario.resolving import resolve_slope
from ..scenario.slopes import InfiniteScenario, SectionScenario, SlopeScenario
from ..scenario.soils import Earth
from .figures import DANGER, Plot, colour, plot, short, slip_colour
from .labels import Label

_EARTH = ("#E8DCC0", "#CDB891", "#DDD5CB", "#B9A78F", "#EFE6B8", "#C4C9A8")
_GROUND, _STONE = "#3B3024", "#9AA0A6"
_WATERS = ("#0066CC", "#56B4E9", "#002B7F")
_HOUSE = [(-0.45, 0), (-0.45, 0.55), (0, 1), (0.45, 0.55), (0.45, 0), (-0.45, 0)]
_STEEL, _ROOTS = "#37474F", "#4C9A2A"
_MOST_HOUSES, _MOST_FORCES = 12, 12


class Drawn(NamedTuple):
    label: str
    surface: Surface
    colour_number: int
    style: str = "-"


class Window(NamedTuple):
    left: float
    right: float
    low: float
    high: float


def _water_of(scenario: SlopeScenario) -> FloatArray | None:
    return scenario.mean_water() if isinstance(scenario, SectionScenario) else None


def _window(scenarios: Sequence[SlopeScenario], surfaces: Sequence[Surface], houses: list[float]) -> Window:
    """The face and the surfaces with some ground around them. With no surfaces, a drawn section is shown whole."""
    section, site = scenarios[0].section, scenarios[0].site
    tails = [
        own.tail if isinstance(own, Element) else (own.x, own.tip)
        for own in section.works
        if not isinstance(own, Roots)
    ]
    points = np.vstack([*site.face, *section.obstacles, *tails, *(surface.points for surface in surfaces)])
    if site.has_drawn_ground and not surfaces:
        points = np.vstack([section.ground, [section.ground[0, 0], section.bottom]])
    size = float(np.ptp(points, axis=0).max())
    left = max(points[:, 0].min() - 0.4 * size, section.ground[0, 0])
    right = min(points[:, 0].max() + 0.4 * size, section.ground[-1, 0])
    left, right = min([left, *(x - 0.08 * size for x in houses)]), max([right, *(x + 0.08 * size for x in houses)])
    x, lines = np.linspace(left, right, 50), [section.ground, *map(_water_of, scenarios)]
    high = max(float(level(line, x).max()) for line in lines if line is not None)
    return Window(
        left, right, max(points[:, 1].min() - 0.15 * size, section.bottom), high + (0.25 if houses else 0.1) * size
    )


def _to_scale(axes: Axes, window: tuple[float, float, float, float]) -> None:
    axes.set(xlim=window[:2], ylim=window[2:], aspect="equal")


def _height(window: tuple[float, float, float, float]) -> float:
    return float(np.clip(4.6 * (window[3] - window[2]) / (window[1] - window[0]), 1.25, 4.2) + 0.6)


def draw_section(
    say: Language,
    study: Study,
    conditions: Sequence[str],
    surfaces: Sequence[Drawn] = (),
    before: FloatArray | None = None,
    risk: SlopeRisk | None = None,
    holds: Sequence[Hold] = (),
) -> Markup:
    """The one slope of `study`, with the water of each condition. `before` is the ground before any works.

    The `holds` give each element's force.
    """
    scenarios = [resolve_slope(study, study.slopes[0], rule_in(study, name)) for name in conditions]
    first = scenarios[0]
    houses = _near_houses(first, risk)
    window = _window(scenarios, [own.surface for own in surfaces], [own.x for own in houses if own.x is not None])
    with plot(say, say("Section to scale"), say("Distance (m)"), say("Elevation (m)"), _height(window)) as drawn:
        axes = drawn.axes
        _draw_ground(axes, first, window)
        if before is not None:
            axes.plot(*before.T, color=_GROUND, lw=1, ls=":", label=say("ground before"))
        _draw_water(say, axes, scenarios, window)
        _draw_loads(say, axes, first.section, 0.05 * (window.high - window.low))
        _draw_works(say, drawn, first, holds)
        if isinstance(first, InfiniteScenario):
            axes.plot(*(first.section.ground[1:3] - [0, first.slide_depth]).T, color=DANGER, label=say("slip surface"))
        _draw_places(say, drawn, first, houses)
        for own in surfaces:
            x, y = np.transpose(own.surface.points)
            width = 2 if own.style == "-" else 1.1
            axes.plot(x, y, color=slip_colour(own.colour_number), ls=own.style, lw=width, label=own.label)
        _to_scale(axes, window)
    return drawn.svg


def _draw_ground(axes: Axes, scenario: SlopeScenario, window: Window) -> None:
    """The layers, each soil named once if there are several, and any wall."""
    layers = scenario.layers if isinstance(scenario, SectionScenario) else scenario.earths
    x, tops = scenario.section.layer_tops()
    soils = list(dict.fromkeys(earth.name for earth in scenario.earths))
    unnamed = set(soils) if len(soils) > 1 else set()
    for number, layer in enumerate(layers):
        shade, label = _STONE, None
        if isinstance(layer, Earth):
            shade = _EARTH[soils.index(layer.name) % len(_EARTH)]
            if layer.name in unnamed and tops[number].max() > window.low:
                label = short(layer.name)
                unnamed.remove(layer.name)
        axes.fill_between(x, tops[number + 1], tops[number], color=shade, lw=0, label=label)
    axes.plot(*scenario.section.ground.T, color=_GROUND, lw=1.4)
    if isinstance(scenario, SectionScenario) and (placed := scenario.placement):
        for box in placed.to_world(placed.shape.outlines()):
            axes.fill(*box.T, fc=_STONE, ec="#333333", lw=0.6)


def _draw_works(say: Language, drawn: Plot, scenario: SlopeScenario, holds: Sequence[Hold]) -> None:
    """Each kind is named once. An element that the slip does not cut is faint."""
    axes, ground = drawn.axes, scenario.section.ground
    unnamed = {Element: "reinforcement", Piles: "piles", Roots: "plants"}
    for work, held in itertools.zip_longest(scenario.works, holds):
        place, key = work.place, unnamed.pop(type(work.place), None)
        label = say.term(key) if key else None
        if isinstance(place, Roots):
            x = np.union1d([place.start, place.end], ground[:, 0].clip(place.start, place.end))
            axes.fill_between(
                x, level(ground, x) - place.depth, level(ground, x), color=_ROOTS, alpha=0.4, lw=0, label=label
            )
            continue
        is_element = isinstance(place, Element)
        ends = (
            [place.head, place.tail]
            if isinstance(place, Element)
            else [(place.x, level(ground, place.x)), (place.x, place.tip)]
        )
        alpha = 0.4 if held and not held.force else 1.0
        axes.plot(
            *np.array(ends).T,
            color=_STEEL,
            lw=1.3 if is_element else 3.5,
            alpha=alpha,
            solid_capstyle="butt",
            label=label,
        )
        if held and held.force and len(holds) <= _MOST_FORCES:
            drawn.labels.append(Label(say.number(held.force, ".0f"), *held.end))


def _draw_water(say: Language, axes: Axes, scenarios: Sequence[SlopeScenario], window: Window) -> None:
    """As a whole blue line that bears the water table's triangle. Conditions with the same water share one."""
    x = np.linspace(window.left, window.right, 41)
    lines: dict[bytes, tuple[FloatArray, list[str]]] = {}
    for scenario in scenarios:
        if (line := _water_of(scenario)) is not None:
            lines.setdefault(level(line, x).tobytes(), (line, []))[1].append(say.condition(scenario.heading.condition))
    for number, (line, conditions) in enumerate(lines.values()):
        shade, marked = _WATERS[number % len(_WATERS)], x[3 + 2 * number :: 11]
        label = say("water") + (f", {short(', '.join(conditions))}" if len(conditions) < len(scenarios) else "")
        axes.plot(*line.T, color=shade, lw=1.2, marker=CARETDOWN, markevery=[], ms=7, zorder=2.5, label=label)
        axes.plot(marked, level(line, marked), color=shade, ls="", marker=CARETDOWN, ms=7, zorder=2.5)


def _near_houses(scenario: SlopeScenario, risk: SlopeRisk | None) -> list[Exposure]:
    """Those that fit in the drawing without making the slope too small to read."""
    face = scenario.site.face
    near = [own for own in risk.exposures if own.distance <= 2 * (face.height + face.run)] if risk else []
    return sorted(near, key=lambda own: -own.risk)[:_MOST_HOUSES]


def _draw_places(say: Language, drawn: Plot, scenario: SlopeScenario, houses: list[Exposure]) -> None:
    """The toe and the crest, from which houses are measured, and the houses."""
    for point, marker, key in zip(scenario.site.face, "os", ("toe", "crest"), strict=True):
        drawn.axes.plot(*point, marker, color="white", mec=_GROUND, mew=1.5, ms=6, zorder=5, label=say.term(key))
    for number, (name, x) in enumerate((own.name, own.x) for own in houses if own.x is not None):
        y, label = float(level(scenario.section.ground, x)), None if number else say("house or road")
        drawn.axes.plot(x, y, marker=_HOUSE, ls="", color=_GROUND, ms=20, label=label)
        drawn.labels.append(Label(short(name)[:12], x, y, above=12))


def _draw_loads(say: Language, axes: Axes, section: Section, thickness: float) -> None:
    for number, span in enumerate(section.loads):
        x = np.linspace(*span, 20)
        top = level(section.ground, x)
        axes.fill_between(
            x, top, top + thickness, fc="none", ec=DANGER, hatch="|||", label=None if number else say("loads")
        )


def draw_realisation(say: Language, study: Study, own: Realisation, title: str) -> Markup:
    with plot(
        say,
        say("A failing realisation"),
        say("Distance (m)"),
        say("Elevation (m)"),
        _height(own.extent) + 0.9,
    ) as drawn:
        image = drawn.axes.imshow(
            np.array(own.values, dtype=float).T, origin="lower", extent=own.extent, cmap="cividis"
        )
        drawn.axes.plot(*study.slopes[0].section().ground.T, color=_GROUND)
        drawn.axes.plot(
            *np.transpose(own.surface.points),
            color="#FF3B30",
            lw=2.2,
            label=f"{say('FS')} {say.number(own.fs)}",
        )
        bar = drawn.axes.figure.colorbar(image, orientation="horizontal", pad=0.24, fraction=0.05, label=title)
        bar.ax.xaxis.set_major_formatter(lambda value, _: say.number(value, "g"))
        _to_scale(drawn.axes, own.extent)
    return drawn.svg


def draw_wall(say: Language, wall: Wall, result: WallResult | None = None) -> Markup:
    """In the wall's own frame, with the forces on the whole wall at the means."""
    shape = wall.shape()
    boxes, stack = shape.outlines(), shape.stacks[0]
    size = max(shape.height, stack.back)
    window = (-0.5 * size, stack.back + 0.9 * size, -0.4 * size, 1.15 * shape.height + 0.1 * size)
    with plot(say, say("Wall to scale"), say("Distance (m)"), say("Elevation (m)"), _height(window)) as drawn:
        axes, (back, top) = drawn.axes, boxes[-1, 2]
        far = top + (window[1] - back) * np.tan(np.radians(shape.backfill_slope))
        behind = boxes[::-1, [2, 1]].reshape(-1, 2)
        outline = [
            (window[0], window[2]),
            (window[1], window[2]),
            (window[1], far),
            *behind,
            (0, 0),
            (0, shape.embedment),
            (window[0], shape.embedment),
        ]
        axes.fill(*np.transpose(np.array(outline)), fc=_EARTH[0], ec=_GROUND, lw=0.8)
        for box in boxes:
            axes.fill(*box.T, fc=_STONE, ec="#333333", lw=0.7)
        for number, (name, force, point, direction) in enumerate(_forces(wall, result) if result else ()):
            tip, tail = shape.tilted(np.array([point, np.subtract(point, np.multiply(direction, 0.3 * size))]))
            axes.annotate(
                "",
                tuple(tip),
                tuple(tail),
                arrowprops={"arrowstyle": "-|>", "color": colour(number), "lw": 2, "shrinkB": 0},
            )
            axes.plot([], [], color=colour(number), lw=2, label=f"{say(name)} {say.number(force, '.0f')} kN/m")
        _to_scale(axes, window)
    return drawn.svg


def _forces(wall: Wall, result: WallResult) -> list[tuple[str, float, tuple[float, float], tuple[float, float]]]:
    """Each with its size, where its arrow ends, and its direction."""
    stack, forces = wall.shape().stacks[0], {key: own or 0.0 for key, own in result.forces.items()}
    reaction = float(np.hypot(forces["normal"], forces["shear"])) or 1.0
    bears = stack.contact / 2 - (result.eccentricity or 0.0)
    arrows = [
        ("weight", forces["weight"], (stack.wall.x, 0.6 * stack.wall.y), (0.0, -1.0)),
        ("earth thrust", forces["thrust"], (stack.back, forces["thrust_height"]), (-1.0, 0.0)),
        ("water thrust", forces["water"], (stack.back, np.sqrt(2 * forces["water"] / 9.81) / 3), (-1.0, 0.0)),
        (
            "reaction",
            reaction * (0 <= bears <= stack.contact),
            (bears, 0.0),
            (forces["shear"] / reaction, forces["normal"] / reaction),
        ),
    ]
    return [arrow for arrow in arrows if arrow[1] > 0.5]
