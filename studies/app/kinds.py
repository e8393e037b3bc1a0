"""What kind of file was dropped, and which of its columns a reader takes for what."""

import contextlib
from pathlib import Path
from typing import Literal

from ..inputs import limits, units
from ..inputs.loading import is_study
from ..inputs.readers import ground_sheets, lab, logs, rain, survey_rows
from ..inputs.readers.ags import is_ags
from ..inputs.readers.daily_rain import DailyRain
from ..inputs.readers.telling_tests import is_log
from ..inputs.schema.terrain import RASTER_SUFFIXES, VECTOR_SUFFIXES
from ..inputs.tables.book import open_book
from ..inputs.tables.cells import as_text, letter
from ..inputs.tables.choices import NO_CHOICES, Choices
from ..inputs.tables.finding import Found, Wanted, look_for_tables
from ..inputs.tables.headers import Column
from ..language.errors import InputError
from .faults import Reply

Kind = Literal["study", "survey", "lab", "log", "ground", "rain", "dem", "houses"]
# A survey sheet serves as a lab's too, and many a sheet as a ground survey, so the order matters.
_WANTED: dict[Kind, Wanted] = {
    "survey": survey_rows.WANTED,
    "lab": lab.WANTED,
    "log": logs.WANTED,
    "rain": rain.WANTED,
    "ground": ground_sheets.WANTED,
}
_UNITS: dict[units.Kind, tuple[str, ...]] = {
    "length": ("m", "cm", "mm", "ft"),
    "angle": ("deg", "rad"),
    "stress": ("kPa", "kg/cm2", "t/m2", "MPa", "kg/m2", "psf"),
    "weight": ("kN/m3", "g/cm3", "t/m3", "kg/m3", "pcf"),
    "force": ("kN/m", "kg/cm", "t/m"),
    "ratio": ("%", "-"),
    "rain": ("mm", "tenths", "cm", "in"),
}
_ROWS_SHOWN, _COLUMNS_SHOWN = 8, 40


def _table(path: Path, wanted: Wanted, choices: Choices = NO_CHOICES) -> Found | None:
    with contextlib.suppress(InputError):
        return next(iter(look_for_tables(open_book(path, choices, limits.RAIN_ROWS), wanted)), None)
    return None


def kind_of(path: Path) -> Kind:
    """A first guess, which the user may correct. Of a sheet that serves no reader, the one that it comes nearest."""
    suffix = path.suffix.lower()
    if is_study(path):
        return "study"
    if suffix in RASTER_SUFFIXES + VECTOR_SUFFIXES:
        return "dem" if suffix in RASTER_SUFFIXES else "houses"
    if suffix == ".dxf":
        return "ground"
    if is_ags(path):
        return "log" if is_log(path, NO_CHOICES) else "lab"
    keys = {kind: set(table.headings if (table := _table(path, own)) else ()) for kind, own in _WANTED.items()}
    if {"height", "angle"} <= keys["survey"]:
        return "survey"
    if "occupants" in keys["survey"] and "c" not in keys["survey"]:
        return "houses"
    if {"x", "y", "elevation"} <= keys["ground"] and not keys["log"] & {"qc", "cw", "n60"}:
        return "ground"  # Its N and Z would pass for a log's blows and depth.
    if serving := next((kind for kind, own in _WANTED.items() if own.form_of(keys[kind])), None):
        return serving
    if {"latitude", "longitude"} <= keys["survey"] or "coordinates" in keys["survey"]:
        return "houses"
    with contextlib.suppress(InputError):  # A rain post's form has months for its header.
        rain.read_rain(path, DailyRain(), year=2000)
        return "rain"
    return max(keys, key=lambda kind: len(keys[kind]))


def layout_of(path: Path, kind: Kind, choices: Choices) -> Reply | None:
    """The sheet's first rows, and for each key the column and the unit that it is read with."""
    if kind not in _WANTED or path.suffix.lower() == ".dxf" or is_ags(path):
        return None
    wanted = _WANTED[kind]
    try:
        book = open_book(path, Choices(encoding=choices.encoding), limits.RAIN_ROWS)
        table = _table(path, wanted, choices) or _table(path, wanted, Choices(sheet=choices.sheet))
        grids = [own[0] for own in book.sheets if choices.sheet in (None, own[0].sheet)]
        rows = [*table.head, *table.body] if table else grids[0].first(_ROWS_SHOWN) if grids else []
    except InputError:
        return None
    shown, names = rows[:_ROWS_SHOWN], table.names if table else {}
    width = min(max((len(row.cells) for row in shown), default=0), _COLUMNS_SHOWN)
    found = set(table.headings if table else ())
    nearest = max(wanted.forms, key=lambda form: len(found.intersection(form)) / len(form))
    return {
        "sheets": [own[0].sheet for own in book.sheets if own[0].sheet],
        "headers": [{"letter": letter(index), "text": names.get(index, "")} for index in range(width)],
        "rows": [["" if (cell := row.at(index)) is None else as_text(cell) for index in range(width)] for row in shown],
        "columns": [_column(own, table, own.key in nearest) for own in wanted.columns],
    }


def _column(column: Column, table: Found | None, is_needed: bool) -> Reply:
    heading = table.headings.get(column.key, [None])[0] if table else None
    return {
        "key": column.key,
        "is_needed": is_needed,
        "letter": letter(heading.column) if heading else "",
        "unit": heading.unit if heading else "",
        "units": _UNITS.get(column.range.kind, ()) if column.range else (),
    }
