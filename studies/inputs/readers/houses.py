"""A sheet of houses or roads."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...language.errors import quote, suggest
from ..schema.values import Range
from ..tables.headers import Column
from ..tables.table import read_table
from .survey import PLACE_COLUMNS, check_places

_POSITIONS = {
    "above": "above",
    "atas": "above",
    "di atas": "above",
    "below": "below",
    "bawah": "below",
    "di bawah": "below",
}
_COLUMNS = (
    Column("name", ("name", "house", "name house", "road", "jalan"), required=True),
    Column("slope", ("slope",), required=True),
    Column("position", ("position",)),
    Column("distance", ("distance",), Range("length", 0, 5000)),
    Column("x", ("section x", "penampang x"), Range("length", -2e7, 2e7)),
    Column("occupants", ("occupants",), Range("number", 0, 1e5), required=True),
    Column("time_occupied", ("time",), Range("ratio", 0, 1)),
    Column("vulnerability", ("vulnerability",), Range("ratio", 0, 1)),
    *PLACE_COLUMNS,
)


def read_houses(path: Path, slopes: Collection[str]) -> tuple[list[dict[str, Any]], list[str]]:
    sheet = read_table(path, _COLUMNS)
    for number, row in sheet.rows.items():
        for key in ("position", "distance"):
            if key not in row and "x" not in row:
                sheet.fault(number, key if key in sheet.headings else "", "Give position and distance, or else x.")
        if (position := row.get("position", "above").lower()) not in _POSITIONS:
            sheet.fault(number, "position", f"{quote(position)} is not known. {suggest(position, _POSITIONS)}")
        row["position"] = _POSITIONS.get(position) if "position" in row else None
        if "slope" in row and row["slope"] not in slopes:
            sheet.fault(
                number,
                "slope",
                f"{quote(row['slope'])} is not defined in this study. {suggest(row['slope'], slopes)}",
            )
    check_places(sheet)
    sheet.check()
    return list(sheet.rows.values()), sheet.remarks
