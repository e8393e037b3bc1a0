"""What was read of a file, and why the rest was not.

A reader says which rows and columns it used. Whatever else has content is named, whether or not the reader
gave a reason, so nothing is lost in silence.
"""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from ...language.errors import quote
from .cells import Grid, Row, as_text, letter

_LONGEST_LIST = 1200  # characters in one remark


class Reason(StrEnum):
    NOTES = "They are titles or notes, or stand outside the table."
    STATISTICS = "They are totals or statistics."
    NUMBERING = "They number the columns."
    REPEATED = "They repeat what was read before."
    UNKNOWN = "Their headers are not known, or not needed."
    NO_TABLE = "They hold no table of this kind."
    OTHER_FORM = "They have other columns than the first table, and may hold the same tests."
    BLANK = "They are forms with no measurement in them."
    INCOMPLETE = "They lack a figure that is needed."
    SPOILED = "Their shear falls as the normal stress rises."
    TOTAL_STRESS = "They are quick tests, in total stress."
    HIDDEN = "They are hidden."
    NOT_CHOSEN = "Another was chosen."


class Use(NamedTuple):
    rows: list[Row]
    columns: Collection[int]
    headers: Mapping[int, str]


class Account:
    def __init__(self, path: Path, sheets: list[str], said: list[str]) -> None:
        self.path, self.said = path, said
        self.sheet_reasons = dict.fromkeys(sheets, Reason.NO_TABLE)
        self.uses: dict[Grid, list[Use]] = defaultdict(list)
        self.row_reasons: dict[Grid, dict[int, Reason]] = defaultdict(dict)

    def say(self, remark: str) -> None:
        """How something was read, where there was another way."""
        self.said.append(remark)

    def use(self, grid: Grid, use: Use) -> None:
        self.uses[grid].append(use)

    def leave_rows(self, grid: Grid, numbers: Iterable[int], reason: Reason) -> None:
        self.row_reasons[grid].update(dict.fromkeys(numbers, reason))

    def leave_sheet(self, name: str, reason: Reason) -> None:
        self.sheet_reasons[name] = reason

    def remarks(self) -> list[str]:
        found = [*self.said, *self._sheets()]
        for grid in self.uses:
            found += [*self._columns(grid), *self._rows(grid)]
        return list(dict.fromkeys(found))

    def _sheets(self) -> Iterator[str]:
        read = {grid.sheet for grid in self.uses}
        for reason in Reason:
            names = [name for name, own in self.sheet_reasons.items() if own is reason and name not in read]
            for listed in in_lists(map(quote, names)):
                yield f"In {quote(self.path.name)} these sheets were left out: {listed}. {reason}"

    def _columns(self, grid: Grid) -> Iterator[str]:
        names = []
        for use in self.uses[grid]:
            filled = {index for row in use.rows for index, cell in enumerate(row.cells) if cell is not None}
            for index in sorted(filled - set(use.columns)):
                name = str(index + 1) if grid.turned else letter(index)
                names.append(f"{name} ({quote(use.headers[index])})" if index in use.headers else name)
        return self._left_out(grid, grid.turned, dict.fromkeys(names), Reason.UNKNOWN)

    def _rows(self, grid: Grid) -> Iterator[str]:
        used = {row.number for use in self.uses[grid] for row in use.rows}
        runs = defaultdict(list)

        def reason_for(row: Row) -> Reason | None:
            return self.row_reasons[grid].get(row.number, None if row.number in used else Reason.NOTES)

        for reason, run in itertools.groupby(grid.rows, reason_for):
            rows = list(run)
            ends = (letter(row.number - 1) if grid.turned else str(row.number) for row in (rows[0], rows[-1]))
            runs[reason].append(f"{'–'.join(dict.fromkeys(ends))} ({quote(as_text(rows[0].filled[0]))})")
        for reason in Reason:
            yield from self._left_out(grid, not grid.turned, runs[reason], reason)

    def _left_out(self, grid: Grid, are_rows: bool, names: Iterable[str], reason: Reason) -> Iterator[str]:
        where = quote(self.path.name) + (f", {quote(grid.sheet)}" if grid.sheet else "")
        for listed in in_lists(names):
            if are_rows:
                yield f"In {where} these rows were left out: {listed}. {reason}"
            else:
                yield f"In {where} these columns were left out: {listed}. {reason}"


def in_lists(names: Iterable[str]) -> Iterator[str]:
    """All the names, in lists that each fit a remark."""
    listed = ""
    for name in names:
        if len(listed) > _LONGEST_LIST:
            yield listed
            listed = ""
        listed = f"{listed}, {name}" if listed else name
    if listed:
        yield listed
