"""A study with the command line's options laid over it."""

from argparse import Namespace
from collections.abc import Collection, Iterable

from pydantic import ValidationError

from ..inputs.schema.study import Study
from ..inputs.schema.table import faults_of
from ..language.errors import InputError, quote, refuse, suggest
from ..running.loading import load

_OPTIONS = {"analysis": ("samples", "seed"), "design": ("target_fs", "target_pf", "condition")}


def check_names(option: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise refuse(option, f"{quote(name)} is not defined in this study. {suggest(name, known)}")


def study_from(arguments: Namespace) -> Study:
    study = load(arguments.source)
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
