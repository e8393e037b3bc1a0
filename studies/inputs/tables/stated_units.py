"""Units that a title or a note states for the table, as in "All stresses in kg/cm2"."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .. import units
from .cells import Row
from .headers import Column, understand

_MARKER = re.compile(r"\b(satuan|units?|dalam|in)\b|\(", re.IGNORECASE)
_OF_ALL = ("stress", "normal")  # Words that speak of every stress, and not of one column.


class Stated(NamedTuple):
    unit: str
    about: frozenset[str]  # the concepts that stand before it


def _statements(row: Row) -> Iterator[Stated]:
    """A unit after a figure is that figure's own, as in "depth 2 m"."""
    text = row.text[:500]
    marker, start = _MARKER.search(text), 0
    for word in re.finditer(r"[^\s,;:=()\[\]]+", text):
        is_compound = "/" in word[0] or len(word[0]) > 2  # kPa and kg/cm2 need no word to mark them.
        is_marked = marker is not None and word.start() >= marker.end()
        after_figure = re.search(r"\d ?$", text[: word.start()]) and not start
        unit = word[0].rstrip(".")
        if units.is_unit(unit) and unit.lower() != "in" and (is_marked or is_compound) and not after_figure:
            yield Stated(unit, understand(re.sub(r"[()\[\]=]", " ", text[start : word.start()])).concepts)
            start = word.end()


def _fits(unit: str, kind: units.Kind) -> bool:
    return units.fits(unit, kind) or (kind == "rain" and units.spelling(unit) == "mm/h")


def stated_units(notes: Iterable[Row], columns: Sequence[Column]) -> dict[str, list[str]]:
    """By key. A statement that names columns holds for those, and any other for all of its kind."""
    notes, found = list(notes), dict[str, list[str]]()
    if senses := {
        own.upper().replace(" ", "") for row in notes for own in re.findall(r"(?i)\b[hv] ?: ?[hv]\b", row.text)
    }:
        found["angle"] = sorted(senses)
    for stated in (own for row in notes for own in _statements(row)):
        of_kind = [own for own in columns if own.range and _fits(stated.unit, own.range.kind)]
        of_kind = [own for own in of_kind if own.range and own.range.kind not in ("ratio", "angle")]
        about = stated.about - set(_OF_ALL)
        named = [own for own in of_kind if any(set(meaning.split()) <= about for meaning in own.meanings)]
        for column in named or of_kind:
            known = found.setdefault(column.key, [])
            if units.spelling(stated.unit) not in map(units.spelling, known):
                known.append(stated.unit)
    return found
