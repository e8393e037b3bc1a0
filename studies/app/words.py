"""The app's own words, in English and in Indonesian."""

import functools
import tomllib
from pathlib import Path

from ..language import LANGUAGES, Language


@functools.cache
def words() -> dict[str, list[str]]:
    """By `heading.key`, in the order of `LANGUAGES`."""
    tables = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
    return {f"{heading}.{key}": pair for heading, table in tables.items() for key, pair in table.items()}


def word(say: Language, key: str, **values: object) -> str:
    return words()[key][LANGUAGES.index(say.code)].format(**values)
