"""A sheet of houses or roads."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...language.errors import quote, suggest
from ..schema.values import Range
from ..tables.choices import NO_CHOICES, Choices
from ..tables.finding import Wanted
from ..tables.headers import Column, origin_of
from ..tables.quantities import share
from ..tables.table import Sheet, check_all, read_tables
from .places import PLACE_COLUMNS, settle_places

_POSITIONS = {
    "above": "above",
    "atas": "above",
    "di atas": "above",
    "below": "below",
    "bawah": "below",
    "di bawah": "below",
}
_SIDE_OF = {"toe": "below", "crest": "above"}
DISTANCE, PEOPLE, _SHARE = Range("length", 0, 5000), Range("number", 0, 1e5), Range("ratio", 0, 1)
_COLUMNS = (
    Column("name", ("name", "house", "name house", "road", "jalan"), required=True),
    Column("slope", ("slope",), required=True),
    Column("position", ("position", "position house")),
    Column("distance", ("distance", "distance house", "distance miring"), DISTANCE),
    Column("x", ("section x",), Range("length", -2e7, 2e7)),
    Column("occupants", ("occupants", "total occupants"), PEOPLE, required=True),
    Column("time_occupied", ("time",), _SHARE, read=share),
    Column("vulnerability", ("vulnerability",), _SHARE, read=share),
    *PLACE_COLUMNS,
)
_WANTED = Wanted(_COLUMNS, [("name", "slope", "occupants")])


def settle_position(sheet: Sheet, number: int, distance: str = "distance") -> None:
    row = sheet.rows[number]
    if (position := row.pop("position", "").lower()) in _POSITIONS:
        row["position"] = _POSITIONS[position]
    elif position not in ("", "-"):
        sheet.fault(number, "position", f"{quote(position)} is not known. {suggest(position, _POSITIONS)}")
    origin = origin_of(sheet.headings[distance].text) if distance in row else None
    if origin and row.setdefault("position", _SIDE_OF[origin]) != _SIDE_OF[origin]:
        message = "A house below is measured from the toe, and one above from the crest. Check this, and its header."
        sheet.fault(number, distance, message)


def read_houses(
    path: Path, slopes: Collection[str], choices: Choices = NO_CHOICES
) -> tuple[list[dict[str, Any]], list[str]]:
    book, sheets = read_tables(path, _WANTED, choices)
    for sheet in sheets:
        for number, row in sheet.rows.items():
            for key in ("position", "distance"):
                if key not in row and "x" not in row and not sheet.has(number, key):
                    sheet.fault(number, key, "Give position and distance, or else x.")
            settle_position(sheet, number)
            if "slope" in row and row["slope"] not in slopes:
                unknown = f"{quote(row['slope'])} is not defined in this study."
                sheet.fault(number, "slope", f"{unknown} {suggest(row['slope'], slopes)}")
        settle_places(sheet)
    check_all(sheets)
    return [row for sheet in sheets for row in sheet.rows.values()], book.account.remarks()
