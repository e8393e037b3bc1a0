"""A command's output folder, in which nothing of the user's is ever replaced."""

import hashlib
import itertools
from argparse import Namespace
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from ..language import Language
from ..running.outputs import check_folder, move, write_files
from .terminal import tell

_SEAL = "# Lereng replaces this file only while it is as written: "


def _sealed(text: str) -> str:
    return f"{text}\n{_SEAL}{hashlib.sha256(text.encode()).hexdigest()[:16]}\n"


def _is_as_written(path: Path, text: str) -> bool:
    """By its seal, or because it says what is about to be written."""
    try:
        found = path.read_text("utf-8")
    except (OSError, UnicodeError):
        return False
    return found in (text, _sealed(found.rpartition(f"\n{_SEAL}")[0]))


class Output:
    """A file that would replace one of the `inputs`, or a .toml that was edited, gets a number after its name."""

    def __init__(self, arguments: Namespace, suffix: str, inputs: Iterable[Path], say: Language) -> None:
        self.folder: Path = arguments.out or Path(f"{Path(arguments.source).stem}-{suffix}")
        self._inputs, self._say, self._names = list(dict.fromkeys(inputs)), say, dict[str, str]()
        check_folder(self.folder)

    def path(self, name: str) -> Path:
        return self.folder / self._names.get(name, name)

    def name_for(self, name: str, content: str | bytes | Path, taken: Collection[str] = ()) -> str:
        if name not in self._names:
            stem, _, suffix = name.rpartition(".")
            numbered = (own for count in itertools.count(2) if (own := f"{stem}-{count}.{suffix}") not in taken)
            names = itertools.chain([name], numbered)
            self._names[name] = next(own for own in names if not self._is_the_users(self.folder / own, content))
            if self._names[name] != name:
                tell(self._say("{} is yours, and was kept. The new one is {}", self.folder / name, self.path(name)))
        return self._names[name]

    def _is_input(self, path: Path) -> bool:
        return any(own.exists() and path.samefile(own) for own in self._inputs)

    def _is_the_users(self, path: Path, content: str | bytes | Path) -> bool:
        if not path.is_file():
            return False
        return self._is_input(path) or (path.suffix == ".toml" and not _is_as_written(path, str(content)))

    def write(self, files: Mapping[str, str | bytes | Path]) -> None:
        sealed = {
            self.name_for(name, own, files): _sealed(str(own)) if name.endswith(".toml") else own
            for name, own in files.items()
        }
        write_files(self.folder, sealed)

    def set_aside(self, subfolder: str) -> None:
        """Move its tables that this run did not write, so that they cannot pass for new."""
        written = {self.folder / name for name in self._names.values()}
        old = [own for own in sorted((self.folder / subfolder).glob("*.csv")) if own not in written]
        old, earlier = [own for own in old if not self._is_input(own)], self.folder / f"earlier-{subfolder}"
        for path in old:
            move(path, earlier)
        if old:
            tell(self._say("Tables from an earlier run were moved to {}", earlier))

    def others(self, patterns: Iterable[str]) -> list[Path]:
        """The files of these kinds that this run neither read nor wrote."""
        known = {self.folder / name for pair in self._names.items() for name in pair}
        found = (own for pattern in patterns for own in sorted(self.folder.glob(pattern)))
        return [own for own in found if own not in known and not self._is_input(own)]
