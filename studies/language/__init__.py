"""English and Indonesian text.

Cautions are codes, worded by `cautions.toml`. Labels and input errors are written in English, and `id.toml`
translates them sentence by sentence.
"""

import functools
import math
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from .cautions import LEAST_CHANCE, LEAST_CHANCE_TEXT, SENTENCE, Coded, word
from .terms import TERMS

LANGUAGES = ("en", "id")
_QUOTED = re.compile(r'"[^"]*"')
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z\d\0{])")
_GREATEST_BETA = 4.75  # that of the least chance
_USUAL_CONDITIONS = ("dry", "wet", "saturated", "earthquake", "as given")
_PLACES = {"row": "baris", "line": "baris", "column": "kolom", "sheet": "lembar"}


def sentences(text: str) -> list[str]:
    """As the catalogue's keys, with {} for whatever stands in double quotes."""
    return _SENTENCE_END.split(_QUOTED.sub("{}", text))


@functools.cache
def catalogue() -> dict[str, str]:
    entries = tomllib.loads((Path(__file__).parent / "id.toml").read_text(encoding="utf-8"))
    return {_QUOTED.sub("{}", english): _QUOTED.sub("{}", own) for english, own in entries.items()}


@functools.cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """The most specific first."""
    open_ended = sorted(
        (key for key in catalogue() if "{}" in key and key[-1] in ".?"),
        key=lambda key: -len(key.replace("{}", "")),
    )
    return [(re.compile("(.*?)".join(map(re.escape, key.split("{}")))), catalogue()[key]) for key in open_ended]


def _commas(text: str) -> str:
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text)


@functools.lru_cache(maxsize=4096)
def _sentence(text: str) -> str:
    if text in catalogue():
        return catalogue()[text]
    for pattern, own in _patterns():
        if match := pattern.fullmatch(text):
            return own.format(*map(_commas, match.groups()))
    return text


@dataclass(frozen=True)
class Language:
    code: str = "en"

    def __call__(self, text: str, *values: object) -> str:
        """Translate a label or a message, and put the `values` in its {}. Text in double quotes is kept."""
        if self.code == "id" and values:
            text = " ".join(catalogue().get(sentence, sentence) for sentence in sentences(text))
        elif self.code == "id":
            kept = iter(_QUOTED.findall(text))
            parts = _SENTENCE_END.split(_QUOTED.sub("\0", text.replace("\0", "")))
            text = re.sub("\0", lambda _: next(kept), " ".join(map(_sentence, parts)))
        return text.format(*values) if values else text

    @property
    def decimal_mark(self) -> str:
        return "," if self.code == "id" else "."

    def caution(self, caution: Coded) -> str:
        if caution.code == SENTENCE:
            return self(caution.values["text"])
        values = dict(caution.values)
        if "condition" in values:
            values["condition"] = self.condition(values["condition"])
        return word(caution.code, values, self.code, self.decimal_mark)

    def place(self, text: str) -> str:
        return (
            re.sub(r"(?<=, )(row|line|column|sheet)(?= [\d\"])", lambda m: _PLACES[m[1]], text)
            if self.code == "id"
            else text
        )

    def term(self, key: str) -> str:
        """The words for one of the program's own keys, such as an engine or a check."""
        return self(TERMS.get(key, key))

    def method(self, key: str) -> str:
        """A method of slices goes by its authors' names, unless it has a term."""
        return self.term(key) if key in TERMS else key.replace("_", "-").title()

    def condition(self, name: str) -> str:
        """A user's own name for a condition stays as it is."""
        return self(name.lower()) if self.code != "en" and name.lower() in _USUAL_CONDITIONS else name

    def number(self, value: float | None, spec: str = ".2f") -> str:
        if value is None:
            return "–"
        return format(value, spec).replace(".", self.decimal_mark)

    def chance(self, value: float | None) -> str:
        """Never rounded to 0 or to 1, and under one in a million only a bound."""
        if value is None or value == 0:
            return self.number(value, ".0f")
        if value < LEAST_CHANCE:
            return LEAST_CHANCE_TEXT
        if value > 0.9999:
            return ">" + self.number(0.9999, ".4f")
        spec = ".1e" if value < 1e-3 else ".4f" if value > 0.99 else ".3f" if value >= 0.01 else ".4f"
        return self.number(value, spec).replace("e-0", "e-")

    def beta(self, value: float | None) -> str:
        """It says as much as a chance does, and so has the same bound."""
        if value is None or abs(value) <= _GREATEST_BETA:
            return self.number(value)
        return ("<" if value < 0 else ">") + self.number(math.copysign(_GREATEST_BETA, value))

    def expected(self, value: float | None) -> str:
        """A mean count, such as of deaths a year. Unlike a chance it may pass 1."""
        return self.number(value) if value is not None and value > 0.99 else self.chance(value)

    def between(self, interval: tuple[float, float] | None) -> str:
        if interval is None:
            return "–"
        if interval[1] < LEAST_CHANCE:
            return LEAST_CHANCE_TEXT
        low = LEAST_CHANCE_TEXT if interval[0] < LEAST_CHANCE else self.chance(interval[0])
        return " – ".join(dict.fromkeys([low, self.chance(interval[1])]))

    def estimate(self, pf: float | None, interval: tuple[float, float] | None) -> str:
        """No failure seen is not a Pf of zero."""
        return "<" + self.chance(interval[1]).lstrip("<") if pf == 0 and interval and interval[1] else self.chance(pf)
