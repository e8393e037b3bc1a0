"""From a file to a study that can be run."""

from os import PathLike
from pathlib import Path
from typing import Any

from ..inputs.loading import checked, read_study
from ..inputs.schema.study import Study
from ..language.errors import Fault, InputError
from ..scenario import feasibility


def load(source: str | PathLike[str]) -> Study:
    """Read a study file, a survey sheet, or a bundled case by its name. Raises `InputError` with every fault."""
    return from_tables(*read_study(source))


def from_tables(tables: dict[str, Any], path: Path) -> Study:
    """Files that the tables name are looked for beside `path`."""
    study = checked(tables, path)
    if faults := [Fault(f"{path}, {key}", message) for key, message in feasibility.faults(study)]:
        raise InputError(*faults)
    remarks = list(dict.fromkeys([*study.remarks, *feasibility.remarks(study)]))
    return study.model_copy(update={"remarks": remarks})
