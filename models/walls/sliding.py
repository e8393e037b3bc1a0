"""A wall's FS against sliding: on its base, and on planes in the ground under it."""

import math

import numpy as np

from ..arrays import Number
from ..ground.materials import Soil
from .footing import Footing, Weight, lowered
from .forces import Forces, ratio
from .survey import Plane, fading

_TOUCHING = (0.01, 0.05)  # m under the base


def sliding_fs(footing: Footing, base: Forces, touching: Number) -> Number:
    """The least of them. `touching` is the length of the base that is pressed."""
    shape, soil, subsoil = footing.shape, footing.m.foundation, footing.m.beneath
    least = _on_base(footing, soil, base, touching)
    if shape.batter > 0:
        drop = footing.width * math.sin(math.radians(shape.batter))
        between = Weight(soil.gamma * drop, footing.gamma(soil) * drop)
        least = np.minimum(least, _on_plane(footing, soil, Plane(0, drop, drop), between, base, touching))
    if not subsoil:
        return least
    tried: list[tuple[Number, float]] = []
    for layer, gap in subsoil.survey.gaps.items():
        if counts := float(fading(gap, *_TOUCHING)):
            tried.append((_on_base(footing, subsoil.soils[layer], base, touching), counts))
    for plane in subsoil.survey.planes:
        between = footing.weight(subsoil.survey.above(plane.at_toe))
        tried.append((_on_plane(footing, subsoil.soils[plane.layer], plane, between, base, touching), plane.counts))
    for fs in (fs for fs, counts in tried if counts == 1):
        least = np.minimum(least, fs)
    surely = least
    for fs, counts in tried:
        least = np.minimum(least, lowered(surely, fs, counts))
    return least


def _on_base(footing: Footing, soil: Soil, base: Forces, touching: Number) -> Number:
    m = footing.m
    friction = np.minimum(2 / 3 * soil.phi if m.base_friction is None else m.base_friction, soil.phi)
    by_friction = np.maximum(base.normal, 1e-9) * np.tan(np.radians(friction))
    return ratio(by_friction + m.adhesion * footing.cohesion(soil) * touching + footing.passive, base.shear)


def _on_plane(footing: Footing, soil: Soil, plane: Plane, between: Weight, base: Forces, touching: Number) -> Number:
    """With the soil's full strength, taking along the ground `between`, as it weighs from the toe down to the plane.

    A plane that dips at a toward the toe holds a level force of V tan(phi - a) + c L cos phi / cos(phi - a).
    """
    shape, m = footing.shape, footing.m
    cos, sin = math.cos(math.radians(shape.batter)), math.sin(math.radians(shape.batter))
    length, drop = footing.width * cos, footing.width * sin
    dip, phi = math.atan2(plane.at_toe - plane.at_heel, length), np.radians(soil.phi)
    area = length * (plane.at_toe + plane.at_heel - drop) / 2
    breadth = area / max(plane.at_toe, 1e-9)

    of_wall = base.normal * cos - base.shear * sin
    down = np.maximum(of_wall + between.effective * breadth, 0)
    lifted = np.maximum(soil.ru - m.base_ru, 0) * np.maximum(of_wall, 0)
    lifted = lifted + (between.effective - between.on(soil)) * breadth
    cohesion = footing.cohesion(soil, max(plane.at_heel - drop, 0.0)) * touching * cos
    along = (cohesion * np.cos(phi) - lifted * np.sin(phi)) / math.cos(dip)
    passive = footing.passive_to(plane.at_toe) + footing.cohesion_in_front(plane.at_heel, plane.at_toe)
    grip = down * np.tan(phi - dip) + along / np.cos(phi - dip) + passive

    growth = (1 + (plane.at_heel - drop) / shape.height) ** 2  # The thrust grows with the square of the depth.
    seepage = m.gamma_w * np.maximum(m.water_height - m.front_water, 0) * drop / 2
    pushed = (base.normal * sin + base.shear * cos) * growth + m.kh * between.total * breadth + seepage
    return ratio(grip, pushed)
