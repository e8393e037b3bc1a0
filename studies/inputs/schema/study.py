"""The whole study."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, PrivateAttr, StrictBool

from ....models.methods.solve import METHODS
from ...results.base import Brief
from .. import limits
from .shaking import Earthquake
from .slopes import Slope
from .soils import Condition, Soil
from .table import Name, Table, Text, one_of, whole
from .terrain import Terrain
from .values import Factor, Probability
from .village import House, Rain, Risk
from .walls import Design, Wall

FORMAT = 1
AS_GIVEN = "as given"
OnSlope = TypeVar("OnSlope", Wall, House)


def _known_format(given: object) -> int:
    if given != FORMAT:
        raise ValueError(f"This version of Lereng reads format {FORMAT}. Write that, or update Lereng.")
    return FORMAT


def _by_slope(items: list[OnSlope]) -> dict[str | None, list[OnSlope]]:
    found: dict[str | None, list[OnSlope]] = defaultdict(list)
    for item in items:
        found[item.slope].append(item)
    return found


class Analysis(Table):
    methods: Annotated[list[Annotated[str, one_of(*METHODS)]], Field(min_length=1, max_length=20)] | None = None
    samples: Annotated[int, whole(1, limits.SAMPLES)] | None = None
    seed: Annotated[int, whole(0, 2**63 - 1)] = 1
    required_fs: Factor = 1.5
    max_pf: Probability = 0.01
    yield_coefficient: StrictBool = False


class Study(Brief, Table):
    """A study as read and checked. `remarks` are what the readers want the user to know."""

    format: Annotated[int, BeforeValidator(_known_format)] = FORMAT
    title: Text = ""
    notes: list[Text] = []
    remarks: list[Text] = []
    analysis: Analysis = Analysis()
    soils: dict[Name, Soil] = {}
    conditions: dict[Name, Condition] = Field({}, max_length=limits.CONDITIONS)
    slopes: list[Slope] = Field([], max_length=limits.SLOPES)
    walls: list[Wall] = Field([], max_length=limits.SLOPES)
    rain: Rain | None = None
    earthquake: Earthquake | None = None
    houses: list[House] = Field([], max_length=limits.HOUSES)
    roads: list[House] = Field([], max_length=limits.HOUSES)
    risk: Risk = Risk()
    design: Design = Design()
    terrain: Terrain | None = None
    _listings: dict[str, int] = PrivateAttr({})

    def brief(self) -> str:
        counts = {key: len(getattr(self, key)) for key in ("soils", "conditions", "slopes", "walls", "houses", "roads")}
        return ", ".join([repr(self.title[:60]), *(f"{key} {count}" for key, count in counts.items() if count)])

    @property
    def all_conditions(self) -> dict[str, Condition]:
        return self.conditions or {AS_GIVEN: Condition()}

    @property
    def exposed(self) -> list[House]:
        return [*self.houses, *self.roads]

    def wall_in(self, slope: Slope) -> Wall | None:
        return next((wall for wall in self.walls if wall.slope == slope.name), None)

    def methods(self, slope: Slope) -> list[str]:
        """The first is the limit state."""
        if slope.infinite:
            return ["infinite_slope"]
        any_shape = slope.surface.polyline or slope.surface.search == "noncircular"
        usual = ["spencer", "janbu_corrected"] if any_shape else ["bishop", "fellenius", "janbu"]
        return list(dict.fromkeys(self.analysis.methods or usual))

    def slopes_near(self, house: str) -> int:
        """How many slopes a house or a road is listed under, in the whole study."""
        return self._listings.get(house, 1)

    def only(self, item: Slope | Wall) -> Self:
        """Just what one slope, or one wall that stands alone, depends on."""
        return self.parts([item])[0]

    def parts(self, items: Sequence[Slope | Wall] | None = None) -> list[Self]:
        """The independent pieces of work: those of the `items`, or all."""
        walls, houses, roads = _by_slope(self.walls), _by_slope(self.houses), _by_slope(self.roads)
        listings, found = Counter(house.name for house in self.exposed), []
        for item in [*self.slopes, *walls[None]] if items is None else items:
            tables: dict[str, Any] = {"slopes": [], "walls": [item], "houses": [], "roads": []}
            if isinstance(item, Slope):
                name = item.name
                tables = {"slopes": [item], "walls": walls[name], "houses": houses[name], "roads": roads[name]}
            used = [name for slope in tables["slopes"] for name in slope.soil_names]
            used += [name for wall in tables["walls"] for name in (wall.backfill, wall.foundation)]
            soils = {name: self.soils[name] for name in used}
            of_the_whole: dict[str, Any] = {"title": "", "notes": [], "remarks": [], "terrain": None}
            part = self.model_copy(update={**of_the_whole, "soils": soils, **tables})
            part._listings = {own.name: listings[own.name] for own in part.exposed if listings[own.name] > 1}
            found.append(part)
        return found

    def with_analysis(self, **changes: int | None) -> Self:
        given = {key: number for key, number in changes.items() if number is not None}
        return self.model_copy(update={"analysis": Analysis(**{**self.analysis.written(), **given})})

    def as_toml(self) -> str:
        import tomli_w

        return tomli_w.dumps({"format": FORMAT, **self.written()})
