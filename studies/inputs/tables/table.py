"""A table's rows in Lereng's units, with every fault listed."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ...language.errors import Fault, InputError, quote, quote_all, refuse
from .. import units
from .account import Reason, Use
from .book import Book, open_book
from .cells import Row, as_text
from .choices import Choices
from .finding import Found, Heading, Wanted, find_tables
from .headers import Column
from .numbers import check_saved, decimal_marks, is_number, rough_number
from .quantities import Entry, UnitError
from .rows import RAGGED, Layout
from .stated_units import stated_units
from .unit_doubts import doubt_units

EMPTY = "The cell is empty. Fill it in, or delete the row."
_DASHES = ("-", "–", "—")
_DITTO = ("sda", "s.d.a", "s.d.a.", "idem", "ditto", '"', "〃")
_MOST_NOTES = 100
_IN_THOUSANDS = ("kg/m2", "kg/m3", "n/m2", "n/m3", "pa", "psf", "mm", "g/cm2")
_DENSITIES = (1.3, 2.4)  # g/cm3


@dataclass
class Sheet:
    """`rows` go by the user's row numbers, and an empty cell has no key. `typed` has them as they were."""

    book: Book
    table: Found
    headings: dict[str, Heading]
    typed: dict[int, Row] = field(default_factory=dict)
    rows: dict[int, dict[str, Any]] = field(default_factory=dict)
    marks: set[str] = field(default_factory=set)
    faults: list[tuple[int, Fault]] = field(default_factory=list)

    def fault(self, row: int, key: str, message: str) -> None:
        heading = self.headings[key].text if key in self.headings else ""
        self.faults.append((row, Fault(self.table.grid.place_of(row, heading), message)))

    def check(self) -> None:
        check_all([self])

    def entry(self, row: int, key: str) -> Entry:
        heading = self.headings[key]
        return Entry(self.typed[row].at(heading.column), heading.unit, key in self.book.choices.units, self.marks)

    def has(self, row: int, key: str) -> bool:
        """Whether something is typed there, even if it could not be read."""
        return key in self.headings and self.entry(row, key).cell not in (None, *_DASHES)

    def over(self, key: str) -> list[tuple[Row, str]]:
        """In the header's rows and just above, the cell that may reach over a column: the nearest on its left."""
        last = self.table.head[-1].number if self.table.head else 0
        above = [row for row in self.table.grid.first(last) if row.number <= last][-3:]
        reaching = ((row, [cell for cell in row.cells[: self.headings[key].column + 1] if cell]) for row in above)
        return [(row, as_text(cells[-1])) for row, cells in reaching if cells]

    def merged_over(self, key: str, words: re.Pattern[str]) -> str | None:
        """A header with these words above the column's own. A lone title is none, and a chosen column has none."""
        if key in self.book.choices.columns:
            return None
        others = (
            text for row, text in self.over(key) if len(row.filled) > 1 and row.number < self.table.head[-1].number
        )
        return next((text for text in others if words.search(text) and text not in self.headings[key].text), None)

    def need(self, row: int, keys: Collection[str]) -> None:
        """A fault for each that is empty. One that could not be read has its fault already."""
        for key in keys:
            if key not in self.rows[row] and not self.has(row, key):
                self.fault(row, key, EMPTY)

    def fill_merged(self, keys: Collection[str]) -> None:
        """Give the value of a cell that is merged downward to each row that it covers."""
        by_column = {own.column: key for key, own in self.headings.items() if key in keys}
        for merge in self.table.grid.merges:
            key, top = by_column.get(merge.column), self.rows.get(merge.first, {})
            for number in range(merge.first + 1, min(merge.last, self.table.body[-1].number) + 1) if key in top else ():
                if number in self.rows and key:
                    self.rows[number].setdefault(key, top[key])

    def leave(self, rows: Collection[int], reason: Reason) -> None:
        self.book.account.leave_rows(self.table.grid, rows, reason)

    def bare_figures(self, key: str) -> dict[int, float]:
        """By row, those other than 0 for which neither the header nor the cell gives a unit."""
        if key not in self.headings or self.headings[key].unit:
            return {}
        figures = {number: row[key] for number, row in self.rows.items() if row.get(key)}
        return {number: own for number, own in figures.items() if not self._has_a_unit(number, key)}

    def _has_a_unit(self, row: int, key: str) -> bool:
        return re.search(r"[a-z]", as_text(self.entry(row, key).cell)[-3:], re.IGNORECASE) is not None

    def doubt_stresses(self, key: str, least: float = 2.0) -> None:
        """A column with no unit whose every figure is under `least` is in kg/cm2 far more often than in kPa."""
        figures = {number: row[key] for number, row in self.rows.items() if row.get(key)}
        if not figures or self.headings[key].unit or max(figures.values()) >= least:
            return
        number, figure = next(iter(figures.items()))
        if not as_text(self.entry(number, key).cell)[-1].isalpha():
            self.fault(
                number, key, f'{figure:g} has no unit and is very low for kPa. Put "(kg/cm2)" or "(kPa)" in the header.'
            )


class Read(NamedTuple):
    book: Book
    sheets: list[Sheet]


def check_all(sheets: Sequence[Sheet]) -> None:
    if faults := [fault for sheet in sheets for _, fault in sorted(sheet.faults, key=lambda own: own[0])]:
        raise InputError(*faults)


def read_tables(path: Path, wanted: Wanted, choices: Choices) -> Read:
    """Faults in cells are left in the sheets, for the caller to add its own before `check_all`."""
    if choices.section:
        raise refuse(path, "This kind of file has no sections. Leave the section out.")
    book = open_book(path, choices)
    return Read(book, [convert(book, table, wanted.columns) for table in find_tables(book, wanted)])


def convert(book: Book, table: Found, columns: Sequence[Column], may_have_notes: bool = True) -> Sheet:
    """Read these of the table's columns, and enter them in the account."""
    present = [column for column in columns if column.key in table.headings]
    sheet = Sheet(book, table, _headings(book, table, present))
    layout = layout_of(table, present)
    for row, reason in layout.sorted_out(table.body) if may_have_notes else ((row, None) for row in table.body):
        if reason:
            sheet.leave([row.number], reason)
        elif layout.is_ragged(row):
            sheet.fault(row.number, "", RAGGED)
        else:
            sheet.typed[row.number], sheet.rows[row.number] = row, {}
    ranges = [(sheet.headings[column.key].column, column.range) for column in present if column.range]
    sheet.marks = decimal_marks((row.at(index), within) for row in sheet.typed.values() for index, within in ranges)
    for column in present:
        _settle_density(sheet, column)
        _convert_column(sheet, column)
    doubt_units(sheet, present)
    if not sheet.rows and not sheet.faults:
        sheet.fault(table.number, "", "There are no rows of data under the header. Add them.")
    enter(sheet)
    return sheet


def open_sheet(book: Book, table: Found, columns: Sequence[Column]) -> Sheet:
    """With its headings settled and no rows yet, for a reader that sorts out the rows itself."""
    return Sheet(book, table, _headings(book, table, [own for own in columns if own.key in table.headings]))


def enter(sheet: Sheet) -> None:
    table, used = sheet.table, [heading.column for heading in sheet.headings.values()]
    sheet.book.account.use(table.grid, Use([*table.head, *sheet.typed.values()], used, table.names))


def layout_of(table: Found, columns: Sequence[Column]) -> Layout:
    indices = {column: table.headings[column.key][0].column for column in columns if column.key in table.headings}
    numeric = [index for column, index in indices.items() if column.range]
    return Layout(table.grid, table.width, numeric, list(indices.values()))


def _headings(book: Book, table: Found, columns: Sequence[Column]) -> dict[str, Heading]:
    """Each with the unit that the user chose, or its header's, or the one that a note states."""
    for key, chosen in book.choices.columns.items():
        if chosen != "" and key not in table.headings:
            seen = f"The headers are {quote_all(list(table.names.values())[:20])}."
            raise refuse(table.grid.place_of(table.number), f"There is no column {quote(chosen)}. {seen}")
    if not table.head:
        taken = ", ".join(f"{own[0].text} = {quote(key)}" for key, own in table.headings.items())
        book.account.say(f"{quote(book.path.name)} has no header, and was read as {taken}.")
    stated, headings = stated_units(notes_of(table), columns), {}
    for column in columns:
        heading, *others = table.headings[column.key]
        place = table.grid.place_of(table.number, heading.text)
        if others:
            raise refuse(
                place,
                f"The column {quote(others[0].text)} means the same. "
                f'Keep one, or say which is {quote(column.key)} with "columns" in a study file or with --column.',
            )
        if column.range and (parts := _parts_under(table, heading)):
            raise refuse(place, f"This header stands over several columns: {quote_all(parts)}. Give it one of its own.")
        notes_say = [] if heading.unit or column.key in book.choices.units else stated.get(column.key, [])
        if len(notes_say) > 1:
            raise refuse(
                place, f"The notes give more than one unit for it: {quote_all(notes_say)}. Put it in the header."
            )
        if notes_say:
            book.account.say(f"The column {quote(heading.text)} was read in {quote(notes_say[0])}, as a note says.")
        unit = book.choices.units.get(column.key) or heading.unit or next(iter(notes_say), "")
        headings[column.key] = heading._replace(unit=unit)
    return headings


def _parts_under(table: Found, heading: Heading) -> list[str]:
    """The words beneath a header that is merged over two columns or more, as "L" and "P" under "Occupants"."""
    if not (table.head and table.body) or any(map(is_number, table.body[0].cells)):
        return []
    parts = [table.body[0].at(heading.column + step) for step in (0, 1)]
    is_merged = all(row.at(heading.column + 1) is None for row in table.head)
    return [as_text(own) for own in parts] if is_merged and None not in parts and len(table.body) > 1 else []


def notes_of(table: Found) -> list[Row]:
    """The rows of words just above a table and beneath it."""
    above = [row for row in table.grid.first(_MOST_NOTES) if row.number < table.number]
    rows = [] if table.grid.turned else [*above, *table.body[:1], *table.body[-10:]]
    is_note = [not any(map(is_number, row.cells)) for row in rows]
    headers = [len(row.filled) >= table.width > 2 and not table.grid.spaced for row in rows]  # of earlier tables
    return [row for row, note, header in zip(rows, is_note, headers, strict=True) if note and not header]


def _settle_density(sheet: Sheet, column: Column) -> None:
    """Beside a stress in kg/cm2, unit weights that are all densities of soil can only be in g/cm3."""
    heading, within = sheet.headings[column.key], column.range
    if not within or within.kind != "weight" or heading.unit:
        return
    figures = [rough_number(cell) for row in sheet.typed.values() if (cell := row.at(heading.column)) is not None]
    is_metric = any(units.spelling(own.unit) == "kg/cm2" for own in sheet.headings.values())
    if is_metric and figures and all(own and _DENSITIES[0] <= own <= _DENSITIES[1] for own in figures):
        sheet.headings[column.key] = heading._replace(unit="g/cm3")
        sheet.book.account.say(f'The column {quote(heading.text)} has no unit, and was read in "g/cm3".')


def _marks_in(sheet: Sheet, column: Column) -> set[str]:
    """Where no cell shows a decimal point, 1.500 is in doubt among hundreds, or under a unit such as kg/m2."""
    heading = sheet.headings[column.key]
    texts = [cell for row in sheet.typed.values() if isinstance(cell := row.at(heading.column), str)]
    is_large = units.spelling(heading.unit) in _IN_THOUSANDS or any(re.fullmatch(r"\d{3}", own) for own in texts)
    return {","} if is_large and not sheet.marks else sheet.marks


def _convert_column(sheet: Sheet, column: Column) -> None:
    marks = _marks_in(sheet, column)
    for number, row in sheet.rows.items():
        entry = sheet.entry(number, column.key)
        entry = entry._replace(marks=marks) if "." in str(entry.cell) else entry
        try:
            check_saved(entry.cell)
            if entry.cell is None or (column.range and entry.cell in _DASHES):
                if column.required:
                    raise ValueError(EMPTY)
            elif column.range is None and as_text(entry.cell).lower() in _DITTO and not column.required:
                continue  # As an empty cell, it repeats the one above.
            elif column.range is None:
                row[column.key] = as_text(entry.cell)
            elif (amount := column.read(entry, column.range)) is not None:
                row[column.key] = column.range.check(amount)
        except UnitError as error:
            sheet.fault(sheet.table.number, column.key, str(error))
        except ValueError as error:
            sheet.fault(number, column.key, str(error))
