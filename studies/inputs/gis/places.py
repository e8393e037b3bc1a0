"""Houses and past slides, from a map file or a sheet."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....models.arrays import BoolArray, FloatArray
from ...language.errors import Fault, InputError, printable, quote, quote_all, refuse
from ..readers.houses import PEOPLE
from ..readers.places import PLACE_COLUMNS, settle_places
from ..schema.terrain import MapFile
from ..schema.values import Range
from ..tables.cells import as_text
from ..tables.finding import Wanted
from ..tables.headers import Column, understand
from ..tables.table import Sheet, check_all, read_tables
from .dem import Dem
from .features import Feature, Features, Part
from .formats import read_features
from .grid import Box, Grid
from .placing import burnt, placed

_WHERE = (
    *PLACE_COLUMNS,
    Column("x", ("x", "east", "x east", "x coordinates", "utm x", "xcoord", "name x"), Range("length", -2e7, 2e7)),
    Column("y", ("y", "north", "y north", "y coordinates", "utm y", "ycoord", "name y"), Range("length", -2e7, 2e7)),
)
_FORMS = [("latitude", "longitude"), ("coordinates",), ("x", "y")]
_NAME = Column("name", ("name", "house", "name house", "name households", "name pemilik", "pemilik", "owner", "namobj"))
_OCCUPANTS = Column("occupants", ("occupants", "total occupants"), PEOPLE)
_SLIDE = Column("slide", ("slide", "is slide", "ada slide"))
_ANSWERS = dict.fromkeys(("1", "true", "yes", "y", "ya", "slide", "landslide", "longsor"), True)
_ANSWERS |= dict.fromkeys(("0", "false", "no", "n", "tidak", "stable", "stabil", "tidak longsor"), False)
_HALF_HOUSE = 4.0  # m; taken around a house that is only a point
_WIDEST_HOUSE = 300.0  # m
_WIDEST_SLIDE = 2000  # cells
SCAR = 0.9  # A slide began near the top of its outline: at this quantile of the heights in it.
_SPREAD = 30  # cells


class House(NamedTuple):
    """`at` is its middle, as a column and a row. One that is nowhere has neither that nor a `box`."""

    name: str
    occupants: float | None
    at: tuple[float, float] | None
    box: Box | None


class Houses(NamedTuple):
    items: list[House]
    remarks: list[str]


class Slides(NamedTuple):
    """Rows of a column and a row. Those that are no slide are known to be stable.

    Each has some cells of its outline, as `spreads` from their middle. They are 0 for a point.
    """

    cells: FloatArray
    is_slide: BoolArray
    spreads: FloatArray
    remarks: list[str]


class _Spot(NamedTuple):
    cell: FloatArray
    spread: FloatArray = np.zeros((_SPREAD, 2))


_NOWHERE = _Spot(np.full(2, np.inf))


def _read(link: MapFile, folder: Path, grid: Grid, columns: Sequence[Column]) -> Features:
    """Each feature has the `columns` that the file has among its properties, under their keys."""
    path = folder / link.file
    if found := read_features(path, link.sheet, link.encoding):
        return placed(_with_keys(found, columns, link), grid, link.crs)
    book, sheets = read_tables(path, Wanted((*_WHERE, *columns), _FORMS), link)
    for sheet in sheets:
        settle_places(sheet, may_be_swapped=True)
    check_all(sheets)
    items = [_of_row(sheet, number) for sheet in sheets for number in sheet.rows]
    return placed(Features(path, items, None, book.account.remarks()), grid, link.crs)


def _of_row(sheet: Sheet, number: int) -> Feature:
    row, used = sheet.rows[number], {own.column for own in sheet.headings.values()}
    pair = next((keys for keys in (("longitude", "latitude"), ("x", "y")) if all(key in row for key in keys)), ())
    parts = [Part("Point", [np.array([[row[key] for key in pair]])])] if pair else []
    others = {name: sheet.typed[number].at(at) for at, name in sheet.table.names.items() if at not in used}
    return Feature(sheet.table.grid.place_of(number), parts, {f" {name}": own for name, own in others.items()} | row)


def _with_keys(found: Features, columns: Sequence[Column], link: MapFile) -> Features:
    """Other properties get a space before their names, so that none passes for a key."""
    names = list(
        dict.fromkeys(key for own in found.items for key, given in own.properties.items() if given is not None)
    )
    keys: dict[str, str] = {}
    for column in columns:
        chosen = link.columns.get(column.key)
        if chosen and chosen not in names:
            raise refuse(found.path, f"There is no column {quote(chosen)}. The headers are {quote_all(names[:20])}.")
        matching = sorted(
            (own for own in names if column.matches(understand(own))), key=lambda own: "id" in own.lower()
        )
        keys |= {str(own): column.key for own in (matching[:1] if chosen is None else [chosen])}
    items = [
        own._replace(properties={keys.get(key, f" {key}"): given for key, given in own.properties.items()})
        for own in found.items
    ]
    return found._replace(items=items)


def text_of(given: object) -> str:
    return "" if given is None else printable(as_text(given) if isinstance(given, float) else given).strip()[:200]


def read_houses(link: MapFile, folder: Path, grid: Grid) -> Houses:
    found = _read(link, folder, grid, (_NAME, _OCCUPANTS))
    houses, faults, taken, cell = [], [], Counter[str](), grid.cell
    for number, feature in enumerate(found.items, 1):
        name = text_of(feature.properties.get("name"))[:190] or f"#{number}"
        taken[name] += 1
        while taken[name] > 1:
            name = f"{name} ({taken[name]})"
            taken[name] += 1
        try:
            houses.append(_house(name, feature, cell))
        except ValueError as error:
            faults.append(Fault(feature.place, str(error)))
    if faults:
        raise InputError(*faults)
    return Houses(houses, found.remarks)


def _house(name: str, feature: Feature, cell: FloatArray) -> House:
    people, vertices = text_of(feature.properties.get("occupants")), feature.vertices
    occupants = PEOPLE.read(people) if people not in ("", "-") else None
    if not len(vertices) or not (np.abs(vertices) < 1e9).all():
        return House(name, occupants, None, None)
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    if ((high - low) * cell).max() > _WIDEST_HOUSE:
        raise ValueError(f"This is more than {_WIDEST_HOUSE:g} m across, and is no house. Give each house by itself.")
    middle, half = (low + high) / 2, np.maximum((high - low) / 2, _HALF_HOUSE / cell * (len(vertices) == 1))
    return House(name, occupants, (middle[0], middle[1]), Box.around(np.array([middle - half, middle + half])))


def read_slides(link: MapFile, folder: Path, dem: Dem) -> Slides:
    found = _read(link, folder, dem.grid, (_SLIDE,))
    has_answers = any("slide" in own.properties for own in found.items)
    if not has_answers and "slide" not in link.columns:
        _doubt_flags(found)
    found_spots, answers = [], []
    for feature in found.items:
        answer = text_of(feature.properties.get("slide")).lower() if has_answers else "1"
        if answer not in _ANSWERS:
            raise refuse(feature.place, f"{quote(answer)} does not say whether it slid. Write 1 or 0.")
        are_points = all(own.kind == "Point" for own in feature.parts)
        spots = [_Spot(own) for own in feature.vertices] if are_points else [_scar(feature, dem)]
        found_spots += spots or [_NOWHERE]
        answers += [_ANSWERS[answer]] * max(len(spots), 1)
    cells, spreads = map(np.array, zip(*found_spots, strict=True))
    return Slides(cells, np.array(answers), spreads, found.remarks)


def _doubt_flags(found: Features) -> None:
    """Stable points that are read as slides would spoil both the score and the fit."""
    values = defaultdict(set)
    for feature in found.items:
        for name, given in feature.properties.items():
            if name.startswith(" ") and given is not None:
                values[name[1:]].add(_ANSWERS.get(text_of(given).lower()))
    if flag := next((name for name, own in values.items() if own == {True, False}), None):
        raise refuse(
            found.path,
            f"The column {quote(flag)} may tell slides from stable ground. "
            'If it does, name it "slide". If not, give "slide" an empty name with "columns" or with --column.',
        )


def _scar(feature: Feature, dem: Dem) -> _Spot:
    vertices = feature.vertices
    box = Box.around(vertices).within(dem.grid.box) if (np.abs(vertices) < 1e9).all() else Box(0, 0, 0, 0)
    if max(box.shape) > _WIDEST_SLIDE:
        raise refuse(feature.place, "This is too large for one slide. Give each slide by itself.")
    if not box.size:
        return _NOWHERE
    heights = dem.heights(box)
    rows, columns = np.nonzero((burnt([feature], [1], box, all_touched=True) == 1) & np.isfinite(heights))
    if not len(rows):
        return _NOWHERE
    cells = np.column_stack([box.left + columns, box.top + rows]) + 0.5
    some = cells[np.random.default_rng(len(cells)).permutation(len(cells))[np.arange(_SPREAD) % len(cells)]]
    chosen = np.argsort(heights[rows, columns], kind="stable")[int(SCAR * len(rows))]
    return _Spot(cells[chosen], some - np.floor(some.mean(axis=0)) - 0.5)
