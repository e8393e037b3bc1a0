"""Writing files so that a failed or interrupted run leaves the earlier ones whole."""

import contextlib
import itertools
import os
import re
import tempfile
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from ..language.errors import refuse

UNWRITABLE = (
    "This cannot be written. Close it in other programs, check the disk's space, or choose another place with --out."
)


def file_name(text: str, taken: Collection[str] = ()) -> str:
    """A user's name made safe for any file system, and different from those `taken` in any letter case."""
    stem = re.sub(r"[^A-Za-z0-9_-]+", "-", text).strip("-_")[:100] or "x"
    used = {name.lower().rpartition(".")[0].rpartition("/")[2] for name in taken}
    return next(
        name
        for count in range(1, len(used) + 2)
        if (name := stem if count == 1 else f"{stem}-{count}").lower() not in used
    )


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError):
        raise refuse(path, UNWRITABLE) from None


def check_folder(folder: Path) -> None:
    """Find out before the work, not after it."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def write_files(folder: Path, files: Mapping[str, str | bytes | Path]) -> None:
    """All are written in full, and all targets found free, before any takes the place of an older one.

    A path is a draft on the same disk, and is moved.
    """
    drafts: dict[Path, Path] = {}
    try:
        for name, content in files.items():
            with _writing(path := folder / name):
                path.parent.mkdir(parents=True, exist_ok=True)
                if path.exists():
                    path.open("ab").close()  # Excel locks a file that it has open.
                if isinstance(content, Path):
                    drafts[path] = content
                    continue
                drafts[path] = path.with_name(f".{path.name}.{os.getpid()}.part")
                drafts[path].write_bytes(content.encode() if isinstance(content, str) else content)
        for path, draft in drafts.items():
            with _writing(path):
                draft.replace(path)
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink(missing_ok=True)


def move(path: Path, folder: Path) -> None:
    """Under a name that is free there. The folder that it leaves goes too, once it is empty."""
    with _writing(folder):
        folder.mkdir(exist_ok=True)
        names = (f"{path.stem}-{count}{path.suffix}" if count > 1 else path.name for count in itertools.count(1))
        path.rename(next(folder / name for name in names if not os.path.lexists(folder / name)))
    with contextlib.suppress(OSError):
        path.parent.rmdir()


def write_new(files: Mapping[Path, bytes]) -> None:
    """Never over a user's file."""
    for path in files:
        if os.path.lexists(path):
            raise refuse(path, "This file exists already. Give another name.")
    for path, content in files.items():
        write_files(path.parent, {path.name: content})
