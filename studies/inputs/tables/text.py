"""A file's bytes and its text, however it was saved."""

import codecs
import contextlib
import re
from pathlib import Path
from typing import NamedTuple

from ...language.errors import quote, refuse
from .. import limits

# Those that Windows saves in.
_CODE_PAGES = [*(f"cp{number}" for number in range(1250, 1259)), "cp874", "cp932", "gb18030", "cp949", "cp950"]


def first_bytes(path: Path, count: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(count)
    except FileNotFoundError:
        raise refuse(path, "There is no such file. Check its name and folder.") from None
    except (OSError, ValueError):
        raise refuse(path, "This cannot be read. Check that it is a file, and close it in other programs.") from None


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    content = first_bytes(path, limit + 1)
    if len(content) > limit:
        raise refuse(path, f"The file is larger than the limit of {limit // 1_000_000} MB. Split it.")
    return content


class Decoded(NamedTuple):
    """Text with every line ending as a line feed. `guessed` is its encoding, if that is in doubt."""

    text: str
    guessed: str = ""

    def remarks(self, path: Path) -> list[str]:
        if not self.guessed:
            return []
        return [
            f"The text of {quote(path.name)} was taken as {quote(self.guessed)}. "
            "If its letters look wrong, save it as UTF-8 or give its encoding."
        ]


def decode(content: bytes, path: Path, encoding: str | None = None) -> Decoded:
    if encoding:
        try:
            return Decoded(_plain(content.decode(encoding), path))
        except (LookupError, UnicodeError):
            raise refuse(
                path, f'The file is not in the encoding {quote(encoding)}. Try another, as "cp1252".'
            ) from None
    with contextlib.suppress(UnicodeError):
        return Decoded(_plain(content.decode(_unicode_form(content)), path))
    guessed = _legacy_encoding(content)
    text = _plain(content.decode(guessed, "replace") if guessed else "\0", path)
    is_sure = guessed == "cp1252" and not re.search(r"[^\0-\x7f°²³±µ×·\xa0–‘’“”]", text)
    return Decoded(text, "" if is_sure else guessed)


def _plain(text: str, path: Path) -> str:
    if "\0" in text:
        raise refuse(path, "The file is damaged, or is not text or an Excel workbook. Save it again as .xlsx or UTF-8.")
    return re.sub(r"\r\r\n|\r\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _unicode_form(content: bytes) -> str:
    head = content[:400]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8"


def _legacy_encoding(content: bytes) -> str:
    """A few signs among plain letters are too little for statistics, but the signs in units tell the code page."""
    if b"\0" in content:
        return ""
    if re.search(rb"/c?m[\xfc\xfd]", content):  # Excel's "CSV (MS-DOS)"
        return "cp850"
    if b"(\xa1)" in content:  # Excel's "CSV (Macintosh)"
        return "mac_roman"
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    telling = b"\n".join(line for line in content[:2_000_000].splitlines() if not line.isascii())
    best = from_bytes(telling[:200_000], cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
