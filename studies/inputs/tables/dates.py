"""A column of dates, in their usual forms, and those whose day and month Excel has swapped."""

import datetime
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from .cells import Cell, as_text

_MONTHS = "jan|feb peb|mar mrt|apr|may mei|jun|jul|aug agu agt ags|sep|oct okt|nov nop|dec des"
_MONTH_NUMBERS = {word: number for number, words in enumerate(_MONTHS.split("|"), 1) for word in words.split()}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun|sen|sel|rab|kam|jum|sab|min|aha)[a-z']{0,6}\.?,? )?"
_TIME = r"(?:,?[ t](?P<time>\d\d?[:.]\d\d[\d:.]{0,10}(?: ?[ap]m)?) ?(?:z|utc|wi[bt]a?|[-+][\d:]{2,5})?)?"
_FORMS = [
    re.compile(rf"\W?{_WEEKDAY}{form}{_TIME}", re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})[-/._ ](?P<month>\w{1,9})[-/._ ](?P<day>\d\d?)",
        r"(?P<year>(?:1[89]|2[01])\d\d)(?P<month>\d\d)(?P<day>\d\d)(?:\.0)?",
        r"(?P<day>\d\d?)[-/. ]?(?P<month>[a-z]{3,9})\.?[-/. ]?(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})\.?[-/ ](?P<day>\d\d?),?[-/ ](?P<year>\d{4}|\d\d)",
        r"(?P<first>\d\d?)[-/. ](?P<second>\d\d?)[-/. ](?P<year>\d{4}|\d\d)",
    )
]
_EXCEL_ZERO, _EXCEL_DAYS = datetime.date(1899, 12, 30), range(10_000, 80_000)


class Written(NamedTuple):
    """If the order is not `sure`, the `day` is the number that stands first."""

    year: int
    month: int
    day: int
    time: str = ""
    sure: bool = True

    def date(self, swapped: bool = False) -> datetime.date | None:
        try:
            return datetime.date(self.year, *((self.day, self.month) if swapped else (self.month, self.day)))
        except (ValueError, OverflowError):
            return None


class Dates(NamedTuple):
    """None stands for what is no date."""

    days: list[datetime.date | None]
    were_swapped: bool


def month_number(cell: Cell) -> int:
    """0 for what is no month's name."""
    return _MONTH_NUMBERS.get(str(cell)[:3].lower(), 0)


def written_date(cell: Cell) -> Written | None:
    if isinstance(cell, datetime.date):
        return Written(cell.year, cell.month, cell.day, cell.isoformat()[11:])
    text = as_text(cell)
    if re.fullmatch(r"\d{5}", text) and int(text) in _EXCEL_DAYS:
        return written_date(_EXCEL_ZERO + datetime.timedelta(int(text)))
    if not (match := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)):
        return None
    parts, year = match.groupdict(), int(match["year"])
    year += 0 if year > 99 else 1900 if year > 50 else 2000
    if "first" in parts:
        return Written(year, int(parts["second"]), int(parts["first"]), parts["time"] or "", sure=False)
    month = int(parts["month"]) if parts["month"].isdecimal() else month_number(parts["month"])
    return Written(year, month, int(parts["day"]), parts["time"] or "") if month else None


def read_dates(column: Sequence[Written | None], order: str | None) -> Dates:
    """`order` is "dmy" or "mdy". Raises ValueError if it is needed and the dates do not show it."""
    unsure = [own for own in column if own and not own.sure]
    shown = {"dmy" for own in unsure if own.day > 12} | {"mdy" for own in unsure if own.month > 12}
    if unsure and not order and len(shown) != 1:
        raise ValueError('The order of day and month cannot be told. Set date_order to "dmy" or "mdy".')
    month_first = (order or next(iter(shown), "")) == "mdy"
    as_saved = [own.date(month_first and not own.sure) if own else None for own in column]
    # Excel makes a date of what it can read in its own order, which is days 1 to 12, and leaves the rest as text.
    turned_back = [
        own.date(swapped=True) if own and own.sure and own.day <= 12 else day
        for own, day in zip(column, as_saved, strict=True)
    ]
    is_monthly = all(day.day == 1 for day in as_saved if day)
    if not is_monthly and _days_running(turned_back) > _days_running(as_saved):
        return Dates(turned_back, True)
    return Dates(as_saved, False)


def _days_running(days: list[datetime.date | None]) -> int:
    return sum(abs((later - earlier).days) == 1 for earlier, later in itertools.pairwise(filter(None, days)))
