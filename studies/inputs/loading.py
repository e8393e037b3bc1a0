"""From a file or a bundled case to a checked study, with the files that it names read in."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import ValidationError

from ..language.errors import Fault, InputError, quote, refuse, suggest
from .cases import case_names, case_path
from .fitting import fit_soil
from .rain_record import summarise
from .readers.ground import read_ground
from .readers.houses import read_houses
from .readers.lab import read_lab
from .readers.rain import DailyRain, read_rain
from .readers.study_file import read_toml
from .readers.survey import read_survey
from .schema import consistency
from .schema.study import Study
from .schema.table import Name, Table, faults_of, one_of, whole
from .schema.village import Rain


class Read(NamedTuple):
    tables: dict[str, Any]
    path: Path


class _LabFile(Table):
    file: Name
    soil: Name | None = None
    by: Name | None = None


class _RainFiles(Table):
    file: list[str]
    date_order: Annotated[str, one_of("dmy", "mdy")] | None = None
    year: Annotated[int, whole(1800, 2200)] | None = None


def read_study(source: str | PathLike[str]) -> Read:
    """A study file, a survey sheet, or a bundled case by its name."""
    path = Path(source)
    if not path.is_file() and not path.suffix:
        if str(source).lower() not in case_names():
            raise refuse(path, f"There is no such file or bundled case. {suggest(path.name, case_names())}")
        path = case_path(str(source).lower())
    if path.suffix.lower() == ".toml" or ".toml." in path.name.lower():  # Notepad adds .txt
        return Read(read_toml(path), path)
    return Read(read_survey(path), path)


def checked(tables: dict[str, Any], path: Path) -> Study:
    linked = _LinkedFiles(tables, path)
    try:
        study = Study.model_validate(tables)
    except ValidationError as error:
        raise InputError(*(linked.faults or faults_of(error, Study, tables, str(path)))) from None
    faults = [
        *linked.faults,
        *(Fault(f"{path}, {key}", message) for key, message in consistency.faults(study)),
    ]
    if faults:
        raise InputError(*faults)
    remarks = list(dict.fromkeys([*study.remarks, *linked.remarks, *consistency.remarks(study)]))
    return study.model_copy(update={"remarks": remarks, "title": study.title or path.stem})


class _LinkedFiles:
    """Replaces, in place, each key that names a file by what the file holds."""

    def __init__(self, tables: dict[str, Any], path: Path) -> None:
        self.tables, self.path = tables, path
        self.faults: list[Fault] = []
        self.remarks: list[str] = []
        soils, slopes = tables.get("soils"), tables.get("slopes")
        for name, soil in soils.items() if isinstance(soils, dict) else ():
            if isinstance(soil, dict) and "lab" in soil:
                self._try(self._lab, name, soil)
        slopes = [slope for slope in slopes if isinstance(slope, dict)] if isinstance(slopes, list) else []
        for slope in slopes:
            if isinstance(slope.get("ground"), str):
                self._try(self._ground, slope)
        for key in ("houses", "roads"):
            if isinstance(tables.get(key), str):
                self._try(self._houses, key, {str(slope.get("name")) for slope in slopes})
        if isinstance(tables.get("rain"), dict) and "file" in tables["rain"]:
            self._try(self._rain, tables["rain"])

    def _try(self, step: Callable[..., list[str]], *arguments: Any) -> None:
        try:
            self.remarks += step(*arguments)
        except InputError as error:
            self.faults += error.faults

    def _beside(self, name: str) -> Path:
        return self.path.parent / name.replace("\\", "/")

    def _checked(self, table: type[Table], given: object, key: str) -> Any:
        try:
            return table.model_validate(given)
        except ValidationError as error:
            raise InputError(*faults_of(error, table, given, f"{self.path}, {key}")) from None

    def _lab(self, name: str, soil: dict[str, Any]) -> list[str]:
        given, key = soil.pop("lab"), f"soils[{quote(name)}].lab"
        lab = self._checked(_LabFile, {"file": given} if isinstance(given, str) else given, key)
        groups, remarks = read_lab(self._beside(lab.file), lab.by)
        chosen = lab.soil or (next(iter(groups)) if len(groups) == 1 else name)
        if chosen not in groups:
            raise refuse(
                f"{self.path}, {key}.soil",
                f"The lab file has no soil {quote(chosen)}. {suggest(chosen, groups)}",
            )
        soil.update(fit_soil(groups[chosen]).block() | soil)
        return [
            *remarks,
            f"The soil {quote(name)} was fitted to {len(groups[chosen])} tests in {quote(lab.file)}.",
        ]

    def _ground(self, slope: dict[str, Any]) -> list[str]:
        points, remarks = read_ground(self._beside(slope["ground"]))
        slope["ground"] = points.tolist()
        return remarks

    def _houses(self, key: str, slopes: set[str]) -> list[str]:
        self.tables[key], remarks = read_houses(self._beside(self.tables[key]), slopes)
        return remarks

    def _rain(self, rain: dict[str, Any]) -> list[str]:
        given = {key: rain.pop(key) for key in _RainFiles.model_fields if key in rain}
        files = self._checked(
            _RainFiles, given | ({"file": [given["file"]]} if isinstance(given["file"], str) else {}), "rain"
        )
        daily = DailyRain()
        for name in files.file:
            read_rain(self._beside(name), daily, files.date_order, files.year)
        record = rain["record"] = summarise(daily, self._checked(Rain, rain, "rain").storms)
        if not all(record.maxima.values()):
            raise refuse(
                f"{self.path}, rain.file",
                "No year of the record has rain and 80% of its days. Add a longer record.",
            )
        return []
