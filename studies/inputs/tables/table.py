"""The one table reader: find the header, convert the cells, and list every fault."""

import datetime
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ...language.errors import Fault, InputError, quote, quote_all, refuse
from .. import units
from .cells import Cell, Grid, Row, read_grids
from .headers import Column, understand
from .numbers import decimal_marks, is_number, read_number

_HEADER_WITHIN = 60  # rows
RAGGED = "The row and the header differ in their count of cells. Save the file as .xlsx, or with semicolons."
_SUMMARIES = frozenset(["total", "jumlah", "rata-rata", "rata2", "rerata", "average", "mean", "sum", "σ"])


class Heading(NamedTuple):
    column: int
    text: str
    unit: str


@dataclass
class Header:
    """One reading of a grid's header. `rows` counts the filled rows up to its end."""

    grid: Grid
    rows: int
    number: int
    width: int
    found: dict[str, list[Heading]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    score: tuple[int, ...] = ()


@dataclass
class Sheet:
    """A table's rows in Lereng's units, by the user's row numbers. An empty cell has no key."""

    place: str
    headings: dict[str, Heading]
    rows: dict[int, dict[str, Any]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def fault(self, row: int, key: str, message: str) -> None:
        column = f", column {quote(self.headings[key].text)}" if key in self.headings else ""
        self.faults.append(Fault(f"{self.place}, row {row}{column}", message))

    def check(self) -> None:
        if self.faults:
            raise InputError(*self.faults)


def at(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else None


def _read_header(grid: Grid, rows: list[Row], start: int, stop: int, columns: Sequence[Column]) -> Header:
    """Rows start to stop as one header. A merged cell reaches rightward over the cells beneath it."""
    lines = [cells for _, cells in rows[start:stop]]
    header, above = Header(grid, stop, rows[start][0], max(map(len, lines))), None
    for index in range(header.width):
        parts = [str(cell) for cells in lines if (cell := at(cells, index)) is not None]
        own_top = at(lines[0], index)
        above = own_top or (above if parts else None)
        parts = [f"({part})" if units.is_unit(part) and n else part for n, part in enumerate(parts)]
        whole = parts if own_top or not above else [str(above), *parts]
        for text in (" ".join(whole), " ".join(whole[1:])):
            concepts, unit = understand(text)
            if column := next((column for column in columns if column.matches(concepts)), None):
                shared = understand(whole[0])[1]
                unit = unit or (
                    shared if units.is_unit(shared) and column.range and column.range.kind == "weight" else ""
                )
                header.found.setdefault(column.key, []).append(Heading(index, text, unit))
                break
        else:
            header.ignored += [" ".join(parts)] if parts else []
    follows = stop < len(rows) and any(map(is_number, rows[stop][1]))
    with_units = sum(units.is_unit(heading.unit) for own in header.found.values() for heading in own)
    needed = sum(column.required and column.key in header.found for column in columns)
    header.score = (needed, len(header.found), follows, with_units, start - stop)
    return header


def best_header(grid: Grid, columns: Sequence[Column]) -> Header | None:
    rows = list(itertools.islice(grid.rows(), _HEADER_WITHIN))
    textual = [2 * sum(map(is_number, cells)) < sum(cell is not None for cell in cells) for _, cells in rows]
    plain = [not any(map(is_number, cells)) for _, cells in rows]
    readings = (
        _read_header(grid, rows, start, stop, columns)
        for start in range(len(rows))
        for stop in range(start + 1, min(start + 3, len(rows)) + 1)
        if textual[start] and all(plain[start + 1 : stop])
    )
    return max((header for header in readings if header.found), key=lambda header: header.score, default=None)


def find_header(grids: list[Grid], columns: Sequence[Column]) -> tuple[Header | None, list[str]]:
    """The best header in any sheet or by any delimiter, and remarks on other sheets that would have served."""
    found, errors = [], []
    for grid in grids:
        try:
            found.append(best_header(grid, columns))
        except InputError as error:  # The wrong delimiter can make a sound file look broken.
            errors.append(error)
    headers = [header for header in found if header]
    if not headers and errors:
        raise errors[0]
    needed = sum(column.required for column in columns)
    whole = [h for h in headers if h.score[0] == needed > 0 and h.score[2] and not h.grid.delimiter]
    best = whole[0] if whole else max(headers, key=lambda header: header.score, default=None)
    return best, [
        f"Only one sheet was read, and not {quote(h.grid.place.rpartition('sheet ')[2][1:-1])}." for h in whole[1:]
    ]


def read_table(path: Path, columns: Sequence[Column]) -> Sheet:
    """Faults in cells are left in the sheet, for the caller to add its own before `check`."""
    header, remarks = find_header(read_grids(path), columns)
    if header is None:
        wanted = quote_all([own.key for own in columns if own.required] or [own.key for own in columns])
        raise refuse(path, f"No header row was found. Add one with the columns {wanted}.")
    sheet = convert(header, columns)
    sheet.remarks += remarks
    return sheet


def convert(header: Header, columns: Sequence[Column]) -> Sheet:
    sheet = Sheet(header.grid.place, {key: own[0] for key, own in header.found.items()})
    for column in columns:
        own = header.found.get(column.key, [])
        if column.required and not own:
            unknown = f"These were not understood: {quote_all(header.ignored[:20])}." if header.ignored else ""
            sheet.fault(header.number, "", f"The column {quote(column.key)} is missing. Add it. {unknown}".strip())
        if len(own) > 1:
            sheet.fault(header.number, column.key, f"The column {quote(own[1].text)} means the same. Keep one.")
    present = [column for column in columns if column.key in sheet.headings]
    if header.ignored:
        sheet.remarks.append(f"These columns were ignored: {quote_all(header.ignored[:20])}.")
    numeric = [(sheet.headings[column.key].column, column.range) for column in present if column.range]
    rows = list(_data_rows(header, sheet, [index for index, _ in numeric]))
    marks = decimal_marks((at(cells, index), within) for _, cells in rows for index, within in numeric)
    for number, _ in rows:
        sheet.rows[number] = {}
    for column in present:
        _convert_column(sheet, column, rows, marks, header.number)
    sheet.faults.sort(key=lambda fault: int(fault.place[len(sheet.place) + 6 :].partition(",")[0]))
    if not rows and not sheet.faults:
        sheet.fault(header.number, "", "There are no rows of data under the header. Add them.")
    return sheet


def _is_note(header: Header, cells: list[Cell], numeric: list[int], among_data: bool) -> bool:
    """A name alone between rows of data is a row that lacks its figures, and no note."""
    filled = [(index, cell) for index, cell in enumerate(cells) if cell is not None]
    figures, first = sum(is_number(at(cells, index)) for index in numeric), str(filled[0][1]).lower()
    if first.rstrip(" :") in _SUMMARIES:
        return True
    if header.grid.spaced:  # Each word of a note is a cell.
        return 2 * figures < len(filled) - 1 or not figures
    if figures:
        return False
    if len(filled) == 1:
        is_name = any(heading.column == filled[0][0] for own in header.found.values() for heading in own)
        return not (among_data and is_name and len(first.split()) <= 2 and ":" not in first)
    return len(filled) < (header.width if header.grid.delimiter == "," else 3)


def is_ragged(header: Header, cells: list[Cell]) -> bool:
    """Whether the cells cannot be matched to the header, as when decimal commas stand unquoted among commas."""
    if header.grid.spaced:
        return len(cells) != header.width
    return header.grid.delimiter == "," and any(map(is_number, cells[header.width :]))


def _data_rows(header: Header, sheet: Sheet, numeric: list[int]) -> Iterator[Row]:
    """Without repeated headers, totals and notes. Whatever is left out is named in a remark."""
    every = list(header.grid.rows())
    head, rows, skipped = [cells for _, cells in every[: header.rows]], every[header.rows :], []
    last = next((n for n, cells in reversed(rows) if any(is_number(at(cells, i)) for i in numeric)), 0)
    for number, cells in rows:
        if cells in head[-3:]:
            continue
        if _is_note(header, cells, numeric, number < last):
            skipped.append(f"{number} ({quote(next(cell for cell in cells if cell is not None))})")
        elif is_ragged(header, cells):
            sheet.fault(number, "", RAGGED)
        else:
            yield number, cells
    if skipped:
        sheet.remarks.append(f"These rows were taken as notes or totals: {', '.join(skipped[:10])}.")


def _convert_column(sheet: Sheet, column: Column, rows: list[Row], marks: set[str], header_row: int) -> None:
    heading, within = sheet.headings[column.key], column.range
    gradient = column.key == "angle" and units.spelling(heading.unit) == "%"
    try:
        scale = units.factor(heading.unit, within.kind) if within and not gradient else 1.0
    except ValueError as error:
        sheet.fault(header_row, column.key, str(error))
        return
    for number, cells in rows:
        cell = at(cells, heading.column)
        try:
            if cell is None or (within and cell in ("-", "–")):
                if column.required:
                    raise ValueError("The cell is empty. Fill it in, or delete the row.")
            elif within is None:
                sheet.rows[number][column.key] = _as_text(cell)
            else:
                figure, unit = read_number(cell, marks)
                if gradient or (column.key == "angle" and unit == "%"):
                    figure, unit = math.degrees(math.atan(figure / 100)), ""
                figure *= units.factor(unit, within.kind) if unit else scale
                if within.looks_like_density(figure):
                    raise ValueError(
                        f'{figure:g} is very low for kN/m3. If it is in g/cm3, put "(g/cm3)" in the header.'
                    )
                sheet.rows[number][column.key] = within.check(figure)
        except ValueError as error:
            sheet.fault(number, column.key, str(error))


def _as_text(cell: Cell) -> str:
    return (
        f"{cell:.15g}"
        if isinstance(cell, float)
        else f"{cell:%Y-%m-%d}"
        if isinstance(cell, datetime.date)
        else str(cell)
    )


def check_stress_unit(sheet: Sheet, key: str) -> None:
    """A column with no unit whose every value is under 2 is in kg/cm2 far more often than in kPa."""
    figures = {number: row[key] for number, row in sheet.rows.items() if row.get(key)}
    if figures and not sheet.headings[key].unit and max(figures.values()) < 2:
        number, figure = next(iter(figures.items()))
        sheet.fault(
            number,
            key,
            f'{figure:g} has no unit and is very low for kPa. Put "(kg/cm2)" or "(kPa)" in the header.',
        )
