"""A study file, a bundled case or typed text, as a document for the page."""

import secrets
import shutil
from pathlib import Path

from ..inputs import limits
from ..inputs.cases import case_names, case_path
from ..inputs.readers.study_file import read_toml
from ..inputs.tables.text import decode, read_bytes
from ..language import Language
from ..language.errors import InputError
from .document import Document, for_page
from .faults import Reply
from .folder import Folder
from .refusals import Refusal

_LISTED = 50


def document_of(path: Path, name: str) -> Document:
    tables = read_toml(path)
    text = decode(read_bytes(path, limits.STUDY_BYTES), path).text.replace("\xa0", " ")  # as `read_toml` has it
    return Document(name=name, base=text, tables=for_page(tables))


def from_text(folder: Folder, name: str, text: str) -> Document:
    """Through a file, so that a slip of the hand is explained as it is on the command line."""
    path = folder.own(f"{secrets.token_hex(8)}.toml")
    try:
        path.write_bytes(text.encode(errors="replace"))
        return document_of(path, name)
    except InputError as error:
        raise InputError(*(own._replace(place=own.place.replace(str(path), name)) for own in error.faults)) from None
    finally:
        path.unlink(missing_ok=True)


def from_case(folder: Folder, case: str) -> Document:
    """Any sheet that it names is copied into the folder, so that the saved study finds it."""
    if case not in case_names():
        raise Refusal("no_file", name=case[:80])
    source = case_path(case)
    text = source.read_text("utf-8")
    for sheet in source.parent.glob(f"{case}-*.csv"):
        if f'"{sheet.name}"' in text:
            copied = shutil.copyfile(sheet, folder.own(f"{secrets.token_hex(8)}.part"))
            text = text.replace(f'"{sheet.name}"', f'"{folder.keep(sheet.name, copied)}"')
    return from_text(folder, folder.free_name(source.name), text)


def cases(say: Language) -> list[Reply]:
    firsts = {name: case_path(name).read_text("utf-8").partition("\n")[0] for name in case_names()}
    return [{"name": name, "about": say(line.removeprefix("# "))} for name, line in firsts.items()]


def studies_in(folder: Folder) -> list[str]:
    names = (path.name for path in folder.root.glob("*.toml") if path.is_file() and not path.is_symlink())
    return sorted(name for name in names if not name.startswith("."))[:_LISTED]
