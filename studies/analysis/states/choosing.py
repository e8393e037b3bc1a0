"""The limit states that suit a scenario."""

from dataclasses import dataclass

from ...scenario.resolving import Scenario
from ...scenario.slopes import InfiniteScenario, SlopeScenario
from .base import LimitState, SlopeState
from .field import FieldState
from .infinite import InfiniteState
from .section import SectionState
from .wall import WallState


@dataclass(frozen=True)
class States:
    """Of one part of a study in one condition."""

    scenario: Scenario
    slope: SlopeState | None
    wall: WallState | None

    @property
    def each(self) -> list[LimitState]:
        return [state for state in (self.slope, self.wall) if state]


def slope_state(scenario: SlopeScenario) -> SlopeState:
    if isinstance(scenario, InfiniteScenario):
        return InfiniteState(scenario)
    return FieldState(scenario) if any(earth.field for earth in scenario.earths) else SectionState(scenario)


def states_of(scenario: Scenario) -> States:
    slope = slope_state(scenario.slope) if scenario.slope else None
    return States(scenario, slope, WallState(scenario.wall, slope) if scenario.wall else None)
