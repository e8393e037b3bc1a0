"""The one folder that the app may read and write."""

import filecmp
import itertools
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..inputs.linked import files_named
from ..inputs.schema.terrain import Terrain
from ..language.errors import printable
from .refusals import Refusal

Tables = dict[str, Any]
_OWN = ".lereng-app"
_NOT_IN_A_NAME = re.compile(r'[<>:"/\\|?*]')
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # of Windows
_LONGEST_NAME = 150  # bytes


def plain_name(name: str) -> str:
    """A file's name that leads to no other folder, is not hidden, and that any system can store."""
    is_odd = _NOT_IN_A_NAME.search(name) or _DEVICES.fullmatch(name) or name[:1] in ("", ".", "-")
    if is_odd or len(name.encode(errors="replace")) > _LONGEST_NAME or not name.isprintable():
        raise Refusal("bad_name", name=printable(name[:80]))
    return name


def _numbered(name: str) -> Iterator[str]:
    stem, suffix = os.path.splitext(name)
    yield name
    yield from (f"{stem}-{count}{suffix}" for count in itertools.count(2))


def _terrain_files(tables: Tables) -> Iterator[str]:
    """A terrain that is not valid is refused before any of its files is opened."""
    try:
        yield from Terrain.model_validate(tables.get("terrain")).files()
    except ValidationError:
        return


@dataclass(frozen=True)
class Folder:
    """`root` is absolute, with its links followed."""

    root: Path

    def inside(self, name: str | Path) -> Path:
        """Links are followed, so one that leads out is refused too."""
        path = self.root / name
        # On Windows, to follow a network path is already to call on that computer. So the name is judged first.
        try:
            is_named_inside = Path(os.path.abspath(path)).is_relative_to(self.root)
            is_inside = is_named_inside and path.resolve().is_relative_to(self.root)
        except (OSError, ValueError, RuntimeError):
            is_inside = False
        if not is_inside:
            raise Refusal("outside", name=printable(self.shortened(str(name))[:200]))
        return path

    def file(self, name: str) -> Path:
        return self.inside(plain_name(name))

    def own(self, name: str) -> Path:
        """A place for the app's drafts and logs."""
        self.inside(_OWN).mkdir(exist_ok=True)
        return self.inside(f"{_OWN}/{name}")

    def own_files(self, pattern: str) -> list[Path]:
        return [path for path in self.inside(_OWN).glob(pattern) if not path.is_symlink()]

    def check_links(self, tables: Tables) -> None:
        """Every file that a study names must be in the folder."""
        try:
            named: list[str | Path] = [*files_named(tables, self.root / "study"), *_terrain_files(tables)]
        except ValueError:
            raise Refusal("bad_link") from None
        for name in named:
            self.inside(name)

    def free_name(self, name: str) -> str:
        return next(own for own in _numbered(plain_name(name)) if not os.path.lexists(self.root / own))

    def keep(self, name: str, draft: Path) -> str:
        """Move the `draft` in, under a name that is free. A file that is here already is not kept twice."""
        for own in _numbered(plain_name(name)):
            path = self.root / own
            if not os.path.lexists(path):
                draft.rename(path)
                break
            if path.is_file() and not path.is_symlink() and filecmp.cmp(draft, path, shallow=False):
                draft.unlink()
                break
        return own

    def shortened(self, text: str) -> str:
        """With the folder's files named as the user knows them."""
        return text.replace(f"{self.root}{os.sep}", "")
