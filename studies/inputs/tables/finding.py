"""Finding the tables in a file: in every sheet, one under another, upright or on their side."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...language.errors import InputError, quote, quote_all, refuse, suggest
from .. import limits, units
from .book import Book
from .cells import Grid, Row, as_text, letter
from .choices import Choices
from .headers import Column, understand
from .numbers import is_number
from .rows import numbers_the_columns

_HEADER_WITHIN = 60  # rows
_HEADER_DEPTH = 3  # rows
_FEW_COLUMNS = 7
_SCALED = re.compile(r"[x×] ?\d")  # as (x 0.1 kPa): no unit of ours, but never to be passed over
SAY_WHICH = 'Rename the headers, or say which is which with "columns" in a study file or with --column.'


class Heading(NamedTuple):
    column: int
    text: str
    unit: str


class Score(NamedTuple):
    """Of two readings of a header, the greater is the better."""

    lines_up: bool
    serves: bool
    is_delimited: bool
    known: int
    has_figures: bool
    units: int
    shortness: int


@dataclass(frozen=True)
class Found:
    """A table: its `head` rows, what they mean, and the rows beneath. `title` is the lone cell above it."""

    grid: Grid
    head: list[Row]
    headings: dict[str, list[Heading]]
    names: dict[int, str] = field(default_factory=dict)
    body: list[Row] = field(default_factory=list)
    title: str = ""

    @property
    def number(self) -> int:
        return (self.head or self.body)[0].number

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.head or self.body[:1])

    @property
    def unknown(self) -> dict[int, str]:
        known = {heading.column for own in self.headings.values() for heading in own}
        return {index: name for index, name in self.names.items() if index not in known}

    @property
    def label(self) -> str:
        return self.title or self.grid.sheet


class _Reading(NamedTuple):
    score: Score
    start: int
    table: Found


@dataclass(frozen=True)
class Wanted:
    """The columns that a reader knows. A table serves it if it has all the keys of one of the `forms`."""

    columns: Sequence[Column]
    forms: Sequence[Sequence[str]]
    name_key: str = ""  # In a table on its side, the line that has the names; "" if it cannot be on its side.
    headerless: Callable[[list[Row]], Sequence[str]] | None = None

    def form_of(self, keys: Collection[str]) -> Sequence[str]:
        return next((form for form in self.forms if all(key in keys for key in form)), ())

    def only(self, keys: Collection[str]) -> list[Column]:
        return [column for column in self.columns if column.key in keys]


def find_tables(book: Book, wanted: Wanted) -> list[Found]:
    """Every table that serves. Raises `InputError` with the headers that were seen, if there is none."""
    tables = look_for_tables(book, wanted)
    for table in tables:
        if not wanted.form_of(table.headings):
            raise lacks_columns(table, wanted)
    if not tables:
        raise no_table(book, wanted)
    return tables


def look_for_tables(book: Book, wanted: Wanted) -> list[Found]:
    """Those that serve, or else the one that comes nearest."""
    _check_choices(book, wanted)
    finder = _Finder(wanted, book.choices)
    readings = [own for splittings in book.sheets if (own := finder.in_sheet(splittings))]
    serving = [own for own in readings if own.score.serves and own.score.has_figures]
    chosen = serving or sorted(readings, key=lambda own: own.score)[-1:]
    return [table for reading in chosen for table in finder.one_under_another(reading)]


def lacks_columns(table: Found, wanted: Wanted) -> InputError:
    nearest = max(wanted.forms, key=lambda form: sum(key in table.headings for key in form) / len(form))
    lacking = [key for key in nearest if key not in table.headings]
    missing = max(lacking, key=lambda key: sum(key in form for form in wanted.forms))
    seen = f"The headers are {quote_all(list(table.names.values())[:20])}." if table.names else ""
    unknown = f"These were not understood: {quote_all(list(table.unknown.values())[:20])}." if table.unknown else ""
    seen = "" if unknown and len(table.names) > _FEW_COLUMNS else seen
    first = f"The first row is {quote_all(map(as_text, table.body[0].filled[:10]))}." if table.body else ""
    if missing == "gamma" and any("effective" in understand(own).concepts for own in table.unknown.values()):
        message = (
            "The unit weight is an effective one. Give the soil's whole weight, since Lereng takes the water's off."
        )
        return refuse(table.grid.place_of(table.number), message)
    said = (f"The column {quote(missing)} is missing.", seen, unknown, first, SAY_WHICH)
    return refuse(table.grid.place_of(table.number), " ".join(filter(None, said)))


def no_table(book: Book, wanted: Wanted) -> InputError:
    simplest = min(wanted.forms, key=len)
    needed = f"No header row was found with the columns {quote_all(simplest)}."
    rows = max((_first_rows(grid) for grid in (book.sheets or [[]])[0]), key=_columns_in, default=[])
    start = next((index for index, row in enumerate(rows) if any(map(is_number, row.cells))), 1)
    shown = [quote_all(map(as_text, row.filled[:10])) for row in rows[max(start - 1, 0) : start + 1]]
    seen = f"The table begins {'; '.join(shown)}." if shown else "The file is empty, or its sheets are hidden."
    return refuse(book.path, f"{needed} {seen} {SAY_WHICH}")


def _first_rows(grid: Grid) -> list[Row]:
    try:
        return grid.first(_HEADER_WITHIN)
    except InputError:
        return []


def _columns_in(rows: list[Row]) -> int:
    """The width that most rows reach."""
    return sorted(len(row.cells) for row in rows)[len(rows) // 2] if rows else 0


def _check_choices(book: Book, wanted: Wanted) -> None:
    keys = [column.key for column in wanted.columns]
    for key in (*book.choices.columns, *book.choices.units):
        if key not in keys:
            raise refuse(book.path, f"This kind of file has no column {quote(key)}. {suggest(key, keys)}")


def _is_text(row: Row) -> bool:
    return not any(map(is_number, row.cells)) and not numbers_the_columns(row)


def _shared_unit(above: str, column: Column) -> str:
    """As "Unit weight (g/cm3)" has over dry, wet and saturated. A title such as "Load 50 kPa" has none to share."""
    merged, kind = understand(above), column.range.kind if column.range else None
    if kind == "stress":
        return merged.unit if units.fits(merged.unit, kind) and not any(map(str.isdigit, merged.concepts)) else ""
    return merged.unit if kind == "weight" and "gamma" in merged.concepts else ""


@dataclass(frozen=True)
class _Finder:
    wanted: Wanted
    choices: Choices

    def in_sheet(self, splittings: list[Grid]) -> _Reading | None:
        readings, errors = list[_Reading](), list[InputError]()
        for grid in splittings:
            try:
                readings += self._in_grid(grid)
            except InputError as error:  # The wrong delimiter can make a sound file look broken.
                errors.append(error)
        best = max(readings, key=lambda own: own.score, default=None)
        if errors and not (best and best.score.serves):
            raise errors[0]
        return best

    def _in_grid(self, grid: Grid) -> Iterator[_Reading]:
        rows = grid.first(_HEADER_WITHIN + _HEADER_DEPTH)
        upright = self._earliest(grid, rows)
        if upright and upright.score.serves and upright.score.lines_up and not self._is_by_letters(rows):
            yield upright
            return
        yield from filter(None, [self._headerless(grid, rows) if rows else None, upright])
        if self.wanted.name_key and rows and not grid.spaced and len(rows) < _HEADER_WITHIN:
            turned = grid.on_its_side() if rows[-1].number <= limits.COLUMNS else None
            if turned and (own := self._earliest(turned, turned.rows)) and own.score.serves:
                yield own._replace(table=self._with_names(own.table, turned.rows[own.start + len(own.table.head) :]))

    def _is_by_letters(self, rows: list[Row]) -> bool:
        """Columns chosen by their letters fit any row of text, even a note under a table that has no header."""
        return bool(self.choices.columns) and sum(map(is_number, rows[0].cells)) >= 2

    def _earliest(self, grid: Grid, rows: list[Row]) -> _Reading | None:
        best = self._best(grid, rows, range(min(len(rows), _HEADER_WITHIN)))
        above = self._earliest(grid, rows[: best.start]) if best else None
        return above if above and above.score.serves and above.score.has_figures and above.score.lines_up else best

    def _best(self, grid: Grid, rows: list[Row], starts: range) -> _Reading | None:
        readings = (
            self._read(grid, rows, start, stop)
            for start in starts
            if 2 * sum(map(is_number, rows[start].cells)) < len(rows[start].filled)
            for stop in range(start + 1, min(start + _HEADER_DEPTH, len(rows)) + 1)
            if all(map(_is_text, rows[start + 1 : stop]))
        )
        return max((own for own in readings if own.table.headings), key=lambda own: own.score, default=None)

    def _read(self, grid: Grid, rows: list[Row], start: int, stop: int) -> _Reading:
        """Rows start to stop as one header. A merged cell reaches rightward over the cells beneath it."""
        table, above = Found(grid, rows[start:stop], {}), None
        for index in range(table.width):
            parts = [as_text(cell) for row in table.head if (cell := row.at(index)) is not None]
            own_top = table.head[0].at(index)
            above = own_top or (above if parts else None)
            if parts:
                parts[1:] = [f"({part})" if units.is_unit(part) else part for part in parts[1:]]
                table.names[index] = " ".join(parts)
            self._place(table, index, parts if own_top or not above else [as_text(above), *parts])
        headings = [heading for own in table.headings.values() for heading in own]
        beneath = rows[stop : stop + _HEADER_DEPTH]
        reached = max((sum(row.at(own.column) is not None for own in headings) for row in beneath), default=None)
        score = Score(
            lines_up=reached is None or 3 * reached > len(headings),
            serves=bool(self.wanted.form_of(table.headings)),
            is_delimited=grid.delimiter != " ",
            known=len(table.headings),
            has_figures=any(is_number(row.at(own.column)) for row in beneath for own in headings),
            units=sum(units.is_unit(own.unit) or bool(_SCALED.match(own.unit)) for own in headings),
            shortness=start - stop,
        )
        return _Reading(score, start, table)

    def _place(self, table: Found, index: int, parts: list[str]) -> None:
        """Give a column of the sheet to the key that the user chose for it, or that its header names."""
        whole = " ".join(parts)
        for key, chosen in self.choices.columns.items():
            texts = [as_text(cell).casefold() for row in table.head for cell in row.filled]
            name = " ".join(str(chosen).split()).casefold()
            by_text = name in (whole.casefold(), *map(str.casefold, parts))
            by_letter = name not in texts and name in (letter(index).lower(), str(index + 1))
            if name and (by_text or by_letter):
                unit = understand(whole).unit
                heading = Heading(index, whole or letter(index), unit if units.is_unit(unit) else "")
                table.headings.setdefault(key, []).append(heading)
                return
        for text in (whole, " ".join(parts[1:])):
            meaning = understand(text)
            fitting = [own for own in self.wanted.columns if own.matches(meaning)]
            fitting = [own for own in fitting if own.key not in self.choices.columns]
            if fitting:
                twins = [own for own in fitting if own.range is None and fitting[0].range is None]
                column = next((own for own in twins if own.key not in table.headings), fitting[0])
                heading = Heading(index, text, meaning.unit or _shared_unit(parts[0], column))
                table.headings.setdefault(column.key, []).append(heading)
                return

    def _headerless(self, grid: Grid, rows: list[Row]) -> _Reading | None:
        if not any(map(is_number, rows[0].cells)):
            return None
        indices = {name: i for i in range(len(rows[0].cells)) for name in (letter(i), str(i + 1))}
        chosen = {key: indices[name] for key, own in self.choices.columns.items() if (name := str(own)) in indices}
        keys = (
            self.wanted.headerless([row for row in rows[:30] if not _is_text(row)] or rows[:1])
            if self.wanted.headerless and not self.choices.columns
            else ()
        )
        chosen |= {key: index for index, key in enumerate(keys) if key}
        if not self.wanted.form_of(chosen):
            return None
        headings = {key: [Heading(index, letter(index), "")] for key, index in chosen.items()}
        return _Reading(Score(True, True, grid.delimiter != " ", len(chosen), True, 0, 0), 0, Found(grid, [], headings))

    def _with_names(self, table: Found, body: list[Row]) -> Found:
        """On its side, the names stand in the line above the first parameter, whatever its first cell says."""
        first = min(own[0].column for own in table.headings.values())
        lines = [index for index in range(first) if body and all(row.at(index) is not None for row in body)]
        if self.wanted.name_key in table.headings or not lines:
            return table
        heading = Heading(lines[-1], table.names.get(lines[-1], ""), "")
        return replace(table, headings=table.headings | {self.wanted.name_key: [heading]})

    def one_under_another(self, first: _Reading) -> Iterator[Found]:
        """Each header has the rows down to the next."""
        rows, reading = first.table.grid.rows, first
        while True:
            begin = reading.start + len(reading.table.head)
            following = next(filter(None, (self._header_at(first, index) for index in range(begin, len(rows)))), None)
            above = rows[reading.start - 1].filled if reading.start and (following or reading is not first) else []
            title = as_text(above[0]) if len(above) == 1 and re.search(r"\w", as_text(above[0])) else ""
            yield replace(reading.table, body=rows[begin : following.start if following else None], title=title)
            if not following:
                return
            reading = following

    def _header_at(self, first: _Reading, index: int) -> _Reading | None:
        grid = first.table.grid
        if grid.turned or len(grid.rows[index].filled) < 2 or not _is_text(grid.rows[index]):
            return None
        own = self._best(grid, grid.rows, range(index, index + 1))
        if not own or not own.score.has_figures:
            return None
        is_named = sum(key not in self.choices.columns for key in own.table.headings) >= 2
        is_repeat = bool(first.table.head) and grid.rows[index].cells == first.table.head[0].cells
        return own if is_repeat or (is_named and (own.score.serves or not grid.spaced)) else None
