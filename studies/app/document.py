"""A study as the page holds it: the text that was opened, and its tables as they now stand."""

import copy
import datetime
import functools
import math
import tomllib
from typing import Any

from pydantic import BaseModel, Field

from ..inputs import limits
from .folder import Tables
from .merging import merged
from .refusals import Refusal

_EXACT_IN_A_BROWSER = 2**53


def for_page(given: Any) -> Any:
    """What JSON or a browser would spoil goes as text: a date, infinity, or a very long seed."""
    match given:
        case dict():
            return {key: for_page(own) for key, own in given.items()}
        case list() | tuple():
            return [for_page(own) for own in given]
        case float() if not math.isfinite(given):
            return str(given)
        case int() if abs(given) > _EXACT_IN_A_BROWSER:
            return str(given)
        case datetime.date() | datetime.time():
            return str(given)
    return given


def _aligned(old: Any, new: Any) -> Any:
    """The `new`, with what it shares with the `old` in that one's form and order. A browser sorts keys such as "2"."""
    if isinstance(old, dict) and isinstance(new, dict):
        kept = {key: _aligned(own, new[key]) for key, own in old.items() if key in new}
        return kept | {key: copy.deepcopy(own) for key, own in new.items() if key not in old}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [_aligned(*pair) for pair in zip(old, new, strict=True)]
    is_same = for_page(old) == new and isinstance(old, bool) == isinstance(new, bool)
    return copy.deepcopy(old if is_same else new)


@functools.lru_cache(maxsize=4)
def _parsed(text: str) -> Tables:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        raise Refusal("bad_request") from None


class Document(BaseModel):
    """`name` is the file that it was opened from, or would be saved as."""

    name: str
    base: str = Field("", max_length=limits.STUDY_BYTES)
    tables: Tables

    def settled(self) -> Tables:
        """A copy of the tables, as `lereng run` will read them from the saved file."""
        tables: Tables = _aligned(_parsed(self.base), self.tables)
        return tables

    def text(self) -> str:
        text = merged(self.base, self.settled())
        if len(text.encode()) > limits.STUDY_BYTES:
            raise Refusal("study_too_large", megabytes=limits.STUDY_BYTES // 1_000_000)
        return text
