"""Naming one input of a study, and giving it another value."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...models import GeometryError, Section
from ..language.errors import quote, quote_all, refuse, suggest
from .schema.slopes import Slope
from .schema.soils import Condition, Soil
from .schema.study import Study
from .schema.table import Table
from .schema.walls import Wall

_TABLES: dict[str, type[Table]] = {"soils": Soil, "slopes": Slope, "walls": Wall, "conditions": Condition}
_OTHER_SCATTER = {"cov": "sd", "sd": "cov"}
_SHAKING = ("kh", "pga")
_IN_PLACE_OF_A_SLOPES = (*_SHAKING, "kv", "ru", "model_factor", "water_height", "water", "loads")
_MOST_NAMED = 6
_CLOSE = 0.05  # m; a crest that was typed is rounded


class Input(NamedTuple):
    """The `steps` lead from one soil, slope, wall or condition to its number. Items of a list count from 1."""

    table: str
    owner: str
    steps: tuple[str, ...]

    def __str__(self) -> str:
        return ".".join([self.table, self.owner, *self.steps])


def _owners(study: Study, table: str) -> list[str]:
    if table == "conditions":
        return list(study.all_conditions)
    return list(study.soils) if table == "soils" else [own.name for own in getattr(study, table)]


def _named(study: Study, key: str, table: str) -> Iterator[Input]:
    """A key that names no owner is that of each."""
    rest, owners = key.removeprefix(f"{table}."), _owners(study, table)
    for owner in [own for own in owners if rest.startswith(f"{own}.")] or owners:
        steps = tuple(rest.removeprefix(f"{owner}.").split("."))
        if steps[0] in _TABLES[table].model_fields and steps[0] != "name":
            yield Input(table, owner, steps)


def _gives(table: Table, steps: tuple[str, ...]) -> bool:
    written = table.written()
    if steps[0] in _SHAKING:
        return any(key in written for key in _SHAKING)
    return steps[0] in written and (steps[0] != "water" or steps[1:] == ("shift",) and "shift" in written["water"])


def _given_by_conditions(study: Study, key: str) -> list[Input]:
    """A condition's own value takes the place of a slope's or a soil's, so a bare key must change that."""
    steps = tuple(key.split("."))
    if steps[0] not in _IN_PLACE_OF_A_SLOPES or not any(_gives(own, steps) for own in study.conditions.values()):
        return []
    tables: dict[str, Mapping[str, Table]] = {
        "soils": study.soils,
        "slopes": {own.name: own for own in study.slopes},
        "walls": {own.name: own for own in study.walls},
        "conditions": study.conditions,
    }
    return [Input(table, name, steps) for table in tables for name, own in tables[table].items() if _gives(own, steps)]


def inputs_named(study: Study, key: str) -> list[Input]:
    """As soils.clay.c, clay.c or c. A short key is looked for among the soils, slopes, walls and conditions in turn."""
    found = _given_by_conditions(study, key)
    found = found or next(filter(None, (list(_named(study, key, table)) for table in _TABLES)), [])
    if not found:
        known = [
            f"{owner}.{field}"
            for table, kind in _TABLES.items()
            for owner in _owners(study, table)[:_MOST_NAMED]
            for field in kind.model_fields
        ]
        raise refuse(key, f"{quote(key)} is not known. {suggest(key, known)}")
    for part in study.parts():
        if len(together := [own for own in found if own.table == "soils" and own.owner in part.soils]) > 1:
            names = quote_all(f"{own.owner}.{key}" for own in together[:_MOST_NAMED])
            raise refuse(key, f"Several soils lie in one slope or wall. Choose from {names}.")
    return found


def _within(holder: Any, step: str, next_step: str, place: Input) -> Any:
    """A fixed number becomes a table, if it is to be given a scatter."""
    key = _key_in(holder, step, place)
    inner = holder[key] if isinstance(holder, list) else holder.get(key, {})
    if not isinstance(inner, dict | list):
        inner = {"mean": inner} if next_step in (*_OTHER_SCATTER, "mean") else {}
    holder[key] = inner
    return inner


def _key_in(holder: Any, step: str, place: Input) -> Any:
    if not isinstance(holder, list):
        return step
    if not (step.isdecimal() and 1 <= int(step) <= len(holder)):
        raise refuse(place, f"This is a list. Give an item's number, from 1 to {len(holder)}.")
    return int(step) - 1


def _put(tables: dict[str, Any], place: Input, value: float) -> None:
    owners = tables.setdefault(place.table, {})
    by_name = {own["name"]: own for own in owners} if isinstance(owners, list) else owners
    holder = by_name.setdefault(place.owner, {})
    for step, next_step in zip(place.steps, place.steps[1:], strict=False):
        holder = _within(holder, step, next_step, place)
    key = _key_in(holder, place.steps[-1], place)
    old = holder[key] if isinstance(holder, list) else holder.get(key)
    if isinstance(old, dict) and "mean" not in old:
        raise refuse(place, f"This is not one number. Add one of its keys: {quote_all(old)}.")
    holder[key] = old | {"mean": value} if isinstance(old, dict) else value
    if key in _OTHER_SCATTER:
        holder.pop(_OTHER_SCATTER[key], None)


def _crest_and_end(slope: dict[str, Any]) -> list[float] | None:
    """Their x. None unless it is given by a height and an angle that a slope can have."""
    try:
        return [float(own) for own in Section.simple(slope["height"], slope["angle"]).ground[-2:, 0]]
    except (KeyError, TypeError, GeometryError):
        return None


def _keep_loads_behind_the_crest(before: dict[str, Any], after: dict[str, Any]) -> None:
    """Left at their x, they would fall back from a face that grows steeper, and it would seem the safer for that."""
    old, new = _crest_and_end(before), _crest_and_end(after)
    if not old or not new or old == new:
        return
    (old_crest, old_end), (crest, end) = old, new
    for load in after.get("loads", ()):
        for key in {"from", "to", "at"} & load.keys():
            if load[key] >= old_end - _CLOSE:
                load[key] = end
            elif load[key] >= old_crest - _CLOSE:
                load[key] = min(load[key] - old_crest + crest, end)


def with_value(tables: dict[str, Any], inputs: list[Input], value: float) -> dict[str, Any]:
    """A copy of a study's written `tables`. A random input gets this mean, and keeps its cov or its sd."""
    changed = copy.deepcopy(tables)
    for place in inputs:
        _put(changed, place, value)
    for before, after in zip(tables.get("slopes", ()), changed.get("slopes", ()), strict=True):
        _keep_loads_behind_the_crest(before, after)
    return changed
