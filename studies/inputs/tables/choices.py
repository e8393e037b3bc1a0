"""What a user can say about any file, where Lereng would have to guess."""

from pydantic import ValidationError

from ...language.errors import InputError
from ..schema.table import Name, Table, faults_of


class Choices(Table):
    """`columns` gives a key's header or letter, or "" for none. `units` gives a key's unit."""

    sheet: Name | None = None
    section: Name | None = None
    columns: dict[Name, str | int] = {}
    units: dict[Name, Name] = {}
    encoding: Name | None = None


NO_CHOICES = Choices()


def chosen(**options: object) -> Choices:
    """From a command's options or a call's arguments."""
    given = {key: own for key, own in options.items() if own}
    try:
        return Choices.model_validate(given)
    except ValidationError as error:
        faults = faults_of(error, Choices, given, "")
        raise InputError(*(own._replace(place=own.place.strip(", ")) for own in faults)) from None
