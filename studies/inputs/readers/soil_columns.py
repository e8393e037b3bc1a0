"""The columns of a soil's strength and weight, which several kinds of sheet have."""

import re

from ...language.errors import quote
from ..schema.values import Range
from ..tables.headers import Column
from ..tables.quantities import cohesion, friction
from ..tables.table import Sheet

UNIT_WEIGHT = Range("weight", 0.3, 40)
STRESS = Range("stress", 0, 1e5)
COHESION = Column("c", ("c",), STRESS, read=cohesion)
FRICTION = Column("phi", ("phi", "phi angle"), Range("angle", 0, 89), read=friction)
WEIGHTS = (
    Column("gamma", ("gamma", "gamma wet", "gamma b", "gamma t", "gamma normal"), UNIT_WEIGHT),
    Column("gamma_dry", ("gamma dry",), UNIT_WEIGHT),
    Column("gamma_sat", ("gamma sat", "gamma sat water"), UNIT_WEIGHT),
)
_UNDRAINED = re.compile(r"\bUU\b|(?i:undrained|ta?k (ter)?drainase|tegangan total|total stress)")
_UNCONFINED = re.compile(r"\bUCS\b|(?i:unconfined|tekan bebas)")


def point_out_total_stress(sheet: Sheet) -> None:
    """Wherever the sheet says so: in a title, a merged header or a column of remarks."""
    if (
        "c" in sheet.headings
        and _is_under(sheet, "c", _UNCONFINED)
        and any(own.get("phi") for own in sheet.rows.values())
    ):
        message = "This is from an unconfined test, and goes only with phi = 0. Give c and phi from one test."
        sheet.fault(sheet.table.number, "c", message)
    if found := next(filter(None, (_UNDRAINED.search(row.text) for row in sheet.table.grid.first(200))), None):
        sheet.book.account.say(
            f"The sheet says {quote(found[0])}. Strengths in total stress hold only for quick loading, "
            "and may be far too high for a slope in rain."
        )


def _is_under(sheet: Sheet, key: str, words: re.Pattern[str]) -> bool:
    """Whether a header that is merged over its column has them."""
    last = sheet.table.head[-1].number if sheet.table.head else 0
    above = [row for row in sheet.table.grid.first(last) if row.number <= last]
    nearest = ([cell for cell in row.cells[: sheet.headings[key].column + 1] if cell][-1:] for row in above[-3:])
    return any(words.search(str(cell)) for own in nearest for cell in own)
