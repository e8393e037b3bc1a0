"""Direct-shear results, from a sheet or from AGS4, as c and phi per sample and grouped by soil."""

import io
import logging
import math
import re
import unicodedata
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from ...language.errors import quote, refuse
from .. import units
from ..schema.values import Range
from ..tables.headers import Column
from ..tables.table import Sheet, check_stress_unit, read_table
from ..tables.text import decode, read_bytes
from .survey import STRENGTH_COLUMNS, WEIGHT_COLUMNS

Sample = dict[str, Any]  # c, phi, any unit weights, and the raw `points` if there are some
ALL = "all"
_STRESS = Range("stress", 0, 1e5)
_COLUMNS = (
    Column("soil", ("soil", "type")),
    Column("sample", ("sample", "name", "sample no", "sample name")),
    *(Column(key, meanings, within) for key, (meanings, within) in STRENGTH_COLUMNS.items()),
    *WEIGHT_COLUMNS,
    Column("normal", ("normal stress", "normal", "stress"), _STRESS),
    Column("shear", ("phi stress", "tau", "phi stress tau", "kuat phi", "phi strength"), _STRESS),
)
_WEIGHTS = ("gamma", "gamma_dry", "gamma_sat")


def read_lab(path: Path, by: str | None = None) -> tuple[dict[str, list[Sample]], list[str]]:
    """Samples by soil, and remarks. In AGS4, `by` names the GEOL heading that tells the soils apart."""
    content = read_bytes(path)
    if path.suffix.lower() == ".ags" or content.lstrip(b"\xef\xbb\xbf\r\n").startswith(b'"GROUP"'):
        return _ags(decode(content, path), path, by)
    sheet = read_table(path, _COLUMNS)
    keys = (
        ("c", "phi")
        if {"c", "phi"} <= set(sheet.headings) and not {"normal", "shear"} <= set(sheet.headings)
        else ("normal", "shear")
    )
    if not set(keys) <= set(sheet.headings):
        raise refuse(
            path,
            'The sheet needs the columns "c" and "phi", or "normal stress" and "shear stress". Add them.',
        )
    check_stress_unit(sheet, "c" if "c" in keys else "shear")
    sheet.check()
    grouped: dict[tuple[str, object], dict[int, Sample]] = defaultdict(dict)
    soil, sample = ALL, ""
    spellings: dict[str, str] = {}  # Clay, CLAY and clay. are one soil.
    for number, row in sheet.rows.items():  # A merged cell holds its name in its first row only.
        soil, sample = row.get("soil", soil), row.get("sample", sample)
        soil = spellings.setdefault(unicodedata.normalize("NFKC", soil).casefold().rstrip("."), soil)
        grouped[soil, number if "c" in keys else sample][number] = row
        for key in keys:
            if key not in row:
                sheet.fault(number, key, "The cell is empty. Fill it in, or delete the row.")
    sheet.check()
    soils = defaultdict(list)
    for (soil, _), rows in grouped.items():
        soils[soil].append(next(iter(rows.values())) if "c" in keys else _from_rows(sheet, rows))
    sheet.check()
    if "normal" in keys and "sample" not in sheet.headings:
        sheet.remarks.append('There is no column "sample", so the points of each soil count as one test.')
    return soils, sheet.remarks


def _from_rows(sheet: Sheet, rows: dict[int, Sample]) -> Sample:
    weights = {key: np.mean(own) for key in _WEIGHTS if (own := [row[key] for row in rows.values() if key in row])}
    try:
        return {**envelope([(row["normal"], row["shear"]) for row in rows.values()]), **weights}
    except ValueError as error:
        sheet.fault(next(iter(rows)), "normal", str(error))
        return {}


def envelope(points: list[tuple[float, float]]) -> Sample:
    """The least-squares line tau = c + sigma tan phi, with neither c nor phi below zero."""
    normal, shear = np.array(points).reshape(-1, 2).T
    if len(np.unique(normal)) < 2:
        raise ValueError("A sample needs points at two or more normal stresses. Add one, or check the sample's name.")
    slope = np.cov(normal, shear)[0, 1] / normal.var(ddof=1)
    slope, c = (slope, shear.mean() - slope * normal.mean()) if slope > 0 else (0.0, shear.mean())
    slope, c = (slope, c) if c >= 0 else (normal @ shear / (normal @ normal), 0.0)
    return {"c": float(c), "phi": math.degrees(math.atan(slope)), "points": points}


def _ags_groups(text: str, path: Path) -> dict[str, list[dict[str, str]]]:
    """Each group's rows, with the row of units first."""
    from python_ags4 import AGS4

    logging.getLogger("python_ags4").setLevel(logging.CRITICAL)
    # Only these groups matter, so that a fault elsewhere in a long file stops nothing.
    wanted = [part for part in re.split(r'(?m)^(?="GROUP")', text) if re.match(r'"GROUP","(SHBG|SHBT|GEOL)"', part)]
    try:
        tables = AGS4.AGS4_to_dict(io.StringIO("\n".join(wanted)))[0]
        rows = {
            name: [dict(zip(t, row, strict=True)) for row in zip(*t.values(), strict=True)]
            for name, t in tables.items()
        }
        return {
            name: sorted((r for r in own if r["HEADING"] != "TYPE"), key=lambda r: r["HEADING"] != "UNIT")
            for name, own in rows.items()
        }
    except Exception:  # The library raises its own errors, and others on truncated rows.
        raise refuse(path, "The AGS4 file is damaged. Export it again, or check it with ags4_cli.") from None


def _ags(text: str, path: Path, by: str | None) -> tuple[dict[str, list[Sample]], list[str]]:
    groups = _ags_groups(text, path)

    def figure(group: str, row: dict[str, str], heading: str, within: Range) -> float | None:
        if not row.get(heading, "").strip():
            return None
        try:
            unit = groups[group][0].get(heading, "") if groups[group][0]["HEADING"] == "UNIT" else ""
            return within.check(units.split(row[heading])[0] * units.factor(unit, within.kind))
        except ValueError as error:
            raise refuse(f"{path}, {heading}, {quote(row.get('LOCA_ID'))}", str(error)) from None

    def data(group: str) -> list[dict[str, str]]:
        return [row for row in groups.get(group, []) if row["HEADING"] == "DATA"]

    def identity(row: dict[str, str]) -> tuple[str, ...]:
        return tuple(row.get(key, "") for key in ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID"))

    stages, depth = defaultdict(list), Range("length", -1e4, 1e4)
    for row in data("SHBT"):
        stages[identity(row)].append(row)
    if by and not any(by in row for row in data("GEOL")):
        raise refuse(path, f"The group GEOL has no heading {quote(by)}. Choose one that it has.")
    soils, seen = defaultdict(list), set()
    for row in data("SHBG"):
        c, phi = (
            figure("SHBG", row, h, STRENGTH_COLUMNS[key][1]) for h, key in (("SHBG_PCOH", "c"), ("SHBG_PHI", "phi"))
        )
        own = stages[identity(row)]
        pairs = [(figure("SHBT", r, "SHBT_NORM", _STRESS), figure("SHBT", r, "SHBT_PEAK", _STRESS)) for r in own]
        points = [(normal, shear) for normal, shear in pairs if normal is not None and shear is not None]
        if (identity(row), c, phi) in seen or (None in (c, phi) and len({normal for normal, _ in points}) < 2):
            continue
        seen.add((identity(row), c, phi))
        sample = envelope(points) if c is None or phi is None else {"c": c, "phi": phi, "points": points}
        if weights := [w for r in own if (w := figure("SHBT", r, "SHBT_BDEN", Range("weight", 0, 40)))]:
            sample["gamma"] = float(np.mean(weights))
        top = figure("SHBG", row, "SAMP_TOP", depth) or 0.0
        strata = [r for r in data("GEOL") if by and r.get("LOCA_ID") == row.get("LOCA_ID")]
        holding = [
            r
            for r in strata
            if (figure("GEOL", r, "GEOL_TOP", depth) or 0) <= top < (figure("GEOL", r, "GEOL_BASE", depth) or 0)
        ]
        soils[(holding[0][by] or "?" if holding else "?") if by else ALL].append(sample)
    if not soils:
        raise refuse(path, "The file has no shear-box results in a group SHBG. Export it again with them.")
    return soils, [] if by else ["All samples were taken as one soil. To part them by stratum, add --by GEOL_LEG."]
