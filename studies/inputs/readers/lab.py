"""Laboratory strengths, from a sheet or from AGS, as c and phi for each sample and grouped by soil."""

import itertools
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...language.errors import quote, quote_all, refuse
from ..schema.values import Range
from ..tables.account import Reason
from ..tables.book import Book, open_book
from ..tables.choices import NO_CHOICES, Choices
from ..tables.finding import Found, Wanted, find_tables
from ..tables.headers import Column
from ..tables.table import Sheet, check_all, convert
from .ags import is_ags
from .ags_lab import read_ags_lab
from .envelopes import ALL, BEYOND_ANY_SOIL, Points, Sample, Soils, Strength, of_shear_box, of_triaxial
from .soil_columns import COHESION, FRICTION, STRESS, WEIGHTS, doubt_states

_SHEAR = ("phi stress", "tau", "phi stress tau", "kuat phi", "phi strength", "tau f")
_RESIDUAL = {"c": "residual_c", "phi": "residual_phi", "shear": "residual_shear"}
_NAMES = ("soil", "sample", "place", "hole", "depth", "state")
_MINOR = ("cell", "cell stress", "stress 3", "cell stress 3")
WANTED = Wanted(
    columns=(
        Column("soil", ("soil", "type", "layer")),
        Column("sample", ("sample", "sample no", "sample name")),
        Column("place", ("name",)),
        Column("hole", ("hole", "hole no", "hole name", "name")),
        Column("depth", ("depth", "sample depth")),
        Column("state", ("kondisi", "condition", "state", "keadaan", "sample kondisi")),
        COHESION,
        FRICTION,
        replace(COHESION, key="residual_c", meanings=("c residual", "cr", "c r")),
        replace(FRICTION, key="residual_phi", meanings=("phi residual", "phi angle residual", "phi r")),
        *WEIGHTS,
        Column("normal", ("normal stress", "normal", "stress"), STRESS),
        Column("shear", _SHEAR, STRESS),
        Column("residual_shear", tuple(f"{own} residual" for own in _SHEAR), STRESS),
        Column("cell", _MINOR, STRESS),
        Column("effective_cell", tuple(f"{own} effective" for own in _MINOR), STRESS),
        Column("effective_major", ("stress 1 effective",), STRESS),
        Column("deviator", ("deviator", "deviator stress", "q", "deviator stress q", "stress 1 3", "δ stress"), STRESS),
        Column("major", ("stress 1", "major stress", "major principal stress"), STRESS),
        Column("pore", ("pore", "u", "pore u", "pore water", "pore water u", "δ u", "δu"), Range("stress", -1e3, 1e5)),
        Column("strain", ("strain", "strain horizontal", "strain axial", "strain aksial", "strain phi")),
    ),
    forms=[
        ("normal", "shear"),
        ("c", "phi"),
        ("effective_cell", "effective_major"),
        ("effective_cell", "deviator"),
        ("cell", "effective_major", "pore"),
        ("cell", "deviator"),
        ("cell", "major"),
        ("normal", "residual_shear"),
        ("residual_c", "residual_phi"),
    ],
    name_key="sample",
)
_LEAST_TEST_STRESS = 10.0  # kPa
_POINTS_OF_A_CURVE, _MOST_REPEATS = 4, 6
_AT_FAILURE = re.compile(r"(?i)\b(maks|max|peak|puncak|failure|runtuh)")
_FRICTIONLESS, _FRICTIONAL = 5.0, 15.0  # degrees
_STATE_OR_SOIL = re.compile(
    r"(?i)resid|sisa|puncak|peak|kering|jenuh|dry|saturated|soaked|remou?ld|\bUU\b|\bC[UD]\b|"
    r"lapis|layer|lempung|clay|lanau|silt|pasir|sand"
)


def read_lab(
    path: Path, by: str | None = None, choices: Choices = NO_CHOICES, strength: Strength = "peak"
) -> tuple[Soils, list[str]]:
    """Samples by soil, and remarks. In AGS, `by` names the GEOL heading that tells the soils apart."""
    if is_ags(path):
        soils, remarks = read_ags_lab(path, by, choices, strength)
        return soils, [*_with_and_without_friction(soils), *remarks]
    if strength == "undrained":
        raise refuse(path, "Only an AGS file tells undrained tests apart. Leave the strength out.")
    book = open_book(path, choices)
    sheets = [_sheet(book, table, strength) for table in find_tables(book, WANTED)]
    for other in [own for own in sheets if ("c" in own.headings) != ("c" in sheets[0].headings)]:
        other.leave(other.rows, Reason.OTHER_FORM)
        sheets.remove(other)
    check_all(sheets)
    soils = _by_soil(sheets, strength)
    check_all(sheets)
    return soils, [*_with_and_without_friction(soils), *book.account.remarks()]


def _with_and_without_friction(soils: Soils) -> Iterator[str]:
    """The mean would pair the su of a quick test with the friction of the others."""
    for name, samples in soils.items():
        quick = [own["c"] for own in samples if own["phi"] < _FRICTIONLESS]
        others = [own["c"] for own in samples if own["phi"] >= _FRICTIONAL]
        if quick and others and max(quick) > 2 * np.median(others):
            yield (
                f"In {quote(name)}, tests with much cohesion and no friction, as undrained ones give, stand among "
                "tests with friction. Their mean may be far too strong. Part them, or leave those out."
            )


def _sheet(book: Book, table: Found, strength: Strength) -> Sheet:
    """With the residual strengths under the keys of the peak ones, if they are asked for or are all that it has."""
    residual = {key: table.headings[own] for key, own in _RESIDUAL.items() if own in table.headings}
    peak = {key: own for key, own in table.headings.items() if key not in _RESIDUAL.values()}
    if residual and (strength == "residual" or not WANTED.form_of(peak)):
        peak = {key: own for key, own in peak.items() if key not in _RESIDUAL} | residual
        if "phi" in peak and "c" not in peak:
            raise refuse(table.grid.place_of(table.number), 'The column "residual_c" is missing. Add it.')
        book.account.say("These are residual strengths.")
    elif residual:
        book.account.say('The peak strengths were used. For a slope that has slid, choose the strength "residual".')
    elif strength == "residual" and "strain" not in peak:
        raise refuse(table.grid.place, "The table has no residual strengths. Add them, or leave the strength out.")
    if not (form := WANTED.form_of(peak)):
        raise refuse(table.grid.place, "The table has no residual strengths. Add them, or leave the strength out.")
    extra = [] if "c" in form else ["strain", "pore"] if "cell" in form else ["strain"]
    columns = WANTED.only([*form, *extra, *_NAMES, *(own.key for own in WEIGHTS)])
    sheet = convert(book, replace(table, headings=peak), columns)
    doubt_states(sheet)
    for key in form:
        if key not in ("phi", "pore"):
            sheet.doubt_stresses(key, _LEAST_TEST_STRESS if key == form[0] != "c" else 2.0)
    return sheet


def _part_by_title(sheets: list[Sheet]) -> None:
    """If one table is named for a state or a soil, each is a soil of its own. Else they are said to be pooled."""
    labels = list(dict.fromkeys(sheet.table.label for sheet in sheets))
    if len(labels) > 1 and any(map(_STATE_OR_SOIL.search, labels)):
        for sheet in sheets:
            for row in sheet.rows.values():
                row.setdefault("state", sheet.table.label or ALL)
    elif len(labels) > 1 and not any("soil" in sheet.headings for sheet in sheets):
        sheets[0].book.account.say(
            f'These tables were taken as one soil: {quote_all(labels[:20])}. To part them, add a column "soil".'
        )


def _point_out_states(sheets: list[Sheet]) -> None:
    """In the samples' own names, as "A (asli)" beside "A (jenuh)"."""
    rows = [row for sheet in sheets for row in sheet.rows.values() if "state" not in row and "soil" not in row]
    names = [row[key] for row in rows for key in ("sample", "place") if key in row]
    examples = {found[0].lower() if (found := _STATE_OR_SOIL.search(own)) else "": own for own in names}
    if len(examples) > 1:
        listed = quote_all(examples.values())
        sheets[0].book.account.say(
            f'Samples such as {listed} were taken as one soil. To part them, add a column "soil".'
        )


def _by_soil(sheets: list[Sheet], strength: Strength) -> Soils:
    soils: Soils = defaultdict(list)
    spellings: dict[str, str] = {}  # Clay, CLAY and clay. are one soil.
    earlier: set[str] = set()
    _part_by_title(sheets)
    _point_out_states(sheets)
    # Dry and saturated tests, or peak and residual ones, are of no one soil.
    has_states = len({row.get("state", "").casefold() for own in sheets for row in own.rows.values()} - {""}) > 1
    for sheet in sheets:
        tests = _tests(sheet)
        for rows in tests:
            if repr(list(rows.values())) in earlier:
                sheet.leave(rows, Reason.REPEATED)
            elif sample := _sample(sheet, rows, strength):
                first = next(iter(rows.values()))
                soil = " ".join(first[key] for key in ("soil", "state")[: 1 + has_states] if key in first) or ALL
                spelled = unicodedata.normalize("NFKC", soil).casefold().rstrip(".")
                soils[spellings.setdefault(spelled, soil)].append(sample)
        earlier |= {repr(list(rows.values())) for rows in tests}
    return soils


def _tests(sheet: Sheet) -> list[dict[int, Sample]]:
    """The rows of each test. A merged cell holds its name, or its curve's stress, in its first row only."""
    form, above = WANTED.form_of(sheet.headings), dict[str, object]()
    merged = [*_NAMES, form[0]] if "strain" in sheet.headings else _NAMES
    tests: dict[object, dict[int, Sample]] = defaultdict(dict)
    times_named = Counter[str]()
    is_merged = any("sample" not in row and "place" not in row and "hole" not in row for row in sheet.rows.values())
    for number, row in sheet.rows.items():
        if is_merged and (name := next((row[key] for key in ("sample", "place", "hole") if key in row), "")):
            times_named[name] += 1  # Where a name heads its points, the same name again heads another test.
            above["count"] = str(times_named[name])
        above |= {key: row[key] for key in merged if key in row}
        row |= above
        sheet.need(number, form)
        if all(key in row for key in form):
            tests[number if "c" in form else tuple(row.get(key, "").casefold() for key in (*_NAMES, "count"))][
                number
            ] = row
    if "c" not in form and not set(_NAMES[1:]) & set(sheet.headings):
        sheet.book.account.say('There is no column "sample", so the points of each soil count as one test.')
    if "cell" in form and "pore" not in sheet.headings:
        sheet.book.account.say(
            "The triaxial tests have no pore pressures, so they are taken as drained. "
            "If they were undrained, c and phi are in total stress, and may be far too high for a slope in rain."
        )
    if "c" in form or "strain" in sheet.headings or not set(_NAMES[1:]) & set(sheet.headings):
        return list(tests.values())
    return [series for rows in tests.values() for series in _series(sheet, rows, form[0])]


def _series(sheet: Sheet, rows: dict[int, Sample], held: str) -> list[dict[int, Sample]]:
    """A sample that is tested again goes through its loads again. As one line, their scatter would be lost."""
    numbers, loads = list(rows), [row[held] for row in rows.values()]
    starts = [0]
    for index in range(2, len(loads) - 1):
        first = starts[-1]
        is_again = all(abs(loads[index + step] - loads[first + step]) <= 0.05 * loads[first + step] for step in (0, 1))
        if is_again and index - first >= 2 and abs(loads[first + 1] - loads[first]) > 0.1 * loads[first]:
            starts.append(index)
    if len(starts) > 1:
        sheet.book.account.say("Where a sample goes through its loads again, that counts as another test.")
    return [
        {own: rows[own] for own in numbers[start:stop]} for start, stop in itertools.pairwise([*starts, len(loads)])
    ]


def _sample(sheet: Sheet, rows: dict[int, Sample], strength: Strength) -> Sample:
    cells = list(rows.values())
    weights = {own.key: np.mean(found) for own in WEIGHTS if (found := [r[own.key] for r in cells if own.key in r])}
    if "c" in sheet.headings:
        return {"c": cells[0]["c"], "phi": cells[0]["phi"], **weights}
    try:
        if "normal" in sheet.headings:
            failures = _failures(sheet, cells, "normal", "shear", strength)
            return of_shear_box([(row["normal"], row["shear"]) for row in failures]) | weights
        return of_triaxial(_principal_stresses(sheet, cells, strength)) | weights
    except ValueError as error:
        sheet.fault(next(iter(rows)), WANTED.form_of(sheet.headings)[0], str(error))
        return {}


def _principal_stresses(sheet: Sheet, rows: list[Sample], strength: Strength) -> Points:
    """The pore pressure is taken only from a stress that is not effective already."""
    held = WANTED.form_of(sheet.headings)[0]
    for row in rows:
        row["minor"] = row[held] - row.get("pore", 0.0)
        if "deviator" not in row:
            row["deviator"] = row["major"] - row["cell"] if "major" in row else row["effective_major"] - row["minor"]
    failures = _failures(sheet, rows, held, "deviator", strength)
    if "pore" in sheet.headings and not all("pore" in row for row in failures):
        raise ValueError("A point of this sample has no pore pressure. Fill it in, with 0 for a drained test.")
    if held == "effective_cell" and "effective_major" not in sheet.headings:
        sheet.book.account.say(
            "The effective cell pressure is taken as that at failure, and not that of consolidation."
        )
    minors = [row["minor"] for row in failures]
    if min(minors) < 0 or min(row["deviator"] for row in failures) < 0:
        raise ValueError(BEYOND_ANY_SOIL)
    return [(minor, minor + row["deviator"]) for minor, row in zip(minors, failures, strict=True)]


def _are_repeats(sheet: Sheet, curves: list[list[Sample]], rising: str) -> bool:
    """A curve starts well under its peak, and no header calls its points failures."""
    headers = " ".join(sheet.headings[key].text for key in (rising, "strain") if key in sheet.headings)
    starts_high = all(own[0][rising] > 2 / 3 * max(row[rising] for row in own) for own in curves)
    is_short = max(map(len, curves)) <= _MOST_REPEATS
    return is_short and (starts_high or bool(_AT_FAILURE.search(headers)))


def _failures(sheet: Sheet, rows: list[Sample], held: str, rising: str, strength: Strength) -> list[Sample]:
    """The rows, or one row of each curve where they are whole curves: its peak, or its end for the residual."""
    curves: list[list[Sample]] = []
    for row in rows:
        is_same_load = curves and abs(row[held] - curves[-1][0][held]) <= 0.05 * row[held]
        if is_same_load and (row[rising] > 0 or curves[-1][-1][rising] == 0):
            curves[-1].append(row)
        else:
            curves.append([row])
    starts_low = [len(own) >= _POINTS_OF_A_CURVE and own[0][rising] < own[-1][rising] / 2 for own in curves]
    if held == "effective_cell" and "strain" in sheet.headings and len(curves) > 6:
        raise ValueError("Whole curves need the total cell pressure and the pore pressure. Give those instead.")
    if len(curves) == len(rows) or not ("strain" in sheet.headings or all(starts_low)):
        return rows
    if strength != "residual" and _are_repeats(sheet, curves, rising):
        sheet.book.account.say("The rows at one load are no curve, so each counts as a test's failure.")
        return rows
    name = quote(sheet.book.path.name)
    if strength == "residual":
        sheet.book.account.say(f"The end of each curve in {name} was used. A true residual strength may be lower.")
        return [own[-1] for own in curves]
    sheet.book.account.say(f"The peak of each curve in {name} was used.")
    return [max(own, key=lambda row: row[rising]) for own in curves]
