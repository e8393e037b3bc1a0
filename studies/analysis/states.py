"""The limit states of one part of a study."""

from ..inputs.schema.study import Study
from .slope_state import SlopeState
from .state import State
from .wall_state import WallState


def states_in(study: Study, condition: str) -> list[State]:
    """The part's slope, then its wall; either may be missing."""
    slope = SlopeState(study, study.slopes[0], condition) if study.slopes else None
    return [*([slope] if slope else []), *(WallState(study, wall, condition, slope) for wall in study.walls)]
