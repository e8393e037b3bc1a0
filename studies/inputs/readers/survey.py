"""The survey sheet, as the tables of the same study that a study file would give."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ....models import Section
from ...language.errors import quote, refuse
from .. import limits
from ..schema.soils import ASSUMED_COV
from ..tables.choices import NO_CHOICES, Choices
from ..tables.quantities import is_bare_ratio
from ..tables.table import check_all, read_tables
from .survey_rows import WANTED, Cells, Surveyed, slopes_in

_HARD_SOIL = 200.0  # kPa of cohesion
_PEOPLE_IN_A_HOUSE = 4  # our assumption


def read_survey(path: Path, choices: Choices = NO_CHOICES) -> dict[str, Any]:
    book, sheets = read_tables(path, WANTED, choices)
    slopes: list[Surveyed] = []
    for count, sheet in enumerate(sheets, 1):
        taken, own = {slope.name for slope in slopes}, slopes_in(sheet, len(slopes))
        for slope in own:
            slope.name += f" ({sheet.table.label or count})" if slope.name in taken else ""
        slopes += own
        if len(slopes) > limits.SLOPES:
            raise refuse(path, f"There are more than {limits.SLOPES} items, which is the limit. Use fewer.")
    check_all(sheets)
    houses = [_house(slope) for slope in slopes if "house_distance" in slope.cells]
    return {
        "title": path.stem,
        "remarks": [*book.account.remarks(), *_remarks(slopes)],
        "conditions": {"dry": {}, "wet": {}, "saturated": {"annual_probability": 1} if houses else {}},
        "soils": {name: _soil(row) for slope in slopes for name, row in _layers(slope).items()},
        "slopes": [_slope(slope) for slope in slopes],
        "houses": houses,
    }


def _layers(slope: Surveyed) -> dict[str, Cells]:
    if len(slope.layers) == 1:
        return {slope.name: slope.cells}
    return {f"{slope.name} #{count}": row for count, row in enumerate(slope.layers, 1)}


def _soil(row: Cells) -> dict[str, Any]:
    soil: dict[str, Any] = {"ru": row["ru"]} if row.get("ru") else {}
    for key in ("c", "phi", "gamma", "gamma_dry", "gamma_sat"):
        if key in row:
            family = key.partition("_")[0]
            cov = row.get(f"{family}_cov")
            mean = f"{row[key]!r} kN/m3" if family == "gamma" else row[key]
            soil[key] = {"mean": mean, "cov": ASSUMED_COV[family] if cov is None else cov, "assumed": cov is None}
    return soil


def _slope(slope: Surveyed) -> dict[str, Any]:
    cells = slope.cells
    table = {"name": slope.name} | {
        key: cells[key] for key in ("height", "angle", "latitude", "longitude") if key in cells
    }
    *upper, (lowest, _) = _layers(slope).items()
    if upper:
        table["layers"] = [*({"soil": name, "thickness": row["thickness"]} for name, row in upper), {"soil": lowest}]
    else:
        table["soil"] = lowest
    if "water_depth" in cells:
        table["water"] = {"depth": cells["water_depth"]}
    if cells.get("kh"):
        table["kh"] = cells["kh"]
    if cells.get("load"):
        table["loads"] = [_load(cells)]
    return table


def _load(cells: Cells) -> dict[str, float]:
    """Behind the crest, and as far as the section goes unless it has a width."""
    (crest, _), (end, _) = Section.simple(cells["height"], cells["angle"]).ground[-2:].tolist()
    start = min(crest + cells.get("load_distance", 0.0), end - 0.1)
    return {"from": start, "to": min(start + cells.get("load_width", math.inf), end), "q": cells["load"]}


def _house(slope: Surveyed) -> dict[str, Any]:
    cells = slope.cells
    return {
        "name": slope.name,
        "slope": slope.name,
        "position": cells.get("position", "below"),
        "distance": cells["house_distance"],
        "occupants": cells.get("occupants", _PEOPLE_IN_A_HOUSE * cells.get("households", 1)),
    }


def _remarks(slopes: list[Surveyed]) -> Iterator[str]:
    """Each names the first slope that it is true of."""
    if own := next((own for own in slopes if any(row["c"] > _HARD_SOIL for row in own.layers)), None):
        yield f"The cohesion of {quote(own.name)} is that of rock. Check its unit."
    if own := next((own for own in slopes if is_bare_ratio(own.sheet.entry(own.number, "angle"))), None):
        yield (
            f"A ratio was read as rise to run, so {quote(own.sheet.entry(own.number, 'angle').cell)} is "
            f'{own.cells["angle"]:.1f}°. If it is run to rise, put "(H:V)" in the header.'
        )
    if own := next((own for own in slopes if "thickness" in own.layers[-1]), None):
        yield f"The lowest layer goes on down, whatever its thickness, as in {quote(own.name)}."
    if own := next((own for own in slopes if _is_in_the_sea(own.cells)), None):
        yield f"The latitude of {quote(own.name)} is north of the equator. For Java, write it with a minus sign."
    yield from _house_remarks(slopes)


def _is_in_the_sea(cells: Cells) -> bool:
    """Java's mirror image in the equator."""
    return bool(5.5 < cells.get("latitude", 0) < 9 and 105.5 < cells.get("longitude", 0) < 115)


def _house_remarks(slopes: list[Surveyed]) -> Iterator[str]:
    housed = [own for own in slopes if "house_distance" in own.cells]
    if housed:
        yield (
            "A sheet has no rainfall, so the risk to its houses is for a slope that is saturated every year. "
            "That errs on the safe side."
        )
    if own := next((own for own in housed if "position" not in own.cells), None):
        yield f"A house with no position is taken to be below its slope, as at {quote(own.name)}."
    if own := next((own for own in housed if "occupants" not in own.cells), None):
        yield f"A household is taken as {_PEOPLE_IN_A_HOUSE} people, as at {quote(own.name)}."
    of_house = {"position", "occupants", "households"}
    if own := next((own for own in slopes if "house_distance" not in own.cells and of_house & set(own.cells)), None):
        yield f"A house with no distance is left out, as at {quote(own.name)}."
