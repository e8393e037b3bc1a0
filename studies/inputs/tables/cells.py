"""A sheet as rows of cells."""

import datetime
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ...language.errors import InputError, printable, quote, refuse
from .. import limits

Cell = str | float | datetime.date | None


class Unsaved(str):
    """A formula that has no saved value."""


class Row(NamedTuple):
    """`number` is the one that the user sees."""

    number: int
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else None

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell is not None]

    @property
    def text(self) -> str:
        return " ".join(map(as_text, self.filled))


class Merge(NamedTuple):
    """A cell that reaches from the row numbered `first` down to `last`. Columns count from 0."""

    column: int
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet, or one way of splitting a text file. In a `turned` one, the user's columns are the rows."""

    path: Path
    read: Callable[[], Iterator[Row]]
    sheet: str = ""
    delimiter: str = ""
    hidden: bool = False
    turned: bool = False
    merges: tuple[Merge, ...] = ()

    @functools.cached_property
    def rows(self) -> list[Row]:
        """Those that are not empty."""
        return list(self.read())

    def first(self, count: int) -> list[Row]:
        return list(itertools.islice(self.read(), count))

    @property
    def spaced(self) -> bool:
        return self.delimiter.startswith(" ")

    @property
    def place(self) -> str:
        return f"{self.path}, sheet {quote(self.sheet)}" if self.sheet else str(self.path)

    def place_of(self, row: int, heading: str = "") -> str:
        line = f"column {quote(letter(row - 1))}" if self.turned else f"row {row}"
        cross = f", {'row' if self.turned else 'column'} {quote(heading)}" if heading else ""
        return f"{self.place}, {line}{cross}"

    def on_its_side(self) -> "Grid":
        by_number = {row.number: row.cells for row in self.rows}
        lines = [by_number.get(number, []) for number in range(1, max(by_number) + 1)]
        turned = [Row(n, _trimmed(list(cells))) for n, cells in enumerate(itertools.zip_longest(*lines), 1)]
        return replace(self, read=[row for row in turned if row.cells].__iter__, turned=True, merges=())


def letter(index: int) -> str:
    """A column's name in Excel, counting from 0."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def as_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.isoformat()[:10] if isinstance(cell, datetime.date) else str(cell)


def too_large(path: Path, most_rows: int) -> InputError:
    rows, columns, cells = most_rows, limits.COLUMNS, limits.CELLS
    return refuse(path, f"The table is beyond the limit of {rows} rows, {columns} columns or {cells} cells. Split it.")


def filled_rows(lines: Iterable[Iterable[object]], path: Path, most_rows: int) -> Iterator[Row]:
    total = 0
    for number, line in enumerate(lines, 1):
        cells = _trimmed([_clean(cell) for cell in line])
        total += len(cells)
        if total > limits.CELLS or len(cells) > limits.COLUMNS or number > 2**20 or (cells and number > most_rows):
            raise too_large(path, most_rows)
        if cells:
            yield Row(number, cells)


def _trimmed(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def _clean(cell: object) -> Cell:
    if cell is None or isinstance(cell, datetime.date | Unsaved):
        return cell
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return float(cell)
    text = str(cell)
    if not (text.isascii() and text.isprintable()):
        text = printable(text).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(text.split()) or None
