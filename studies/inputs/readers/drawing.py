"""Ground lines in a DXF drawing.

Only the points of lines are needed. They are read here, since ezdxf refuses the bare files that survey programs write.
"""

import itertools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....models.arrays import FloatArray
from ....models.ground.lines import GeometryError, polyline
from ...language.errors import quote, quote_all, refuse, suggest
from .. import units
from ..tables.account import in_lists
from ..tables.choices import Choices
from ..tables.text import decode, read_bytes
from .survey_lines import HIGHEST_GROUND, along_line

Vertex = tuple[float, float, float]
_UNITS = {"1": "in", "2": "ft", "4": "mm", "5": "cm", "6": "m"}  # by $INSUNITS
_CLOSED, _MESH, _FRAME_OF_SPLINE = 1, 16 | 64, 16  # flags under group code 70
_PLAUSIBLE = (2.0, 5000.0)  # m; the width of a section
_ARC_STEP = math.radians(5)
_DAMAGED = "The drawing is damaged, or is no DXF in text. Save it again as an ASCII DXF."


class Entity(NamedTuple):
    """`tags` are its group codes with their values."""

    kind: str
    tags: list[tuple[int, str]]

    def get(self, code: int, default: str = "0") -> str:
        return next((value for own, value in self.tags if own == code), default)


def drawn_lines(path: Path, choices: Choices) -> tuple[dict[str, FloatArray], list[str], bool]:
    """The one line that can be ground, or those of the layer that was chosen, by their layers' names."""
    content = read_bytes(path)
    if b"\0" in content:
        raise refuse(path, _DAMAGED)
    try:
        entities = list(_entities(decode(content, path, choices.encoding).text))
        lines, left_out, unread = _lines(_in_section(entities, "ENTITIES"))
    except (ValueError, IndexError, OverflowError):
        raise refuse(path, _DAMAGED) from None
    remarks = [
        f"In {quote(path.name)} these were left out: {listed}. They are no open lines from left to right."
        for listed in in_lists(f"{count} × {quote(kind)}" for kind, count in left_out.items())
    ]
    if not lines:
        raise refuse(
            path, "The drawing has no open line that runs from left to right. Draw the ground as one polyline."
        )
    layers = {name.casefold(): name for name in lines}
    if not choices.section and (len(lines) > 1 or unread):
        names = quote_all([*lines, *unread][:20])
        raise refuse(path, f'The drawing has several lines: {names}. Say which is the ground, with "section".')
    if (choices.section or "").casefold() in map(str.casefold, unread):
        raise refuse(
            f"{path}, {quote(choices.section)}",
            "This layer has a closed outline, an arc or a spline. Draw the ground as one polyline.",
        )
    _check_scales(path, entities)
    if chosen := layers.get((choices.section or next(iter(lines))).casefold()):
        unit = _unit(path, choices, entities, float(np.ptp(lines[chosen][:, 0])))
        lines[chosen] = lines[chosen] * units.factor(unit, "length")
        if np.abs(lines[chosen][:, 1]).max() > 100 * HIGHEST_GROUND:
            raise refuse(
                path, "The line's heights are in the millions, so it is a plan. Export a section, or a 3D polyline."
            )
        remarks.append(f"The line {quote(chosen)} was read in {quote(unit)}, at one scale across and up.")
    return lines, remarks, False


def _check_scales(path: Path, entities: list[Entity]) -> None:
    """Sections are often drawn with two scales, and say so in a text."""
    text = " ".join(entity.get(1, "") for entity in entities if entity.kind in ("TEXT", "MTEXT"))
    stated = [re.search(rf"(?i)\b{word}\w*\W{{1,4}}1 ?: ?(\d+)", text) for word in ("h", "v")]
    if stated[0] and stated[1] and stated[0][1] != stated[1][1]:
        raise refuse(
            path, "The drawing states two scales, across and up. Redraw it at one, or give its points in a sheet."
        )


def _unit(path: Path, choices: Choices, entities: list[Entity], width: float) -> str:
    """A drawing's own setting is often its template's, so it is believed only if it gives a plausible section."""
    for chosen in choices.units.values():
        if not units.fits(chosen, "length"):
            raise refuse(path, f"The unit {quote(chosen)} is not known here. {suggest(chosen, ('m', 'cm', 'mm'))}")
        return chosen
    tags = itertools.pairwise(tag for entity in entities if entity.kind == "SECTION" for tag in entity.tags)
    unit = _UNITS.get(next((value for (_, name), (_, value) in tags if name == "$INSUNITS"), ""), "m")
    if unit == "in" or not _PLAUSIBLE[0] <= width * units.factor(unit, "length") <= _PLAUSIBLE[1]:
        raise refuse(
            path,
            f"The ground is {width:.6g} wide, in {quote(unit)} by the drawing's setting, which is not plausible. "
            'Give the unit of "distance" under "units".',
        )
    return unit


def _entities(text: str) -> Iterator[Entity]:
    lines, entity = text.strip().split("\n"), Entity("", [])
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        if int(code) == 0:
            yield entity
            entity = Entity(value.strip(), [])
        else:
            entity.tags.append((int(code), value.strip()))
    if entity.kind != "EOF":
        raise ValueError("cut short")


def _in_section(entities: list[Entity], name: str) -> Iterator[Entity]:
    after = itertools.dropwhile(lambda own: own.kind != "SECTION" or own.get(2) != name, entities)
    return itertools.takewhile(lambda own: own.kind != "ENDSEC", itertools.islice(after, 1, None))


class _Drawn(NamedTuple):
    """`lines` go by their layer, with a count where it has several. `unread` layers have shapes that may be ground."""

    lines: dict[str, FloatArray]
    left_out: Counter[str]
    unread: list[str]


def _may_be_ground(entity: Entity, points: list[Vertex]) -> bool:
    """An outline that is no upright frame, or a curve."""
    is_frame = len({own[0] for own in points}) <= 2 and len({own[1] for own in points}) <= 2
    return entity.get(67) == "0" and (entity.kind in ("SPLINE", "ARC") or not is_frame)


def _lines(entities: Iterator[Entity]) -> _Drawn:
    pieces, left_out = defaultdict(list), Counter[str]()
    unread = []
    for entity in entities:
        points = _points(entity, entities)
        if len(points) > 1 and not int(entity.get(70)) & (_CLOSED | _MESH) and entity.get(67) == "0":
            pieces[entity.get(8)].append(points)
        else:
            left_out[entity.kind] += 1
            unread += [entity.get(8)] * _may_be_ground(entity, points)
    found: dict[str, FloatArray] = {}
    for layer, own in pieces.items():
        chains = _joined(own)
        lines = [_as_section(chain) for chain in chains]
        sound = [line for line in lines if line is not None]
        unread += [layer for chain, line in zip(chains, lines, strict=True) if line is None and len(chain) > 5]
        left_out += Counter({layer: len(lines) - len(sound)})
        found |= {f"{layer} {count}" if len(sound) > 1 else layer: line for count, line in enumerate(sound, 1)}
    return _Drawn(found, left_out, list(dict.fromkeys(unread)))


def _points(entity: Entity, following: Iterator[Entity]) -> list[Vertex]:
    if entity.kind == "LINE":
        return [
            (float(entity.get(10 + end)), float(entity.get(20 + end)), float(entity.get(30 + end))) for end in (0, 1)
        ]
    if entity.kind == "POLYLINE":
        vertices = list(itertools.takewhile(lambda own: own.kind == "VERTEX", following))
        vertices = [own for own in vertices if not int(own.get(70)) & _FRAME_OF_SPLINE]
    elif entity.kind == "LWPOLYLINE":
        starts = [index for index, (code, _) in enumerate(entity.tags) if code == 10]
        vertices = [Entity("", entity.tags[start:stop]) for start, stop in itertools.pairwise([*starts, None])]
    else:
        return []
    mirror = -1 if float(entity.get(230, "1")) < 0 else 1  # A mirrored line is drawn on the plane's other side.
    points: list[Vertex] = []
    for before, vertex in zip([None, *vertices], vertices, strict=False):
        point = (mirror * float(vertex.get(10)), float(vertex.get(20)), float(vertex.get(30)))
        points += _arc(points[-1], point, mirror * float(before.get(42))) if before else []
        points.append(point)
    return points


def _arc(start: Vertex, end: Vertex, bulge: float) -> list[Vertex]:
    """The points between two vertices. The bulge is the tangent of a quarter of the arc's angle, anticlockwise."""
    sweep, first, last = 4 * math.atan(bulge), complex(*start[:2]), complex(*end[:2])
    if (steps := math.ceil(abs(sweep) / _ARC_STEP)) < 2:
        return []
    centre = (first + last) / 2 + 1j * (last - first) / (2 * math.tan(sweep / 2))
    points = centre + (first - centre) * np.exp(1j * sweep * np.arange(1, steps) / steps)
    return [(own.real, own.imag, start[2]) for own in points.tolist()]


def _joined(pieces: list[list[Vertex]]) -> list[list[Vertex]]:
    """Pieces that meet end to end are one line, however they were ordered and drawn."""
    chains: list[list[Vertex]] = []
    by_end: dict[Vertex, list[Vertex]] = {}

    def rounded(point: Vertex) -> Vertex:
        return round(point[0], 4), round(point[1], 4), round(point[2], 4)

    for piece in sorted(
        (own if own[0] <= own[-1] else own[::-1] for own in pieces), key=lambda own: own[0][0] + own[-1][0]
    ):
        if (chain := by_end.pop(rounded(piece[0]), None)) is not None:
            chain += piece[1:]
        elif (chain := by_end.pop(rounded(piece[-1]), None)) is not None:
            chain += piece[-2::-1]
        else:
            chains.append(chain := list(piece))
        by_end[rounded(chain[-1])] = chain
    return chains


def _as_section(chain: list[Vertex]) -> FloatArray | None:
    """A line whose z varies is in plan, with z as its height."""
    points = np.array(chain)
    if not (np.abs(points) < 1e10).all():
        return None
    try:
        if np.ptp(points[:, 2]) > 1e-6:
            return polyline(np.column_stack([along_line(points[:, :2]), points[:, 2]]))
        return polyline(points[:, :2])
    except GeometryError:
        return None
