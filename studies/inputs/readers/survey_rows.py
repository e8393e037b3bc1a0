"""The columns of a survey sheet, and its rows gathered into slopes: one row a slope, or one for each layer."""

import itertools
import re
from dataclasses import dataclass
from typing import Any

from ...language.errors import quote
from ..schema.values import Range
from ..tables.finding import Wanted
from ..tables.headers import Column
from ..tables.numbers import rough_number
from ..tables.quantities import inclination, or_nothing, share
from ..tables.table import EMPTY, Sheet
from .houses import DISTANCE, PEOPLE, settle_position
from .places import PLACE_COLUMNS, settle_places
from .soil_columns import COHESION, FRICTION, UNIT_WEIGHT, WEIGHTS, doubt_states
from .survey_doubts import doubt_columns

Cells = dict[str, Any]
_COV, _SIZE, _COEFFICIENT = Range("ratio", 0, 3), Range("length", 0.01, 5000), Range("ratio", 0, 1)
_A_LAYER = re.compile(r"(?i)(lapisan|lapis|layer|stratum)( tanah)?[ .-]*(ke[ -]?)?(\d+|[IV]+|[A-E]|atas|bawah)")
_WATER = ("groundwater", "groundwater water", "groundwater depth", "groundwater water depth", "water depth")
_OF_SLOPE = (
    Column("height", ("height",), _SIZE),
    Column("angle", ("angle", "angle alpha", "alpha", "slope ()", "ratio"), Range("angle", 0.5, 90), read=inclination),
    Column("water_depth", _WATER, Range("length", 0, 100), read=or_nothing),
    Column("load", ("load", "load q", "q ()", "load house", "load jalan"), Range("stress", 0, 1e4), read=or_nothing),
    Column("load_distance", ("load distance",), DISTANCE),
    Column("load_width", ("load width",), _SIZE),
    Column("kh", ("kh", "seismic", "seismic kh", "seismic horizontal", "seismic horizontal kh"), _COEFFICIENT),
    Column("house_distance", ("house distance", "house ()"), DISTANCE, read=or_nothing),
    Column("position", ("position", "position house")),
    Column("occupants", ("occupants", "total occupants", "occupants house"), PEOPLE),
    Column("households", ("households", "total households"), PEOPLE),
    *PLACE_COLUMNS,
)
_OF_LAYER = (
    Column("layer", ("layer", "layer no")),
    Column("thickness", ("thickness", "thickness layer"), _SIZE),
    COHESION,
    FRICTION,
    *WEIGHTS,
    Column("ru", ("ru", "r u", "pore ratio", "pore ratio ru", "rasio pore water", "rasio pore water ru"), _COEFFICIENT),
    Column("c_cov", ("c cov",), _COV, read=share),
    Column("phi_cov", ("phi cov", "phi angle cov"), _COV, read=share),
    Column("gamma_cov", ("gamma cov",), _COV, read=share),
)
_NAMES = (Column("name", ("name", "slope")), Column("place", ("name", "slope")), Column("no", ("no",)))
WANTED = Wanted((*_OF_SLOPE, *_OF_LAYER, *_NAMES), [("height", "angle", "c", "phi", "gamma")], name_key="name")


@dataclass
class Surveyed:
    """One slope: the `number` of its first row, and a row for each layer from the top."""

    sheet: Sheet
    number: int
    name: str
    layers: list[Cells]

    @property
    def cells(self) -> Cells:
        return self.layers[0]


def slopes_in(sheet: Sheet, count_before: int) -> list[Surveyed]:
    """Faults are left in the sheet."""
    sheet.fill_merged([own.key for own in (*_OF_SLOPE, *_OF_LAYER)])
    doubt_columns(sheet)
    sheet.doubt_stresses("c")
    sheet.doubt_stresses("load")
    settle_places(sheet)
    doubt_states(sheet)
    keys, found = _naming_keys(sheet), list[Surveyed]()
    for number, row in sheet.rows.items():
        sheet.need(number, ("c", "phi", "gamma"))
        settle_position(sheet, number, "house_distance")
        if row.get("gamma_dry", 0) > row.get("gamma_sat", UNIT_WEIGHT.high):
            sheet.fault(number, "gamma_dry", "The dry unit weight is above the saturated one. Swap them.")
        name = " ".join(row[key] for key in keys if key in row)
        if found and _is_layer_of(found[-1], row, name, keys):
            _add_layer(found[-1], number)
            continue
        sheet.need(number, ("height", "angle"))
        if keys and not name:
            sheet.fault(number, keys[0], EMPTY)
        found.append(Surveyed(sheet, number, name or str(count_before + len(found) + 1), [row]))
    _check_names(found, keys)
    _doubt_layers_as_slopes(found, keys)
    return found


def _naming_keys(sheet: Sheet) -> list[str]:
    """Two columns of names, such as a place and a point, name a slope together."""
    names: list[str] = [key for key in ("name", "place") if key in sheet.headings]
    return names or [key for key in ("no",) if key in sheet.headings]


def _is_layer_of(slope: Surveyed, row: Cells, name: str, keys: list[str]) -> bool:
    """In a sheet with layers, a row that has the name of the one above, or none, lies under it."""
    if not {"thickness", "layer"} & set(slope.sheet.headings):
        return False
    if keys == ["no"] or not keys:
        return name == slope.name or not {"height", "angle"} & set(row)
    return name == slope.name or not name


def _add_layer(slope: Surveyed, number: int) -> None:
    row, sheet = slope.sheet.rows[number], slope.sheet
    upper, lower = (rough_number(own.get("layer")) for own in (slope.layers[-1], row))
    if upper and lower and lower < upper:
        sheet.fault(number, "layer", "The layers are out of order. List them from the top.")
    if "thickness" not in slope.layers[-1]:
        sheet.fault(number, "thickness", "The layer above this one has no thickness. Add it.")
    if "thickness" in row and not sheet.has(number, "thickness"):
        sheet.fault(number, "thickness", "One thickness is merged over two rows. Give each layer one row.")
    for key in (column.key for column in _OF_SLOPE if column.key in row):
        if slope.cells.setdefault(key, row[key]) != row[key]:
            sheet.fault(number, key, f"This differs from row {slope.number}, of the same slope. Give it once.")
    if "ru" not in row and slope.layers[-1].get("ru"):
        row["ru"] = slope.layers[-1]["ru"]
        sheet.book.account.say("A layer with no ru has that of the layer above. For none, write 0.")
    slope.layers.append(row)


def _check_names(slopes: list[Surveyed], keys: list[str]) -> None:
    seen: dict[str, int] = {}
    for slope in slopes:
        if keys and seen.setdefault(slope.name, slope.number) != slope.number:
            message = f"{quote(slope.name)} is also the name in row {seen[slope.name]}. Give each its own."
            slope.sheet.fault(slope.number, keys[0], message)


def _doubt_layers_as_slopes(slopes: list[Surveyed], keys: list[str]) -> None:
    """Each soil may stand alone where the two together would not."""
    for upper, lower in itertools.pairwise(slopes):
        if any(upper.cells.get(key) != lower.cells.get(key) for key in ("height", "angle")):
            continue
        if keys and _A_LAYER.fullmatch(lower.name):
            message = "This names a layer. Give all the layers of a slope its name, and each its thickness."
            lower.sheet.fault(lower.number, keys[0], message)
        elif len(upper.layers) == 1 and "thickness" in upper.cells:
            lower.sheet.book.account.say(
                f"{quote(upper.name)} and {quote(lower.name)} were read as two slopes. "
                "If they are layers of one, give them one name."
            )
            return
