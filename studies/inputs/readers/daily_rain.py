"""A daily record as it is gathered, with the codes that stand in it for what was not measured."""

import datetime
from dataclasses import dataclass, field

from ...language.errors import quote
from ..schema.values import Range
from ..tables.cells import Cell, as_text
from ..tables.numbers import check_saved, read_number

DAILY = Range("rain", 0, 2000)  # The most ever measured in a day is 1825 mm.
DASHES = ("-", "–", "—", "--")
_UNMEASURABLE = 8888
_NOT_MEASURED = (9999, 999.9, 99.99, -99, -99.9, -99.99, -999, -999.9, -9999, -9999.9)
_GAPS = (*DASHES, "x", "na", "nan", "n/a", "#n/a", "null", "none", "m", "r", "rusak", "tad")
# The codes as Excel shows them with a thousands mark; BMKG's "tidak terukur"; and a trace.
_CODES = dict.fromkeys(("ttu", "t", "tr", "trace"), _UNMEASURABLE) | {
    f"{code:,}".replace(",", mark): code for code in (8888, 9999, -9999) for mark in ",. "
}


@dataclass(frozen=True)
class Measure:
    """A day's rain in mm, or None if it was not measured. What is too little to measure counts as 0."""

    depth: float | None
    unmeasurable: bool = False


def measure_of(cell: Cell, marks: set[str], scale: float = 1.0) -> Measure:
    check_saved(cell)
    text = as_text(cell).lower()
    if cell is None or text in _GAPS:
        return Measure(None)
    figure = _CODES.get(text) or read_number(cell, marks)[0]
    if figure == _UNMEASURABLE:
        return Measure(0.0, unmeasurable=True)
    is_code = figure in _NOT_MEASURED and (figure != 99.99 or scale > 1)  # 99.99 is a code only among inches.
    return Measure(None if is_code else DAILY.check(round(figure * scale, 6)))


@dataclass
class DailyRain:
    """`depths` are of the days that were measured. `remarks` are those of its files."""

    measures: dict[datetime.date, Measure] = field(default_factory=dict)
    depths: dict[datetime.date, float] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def listed(self) -> set[datetime.date]:
        return set(self.measures)

    @property
    def unmeasurable(self) -> int:
        return sum(own.unmeasurable for own in self.measures.values())

    def add(self, day: datetime.date, measure: Measure) -> bool:
        """Whether it adds anything. Raises ValueError if the day has another depth already."""
        known = self.measures.get(day)
        if known is None or (known.depth is None and measure.depth is not None):
            self.measures[day] = measure
            self.depths |= {} if measure.depth is None else {day: measure.depth}
            return True
        if measure.depth not in (None, known.depth):
            raise ValueError(f"The day {quote(day)} is listed twice, with two depths. Keep one, or choose one sheet.")
        return False
