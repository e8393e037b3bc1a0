"""Faults in a user's input: where each is, what is wrong, and what to do."""

import difflib
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

_MOST_LISTED = 50
_LONGEST_QUOTE = 80


class Fault(NamedTuple):
    place: str
    message: str


class InputError(ValueError):
    """Bad input. `faults` holds every one that was found, each with its place."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = tuple(dict.fromkeys(faults))

    def describe(self, place: Callable[[str], str] = str, message: Callable[[str], str] = str) -> str:
        lines = [f"{place(fault.place)}: {message(fault.message)}" for fault in self.faults[:_MOST_LISTED]]
        if len(self.faults) > _MOST_LISTED:
            lines.append(message(f"There are {len(self.faults) - _MOST_LISTED} more faults."))
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.describe()


def refuse(place: object, message: str) -> InputError:
    return InputError(Fault(str(place), message))


def printable(text: object) -> str:
    """Without the control characters that a terminal would obey and that XML forbids."""
    return "".join(
        " " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in unicodedata.normalize("NFC", str(text))
    )


def quote(text: object) -> str:
    """A user's own words, in the double quotes that keep them from being translated."""
    plain = printable(str(text)[: _LONGEST_QUOTE + 1]).replace('"', "'")
    return f'"{plain[:_LONGEST_QUOTE]}…"' if len(plain) > _LONGEST_QUOTE else f'"{plain}"'


def quote_all(texts: Iterable[object]) -> str:
    return ", ".join(map(quote, texts))


def suggest(given: str, known: Iterable[str]) -> str:
    """The nearest of the known names, or else a list of them."""
    names = {name.lower(): name for name in known}
    near = difflib.get_close_matches(given[:100].lower(), names, n=1)
    if near:
        return f"Did you mean {quote(names[near[0]])}?"
    return f"Choose from {quote_all(list(names.values())[:30])}." if names else "None is defined, so add one."
