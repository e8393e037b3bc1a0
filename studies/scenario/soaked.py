"""A slope under rain. Each sample has one of the `profiles`, which says how far its soil is toward the soaked one."""

from dataclasses import dataclass, replace

import numpy as np

from ...models import Materials
from ...models.arrays import FloatArray
from ...models.ground.materials import Profiles, Softening
from ...models.ground.water import GAMMA_WATER
from ...models.kernels import layout as at
from .slopes import InfiniteScenario, SectionScenario
from .soils import Earth
from .variables import Declares, Draw, Quantity

PLANES = np.linspace(0.05, 1, 20)  # those tried in an infinite slope, over its depth


@dataclass(frozen=True, eq=False)
class Soaking(Declares):
    """A soil `before` the rain and once it is `soaked`."""

    before: Earth
    soaked: Earth
    curve_suction: bool

    def at(self, draw: Draw) -> Softening:
        tan_before, tan_soaked = (np.tan(np.radians(own.friction(draw))) for own in (self.before, self.soaked))
        return Softening(
            gamma_gain=self.soaked.weight.at(draw) - self.before.weight.at(draw),
            c_loss=1 - self.soaked.c_factor / self.before.c_factor if self.before.c_factor else 0.0,
            tan_loss=(tan_before - tan_soaked) / np.maximum(tan_before, 1e-12),
            ru_gain=np.maximum(draw(self.soaked.ru) - draw(self.before.ru), 0.0),
            curve_suction=self.curve_suction,
        )


@dataclass(frozen=True, eq=False)
class SoakedSection(SectionScenario):
    """`soaking` has an item for each layer, and None for a wall's body."""

    soaking: tuple[Soaking | None, ...]
    profiles: Profiles | None = None

    def materials(self, draw: Draw) -> Materials:
        softening = tuple(own.at(draw) if own else Softening() for own in self.soaking)
        return replace(super().materials(draw), softening=softening, profiles=self.profiles)


@dataclass(frozen=True, eq=False)
class SoakedInfinite(InfiniteScenario):
    """It slides on the weakest of the `PLANES`, at which its profiles are given. Water gathers at `base_depth`."""

    soaking: Soaking
    base_depth: Quantity
    profiles: Profiles | None = None

    def base_height(self, draw: Draw) -> FloatArray:
        """Above the slope's own plane, so 0 or less."""
        return np.asarray(np.minimum(draw(self.depth) - draw(self.base_depth), 0.0))

    def table_height(self, draw: Draw) -> FloatArray:
        """Of the water before the rain, or with none of the base, above the slope's own plane."""
        depth = draw(self.depth)
        water, base = self.water.above(draw, depth), self.base_height(draw)
        return np.asarray(np.where(self.water.reaches(draw, depth, np.inf), np.maximum(water, base), base))

    def fs(self, draw: Draw) -> FloatArray:
        assert self.profiles
        rain = self.profiles.table[self.profiles.rows].T  # quantity, plane, sample
        soil, change, whole = self.earth.at(draw), self.soaking.at(draw), draw(self.depth)
        depth, wetness = PLANES[:, None] * whole, rain[at.WETNESS]
        table = self.table_height(draw) + rain[at.TABLE_RISE] - (whole - depth)
        kept, tan_phi = 1 - wetness * change.c_loss, np.tan(np.radians(soil.phi)) * (1 - wetness * change.tan_loss)
        of_curve = change.curve_suction * GAMMA_WATER * rain[at.SUCTION_HEAD] * tan_phi
        wetted = replace(
            soil,
            c=soil.c * kept,
            c_gradient=soil.c_gradient * kept,
            phi=np.degrees(np.arctan(tan_phi)),
            gamma=soil.gamma + rain[at.WETNESS_ABOVE] * change.gamma_gain,
            ru=soil.ru + wetness * change.ru_gain,
            c_suction=soil.c_suction * (1 - wetness) + of_curve,
        )
        water = np.maximum(table, rain[at.HEAD])
        return np.asarray(self.fs_on(draw, wetted, depth, water).min(axis=0))


SoakedScenario = SoakedSection | SoakedInfinite
