"""What `lereng map` found, beside its rasters."""

from typing import Literal, NamedTuple

from ...models.arrays import Raster
from .base import Interval, Point, Record
from .cautions import Cautioned
from .probability import Importance


class MapGrid(Record):
    """`bounds` are left, bottom, right and top in the `crs`. `cell` is its width and length in m.

    `north` is in degrees clockwise from the top of the map.
    """

    crs: str
    rows: int
    columns: int
    bounds: tuple[float, float, float, float]
    cell: Point
    north: float
    mapped_cells: int


class MapLayer(Record):
    """Pf in a condition, in the storm or in a year, with its mean and its greatest over the mapped cells."""

    kind: Literal["condition", "storm", "annual"]
    name: str
    file: str
    fs_file: str | None
    mean_pf: float
    greatest_pf: float


class MapZone(Record):
    """Its `importance` is in the `condition`, on a cell of the `angle` and `water_height` where Pf is most in doubt."""

    name: str
    soil: str
    hectares: float
    mean_pf: float
    condition: str
    angle: float
    water_height: float
    importance: list[Importance]


class MapHouse(Record):
    """`chance` is the greater of `reach` and `undermining`. A house that is not on the map has none, and no `rank`.

    Where next to nothing was found to reach it, its chance `is_bound`: that of a slide which runs further than all.
    One that is `near_edge` may also be reached from ground that is not mapped.
    """

    rank: int | None = None
    name: str
    chance: float | None = None
    is_bound: bool = False
    reach: float | None = None
    undermining: float | None = None
    occupants: float | None = None
    near_edge: bool = False
    section: bool = False
    latitude: float | None = None
    longitude: float | None = None
    x: float | None = None
    y: float | None = None


class Score(Record):
    """The area under the ROC `curve`, with its 95% interval. The curve is the share of slides by that of others."""

    auc: float
    interval: Interval
    curve: list[Point]


class Skill(Record):
    """Of the leading map, of slope angle alone, and of the calibrated map on blocks that its fit did not see."""

    slides: int
    others: int
    others_are_random: bool
    pf: Score
    slope: Score
    calibrated: Score | None


class TerrainMap(Cautioned):
    """`lead` is the layer of `pf.tif`, from which `reach.tif` and the houses follow."""

    format: int = 1
    version: str
    title: str
    grid: MapGrid
    lead: MapLayer
    layers: list[MapLayer]
    assumed: list[str]
    zones: list[MapZone]
    skill: Skill | None
    houses: list[MapHouse]


class Pictures(NamedTuple):
    """By stem, with north up. A pixel is `step` cells each way."""

    layers: dict[str, Raster]
    step: int
