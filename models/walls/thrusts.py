"""The thrusts that a wall must bear: the formulas', raised to that of trial wedges where those give more."""

import functools
import math
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, Number
from ..ground.materials import Materials, Soil
from ..ground.section import Section
from ..slices.view import View
from .bases import WedgeSite
from .earth import Back, Backfill, NearLoads, Thrust
from .routes import along_layers
from .shape import Stack, WallShape
from .wedges import Raised, WallBack, Wedges

_ENDLESS = 2000  # a plane backfill's length, over the wall's height
_FLATTEST_PLANES = np.array([0.1, 0.25, 0.5, 1, 1.5, 2, 3])  # degrees above the backfill's surface


class Pushed(NamedTuple):
    """A thrust on each stack's back."""

    backs: list[Back]
    thrusts: list[Thrust]
    no_solution: BoolArray


def active_thrusts(earth: Backfill, stacks: Sequence[Stack], wedges: list[Wedges] | None) -> Pushed:
    """With `wedges` under the real ground, one a stack. With none, the backfill is an endless plane."""
    backs, thrusts = [], []
    for number, stack in enumerate(stacks):
        loads = wedges[number].near_loads(earth.m.loads) if wedges else NearLoads()
        backs.append(back := _back_of(earth, stack, loads))
        by_formula = earth.cohesive(back)
        by_wedges: Number
        if wedges:
            by_wedges = wedges[number].thrust(earth.m.behind(), _wall_back(earth, back))
        else:
            by_wedges = _under_endless_plane(earth, stack, back)
        thrust = _with_excess(by_formula, by_wedges, back.height / 2, earth)
        for raised in wedges[number].raised if wedges else ():
            force = _force_of(raised, earth, back)
            thrust = _greater(thrust, _from_above(force, raised.rise, by_formula, earth, back))
        thrusts.append(_at_least_the_cracks_water(thrust, earth, back) if earth.m.crack_depth else thrust)
    no_solution = np.isnan(thrusts[0].size) | (False if wedges else earth.slides(backs[0]))
    return Pushed(backs, thrusts, np.asarray(no_solution))


def with_bent_wedges(earth: Backfill, wedges: list[Wedges]) -> list[Wedges]:
    """Adding those on bent bases that govern in any of the samples of `earth`."""

    def learned(own: Wedges, back: Back) -> Wedges:
        raised = tuple(one._replace(wedges=learned(one.wedges, _above(back, one.rise))) for one in own.raised)
        return replace(own.with_bent(earth.m.behind(), _wall_back(earth, back)), raised=raised)

    pairs = zip(wedges, earth.shape.stacks, strict=True)
    return [learned(own, _back_of(earth, stack, NearLoads())) for own, stack in pairs]


def with_wedges_along_layers(earth: Backfill, wedges: list[Wedges]) -> list[Wedges]:
    """Adding those that reach a layer from any height of the back, and govern in any of the samples of `earth`."""
    pairs = zip(wedges, earth.shape.stacks, strict=True)
    return [_with_routes(own, earth, _back_of(earth, stack, own.near_loads(earth.m.loads))) for own, stack in pairs]


def _with_routes(wedges: Wedges, earth: Backfill, back: Back) -> Wedges:
    soils, by_formula = earth.m.retained, earth.cohesive(back)
    layers = [own for own in wedges.site.buried_layers if not _are_alike(soils[own - 1], soils[own])]
    if not layers:
        return wedges

    def effects(raised: Raised) -> FloatArray:
        force = _force_of(raised, earth, back)
        return np.append(force, _from_above(force, raised.rise, by_formula, earth, back).moment)

    known = np.max([effects(own) for own in (Raised(0.0, wedges), *wedges.raised)], axis=0)
    return replace(wedges, raised=wedges.raised + along_layers(wedges.site, layers, effects, np.nan_to_num(known)))


def _are_alike(upper: Soil, lower: Soil) -> bool:
    """Then the line between them is no boundary."""
    return all(np.array_equal(getattr(upper, own.name), getattr(lower, own.name)) for own in fields(Soil))


def _back_of(earth: Backfill, stack: Stack, loads: NearLoads) -> Back:
    cos = math.cos(math.radians(earth.shape.batter))
    return earth.back(stack.origin[1] * cos, stack.length * cos, loads)


def _above(back: Back, rise: float) -> Back:
    return back._replace(foot=back.foot + rise, height=back.height - rise, water=np.maximum(back.water - rise, 0))


def _force_of(raised: Raised, earth: Backfill, back: Back) -> FloatArray:
    return raised.wedges.thrust(earth.m.behind(), _wall_back(earth, _above(back, raised.rise)))


def _with_excess(by_formula: Thrust, force: Number, height: Number, earth: Backfill) -> Thrust:
    """Raised to a wedge's `force` by a push at this `height`."""
    return by_formula.plus(earth.inclined(np.maximum(force - by_formula.size, 0), height))


def _from_above(force: Number, rise: float, by_formula: Thrust, earth: Backfill, back: Back) -> Thrust:
    """With a wedge that starts `rise` above the foot. It presses at a third of its own height or higher."""
    height = back.height - rise
    thrust = _with_excess(by_formula, force, rise + height / 2, earth)
    least_moment = earth.inclined(force, rise + height / 3).moment
    return thrust._replace(moment=np.maximum(thrust.moment, least_moment))


def _greater(one: Thrust, other: Thrust) -> Thrust:
    """The wedge that turns the wall most need not be the one that pushes it hardest."""
    return Thrust(*(np.maximum(*pair) for pair in zip(one, other, strict=True)))


def _at_least_the_cracks_water(thrust: Thrust, earth: Backfill, back: Back) -> Thrust:
    """It presses high on the wall, and does not rub. Only the crack above any standing water adds."""
    depth = np.minimum(earth.m.crack_depth, back.dry_height)
    water = earth.m.crack_fill * depth
    force = earth.m.gamma_w * water**2 / 2
    presses = np.maximum(thrust.presses, force)
    moment = np.maximum(thrust.moment, force * (back.height - depth + water / 3))
    return Thrust(presses, moment, thrust.rubs * (1 - force / np.maximum(presses, 1e-9)))


def _wall_back(earth: Backfill, back: Back) -> WallBack:
    """Water may stand above the wall's top, as in a pond."""
    return WallBack(earth.shape.batter, earth.delta, back.water, earth.m.water_height - back.foot)


def _under_endless_plane(earth: Backfill, stack: Stack, back: Back) -> Number:
    """Only where the formulas say too little: the backfill hangs on its cohesion, or is wet and slopes or shakes."""
    is_tilted = np.greater(earth.shape.backfill_slope + earth.m.kh, 0)
    needed = (earth.hangs_on_cohesion & earth.is_cohesive) | (is_tilted & np.greater(back.water, 0))
    if not needed.any():
        return 0.0
    m, soil = earth.m, earth.soil
    soil = soil if soil.c_datum is None else replace(soil, c_datum=soil.c_datum - back.foot)
    materials = Materials((soil,), (m.surcharge,), m.kh, m.water_height - back.foot, gamma_w=m.gamma_w)
    found = _plane_wedges(earth.shape, stack, m.water_slopes).thrust(materials, _wall_back(earth, back))
    return np.where(needed, found if len(found) > 1 else found[0], 0.0)


@functools.lru_cache(maxsize=64)
def _plane_wedges(shape: WallShape, stack: Stack, water_slopes: bool) -> Wedges:
    """With the heel at the origin, and a water line there for the wall's own water to raise."""
    top, end = shape.tilted(np.array([0.0, stack.length])), _ENDLESS * stack.length
    far = top[1] + (end - top[0]) * math.tan(math.radians(shape.backfill_slope))
    ground = np.array([[-1.0, 0.0], [0.0, 0.0], top, [end, far]])
    water = np.array([[-1.0, 0.0], [top[0], 0.0], [end, far - top[1] if water_slopes else 0.0]])
    section = Section(ground, -1.0, water=water, loads=((float(top[0]), end),))
    steeper = np.arange(shape.backfill_slope + 4, 86 - shape.batter, 2.0)
    angles = np.append(shape.backfill_slope + _FLATTEST_PLANES, steeper)
    site = WedgeSite(View(section, mirrored=False), np.array([1e-4, 0.0]), top)
    return Wedges(site, site.planes(angles))
