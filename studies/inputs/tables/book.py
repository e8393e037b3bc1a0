"""A file of tables, opened: its sheets, the user's choices, and the account of what is read from it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...language.errors import InputError, quote, refuse, suggest
from .. import limits
from .account import Account, Reason
from .cells import Grid, filled_rows, too_large
from .choices import NO_CHOICES, Choices
from .delimited import splittings
from .text import decode, read_bytes
from .workbooks import Tab, page_tabs, xls_tabs, xlsx_tabs

_DAMAGED = "The workbook is damaged or locked by a password. Open it in Excel and save it again as .xlsx."
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# The sheet of help that `lereng init` writes, by its name and its header.
_OWN_HELP = {("Help", "Column Help"), ("Petunjuk", "Kolom Petunjuk")}


@dataclass(frozen=True)
class Book:
    """`sheets` are those to be read, each with the ways in which it may be split."""

    path: Path
    choices: Choices
    sheets: list[list[Grid]]
    account: Account


def open_book(path: Path, choices: Choices = NO_CHOICES, most_rows: int = limits.ROWS) -> Book:
    content = read_bytes(path)
    if content.startswith((_ZIP, _OLD_EXCEL)):
        tabs = _zipped(content, path, most_rows) if content.startswith(_ZIP) else xls_tabs(content)
        return book_of(path, choices, _grids(tabs, path, most_rows), [])
    decoded = decode(content, path, choices.encoding)
    if re.match(r"\s*<", decoded.text) and re.search("<table[ >]", decoded.text[:100_000], re.IGNORECASE):
        return book_of(path, choices, _grids(page_tabs(decoded.text), path, most_rows), decoded.remarks(path))
    if choices.sheet:
        raise refuse(path, "A text file has no sheets. Leave the sheet out.")
    return Book(path, choices, [splittings(decoded.text, path, most_rows)], Account(path, [], decoded.remarks(path)))


def book_of(path: Path, choices: Choices, grids: list[Grid], remarks: list[str]) -> Book:
    """A hidden sheet is read only if it is chosen."""
    names = [grid.sheet for grid in grids]
    account, chosen = Account(path, names, remarks), (choices.sheet or "").casefold()
    if chosen and chosen not in map(str.casefold, names):
        raise refuse(path, f"There is no sheet {quote(choices.sheet)}. {suggest(chosen, names)}")
    sheets = []
    for grid in grids:
        if chosen and grid.sheet.casefold() != chosen:
            account.leave_sheet(grid.sheet, Reason.NOT_CHOSEN)
        elif grid.hidden and not chosen:
            account.leave_sheet(grid.sheet, Reason.HIDDEN)
        else:
            sheets.append([grid])
    return Book(path, choices, sheets, account)


def _grids(tabs: Iterator[Tab], path: Path, most_rows: int) -> list[Grid]:
    """The sheets that have content."""
    grids, cells = [], 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            for tab in tabs:
                rows = list(filled_rows(tab.lines, path, most_rows))
                if (cells := cells + sum(len(row.cells) for row in rows)) > limits.CELLS:
                    raise too_large(path, most_rows)
                if rows and (tab.name, rows[0].text) not in _OWN_HELP:
                    grids.append(Grid(path, rows.__iter__, tab.name.strip(), hidden=tab.hidden, merges=tab.merges))
    except InputError:
        raise
    except Exception:  # A damaged archive can raise nearly anything in the libraries.
        raise refuse(path, _DAMAGED) from None
    return grids


def _zipped(content: bytes, path: Path, most_rows: int) -> Iterator[Tab]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > limits.UNPACKED_BYTES:
            raise refuse(path, f"The workbook unpacks to more than {limits.UNPACKED_BYTES // 1_000_000} MB. Split it.")
        if "content.xml" in archive.namelist():
            from .opendocument import ods_tabs

            yield from ods_tabs(archive.read("content.xml"))
        else:
            yield from xlsx_tabs(content, path, most_rows)
