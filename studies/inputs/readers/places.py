"""Latitude and longitude as people write them, in two columns or in one."""

import re

from ...language.errors import quote
from ..schema.slopes import SWAPPED
from ..schema.values import Range
from ..tables.cells import as_text
from ..tables.headers import Column, words_of
from ..tables.quantities import Entry, from_sexagesimal
from ..tables.table import Sheet

_DEGREES = Range("angle", -360, 360)
# LU, LS, BT and BB are the Indonesian north, south, east and west.
_SIDES = {"n": 1, "u": 1, "lu": 1, "s": -1, "ls": -1, "e": 1, "t": 1, "bt": 1, "w": -1, "b": -1, "bb": -1}
_OF_LATITUDE = ("n", "u", "lu", "s", "ls")
_SIDE = r"(?:l[us]|b[tb]|[nsewutb])"
_ANGLE = re.compile(rf"'?(?P<before>{_SIDE})?[ .:]*(?P<figure>[-−+]?\d.*?) ?(?P<after>{_SIDE})?\.?")
_PAIRS = [
    re.compile(rf"(?P<first>{_SIDE}[ .:]*\d.*?)[ ,;/]*(?P<second>{_SIDE}[ .:]*\d.*)"),
    re.compile(rf"(?P<first>.*?{_SIDE})[ ,;/]*(?P<second>\d.*{_SIDE})"),
    re.compile(r"(?P<first>[^;/]+?) ?(?:[;/]|, ) ?(?P<second>[^;/]+)"),
    re.compile(r"(?P<first>[^ ,]+)[ ,](?P<second>[^ ,]+)"),
]


def _angle(text: str) -> tuple[float, str]:
    """In degrees, and the side of the globe if it names one."""
    match = _ANGLE.fullmatch(text.lower()[:60])
    figure = match["figure"] if match else ""
    side = (match["before"] or match["after"] or "") if match else ""
    if re.fullmatch(r"[-−+]?\d{1,3}([.,]\d+)? ?[°º]?", figure):
        degrees: float | None = float(figure.rstrip(" °º").replace(",", ".").replace("−", "-"))
    else:
        degrees = from_sexagesimal(figure)
    if degrees is None:
        raise ValueError(f'{quote(text)} is no latitude or longitude. Write degrees, as "-7.4319" or "7°25\'55 S".')
    return abs(degrees) * _SIDES[side] if side else degrees, side


def _degrees(entry: Entry, _: Range) -> float:
    return entry.cell if isinstance(entry.cell, float) else _angle(as_text(entry.cell))[0]


PLACE_COLUMNS = (
    Column("latitude", ("latitude", "latitude coordinates", "latitude selatan", "ls", "lu"), _DEGREES, read=_degrees),
    Column("longitude", ("longitude", "longitude coordinates", "longitude east", "bt"), _DEGREES, read=_degrees),
    Column("coordinates", ("coordinates", "latitude longitude", "coordinates latitude longitude", "coordinates name")),
)


def _pair(text: str) -> tuple[float, float]:
    """The latitude is first, unless the letters say otherwise."""
    match = next(filter(None, (form.fullmatch(text.lower()[:120].strip("() ")) for form in _PAIRS)), None)
    if not match:
        raise ValueError(f'{quote(text)} is no pair of coordinates. Write both, as "-7.4319, 110.09".')
    (first, side), (second, _) = _angle(match["first"]), _angle(match["second"])
    return (second, first) if side and side not in _OF_LATITUDE else (first, second)


def settle_places(sheet: Sheet, may_be_swapped: bool = False) -> None:
    """Leave each row with a latitude and a longitude, or with neither."""
    header = words_of(sheet.headings["latitude"].text) if "latitude" in sheet.headings else []
    is_south = bool({"ls", "selatan", "s", "south"} & set(header))
    for number, row in sheet.rows.items():
        if is_south and "latitude" in row:
            row["latitude"] = -abs(row["latitude"])
        if (text := row.pop("coordinates", "-")) != "-" and "latitude" not in row:
            try:
                row["latitude"], row["longitude"] = _pair(text)
            except ValueError as error:
                sheet.fault(number, "coordinates", str(error))
        if abs(row.get("latitude", 0)) > 90 and not may_be_swapped:
            sheet.fault(number, "latitude" if "latitude" in sheet.headings else "coordinates", SWAPPED)
