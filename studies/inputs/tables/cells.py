"""Text files and workbooks as grids of cells."""

import csv
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...language.errors import InputError, printable, quote, refuse
from .. import limits
from .text import decode, read_bytes

Cell = str | float | datetime.date | None
Row = tuple[int, list[Cell]]  # its number as the user sees it, and its cells
_DAMAGED = "The workbook is damaged or locked by a password. Open it in Excel and save it again as .xlsx."
_WORD = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]{0,30}[)\]])*|[(\[][^)\]]{0,30}[)\]]|\S+')


@dataclass(frozen=True)
class Grid:
    """One sheet, or one way of splitting a text file. `rows` yields those that are not empty."""

    place: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""

    @property
    def spaced(self) -> bool:
        return self.delimiter.startswith(" ")


def _too_large(path: Path, most_rows: int) -> InputError:
    rows, columns, cells = most_rows, limits.COLUMNS, limits.CELLS
    return refuse(path, f"The table is beyond the limit of {rows} rows, {columns} columns or {cells} cells. Split it.")


def read_grids(path: Path, most_rows: int = limits.ROWS) -> list[Grid]:
    content = read_bytes(path)
    if not content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _text_grids(decode(content, path), path, most_rows)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            sheets = _xlsx(content, path, most_rows) if content.startswith(b"PK") else _xls(content)
            kept = [(f"{path}, sheet {quote(name)}", list(_filled(rows, path, most_rows))) for name, rows in sheets]
    except InputError:
        raise
    except Exception:  # A damaged archive can raise nearly anything in the libraries.
        raise refuse(path, _DAMAGED) from None
    return [Grid(place, rows.__iter__) for place, rows in kept]


def _clean(cell: object) -> Cell:
    if cell is None or isinstance(cell, datetime.date):
        return cell
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = str(cell)
    if not (text.isascii() and text.isprintable()):
        text = printable(text).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(text.split()) or None


def _filled(rows: Iterable[Iterable[object]], path: Path, most_rows: int) -> Iterator[Row]:
    total = 0
    for number, row in enumerate(rows, 1):
        cells = [_clean(cell) for cell in row]
        while cells and cells[-1] is None:
            cells.pop()
        total += len(cells)
        if total > limits.CELLS or len(cells) > limits.COLUMNS or number > 2**20 or (cells and number > most_rows):
            raise _too_large(path, most_rows)
        if cells:
            yield number, cells


def _text_grids(text: str, path: Path, most_rows: int) -> list[Grid]:
    text = text.rstrip(" \n\t,;")  # Excel can add thousands of empty rows.
    if text.count("\n") >= most_rows or max(map(text.count, ",;\t")) > 2 * limits.CELLS:
        raise _too_large(path, most_rows)
    stated = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE)
    head = text[:100_000]

    def split(delimiter: str) -> Iterator[list[str]]:
        lines = io.StringIO(text)
        if delimiter == " ":
            yield from ([word.strip('"') for word in _WORD.findall(line[:20_000])] for line in lines)
        elif delimiter == "  ":
            yield from ([word.strip('"') for word in re.split(r"\s{2,}", line.strip())] for line in lines)
        else:
            try:
                yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
            except (csv.Error, ValueError):
                raise refuse(
                    path, "A quotation mark is opened and never closed, or a cell is too long. Mend it."
                ) from None

    def grid(delimiter: str) -> Grid:
        return Grid(
            str(path),
            lambda: itertools.islice(_filled(split(delimiter), path, most_rows), bool(stated), None),
            delimiter,
        )

    return [grid(d) for d in ([stated[1]] if stated else [*(d for d in ("\t", ";", ",", "|", "  ") if d in head), " "])]


def _xlsx(content: bytes, path: Path, most_rows: int) -> Iterator[tuple[str, Iterable[Iterable[object]]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > limits.UNPACKED_BYTES:
            raise refuse(path, f"The workbook unpacks to more than {limits.UNPACKED_BYTES // 1_000_000} MB. Split it.")
        for name in archive.namelist():
            if "worksheets/" in name and archive.read(name).count(b"</c></row>") > most_rows:
                raise _too_large(path, most_rows)
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # Some programs state them wrongly, which would cut rows off.
        yield (
            sheet.title,
            ([_as_shown(cell.value, cell.number_format) for cell in row] for row in sheet.iter_rows()),
        )


def _as_shown(content: object, number_format: str | None) -> object:
    """A cell shown as 30% holds 0.3, and must not be divided again under a header in per cent."""
    is_percent = isinstance(content, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", number_format or "")
    return f"{content * 100:.12e}%" if is_percent and isinstance(content, int | float) else content


def _xls(content: bytes) -> Iterator[tuple[str, Iterable[Iterable[object]]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=True)

    def shown(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN):
            return "#VALUE!"
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _as_shown(cell.value, style.format_str if style else "")

    for sheet in book.sheets():
        yield sheet.name, ([shown(cell) for cell in row] for row in sheet.get_rows())
