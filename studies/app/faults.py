"""Bad input in the user's language, each fault with the way to its key, so that the page can mark the field."""

import re
from typing import Any

from ..language import Language
from ..language.errors import InputError, quote
from .folder import Folder, Tables
from .refusals import Refusal

Reply = dict[str, Any]
_STEP = re.compile(r'\[(\d+)\]|\[?("[^"]*")\]?|(\w+)')  # of a place such as slopes["II"].layers[2].soil
_MOST_LISTED = 50


def path_of(place: str, tables: Tables) -> list[str | int]:
    """As far as the tables go, and one key further, which is the one that is missing."""
    path: list[str | int] = []
    within: Any = tables
    for number, quoted, word in _STEP.findall(place):
        step = int(number) - 1 if number else word or _named(quoted, within)
        if step is None:
            break
        path.append(step)
        try:
            within = within[step]
        except (LookupError, TypeError):
            break
    return path


def _named(quoted: str, within: Any) -> str | int | None:
    if isinstance(within, dict):
        return next((key for key in within if quote(key) == quoted), None)
    names = [own.get("name") if isinstance(own, dict) else None for own in within] if isinstance(within, list) else []
    return next((index for index, name in enumerate(names) if quoted in (quote(name), quote(str(name).strip()))), None)


def faults_reply(
    say: Language, error: InputError, folder: Folder, name: str = "", tables: Tables | None = None
) -> Reply:
    """A fault in the study called `name` has a `path` through its `tables`. One in another file has only a place."""
    listed = []
    for fault in error.faults[:_MOST_LISTED]:
        place = folder.shortened(fault.place)
        is_in_study = tables is not None and place.startswith(f"{name}, ")
        key = place.removeprefix(f"{name}, ") if is_in_study else ""
        path = path_of(key, tables or {})
        listed.append({"place": key or say.place(place), "path": path, "message": say(fault.message)})
    return {"faults": listed, "more_faults": len(error.faults) - len(listed)}


def refusal_reply(refusal: Refusal) -> Reply:
    return {"refused": {"code": refusal.code, "values": refusal.values}}
