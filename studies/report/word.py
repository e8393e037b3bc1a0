"""A page as a Word document, so that the two never say different things."""

import base64
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import docx
import lxml.html
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from ..language.errors import printable

_LEFT_OUT = {"script", "style", "input"}
_HEADINGS = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2"}
_LISTS = {"ul": "List Bullet", "ol": "List Number"}
_COLOURS = {"fails": "B3261E", "unsafe": "8A5300", "meets": "1A6B35"}
_SIZES = {"Normal": 10, "Title": 20, "Heading 1": 13, "Heading 2": 11, "Caption": 8}  # points
_SMALLER, _IN_TABLES = {"small": 8, "footer": 8, "slices": 7, "crowded": 8.5}, 9
_A4, _MARGIN = (210, 297), 16  # mm
_TEXT_WIDTH, _PICTURE_WIDTH, _FRONT_PICTURE_WIDTH = _A4[0] - 2 * _MARGIN, 100, 80
_CELL_MARGINS, _LETTER, _LONGEST_WORD = 4.0, 0.2, 20  # mm, mm for each point of type, and letters
_LOCALES = {"en": "en-GB", "id": "id-ID"}


@dataclass(frozen=True)
class _Look:
    """What an element hands down to the text within it."""

    is_bold: bool = False
    colour: str | None = None
    size: float | None = None

    def within(self, element: Any) -> "_Look":
        classes = set(element.classes)
        colour = next((_COLOURS[name] for name in _COLOURS if name in classes), None)
        is_bold = element.tag in ("b", "th") or "review" in classes or colour is not None
        size = next((_SMALLER[name] for name in _SMALLER if name in classes or name == element.tag), None)
        return _Look(self.is_bold or is_bold, colour or self.colour, size or self.size)


def _pieces(element: Any, look: _Look) -> Iterator[tuple[str, _Look]]:
    """The text in order, with white space as a browser takes it."""
    look = look.within(element)
    yield "\n" if element.tag == "br" else re.sub(r"[ \n]+", " ", element.text or ""), look
    for child in element:
        yield from _pieces(child, look)
        yield re.sub(r"[ \n]+", " ", child.tail or ""), look


def _fill(paragraph: Any, element: Any, look: _Look) -> None:
    is_first = True
    for text, own in _pieces(element, look):
        if text := text.lstrip(" ") if is_first else text:
            run, is_first = paragraph.add_run("\n" if text == "\n" else printable(text)), text == "\n"
            run.bold = own.is_bold or None
            run.font.size = Pt(own.size) if own.size else None
            run.font.color.rgb = RGBColor.from_string(own.colour) if own.colour else None


def _widths(rows: list[list[Any]], size: float) -> list[float]:
    """In mm. Each column has room for its longest word, and what is left goes to those with the most text."""
    columns = [[row[i].text_content() for row in rows if i < len(row)] for i in range(max(map(len, rows)))]
    words = [max(map(len, " ".join(own).split()), default=0) for own in columns]
    least = [_CELL_MARGINS + _LETTER * size * min(own, _LONGEST_WORD) for own in words]
    wanted, spare = [max(map(len, own)) + 1 for own in columns], _TEXT_WIDTH - sum(least)
    shares = wanted if spare > 0 else least
    return [own + spare * share / sum(shares) for own, share in zip(least, shares, strict=True)]


class _Writer:
    def __init__(self, language: str) -> None:
        self.document: Any = docx.Document()
        self.starts_a_page = False
        section = self.document.sections[0]
        section.page_width, section.page_height = map(Mm, _A4)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(_MARGIN)
        for name, size in _SIZES.items():
            self.document.styles[name].font.size = Pt(size)
        for name, before in (("Normal", 0), ("Title", 0), ("Heading 1", 9), ("Heading 2", 6)):
            spacing = self.document.styles[name].paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(3), 1.0
        self.document.styles["Normal"].font.name = "Arial"
        for spelling in self.document.styles.element.iter(qn("w:lang")):
            spelling.set(qn("w:val"), _LOCALES[language])

    def paragraph(self, element: Any, look: _Look, style: str | None = None) -> None:
        paragraph = self.document.add_paragraph(style=style)
        paragraph.paragraph_format.page_break_before, self.starts_a_page = self.starts_a_page or None, False
        _fill(paragraph, element, look)

    def picture(self, element: Any) -> None:
        width = _FRONT_PICTURE_WIDTH if element.xpath("ancestor::*[@id='village']") else _PICTURE_WIDTH
        content = io.BytesIO(base64.b64decode(element.get("src").partition(",")[2]))
        paragraph = self.document.add_paragraph()
        paragraph.paragraph_format.keep_with_next = True
        shape = paragraph.add_run().add_picture(content, width=Mm(width))
        shape._inline.docPr.set("descr", element.get("alt"))

    def table(self, element: Any, look: _Look) -> None:
        if not (rows := [list(own) for own in element.iter("tr")]):
            return
        size = look.size or _IN_TABLES
        widths, look = _widths(rows, size), replace(look, size=size)
        table = self.document.add_table(0, len(widths), "Table Grid")
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        for cells in rows:
            row, is_header = table.add_row(), cells[0].getparent().getparent().tag == "thead"
            for name in ("w:cantSplit", "w:tblHeader")[: 1 + is_header]:
                row._tr.get_or_add_trPr().append(OxmlElement(name))
            for cell, target in zip(cells, row.cells, strict=False):
                (paragraph,) = target.paragraphs
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if "n" in cell.classes else None
                paragraph.paragraph_format.space_after, paragraph.paragraph_format.keep_with_next = Pt(0), is_header
                _fill(paragraph, cell, look)
        self.document.add_paragraph().add_run().font.size = Pt(2)

    def block(self, element: Any, look: _Look) -> None:
        tag = element.tag
        if tag in _HEADINGS:
            self.paragraph(element, _Look(), _HEADINGS[tag])
        elif tag in ("p", "footer", "figcaption"):
            self.paragraph(element, look, "Caption" if tag == "figcaption" else None)
        elif tag in _LISTS:
            for item in element:
                self.paragraph(item, look.within(element), _LISTS[tag])
        elif tag == "table":
            self.table(element, look)
        elif tag == "img":
            self.picture(element)
        elif tag not in _LEFT_OUT:
            for child in element:
                self.block(child, look.within(element))
            self.starts_a_page |= element.get("id") == "village"


def as_docx(page: str) -> bytes:
    """The page's plots must have been made `as_pictures`."""
    root = lxml.html.document_fromstring(page, lxml.html.HTMLParser(huge_tree=True))
    writer = _Writer(root.get("lang"))
    writer.block(root.body, _Look())
    properties = writer.document.core_properties
    properties.title, properties.author, properties.comments = (root.findtext(".//title") or "")[:255], "Lereng", ""
    content = io.BytesIO()
    writer.document.save(content)
    return content.getvalue()
