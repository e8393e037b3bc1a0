"""What the candidates of every measure share. Each is a study of its own."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...models.ground.reshaping import Face
from ..analysis.states.section import SectionState
from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..scenario.geometry import face_of, face_toward
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import SectionScenario
from ..scenario.variables import MEANS

Span = tuple[float, float]


@dataclass(frozen=True)
class Candidate:
    """`quantity` is per metre of slope: m3 of stone, m3 dug, or m drained. `footprint` is the land taken, from x to x.

    Of the candidates of one `family`, the largest is taken to do most for the slope.
    """

    measure: str
    quantity: float
    description: str
    build: Callable[[], Study]
    footprint: Span | None = None
    family: float | None = None

    @functools.cached_property
    def study(self) -> Study:
        return self.build()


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
    if other.height <= 0 or slope.toe is not None or slope.crest is not None:
        return main
    least, side = float("inf"), main.side
    for scenario in scenarios_of(redrawn(study).model_copy(update={"walls": []}), conditions):
        assert isinstance(scenario.slope, SectionScenario)
        (fs,), (slip,) = SectionState(scenario.slope).surfaces.search(scenario.slope.materials(MEANS))
        if slip and fs < least:
            least, side = fs, -1 if slip.view.mirrored else 1
    return main if side == main.side else other
