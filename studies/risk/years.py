"""Each sample's chance of failing in a year. The soil is the same every year, so all is worked sample by sample."""

import numpy as np

from ...models.arrays import FloatArray
from ..analysis.slope_state import SlopeState
from ..analysis.state import State
from .cloud import Cloud
from .rainfall import Hazard
from .wetting import Wetting

_SAMPLES, _SAMPLES_WITH_RAIN = 200_000, 30_000
States = dict[str, list[State]]  # by condition: the slope, then its wall if it has one


def slope_in(states: States, condition: str) -> SlopeState:
    state = states[condition][0]
    assert isinstance(state, SlopeState)
    return state


class Years:
    """`chance[i]` is sample i's annual chance of failure. `survivor` is what is known to have stood."""

    def __init__(self, states: States, survivor: list[State], hazards: dict[int, Hazard]) -> None:
        first = slope_in(states, next(iter(states)))
        study = first.study
        self.states = states
        self.wetting = Wetting(slope_in(states, study.before_rain())) if study.rain else None
        every = [state for own in states.values() for state in own] + survivor
        every += self.wetting.all_states() if self.wetting else []
        others = list(self.wetting.inputs.random) if self.wetting else []
        self.cloud = Cloud(every, others, _SAMPLES_WITH_RAIN if self.wetting else _SAMPLES, study.analysis.seed)
        self.fails = {name: self.cloud.fails(own) for name, own in states.items()}
        self.survival, self.given_survival = 1.0, None
        if survivor:
            stood = self.cloud.weights * ~self.cloud.fails(survivor)
            self.survival = float(stood.sum())
            self.given_survival = stood / self.survival if self.survival else None
        self.shares = {name: own.annual_probability or 0.0 for name, own in study.all_conditions.items()}
        self.by_conditions: FloatArray = np.minimum(
            np.sum([self.shares[name] * own for name, own in self.fails.items()], axis=0), 1
        )
        self.by_rain = np.zeros((3, len(self.cloud.weights)))  # expected, and the 95% limits of the record
        self.critical_rain: dict[int, FloatArray] = {}
        if self.wetting and study.rain:
            self.fronts = self.wetting.critical_fronts(self.cloud)
            self.critical_rain = {
                days: self.wetting.critical_rain(self.cloud, self.fronts, days) for days in study.rain.storms
            }
            # A year's worst storms of several lengths are mostly one storm, so the likeliest length stands for all.
            for days, hazard in hazards.items():
                self.by_rain = np.maximum(self.by_rain, hazard.exceedance(self.critical_rain[days]))
        self.chance, *self.chance_limits = self.by_conditions + self.by_rain * (1 - self.by_conditions)

    @property
    def best_weights(self) -> FloatArray:
        return self.cloud.weights if self.given_survival is None else self.given_survival

    def over(self, years: int, weights: FloatArray) -> float:
        return float(min(weights @ (1 - (1 - self.chance) ** years), 1))

    def causes(self) -> list[tuple[SlopeState, FloatArray]]:
        """Each state in which samples fail, with every sample's part of the annual Pf there."""
        weights = self.best_weights
        found = [(slope_in(self.states, name), weights * self.shares[name] * own) for name, own in self.fails.items()]
        if self.wetting:
            ladder = [self.wetting.before, *self.wetting.states]
            rung = np.searchsorted([state.front for state in ladder], self.fronts)
            by_rain = weights * (self.chance - self.by_conditions)
            found += [(state, by_rain * (rung == number)) for number, state in enumerate(ladder)]
        return [(state, own) for state, own in found if own.any()]
