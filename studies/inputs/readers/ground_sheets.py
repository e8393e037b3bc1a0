"""Ground in a sheet: distance and elevation, or coordinates and elevation, for one section or many."""

import itertools
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ....models.arrays import FloatArray
from ....models.ground.lines import GeometryError, polyline
from ...language.errors import quote, quote_all, refuse
from .. import limits, units
from ..schema.values import Range
from ..tables.book import Book, open_book
from ..tables.cells import Cell, Row, as_text
from ..tables.choices import Choices
from ..tables.finding import SAY_WHICH, Found, Wanted, find_tables
from ..tables.headers import Column, understand, words_of
from ..tables.numbers import is_number, rough_number
from ..tables.quantities import Entry, plain
from ..tables.table import Sheet, check_all, convert
from .places import PLACE_COLUMNS
from .survey_lines import HIGHEST_GROUND, along_line, in_metres

Point = dict[str, Any]
_METRES = Range("length", -2e7, 2e7)
_HEADER_WITHIN = 64  # rows
_SLOPING = re.compile(r"(?i)^(miring|slope|inclined)$")
_CHAINAGE = re.compile(r"(?:sta\.? ?|km ?)?(\d{1,4}) ?\+ ?(\d{3}(?:[.,]\d{1,4})?)", re.IGNORECASE)
_STATIONS_AGREE = 0.05


def _metres_of(chainage: re.Match[str]) -> float:
    return 1000 * int(chainage[1]) + float(chainage[2].replace(",", "."))


def _chainage(entry: Entry, within: Range) -> float | None:
    """As 0+012.5, in kilometres and metres."""
    match = _CHAINAGE.fullmatch(as_text(entry.cell))
    return _metres_of(match) if match else plain(entry, within)


def _may_be_no_plan(rows: list[Row]) -> bool:
    """Whether three columns may begin with a point's number, or be a profile with a code or a water level."""
    if len(rows) < 3:
        return False
    first, second, third = (
        np.array([[rough_number(cell) or 0.0 for cell in row.cells[:3]] for row in rows]).clip(-1e9, 1e9).T
    )
    counts = (first % 1 == 0).all() and (np.diff(first) > 0).all() and 0 < first[0] < 1000 and np.ptp(second) > 0
    along, across = np.linalg.svd([first - first.mean(), second - second.mean()], compute_uv=False)
    is_like_a_level = np.abs(second - third).max() < np.ptp(first)
    return bool(counts or (across > 0.03 * along and (is_like_a_level or np.isin(third, range(10)).all())))


def _keys_without_header(rows: list[Row]) -> tuple[str, ...]:
    """Distance and elevation; x, y and z; or a point's number before either, as in PNEZD and PENZD."""
    widths = {sum(map(is_number, row.cells[1:])) for row in rows}
    if len(widths) != 1 or not all(is_number(row.at(1)) for row in rows):
        return ()
    firsts = [rough_number(row.cells[0]) for row in rows]
    is_named = None in firsts or (len(rows) > 2 and firsts == list(range(1, len(rows) + 1)))
    match widths.pop():
        case 1 if None not in firsts:
            return "distance", "elevation"
        case 2 if not is_named and _may_be_no_plan(rows):
            return ()  # The user must say which is which.
        case 2:
            return ("", "distance", "elevation") if is_named else ("x", "y", "elevation")
        case 3:
            return "", "x", "y", "elevation"
    return ()


_DISTANCES = ("distance", "distance x", "distance horizontal", "distance datar", "hd", "distance kumulatif")
_HEIGHTS = ("z", "elevation", "height", "elevation z", "elevation y", "height z", "elevation ground")
_SAMPLED = ("sample 1", "rastervalu", "dem", "dem1")  # as QGIS and ArcGIS name a raster's value
_LABELS = ("section", "station", "name", "code")
WANTED = Wanted(
    columns=(
        Column("distance", _DISTANCES, _METRES, required=True, read=_chainage),
        Column("x", ("x", "east", "e", "x east", "x coordinates", "utm x", "xcoord"), _METRES, required=True),
        Column("y", ("y", "north", "normal", "y north", "y coordinates", "utm y", "ycoord"), _METRES, required=True),
        Column("elevation", (*_HEIGHTS, *_SAMPLED), _METRES, required=True),
        *(replace(column, required=True) for column in PLACE_COLUMNS[:2]),
        Column("section", ("section", "section name", "section no", "slope", "cross section")),
        Column("station", ("station",)),
        Column("name", ("name",)),
        Column("code", ("name",)),
    ),
    forms=[
        ("distance", "elevation"),
        ("x", "y", "elevation"),
        ("longitude", "latitude", "elevation"),
        ("x", "elevation"),
        ("y", "elevation"),
        ("station", "elevation"),
        ("x", "y"),
        ("distance", "y"),
    ],
    headerless=_keys_without_header,
)


def surveyed_lines(path: Path, choices: Choices) -> tuple[dict[str, FloatArray], list[str], bool]:
    """The sections by name, remarks, and whether each has a sheet of its own."""
    book = open_book(path, choices, limits.RAIN_ROWS)
    sheets = [_sheet(book, table) for table in find_tables(book, WANTED)]
    check_all(sheets)
    by_label: dict[str, list[Sheet]] = defaultdict(list)
    for sheet in sheets:  # A header that is repeated with no title is that of a new page.
        by_label[sheet.table.label].append(sheet)
    lines: dict[str, FloatArray] = {}
    for label, pages in by_label.items():
        points = [point for page in pages for point in page.rows.values()]
        try:
            for name, line in _sections(book, points).items():
                is_taken = not name or name in lines
                lines[f"{label} {name}".strip() if is_taken else name] = line
        except GeometryError as error:
            raise refuse(pages[0].table.grid.place, str(error)) from None
    return lines, book.account.remarks(), len(lines) == len({sheet.table.grid for sheet in sheets})


def _sheet(book: Book, table: Found) -> Sheet:
    table = _with_stations_as_distances(table)
    form = WANTED.form_of(table.headings)
    if "elevation" not in form:
        table = _with_y_as_elevation(table)
    in_plan = [key for key in ("x", "y") if {"x", "y"} <= set(table.headings)]
    keys = [*WANTED.form_of(table.headings), *in_plan, *_LABELS]
    if "station" in WANTED.form_of(table.headings):
        raise refuse(table.grid.place_of(table.number), f'The column "distance" is missing. {SAY_WHICH}')
    sheet = convert(book, table, WANTED.only(keys))
    _doubt_lone_unit(sheet)
    _doubt_distances(sheet)
    _doubt_thousands(sheet)
    for number, row in sheet.rows.items():
        if abs(row.get("elevation", 0)) > HIGHEST_GROUND:
            sheet.fault(
                number,
                "elevation",
                f"{row['elevation']:.10g} m is no height of ground, and may be a northing or a code for no data. "
                "Name the column of heights, or its unit.",
            )
            break
    return sheet


def _doubt_thousands(sheet: Sheet) -> None:
    """Heights of 1.200 to 1.210 are a slope of ten metres, and not of one centimetre."""
    heights = {number: row["elevation"] for number, row in sheet.rows.items() if "elevation" in row}
    is_alike = all(re.fullmatch(r"[1-4][.,]\d{3}", str(sheet.entry(own, "elevation").cell)) for own in heights)
    if heights and is_alike and 0 < np.ptp(list(heights.values())) < 0.3:
        message = "These heights seem to have a mark for thousands. Write them without it."
        sheet.fault(sheet.table.number, "elevation", message)


def _doubt_lone_unit(sheet: Sheet) -> None:
    """Heights in feet or centimetres make it likely that the distances are too."""
    unit = sheet.headings["elevation"].unit
    for key in ("distance", "x", "y"):
        if units.spelling(unit) not in ("", "m") and key in sheet.headings and not sheet.headings[key].unit:
            message = f"This has no unit, while the heights are in {quote(unit)}. Put it in the header."
            sheet.fault(sheet.table.number, key, message)


def _stacked(sheet: Sheet, key: str) -> str:
    """All the words over a column's figures, since a header may be split over rows that were not taken for it."""
    header, heading, first_point = sheet.table.number, sheet.headings[key], min(sheet.rows, default=0)
    words = [heading.text]
    for row in sheet.table.grid.first(_HEADER_WITHIN):
        is_near = header <= row.number or (row.number == header - 1 and len(row.filled) > 1)  # A lone title is not.
        if is_near and row.number < first_point and not any(map(is_number, row.cells)):
            words.append(as_text(row.at(heading.column)))
    return " ".join(words)


def _doubt_distances(sheet: Sheet) -> None:
    """They must be level, and run from one point, as any stations beside them do. So must the heights."""
    if {"beda", "selisih", "difference", "dh", "δh"} & set(words_of(_stacked(sheet, "elevation"))):
        sheet.fault(sheet.table.number, "elevation", "These are differences of height. Add them up to elevations.")
    if "distance" not in sheet.headings:
        return
    if "miring" in understand(_stacked(sheet, "distance")).concepts or sheet.merged_over("distance", _SLOPING):
        sheet.fault(sheet.table.number, "distance", "These distances are along the slope. Turn them into level ones.")
    stations = [match for row in sheet.rows.values() if (match := _CHAINAGE.fullmatch(row.get("station", "")))]
    distances = [row["distance"] for row in sheet.rows.values() if "distance" in row]
    if len({own[0] for own in stations}) == len(distances) > 1:
        length = float(np.ptp([_metres_of(own) for own in stations]))
        if abs(length - np.ptp(distances)) > _STATIONS_AGREE * length:
            sheet.fault(
                sheet.table.number,
                "distance",
                "The distances disagree with the stations. Delete the column that is wrong.",
            )


def _is_distance(cell: Cell) -> bool:
    return is_number(cell) or bool(_CHAINAGE.fullmatch(as_text(cell)))


def _with_stations_as_distances(table: Found) -> Found:
    """A station that changes from row to row is a distance. One that stays is a section's name."""
    if "station" not in table.headings or "distance" in table.headings:
        return table
    column = table.headings["station"][0].column
    cells = [row.at(column) for row in table.body if any(map(is_number, row.cells))]
    stations = {cell for cell in cells if _is_distance(cell)}
    counts_the_points = [rough_number(cell) for cell in cells] == list(range(1, len(cells) + 1))
    if 3 * len(stations) < 2 * len(cells) or (counts_the_points and "x" in table.headings):
        return table
    return replace(
        table, headings={"distance" if key == "station" else key: own for key, own in table.headings.items()}
    )


def _with_y_as_elevation(table: Found) -> Found:
    """Only if no other column could be the height."""
    for index, name in table.unknown.items():
        figures = [rough_number(row.at(index)) for row in table.body[:50] if any(map(is_number, row.cells))]
        steps = {later - earlier for earlier, later in itertools.pairwise(own or 0.0 for own in figures)}
        if figures and None not in figures and steps != {1}:
            raise refuse(
                table.grid.place_of(table.number),
                f"It is not clear which column is the elevation: {quote_all([table.headings['y'][0].text, name])}. "
                f"The first value of {quote(name)} is {figures[0]:.10g}. {SAY_WHICH}",
            )
    return replace(table, headings={"elevation" if key == "y" else key: own for key, own in table.headings.items()})


def _sections(book: Book, points: list[Point]) -> dict[str, FloatArray]:
    """A column of names parts the points only where they cannot be one section, since it may name toes and crests."""
    for key in ("section", "station"):
        if runs := _runs(points, key):
            return {name: _line(book, own) for name, own in runs.items()}
    try:
        return {"": _line(book, points)}
    except GeometryError:
        for runs in filter(None, (_runs(points, key) for key in ("name", "code"))):
            if len(runs) > 1:
                return {name: _line(book, own) for name, own in runs.items()}
        raise


def _runs(points: list[Point], key: str) -> dict[str, list[Point]]:
    """The points by their label, which a merged cell has in its first row only. None, if it labels single points."""
    runs, label = defaultdict(list), ""
    for point in points:
        label = point.get(key, label)
        runs[label].append(point)
    is_a_label = label and (key == "section" or all(len(own) > 1 for own in runs.values()))
    return runs if is_a_label else {}


def _line(book: Book, points: list[Point]) -> FloatArray:
    columns = {key: np.array([own.get(key, np.nan) for own in points]) for key in points[0] if key not in _LABELS}
    heights = columns.pop("elevation")
    if len(points) < 2:
        raise GeometryError("A line needs at least two points, each [x, y].")
    if "distance" in columns:
        if "y" in columns:
            _check_stations(columns["distance"], np.column_stack([columns["x"], columns["y"]]))
        return polyline(np.column_stack([columns["distance"], heights]))
    if len(columns) == 1:
        return polyline(np.column_stack([*columns.values(), heights]))
    plan = in_metres(columns["longitude"], columns["latitude"]) if "latitude" in columns else None
    along = along_line(np.column_stack([columns["x"], columns["y"]]) if plan is None else plan)
    book.account.say("The survey's points were projected on a straight line, with x = 0 at the first end.")
    return polyline(np.column_stack([along, heights])[np.argsort(along, kind="stable")].round(4))


def _check_stations(distances: FloatArray, plan: FloatArray) -> None:
    """Distances that were taped along the ground, or are in another unit, make a slope look flatter than it is."""
    if np.abs(plan).max() <= 180 and np.ptp(plan, axis=0).max() < 0.5:  # In degrees they cannot be compared.
        return
    stated, straight = np.abs(distances - distances[0]), np.hypot(*(plan - plan[0]).T)
    walked = np.append(0, np.cumsum(np.hypot(*np.diff(plan, axis=0).T)))
    slack = 0.2 + _STATIONS_AGREE * straight
    if (wrong := (stated > walked + slack) | (stated < straight - slack)).any():
        at = int(wrong.argmax())
        raise GeometryError(
            f"The distances disagree with the coordinates: point {at + 1} is {stated[at]:.1f} m from the first by one, "
            f"and {straight[at]:.1f} m by the other. They may be in another unit, or taped along the slope. "
            "Delete the column that is wrong."
        )
