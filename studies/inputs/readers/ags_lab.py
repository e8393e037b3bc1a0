"""The shear-box and triaxial tests of an AGS file, once for each sample."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...language.errors import quote, refuse
from ..schema.values import Range
from ..tables.account import Reason, in_lists
from ..tables.book import Book
from ..tables.choices import Choices
from ..tables.headers import Column
from ..tables.table import Sheet, check_all
from .ags import groups, open_ags
from .envelopes import ALL, Points, Sample, Soils, SpoiledError, Strength, of_shear_box, of_triaxial
from .soil_columns import COHESION, FRICTION, STRESS

_DEPTH = Range("length", -1e4, 1e4)
_IDENTITY = {
    "LOCA_ID": Column("hole", ()),
    "SAMP_TOP": Column("top", (), _DEPTH),
    **{heading: Column(heading, ()) for heading in ("SAMP_REF", "SAMP_TYPE", "SAMP_ID")},
}
_WEIGHT, _HELD, _RISING = (
    Column("gamma", (), Range("weight", 0, 40)),
    Column("held", (), STRESS),
    Column("rising", (), STRESS),
)
_C, _PHI = Column("c", (), COHESION.range), replace(FRICTION, meanings=())


def _shear_box(stages: list[Sample]) -> Sample:
    return of_shear_box([(own["held"], own["rising"]) for own in stages if {"held", "rising"} <= set(own)])


def _effective_triaxial(stages: list[Sample]) -> Sample:
    """Without its pore pressure, an undrained stage says nothing of effective stress."""
    whole = [own for own in stages if {"held", "rising", "pore"} <= set(own)]
    points: Points = [(own["held"] - own["pore"], own["held"] - own["pore"] + own["rising"]) for own in whole]
    return of_triaxial(points)


def _undrained(stages: list[Sample]) -> Sample:
    strengths = [own.get("su", own.get("rising", 0.0) / 2) for own in stages if {"su", "rising"} & set(own)]
    if not strengths:
        raise ValueError("no strength")
    return {"c": float(np.mean(strengths)), "phi": 0.0}


class Kind(NamedTuple):
    """A kind of test: its group of results, its group of stages, and the strength that its stages give."""

    results: str
    columns: dict[str, Column]
    stages: str
    stage_columns: dict[str, Column]
    from_stages: Callable[[list[Sample]], Sample]


def _stated(group: str) -> dict[str, Column]:
    return {f"{group}_COH": _C, f"{group}_PHI": _PHI, f"{group}_TYPE": Column("test", ())}


_IN_TOTAL_STRESS = re.compile(r"(?i)(UU|QU|UNC|UC)\w?\b|unconsolidated|unconfined|quick")
_BOX = {"SHBT_NORM": _HELD, "SHBT_BDEN": _WEIGHT}
_PORE = Column("pore", (), Range("stress", -1e3, 1e5))
_TRET = {"TRET_CELL": _HELD, "TRET_DEVF": _RISING, "TRET_PWPF": _PORE, "TRET_BDEN": _WEIGHT}
_TRIT = {"TRIT_CU": Column("su", (), STRESS), "TRIT_DEVF": _RISING, "TRIT_BDEN": _WEIGHT}
_KINDS: dict[Strength, list[Kind]] = {
    "peak": [
        Kind("SHBG", {"SHBG_PCOH": _C, "SHBG_PHI": _PHI}, "SHBT", _BOX | {"SHBT_PEAK": _RISING}, _shear_box),
        Kind("TREG", _stated("TREG"), "TRET", _TRET, _effective_triaxial),
        Kind("TRIG", _stated("TRIG"), "TRIX", {"TRIX_BDEN": _WEIGHT}, _effective_triaxial),
    ],
    "residual": [Kind("SHBG", {"SHBG_RCOH": _C, "SHBG_RPHI": _PHI}, "SHBT", _BOX | {"SHBT_RES": _RISING}, _shear_box)],
    "undrained": [Kind("TRIG", {"TRIG_CU": Column("su", (), STRESS)}, "TRIT", _TRIT, _undrained)],
}


class Line(NamedTuple):
    sheet: Sheet
    number: int

    @property
    def cells(self) -> Sample:
        return self.sheet.rows[self.number]


def read_ags_lab(path: Path, by: str | None, choices: Choices, strength: Strength) -> tuple[Soils, list[str]]:
    """Of the first kind of test that the file has, or of the one chosen as the sheet, or with "all" of every kind."""
    book = open_ags(path, choices)
    present = sorted({grid.sheet for (grid,) in book.sheets})
    strata, chosen = _strata(book, by) if by else [], (choices.sheet or "").upper()
    soils, hints = defaultdict[str, list[Sample]](list), list(_other_strengths(strength, set(present)))
    for kind in _KINDS[strength]:
        if chosen in (kind.results, kind.stages, "ALL") or not (chosen or soils):
            for place, sample in _samples(book, kind):
                soils[_soil_at(strata, place) if by else ALL].append(sample)
        elif {kind.results, kind.stages} & set(present) and kind.results != "TRIG":
            hints.append(
                f"The tests in {quote(kind.results)} are of another kind, and were left out. "
                'To use them, choose that as the sheet, or "all".'
            )
    if not soils:
        listed = next(in_lists(map(quote, present)), "")
        raise refuse(path, " ".join([f"The file has no test with this strength. Its groups are {listed}.", *hints]))
    if not by:
        book.account.say("All samples were taken as one soil. To part them by stratum, add --by GEOL_LEG.")
    return soils, [*hints, *book.account.remarks()]


def _other_strengths(strength: Strength, present: set[str]) -> Iterator[str]:
    if strength != "undrained" and present & {"TRIG", "TRIT"}:
        yield 'Undrained tests are not mixed with the others. To use them, choose the strength "undrained".'
    if strength == "residual":
        yield "These are residual strengths."


def _by_sample(sheets: list[Sheet]) -> dict[tuple[object, ...], list[Line]]:
    check_all(sheets)
    found = defaultdict(list)
    for sheet in sheets:
        for number, row in sheet.rows.items():
            found[tuple(row.get(column.key) for column in _IDENTITY.values())].append(Line(sheet, number))
    return found


def _in_effective_stress(results: list[Line], stages: list[Line]) -> list[Line]:
    """The others are left out, and so are the `stages` if no result remains."""
    kept = {line.number: line for line in results if not _IN_TOTAL_STRESS.match(line.cells.get("test", ""))}
    for line in [own for own in results if own.number not in kept] + ([] if kept else stages):
        line.sheet.leave([line.number], Reason.TOTAL_STRESS)
    return list(kept.values())


def _samples(book: Book, kind: Kind) -> Iterator[tuple[Sample, Sample]]:
    """Each test's place and its strength. A result that is repeated for each stage counts once."""
    results = _by_sample(groups(book, kind.results, _IDENTITY | kind.columns))
    stages = _by_sample(groups(book, kind.stages, _IDENTITY | kind.stage_columns))
    for identity in results | stages:
        lines, own = results.get(identity, []), stages.get(identity, [])
        if lines and not (lines := _in_effective_stress(lines, own)):
            continue
        try:
            measured, reason = kind.from_stages([line.cells for line in own or lines]), Reason.INCOMPLETE
        except ValueError as error:
            measured, reason = {}, Reason.SPOILED if isinstance(error, SpoiledError) else Reason.INCOMPLETE
        weights = [line.cells["gamma"] for line in own if line.cells.get("gamma")]
        extras = {"points": measured.get("points", [])} | ({"gamma": float(np.mean(weights))} if weights else {})
        stated = dict.fromkeys((at.cells["c"], at.cells["phi"]) for at in lines if {"c", "phi"} <= set(at.cells))
        found = [{"c": c, "phi": phi} for c, phi in stated] or ([measured] if measured else [])
        yield from (((lines or own)[0].cells, sample | extras) for sample in found)
        lacking = [line for line in lines if not {"c", "phi"} <= set(line.cells)] if stated else []
        for line in lacking if found else [*lines, *own]:
            line.sheet.leave([line.number], Reason.INCOMPLETE if found else reason)


def _strata(book: Book, by: str) -> list[Sample]:
    depths = {"GEOL_TOP": Column("top", (), _DEPTH), "GEOL_BASE": Column("base", (), _DEPTH)}
    sheets = groups(book, "GEOL", {by: Column("soil", ())} | depths | {"LOCA_ID": _IDENTITY["LOCA_ID"]})
    if not any(by in sheet.table.names.values() for sheet in sheets):
        raise refuse(book.path, f"The group GEOL has no heading {quote(by)}. Choose one that it has.")
    check_all(sheets)
    return [row | ({"soil": row.get("hole")} if by == "LOCA_ID" else {}) for own in sheets for row in own.rows.values()]


def _soil_at(strata: list[Sample], place: Sample) -> str:
    of_hole = (own for own in strata if own.get("hole") == place.get("hole"))
    holding = (own for own in of_hole if own.get("top", 0) <= place.get("top", 0) < own.get("base", 0))
    return str(next(holding, {}).get("soil") or "?")
