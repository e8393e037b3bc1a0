"""A slope in one condition: a section, or an infinite slope."""

from dataclasses import dataclass, replace
from typing import Self

from ...models import Materials, Section, Soil, infinite_slope
from ...models.arrays import FloatArray, Number
from ...models.ground.reshaping import Face
from ...models.search.critical import Surface
from ...models.walls.placing import Placement
from ..inputs.schema.slopes import Storm
from ..results.cautions import Caution
from .conditions import Strip
from .infiltration import Permeable
from .soils import Earth, WallBody
from .variables import Declares, Draw, Quantity, mean_of
from .water import StandingWater
from .works import Work, root_cohesion_at


@dataclass(frozen=True)
class Heading:
    """What a result is filed under, and what resolving its inputs found to say."""

    name: str
    condition: str
    required_fs: float
    cautions: tuple[Caution, ...]


@dataclass(frozen=True)
class Site:
    """A slope's outline. `width` is across the section. The user drew the ground, or the firm base, or we chose it."""

    face: Face
    width: float | None
    has_drawn_ground: bool
    has_firm_base: bool
    slid: bool


@dataclass(frozen=True, eq=False)
class SectionScenario(Declares):
    """The `section` has its wall, water and drains. `layers` and `loads` are in its order."""

    heading: Heading
    site: Site
    section: Section
    placement: Placement | None
    methods: tuple[str, ...]
    surface: Surface
    load_factor: Quantity
    loads: tuple[Strip, ...]
    layers: tuple[Earth | WallBody, ...]
    kh: Quantity
    water_shift: Quantity
    crack_fill: float
    gamma_w: float
    model_factor: Quantity
    kv: Quantity
    works: tuple[Work, ...]

    @property
    def earths(self) -> list[Earth]:
        return [layer for layer in self.layers if isinstance(layer, Earth)]

    def materials(self, draw: Draw) -> Materials:
        factor = draw(self.load_factor)
        return Materials(
            soils=tuple(layer.at(draw) for layer in self.layers),
            loads=tuple(draw(load.size) * factor / load.spread for load in self.loads),
            kh=draw(self.kh),
            water_shift=draw(self.water_shift),
            crack_fill=self.crack_fill,
            gamma_w=self.gamma_w,
            works=tuple(own.at(draw) for own in self.works),
            kv=draw(self.kv),
        )

    def mean_water(self) -> FloatArray | None:
        table = self.section.water_table
        return table.outline(mean_of(self.water_shift)) if table else None

    def with_strength(self, soil: str, c: float, phi: float) -> Self:
        def changed(layer: Earth | WallBody) -> Earth | WallBody:
            return layer.with_strength(c, phi) if isinstance(layer, Earth) and layer.name == soil else layer

        return replace(self, layers=tuple(map(changed, self.layers)))


@dataclass(frozen=True)
class DesignStorm:
    """It is worked at the means, so its soil's scatter is among no variables."""

    given: Storm
    soil: Permeable


@dataclass(frozen=True, eq=False)
class InfiniteScenario(Declares):
    """The `section` is only for drawing and run-out."""

    heading: Heading
    site: Site
    section: Section
    angle: float
    earth: Earth
    depth: Quantity
    kh: Quantity
    root_cohesion: Quantity
    water: StandingWater
    storm: DesignStorm | None
    model_factor: Quantity
    kv: Quantity
    works: tuple[Work, ...]

    @property
    def earths(self) -> list[Earth]:
        return [self.earth]

    @property
    def slide_depth(self) -> float:
        return mean_of(self.depth)

    def fs(self, draw: Draw) -> FloatArray:
        depth = draw(self.depth)
        return self.fs_on(draw, self.earth.at(draw), depth, self.water.above(draw, depth))

    def fs_on(self, draw: Draw, soil: Soil, depth: Number, water_height: Number, more_kh: Number = 0.0) -> FloatArray:
        """On a plane at this depth, with its roots and its shaking."""
        kv, roots = draw(self.kv), draw(self.root_cohesion) + root_cohesion_at(self.works, draw, depth)
        kh = (draw(self.kh) + more_kh) / (1 + kv)
        return infinite_slope(soil.shaken(kv), self.angle, depth, water_height, roots, kh)

    def with_strength(self, soil: str, c: float, phi: float) -> Self:
        return replace(self, earth=self.earth.with_strength(c, phi))


SlopeScenario = SectionScenario | InfiniteScenario
