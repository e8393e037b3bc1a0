"""A rain post's form: a row for each day, and a column for each month."""

import calendar
import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...language.errors import Fault, InputError, quote, refuse
from .. import units
from ..tables.account import Reason, Use
from ..tables.book import Book
from ..tables.cells import Cell, Grid, Row, as_text, letter
from ..tables.dates import month_number
from ..tables.headers import Column
from ..tables.numbers import decimal_marks, rough_number
from ..tables.stated_units import stated_units
from .daily_rain import DAILY, DASHES, DailyRain, measure_of

_YEAR = r"((?:19|20)\d\d)"
_ROWS_OF_MONTHS = 28  # With fewer rows than this, they are no days.
_MONTHS = list(range(1, 13))


@dataclass
class Form:
    """`months` gives each month's column. `stated` is the year that stands above it, or 0."""

    grid: Grid
    header: Row
    months: dict[int, int]
    stated: int
    notes: list[Row]
    days: list[Row] = field(default_factory=list)

    def cells(self, year: int) -> Iterator[tuple[datetime.date, Row, int]]:
        """A water year starts in a later month, and from January on is in the next year."""
        for month, index in self.months.items():
            own = year + (self.months[1] > min(self.months.values()) and index >= self.months[1])
            for day, row in enumerate(self.days[: calendar.monthrange(own, month)[1]], 1):
                yield datetime.date(own, month, day), row, index

    def of_month(self, month: int) -> list[Cell]:
        return [row.at(self.months[month]) for row in self.days]

    @property
    def is_blank(self) -> bool:
        return all(cell is None or cell in DASHES for month in _MONTHS for cell in self.of_month(month))

    @property
    def dash_is_dry(self) -> bool:
        """Unless its measured months have more noughts than dashes: then a dry day is written 0."""
        months = [self.of_month(month)[:28] for month in _MONTHS]
        cells = [cell for own in months if any(rough_number(cell) is not None for cell in own) for cell in own]
        return sum(rough_number(cell) == 0 for cell in cells) <= sum(cell in DASHES for cell in cells)


def read_forms(book: Book, into: DailyRain, given_year: int | None) -> bool:
    """Whether there was any."""
    forms = [form for splittings in book.sheets for form in _of_sheet(splittings)]
    for form in forms:
        if form.is_blank:
            book.account.leave_sheet(form.grid.sheet, Reason.BLANK)
            book.account.leave_rows(form.grid, [row.number for row in (form.header, *form.days)], Reason.BLANK)
        elif year := form.stated or given_year:
            _read(book, form, year, into)
        else:
            place = form.grid.place_of(form.header.number)
            raise refuse(place, 'The year is not stated. Set year, or write "Tahun 2006" above the table.')
    return bool(forms)


def _of_sheet(splittings: list[Grid]) -> list[Form]:
    for grid in splittings:
        try:
            if not grid.spaced and len(grid.first(_ROWS_OF_MONTHS)) in range(12, _ROWS_OF_MONTHS) and not _forms(grid):
                grid = grid.on_its_side()  # a row for each month
            if forms := [form for form in _forms(grid) if form.days]:
                return forms
        except InputError:  # The wrong delimiter can make a sound file look broken.
            continue
    return []


def _months_in(row: Row) -> dict[int, int]:
    """By their names, or by the numbers 1 to 12 after a cell that is no day's."""
    named = {month: index for index, cell in enumerate(row.cells) if (month := month_number(cell))}
    if sorted(map(month_number, row.cells))[-12:] == _MONTHS:
        return named
    figures = [rough_number(cell) for cell in row.cells]
    start = next((index for index, own in enumerate(figures) if own is not None), 0)
    is_numbered = start > 0 and figures[start : start + 12] == _MONTHS and 13 not in figures
    return {month: start + month - 1 for month in _MONTHS} if is_numbered else {}


def _forms(grid: Grid) -> list[Form]:
    forms: list[Form] = []
    years, notes = re.findall(rf"^\D*{_YEAR}\D*$", grid.sheet), list[Row]()
    for row in grid.rows:
        if len(row.cells) >= 12 and (months := _months_in(row)):
            years += [
                own for cell in row.cells[: min(months.values())] for own in re.findall(rf"^\D*{_YEAR}$", as_text(cell))
            ]
            forms.append(Form(grid, row, months, int(years[-1]) if years else 0, notes))
            notes = []
        elif forms and _is_next_day(forms[-1], row):
            forms[-1].days.append(row)
        else:
            notes.append(row)
            years += re.findall(rf"(?:tahun|year|thn)(?: data)?[ :.]*{_YEAR}\b", row.text.lower())
    return forms


def _is_next_day(form: Form, row: Row) -> bool:
    day = len(form.days) + 1
    return day <= 31 and any(rough_number(cell) == day for cell in row.cells[: min(form.months.values())])


def _read(book: Book, form: Form, year: int, into: DailyRain) -> None:
    cells, dash_is_dry, faults = list(form.cells(year)), form.dash_is_dry, []
    marks = decimal_marks((row.at(index), DAILY) for _, row, index in cells)
    stated = stated_units(form.notes, [Column("rain", ("rain",), DAILY)]).get("rain", [])
    unit = book.choices.units.get("rain") or next((own for own in stated if units.spelling(own) != "m"), "")
    if "/" in unit and not units.fits(unit, "rain"):
        message = f"The unit {quote(unit)} is not known here. Turn it into the depth of each reading."
        raise refuse(form.grid.place_of(form.header.number), message)
    for day, row, index in cells:
        cell = row.at(index)
        try:
            into.add(
                day, measure_of(0.0 if dash_is_dry and cell in DASHES else cell, marks, units.factor(unit, "rain"))
            )
        except ValueError as error:
            faults.append(Fault(form.grid.place_of(row.number, letter(index)), str(error)))
    if faults:
        raise InputError(*faults)
    if not dash_is_dry and any(row.at(index) in DASHES for _, row, index in cells):
        book.account.say(f"For {year} in {quote(book.path.name)} a dry day is written 0, so a dash was taken as a gap.")
    used = [*range(min(form.months.values())), *form.months.values()]
    names = {index: as_text(cell) for index, cell in enumerate(form.header.cells) if cell is not None}
    book.account.use(form.grid, Use([form.header, *form.days], used, names))
