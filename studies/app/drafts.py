"""Work in progress, kept on disk at every change, and saving it as a study file."""

import contextlib
import hashlib
import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, Field, ValidationError

from ..running.outputs import write_files
from .document import Document
from .faults import Reply
from .folder import Folder
from .refusals import Refusal

DraftId = Annotated[str, Field(pattern=r"^[0-9a-f]{16}$")]
_LISTED = 30


class Draft(BaseModel):
    """`view` is the page's own: what is selected and pinned. `seal` is that of the file which this draft last saved."""

    id: DraftId
    document: Document
    is_saved: bool = False
    seal: str = ""
    view: dict[str, Any] = {}


def keep(folder: Folder, draft: Draft) -> None:
    path = folder.own(f"{draft.id}.draft.json")
    write_files(path.parent, {path.name: draft.model_dump_json()})


def _read(path: Path) -> Draft | None:
    with contextlib.suppress(OSError, ValidationError):
        return Draft.model_validate_json(path.read_bytes())
    return None


def find(folder: Folder, draft_id: str) -> Draft:
    if draft := _read(folder.own(f"{draft_id}.draft.json")):
        return draft
    raise Refusal("no_draft")


def discard(folder: Folder, draft_id: str) -> None:
    folder.own(f"{draft_id}.draft.json").unlink(missing_ok=True)


def unsaved(folder: Folder) -> list[Reply]:
    """The latest first."""
    times = {path: path.stat().st_mtime for path in folder.own_files("*.draft.json")}
    found: list[Reply] = []
    for path in sorted(times, key=times.__getitem__, reverse=True):
        if len(found) < _LISTED and (draft := _read(path)) and not draft.is_saved:
            found.append({"id": draft.id, "name": draft.document.name, "time": times[path]})
    return found


def _seal_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def save(folder: Folder, document: Document, seal: str) -> Reply:
    """A file is replaced only by one who shows its `seal`, which comes from saving it or from being asked."""
    path = folder.file(document.name)
    if path.suffix.lower() != ".toml":
        raise Refusal("not_toml")
    text = document.text()
    if os.path.lexists(path):
        if not path.is_file():
            raise Refusal("bad_name", name=path.name)
        if (found := _seal_of(path.read_bytes())) != seal:
            return {"exists": found, "free_name": folder.free_name(path.name)}
    write_files(folder.root, {path.name: text})
    return {"seal": _seal_of(text.encode()), "text": text}
