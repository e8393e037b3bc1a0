"""Which slip surfaces a slope's drawings show."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from ..inputs.schema.study import Study
from ..language import Language
from ..results.risk import SlopeRisk
from ..results.slopes import SlopeResult, Surface
from .drawings import Drawn, draw_section
from .figures import short

_OTHER_METHODS = ("--", ":", "-.")
_MOST_MECHANISMS = 6
_RED = 4  # among the colours of slips


class Critical(NamedTuple):
    """`number` counts the conditions, and `order` the methods."""

    result: SlopeResult
    method: str
    surface: Surface
    number: int
    order: int


def critical(results: list[SlopeResult]) -> Iterator[Critical]:
    """Each condition's by the limit state's method, and each other method's in the worst condition."""
    worst = min(results, key=lambda own: own.first_fs)
    for number, result in enumerate(results):
        for order, (method, surface) in enumerate(result.surfaces.items()):
            if order == 0 or result is worst:
                yield Critical(result, method, surface, number, order)


def _drawn(say: Language, own: Critical) -> Drawn:
    fs = say.number(own.result.fs[own.method])
    label = f"{short(say.condition(own.result.condition))}, {say.method(own.method)} {fs}"
    style = _OTHER_METHODS[(own.order - 1) % len(_OTHER_METHODS)] if own.order else "-"
    return Drawn(label, own.surface, own.number, style)


def section(
    say: Language, part: Study, results: list[SlopeResult], before: Study | None = None, risk: SlopeRisk | None = None
) -> Markup:
    worst = min(results, key=lambda own: own.first_fs)
    ground = before.slopes[0].section().ground if before else None
    holds = next(iter(worst.works.values()), [])
    surfaces = [_drawn(say, own) for own in critical(results)]
    return draw_section(say, part, [own.condition for own in results], surfaces, ground, risk, holds)


def sketch(say: Language, part: Study, result: SlopeResult, risk: SlopeRisk | None) -> Markup:
    """One surface, for a reader who is no engineer."""
    surfaces = [Drawn(say("where it would slide"), own, _RED) for own in result.surfaces.values()]
    return draw_section(say, part, [result.condition], surfaces[:1], risk=risk)


def mechanisms(say: Language, part: Study, result: SlopeResult) -> Markup:
    surfaces: list[Drawn] = []
    for number, own in enumerate(result.mechanisms[:_MOST_MECHANISMS]):
        beta = "" if own.beta is None else f", β {say.beta(own.beta)}"
        share = say("{}% of failures", say.number(100 * own.share, ".0f"))
        surfaces.append(Drawn(share + beta, own.surface, number))
    return draw_section(say, part, [result.condition], surfaces)
