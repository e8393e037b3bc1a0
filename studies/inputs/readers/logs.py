"""Cone (sondir) and SPT logs: a laboratory's form, a rig's dial readings, or figures that are already reduced."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from ....models.arrays import BoolArray, FloatArray
from ...language.errors import quote, refuse
from ..schema.values import Range
from ..tables.account import Reason, in_lists
from ..tables.book import Book, open_book
from ..tables.cells import as_text
from ..tables.choices import Choices
from ..tables.finding import Found, Wanted, find_tables
from ..tables.headers import Column
from ..tables.numbers import rough_number
from ..tables.quantities import Entry, plain
from ..tables.stated_units import stated_units
from ..tables.table import Sheet, check_all, convert, notes_of
from ..units import spelling
from .ags import groups, is_ags, open_ags

Behaviour = Literal["clay", "sand"]
Reading = dict[str, Any]
_DEPTH, _RESISTANCE, _BLOWS = Range("length", 0, 200), Range("stress", 0, 1.5e5), Range("number", 0, 400)
_FRICTION = Range("stress", -100, 5000)  # An electric sleeve drifts below zero.
_USUAL_SLEEVE = 10.0  # the sleeve's area over the piston's, as the laboratory form has it
_MOST_BLOWS, _FEWEST_TO_STOP = 50.0, 25
_SUNK = re.compile(r'(?i)(\d{1,3}) ?(?:/|for) ?(\d{1,3}(?:[.,]\d+)?) ?(cm|mm|in|")?')
_IN_CM = {"cm": 1.0, "mm": 0.1, "in": 2.54, '"': 2.54}
_LEAST_ENERGY = 30.0  # per cent
_FRICTIONS: tuple[str, ...] = ("jhl", "fs", "total")  # A form's HS may be over 20 cm, and its JHL never is.
_WORDS: dict[Behaviour, str] = {
    "clay": r"clay|silt|peat|lempung|lanau|liat|gambut|claystone|batulempung|(?-i:[CMO][HL])",
    "sand": r"sand|gravel|pasir|kerikil|(?-i:[SG][WPM])",
}


class Areas(NamedTuple):
    """Of a rig, in any one unit."""

    piston: float
    cone: float
    sleeve: float


@dataclass(frozen=True)
class Log:
    """`resistance` is qc in kPa, or N60. A cone may have its sleeve's `friction`, and any log `described` soils.

    Where stretches of depth or logged strata show it, a reading has a `bottom`, which is else 0. A description
    holds down to the next, and `is_carried` to the rows between.
    """

    name: str
    is_cone: bool
    depth: FloatArray
    resistance: FloatArray
    friction: FloatArray | None
    described: list[Behaviour | None]
    bottom: FloatArray
    is_carried: BoolArray


def _ends(entry: Entry, within: Range) -> list[float]:
    """Of a stretch such as 1.50 - 1.95, or else the one depth. Some forms write depths as negative."""
    ends = [
        entry._replace(cell=own)
        for own in re.split(r"(?<=\d) ?(?:[-–]|s/d|s\.d\.?|sampai|to) ?(?=\d)", as_text(entry.cell))
    ]
    return [abs(plain(own, within) or 0.0) for own in (ends if len(ends) == 2 else [entry])]


def _depth(entry: Entry, within: Range) -> float | None:
    return float(np.mean(_ends(entry, within)))


def _blows(entry: Entry, within: Range, drive: float = 30.0) -> float | None:
    """A test that was stopped, as ">50" or "50/10", counts for the blows that it had.

    One that sank beyond its `drive` in cm, as "2/45", counts for that share of them.
    """
    text = as_text(entry.cell)
    if re.fullmatch(r"(?i)wo[hr]|< ?1", text):  # It sank under the weight of the hammer or the rods.
        return 0.0
    if increments := re.fullmatch(r"\d{1,2} ?/ ?(\d{1,2}) ?/ ?(\d{1,2})", text):  # The first only seats it.
        return float(increments[1]) + float(increments[2])
    if (sunk := _SUNK.fullmatch(text)) and int(sunk[1]) < _FEWEST_TO_STOP:
        return int(sunk[1]) * drive / max(float(sunk[2].replace(",", ".")) * _IN_CM[(sunk[3] or "cm").lower()], drive)
    match = re.match(r"(?:[>≥] ?(\d{1,3})\b|(\d{1,3}) ?(?:/|for|\+$))", text)
    return float(match[1] or match[2]) if match else plain(entry._replace(unit=""), within)


def _half_blows(entry: Entry, within: Range) -> float | None:
    return _blows(entry, within, drive=15.0)


def _energy(entry: Entry, within: Range) -> float | None:
    return plain(entry._replace(cell=as_text(entry.cell).rstrip("% "), unit=""), within)


def _with(words: str, symbols: str) -> tuple[str, ...]:
    """Each of the comma-separated meanings alone and with each symbol, and each symbol alone."""
    pairs = itertools.product(["", *words.split(",")], ["", *symbols.split()])
    return tuple(own for pair in pairs if (own := " ".join(pair).strip()))


_NAMES_OF_N = ("normal", "spt", "normal spt", "nspt", "normal n2 n3", "n2 n3", "blows")
WANTED = Wanted(
    columns=(
        Column("depth", _with("depth", "z mt h"), _DEPTH, read=_depth),
        Column("qc", _with("cone,cone resistance,resistance cone penetrasi,hambatan cone", "qc pk hk"), _RESISTANCE),
        Column("total", (*_with("total resistance,total hambatan", "jp jh"), "qc fs", "qc f"), _RESISTANCE),
        Column("fs", _with("sleeve phi,sleeve,local phi,phi lokal,hambatan setempat", "fs hs"), _FRICTION),
        Column("jhl", _with("total hambatan sleeve,total phi", "jhl jhp tf"), Range("force", 0, 1e5)),
        Column("cw", ("cw", "m1", "bacaan 1", "bacaan i", "manometer 1", "bacaan cone"), _RESISTANCE),
        Column("tw", ("tw", "m2", "bacaan 2", "bacaan ii", "manometer 2"), _RESISTANCE),
        Column("n60", ("n60", "normal 60", "spt n60"), _BLOWS, read=_blows),
        Column("n", _NAMES_OF_N, _BLOWS, read=_blows, is_count=True),
        Column("n2", ("n2",), _BLOWS, read=_half_blows),
        Column("n3", ("n3",), _BLOWS, read=_half_blows),
        Column(
            "energy",
            ("er", "energy", "energy ratio", "efisiensi", "energi", "rasio energi"),
            Range("number", 0, 100),
            read=_energy,
        ),
        Column("description", ("description", "type", "soil", "layer", "description type")),
        Column("hole", ("hole", "name", "hole no", "hole name")),
    ),
    forms=[("depth", "qc"), ("depth", "cw"), ("depth", "n60"), ("depth", "n"), ("depth", "n2", "n3")],
)
_BY_KEY = {column.key: column for column in WANTED.columns}
_AGS = {
    "SCPT": {"SCPT_DPTH": "depth", "SCPT_RES": "qc", "SCPT_FRES": "fs", "LOCA_ID": "hole"},
    "STCN": {"STCN_DPTH": "depth", "STCN_RES": "qc", "STCN_FRES": "fs", "LOCA_ID": "hole"},
    "ISPT": {"ISPT_TOP": "depth", "ISPT_NVAL": "n", "ISPT_ERAT": "energy", "LOCA_ID": "hole"},
}
AGS_LOGS = tuple(_AGS)


def read_logs(path: Path, choices: Choices, areas: Areas | None) -> tuple[list[Log], list[str]]:
    if is_ags(path):
        book = open_ags(path, choices)
        sheets = _ags_sheets(book, (choices.sheet or "").upper())
    else:
        book = open_book(path, choices)
        sheets = [_sheet(book, table, areas) for table in find_tables(book, WANTED)]
    check_all(sheets)
    holes: dict[str, list[tuple[Sheet, int]]] = {}
    for sheet in sheets:
        for name, number in _reduced(sheet, areas):
            holes.setdefault(f"{sheet.table.label if len(sheets) > 1 else ''} {name}".strip(), []).append(
                (sheet, number)
            )
    logs = [_log(name, places) for name, places in holes.items()]
    check_all(sheets)
    if not logs:
        raise refuse(path, "There are no rows of data under the header. Add them.")
    return logs, book.account.remarks()


def _ags_sheets(book: Book, chosen: str) -> list[Sheet]:
    columns = {name: {heading: _BY_KEY[key] for heading, key in own.items()} for name, own in _AGS.items()}
    sheets = [sheet for name, own in columns.items() if chosen in ("", name) for sheet in groups(book, name, own)]
    layers = {"GEOL_TOP": _BY_KEY["depth"], "GEOL_DESC": _BY_KEY["description"], "LOCA_ID": _BY_KEY["hole"]}
    strata = [row for sheet in groups(book, "GEOL", layers) for row in sheet.rows.values()]
    by_hole: dict[object, list[Reading]] = {}
    for stratum in sorted(strata, key=lambda own: -own.get("depth", 0)):
        by_hole.setdefault(stratum.get("hole"), []).append(stratum)
    tops = {hole: [own.get("depth", 0) for own in each] for hole, each in by_hole.items()}
    for row in (row for sheet in sheets for row in sheet.rows.values()):
        above = (own for own in by_hole.get(row.get("hole"), []) if own.get("depth", 0) <= row.get("depth", 0))
        stratum, row["tops"] = next(above, {}), tops.get(row.get("hole"), ())
        row["description"], stratum["is_tested"] = stratum.get("description", ""), True
    for listed in in_lists(itertools.chain.from_iterable(map(_untested, by_hole.values()))):
        book.account.say(f"No reading lies in these strata, so the layers leave them out, however weak: {listed}.")
    return sheets


def _untested(strata: list[Reading]) -> list[str]:
    """Of one hole, if it has any readings."""
    return [
        f"{quote(own.get('hole', ''))} {own.get('depth', 0):g} m {quote(own.get('description', ''))}"
        for own in (reversed(strata) if any("is_tested" in each for each in strata) else ())
        if "is_tested" not in own
    ]


def _sheet(book: Book, table: Found, areas: Areas | None) -> Sheet:
    """With the fewest columns that give the resistance and the friction."""
    has, form = table.headings, WANTED.form_of(table.headings)
    if "cw" in form and not areas:
        raise refuse(
            table.grid.place_of(table.number),
            "Dial readings need the rig's areas. Give those of its piston, cone and sleeve, as --areas 20 10 150.",
        )
    if "n" in form and table.unknown and not re.search(r"(?i)spt|blow|pukul", has["n"][0].text):
        book.account.say(f"The column {quote(has['n'][0].text)} was read as the blows of an SPT.")
    extra = ["energy", "n2", "n3"] if "n" in form else ["energy"] if "n2" in form else ["tw"] if "cw" in form else []
    if "qc" in form:
        extra = [key for key in _FRICTIONS if key in has][:1]
    columns = WANTED.only([*form, *extra, "description", "hole"])
    return convert(book, _with_units(book, table, [*form, *extra]) if {"qc", "cw"} & set(form) else table, columns)


def _with_units(book: Book, table: Found, used: list[str]) -> Found:
    """A form or a dial is in kg/cm2. Reduced figures whose friction passes their resistance are in MPa and kPa."""

    def typical(key: str) -> float:
        column = table.headings[key][0].column
        return float(np.median([own for row in table.body if (own := rough_number(row.at(column)))] or [0]))

    main, headings = "qc" if "qc" in table.headings else "cw", dict(table.headings)
    stated = stated_units(notes_of(table), WANTED.only([main])).get(main, [""])
    unit = book.choices.units.get(main) or headings[main][0].unit or (stated[0] if len(stated) == 1 else "")
    is_form = bool({"cw", "total", "jhl"} & set(headings)) or headings[main][0].text.lower() != "qc"
    has_large_friction = "fs" in headings and main == "qc" and typical("fs") > typical("qc")
    units = dict.fromkeys(("qc", "cw", "total", "tw", "fs"), unit or "kg/cm2") | {"jhl": "kg/cm"}
    if has_large_friction and not is_form and spelling(unit) in ("", "mpa"):
        units |= {"qc": "MPa", "fs": "kPa"}
    elif not unit and not {"cw", "total", "jhl"} & set(headings):
        raise refuse(
            table.grid.place_of(table.number, table.headings[main][0].text),
            'The cone\'s resistance has no unit, and MPa is ten times kg/cm2. Put "(kg/cm2)" or "(MPa)" in the header.',
        )
    for key, (heading, *others) in table.headings.items():
        if key in units and key in used and not heading.unit and key not in book.choices.units:
            headings[key] = [heading._replace(unit=units[key]), *others]
            book.account.say(f"The column {quote(heading.text)} has no unit, and was read in {quote(units[key])}.")
    return replace(table, headings=headings)


def _reduced(sheet: Sheet, areas: Areas | None) -> Iterator[tuple[str, int]]:
    """Give each row its `resistance` and any `fs`. Yields the rows that have them, each with its hole."""
    hole, description, before = "", "", dict[str, Any]()
    sheet.fill_merged(["description"])
    for number, row in sheet.rows.items():
        if row.get("hole", hole) != hole:
            hole, description, before = row["hole"], "", {}
        row["is_carried"] = "description" not in row
        description = row.setdefault("description", description)
        if {"qc", "cw"} & set(sheet.headings):
            _reduce_cone(sheet, number, before, areas)
        else:
            _reduce_spt(sheet, row, before)
        before = row
        if "resistance" in row and "depth" in row:
            yield hole, number
        else:
            sheet.leave([number], Reason.INCOMPLETE)
            if "depth" in row and not row["is_carried"] and row["depth"] > 0:
                sheet.book.account.say(
                    f"There is no reading at {row['depth']:g} m, in {quote(description)}. "
                    "The layers leave it out, however weak."
                )


def _reduce_cone(sheet: Sheet, number: int, before: Reading, areas: Areas | None) -> None:
    row = sheet.rows[number]
    cone, both = ("qc", "total") if "qc" in sheet.headings else ("cw", "tw")
    if cone not in row or not (row[cone] or row.get("depth")):  # A log starts with a row of noughts.
        return
    on_dial = cone == "cw" and areas
    row["resistance"] = max(row[cone] * (areas.piston / areas.cone if areas and on_dial else 1.0), 10.0)
    if both in row:
        if row[both] < row[cone]:
            sheet.fault(number, both, "The total is less than the cone's own resistance. Check the two readings.")
        share = (areas.piston if on_dial else areas.cone) / areas.sleeve if areas else 1 / _USUAL_SLEEVE
        row["fs"] = (row[both] - row[cone]) * share
        if not areas:
            sheet.book.account.say("The sleeve is taken to have ten times the cone's area. If not, give --areas.")
    elif "jhl" in row and "jhl" in before and (step := row.get("depth", 0) - before.get("depth", 0)) > 0:
        row["fs"] = (row["jhl"] - before["jhl"]) / step


def _reduce_spt(sheet: Sheet, row: Reading, before: Reading) -> None:
    blows = row.get("n")
    if blows is None and "n2" in row and ("n3" in row or row["n2"] >= _MOST_BLOWS):
        blows = row["n2"] + row.get("n3", 0)
    elif blows is not None and {"n2", "n3"} <= set(row) and row["n2"] + row["n3"] < min(blows, _MOST_BLOWS):
        blows = row["n2"] + row["n3"]
        sheet.book.account.say("Where N is more than N2 + N3, their sum was used.")
    energy = row.get("energy", 0) * (100 if row.get("energy", 0) <= 1 else 1)
    if "energy" not in row and _LEAST_ENERGY <= before.get("energy", 0) < 60:
        energy = before["energy"]
        sheet.book.account.say("A hammer's energy under 60% holds for the rows below it that give none.")
    row["energy"] = energy
    if "n60" in row:
        row["resistance"] = row["n60"]
    elif blows is not None:
        if energy < _LEAST_ENERGY:
            sheet.book.account.say("Where the hammer's energy is not given, or is impossible, it is taken as 60%.")
        row["resistance"] = min(blows, _MOST_BLOWS) * (energy / 60 if energy >= _LEAST_ENERGY else 1)


def _behaviour(description: str) -> Behaviour | None:
    """By the noun, which a log writes in capitals, and which in Indonesian comes first. Sandy and berpasir are none."""
    description = re.sub(r"(?i)\b(sedikit|trace|trace of|some|little) \w+", "", description)
    nouns = [
        (match, kind) for kind, words in _WORDS.items() for match in re.finditer(rf"(?i)\b({words})\b", description)
    ]
    return min(nouns, key=lambda own: (not own[0][0].isupper(), own[0].start()))[1] if nouns else None


def _log(name: str, places: list[tuple[Sheet, int]]) -> Log:
    rows = [sheet.rows[number] for sheet, number in places]
    for (sheet, number), (above, row) in zip(places[1:], itertools.pairwise(rows), strict=True):
        if row["depth"] <= above["depth"]:
            sheet.fault(number, "depth", 'This is no deeper than the row above. For several logs, add a column "hole".')
            break
    depth, friction = (np.array([row.get(key, np.nan) for row in rows]) for key in ("depth", "fs"))
    known = friction > 0  # A form's formula leaves 0 where the sleeve was not read.
    if known.sum() < np.isfinite(friction).sum() / 2:
        places[0][0].book.account.say("Most of the sleeve's readings are 0, so it was taken as not read.")
        known[:] = False
    return Log(
        name=name,
        is_cone=bool({"qc", "cw"} & set(places[0][0].headings)),
        depth=depth,
        resistance=np.array([row["resistance"] for row in rows], dtype=float),
        friction=np.interp(depth, depth[known], friction[known]) if known.any() else None,
        described=[_behaviour(row["description"]) for row in rows],
        bottom=_bottoms([_ends(sheet.entry(number, "depth"), _DEPTH) for sheet, number in places], rows),
        is_carried=np.array([row["is_carried"] for row in rows]),
    )


def _bottoms(stretches: list[list[float]], rows: list[Reading]) -> FloatArray:
    """A stretch keeps its extent, and shares any gap. Of strata's tops there, the softer reading gets the furthest."""
    found = []
    for (own, below), (row, lower) in zip(itertools.pairwise(stretches), itertools.pairwise(rows), strict=True):
        if tops := [top for top in row.get("tops", ()) if own[-1] < top <= below[0]]:
            found.append(max(tops) if row["resistance"] < lower["resistance"] else min(tops))
        else:
            found.append((own[-1] + below[0]) / 2 if len(own) + len(below) > 2 else 0.0)
    return np.array([*found, stretches[-1][-1] if len(stretches[-1]) == 2 else 0.0])
