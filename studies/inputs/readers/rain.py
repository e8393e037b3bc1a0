"""Daily rainfall, as BMKG lists it or as a rain post tabulates it by day and month."""

import calendar
import datetime
import itertools
import re
from dataclasses import dataclass, field
from pathlib import Path

from ...language.errors import quote, refuse
from .. import limits, units
from ..schema.values import Range
from ..tables.cells import Cell, Grid, read_grids
from ..tables.headers import Column
from ..tables.numbers import decimal_marks, is_number, read_number
from ..tables.table import RAGGED, Header, Sheet, at, find_header, is_ragged

_DAILY = Range("rain", 0, 2000)  # The most ever measured in a day is 1825 mm.
_COLUMNS = (Column("date", ("date",), required=True), Column("rain", ("rain",), _DAILY, required=True))
_MONTHS = "jan|feb peb|mar mrt|apr|may mei|jun|jul|aug agu agt ags|sep|oct okt|nov nop|dec des"
_MONTH_NUMBERS = {word: number for number, words in enumerate(_MONTHS.split("|"), 1) for word in words.split()}
_DATE = re.compile(r"\W?(\d{1,4})[-/. ](\w{1,9})[-/. ](\d{1,4})(?:[ T]\d\d?:[\d:]+)?")
_UNMEASURABLE, _NOT_MEASURED = 8888, 9999
# The codes as Excel shows them with a thousands mark, and BMKG's "tidak terukur".
_CODES = {"ttu": _UNMEASURABLE} | {f"{code:,}".replace(",", mark): code for code in (8888, 9999) for mark in ",. "}


@dataclass
class DailyRain:
    """Millimetres by day. A day that was not measured is absent; an `unmeasurable` one counts as 0."""

    depths: dict[datetime.date, float] = field(default_factory=dict)
    listed: set[datetime.date] = field(default_factory=set)
    unmeasurable: int = 0

    def add(self, sheet: Sheet, row: int, day: datetime.date, cell: Cell, marks: set[str], scale: float = 1.0) -> None:
        if day in self.listed:
            sheet.fault(row, "date", f"The day {quote(day)} is listed twice. Keep one.")
        self.listed.add(day)
        if cell is None or str(cell).lower() in ("-", "–", "x", "na", "nan", "n/a"):
            return
        try:
            depth = _CODES.get(str(cell).lower()) or read_number(cell, marks)[0]
            self.unmeasurable += depth == _UNMEASURABLE
            if depth != _NOT_MEASURED:
                self.depths[day] = 0.0 if depth == _UNMEASURABLE else _DAILY.check(depth * scale)
        except ValueError as error:
            sheet.fault(row, "rain", str(error))


def read_rain(path: Path, into: DailyRain, date_order: str | None = None, year: int | None = None) -> DailyRain:
    grids = read_grids(path, limits.RAIN_ROWS)
    header = find_header(grids, _COLUMNS)[0]
    if header and len(header.found) == len(_COLUMNS):
        _read_list(header, into, date_order)
        return into
    places = set()
    for grid in grids:
        if grid.place not in places and _read_pivots(grid, into, year):
            places.add(grid.place)
    if not places:
        raise refuse(path, 'No header row was found. Add one with the columns "date", "RR".')
    return into


def _date_parts(cell: Cell) -> tuple[int, int, int, bool] | None:
    """The two numbers that may be day and month, the year, and whether the day is sure to be first."""
    if isinstance(cell, datetime.date):
        return cell.day, cell.month, cell.year, True
    match = _DATE.fullmatch(cell) if isinstance(cell, str) else None
    month = match and (int(match[2]) if match[2].isdecimal() else _MONTH_NUMBERS.get(match[2][:3].lower()))
    if not match or not month:
        return None
    if len(match[1]) == 4:
        return int(match[3]), month, int(match[1]), True
    year = int(match[3])
    return (
        int(match[1]),
        month,
        year + (0 if year > 99 else 1900 if year > 50 else 2000),
        not match[2].isdecimal(),
    )


def _read_list(header: Header, into: DailyRain, date_order: str | None) -> None:
    sheet = Sheet(header.grid.place, {key: own[0] for key, own in header.found.items()})
    dates, depths = sheet.headings["date"], sheet.headings["rain"]
    if len(header.found["rain"]) > 1:
        sheet.fault(
            header.number,
            "rain",
            f"The column {quote(header.found['rain'][1].text)} means the same. Keep one.",
        )
    rows = [
        (n, cells, _date_parts(at(cells, dates.column)))
        for n, cells in itertools.islice(header.grid.rows(), header.rows, None)
    ]
    unsure = [parts for _, _, parts in rows if parts and not parts[3]]
    shown = {order for order, i in (("dmy", 0), ("mdy", 1)) if any(parts[i] > 12 for parts in unsure)}
    if unsure and not date_order and len(shown) != 1:
        raise refuse(sheet.place, 'The order of day and month cannot be told. Set date_order to "dmy" or "mdy".')
    month_first = (date_order or next(iter(shown), "")) == "mdy"
    marks = decimal_marks((at(cells, depths.column), _DAILY) for _, cells, parts in rows if parts)
    try:
        scale = units.factor(depths.unit, "rain")
    except ValueError as error:
        raise refuse(f"{sheet.place}, row {header.number}", str(error)) from None
    last = max((number for number, _, parts in rows if parts), default=0)
    for number, cells, parts in rows:
        if not parts and (number > last or not is_number(at(cells, depths.column))):
            continue  # a legend, or a total below
        if is_ragged(header, cells):
            sheet.fault(number, "", RAGGED)
        first, second, year, sure = parts or (0, 0, 0, True)
        try:
            day = datetime.date(year, first, second) if month_first and not sure else datetime.date(year, second, first)
            into.add(sheet, number, day, at(cells, depths.column), marks, scale)
        except (ValueError, OverflowError):
            sheet.fault(number, "date", f'{quote(at(cells, dates.column))} is not a date. Write it as "2024-01-31".')
    if not last:
        sheet.fault(header.number, "", "There are no rows of data under the header. Add them.")
    sheet.check()


def _read_pivots(grid: Grid, into: DailyRain, given_year: int | None) -> bool:
    """Tables with a row per day and a column per month. There a dash is a dry day."""
    sheet, rows = Sheet(grid.place, {}), list(grid.rows())
    marks = decimal_marks((cell, _DAILY) for _, cells in rows if len(cells) > 6 for cell in cells)
    months: dict[int, int] = {}
    stated, year, day = re.findall(r'sheet "\D*((?:19|20)\d\d)\D*"$', grid.place), 0, 0
    for number, cells in rows:
        named = {i: _MONTH_NUMBERS.get(str(cell)[:3].lower(), 0) for i, cell in enumerate(cells)}
        line = " ".join(str(cell) for cell in cells if cell is not None).lower()
        if sorted(filter(None, named.values())) == list(range(1, 13)):
            months, day = {i: month for i, month in named.items() if month}, 0
            year = int(stated[-1]) if stated else given_year or 0
            if not year:
                raise refuse(
                    f"{grid.place}, row {number}",
                    'The year is not stated. Set year, or write "Tahun 2006" above the table.',
                )
        elif (
            months
            and day < 31
            and any(cell in (day + 1, str(day + 1), f"{day + 1:02}") for cell in cells[: min(months)])
        ):
            day += 1
            for index, month in months.items():
                if day <= calendar.monthrange(year, month)[1]:
                    cell = at(cells, index)
                    into.add(sheet, number, datetime.date(year, month, day), 0.0 if cell == "-" else cell, marks)
        else:
            stated += re.findall(r"(?:tahun|year)(?: data)?[ :]*((?:19|20)\d\d)\b", line)
    sheet.check()
    return bool(months)
