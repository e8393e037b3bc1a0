"""A dropped file through its reader: what was read, what was left out, and the tables that it gives a study."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from ..inputs.fitting import fit_soil
from ..inputs.log_layers import layers_of, of_known_soil, remarks_on
from ..inputs.readers.daily_rain import DailyRain
from ..inputs.readers.ground import read_ground
from ..inputs.readers.lab import read_lab
from ..inputs.readers.logs import Areas, read_logs
from ..inputs.readers.rain import read_rain
from ..inputs.readers.survey import read_survey
from ..inputs.schema.study import FORMAT
from ..inputs.tables.choices import Choices, chosen
from ..language import Language
from ..language.errors import InputError, refuse
from ..report.describing import value_text
from ..running.loading import from_tables
from .document import for_page
from .faults import Reply, faults_reply
from .folder import Folder, Tables
from .kinds import Kind, kind_of, layout_of
from .opening import document_of
from .questions import Asked
from .refusals import Refusal

_LISTED = 50
_PROPERTIES = ("c_kpa", "phi_deg", "gamma_kn")


class Dropped(Asked):
    """With no `kind`, it is guessed. The rest are the command line's options of the same names."""

    file: str
    kind: Kind | None = None
    choices: Tables = {}
    soil: Literal["clay", "sand"] | None = None
    strength: Literal["peak", "residual", "undrained"] = "peak"
    areas: tuple[float, float, float] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    year: int | None = None

    def table_choices(self) -> Choices:
        return chosen(**self.choices)


class Reading(NamedTuple):
    """The page words the `header`'s keys. `gives` is what it puts into a study."""

    header: list[str]
    rows: list[list[str]]
    remarks: list[str]
    gives: Tables


def read(folder: Folder, dropped: Dropped) -> Reply:
    path, say = folder.file(dropped.file), dropped.say
    if not path.is_file():
        raise Refusal("no_file", name=dropped.file)
    kind = dropped.kind or kind_of(path)
    if kind == "study":
        return {"kind": kind, "document": document_of(path, path.name).model_dump()}
    found = {"kind": kind, "layout": layout_of(path, kind, dropped.table_choices())}
    try:
        reading = _READERS[kind](path, dropped)
    except InputError as error:
        return found | {"unread": faults_reply(say, error, folder)}
    return found | {
        "header": reading.header,
        "rows": reading.rows[:_LISTED],
        "count": len(reading.rows),
        "remarks": [say(own) for own in reading.remarks],
        "gives": for_page(reading.gives),
        "free_name": folder.free_name(f"{path.stem}.toml"),
    }


def _survey(path: Path, dropped: Dropped) -> Reading:
    say, tables = dropped.say, {"format": FORMAT} | read_survey(path, dropped.table_choices())
    study, rows = from_tables(tables, path), []
    for slope in study.slopes:
        for name in slope.soil_names:
            soil, size = study.soils[name], (slope.height, slope.angle)
            values = [value_text(say, own) if own else "" for own in (soil.c, soil.phi, soil.gamma)]
            rows.append([name, *(say.number(own, ".5g") for own in size), *values])
    gives = {key: own for key, own in tables.items() if own}
    return Reading(["name", "height_m", "angle_deg", "c", "phi", "gamma"], rows, study.remarks, gives)


def _soil_rows(say: Language, soils: dict[str, Tables]) -> list[list[str]]:
    def cell(given: Tables | float | None) -> str:
        if not isinstance(given, dict):
            return say.number(given, ".4g")
        mean = given["mean"] if isinstance(given["mean"], str) else say.number(given["mean"], ".4g")
        scatter = f" ({say('cov')} {say.number(given['cov'], '.0%')})" if "cov" in given else ""
        return f"{mean}{scatter}{'*' * bool(given.get('assumed'))}"

    return [[name, *(cell(soil.get(key)) for key in ("c", "phi", "gamma"))] for name, soil in soils.items()]


def _lab(path: Path, dropped: Dropped) -> Reading:
    groups, remarks = read_lab(path, None, dropped.table_choices(), dropped.strength)
    soils = {name: fit_soil(samples).block() for name, samples in groups.items()}
    if any("gamma" not in own for own in soils.values()):
        remarks.append("The file has no unit weight for some soil. Add gamma to its block.")
    rows = [[*row, str(len(groups[row[0]]))] for row in _soil_rows(dropped.say, soils)]
    return Reading(["soil", *_PROPERTIES, "tests"], rows, remarks, {"soils": soils, "remarks": remarks})


def _log(path: Path, dropped: Dropped) -> Reading:
    if dropped.areas and not all(0 < area < 1e5 for area in dropped.areas):
        raise refuse(path, "Each area must be above 0. Give them in cm2.")
    logs, remarks = read_logs(path, dropped.table_choices(), Areas(*dropped.areas) if dropped.areas else None)
    logs, untold = (logs, []) if dropped.soil else of_known_soil(logs)
    if not logs:
        raise refuse(path, "Nothing tells clay from sand.")
    by_log = [layers_of(log, dropped.soil) for log in logs]
    layers = [layer for own in by_log for layer in own]
    remarks = [*remarks_on(logs, layers), *untold, *remarks]
    soils, say = {own.name: own.block() for own in layers}, dropped.say
    depths = {own.name: f"{say.number(own.top, 'g')} – {say.number(own.bottom, 'g')}" for own in layers}
    rows = [[*row, depths[row[0]]] for row in _soil_rows(say, soils)]
    profiles = [
        [*({"soil": own.name, "thickness": round(own.bottom - own.top, 2)} for own in upper), {"soil": lowest.name}]
        for *upper, lowest in by_log
    ]
    gives = {"soils": soils, "profiles": profiles, "remarks": remarks}
    return Reading(["soil", *_PROPERTIES, "depth_m"], rows, remarks, gives)


def _ground(path: Path, dropped: Dropped) -> Reading:
    ground, say, rows = read_ground(path, dropped.table_choices()), dropped.say, []
    sections = {name or path.stem: points for name, points in ground.sections.items()}
    for name, points in sections.items():
        length, height = points.max(axis=0) - points.min(axis=0)
        rows.append([name, str(len(points)), say.number(length, ".1f"), say.number(height, ".1f")])
    lines = [{"name": name, "ground": points.round(4).tolist()} for name, points in sections.items()]
    gives = {"sections": lines, "remarks": ground.remarks}
    return Reading(["name", "points", "length_m", "height_m"], rows, ground.remarks, gives)


def _rain(path: Path, dropped: Dropped) -> Reading:
    choices, say = dropped.table_choices(), dropped.say
    daily = read_rain(path, DailyRain(), dropped.date_order, dropped.year, choices)
    if not daily.depths:
        raise refuse(path, "No day of the record was measured. Add the last weeks' rain.")
    days, depths = daily.listed, daily.depths.values()
    row = [
        str(min(days)),
        str(max(days)),
        str(len(depths)),
        say.number(sum(depths), ".1f"),
        say.number(max(depths), ".1f"),
    ]
    link = {
        "file": path.name,
        **choices.written(),
        **dropped.model_dump(include={"date_order", "year"}, exclude_none=True),
    }
    return Reading(["first_day", "last_day", "days", "total_rain", "wettest"], [row], daily.remarks, {"rain": link})


def _dem(path: Path, dropped: Dropped) -> Reading:
    from ..inputs.gis.rasters import open_raster  # Only maps need the time that rasterio takes to import.

    with open_raster(path) as raster:
        cell = " × ".join(dropped.say.number(own, ".4g") for own in raster.res)
        crs = raster.crs.to_string()[:60] if raster.crs else "–"
        row = [f"{raster.width} × {raster.height}", cell, crs]
    return Reading(["cells", "cell_size", "crs"], [row], [], {"dem": path.name})


def _houses(path: Path, dropped: Dropped) -> Reading:
    """They can be placed, and so read in full, only on a DEM's grid. The map says what it left out."""
    return Reading([], [], [], {"houses": path.name})


_READERS: dict[Kind, Callable[[Path, Dropped], Reading]] = {
    "survey": _survey,
    "lab": _lab,
    "log": _log,
    "ground": _ground,
    "rain": _rain,
    "dem": _dem,
    "houses": _houses,
}
