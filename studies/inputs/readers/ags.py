"""An AGS file, of version 3 or 4, as a book with a sheet for each group.

It is read here since python-ags4 takes neither version 3 nor a line break within a field.
"""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ...language.errors import refuse
from .. import limits
from ..tables.book import Book, book_of
from ..tables.cells import Grid, Row, as_text, filled_rows
from ..tables.choices import Choices
from ..tables.finding import Found, Heading
from ..tables.headers import Column
from ..tables.table import Sheet, convert
from ..tables.text import decode, read_bytes

_START = re.compile(r'^"?(GROUP"?[,;\t]|\*\*\??[A-Z]{4}"?\s*$)', re.MULTILINE)
_DAMAGED = "The AGS file is damaged here: a row and its headings differ in their count of fields. Export it again."
_MOST_ROWS = 2**20


def is_ags(path: Path) -> bool:
    head = read_bytes(path)[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe\r\n ")
    return path.suffix.lower() == ".ags" or head.startswith((b'"GROUP"', b'"**'))


def open_ags(path: Path, choices: Choices) -> Book:
    """A group is split only once it is read, so that a fault elsewhere in a long file stops nothing."""
    decoded = decode(read_bytes(path), path, choices.encoding)
    starts = [match.start() for match in _START.finditer(decoded.text)][: 10 * limits.COLUMNS]
    if not starts:
        raise refuse(path, "The file has no AGS group. Export it again, as AGS 3 or 4.")
    grids, line = [], decoded.text.count("\n", 0, starts[0])
    for start, stop in zip(starts, [*starts[1:], None], strict=True):
        grids.append(_group(path, text := decoded.text[start:stop], line))
        line += text.count("\n")
    every_group = choices.model_copy(update={"sheet": None})  # a test is read from several groups
    return book_of(path, every_group, grids, decoded.remarks(path))


def _group(path: Path, text: str, lines_before: int) -> Grid:
    """Its rows are the headings, the units, and the data."""
    first = text.partition("\n")[0]
    name = re.sub(r"^\W*GROUP|\W", "", first)[:20]
    delimiter = next((own for own in ",;\t" if own in first), ",")

    def rows() -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter)
        try:
            records = [(lines_before + reader.line_num, cells) for cells in reader if any(map(str.strip, cells))][1:]
        except csv.Error:
            raise refuse(f"{path}, line {lines_before + reader.line_num}", _DAMAGED) from None
        for number, cells in (_version_3 if "**" in first else _version_4)(records, path):
            cleaned = next(filled_rows([cells], path, _MOST_ROWS), None)
            yield Row(number, cleaned.cells if cleaned else ["-"])

    return Grid(path, rows, name)


Record = tuple[int, list[str]]


def _version_4(records: list[Record], path: Path) -> Iterator[Record]:
    heading = next((own for own in records if own[1][0] == "HEADING"), None)
    if heading:
        yield heading[0], heading[1][1:]
        yield next(((number, cells[1:]) for number, cells in records if cells[0] == "UNIT"), (heading[0], []))
    for number, cells in records:
        if not heading or cells[0] not in ("HEADING", "UNIT", "TYPE", "DATA") or len(cells) != len(heading[1]):
            raise refuse(f"{path}, line {number}", _DAMAGED)
        if cells[0] == "DATA":
            yield number, cells[1:]


def _version_3(records: list[Record], path: Path) -> Iterator[Record]:
    """Headings and units may run over several lines, and a row goes on in one that starts with <CONT>."""
    headings = [cell.lstrip("*?") for _, cells in records if cells[0].startswith("*") for cell in cells if cell]
    rows: list[Record] = []
    for number, cells in (own for own in records if not own[1][0].startswith("*")):
        if rows and rows[-1][1][0] == "<UNITS>" and len(rows[-1][1]) < len(headings):
            rows[-1][1][-1:] = cells
        elif rows and cells[0] == "<CONT>" and len(cells) == len(rows[-1][1]):
            rows[-1][1][1:] = [before + more for before, more in zip(rows[-1][1][1:], cells[1:], strict=True)]
        else:
            rows.append((number, cells))
    if wrong := next((number for number, cells in rows if len(cells) != len(headings)), None):
        raise refuse(f"{path}, line {wrong}", _DAMAGED)
    if records:
        yield records[0][0], ["LOCA_ID" if own == "HOLE_ID" else own for own in headings]
        yield next(((number, ["", *cells[1:]]) for number, cells in rows if cells[0] == "<UNITS>"), (records[0][0], []))
        yield from (own for own in rows if own[1][0] != "<UNITS>")


def groups(book: Book, name: str, columns: Mapping[str, Column]) -> list[Sheet]:
    """The groups of this name that have data, with the `columns` read by their headings."""
    sheets = []
    for (grid,) in book.sheets:
        if grid.sheet == name and len(grid.rows) > 2:
            heading, unit, *body = grid.rows
            names = {index: as_text(cell) for index, cell in enumerate(heading.cells) if cell}
            headings = {
                columns[own].key: [Heading(index, own, as_text(unit.at(index) or ""))]
                for index, own in names.items()
                if own in columns
            }
            table = Found(grid, [heading, unit], headings, names, body)
            as_it_stands = replace(book, choices=Choices(units=book.choices.units))
            wanted = list({own.key: own for own in columns.values()}.values())
            sheets.append(convert(as_it_stands, table, wanted, may_have_notes=False))
    return sheets
