"""The survey sheet: one row a slope."""

from pathlib import Path
from typing import Any

from ...language.errors import quote, refuse
from .. import limits
from ..schema.slopes import SWAPPED
from ..schema.soils import ASSUMED_COV
from ..schema.values import Range
from ..tables.headers import Column
from ..tables.table import Sheet, check_stress_unit, read_table

UNIT_WEIGHT = Range("weight", 0.3, 40)
_COV = Range("ratio", 0, 3)
STRENGTH_COLUMNS = {
    "c": (("c",), Range("stress", 0, 1e5)),
    "phi": (("phi", "phi angle"), Range("angle", 0, 89)),
    "gamma": (("gamma", "gamma wet", "gamma b", "gamma t"), UNIT_WEIGHT),
}
WEIGHT_COLUMNS = (
    Column("gamma_dry", ("gamma dry",), UNIT_WEIGHT),
    Column("gamma_sat", ("gamma sat",), UNIT_WEIGHT),
)
PLACE_COLUMNS = (
    Column("latitude", ("latitude",), Range("angle", -360, 360)),
    Column("longitude", ("longitude",), Range("angle", -360, 360)),
)
_COLUMNS = (
    Column("name", ("name", "slope")),
    Column("no", ("no",)),
    Column("height", ("height",), Range("length", 0.01, 5000), required=True),
    Column("angle", ("angle", "angle alpha", "alpha"), Range("angle", 0.5, 90), required=True),
    *(Column(key, meanings, within, required=True) for key, (meanings, within) in STRENGTH_COLUMNS.items()),
    *WEIGHT_COLUMNS,
    Column("c_cov", ("c cov",), _COV),
    Column("phi_cov", ("phi cov", "phi angle cov"), _COV),
    Column("gamma_cov", ("gamma cov",), _COV),
    *PLACE_COLUMNS,
)
_ROCK_COHESION = 500.0  # kPa


def check_places(sheet: Sheet) -> None:
    for number, row in sheet.rows.items():
        if abs(row.get("latitude", 0)) > 90:
            sheet.fault(number, "latitude", SWAPPED)


def read_survey(path: Path) -> dict[str, Any]:
    """The tables of the same study as a study file would give them."""
    sheet = read_table(path, _COLUMNS)
    if len(sheet.rows) > limits.SLOPES:
        raise refuse(path, f"There are more than {limits.SLOPES} items, which is the limit. Use fewer.")
    check_stress_unit(sheet, "c")
    key = "name" if "name" in sheet.headings else "no"
    seen: dict[str, int] = {}
    for number, row in sheet.rows.items():
        name = row["name"] = row.get(key) if key in sheet.headings else str(len(seen) + 1)
        if name is None:
            sheet.fault(number, key, "The cell is empty. Fill it in, or delete the row.")
        elif seen.setdefault(name, number) != number:
            sheet.fault(number, key, f"{quote(name)} is also the name in row {seen[name]}. Give each its own.")
        if row.get("gamma_dry", 0) > row.get("gamma_sat", UNIT_WEIGHT.high):
            sheet.fault(number, "gamma_dry", "The dry unit weight is above the saturated one. Swap them.")
    check_places(sheet)
    sheet.check()
    rows = sheet.rows.values()
    if strong := [row["name"] for row in rows if row["c"] > _ROCK_COHESION]:
        sheet.remarks.append(f"The cohesion of {quote(strong[0])} is that of rock. Check its unit.")
    slope_keys = ("name", "height", "angle", "latitude", "longitude")
    return {
        "title": path.stem,
        "remarks": sheet.remarks,
        "conditions": {"dry": {}, "wet": {}, "saturated": {}},
        "soils": {row["name"]: _soil(row) for row in rows},
        "slopes": [{"soil": row["name"], **{key: row[key] for key in slope_keys if key in row}} for row in rows],
    }


def _soil(row: dict[str, Any]) -> dict[str, Any]:
    soil: dict[str, Any] = {}
    for key in ("c", "phi", "gamma", "gamma_dry", "gamma_sat"):
        if key in row:
            family = key.partition("_")[0]
            cov = row.get(f"{family}_cov")
            soil[key] = {
                "mean": row[key],
                "cov": ASSUMED_COV[family] if cov is None else cov,
                "assumed": cov is None,
            }
    return soil
