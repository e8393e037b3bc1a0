"""What a slide says about the strength of the soil that it passed through."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from ...models.slices.slip import Slip
from ...reliability import Estimate
from ..results.slopes import BackAnalysis, Updated
from .inputs import Draw
from .slope_state import SlopeState

_PAIRS = 7


def _root(margin: Callable[[float], float], high: float) -> float | None:
    """Where a rising function passes zero between 0 and `high`."""
    return float(optimize.brentq(margin, 0, high, xtol=1e-6, rtol=1e-4)) if margin(0) < 0 < margin(high) else None


def back_analyse(state: SlopeState, slip: Slip | None, estimate: Estimate | None) -> BackAnalysis:
    """For the soil along most of the critical surface, with a full search at every trial.

    `c` and `phi` keep the given ratio of c to tan phi. `updated` is each variable given FS <= 1.
    """
    name = (state.layers[int(slip.base_by_layer.argmax())] if slip else None) or state.slope.soil_names[0]
    soil = state.study.soils[name]

    def margin(c: float, phi: float) -> float:
        draw = Draw({f"{name}.c": c, f"{name}.phi": phi})
        fs = state.surfaces.search(state.materials(draw))[0] if state.surfaces else state.fs(draw)
        return float(np.nan_to_num(fs[0])) - 1

    def scaled(factor: float) -> tuple[float, float]:
        return soil.c.mean * factor, math.degrees(math.atan(math.tan(math.radians(soil.phi.mean)) * factor))

    def cohesion_for(phi: float) -> float | None:
        return _root(lambda c: margin(c, phi), 1e4)

    factor, steepest = _root(lambda k: margin(*scaled(k)), 20), _root(lambda phi: margin(0, phi), 60)
    pairs = [(cohesion_for(phi), phi) for phi in np.linspace(0, steepest or 50, _PAIRS, endpoint=False).tolist()]
    c, phi = (None, None) if factor is None else scaled(factor)
    return BackAnalysis(
        soil=name,
        c=c,
        phi=phi,
        pairs=[(c, phi) for c, phi in [*pairs, (0.0, steepest)] if c is not None and phi is not None],
        updated=_updated(state, estimate) if estimate and len(estimate.failures.g) else [],
    )


def _updated(state: SlopeState, estimate: Estimate) -> list[Updated]:
    draw, found = state.draw(estimate.failures.resample(10_000)), []
    for name, value in state.inputs.random.items():
        own, prior = np.asarray(draw(name, value)), state.problem.variables[name]
        low, high = np.quantile(own, [0.025, 0.975])
        found.append(
            Updated(
                name=name,
                prior_mean=prior.mean,
                prior_sd=prior.sd,
                mean=own.mean(),
                sd=own.std(),
                interval=(low, high),
            )
        )
    return found
