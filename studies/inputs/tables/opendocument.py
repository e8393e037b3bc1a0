"""The sheets of an .ods file.

The libraries for it drop a cell's per cent sign and its unsaved formula, and both change what a number means.
"""

import datetime
import itertools
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from .. import limits
from .cells import Merge, Unsaved
from .workbooks import Tab, per_cent

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)


def ods_tabs(content_xml: bytes) -> Iterator[Tab]:
    root: Element = fromstring(content_xml)
    hiding = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(own.get(f"{_TABLE}display") == "false" for own in style)
    }
    for table in root.iter(f"{_TABLE}table"):
        yield Tab(
            table.get(f"{_TABLE}name", ""),
            table.get(f"{_TABLE}style-name") in hiding,
            _lines(table),
            tuple(_merges(table)),
        )


def _merges(table: Element) -> Iterator[Merge]:
    number = 1
    for row in table.iter(f"{_TABLE}table-row"):
        column = 0
        for cell in row:
            if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                yield Merge(column, number, number + span - 1)
            column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        number += int(row.get(f"{_TABLE}number-rows-repeated", 1))


def _lines(table: Element) -> Iterator[list[object]]:
    """Empty rows and cells are written as one with a count, which may be a million. They count only before content."""
    skipped = 0
    for row in table.iter(f"{_TABLE}table-row"):
        cells, count = _cells(row), int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if cells:
            yield from itertools.repeat([], skipped)
            yield from itertools.repeat(cells, count)
        skipped = 0 if cells else skipped + count


def _cells(row: Element) -> list[object]:
    cells: list[object] = []
    for cell in row:
        content, count = _content(cell), int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        cells += [content] * min(count, limits.COLUMNS + 1 - len(cells) if content is None else limits.COLUMNS + 1)
        if len(cells) > limits.COLUMNS + 1:
            break
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def _content(cell: Element) -> object:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    paragraphs = cell.findall(f"{_TEXT}p")
    if kind in ("float", "currency", "percentage") and (figure := cell.get(f"{_OFFICE}value")):
        return per_cent(float(figure)) if kind == "percentage" else float(figure)
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", ""))
    if kind == "time":
        return "00:00:00"  # Only that it is a time matters: a ratio such as 1:2 is turned into one.
    if formula and not paragraphs and kind != "string":
        return Unsaved(formula.partition(":")[2] or formula)
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    return " ".join("".join(own.itertext()) for own in paragraphs) or None
