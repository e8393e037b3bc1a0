"""Daily rainfall as a list of days: from BMKG, NOAA, NASA POWER, CHIRPS, Open-Meteo and their like."""

import datetime
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ...language.errors import quote, quote_all, refuse, suggest
from .. import limits, units
from ..tables.account import Reason
from ..tables.book import Book, open_book
from ..tables.cells import Row, as_text
from ..tables.choices import NO_CHOICES, Choices
from ..tables.dates import Written, month_number, read_dates, written_date
from ..tables.finding import Found, Wanted, find_tables, look_for_tables
from ..tables.headers import Column
from ..tables.numbers import decimal_marks, is_number, rough_number
from ..tables.rows import RAGGED, is_named_a_summary, numbers_the_columns
from ..tables.table import Sheet, enter, layout_of, open_sheet
from .daily_rain import DAILY, DailyRain, Measure, measure_of
from .rain_forms import read_forms

WANTED = Wanted(
    columns=(
        Column("date", ("date", "time", "date time", "system time start", "valid time", "date day")),
        Column("year", ("year",)),
        Column("month", ("month", "mm", "mon")),
        Column("day", ("day",)),
        Column("day_of_year", ("doy", "julian day", "day year")),
        Column("hour", ("hr", "hour", "jam", "pukul", "hh", "time")),
        Column("showers", ("showers", "showers total"), DAILY),
        Column("station", ("station", "station name", "pos", "pos rain")),
        Column("rain", ("rain", "rain total", "rain amount", "rain depth", "rain height"), DAILY),
    ),
    forms=[
        ("year", "month", "day", "rain"),
        ("year", "month", "date", "rain"),
        ("date", "rain"),
        ("year", "day_of_year", "rain"),
    ],
    headerless=lambda rows: (
        ("date", "rain") if all(len(row.cells) == 2 and written_date(row.cells[0]) for row in rows) else ()
    ),
)
_GRIDDED = re.compile(
    r"prectot|chirps|nasa|era5|imerg|gsmap|open.?meteo|(precipitation|rain)_sum|utc_offset|system:time|yyyymmdd\W+doy",
    re.IGNORECASE,
)
_LEAST_WETTEST_DAY = 10.0  # mm, in a year's record


def read_rain(
    path: Path, into: DailyRain, date_order: str | None = None, year: int | None = None, choices: Choices = NO_CHOICES
) -> DailyRain:
    book = open_book(path, choices, limits.RAIN_ROWS)
    lists = [table for table in look_for_tables(book, WANTED) if WANTED.form_of(table.headings)]
    if not lists and not read_forms(book, into, year):
        find_tables(book, WANTED)  # It says what is lacking.
    for table in lists:
        _read_list(book, table, into, date_order)
    if any(_GRIDDED.search(own) for table in lists for own in (path.name, *(r.text for r in table.grid.first(20)))):
        book.account.say(
            f"The rain in {quote(path.name)} is from a grid, which understates the peaks that a gauge would catch. "
            "The chance of failure is then too low, so use a gauge's record if there is one."
        )
    into.remarks += book.account.remarks()
    return into


def _read_list(book: Book, table: Found, into: DailyRain, date_order: str | None) -> None:
    columns = WANTED.only([*WANTED.form_of(table.headings), "station", "hour", *["showers"] * _lacks_showers(table)])
    sheet, layout = open_sheet(book, table, columns), layout_of(table, columns)
    rows = _of_one_station(sheet, table.body)
    written = list(_each_written(sheet, rows))
    try:
        dates = read_dates(written, date_order)
    except ValueError as error:
        raise refuse(table.grid.place, str(error)) from None
    if dates.were_swapped:
        book.account.say(f"In {quote(book.path.name)} the day and month of days 1 to 12 were swapped. That was undone.")
    readings: dict[datetime.date, list[tuple[Row, str]]] = defaultdict(list)
    last = max((row.number for row, own in zip(rows, written, strict=True) if own), default=0)
    for row, own, day in zip(rows, written, dates.days, strict=True):
        if own is None and (reason := _why_no_day(sheet, row, is_among_days=row.number < last)):
            sheet.leave([row.number], reason)
        elif layout.is_ragged(row):
            sheet.fault(row.number, "", RAGGED)
        elif own and day:
            sheet.typed[row.number] = row
            hour = row.at(sheet.headings["hour"].column) if "hour" in sheet.headings else None
            readings[day].append((row, own.time if hour is None else f"{hour}"))
        else:
            sheet.fault(row.number, "date", f'{quote(_date_text(sheet, row))} is not a date. Write it as "2024-01-31".')
    if not readings and not sheet.faults:
        sheet.fault(table.number, "", "There are no rows of data under the header. Add them.")
    _add_days(sheet, readings, into)
    _doubt_little_rain(sheet, [into.depths[day] for day in readings if day in into.depths])
    sheet.check()
    enter(sheet)


def _lacks_showers(table: Found) -> bool:
    """Open-Meteo's "rain" is without its "showers", and its "precipitation" has both."""
    return table.headings["rain"][0].text.lower().startswith("rain")


def _of_one_station(sheet: Sheet, rows: list[Row]) -> list[Row]:
    chosen = sheet.book.choices.section
    if "station" not in sheet.headings:
        return rows
    column, by_station = sheet.headings["station"].column, defaultdict(list)
    for row in rows:
        if row.at(column) is not None and _written(sheet, row):
            by_station[as_text(row.at(column))].append(row.number)
    if chosen and chosen not in by_station:
        raise refuse(sheet.table.grid.place, f"There is no section {quote(chosen)}. {suggest(chosen, by_station)}")
    if len(by_station) > 1 and not chosen:
        names = quote_all(list(by_station)[:20])
        raise refuse(sheet.table.grid.place, f'The record is of several stations: {names}. Choose one with "section".')
    others = {number for name, numbers in by_station.items() if chosen and name != chosen for number in numbers}
    sheet.leave(others, Reason.NOT_CHOSEN)
    return [row for row in rows if row.number not in others]


def _date_text(sheet: Sheet, row: Row) -> str:
    cells = (
        row.at(own.column) for key, own in sheet.headings.items() if key not in ("rain", "showers", "station", "hour")
    )
    return " ".join(as_text(cell) for cell in cells if cell is not None)


def _each_written(sheet: Sheet, rows: list[Row]) -> Iterator[Written | None]:
    """A reading that has an hour and no date is of the day above, as under a merged cell."""
    hour, above = sheet.headings.get("hour"), None
    for row in rows:
        is_of_that_day = hour and row.at(hour.column) is not None and not _date_text(sheet, row)
        above = above if is_of_that_day else _written(sheet, row)
        yield above


def _written(sheet: Sheet, row: Row) -> Written | None:
    """From one cell, or from a year with a month and a day, or with a day of the year."""
    cells = {key: row.at(own.column) for key, own in sheet.headings.items()}
    if (whole := written_date(cells.get("date"))) or "year" not in cells:
        return whole
    year, day = rough_number(cells["year"]), rough_number(cells.get("day_of_year", cells.get("day", cells.get("date"))))
    month = 1 if "day_of_year" in cells else month_number(cells["month"]) or rough_number(cells["month"])
    if not (year and month and day and 1800 <= year <= 2200):
        return None
    if "day_of_year" in cells and 1 <= day <= 366:
        return written_date(datetime.date(int(year), 1, 1) + datetime.timedelta(day - 1))
    return Written(int(year), int(month), int(day))


def _why_no_day(sheet: Sheet, row: Row, is_among_days: bool) -> Reason | None:
    """A row with rain and with something like a date is never passed over."""
    text = _date_text(sheet, row)
    if numbers_the_columns(row) or (text, as_text(row.at(sheet.headings["rain"].column))) == ("1", "2"):
        return Reason.NUMBERING
    if not is_number(row.at(sheet.headings["rain"].column)):
        return Reason.NOTES
    if is_named_a_summary(text):
        return Reason.STATISTICS
    return None if re.search(r"\d", text) or text.startswith("=") or (is_among_days and not text) else Reason.NOTES


def _add_days(sheet: Sheet, readings: dict[datetime.date, list[tuple[Row, str]]], into: DailyRain) -> None:
    """Readings at several times of a day are added up, and a day that lacks one is a gap."""
    columns = [sheet.headings[key].column for key in ("rain", "showers") if key in sheet.headings]
    marks = decimal_marks((row.at(columns[0]), DAILY) for row in sheet.typed.values())
    in_a_day = statistics.mode([len({time for _, time in own}) for own in readings.values()] or [1])
    scale, flags = _scale(sheet, in_a_day), _column_of_flags(sheet.table)
    if in_a_day > 1:
        sheet.book.account.say(f"The readings of each day in {quote(sheet.book.path.name)} were added up.")
    for day, own in readings.items():
        by_time: dict[str, list[tuple[Row, Measure]]] = defaultdict(list)
        for row, time in own:
            try:
                is_presumed = flags is not None and as_text(row.at(flags)).startswith("P,")
                measure = Measure(None) if is_presumed else _together(row, columns, marks, scale)
                by_time[time if in_a_day > 1 else ""].append((row, measure))
            except ValueError as error:
                sheet.fault(row.number, "rain", str(error))
        measures = by_time[""] if in_a_day == 1 else [(own[0][0], _total(list(by_time.values()), in_a_day))]
        for row, measure in measures:
            try:
                if not into.add(day, measure):
                    sheet.leave([row.number], Reason.REPEATED)
            except ValueError as error:
                sheet.fault(row.number, "date", str(error))


def _column_of_flags(table: Found) -> int | None:
    """NOAA's measurement flag P stands for "missing, presumed zero" (GHCN-Daily)."""
    return next((index for index, name in table.names.items() if name == "PRCP_ATTRIBUTES"), None)


def _doubt_little_rain(sheet: Sheet, depths: list[float]) -> None:
    """Whatever its header says, so that a wrong cure is caught too."""
    is_insisted = units.spelling(sheet.book.choices.units.get("rain", "")) == "mm"
    if len(depths) > 300 and 0 < max(depths) < _LEAST_WETTEST_DAY and not is_insisted:
        sheet.fault(
            sheet.table.number,
            "rain",
            f"The wettest day has only {max(depths):.3g} mm, so the unit is likely wrong. "
            'Find it at the source, and put it in the header: "(in)", "(m)" or "(mm/h)".',
        )


def _together(row: Row, columns: list[int], marks: set[str], scale: float) -> Measure:
    first, *others = (measure_of(row.at(column), marks, scale) for column in columns)
    return Measure(first.depth + (others[0].depth or 0.0)) if others and first.depth is not None else first


def _total(by_time: list[list[tuple[Row, Measure]]], in_a_day: int) -> Measure:
    """Of readings at one time the greatest counts."""
    depths = [max(own) for readings in by_time if (own := [m.depth for _, m in readings if m.depth is not None])]
    return Measure(round(sum(depths), 6) if len(depths) >= in_a_day else None)


def _scale(sheet: Sheet, in_a_day: int) -> float:
    """To millimetres in one reading; a rate holds until the next.

    NOAA's files state no unit, and are in tenths, in millimetres or in inches.
    """
    heading, place = sheet.headings["rain"], sheet.table.grid.place_of(sheet.table.number, sheet.headings["rain"].text)
    if units.fits(heading.unit, "speed"):
        if in_a_day == 1 and not units.spelling(heading.unit).endswith("/day"):
            sheet.book.account.say(f"The rate in {quote(heading.text)} was taken to last the whole day.")
        return units.factor(heading.unit, "speed") * 86_400_000 / in_a_day
    if "/" in heading.unit and not units.fits(heading.unit, "rain"):
        raise refuse(
            place, f"The unit {quote(heading.unit)} is not known here. Turn it into the depth of each reading."
        )
    if heading.unit:
        try:
            return units.factor(heading.unit, "rain") / (in_a_day if heading.unit.endswith("/day") else 1)
        except ValueError as error:
            raise refuse(place, str(error)) from None
    texts = [as_text(row.at(heading.column)) for row in sheet.typed.values()]
    figures = [own for own in map(rough_number, texts) if own and 0 < own < 8888 and own != 99.99]
    is_noaa = heading.text == "PRCP" and "station" in sheet.headings
    if is_noaa and not any("." in text for text in texts):
        if len(texts) > 300 and max(figures, default=0) < 30 * _LEAST_WETTEST_DAY:
            raise refuse(
                place,
                f"The rain has no unit, and its wettest day is {max(figures, default=0):g}. "
                'Put "(tenths)" or "(mm)" in the header, or give its unit.',
            )
        sheet.book.account.say(
            f"The rain in {quote(sheet.book.path.name)} was read in tenths of a mm, as NOAA keeps it."
        )
        return 0.1
    has_hundredths = is_noaa and any(re.search(r"\.\d\d$", text) for text in texts)
    if figures and has_hundredths:
        raise refuse(
            place,
            f"The rain has no unit, and its wettest day is only {max(figures):g}, so it may be in inches. "
            'Put "(in)" or "(mm)" in the header, or give its unit.',
        )
    return 1.0
