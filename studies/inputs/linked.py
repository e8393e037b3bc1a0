"""The files that a study names: each is read, and takes the place of its name."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, ValidationError

from ..language.errors import Fault, InputError, quote, quote_all, refuse, suggest
from .fitting import fit_soil
from .rain_record import summarise
from .readers.daily_rain import DailyRain
from .readers.envelopes import Strength
from .readers.ground import read_ground
from .readers.houses import read_houses
from .readers.lab import read_lab
from .readers.rain import read_rain
from .schema.table import FileName, Name, Table, faults_of, one_of, path_text, whole
from .schema.village import Rain
from .tables.choices import Choices

Tables = dict[str, Any]
Checked = TypeVar("Checked", bound=Table)
# Keys that give places in one section, and so cannot hold for several.
_IN_ONE_SECTION = ("bottom", "seepage", "loads", "toe", "crest", "latitude", "longitude")


class _File(Choices):
    file: FileName


class _LabFile(_File):
    soil: Name | None = None
    by: Name | None = None
    strength: Annotated[Strength, one_of("peak", "residual", "undrained")] = "peak"


class _RainFiles(Choices):
    file: Annotated[list[FileName], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]
    date_order: Annotated[str, one_of("dmy", "mdy")] | None = None
    year: Annotated[int, whole(1800, 2200)] | None = None


def _tables_in(given: object) -> list[Tables]:
    items = given.values() if isinstance(given, dict) else given if isinstance(given, list) else []
    return [own for own in items if isinstance(own, dict)]


def files_named(tables: Tables, path: Path) -> Iterator[Path]:
    links = [soil.get("lab") for soil in _tables_in(tables.get("soils"))]
    links += [slope.get("ground") for slope in _tables_in(tables.get("slopes"))]
    for link in (*links, *map(tables.get, ("houses", "roads", "rain"))):
        names = link.get("file") if isinstance(link, dict) else link
        for name in names if isinstance(names, list) else [names]:
            if isinstance(name, str):
                yield path.parent / path_text(name)


class LinkedFiles:
    """Replaces, in place, each key that names a file by what the file holds."""

    def __init__(self, tables: Tables, path: Path) -> None:
        self.tables, self.path = tables, path
        self.faults: list[Fault] = []
        self.remarks: list[str] = []
        soils = tables.get("soils")
        for name, soil in soils.items() if isinstance(soils, dict) else ():
            if isinstance(soil, dict) and "lab" in soil:
                self._try(self._lab, name, soil)
        for slope in _tables_in(tables.get("slopes")) if isinstance(tables.get("slopes"), list) else ():
            if isinstance(slope.get("ground"), str | dict):
                self._try(self._ground, slope)
        for key in ("houses", "roads"):
            if isinstance(given := tables.get(key), str) or (isinstance(given, dict) and "file" in given):
                self._try(self._houses, key)
        if isinstance(tables.get("rain"), dict) and "file" in tables["rain"]:
            self._try(self._rain, tables["rain"])

    def _try(self, step: Callable[..., list[str]], *arguments: Any) -> None:
        try:
            self.remarks += step(*arguments)
        except InputError as error:
            self.faults += error.faults

    def _checked(self, table: type[Checked], given: object, key: str) -> Checked:
        given = {"file": given} if isinstance(given, str) else given
        try:
            return table.model_validate(given)
        except ValidationError as error:
            raise InputError(*faults_of(error, table, given, f"{self.path}, {key}")) from None

    def _lab(self, name: str, soil: Tables) -> list[str]:
        key = f"soils[{quote(name)}].lab"
        lab = self._checked(_LabFile, soil.pop("lab"), key)
        groups, remarks = read_lab(self.path.parent / lab.file, lab.by, lab, lab.strength)
        chosen = lab.soil or (next(iter(groups)) if len(groups) == 1 else name)
        if chosen not in groups:
            message = f"The lab file has no soil {quote(chosen)}. {suggest(chosen, groups)}"
            raise refuse(f"{self.path}, {key}.soil", message)
        soil.update(fit_soil(groups[chosen]).block() | soil)
        return [*remarks, f"The soil {quote(name)} was fitted to {len(groups[chosen])} tests in {quote(lab.file)}."]

    def _ground(self, slope: Tables) -> list[str]:
        """A file of several sections makes a slope of each, unless something is placed in one of them."""
        name = str(slope.get("name", ""))
        key = f"slopes[{quote(name)}].ground"
        link = self._checked(_File, slope["ground"], key)
        ground = read_ground(self.path.parent / link.file, link, name)
        (first, points), *others = ground.sections.items()
        if others and not self._has_places(slope):
            slopes = self.tables["slopes"]
            index = next(index for index, own in enumerate(slopes) if own is slope)
            each = ground.sections.items()
            slopes[index : index + 1] = [slope | {"name": f"{name} {own}", "ground": at.tolist()} for own, at in each]
            return [*ground.remarks, f"{quote(link.file)} has {len(each)} sections, and each is a slope of its own."]
        listed = quote_all(list(ground.sections)[:20])
        if others and not ground.by_sheet:
            raise refuse(
                f"{self.path}, {key}",
                f"The file has several sections: {listed}. "
                'Write ground as a table with "file" and "section", to choose one.',
            )
        slope["ground"] = points.tolist()
        only_first = f"The file has several sections: {listed}. Only {quote(first)} was read for {quote(name)}."
        return [*ground.remarks, only_first] if others else ground.remarks

    def _has_places(self, slope: Tables) -> bool:
        lines = [own.get("top") for own in _tables_in(slope.get("layers"))]
        lines += [own.get("line") for own in _tables_in([slope.get("water")])]
        is_drawn = any(lines) or isinstance(slope.get("surface"), dict) or any(key in slope for key in _IN_ONE_SECTION)
        near = [self.tables.get(key, []) for key in ("houses", "roads", "walls")]
        in_sheets = any(not isinstance(own, list) for own in near)
        return (
            is_drawn or in_sheets or any(it.get("slope") == slope.get("name") for own in near for it in _tables_in(own))
        )

    def _houses(self, key: str) -> list[str]:
        link = self._checked(_File, self.tables[key], key)
        slopes = {str(slope.get("name")) for slope in _tables_in(self.tables.get("slopes"))}
        self.tables[key], remarks = read_houses(self.path.parent / link.file, slopes, link)
        return remarks

    def _rain(self, rain: Tables) -> list[str]:
        files = self._checked(
            _RainFiles, {key: rain.pop(key) for key in _RainFiles.model_fields if key in rain}, "rain"
        )
        daily = DailyRain()
        for name in files.file:
            read_rain(self.path.parent / name, daily, files.date_order, files.year, files)
        record = rain["record"] = summarise(daily, self._checked(Rain, rain, "rain").storms)
        if not all(record.maxima.values()):
            raise refuse(
                f"{self.path}, rain.file",
                f"The record has {record.days} days, {record.total:.1f} mm in all, and {record.greatest:.1f} mm on the "
                "wettest day. No year of the record has rain and 80% of its days. Add a longer record. "
                "If dry days are blank or left out, write 0 for them.",
            )
        return daily.remarks
