"""What a slide says about the strength of the soil that it passed through."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from ...models.slices.slip import Slip
from ...reliability import Estimate
from ..results.slopes import BackAnalysis, Updated
from ..scenario.slopes import SectionScenario, SlopeScenario
from ..scenario.soils import Earth
from ..scenario.variables import Variables, mean_of
from .states.base import SlopeState

_PAIRS = 7


def _root(margin: Callable[[float], float], high: float) -> float | None:
    """Where a rising function passes zero between 0 and `high`."""
    return float(optimize.brentq(margin, 0, high, xtol=1e-6, rtol=1e-4)) if margin(0) < 0 < margin(high) else None


def back_analyse(state: SlopeState, slip: Slip | None, estimate: Estimate | None) -> BackAnalysis:
    """For the soil along most of the critical surface, with a full search at every trial.

    `c` and `phi` keep the given ratio of c to tan phi. `updated` is each variable given FS <= 1.
    """
    earth = _main_soil(state.scenario, slip)

    def margin(c: float, phi: float) -> float:
        return state.searched_fs(state.scenario.with_strength(earth.name, c, phi)) - 1

    def scaled(factor: float) -> tuple[float, float]:
        tan_phi = math.tan(math.radians(mean_of(earth.phi)))
        return mean_of(earth.c) * factor, math.degrees(math.atan(tan_phi * factor))

    def cohesion_for(phi: float) -> float | None:
        return _root(lambda c: margin(c, phi), 1e4)

    factor = _root(lambda factor: margin(*scaled(factor)), 20)
    steepest = _root(lambda phi: margin(0, phi), 60)
    angles = np.linspace(0, steepest or 50, _PAIRS, endpoint=False).tolist()
    pairs = [*((cohesion_for(phi), phi) for phi in angles), (0.0, steepest)]
    c, phi = (None, None) if factor is None else scaled(factor)
    return BackAnalysis(
        soil=earth.name,
        c=c,
        phi=phi,
        pairs=[(c, phi) for c, phi in pairs if c is not None and phi is not None],
        updated=_updated(state.variables, estimate) if estimate and len(estimate.failures.g) else [],
    )


def _main_soil(scenario: SlopeScenario, slip: Slip | None) -> Earth:
    if slip is None or not isinstance(scenario, SectionScenario):
        return scenario.earths[0]
    lengths = zip(scenario.layers, slip.base_by_layer, strict=True)
    shares = {layer: share for layer, share in lengths if isinstance(layer, Earth)}
    return max(shares, key=lambda earth: shares[earth])


def _updated(variables: Variables, estimate: Estimate) -> list[Updated]:
    draw, found = variables.draw(estimate.failures.resample(10_000)), []
    for own in variables.inputs:
        failed = np.asarray(draw(own))
        low, high = np.quantile(failed, [0.025, 0.975])
        found.append(
            Updated(
                name=variables.names[own.variable],
                prior_mean=own.distribution.mean,
                prior_sd=own.distribution.sd,
                mean=failed.mean(),
                sd=failed.std(),
                interval=(low, high),
            )
        )
    return found
