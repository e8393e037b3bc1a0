"""The force that the ground can bear under a wall, with its layers and the soil in front of the toe."""

import numpy as np

from ..arrays import Number
from ..ground.materials import Soil
from .bearing import Cover, bearing_capacity
from .footing import Footing, Weight, lowered
from .forces import Forces
from .survey import PRESSED_DEPTH, Bed, fading

_TINY = 1e-9


def borne(footing: Footing, base: Forces, width: Number) -> Number:
    """In kN/m, on the effective `width`. A bed counts for less as it lies nearer the edge of the mechanism's reach."""
    least = _borne_by(footing, footing.m.foundation, 0.0, Weight(0.0, 0.0), base, width)
    if not footing.m.beneath:
        return least
    full, none = (own * footing.width for own in PRESSED_DEPTH)
    outlying = []
    for bed in footing.m.beneath.survey.beds:
        if bed.distance or bed.depth > full:
            outlying.append(bed)
        else:
            least = np.minimum(least, _borne_on(footing, bed, base, width))
    beneath = least
    for bed in outlying:
        counts = fading(bed.depth, full, none) * fading(bed.distance, 0.0, footing.reach)
        if counts.any():
            least = np.minimum(least, lowered(beneath, _borne_on(footing, bed, base, width), counts))
    return least


def _borne_on(footing: Footing, bed: Bed, base: Forces, width: Number) -> Number:
    """A thin bed takes the harmonic mean with the soils under it, as a squeezed layer bears in step with 1 / thickness.

    A weaker soil under it counts as the bed's own here, since it is tried at its own depth too.
    """
    assert footing.m.beneath
    soils, between = footing.m.beneath.soils, footing.weight(bed.above)
    each = {own.layer: _borne_by(footing, soils[own.layer], bed.depth, between, base, width) for own in bed.made_of}
    of_bed = np.maximum(each[bed.layer], _TINY)
    return 1 / sum(own.amount / np.maximum(each[own.layer], of_bed) for own in bed.made_of)


def _borne_by(footing: Footing, soil: Soil, depth: float, between: Weight, base: Forces, width: Number) -> Number:
    """If this soil went on down from `depth`, under the ground `between`. The pressure spreads to it at 2 in 1."""
    shape, spread = footing.shape, width + depth
    stress = footing.overburden.weight.on(soil) + between.on(soil)
    capacity = bearing_capacity(
        footing.cohesion(soil, depth),
        soil.phi,
        footing.gamma(soil, depth),
        spread,
        shape.embedment + depth,
        np.maximum(base.normal, _TINY),
        base.shear,
        shape.batter,
        footing.m.front_slope,
        Cover(stress, _strength_share(footing, soil, depth)),
    )
    return (capacity - between.on(soil)) * spread


def _strength_share(footing: Footing, soil: Soil, depth: float) -> Number:
    """Of the depth down to this soil. The embedment counts by its strength, over what this soil would have there."""
    embedment, overburden = footing.shape.embedment, footing.overburden
    if not (embedment and footing.m.beneath):
        return 1.0
    as_own = (soil.c + overburden.weight.effective / 2 * np.tan(np.radians(soil.phi))) * embedment
    share = np.minimum((overburden.strength + _TINY) / (as_own + _TINY), 1.0)
    return (embedment * share + depth) / (embedment + depth)
