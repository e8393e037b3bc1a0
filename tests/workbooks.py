"""Workbooks as bytes. Each sheet is a list of rows, or is given by its name."""

import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt


def _named(sheets, named):
    return {f"Sheet {number}": rows for number, rows in enumerate(sheets)} | named


def as_xlsx(*sheets, hidden=(), **named):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in _named(sheets, named).items():
        page = book.create_sheet(name)
        page.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            page.append([None if cell == "" else cell for cell in row])
    book.save(content)
    return content.getvalue()


def as_xls(*sheets, hidden=(), **named):
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, rows in _named(sheets, named).items():
        page = book.add_sheet(name)
        page.visibility = int(name in hidden)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                page.write(i, j, cell)
    book.save(content)
    return content.getvalue()


def _ods_cell(cell):
    if isinstance(cell, datetime.date):
        return f'<table:table-cell office:value-type="date" office:date-value="{cell.isoformat()}"/>'
    if isinstance(cell, int | float):
        return f'<table:table-cell office:value-type="float" office:value="{cell!r}"/>'
    if cell and cell.startswith("="):
        return f'<table:table-cell table:formula="of:{cell}"/>'
    return f"<table:table-cell><text:p>{escape(cell or '')}</text:p></table:table-cell>"


def as_ods(*sheets, hidden=(), **named):
    """With the million empty rows that LibreOffice writes."""
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    body = '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    for name, rows in _named(sheets, named).items():
        body += f'<table:table table:name="{name}" table:style-name="{"off" if name in hidden else "on"}">'
        body += "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}{rest}" for row in rows)
        body += f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>'
    names = ("office", "style", "table", "text")
    spaces = " ".join(f'xmlns:{own}="urn:oasis:names:tc:opendocument:xmlns:{own}:1.0"' for own in names)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return content.getvalue()
