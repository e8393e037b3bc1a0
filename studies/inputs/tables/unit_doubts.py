"""Figures with no unit of their own, where the table has one that may be meant for them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...language.errors import quote
from .. import units
from .cells import as_text
from .finding import Found, Heading
from .headers import Column, understand, words_of
from .numbers import rough_number

if TYPE_CHECKING:
    from .table import Sheet

_IMPERIAL = ("ft", "pcf", "psf", "psi", "ksf", "tsf")
_MEASURES = ("length", "stress", "weight")


def doubt_units(sheet: Sheet, columns: Sequence[Column]) -> None:
    _doubt_bare_beside_others(sheet, columns)
    _doubt_bare_among_others(sheet, columns)
    _doubt_later_row_of_units(sheet, columns)
    _doubt_column_of_units(sheet, columns)


def _doubt_bare_beside_others(sheet: Sheet, columns: Sequence[Column]) -> None:
    """A unit that is written once is often meant for the columns beside it too."""
    kinds = {own.key: own.range.kind for own in columns if own.range and own.range.kind in _MEASURES}
    imperial = next((own for own in sheet.headings.values() if units.spelling(own.unit) in _IMPERIAL), None)
    for key in filter(sheet.bare_figures, kinds):
        alike = [sheet.headings[own] for own, kind in kinds.items() if kind == kinds[key]]
        other = next((own for own in alike if _may_reach(own, sheet.headings[key], kinds[key], sheet.table)), None)
        if imperial:
            message = f"This has no unit, and {quote(imperial.text)} is not metric. Put its unit in the header."
            sheet.fault(sheet.table.number, key, message)
        elif other:
            message = (
                f"This has no unit, and {quote(other.text)} is in {quote(other.unit)}. Put its unit in the header."
            )
            sheet.fault(sheet.table.number, key, message)


def _doubt_bare_among_others(sheet: Sheet, columns: Sequence[Column]) -> None:
    """A unit that is written in one cell is often meant for figures of about that size in the others."""
    for column in columns:
        kind, bare = column.range.kind if column.range else "number", sheet.bare_figures(column.key)
        if kind not in _MEASURES or not bare:
            continue
        for number in (own for own, row in sheet.rows.items() if row.get(column.key) and own not in bare):
            cell = sheet.entry(number, column.key).cell
            figure = abs(rough_number(cell) or 0.0)
            is_converted = figure and not 0.9 < abs(sheet.rows[number][column.key]) / figure < 1.1
            if is_converted and (alike := [own for own, other in bare.items() if 1 / 3 < other / figure < 3]):
                message = f"This has no unit, and another cell has {quote(cell)}. Give each its unit."
                sheet.fault(alike[0], column.key, message)
                break


def _doubt_later_row_of_units(sheet: Sheet, columns: Sequence[Column]) -> None:
    """Between rows of data, it would be passed over as a note."""
    first, last = min(sheet.rows, default=0), max(sheet.rows, default=0)
    for row in (own for own in sheet.table.body if first < own.number < last and own.number not in sheet.rows):
        for key in (own.key for own in columns if own.range):
            unit = as_text(row.at(sheet.headings[key].column))
            if unit and units.is_unit(unit) and units.spelling(unit) != units.spelling(sheet.headings[key].unit):
                sheet.fault(row.number, key, "The unit changes here. Repeat the whole header, or use one unit.")


def _doubt_column_of_units(sheet: Sheet, columns: Sequence[Column]) -> None:
    for index, name in sheet.table.unknown.items():
        if not set(words_of(name)) & {"satuan", "unit", "units"} or understand(name).concepts:
            continue
        given = {as_text(row.at(index)) for row in sheet.typed.values()}
        for column in (own for own in columns if own.range and sheet.bare_figures(own.key)):
            kind = column.range.kind if column.range else "number"
            if unit := next(
                (own for own in sorted(given) if units.fits(own, kind) and units.factor(own, kind) != 1), None
            ):
                message = (
                    f"This has no unit, and the column {quote(name)} has {quote(unit)}. Put its unit in the header."
                )
                sheet.fault(sheet.table.number, column.key, message)


def _may_reach(other: Heading, bare: Heading, kind: units.Kind, table: Found) -> bool:
    """Stresses share a unit wherever they stand. Other columns do where it may be a cell that is merged over them."""
    if not units.fits(other.unit, kind) or units.factor(other.unit, kind) == 1:
        return False
    lowest = table.head[-1] if len(table.head) > 1 else None
    between = range(other.column + 1, bare.column + 1)
    is_merged = bool(lowest and between and all(lowest.at(own) is None for own in between))
    return kind == "stress" or (is_merged and kind == "length")
