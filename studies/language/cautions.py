"""Putting a caution's code and values into words."""

import functools
import string
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

from .errors import printable, quote

# The code of a caution that came as a sentence: a reader's remark, or one from stored results that had no codes.
SENTENCE = "sentence"
# The tails of the distributions, and the model itself, are not known well enough to tell smaller chances apart.
LEAST_CHANCE, LEAST_CHANCE_TEXT = 1e-6, "<1e-6"
_CHANCES = ("chance", "form", "sampled")  # among a caution's values
_TINY = object()


class Coded(Protocol):
    @property
    def code(self) -> str: ...

    @property
    def values(self) -> Mapping[str, Any]: ...


@functools.cache
def wordings() -> dict[str, dict[str, str]]:
    """By code, then by language."""
    return tomllib.loads((Path(__file__).parent / "cautions.toml").read_text(encoding="utf-8"))


class _Formatter(string.Formatter):
    def __init__(self, decimal_mark: str) -> None:
        self.decimal_mark = decimal_mark

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is _TINY:
            return LEAST_CHANCE_TEXT
        if isinstance(value, list):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if isinstance(value, str):
            return printable(value) if format_spec == "s" else quote(value)
        return format(value, format_spec).replace(".", self.decimal_mark)


def word(code: str, given: Mapping[str, Any], language: str, decimal_mark: str) -> str:
    values = dict(given)
    if "bound" in values:
        values["bound"] = max(values["bound"], LEAST_CHANCE)
    values |= {key: _TINY for key in _CHANCES if values.get(key, 1) < LEAST_CHANCE}
    return _Formatter(decimal_mark).vformat(wordings()[code][language], (), values)
