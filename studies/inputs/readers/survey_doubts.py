"""The columns of a survey sheet that may mean something else than their keys, or that matter and were not read."""

import re

from ...language.errors import quote
from .. import units
from ..tables.cells import as_text
from ..tables.headers import origin_of, understand
from ..tables.numbers import rough_number
from ..tables.table import Sheet

_NOT_ABOVE_THE_SEA = {
    "height": "This is a height above the sea. Give the slope's own, from toe to crest.",
    "water_depth": "This is a height above the sea. Give the water's depth below the ground.",
}
_BUILT = re.compile(r"(?i)^(?!.*(lereng|slope|tebing)).*\b(talud|dinding|wall|tpt|dpt|bronjong|rumah|house|bangunan)\b")
_A_LEVEL = re.compile(r"(?i)\b(tinggi|ketinggian|height|elevasi|elevation|elev|el|peil)\b")
_AN_ACTION = re.compile(
    r"(?i)(muka|tinggi) air|air tanah|water (level|table|height)|\b(mat|gwl|beban|load|surcharge|gempa|pga)\b"
)
_DEEP = 20.0  # m
_LEAST_LOAD = 0.1  # kPa


def doubt_columns(sheet: Sheet) -> None:
    _doubt_units(sheet)
    _doubt_origins(sheet)
    _point_out_lost_actions(sheet)


def _doubt_units(sheet: Sheet) -> None:
    of = {key: units.spelling(own.unit) for key, own in sheet.headings.items()}
    for key, message in _NOT_ABOVE_THE_SEA.items():
        if key in of and "dpl" in sheet.headings[key].unit.lower():
            sheet.fault(sheet.table.number, key, message)
    if "water_depth" in of and "height" in understand(sheet.headings["water_depth"].text).concepts:
        sheet.book.account.say(
            f"The column {quote(sheet.headings['water_depth'].text)} was read as the water's depth below the ground, "
            "and not as its height."
        )
    if signed := next((own for own in sheet.rows if _is_signed_upward(sheet, own)), None):
        sheet.fault(signed, "water_depth", "A plus sign marks a level. Give the water's depth below the ground.")
    if tiny := next((number for number, row in sheet.rows.items() if 0 < row.get("load", 0) < _LEAST_LOAD), None):
        sheet.fault(tiny, "load", "This load is next to nothing. Check its unit, and write it with no thousands mark.")
    _doubt_centimetres(sheet)
    if (
        of.get("load") == ""
        and (of["c"] not in ("", "kpa", "kn/m2") or of["gamma"] == "t/m3")
        and any(own.get("load") for own in sheet.rows.values())
    ):
        sheet.fault(
            sheet.table.number,
            "load",
            "This has no unit, and the soil's figures are not in kPa and kN. Put it in the header.",
        )


def _point_out_lost_actions(sheet: Sheet) -> None:
    for index, name in sheet.table.unknown.items():
        if _AN_ACTION.search(name) and any(rough_number(row.at(index)) for row in sheet.typed.values()):
            sheet.book.account.say(
                f"The column {quote(name)} was not read. If it is water, a load or shaking, FS is too high without it."
            )
        elif {"c", "phi"} & (concepts := understand(name).concepts) and concepts & {"sat", "residual"}:
            sheet.book.account.say(
                f"The column {quote(name)} was not read. One strength holds in every condition, so FS may be too high."
            )


def _is_signed_upward(sheet: Sheet, number: int) -> bool:
    is_given = sheet.rows[number].get("water_depth")
    return bool(is_given) and str(sheet.entry(number, "water_depth").cell).startswith("+")


def _doubt_origins(sheet: Sheet) -> None:
    """A length may be of something else than the slope, or from another place than its key is."""
    header, beneath = sheet.table.number, [row for row in sheet.table.body[:1] if row.number not in sheet.rows]
    origins = {
        key: origin_of(" ".join([own.text, *(as_text(row.at(own.column)) for row in beneath)]))
        for key, own in sheet.headings.items()
    }
    if "water_depth" in origins and (level := sheet.merged_over("water_depth", _A_LEVEL)):
        sheet.fault(
            header, "water_depth", f"This stands under {quote(level)}. Give the water's depth below the ground."
        )
    if origins.get("water_depth") and "water_depth" not in sheet.book.choices.columns:
        message = "The water is taken to lie this deep under all the ground, toe too. Give its least depth, or draw it."
        sheet.fault(header, "water_depth", message)
    if origins.get("load_distance") == "toe":
        sheet.fault(header, "load_distance", "A load is measured from the crest. Check this, and its header.")
    if "height" in origins and (built := sheet.merged_over("height", _BUILT)):
        sheet.fault(header, "height", f"This stands under {quote(built)}. Give the slope's own, from toe to crest.")


def _doubt_centimetres(sheet: Sheet) -> None:
    """Read as metres, they would put a weak layer or the water out of every slip's reach."""
    tallest = max((row.get("height", 0) for row in sheet.rows.values()), default=0)
    has_centimetres = any(units.spelling(own.unit) == "cm" for own in sheet.headings.values())
    for key in ("thickness", "water_depth"):
        figures = sheet.bare_figures(key)
        deep = 10 if has_centimetres else max(_DEEP, 2.5 * tallest)
        are_most_deep = 2 * sum(own > deep for own in figures.values()) > len(figures)
        if are_most_deep or (figures and min(figures.values()) > 10 and max(figures.values()) > deep):
            number = max(figures, key=figures.__getitem__)
            message = f'{figures[number]:g} has no unit and is very deep for metres. Put "(cm)" or "(m)" in the header.'
            sheet.fault(number, key, message)
