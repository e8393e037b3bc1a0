"""The sheets of Excel's workbooks, and of the web pages that some sites save under Excel's name."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from pathlib import Path
from typing import Any, NamedTuple

from .. import limits, units
from .cells import Merge, Unsaved, too_large


class Tab(NamedTuple):
    name: str
    hidden: bool
    lines: Iterable[Iterable[object]]
    merges: tuple[Merge, ...] = ()


def per_cent(share: float) -> str:
    """A cell shown as 30% holds 0.3, and must not be divided again under a header in per cent."""
    return f"{share * 100:.12e}%"


def _as_shown(content: object, number_format: str | None) -> object:
    if isinstance(content, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", number_format or ""):
        return per_cent(content)
    if isinstance(content, int | float) and (
        shown := re.search(r'[0#] ?"([^"]+/[^"]+| ?(?:[kM]?Pa|[pkt]sf|psi|pcf|bar))"$', number_format or "")
    ):
        return f"{content:.12e} {shown[1].strip()}" if units.is_unit(shown[1]) else content
    if isinstance(content, int | float) and re.search(r'[0#] ?["\\]?°"?$', number_format or ""):
        return f"{content:.10f}°"
    return content


def xlsx_tabs(content: bytes, path: Path, most_rows: int) -> Iterator[Tab]:
    import openpyxl

    has_formulas = never_calculated = False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            part = archive.read(name) if "worksheets/" in name or name.endswith("workbook.xml") else b""
            if part.count(b"</c></row>") > most_rows:
                raise too_large(path, most_rows)
            has_formulas |= bool(re.search(rb"<(\w+:)?f[ >]", part))
            never_calculated |= bool(re.search(rb'fullCalcOnLoad="(1|true)"', part))

    def sheets(data_only: bool) -> Any:
        found = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only).worksheets
        for sheet in found:
            sheet.reset_dimensions()  # Some programs state them wrongly, which would cut rows off.
        return found

    def shown(saved: Any, typed: Any) -> object:
        """A program that cannot calculate saves nothing, or else 0. A formula that gave "" is saved as text."""
        is_missing = (saved.value is None and saved.data_type == "n") or (never_calculated and saved.value == 0)
        if typed.data_type == "f" and is_missing:
            return Unsaved(getattr(typed.value, "text", typed.value))
        return _as_shown(saved.value, saved.number_format)

    values = sheets(data_only=True)
    for sheet, formulas in zip(values, sheets(data_only=False) if has_formulas else values, strict=True):
        rows = zip(sheet.rows, formulas.rows, strict=True) if has_formulas else ((row, row) for row in sheet.rows)
        yield Tab(sheet.title, sheet.sheet_state != "visible", (map(shown, *pair) for pair in rows), _merges(sheet))


def _merges(sheet: Any) -> tuple[Merge, ...]:
    """openpyxl gives them only for a workbook that it has loaded whole, which takes many times the memory."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        ranges = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    corners = (range_boundaries(own.decode()) for own in ranges)
    return tuple(Merge(left - 1, top, bottom) for left, top, _, bottom in corners if bottom > top)


def xls_tabs(content: bytes) -> Iterator[Tab]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=True)

    def shown(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN):
            return "#VALUE!"
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _as_shown(cell.value, style.format_str if style else "")

    for sheet in book.sheets():
        merges = tuple(Merge(left, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells)
        yield Tab(sheet.name, bool(sheet.visibility), (map(shown, row) for row in sheet.get_rows()), merges)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[list[str]] = []
        self.span = 0  # of the cell that is open

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th"):
            self.handle_endtag("td")
        if tag == "tr":
            self.lines.append([])
        elif tag in ("td", "th") and self.lines:
            self.lines[-1].append("")
            span = (dict(attrs).get("colspan") or "")[:3]
            self.span = min(int(span), limits.COLUMNS) or 1 if span.isdecimal() else 1
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "table") and self.span:
            self.lines[-1] += [""] * (self.span - 1)
            self.span = 0

    def handle_data(self, data: str) -> None:
        if self.span:
            self.lines[-1][-1] += data


def page_tabs(text: str) -> Iterator[Tab]:
    page = _Page()
    page.feed(text)
    yield Tab("", False, page.lines)
