"""Numbers typed with a decimal point or a decimal comma."""

import functools
import re
from collections.abc import Iterable

from ...language.errors import quote
from .. import units
from ..schema.values import Range
from .cells import Cell, Unsaved

_NUMBER = re.compile(r"'?([-+−]?(?:\d[\d.,]{0,40}|[.,]\d{1,40})(?:[eE][-+]?\d{1,3})?) ?(\D.{0,11})?")
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?\d{1,3}(\.\d{3})+(,\d*)?"),
}


@functools.lru_cache(maxsize=65_536)
def _parts(text: str) -> tuple[str, str] | None:
    match = _NUMBER.fullmatch(text)
    return (match[1], match[2] or "") if match and (not match[2] or units.is_unit(match[2])) else None


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float | Unsaved) or (isinstance(cell, str) and _parts(cell) is not None)


def rough_number(cell: Cell) -> float | None:
    """For telling what a row or a column is. It is never taken as data."""
    try:
        return read_number(cell, {"," if "," in str(cell) else "."})[0]
    except ValueError:
        return None


def decimal_marks(cells: Iterable[tuple[Cell, Range]]) -> set[str]:
    """The marks that some cell proves to be decimal: 0,25 does and 1,250 does not, unless it is an angle."""
    marks = set()
    for cell, within in cells:
        if isinstance(cell, str) and (parts := _parts(cell)) and not re.search(r"\d{12}e", cell):
            found = re.findall("[.,]", parts[0])
            if found and found.count(found[-1]) == 1 and (within.kind == "angle" or not _EITHER.fullmatch(parts[0])):
                marks.add(found[-1])
    return marks


def check_saved(cell: Cell) -> None:
    if isinstance(cell, Unsaved):
        raise ValueError(f"The formula {quote(cell)} has no saved value. Open the file in Excel and save it.")


def read_number(cell: Cell, marks: set[str]) -> tuple[float, str]:
    """The cell's number, and its own unit if it has one."""
    if isinstance(cell, float):
        return cell, ""
    check_saved(cell)
    parts = _parts(cell) if isinstance(cell, str) else None
    if parts:
        text, unit = parts[0].replace("−", "-"), parts[1]
        if _EITHER.fullmatch(text) and (marks != {","} if "," in text else marks == {","}):
            whole, fraction = re.split("[.,]", text)
            decimal = f"{whole}{',' if marks == {','} else '.'}{fraction}0"
            raise ValueError(
                f'{quote(cell)} could be a decimal or thousands. Write "{decimal}" or "{whole}{fraction}".'
            )
        if len(re.findall("[.,]", text)) > 1:
            for mark, pattern in _GROUPED.items():
                text = text.replace("," if mark == "." else ".", "") if pattern.fullmatch(text) else text
        try:
            if abs(figure := float(text.replace(",", "."))) < 1e300:
                return figure, unit
        except ValueError:
            pass
    raise ValueError(f"{quote(cell)} is not a number. Put one number in the cell, and any remark in another column.")
