"""Slopes: their geometry, water, loads and slip surface."""

import itertools
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ....models import Circle, Polyline, Section
from ....models.arrays import FloatArray
from ....models.ground.lines import lower_of, polyline
from ....models.ground.water import GAMMA_WATER
from ....models.search.critical import Surface as SurfaceKind
from ....models.walls.loads import ROAD_CLASS_LOADS
from ...language.errors import quote_all
from .. import limits
from .shaking import Shaken
from .table import Line, Name, Table, Text, one_of, whole
from .values import (
    WRITTEN,
    Coordinate,
    Depth,
    Latitude,
    Length,
    Multiplier,
    Range,
    Rate,
    Share,
    Shift,
    Size,
    Stress,
    Value,
    number,
    read_value,
    value,
)
from .works import Piles, Plants, Reinforcement

SWAPPED = "The latitude and longitude are the wrong way round, or out of range. Swap them."
RoadClass = Annotated[str, one_of(*ROAD_CLASS_LOADS)]
Years = Annotated[int, whole(1, 1000)]


class Located(Table):
    """WGS 84 degrees."""

    latitude: Latitude | None = None
    longitude: Latitude | None = None

    @model_validator(mode="after")
    def _is_on_earth(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("Give both latitude and longitude, or neither.")
        if abs(self.latitude or 0) > 90 or abs(self.longitude or 0) > 180:
            raise ValueError(SWAPPED)
        return self


class Layer(Table):
    """Its `thickness` is plumb, and gives the top of the next."""

    soil: Name
    top: Line | None = None
    thickness: Size | None = None


class Water(Table):
    """Its `depth` is plumb below the ground, everywhere."""

    line: Line | None = None
    depth: Length | None = None
    gamma_w: Annotated[float, number("weight", 5, 15)] = GAMMA_WATER
    shift: Shift | None = None

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if (self.line is None) == (self.depth is None):
            raise ValueError("Give the water's line or its depth, and not both.")
        return self


class Load(Table):
    """A strip of pressure `q`, or a line load `p` spread over `width`."""

    start: Coordinate | None = Field(None, alias="from")
    to: Coordinate | None = None
    q: Stress | None = None
    road_class: RoadClass | None = None
    at: Coordinate | None = None
    p: Annotated[Value, value("force", 0, 1e6), WRITTEN] | None = None
    width: Size = 0.5

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        given = {key for key in type(self).model_fields if key != "width" and getattr(self, key) is not None}
        if given not in ({"start", "to", "q"}, {"start", "to", "road_class"}, {"at", "p"}):
            raise ValueError('A load has "from", "to" and "q" or "road_class", or else "at" and "p".')
        return self

    @property
    def span(self) -> tuple[float, float]:
        if self.at is not None:
            return self.at - self.width / 2, self.at + self.width / 2
        start, end = sorted((self.start or 0.0, self.to or 0.0))
        return start, end

    @property
    def size(self) -> Value:
        return self.q or self.p or read_value(ROAD_CLASS_LOADS[self.road_class or ""], Range("stress", 0, 1e6))


class Crack(Table):
    depth: Length
    water_fraction: Share = 0.0


class Surface(Table):
    search: Annotated[str, one_of("circular", "composite", "noncircular", "infinite")] | None = None
    circle: tuple[Coordinate, Coordinate, Annotated[float, number("length", 0.01, 1e6)]] | None = None
    polyline: Line | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if len(self.written()) != 1:
            raise ValueError("Give a circle or a polyline, and not both.")
        return self

    def for_models(self) -> SurfaceKind:
        if self.circle or self.polyline:
            return Circle(*self.circle) if self.circle else Polyline(self.polyline or [])
        return (
            "composite" if self.search == "composite" else "noncircular" if self.search == "noncircular" else "circular"
        )


class Storm(Table):
    """Steady `rain` after the steady flux `before`, over a water table that stays at its depth."""

    water_table: Annotated[float, number("length", 0.01, 100)]
    before: Rate = 0.0
    rain: Rate
    hours: list[Annotated[float, number("number", 0, 10_000)]] = Field(min_length=1, max_length=500)
    depths: list[Annotated[float, number("length", 0.01, 500)]] = Field(min_length=1, max_length=200)


class Slope(Located, Shaken):
    name: Name
    height: Size | None = None
    angle: Annotated[float, number("angle", 0.5, 90)] | None = None
    soil: Name | None = None
    ground: Line | None = None
    bottom: Coordinate | None = None
    layers: list[Layer] = Field([], max_length=limits.LAYERS)
    water: Water | None = None
    seepage: Annotated[list[Coordinate], Field(min_length=2, max_length=2)] | None = None
    drain_depth: Length = 0.0
    loads: list[Load] = Field([], max_length=limits.LOADS)
    reinforcement: list[Reinforcement] = Field([], max_length=limits.WORKS)
    piles: list[Piles] = Field([], max_length=limits.WORKS)
    plants: list[Plants] = Field([], max_length=limits.WORKS)
    crack: Crack | None = None
    min_depth: Length = 0.0
    surface: Annotated[
        Surface, BeforeValidator(lambda given: {"search": given} if isinstance(given, str) else given)
    ] = Surface(search="circular")
    model_factor: Multiplier | None = None
    depth: Annotated[Value, value("length", 0.01, 500), WRITTEN] | None = None
    water_height: Depth | None = None
    root_cohesion: Stress | None = None
    base_depth: Annotated[Value, value("length", 0.01, 500), WRITTEN] | None = None
    storm: Storm | None = None
    survived: Name | None = None
    years_stood: Years | None = None
    slid: Name | None = None
    toe: Coordinate | None = None
    crest: Coordinate | None = None
    width: Size | None = None
    source: Text = ""

    @property
    def infinite(self) -> bool:
        return self.surface.search == "infinite"

    @property
    def soil_names(self) -> list[str]:
        return [self.soil] if self.soil else [layer.soil for layer in self.layers]

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key)]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.soil) == bool(self.layers):
            raise ValueError("Give soil or layers, and not both.")
        if self.infinite:
            if not (self.depth and self.angle and self.angle < 90):
                raise ValueError("An infinite slope needs an angle below 90 and a depth. Add them.")
            unused = self._given("ground", "layers", "water", "loads", "crack", "min_depth", "seepage")
            unused += self._given("reinforcement", "piles")
            unused += ["plants.from", "plants.to"] * any((own.start, own.to) != (None, None) for own in self.plants)
        else:
            if self._given("ground", "height", "angle") not in (["ground"], ["height", "angle"]):
                raise ValueError("Give height and angle, or else ground.")
            unused = self._given("depth", "water_height", "root_cohesion", "base_depth", "storm")
        if unused:
            raise ValueError(f"This kind of surface does not use {quote_all(unused)}. Leave it out.")
        for count, (above, layer) in enumerate(itertools.pairwise(self.layers), 2):
            if layer.top is None and above.thickness is None:
                raise ValueError(f"The layer {count} has no top. Add its line, or the thickness of the layer above.")
            if layer.top and above.thickness:
                raise ValueError(f"The layer {count} has a top, and the layer above a thickness. Keep one.")
        if self.layers and self.layers[0].top and self.layers[0].top != self.ground:
            raise ValueError("The first layer's top is the ground. Leave it out.")
        if self.section().relief == 0 and not self.loads:
            raise ValueError("The ground is level and has no load, so nothing can slide. Check its points.")
        return self

    def section(self) -> Section:
        """Before any wall, condition or rain. An infinite slope's is only for drawing and run-out."""
        if self.ground:
            ground = polyline(self.ground)
            low, high = ground[:, 1].min(), ground[:, 1].max()
            bottom = float(low - (2 * (high - low) or ground[-1, 0] - ground[0, 0]))
        else:
            plain = Section.simple(self.height or 10.0, self.angle or 0.0)
            ground, bottom = plain.ground, plain.bottom
        return Section(
            ground=ground,
            bottom=bottom if self.bottom is None else self.bottom,
            tops=self._tops(ground),
            water=self._own_water(ground),
            loads=tuple(load.span for load in self.loads),
            crack_depth=self.crack.depth if self.crack else 0.0,
            min_depth=self.min_depth,
            seepage=(min(self.seepage), max(self.seepage)) if self.seepage else None,
        )

    def _tops(self, ground: FloatArray) -> tuple[FloatArray, ...]:
        tops = [ground]
        for above, layer in itertools.pairwise(self.layers):
            is_drawn = above.top is not None and len(tops) > 1
            upper = lower_of(ground, tops[-1]) if is_drawn and above.thickness else tops[-1]
            tops.append(upper - [0, above.thickness] if above.thickness else polyline(layer.top or []))
        return tuple(tops[1:])

    def _own_water(self, ground: FloatArray) -> FloatArray | None:
        if self.water and self.water.line:
            return self.water_line(self.water.line, ground[[0, -1], 0].tolist())
        return ground - [0, self.water.depth] if self.water else None

    def drawn(self) -> dict[str, Any]:
        """Its layers and its water as lines, which stay where they are when the ground is reshaped."""
        section, keys = self.section(), dict[str, Any]()
        if self.layers:
            lower = zip(self.layers[1:], section.tops, strict=True)
            keys["layers"] = [
                {"soil": self.layers[0].soil},
                *({"soil": own.soil, "top": top.tolist()} for own, top in lower),
            ]
        if self.water and section.water is not None:
            keys["water"] = {key: own for key, own in self.water.written().items() if key != "depth"}
            keys["water"].setdefault("line", section.water.tolist())
        return keys

    def water_line(self, points: list[tuple[float, float]], span: list[float]) -> FloatArray:
        """A slope given by height and angle has no ends that the user knows, so its water runs on level."""
        line = polyline(points)
        if self.ground:
            return line
        return polyline([(min(span[0], line[0, 0]), line[0, 1]), *line, (max(span[1], line[-1, 0]), line[-1, 1])])
