"""The whole study."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field

from ....models.methods.solve import METHODS
from ...language.errors import printable
from .. import limits
from .slopes import Slope
from .soils import Condition, Soil
from .table import Name, Table, one_of, whole
from .values import Factor, Probability
from .village import House, Rain, Risk
from .walls import Design, Wall

FORMAT = 1
AS_GIVEN = "as given"
Text = Annotated[str, BeforeValidator(printable), Field(max_length=2000)]


def _known_format(given: object) -> int:
    if given != FORMAT:
        raise ValueError(f"This version of Lereng reads format {FORMAT}. Write that, or update Lereng.")
    return FORMAT


class Analysis(Table):
    methods: Annotated[list[Annotated[str, one_of(*METHODS)]], Field(min_length=1, max_length=20)] | None = None
    samples: Annotated[int, whole(1, limits.SAMPLES)] | None = None
    seed: Annotated[int, whole(0, 2**63 - 1)] = 1
    required_fs: Factor = 1.5
    max_pf: Probability = 0.01


class Study(Table):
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
    houses: list[House] = []
    roads: list[House] = []
    risk: Risk = Risk()
    design: Design = Design()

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

    def only(self, item: Slope | Wall) -> Self:
        """Just what one slope, or one wall that stands alone, depends on."""
        slopes = [item] if isinstance(item, Slope) else []
        walls = [item] if isinstance(item, Wall) else [wall for wall in self.walls if wall.slope == item.name]
        used = [name for slope in slopes for name in slope.soil_names]
        used += [name for wall in walls for name in (wall.backfill, wall.foundation)]
        near = {key: [h for h in getattr(self, key) if slopes and h.slope == item.name] for key in ("houses", "roads")}
        soils = {name: self.soils[name] for name in used}
        return self.model_copy(
            update={
                "title": "",
                "notes": [],
                "remarks": [],
                "slopes": slopes,
                "walls": walls,
                "soils": soils,
                **near,
            }
        )

    def parts(self) -> list[Self]:
        """The independent pieces of work."""
        return [self.only(slope) for slope in self.slopes] + [self.only(wall) for wall in self.walls if not wall.slope]

    def with_analysis(self, **changes: int | None) -> Self:
        given = {key: number for key, number in changes.items() if number is not None}
        return self.model_copy(update={"analysis": Analysis(**{**self.analysis.written(), **given})})

    def as_toml(self) -> str:
        import tomli_w

        return tomli_w.dumps({"format": FORMAT, **self.written()})
