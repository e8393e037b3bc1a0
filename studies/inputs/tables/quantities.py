"""A cell as a quantity, in the forms that people write, with a refusal of what is implausible.

A doubt is about a figure that has no unit of its own. So every doubt has the same way past it: write the unit in
the cell, or name the column's unit.
"""

import math
import re
from typing import NamedTuple

from ...language.errors import quote
from .. import units
from ..schema.values import Range
from .cells import Cell, as_text
from .numbers import read_number

_FIGURE = r"(\d{1,4}(?:[.,]\d{1,12})?)"
_RATIO = re.compile(rf"'?([VH]?) ?{_FIGURE} ?([VH]?) ?(?::|in|to) ?([VH]?) ?{_FIGURE} ?([VH]?)", re.IGNORECASE)
_STATED_RATIO = re.compile(r"([VH]) ?: ?[VH] ?= ?", re.IGNORECASE)
_RUN_FOR_ONE = ("1:n", "1:m", "1:x", "1:z", "h:v", "h/v")  # units of a figure that is the run for a rise of 1
_SEXAGESIMAL = re.compile(
    rf"([-−+]?)(\d{{1,3}})(?: ?[°º˚⁰o^d:] ?| ){_FIGURE} ?(?:['′’`m:]| |$) ?(?:{_FIGURE} ?(?:[\"″”s]|['′’]{{2}})?)?"
)
_LEAST_ANGLE = 5.0  # degrees; a smaller figure is a ratio, a fraction or radians
_FLATTEST_RUN = 10.0  # for a rise of 1
_GREATEST_FRICTION = 60.0  # degrees
_ROCK_COHESION = 500.0  # kPa
_NOTHING = ("none", "no", "dry", "tidak ada", "kering", "tidak ditemukan", "tidak dijumpai", "n/a")


class UnitError(ValueError):
    """A fault of the column's unit, and not of one cell."""


class Entry(NamedTuple):
    """A cell under its column's `unit`. The user has `insisted` on a unit that was given as a choice."""

    cell: Cell
    unit: str
    insisted: bool
    marks: set[str]


class Typed(NamedTuple):
    """The `figure` in the cell, and its `amount` in Lereng's unit."""

    figure: float
    amount: float
    is_open_to_doubt: bool


def typed(entry: Entry, within: Range) -> Typed:
    figure, own_unit = read_number(entry.cell, entry.marks)
    if own_unit:
        return Typed(figure, figure * units.factor(own_unit, within.kind), False)
    try:
        return Typed(figure, figure * units.factor(entry.unit, within.kind), not entry.insisted)
    except ValueError as error:
        raise UnitError(str(error)) from None


def plain(entry: Entry, within: Range) -> float | None:
    own = typed(entry, within)
    if within.looks_like_density(own.amount) and own.is_open_to_doubt:
        raise ValueError(f'{own.amount:g} is very low for kN/m3. If it is in g/cm3, put "(g/cm3)" in the header.')
    return own.amount


def or_nothing(entry: Entry, within: Range) -> float | None:
    return None if as_text(entry.cell).lower() in _NOTHING else plain(entry, within)


def share(entry: Entry, within: Range) -> float:
    """A share of a whole, or a coefficient of variation."""
    own, in_per_cent = typed(entry, within), units.spelling(entry.unit) == "%"
    is_fraction = 0 < own.figure < 1 or own.figure == within.high == 1
    if own.is_open_to_doubt and in_per_cent and is_fraction:
        raise ValueError(
            f"{own.figure:g} stands under a header in per cent, and looks like a fraction. "
            f'If it is one, write "{100 * own.figure:g}%".'
        )
    if own.is_open_to_doubt and not in_per_cent and own.figure > 1:
        raise ValueError(f'{own.figure:g} is too large for a fraction. If it is in per cent, write "{own.figure:g}%".')
    return own.amount


def cohesion(entry: Entry, within: Range) -> float:
    own = typed(entry, within)
    if own.is_open_to_doubt and own.amount > _ROCK_COHESION > own.figure:
        raise ValueError(
            f"{own.figure:g} in the header's unit is {own.amount:.0f} kPa, which is the cohesion of rock. "
            f'If it is in kPa, write "{own.figure:g} kPa".'
        )
    return own.amount


def friction(entry: Entry, within: Range) -> float:
    if (degrees := _from_minutes(as_text(entry.cell))) is not None:
        return degrees
    own = typed(entry, within)
    if own.is_open_to_doubt and _GREATEST_FRICTION < own.amount <= within.high:
        raise ValueError(
            f"{own.amount:g}° is more than the friction angle of any soil. Check that the columns are not swapped."
        )
    return own.amount


def is_bare_ratio(entry: Entry) -> bool:
    """Whether it is a ratio that does not say which part is the rise."""
    text = as_text(entry.cell)
    return bool(_RATIO.fullmatch(text)) and not re.search("[vh]", text + entry.unit, re.IGNORECASE)


def inclination(entry: Entry, within: Range) -> float:
    """In degrees, in per cent, or as a ratio, which is rise to run unless it says otherwise."""
    text, unit = as_text(entry.cell), units.spelling(entry.unit)
    if re.fullmatch(r"(\d+ days?, )?\d+:\d\d(:[\d.]+)?", text) and not re.fullmatch(r"1:[1-9]\d", text):
        raise ValueError('Excel has turned this ratio into a time. Write it with its letters, as "1V:1.5H".')
    if (degrees := _from_ratio(text, unit)) is not None or (degrees := _from_minutes(text)) is not None:
        return degrees
    figure, own_unit = read_number(entry.cell, entry.marks)
    if unit in _RUN_FOR_ONE and not own_unit:
        if figure > _FLATTEST_RUN:
            raise ValueError(
                f'{figure:g} looks like an angle, under a header for a ratio. If it is one, write "{figure:g}°".'
            )
        return math.degrees(math.atan2(1, figure))
    if 0 < figure < _LEAST_ANGLE and not (own_unit or entry.insisted or unit == "rad"):
        raise ValueError(
            f"{figure:g} is very low for a slope's angle, and looks like a ratio. "
            'Write the rise and the run with their letters, as "1V:1.5H".'
        )
    if units.spelling(own_unit or unit) == "%":
        return math.degrees(math.atan(figure / 100))
    return typed(entry, within).amount


def _from_ratio(text: str, unit: str) -> float | None:
    stated = _STATED_RATIO.match(text)
    if not (match := _RATIO.fullmatch(text[stated.end() :] if stated else text)):
        return None
    first, second = (float(match[number].replace(",", ".")) for number in (2, 5))
    first_letter, second_letter = (match[1] + match[3]).upper(), (match[4] + match[6]).upper()
    if first_letter and first_letter == second_letter:
        return None
    if first_letter or second_letter:
        run_is_first = first_letter == "H" or second_letter == "V"
    else:
        run_is_first = (stated[1].lower() if stated else unit).startswith("h")
    return math.degrees(math.atan2(second, first) if run_is_first else math.atan2(first, second))


def _from_minutes(text: str) -> float | None:
    """Degrees, minutes and perhaps seconds, where the degrees have their sign."""
    return from_sexagesimal(text) if re.search("[°º˚⁰]", text) else None


def from_sexagesimal(text: str) -> float | None:
    if not (match := _SEXAGESIMAL.fullmatch(text)):
        return None
    minutes, seconds = (float((own or "0").replace(",", ".")) for own in (match[3], match[4]))
    if max(minutes, seconds) >= 60:
        raise ValueError(f"{quote(text)} has minutes or seconds of 60 or more. Check it.")
    return (-1 if match[1] in ("-", "−") else 1) * (int(match[2]) + minutes / 60 + seconds / 3600)
