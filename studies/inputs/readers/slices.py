"""A table of slices, as worked by hand or as exported by a run."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ....models.arrays import FloatArray
from ...language.errors import refuse
from .. import limits
from ..schema.values import Range
from ..tables.account import Reason
from ..tables.choices import NO_CHOICES, Choices
from ..tables.finding import Wanted
from ..tables.headers import Column
from ..tables.table import read_tables
from .soil_columns import FRICTION, UNIT_WEIGHT

_SIGNED, _ARM = Range("force", -1e9, 1e9), Range("length", -1e9, 1e9)
_COLUMNS = (
    Column("b", ("b", "width", "width b"), Range("length", 1e-12, 1e4), required=True),
    Column("h", ("height",), Range("length", 0, 1e4)),
    Column(
        "alpha",
        ("alpha", "angle", "angle alpha", "base angle"),
        Range("angle", -89.9999, 89.9999),
        required=True,
    ),
    Column("W", ("w", "gamma w"), Range("force", 0, 1e9)),
    Column("gamma", ("gamma",), UNIT_WEIGHT),
    Column("u", ("u", "pore", "pore u", "pore water", "pore water u"), Range("stress", 0, 1e6)),
    Column("c", ("c",), Range("stress", 0, 1e6), required=True),
    Column("phi", FRICTION.meanings, FRICTION.range, required=True),
    Column("H", ("horizontal",), _SIGNED),
    Column("M", ("moment",), Range("number", -1e12, 1e12)),
    Column("arm_x", ("arm x",), _ARM),
    Column("arm_y", ("arm y",), _ARM),
)
_WANTED = Wanted(_COLUMNS, [("b", "alpha", "c", "phi")])
# A run's own export names H and M in words, since headers are read in any letter case.
EXPORTED = {
    "b": "b (m)",
    "h": "h (m)",
    "alpha": "alpha (deg)",
    "W": "W (kN/m)",
    "u": "u (kPa)",
    "c": "c (kPa)",
    "phi": "phi (deg)",
    "H": "horizontal (kN/m)",
    "M": "moment",
    "arm_x": "arm_x (m)",
    "arm_y": "arm_y (m)",
}


def read_slices(path: Path, choices: Choices = NO_CHOICES) -> tuple[dict[str, FloatArray], list[str]]:
    """Columns for `SliceTable.from_columns`, and warnings. With no W, it is gamma b h."""
    book, (sheet, *others) = read_tables(path, _WANTED, choices)
    for other in others:
        is_next_page = other.table.grid is sheet.table.grid and other.headings == sheet.headings
        if is_next_page and not other.table.title:
            sheet.rows |= other.rows
            sheet.typed |= other.typed
            sheet.faults += other.faults
        else:
            other.leave(other.rows, Reason.NOT_CHOSEN)
    sheet.doubt_stresses("c")
    sheet.check()
    if not 2 <= len(sheet.rows) <= limits.SLICES:
        raise refuse(path, f"A table must have from 2 to {limits.SLICES} slices. Change their number.")
    for number, row in sheet.rows.items():
        if "W" not in row and not {"gamma", "h"} <= set(row):
            sheet.fault(number, "W", "The slice has no weight. Give W, or gamma and h.")
        row.setdefault("W", row.get("gamma", 0) * row["b"] * row.get("h", 0))
    sheet.check()
    columns = {
        key: np.array([row.get(key, 0.0) for row in sheet.rows.values()]) for key in sheet.headings.keys() | {"W"}
    }
    if columns["W"] @ np.sin(np.radians(columns["alpha"])) < 0 and "arm_x" not in columns:
        columns["alpha"] = -columns["alpha"]
        book.account.say("The base angles were all reversed, so that the weight drives the slide.")
    return columns, [*_doubts(columns), *book.account.remarks()]


def _doubts(columns: dict[str, FloatArray]) -> Iterator[str]:
    alpha, weight = columns["alpha"], columns["W"]
    lowest = int(alpha.argmin())
    if alpha[lowest] >= 0 and min(alpha[0], alpha[-1]) > alpha[lowest] + 0.5:
        yield (
            f"The base angles fall until slice {lowest + 1} and rise again without changing sign. "
            "Those beyond the centre, at the toe, must be negative."
        )
    if "u" not in columns:
        yield 'There is no column "u", so the pore pressure is taken as zero.'
    elif lifted := int((columns["u"] * columns["b"] > weight * 1.0001).sum()):
        yield f"In {lifted} slices the pore pressure lifts more than the slice weighs. Check u."
    if "gamma" in columns and "h" in columns:
        expected = columns["gamma"] * columns["b"] * columns["h"]
        if light := int((weight < 0.98 * expected).sum()):
            yield f"In {light} slices W is less than gamma b h. Check that no soil is left out."
