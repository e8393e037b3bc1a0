"""The ways in which a text file may be split into cells."""

import csv
import functools
import io
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from ...language.errors import refuse
from .. import limits
from .cells import Grid, Row, filled_rows, too_large

UNCLOSED = "A quotation mark is opened and never closed, or a cell is too long. Mend it."
_WORD = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]{0,30}[)\]])*|[(\[][^)\]]{0,30}[)\]]|\S+')
_DELIMITERS = ("\t", ";", ",", "|", "  ")


def splittings(text: str, path: Path, most_rows: int) -> list[Grid]:
    text = text.rstrip(" \n\t,;")  # Excel can add thousands of empty rows.
    if text.count("\n") >= most_rows or max(map(text.count, ",;\t")) > 2 * limits.CELLS:
        raise too_large(path, most_rows)
    stated = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE)
    delimiters = [stated[1]] if stated else [*(own for own in _DELIMITERS if own in text[:100_000]), " "]

    def rows(delimiter: str) -> Iterator[Row]:
        return itertools.islice(filled_rows(split(text, delimiter, path), path, most_rows), bool(stated), None)

    return [Grid(path, functools.partial(rows, own), delimiter=own) for own in delimiters]


def split(text: str, delimiter: str, path: Path) -> Iterator[list[str]]:
    lines = io.StringIO(text)
    if delimiter == " ":
        yield from ([word.strip('"') for word in _WORD.findall(line[:20_000])] for line in lines)
    elif delimiter == "  ":
        yield from ([word.strip('"') for word in re.split(r"\s{2,}", line.strip())] for line in lines)
    else:
        try:
            for cells in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
                if any(_holds_rows(cell, delimiter) for cell in cells if "\n" in cell):
                    raise ValueError
                yield cells
        except (csv.Error, ValueError):
            raise refuse(path, UNCLOSED) from None


def _holds_rows(cell: str, delimiter: str) -> bool:
    """A quotation mark that is left open swallows the rows after it."""
    figure = rf"{re.escape(delimiter)}-?\d[\d.,]{{0,20}}(?:{re.escape(delimiter)}|$)"
    return bool(re.search(figure, cell.partition("\n")[2], re.MULTILINE))
