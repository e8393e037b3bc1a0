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
_UNDRAINED = re.compile(r"\bUU\b|(?i:undrained|ta?k (ter)?drainase|tegangan total|total stress|unconfined)")


def point_out_total_stress(sheet: Sheet) -> None:
    """Wherever the sheet says so: in a title, a merged header or a column of remarks."""
    if found := next(filter(None, (_UNDRAINED.search(row.text) for row in sheet.table.grid.first(200))), None):
        sheet.book.account.say(
            f"The sheet says {quote(found[0])}. Strengths in total stress hold only for quick loading, "
            "and may be far too high for a slope in rain."
        )
