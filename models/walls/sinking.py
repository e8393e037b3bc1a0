"""The force that the ground can bear under a wall, with its layers and the soil in front of the toe."""

from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, IntArray, Number
from ..ground.materials import Soil
from .bearing import Cover, bearing_capacity
from .footing import Footing, Weight, lowered
from .forces import Forces
from .materials import Subsoil
from .survey import PRESSED_DEPTH, fading

_TINY = 1e-9


class _Bearer:
    """A soil as if it went on down from `depth`, under the ground `between`. The pressure spreads to it at 2 in 1."""

    def __init__(self, footing: Footing, soil: Soil, depth: Number, between: Weight) -> None:
        self._footing, self._phi, self._depth = footing, soil.phi, depth
        self._c, self._gamma = footing.cohesion(soil, depth), footing.gamma(soil, depth)
        self._between = between.on(soil)
        stress = footing.overburden.weight.on(soil) + self._between
        self._cover = Cover(stress, _strength_share(footing, soil, depth))

    def borne(self, base: Forces, width: Number) -> Number:
        shape, spread = self._footing.shape, width + self._depth
        capacity = bearing_capacity(
            self._c,
            self._phi,
            self._gamma,
            spread,
            shape.embedment + self._depth,
            np.maximum(base.normal, _TINY),
            base.shear,
            shape.batter,
            self._footing.m.front_slope,
            self._cover,
        )
        return (capacity - self._between) * spread


def _strength_share(footing: Footing, soil: Soil, depth: Number) -> Number:
    """Of the depth down to this soil. The embedment counts by its strength, over what this soil would have there."""
    embedment, overburden = footing.shape.embedment, footing.overburden
    if not (embedment and footing.m.beneath):
        return 1.0
    as_own = (soil.c + overburden.weight.effective / 2 * np.tan(np.radians(soil.phi))) * embedment
    share = np.minimum((overburden.strength + _TINY) / (as_own + _TINY), 1.0)
    return (embedment * share + depth) / (embedment + depth)


class _InBeds(NamedTuple):
    """One layer at the depth of each of the beds in `rows`: its `amounts` in them, and whether it `is_own` to them."""

    bearer: _Bearer
    rows: IntArray
    amounts: FloatArray
    is_own: FloatArray


class _Beds:
    """All of a subsoil's beds at once, with a row for each."""

    def __init__(self, footing: Footing, subsoil: Subsoil) -> None:
        beds = subsoil.survey.beds
        depths, distances = np.array([[bed.depth, bed.distance] for bed in beds]).T[:, :, None]
        above, made_of = np.zeros((2, len(subsoil.soils), len(beds), 1))
        for row, bed in enumerate(beds):
            for table, shares in ((above, bed.above), (made_of, bed.made_of)):
                for layer, amount in shares:
                    table[layer, row] = amount
        between = footing.weight(enumerate(above))
        owners = np.array([[bed.layer] for bed in beds])
        self._layers = []
        for layer in np.flatnonzero(made_of.any(axis=(1, 2))).tolist():
            rows = np.flatnonzero(made_of[layer])
            over = Weight(*(np.asarray(own)[rows] for own in between))
            bearer = _Bearer(footing, subsoil.soils[layer], depths[rows], over)
            self._layers.append(_InBeds(bearer, rows, made_of[layer, rows], owners[rows] == layer))
        full, none = (own * footing.width for own in PRESSED_DEPTH)
        self.is_beneath = ((distances == 0) & (depths <= full))[:, 0]
        self.counts = fading(depths, full, none) * fading(distances, 0.0, footing.reach)

    def borne(self, base: Forces, width: Number) -> FloatArray:
        """A thin bed takes the harmonic mean with the soils under it, as a squeezed layer bears as 1 / thickness.

        A weaker soil under it counts as the bed's own here, since that is tried at its own depth too.
        """
        each = [np.maximum(own.bearer.borne(base, width), _TINY) for own in self._layers]
        if_thick, softness = np.zeros((2, len(self.is_beneath), max(own.shape[1] for own in each)))
        for layer, force in zip(self._layers, each, strict=True):
            if_thick[layer.rows] += force * layer.is_own
        for layer, force in zip(self._layers, each, strict=True):
            softness[layer.rows] += layer.amounts / np.maximum(force, if_thick[layer.rows])
        return np.asarray(1 / softness)


class Sinking:
    """What does not change with the load is worked out once."""

    def __init__(self, footing: Footing) -> None:
        subsoil = footing.m.beneath
        self._named = _Bearer(footing, footing.m.foundation, 0.0, Weight(0.0, 0.0))
        self._beds = _Beds(footing, subsoil) if subsoil and subsoil.survey.beds else None

    def borne(self, base: Forces, width: Number) -> Number:
        """In kN/m, on the effective `width`. A bed counts for less as it nears the edge of the mechanism's reach."""
        least = self._named.borne(base, width)
        if not self._beds:
            return least
        each = self._beds.borne(base, width)
        beneath = np.minimum(least, each[self._beds.is_beneath].min(axis=0, initial=np.inf))
        return np.asarray(np.min(lowered(beneath, each, self._beds.counts), axis=0))
