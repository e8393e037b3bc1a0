"""A run's cautions, each once, in order of weight."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..language import Language
from ..language.cautions import LEAST_CHANCE
from ..results.cautions import Caution, Weight
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from ..results.whole import Results
from . import plain

_MOST_PLACES = 12


class Listed(NamedTuple):
    """`places` is empty for the whole study. It holds `likewise`, with other figures, in more places."""

    caution: Caution
    text: str
    places: str
    likewise: str


class _Place(NamedTuple):
    name: str
    condition: str


def _name_of(say: Language, result: SlopeResult | WallResult) -> str:
    return f"{say('Slope')} {result.slope}" if isinstance(result, SlopeResult) else f"{say('Wall')} {result.wall}"


def _says_something(caution: Caution) -> bool:
    """Two methods that both give under one in a million do not disagree in anything that is shown."""
    chances = [own for key in ("form", "sampled") if isinstance(own := caution.values.get(key), float)]
    return not chances or max(chances) >= LEAST_CHANCE


def _each(say: Language, results: Results) -> Iterator[tuple[Caution, _Place]]:
    """The most dangerous result first, so that its figures are the ones shown."""
    for result in sorted(results.assessed, key=lambda own: -(own.pf or 0.0)):
        place = _Place(_name_of(say, result), result.condition)
        yield from ((caution, place) for caution in result.cautions if _says_something(caution))


def _where(say: Language, places: Sequence[_Place], conditions: Sequence[str]) -> str:
    """A name stands alone if the caution holds in all its conditions."""
    by_name = defaultdict(set)
    for place in places:
        by_name[place.name].add(place.condition)
    names = []
    for name, own in by_name.items():
        listed = ", ".join(say.condition(condition) for condition in conditions if condition in own)
        names.append(name if len(own) == len(conditions) else f"{name} ({listed})")
    return plain.some(say, names, _MOST_PLACES, "; ")


def _kind(caution: Caution, text: str) -> object:
    """Cautions of one kind differ only in their figures. Those of a grave one matter, so it is a kind by itself."""
    if caution.weight is Weight.GRAVE:
        return text
    return caution.code, tuple(own for own in caution.values.values() if isinstance(own, str))


def listed_cautions(say: Language, results: Results) -> list[Listed]:
    conditions = list(dict.fromkeys(own.condition for own in results.assessed))
    found = {(text := say.caution(own)): Listed(own, text, "", "") for own in results.cautions}
    kinds: dict[object, dict[str, list[_Place]]] = defaultdict(lambda: defaultdict(list))
    cautions: dict[str, Caution] = {}
    for caution, place in _each(say, results):
        text = say.caution(caution)
        kinds[_kind(caution, text)][text].append(place)
        cautions[text] = caution
    for (text, places), *others in (own.items() for own in kinds.values()):
        elsewhere = [place for _, own in others for place in own]
        listed = Listed(cautions[text], text, _where(say, places, conditions), _where(say, elsewhere, conditions))
        found.setdefault(text, listed)
    return sorted(found.values(), key=lambda own: own.caution.weight)


def has_grave(results: Sequence[SlopeResult | WallResult]) -> bool:
    return any(caution.weight is Weight.GRAVE for own in results for caution in own.cautions)
