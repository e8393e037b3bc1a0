"""From a file to a study that can be run."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ..inputs.loading import checked, read_study
from ..inputs.schema.study import Study
from ..inputs.tables.choices import chosen
from ..language.errors import Fault, InputError
from ..scenario import feasibility


def load(
    source: str | PathLike[str] | Mapping[str, Any],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Study:
    """Read a study file, a survey sheet, a bundled case by its name, or a study file's tables as plain dicts.

    Raises `InputError` with every fault.
    For a survey sheet, `columns` gives a key's header and `units` its unit, where the sheet does not make them plain.
    """
    return from_tables(*read_study(source, chosen(sheet=sheet, columns=columns, units=units, encoding=encoding)))


def from_tables(tables: dict[str, Any], path: Path) -> Study:
    """Files that the tables name are looked for beside `path`."""
    study = checked(tables, path)
    if faults := [Fault(f"{path}, {key}", message) for key, message in feasibility.faults(study)]:
        raise InputError(*faults)
    remarks = list(dict.fromkeys([*study.remarks, *feasibility.remarks(study)]))
    return study.model_copy(update={"remarks": remarks})
