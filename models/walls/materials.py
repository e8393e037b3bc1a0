"""Everything about a wall that is not its shape."""

import functools
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ..arrays import BoolArray, Number
from ..ground.materials import Materials, Soil
from ..ground.water import GAMMA_WATER
from .survey import Share, Survey

_AT_BASE = 0.05  # m under it


class Carried(NamedTuple):
    """A load that stands on the wall or over its steps, with its moment about the toe."""

    force: Number = 0.0
    moment: Number = 0.0


class Subsoil(NamedTuple):
    """The ground that a section has under and before a wall: a soil for each layer of the `survey`.

    `water_depth` is that of the water table below the toe.
    """

    survey: Survey
    soils: tuple[Soil, ...]
    water_depth: Number

    def shaken(self, kv: Number) -> "Subsoil":
        return self._replace(soils=tuple(own.shaken(kv) for own in self.soils))


@dataclass(frozen=True, eq=False)
class WallMaterials:
    """Angles in degrees. A friction of None is 2/3 of the soil's phi. A soil's `c_datum` is measured from the toe.

    `water_height` behind it and `front_water` are above the heel. `adhesion` is the share of the
    foundation's c that acts on the base. A `submerged` foundation bears with its buoyant weight. The ground
    falls away from the toe at `front_slope`. `crack_fill` is the share of the backfill's cracks that holds water.

    Behind the wall the water stands level, or with `water_slopes` parallel to the backfill's surface.
    `retained` are the layers of the section that any wedges cut, with its `loads` and `water_shift`.
    `against` has their shares along each of several lines down the wall's back.
    """

    gamma: Number
    backfill: Soil
    foundation: Soil
    surcharge: Number = 0.0
    wall_friction: Number | None = None
    base_friction: Number | None = None
    joint_friction: Number = 35.0
    adhesion: float = 2 / 3
    water_height: Number = 0.0
    submerged: bool | BoolArray = False
    kh: Number = 0.0
    rankine: bool = False
    loads: tuple[Number, ...] = ()
    water_shift: Number = 0.0
    gamma_w: float = GAMMA_WATER
    front_water: Number = 0.0
    front_slope: float = 0.0
    crack_fill: float = 0.0
    retained: tuple[Soil, ...] = ()
    water_slopes: bool = False
    carried: Carried | None = None
    beneath: Subsoil | None = None
    crack_depth: float = 0.0
    against: tuple[tuple[Share, ...], ...] = ()

    @property
    def soils_at_base(self) -> list[Soil]:
        """The foundation, and any other that the base stands on."""
        if not self.beneath:
            return [self.foundation]
        gaps = self.beneath.survey.gaps
        return [self.foundation, *(self.beneath.soils[layer] for layer, gap in gaps.items() if gap < _AT_BASE)]

    @property
    def base_ru(self) -> Number:
        return functools.reduce(np.maximum, (soil.ru for soil in self.soils_at_base))

    def behind(self) -> Materials:
        return Materials(self.retained, self.loads, self.kh, self.water_shift, self.crack_fill, self.gamma_w)

    def shaken(self, kv: Number) -> Self:
        """The wall and all soils weigh (1 + kv) times as much. kh W, the loads and the water stay as they are."""
        return replace(
            self,
            gamma=self.gamma * (1 + kv),
            backfill=self.backfill.shaken(kv),
            foundation=self.foundation.shaken(kv),
            retained=tuple(own.shaken(kv) for own in self.retained),
            beneath=self.beneath.shaken(kv) if self.beneath else None,
            kh=self.kh / (1 + kv),
        )

    def weakened(self, factor: Number) -> Self:
        """With the strength of the backfill, and of the ground behind it, divided by this factor."""

        def weaker(soil: Soil) -> Soil:
            phi = np.degrees(np.arctan(np.tan(np.radians(soil.phi)) / factor))
            cohesions = {key: getattr(soil, key) / factor for key in ("c", "c_suction", "c_gradient")}
            return replace(soil, phi=phi, **cohesions)

        return replace(self, backfill=weaker(self.backfill), retained=tuple(map(weaker, self.retained)))

    def without_cohesion(self) -> Self:
        """In the backfill and behind it."""

        def cohesionless(soil: Soil) -> Soil:
            return replace(soil, c=0.0, c_suction=0.0, c_gradient=0.0)

        return replace(self, backfill=cohesionless(self.backfill), retained=tuple(map(cohesionless, self.retained)))
