"""What the candidates of every measure share. Each is a study of its own."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...models.ground.reshaping import Face
from ..analysis.states.section import SectionState
from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..scenario.geometry import face_of, face_toward
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import SectionScenario
from ..scenario.variables import MEANS

Span = tuple[float, float]


class Kind(NamedTuple):
    """The key of its `price` among the costs, and the `unit` of its quantity."""

    price: str
    unit: str


KINDS = {
    "wall": Kind("stone", "m³/m"),
    "cut": Kind("excavation", "m³/m"),
    "drain": Kind("drain", "m"),
    "nails": Kind("nail", "m/m"),
    "piles": Kind("pile", "m/m"),
    "plants": Kind("planting", "m²/m"),
}


@dataclass(frozen=True)
class Candidate:
    """`quantity` is per metre of slope, in the measure's own unit. `footprint` is the land taken, from x to x.

    Of the candidates of one `family`, the largest is taken to do most for the slope. One of a pair is built `upon` the
    other. It is judged as its study, or as what is `counted` of that.
    """

    measure: str
    quantity: float
    description: str
    build: Callable[[], Study]
    footprint: Span | None = None
    family: float | None = None
    upon: "Candidate | None" = None
    counted: Callable[[Study], Study] = lambda study: study

    @functools.cached_property
    def study(self) -> Study:
        return self.build()

    @property
    def parts(self) -> list["Candidate"]:
        return [self.upon, self] if self.upon else [self]

    @property
    def kind(self) -> str:
        return "+".join(own.measure for own in self.parts)

    @property
    def words(self) -> str:
        return " ".join(own.description for own in self.parts)

    @property
    def quantities(self) -> dict[str, float]:
        return {own.measure: own.quantity for own in self.parts}

    def takes(self, x: float) -> bool:
        return any(own.footprint and own.footprint[0] <= x <= own.footprint[1] for own in self.parts)

    def cost(self, part: Study) -> float | None:
        """Over the width of the slope of `part`. None if that is missing, or a price, or an infinite slope's height."""
        rates = [getattr(part.risk.costs, KINDS[own.measure].price) for own in self.parts]
        slope = part.slopes[0] if part.slopes else None
        if not slope or not slope.width or None in rates or (slope.infinite and not slope.height):
            return None
        return slope.width * float(sum(rate * own.quantity for rate, own in zip(rates, self.parts, strict=True)))


def redrawn(study: Study, **changes: Any) -> Study:
    """A design is searched in full, and has survived nothing yet. A change to None takes the key out."""
    old = study.slopes[0]
    dropped = dict.fromkeys(["survived", "years_stood", "slid", *([] if old.surface.search else ["surface"])])
    keys = {key: own for key, own in (old.written() | dropped | changes).items() if own is not None}
    return study.model_copy(update={"slopes": [Slope.model_validate(keys)]})


def face_to_treat(study: Study, conditions: list[str]) -> Face:
    """Of an embankment's or a valley's two, the weaker without any wall, unless the user has given a toe or a crest."""
    slope = study.slopes[0]
    main = face_of(slope)
    other = face_toward(slope, -main.side)
    if slope.infinite or other.height <= 0 or slope.toe is not None or slope.crest is not None:
        return main
    least, side = float("inf"), main.side
    for scenario in scenarios_of(redrawn(study).model_copy(update={"walls": []}), conditions):
        assert isinstance(scenario.slope, SectionScenario)
        (fs,), (slip,) = SectionState(scenario.slope).surfaces.search(scenario.slope.materials(MEANS))
        if slip and fs < least:
            least, side = fs, -1 if slip.view.mirrored else 1
    return main if side == main.side else other
