"""Sections and walls, drawn to scale."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from ...models.arrays import FloatArray
from ...models.ground.lines import level
from ..analysis.slope_state import SlopeState
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Wall
from ..language import Language
from ..results.slopes import Realisation, Surface
from ..results.walls import WallResult
from ..scenario.geometry import face_of, placement
from .figures import DANGER, colour, plot, short

_EARTH = ("#E8DCC0", "#CDB891", "#DDD5CB", "#B9A78F", "#EFE6B8", "#C4C9A8")
_WATER, _STONE = "#2B8CBE", "#9AA0A6"
Drawn = tuple[str, Surface, int, str]  # label, surface, colour's number, line style


def _window(state: SlopeState, surfaces: Sequence[Surface]) -> tuple[float, float, float, float]:
    """The face and the surfaces with some ground around them. With no surfaces, a drawn section is shown whole."""
    section, face = state.section, face_of(state.slope)
    points = np.vstack([face.toe, face.crest, *section.obstacles, *(surface.points for surface in surfaces)])
    if state.slope.ground and not surfaces:
        points = np.vstack([section.ground, [section.ground[0, 0], section.bottom]])
    (left, low), (right, _), size = (
        points.min(axis=0),
        points.max(axis=0),
        float(np.ptp(points, axis=0).max()),
    )
    left, right = max(left - 0.4 * size, section.ground[0, 0]), min(right + 0.4 * size, section.ground[-1, 0])
    x = np.linspace(left, right, 50)
    high = max(float(level(line, x).max()) for line in (section.ground, section.water) if line is not None)
    return left, right, max(low - 0.15 * size, section.bottom), high + 0.1 * size


def _to_scale(axes: Axes, window: tuple[float, float, float, float]) -> None:
    axes.set(xlim=window[:2], ylim=window[2:], aspect="equal")


def _height(window: tuple[float, float, float, float]) -> float:
    return float(np.clip(4.6 * (window[3] - window[2]) / (window[1] - window[0]), 0.8, 4.2) + 0.6)


def draw_section(
    say: Language,
    study: Study,
    conditions: Sequence[str],
    surfaces: Sequence[Drawn] = (),
    before: FloatArray | None = None,
) -> Markup:
    """The one slope of `study`, with the water of each condition. `before` is the ground before any works."""
    states = [SlopeState(study, study.slopes[0], name) for name in conditions]
    state, section = states[0], states[0].section
    window = _window(max(states, key=lambda own: own.section.water is not None), [own for _, own, _, _ in surfaces])
    with plot(say, say("Section to scale"), say("Distance (m)"), say("Elevation (m)"), _height(window)) as drawn:
        axes, (x, tops) = drawn.axes, section.layer_tops()
        soils = list(dict.fromkeys(name for name in state.layers if name))
        for number, name in enumerate(state.layers):
            is_new = name not in state.layers[:number] and len(soils) > 1 and tops[number].max() > window[2]
            shade = _EARTH[soils.index(name) % len(_EARTH)] if name else _STONE
            axes.fill_between(
                x,
                tops[number + 1],
                tops[number],
                color=shade,
                lw=0,
                label=short(name) if name and is_new else None,
            )
        axes.plot(*section.ground.T, color="#3B3024", lw=1.4)
        if before is not None:
            axes.plot(*before.T, color="#3B3024", lw=1, ls=":", label=say("ground before"))
        for box in placement(state.slope, state.wall).to_world(state.wall.shape().outlines()) if state.wall else ():
            axes.fill(*box.T, fc=_STONE, ec="#333333", lw=0.6)
        for number, own in enumerate(own for own in states if own.section.water is not None):
            label = f"{say('water')}, {short(say.condition(own.condition_name))}"
            axes.plot(
                *np.transpose(np.asarray(own.section.water)),
                color=_WATER,
                lw=1.4,
                ls=("--", ":", "-.")[number % 3],
                label=label,
            )
        for number, span in enumerate(section.loads):
            under = np.linspace(*span, 20)
            top = level(section.ground, under)
            axes.fill_between(
                under,
                top,
                top + 0.05 * (window[3] - window[2]),
                fc="none",
                ec=DANGER,
                hatch="|||",
                label=None if number else say("loads"),
            )
        if state.slope.depth:
            axes.plot(
                *(section.ground[1:3] - [0, state.slope.depth.mean]).T,
                color=DANGER,
                label=say("slip surface"),
            )
        for label, surface, number, style in surfaces:
            axes.plot(
                *np.transpose(surface.points),
                color=colour(number),
                ls=style,
                lw=2 if style == "-" else 1.1,
                label=label,
            )
        _to_scale(axes, window)
    return drawn.svg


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
        drawn.axes.plot(*study.slopes[0].section().ground.T, color="#3B3024")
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
        axes.fill(*np.transpose(np.array(outline)), fc=_EARTH[0], ec="#3B3024", lw=0.8)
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
