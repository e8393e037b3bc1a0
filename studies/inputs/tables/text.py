"""A file's bytes and its text, however it was saved."""

import codecs
from pathlib import Path

from ...language.errors import refuse
from .. import limits


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise refuse(path, "There is no such file. Check its name and folder.") from None
    except (OSError, ValueError):
        raise refuse(path, "This cannot be read. Check that it is a file, and close it in other programs.") from None
    if len(content) > limit:
        raise refuse(path, f"The file is larger than the limit of {limit // 1_000_000} MB. Split it.")
    return content


def decode(content: bytes, path: Path) -> str:
    """UTF-8, UTF-16 or Windows-1252, with every line ending as a line feed."""
    head = content[:400]
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif head.count(0) > len(head) // 4:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return (
                text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            )
    raise refuse(path, "The file is damaged, or is not text or an Excel workbook. Save it again as .xlsx or UTF-8.")
