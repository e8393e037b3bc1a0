"""The columns of a soil's strength and weight, which several kinds of sheet have."""

import re

from ...language.errors import quote
from ..schema.values import Range
from ..tables.headers import Column, is_effective, understand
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
_DRY = re.compile(r"(?i)^(?!.*(musim|season|basah|wet|jenuh|sat)).*\b(kering|dry)\b")
_UNCONFINED = re.compile(r"\bUCS\b|(?i:unconfined|tekan bebas)")


def doubt_states(sheet: Sheet) -> None:
    """A header that is merged over a soil's columns, or one beside them, may say what state or test they are of."""
    is_plain = "gamma" in sheet.headings and "wet" not in understand(sheet.headings["gamma"].text).concepts
    if is_plain and (dry := sheet.merged_over("gamma", _DRY)):
        message = f"This stands under {quote(dry)}. Give the unit weight as found, in a column of its own."
        sheet.fault(sheet.table.number, "gamma", message)
    if "c" in sheet.headings and (dry := sheet.merged_over("c", _DRY)):
        sheet.book.account.say(f"The strength stands under {quote(dry)}. Wet soil is often far weaker.")
    if {"c", "phi"} <= set(sheet.headings) and _has_angle_in_total_stress(sheet):
        c, phi = (is_effective(sheet.headings[key].text) for key in ("c", "phi"))
        if phi and not c:
            sheet.fault(
                sheet.table.number, "c", "This may be in total stress, and phi is not. Give c and phi from one test."
            )
    _point_out_total_stress(sheet)


def _has_angle_in_total_stress(sheet: Sheet) -> bool:
    others = [understand(own).concepts for own in sheet.table.unknown.values()]
    return any("phi" in own and own & {"total", "u", "cu", "uu"} for own in others)


def _point_out_total_stress(sheet: Sheet) -> None:
    """Wherever the sheet says so: in a title, a merged header or a column of remarks."""
    if (
        "c" in sheet.headings
        and _is_under(sheet, "c", _UNCONFINED)
        and any(own.get("phi") for own in sheet.rows.values())
    ):
        message = "This is from an unconfined test, and goes only with phi = 0. Give c and phi from one test."
        sheet.fault(sheet.table.number, "c", message)
    texts = [sheet.table.grid.sheet, *(row.text for row in sheet.table.grid.first(200))]
    if found := next(filter(None, map(_UNDRAINED.search, texts)), None):
        sheet.book.account.say(
            f"The sheet says {quote(found[0])}. Strengths in total stress hold only for quick loading, "
            "and may be far too high for a slope in rain."
        )


def _is_under(sheet: Sheet, key: str, words: re.Pattern[str]) -> bool:
    """Whether a header that is merged over its column has them."""
    return any(words.search(text) for _, text in sheet.over(key))
