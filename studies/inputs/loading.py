"""From a file or a bundled case to a checked study, with the files that it names read in."""

from collections.abc import Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from ..language.errors import Fault, InputError, refuse, suggest
from .cases import case_names, case_path
from .linked import LinkedFiles, files_named
from .readers.study_file import read_toml
from .readers.survey import read_survey
from .schema import consistency
from .schema.study import Study
from .schema.table import faults_of
from .tables.choices import NO_CHOICES, Choices


class Read(NamedTuple):
    tables: dict[str, Any]
    path: Path


def _path_of(source: str | PathLike[str]) -> Path:
    path = Path(source)
    if path.suffix or path.is_file():
        return path
    if str(source).lower() not in case_names():
        raise refuse(path, f"There is no such file or bundled case. {suggest(path.name, case_names())}")
    return case_path(str(source).lower())


def _is_toml(path: Path) -> bool:
    return path.suffix.lower() == ".toml" or ".toml." in path.name.lower()  # Notepad adds .txt


def is_study(source: str | PathLike[str]) -> bool:
    """Whether it is a study file or a bundled case."""
    return _is_toml(_path_of(source))


def _as_in_a_file(given: Any) -> Any:
    """A copy, with NumPy's arrays and numbers as lists and numbers, and without the keys that are None."""
    if isinstance(given, Mapping):
        return {str(key): _as_in_a_file(own) for key, own in given.items() if own is not None}
    if isinstance(given, list | tuple):
        return [_as_in_a_file(own) for own in given]
    if isinstance(given, PathLike):
        return fspath(given)
    return given.tolist() if hasattr(given, "tolist") else given


def read_study(source: str | PathLike[str] | Mapping[str, Any], choices: Choices = NO_CHOICES) -> Read:
    """A study file, a survey sheet, a bundled case by its name, or tables, whose files are in the working folder."""
    path = Path("study") if isinstance(source, Mapping) else _path_of(source)
    if not isinstance(source, Mapping) and not _is_toml(path):
        return Read(read_survey(path, choices), path)
    if choices != NO_CHOICES:
        raise refuse(path, "A study file has no sheets or columns. Put these choices in it, beside each file's name.")
    return Read(_as_in_a_file(source) if isinstance(source, Mapping) else read_toml(path), path)


def input_files(source: str | PathLike[str]) -> list[Path]:
    """Of a study that loads: its own file, and those that it names."""
    path = _path_of(source)
    return [path, *files_named(read_toml(path), path)] if _is_toml(path) else [path]


def checked(tables: dict[str, Any], path: Path) -> Study:
    linked = LinkedFiles(tables, path)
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
