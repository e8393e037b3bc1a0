"""What a column's header means, and what a reader wants of a column."""

import functools
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .. import units
from ..schema.values import Range
from .quantities import Entry, plain
from .vocabulary import CONCEPTS, FILLERS, SYMBOLS, WEAK

_TRANSLATION = str.maketrans({symbol: f" {name} " for name, symbols in SYMBOLS.items() for symbol in symbols})
_RATIO_AS_UNIT = re.compile(r"\b(?:1 ?: ?[nmxz]|[vh] ?[:/] ?[vh])\b", re.IGNORECASE)
_FROM_TOE = re.compile(r"(?i)\b(?:dari|ke|from|to)(?: the)? (?:kaki|foot|toe)\b")  # Such a foot is no unit.
_FROM_CREST = re.compile(r"(?i)\b(?:puncak|crest)\b")


class Meaning(NamedTuple):
    """The concepts that a header names, and its unit as typed."""

    concepts: frozenset[str]
    unit: str


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. Each of the `meanings` is a set of concepts, joined by spaces.

    One that ends in "()" holds only for a header that has a unit. With no `range` the column is text.
    One that `is_count` is never in % or a stress, as n (%) is a porosity and no count of blows.
    """

    key: str
    meanings: tuple[str, ...]
    range: Range | None = None
    required: bool = False
    read: Callable[[Entry, Range], float | None] = plain
    is_count: bool = False

    @functools.cached_property
    def _sets(self) -> set[frozenset[str]]:
        return {frozenset(meaning.split()) for meaning in self.meanings}

    def matches(self, meaning: Meaning) -> bool:
        if self.is_count and (meaning.unit == "%" or units.fits(meaning.unit, "stress")):
            return False
        return meaning.concepts in self._sets or (bool(meaning.unit) and meaning.concepts | {"()"} in self._sets)


@functools.lru_cache(maxsize=4096)
def understand(header: str) -> Meaning:
    """Brackets that hold no known words count as the unit. In "HL = JP - PK" only the first part is the name."""
    header = header[:200].replace("（", "(").replace("）", ")")
    ratio = _RATIO_AS_UNIT.search(header)
    unit, words = ratio[0] if ratio else "", []
    header = re.sub(r"=[^(\[]*", " ", _RATIO_AS_UNIT.sub("", _FROM_TOE.sub("", header)))
    for count, part in enumerate(re.split(r"[(\[]([^)\]]*)[)\]]", header)):
        if count % 2:
            inner = words_of(part)
            if units.is_unit(part):
                unit = part
            elif inner and all(word in CONCEPTS or word in FILLERS for word in inner):
                words += inner
            else:
                unit = unit or part
            continue
        last = re.search(r"[\s_,]([^\s_,]+)\s*$|(°|%)\s*$", part.strip())
        if last and units.is_unit(last[1] or last[2]):
            unit, part = last[1] or last[2], part.strip()[: last.start()]
        words += words_of(part)
    concepts = {CONCEPTS.get(word, word) for word in words if word not in FILLERS and word not in WEAK}
    if concepts == {"distance"} and "slope" in map(WEAK.get, words):
        concepts.add("miring")  # A slope distance is along the ground.
    if re.search(r"1'? ?[+/:] ?(σ|sigma)", header.lower()):
        concepts.add("ratio")  # Of the principal stresses only the difference is a deviator.
    is_confining = "cell" in concepts or ("stress" in concepts and concepts & {"1", "3"} and len(concepts) == 2)
    if (is_confining or "gamma" in concepts) and is_effective(header):
        concepts.add("effective")
    return Meaning(frozenset(concepts or {WEAK[word] for word in words if word in WEAK}), unit)


def origin_of(header: str) -> Literal["toe", "crest"] | None:
    """The end of a slope from which it says that a length is measured, if it names just one."""
    toe, crest = bool(_FROM_TOE.search(header)), bool(_FROM_CREST.search(header))
    return None if toe == crest else "toe" if toe else "crest"


def is_effective(header: str) -> bool:
    """By the word, or by a prime after its symbol. For c and phi that changes nothing, so it is no concept."""
    return bool(re.search(r"efektif|effective|buoyant|apung|terendam|submerged|\w ?['′’]", header.lower()))


def words_of(text: str) -> list[str]:
    spelled = unicodedata.normalize("NFKC", text.translate(_TRANSLATION).lower().translate(_TRANSLATION))
    return re.findall(r"[^\W_]+", re.sub(r"(^gamma|\bsigma)(?=\w)", r"\1 ", spelled))
