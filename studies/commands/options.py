"""A study with the command line's options laid over it."""

from argparse import Namespace
from collections.abc import Collection, Iterable

from pydantic import ValidationError

from ..inputs.loading import read_study
from ..inputs.schema.study import Study
from ..inputs.schema.table import faults_of
from ..inputs.tables.choices import NO_CHOICES, Choices, chosen
from ..language.errors import InputError, quote, refuse, suggest
from ..running.loading import from_tables

_OPTIONS = {"analysis": ("samples", "seed"), "design": ("target_fs", "target_pf", "condition")}


def check_names(option: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise refuse(option, f"{quote(name)} is not defined in this study. {suggest(name, known)}")


def check_parts(option: str, names: Iterable[str], study: Study) -> None:
    check_names(option, names, [own.name for own in study.slopes] + [own.name for own in study.walls])


def choices_from(arguments: Namespace) -> Choices:
    columns, units = dict(arguments.column), dict(arguments.unit)
    section = getattr(arguments, "section", None)
    return chosen(sheet=arguments.sheet, section=section, columns=columns, units=units, encoding=arguments.encoding)


def study_from(arguments: Namespace, choices: Choices = NO_CHOICES) -> Study:
    study = from_tables(*read_study(arguments.source, choices))
    for key, options in _OPTIONS.items():
        table = getattr(study, key)
        given = {option: own for option in options if (own := getattr(arguments, option, None)) is not None}
        try:
            study = study.model_copy(update={key: type(table).model_validate(table.written() | given)})
        except ValidationError as error:
            faults = faults_of(error, type(table), given, "")
            raise InputError(
                *(own._replace(place=f"--{own.place.strip(', ').replace('_', '-')}") for own in faults)
            ) from None
    check_names("--condition", filter(None, [study.design.condition]), study.all_conditions)
    return study
