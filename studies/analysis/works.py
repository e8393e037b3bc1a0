"""What a slope's works do on its critical surface, and what to know of that."""

from collections.abc import Iterator

import numpy as np

from ...models.ground.lines import level
from ...models.ground.works import Element, Piles, Roots
from ...models.search.solution import holds_on
from ...models.slices.slip import Slip
from ..results.cautions import Caution, caution
from ..results.slopes import Hold
from ..scenario.slopes import InfiniteScenario, SectionScenario
from ..scenario.variables import MEANS

_MOSTLY_BELOW = 0.25  # of a base that is in the roots
_EMBEDDED = 0.5  # of a pile's length above the slip, for the length below it; our assumption


def holds_of(scenario: SectionScenario, slip: Slip) -> list[Hold]:
    """At the means."""
    found, ground = [], scenario.section.ground
    for work, own in zip(scenario.works, holds_on(slip, scenario.materials(MEANS)), strict=True):
        place, share = work.place, None
        if isinstance(place, Element):
            start, end = place.head, place.tail
        elif isinstance(place, Piles):
            start, end = (place.x, float(level(ground, place.x))), (place.x, place.tip)
        else:
            start, end = ((x, float(level(ground, x))) for x in (place.start, place.end))
            share = own.share
        found.append(Hold(name=work.name, start=start, end=end, force=own.force, limit=own.limit, share=share))
    return found


def cautions_of_works(scenario: SectionScenario, slip: Slip) -> Iterator[Caution]:
    each = list(zip(scenario.works, holds_of(scenario, slip), strict=True))
    shares = [own.share for _, own in each if own.share is not None]
    if shares and sum(shares) < _MOSTLY_BELOW:
        yield caution("slip_below_roots", percent=100 * sum(shares))
    built = [own for _, own in each if own.share is None]
    if built and not any(own.force for own in built):
        yield caution("slip_avoids_works")
    if any(isinstance(work.place, Element) and work.bond == np.inf for work, _ in each):
        yield caution("no_bond")
    line = slip.points[np.argsort(slip.points[:, 0], kind="stable")]
    for work, own in each:
        if isinstance(work.place, Piles) and own.force:
            cut = float(np.interp(work.place.x, *line.T))
            yield from [caution("shallow_piles")] * (cut - own.end[1] < _EMBEDDED * (own.start[1] - cut))
            yield from [caution("pile_strength_unchecked")] * (work.strength == np.inf)


def cautions_of_roots(scenario: InfiniteScenario) -> Iterator[Caution]:
    depths = [own.place.depth for own in scenario.works if isinstance(own.place, Roots)]
    if depths and max(depths) < scenario.slide_depth:
        yield caution("slip_below_roots", percent=0)
