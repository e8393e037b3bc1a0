"""The rain that each sample of a slope can take."""

import numpy as np

from ...models import GreenAmpt
from ...models.arrays import FloatArray
from ...reliability import form
from ..analysis.audit import GREATEST_GAP, learn, near_limit, prepare
from ..analysis.inputs import Draw
from ..analysis.slope_state import SlopeState
from ..analysis.state import State
from ..analysis.wall_state import WallState
from ..results.risk import Fragility, WarningLevel
from .cloud import Cloud

_FRONTS = (0.1, 0.3, 0.6, 1.0, 1.5, 2.0, 3.0, 4.0, 5.5, 7.5, 10.0, 14.0, 20.0, 30.0)  # m
_SECONDS_A_DAY = 86_400
_GREATEST_RAIN = 2000.0  # mm; no warning level is given beyond it


class Wetting:
    """A slope with its wetting front at a ladder of depths.

    A wall's margin falls linearly to its saturated one as the front goes down the wall's height.
    """

    def __init__(self, before: SlopeState) -> None:
        study, slope = before.study, before.slope
        self.before, self.soil = before, slope.soil_names[0]
        whole = float(before.section.ground[:, 1].max() - before.section.bottom)
        reach = 1.5 * before.section.relief
        fronts = [front for front in _FRONTS if front < reach] + [whole]
        if slope.depth:
            fronts = [slope.depth.mean * share for share in (0.05, 0.15, 0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.6, 3)]
        self.states = [SlopeState(study, slope, before.condition_name, front) for front in fronts]
        for state in self.states:
            prepare(state, study.analysis.seed)
        for state in self.states[2::3] if self.states[0].names else ():
            state.design_points = [
                point.u for point in form(state.problem, budget=20_000).points if 1.5 < point.beta < 8
            ]
        self.walls = [
            WallState(study, before.wall, name, SlopeState(study, slope, name), with_overall=False)
            for name in (before.condition_name, study.after_rain()[0])
            if before.wall
        ]
        self.inputs = Draw()
        self.infiltration(self.inputs)

    def all_states(self) -> list[State]:
        return [*self.states, *self.walls]

    def infiltration(self, draw: Draw) -> GreenAmpt:
        """In metres and days."""
        soil = self.before.study.soils[self.soil]
        ks, suction, deficit = (
            draw(f"{self.soil}.{key}", getattr(soil, key)) for key in ("ks", "suction", "moisture_deficit")
        )
        return GreenAmpt(ks * _SECONDS_A_DAY, suction, deficit)

    def critical_fronts(self, cloud: Cloud) -> FloatArray:
        """The depth at which each sample first fails, linear between the ladder's: 0 before rain, infinite if never."""
        above, last = 0.0, cloud.margins(self.before)
        fronts = np.where(last > 0, np.inf, 0.0)
        for state in self.states:
            if not len(standing := np.flatnonzero(np.isinf(fronts))):
                break
            for trial in np.array_split(standing[: 300 if state.fields else 9000], 3) if state.names else ():
                if len(trial) and learn(state, near_limit(state, cloud.points(state, trial))) < GREATEST_GAP:
                    break
            g = cloud.margins(state, standing)
            fell = standing[g <= 0]
            # In 1 / FS, which grows about as the depth does.
            before, after = 1 / (1 + last[fell]), 1 / np.maximum(1 + g[g <= 0], 1e-6)
            fronts[fell] = above + (state.front - above) * (1 - before) / (after - before)
            above, last[standing] = state.front, g
        if self.walls:
            first, soaked = (cloud.margins(wall) for wall in self.walls)
            share = np.where(soaked <= 0, first / np.maximum(first - soaked, 1e-12), np.inf)
            fronts = np.minimum(fronts, np.where(first > 0, share * self.walls[0].shape.height, 0.0))
        return fronts

    def critical_rain(self, cloud: Cloud, fronts: FloatArray, days: int) -> FloatArray:
        """In mm over `days`."""
        random = {name: value.distribution for name, value in self.inputs.random.items() if value.distribution}
        draw = Draw({name: own.from_standard(cloud.u[:, cloud.names.index(name)]) for name, own in random.items()})
        return np.where(fronts > 0, 1000 * self.infiltration(draw).rain_to_reach(fronts, days), 0.0)


def fragility(slope: str, days: int, critical: FloatArray, weights: list[FloatArray], levels: list[float]) -> Fragility:
    """`weights` are the samples' own, then those given survival if there are any. The levels follow the last."""
    order = np.argsort(critical)
    ranked, totals = critical[order], [np.minimum(np.append(0, np.cumsum(own[order])), 1) for own in weights]
    rain = np.linspace(0, 100 * np.ceil(6 * days**0.4), 61)
    curves = [total[np.searchsorted(ranked, rain, side="right")].tolist() for total in totals]
    reached = np.append(ranked, np.inf)[np.searchsorted(totals[-1][1:], sorted(levels))]
    return Fragility(
        slope=slope,
        days=days,
        rain=rain.round(1).tolist(),
        pf=curves[0],
        pf_given_survival=curves[1] if len(curves) > 1 else None,
        levels=[
            WarningLevel(probability=p, rain=mm if mm <= _GREATEST_RAIN else None)
            for p, mm in zip(sorted(levels), reached, strict=True)
        ],
    )
