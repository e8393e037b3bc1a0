"""What every table of the study file has in common, and how its faults are worded."""

import typing
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ....models.ground.lines import polyline
from ...language.errors import Fault, printable, quote, suggest
from .. import limits
from .values import Coordinate, Value

BACKSLASH = "A backslash in double quotes has a meaning of its own. Write a path with / instead, or in single quotes."


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, populate_by_name=True, protected_namespaces=())

    def written(self) -> dict[str, Any]:
        """As it would stand in a study file."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)

    def random_values(self) -> Iterator[Value]:
        """In this table and all within it."""
        for _, own in self:
            for item in own.values() if isinstance(own, dict) else own if isinstance(own, list) else [own]:
                if isinstance(item, Table):
                    yield from item.random_values()
                elif isinstance(item, Value) and item.distribution:
                    yield item

    @property
    def has_assumed(self) -> bool:
        return any(value.assumed for value in self.random_values())


def _name(given: object) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | float) or not 0 < len(str(given).strip()) <= 200:
        raise ValueError("This must be a name in quotes, of 1 to 200 characters.")
    return printable(given).strip()


def path_text(given: object) -> str:
    """In double quotes, TOML reads the backslash and n of a Windows path as a new line."""
    if not isinstance(given, str) or not given.strip():
        raise ValueError("This must be a name in quotes, of 1 to 200 characters.")
    if any(letter < " " for letter in given):
        raise ValueError(BACKSLASH)
    return given.strip().replace("\\", "/")


def _in_order(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    polyline(points)
    return points


def one_of(*names: str) -> BeforeValidator:
    def check(given: object) -> str:
        if given not in names:
            raise ValueError(f"{quote(given)} is not known. {suggest(str(given), names)}")
        return str(given)

    return BeforeValidator(check)


def whole(low: int, high: int) -> BeforeValidator:
    def check(given: object) -> int:
        if isinstance(given, bool) or not isinstance(given, int | float) or not low <= given <= high or given % 1:
            raise ValueError(f"This must be a whole number from {low} to {high}.")
        return int(given)

    return BeforeValidator(check)


Name = Annotated[str, BeforeValidator(_name)]
Text = Annotated[str, BeforeValidator(printable), Field(max_length=2000)]
FileName = Annotated[str, BeforeValidator(path_text)]
Line = Annotated[list[tuple[Coordinate, Coordinate]], Field(max_length=limits.VERTICES), AfterValidator(_in_order)]


def _tables_in(annotation: object) -> Iterator[type[Table]]:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
    for inner in typing.get_args(annotation):
        yield from _tables_in(inner)


def _keys_at(root: type[Table], location: tuple[int | str, ...]) -> list[str]:
    table, is_name = root, False
    for step in location:
        field = None if is_name else table.model_fields.get(str(step))
        is_name = field is not None and typing.get_origin(field.annotation) is dict
        table = next(_tables_in(field.annotation), table) if field else table
    return [field.alias or key for key, field in table.model_fields.items()]


def place_of(given: object, location: tuple[int | str, ...]) -> str:
    """Such as slopes["II"].layers[2].soil. Items count from 1, and go by their names where they have one."""
    text = ""
    for step in location:
        if isinstance(step, int):
            given = given[step] if isinstance(given, list) and step < len(given) else None
            named = isinstance(given, Mapping) and "name" in given
            text += f"[{quote(given['name'])}]" if named and isinstance(given, Mapping) else f"[{step + 1}]"
        else:
            given = given.get(step) if isinstance(given, Mapping) else None
            text += f".{step}" if step.isidentifier() else f".{quote(step)}"
    return text.lstrip(".")


def faults_of(error: ValidationError, root: type[Table], given: object, file: str) -> Iterator[Fault]:
    for item in error.errors():
        location, kind, context = item["loc"], item["type"], item.get("ctx", {})
        in_point = len(location) > 1 and all(isinstance(step, int) for step in location[-2:])
        if kind == "value_error":
            message = str(context["error"])
        elif kind == "extra_forbidden":
            key = str(location[-1])
            message = f"The key {quote(key)} is not known. {suggest(key, _keys_at(root, location[:-1]))}"
        elif in_point or kind == "tuple_type" or context.get("field_type") == "Tuple":
            message = "The count of numbers is wrong: a point is [x, y], a circle [x, y, radius]. Use decimal points."
        elif kind == "missing":
            message = "This is missing. Add it."
        elif kind == "too_long":
            message = f"There are more than {context['max_length']} items, which is the limit. Use fewer."
        elif kind == "too_short":
            message = "This is empty. Add an item."
        elif kind == "list_type":
            message = "This must be a list. Use square brackets, doubled in a heading such as [[slopes]]."
        elif kind in ("dict_type", "model_type"):
            message = "This must be a table of keys. Put them in curly brackets, or under a heading."
        else:
            message = f"{quote(item['input'])} is the wrong kind of value. See docs/study-file.md."
        yield Fault(f"{file}, {place_of(given, location)}".rstrip(", "), message)
