"""Writing a study's changes into its own text, so that its comments and its layout stay."""

import contextlib
import difflib
import re
import tomllib
from collections import Counter
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

from .folder import Tables

_BY_NAME = ("soils", "conditions")  # Each of their items has a heading.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|(#[^\r\n]*)', re.DOTALL
)
_MOST_ON_A_LINE = 100  # characters of a list


def merged(base: str, tables: Tables) -> str:
    """A comment that loses its place, as when its slope is deleted, moves to the end."""
    text = _edited(base, tables) or _edited("", tables) or tomlkit.dumps(tables)
    homeless = _comments(base) - _comments(text)
    return "\n".join([text.rstrip(), "", *homeless.elements(), ""]) if homeless else text


def _comments(text: str) -> Counter[str]:
    return Counter(own.rstrip() for own in _STRING_OR_COMMENT.findall(text) if own)


def _edited(base: str, tables: Tables) -> str | None:
    """None unless the text reads back as the tables: tomlkit cannot edit every layout that TOML allows."""
    with contextlib.suppress(TOMLKitError, ValueError, LookupError, TypeError):
        document = tomlkit.parse(base)
        _update_table(document, tomllib.loads(base), tables, ())
        text = tomlkit.dumps(document)
        if tomllib.loads(text) == tables:
            return text
    return None


def _update_table(table: Any, old: Tables, new: Tables, place: tuple[str, ...]) -> None:
    for key in old.keys() - new.keys():
        del table[key]
    for key, given in new.items():
        if key not in old or not _updated_in_place(table[key], old[key], given, (*place, key)):
            table[key] = _inline(given) if isinstance(table, InlineTable) else _item(given, (*place, key))


def _updated_in_place(item: Any, old: Any, new: Any, place: tuple[str, ...]) -> bool:
    if old == new:
        return True
    if isinstance(old, dict) and isinstance(new, dict):
        if isinstance(item, InlineTable) and old.keys() != new.keys():
            return False  # It can hold no comment, and is neater when written anew.
        _update_table(item, old, new, place)
        return True
    if isinstance(item, AoT | Array) and isinstance(new, list) and new:
        _update_list(item, old, new, place)
        return True
    return False


def _identity(item: Any) -> str:
    return repr(item.get("name", item) if isinstance(item, dict) else item)


def _update_list(items: Any, old: list[Any], new: list[Any], place: tuple[str, ...]) -> None:
    def written(given: Any) -> Any:
        return _table(given, (*place, "")) if isinstance(items, AoT) else _inline(given)

    matcher = difflib.SequenceMatcher(a=list(map(_identity, old)), b=list(map(_identity, new)), autojunk=False)
    for _, start, stop, new_start, new_stop in reversed(matcher.get_opcodes()):
        shared = min(stop - start, new_stop - new_start)
        for index in reversed(range(start + shared, stop)):
            del items[index]
        for index, given in enumerate(new[new_start:new_stop], start):
            if index >= start + shared:
                items.insert(index, written(given))
            elif not _updated_in_place(items[index], old[index], given, (*place, "")):
                items[index] = written(given)


def _item(given: Any, place: tuple[str, ...]) -> Any:
    """As people write a study: headings at the top, and each value on its line."""
    is_top = len(place) == 1
    if isinstance(given, dict) and (is_top or (len(place) == 2 and place[0] in _BY_NAME)):
        return _table(given, place)
    if is_top and isinstance(given, list) and given and all(isinstance(own, dict) for own in given):
        return AoT([_table(own, (*place, "")) for own in given])
    return _inline(given)


def _table(given: Tables, place: tuple[str, ...]) -> Any:
    table = tomlkit.table(is_super_table=bool(given) and place[-1] in _BY_NAME and len(place) == 1)
    for key, own in given.items():
        table[key] = _item(own, (*place, key))
    return table


def _inline(given: Any) -> Any:
    if isinstance(given, dict):
        pairs = (f"{tomlkit.key(key).as_string()} = {_inline(own).as_string()}" for key, own in given.items())
        return tomlkit.value(f"{{ {', '.join(pairs)} }}" if given else "{}")
    if isinstance(given, list):
        items = [_inline(own).as_string() for own in given]
        line = f"[{', '.join(items)}]"
        lines = "".join(f"  {own},\n" for own in items)
        return tomlkit.value(line if len(line) <= _MOST_ON_A_LINE else f"[\n{lines}]")
    return tomlkit.item(given)
