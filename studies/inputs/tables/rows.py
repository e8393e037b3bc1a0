"""Telling rows of data from notes, statistics and the numbers of the columns."""

import re
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from .account import Reason
from .cells import Grid, Row, as_text
from .numbers import is_number, rough_number

RAGGED = "The row and the header differ in their count of cells. Save the file as .xlsx, or with semicolons."
_SURELY_SUMMARY = re.compile(
    r"(nilai |harga |parameter |sub ?|grand |overall )?"
    r"(total|jumlah|jml|jlh|desain|design|rekomendasi|recommended|dipakai|"
    r"rencana|spesifikasi|specification|"
    r"rata\W*(rata|2|²)|rerata|rataan|average|avg|mean|sum|median|varian(ce|si)?|count|"
    r"mini?mum|ma(x|ks)i?mum|ter(besar|kecil|tinggi|endah)|characteristic|karakteristik|"
    r"st(an)?d?(ar[dt]?)?\W*dev(iation|iasi)?|simpangan baku|deviasi standar|"
    r"(coef|koef)\w*\W+(of )?varia\w+|σ)\b\W*(values?|\(.*\))?"
)
# These may also be a name, as SD is a primary school's. So may a label that only begins with one of the above.
_PERHAPS_SUMMARY = re.compile(r"(nilai )?(min|max|maks|sd|std|s|n|cov|cv|kv|var|ave|av|range|μ|x|x̄)\W*(value|\(.*\))?")
_STATISTICS: tuple[Callable[[list[float]], float], ...] = (
    min,
    max,
    sum,
    len,
    statistics.fmean,
    statistics.stdev,
    statistics.pstdev,
    statistics.variance,
    lambda own: max(own) - min(own),
    lambda own: statistics.stdev(own) / (statistics.fmean(own) or 1),
    lambda own: 100 * statistics.stdev(own) / (statistics.fmean(own) or 1),
)
_ROUNDING = 0.02
_TWO_FIGURES = re.compile(r"\d{1,3}([.,]\d+)? ?[-–/] ?\d{1,3}([.,]\d+)?")  # a stretch of depth, or blows over a drive


def is_named_a_summary(label: str) -> bool:
    return bool(_SURELY_SUMMARY.match(label.lower()) or _PERHAPS_SUMMARY.fullmatch(label.lower().partition(" ")[0]))


def numbers_the_columns(row: Row) -> bool:
    """As 1, 2, 3 or (1), (2), (3) = (1) x (2). Excel makes -1 of (1)."""
    if len(row.filled) < 3 and not all(as_text(cell).startswith("(") for cell in row.filled):
        return False
    for count, cell in enumerate(row.filled, 1):
        if not re.fullmatch(rf"[-(\[]?{count}[)\]]?( ?=.*)?", as_text(cell)):
            return False
    return True


@dataclass(frozen=True)
class Layout:
    """Where a table has its figures and its names."""

    grid: Grid
    width: int
    numeric: Sequence[int]
    named: Sequence[int]

    def figures_in(self, row: Row) -> int:
        return sum(is_number(row.at(index)) for index in self.numeric)

    def is_ragged(self, row: Row) -> bool:
        """Whether the cells cannot be matched to the header, as when decimal commas stand unquoted among commas."""
        if self.grid.spaced:
            return len(row.cells) != self.width
        return self.grid.delimiter == "," and any(map(is_number, row.cells[self.width :]))

    def sorted_out(self, body: list[Row]) -> Iterator[tuple[Row, Reason | None]]:
        """Each row, with why it is no data."""
        last = next((row.number for row in reversed(body) if self.figures_in(row)), 0)
        data: list[Row] = []
        group_start, reason = 0, None
        for row in body:
            follows_summary = reason is Reason.STATISTICS
            if not data and numbers_the_columns(row):
                reason = Reason.NUMBERING
            elif self._is_summary(row, data, group_start, follows_summary):
                reason = Reason.STATISTICS
            else:
                reason = Reason.NOTES if self._is_note(row, row.number < last) else None
            if reason is None:
                group_start = len(data) if follows_summary else group_start
                data.append(row)
            yield row, reason

    def _is_summary(self, row: Row, above: list[Row], group_start: int, follows_one: bool) -> bool:
        lead = row.cells[: min(self.numeric, default=0) or 1]
        labels = [as_text(cell).lower().strip(" :=.") for cell in lead if cell is not None and not is_number(cell)]
        if labels and (_SURELY_SUMMARY.fullmatch(labels[0]) or (above and _SURELY_SUMMARY.fullmatch(labels[-1]))):
            return True
        if labels and (_PERHAPS_SUMMARY.fullmatch(labels[-1]) or _SURELY_SUMMARY.match(labels[0])):
            return follows_one or any(self._sums_up(row, own, _STATISTICS) for own in (above, above[group_start:]))
        has_lost_its_name = row.cells[0] is None and len(above) >= 3 and all(own.cells[0] for own in above)
        return has_lost_its_name and self._sums_up(row, above, _STATISTICS if follows_one else (sum, statistics.fmean))

    def _sums_up(self, row: Row, above: list[Row], measures: Sequence[Callable[[list[float]], float]]) -> bool:
        """Whether one measure of the rows above gives each of its figures."""
        pairs = []
        for index in self.numeric:
            figures = [own for other in above if (own := rough_number(other.at(index))) is not None and abs(own) < 1e9]
            if (figure := rough_number(row.at(index))) is not None and len(figures) >= 2:
                pairs.append((figure, figures))
        return bool(pairs) and any(
            all(abs(measure(figures) - figure) <= _ROUNDING * abs(figure) + 0.005 for figure, figures in pairs)
            for measure in measures
        )

    def _is_note(self, row: Row, among_data: bool) -> bool:
        """A name alone between rows of data is a row that lacks its figures, and no note."""
        figures, filled = self.figures_in(row), row.filled
        if self.grid.spaced:  # Each word of a note is a cell.
            return 2 * figures < len(filled) - 1 or not figures
        if not self.numeric:  # Its figures are within text, as a pair of coordinates is.
            return not any(re.search(r"\d\D+\d", as_text(row.at(index))) for index in self.named)
        if figures or (len(filled) > 1 and any(_TWO_FIGURES.fullmatch(as_text(row.at(own))) for own in self.numeric)):
            return False
        if len(filled) == 1:
            text, is_named = as_text(filled[0]), any(row.at(index) is not None for index in self.named)
            return not (among_data and is_named and len(text.split()) <= 2 and ":" not in text)
        return len(filled) < (self.width if self.grid.delimiter == "," else 3)
