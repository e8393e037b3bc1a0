"""Everything about a wall that is not its shape."""

from dataclasses import dataclass

from ..arrays import BoolArray, Number
from ..ground.materials import Soil
from ..ground.water import GAMMA_WATER


@dataclass(frozen=True, eq=False)
class WallMaterials:
    """Angles in degrees. A friction of None is 2/3 of the soil's phi. A soil's `c_datum` is measured from the toe.

    `water_height` is above the heel, with none in front. `adhesion` is the share of the foundation's c
    that acts on the base. A `submerged` foundation bears with its buoyant weight. `loads` and
    `water_shift` go with the wedges.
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
