"""A wall's FS against sliding: on its base, and on planes in the ground under it."""

import functools
import math

import numpy as np

from ..arrays import Number
from ..ground.materials import Soil
from .footing import Footing, Weight, lowered
from .forces import Forces, ratio
from .survey import Plane, fading

_TOUCHING = (0.01, 0.05)  # m under the base


class _OnBase:
    """With the friction and the adhesion of a base on this soil."""

    def __init__(self, footing: Footing, soil: Soil, counts: float = 1.0) -> None:
        m = footing.m
        friction = np.minimum(2 / 3 * soil.phi if m.base_friction is None else m.base_friction, soil.phi)
        self.counts, self._passive = counts, footing.passive
        self._tan, self._adhesion = np.tan(np.radians(friction)), m.adhesion * footing.cohesion(soil)

    def fs(self, base: Forces, touching: Number) -> Number:
        return ratio(np.maximum(base.normal, 1e-9) * self._tan + self._adhesion * touching + self._passive, base.shear)


class _OnPlane:
    """With the soil's full strength, taking along the ground `between`, as it weighs from the toe down to the plane.

    A plane that dips at a toward the toe holds a level force of
        V tan(phi - a) + (c L cos phi - U sin phi) / cos(phi - a),
    where U is the water's force on it beyond what V allows for.
    """

    def __init__(self, footing: Footing, soil: Soil, plane: Plane, between: Weight) -> None:
        shape, m, self.counts = footing.shape, footing.m, plane.counts
        self._cos, self._sin = math.cos(math.radians(shape.batter)), math.sin(math.radians(shape.batter))
        length, drop = footing.width * self._cos, footing.width * self._sin
        dip, phi = math.atan2(plane.at_toe - plane.at_heel, length), np.radians(soil.phi)
        area = length * (plane.at_toe + plane.at_heel - drop) / 2
        breadth, under_heel = area / max(plane.at_toe, 1e-9), max(plane.at_heel - drop, 0.0)

        to_level = 1 / (math.cos(dip) * np.cos(phi - dip))
        self._weight, self._tan = between.effective * breadth, np.tan(phi - dip)
        self._cohesion = footing.cohesion(soil, under_heel) * self._cos * np.cos(phi) * to_level
        self._lost_by_ru = np.maximum(soil.ru - m.base_ru, 0) * np.sin(phi) * to_level
        lifted = (between.effective - between.on(soil)) * breadth
        passive = footing.passive_to(plane.at_toe) + footing.cohesion_in_front(plane.at_heel, plane.at_toe)
        self._held = passive - lifted * np.sin(phi) * to_level

        self._growth = (1 + under_heel / shape.height) ** 2  # The thrust grows with the square of the depth.
        seepage = m.gamma_w * np.maximum(m.water_height - m.front_water, 0) * drop / 2
        self._pushed = m.kh * between.total * breadth + seepage

    def fs(self, base: Forces, touching: Number) -> Number:
        down = base.normal * self._cos - base.shear * self._sin
        along = base.normal * self._sin + base.shear * self._cos
        by_friction = np.maximum(down + self._weight, 0) * self._tan - np.maximum(down, 0) * self._lost_by_ru
        return ratio(by_friction + self._cohesion * touching + self._held, along * self._growth + self._pushed)


class Sliding:
    """Every way in which the wall may slide. What does not change with the load is worked out once."""

    def __init__(self, footing: Footing) -> None:
        soil, subsoil = footing.m.foundation, footing.m.beneath
        self._ways: list[_OnBase | _OnPlane] = [_OnBase(footing, soil)]
        if footing.shape.batter > 0:
            drop = footing.width * math.sin(math.radians(footing.shape.batter))
            between = Weight(soil.gamma * drop, footing.gamma(soil) * drop)
            self._ways.append(_OnPlane(footing, soil, Plane(0, drop, drop), between))
        if not subsoil:
            return
        for layer, gap in subsoil.survey.gaps.items():
            if counts := float(fading(gap, *_TOUCHING)):
                self._ways.append(_OnBase(footing, subsoil.soils[layer], counts))
        for plane, above in subsoil.survey.planes.items():
            self._ways.append(_OnPlane(footing, subsoil.soils[plane.layer], plane, footing.weight(above)))

    def fs(self, base: Forces, touching: Number) -> Number:
        """The least. `touching` is the length of the base that is pressed."""
        surely = functools.reduce(np.minimum, (way.fs(base, touching) for way in self._ways if way.counts == 1))
        partly = (lowered(surely, way.fs(base, touching), way.counts) for way in self._ways if way.counts < 1)
        return functools.reduce(np.minimum, partly, surely)
