"""Tables as CSV and Excel, in which a user's text stays text."""

import contextlib
import csv
import errno
import io
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ...models.methods.slice_table import SliceTable
from ...models.methods.solve import METHODS
from ..inputs.readers.slices import EXPORTED
from ..language import Language
from ..language.errors import printable
from ..language.terms import HEADERS
from ..results.whole import Results
from .describing import variable

Rows = Sequence[Mapping[str, Any]]


def _columns(rows: Rows) -> list[str]:
    """Every row's keys, with each FS beside the others."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    return sorted(
        keys,
        key=lambda key: (
            0 if key in ("slope", "wall") else 1 if key == "condition" else 2 if key.startswith("fs_") else 3
        ),
    )


def as_csv(rows: Rows) -> bytes:
    """Text that Excel would run as a formula gets an apostrophe first.

    A byte-order mark is added only where Excel needs it.
    """
    text = io.StringIO()
    writer = csv.DictWriter(text, _columns(rows))
    writer.writeheader()
    for row in rows:
        writer.writerow(
            {
                key: f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@")) else cell
                for key, cell in row.items()
            }
        )
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


@contextlib.contextmanager
def _as_os_errors() -> Iterator[None]:
    """openpyxl drafts each sheet on disk through lxml, which tells of a full one as IO_ENOSPC or the like."""
    from lxml.etree import SerialisationError

    try:
        yield
    except SerialisationError as error:
        raise OSError(getattr(errno, str(error).removeprefix("IO_"), errno.EIO), str(error)) from error


@_as_os_errors()
def as_workbook(sheets: Mapping[str, Iterable[Sequence[Any]]], width: float = 16) -> bytes:
    """Each sheet's first row is its header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes, sheet.sheet_format.defaultColWidth = "A2", width
        for number, row in enumerate(rows):
            cells = [WriteOnlyCell(sheet, printable(own)) if isinstance(own, str) else own for own in row]
            for cell in (cell for cell, own in zip(cells, row, strict=True) if isinstance(own, str)):
                cell.data_type = "s"
                if number == 0:
                    cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
            sheet.append(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


_INTERVALS = {"pf_interval", "pf_given_survival_interval"}


def known_rows(results: Results, unknown: Collection[str]) -> list[dict[str, Any]]:
    """Without the annual Pf of the slopes whose own is `unknown`."""
    rows = results.rows()
    return [row | {"annual_pf": None} if row.get("slope") in unknown and "annual_pf" in row else row for row in rows]


def _worded_rows(say: Language, results: Results, unknown: Collection[str]) -> Rows:
    cautions = [own.cautions for own in (*results.results, *results.walls)] + [own.cautions for own in results.failed]
    return [
        row | {"warnings": " ".join(map(say.caution, own))}
        for row, own in zip(known_rows(results, unknown), cautions, strict=True)
    ]


def _header(say: Language, key: str) -> str:
    figure, _, by = key.partition("_")
    if key in HEADERS:
        return say(HEADERS[key])
    return f"{say('FS') if figure == 'fs' else figure} {say.method(by)}"


def _cell(say: Language, key: str, row: Mapping[str, Any]) -> Any:
    """The program's own codes are put into words, and a user's names stay as they are."""
    own = row.get(key)
    if isinstance(own, bool):
        return say("yes") if own else say("no")
    if own and (key == "most_important" or (key == "name" and "sobol_total" in row)):
        return variable(say, own)
    if own and key in ("engine", "position"):
        return say.term(own)
    return say.condition(own) if own and key == "condition" else own


def _sheet(say: Language, rows: Rows) -> list[list[Any]]:
    keys = _columns(rows)
    if say.code == "en":
        return [keys, *([row.get(key) for key in keys] for row in rows)]
    return [[_header(say, key) for key in keys], *([_cell(say, key, row) for key in keys] for row in rows)]


def results_workbook(say: Language, results: Results, doubted: Collection[str], unknown: Collection[str]) -> bytes:
    """In English the headers and the codes are those of `results.json`, which programs rely on.

    The `doubted` houses have a risk that leaves out some danger, and the `unknown` slopes such an annual Pf.
    """
    doubt = {"warnings": say("The danger is not known. Do not take it as safe.")}
    tables: dict[str, Rows] = {
        say("Results"): _worded_rows(say, results, unknown),
        say("Ranking"): [
            {
                "slope": own.slope,
                "condition": own.condition,
                **item.model_dump(exclude={"sobol_total_interval", "pf_if_measured"}),
            }
            for own in results.results
            for item in own.importance
        ],
        say("Over time"): [
            {"slope": own.slope, "annual_pf": own.best} | own.model_dump(exclude=_INTERVALS) for own in results.annual
        ],
        say("Rain"): [
            {"slope": own.slope, "days": own.days, **level.model_dump()}
            for own in results.fragility
            for level in own.levels
        ],
        say("Risk to life"): [
            own.model_dump() | (doubt if own.name in doubted else {}) for risk in results.risk for own in risk.exposures
        ],
        say("Not computed"): [{"name": own.name, "cause": say.caution(own.cautions[0])} for own in results.failed],
    }
    return as_workbook({title: _sheet(say, rows) for title, rows in tables.items() if rows})


def slices_csv(table: SliceTable) -> bytes:
    """For each method, the sum of its `resisting` column over that of its `driving` column is its FS on this
    surface.
    """
    columns = {EXPORTED[key]: own for key, own in table.columns().items()}
    for method in METHODS:
        columns |= {f"{method}_{key}": own for key, own in table.terms(method).items()}
    return as_csv([dict(zip(columns, map(float, row), strict=True)) for row in zip(*columns.values(), strict=True)])
