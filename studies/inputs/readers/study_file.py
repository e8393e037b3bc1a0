"""A study file's text as tables, with the mistakes that word processors and habit make explained."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ...language.errors import quote, refuse
from .. import limits
from ..schema.table import BACKSLASH
from ..tables.text import decode, read_bytes


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path, limits.STUDY_BYTES), path).text.replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        lines = text.split("\n")
        number = int(found[1]) if found else len(lines)
        line = lines[number - 1]
        if re.search("[“”‘’]", line.partition("#")[0]):
            message = "There is a curly quote. Type a straight one, in a plain text editor."
        elif re.search(r'"[^"]*\\', line):
            message = BACKSLASH
        elif re.search(r"=\s*-?\d+,\d", line):
            message = "There is a decimal comma. Write it with a point."
        elif re.search("overwrite|twice|Duplicate", str(error)):
            message = "This key or heading is given twice. Keep one."
        elif re.search(r"=\s*[\d.]+ *[a-zA-Z°%]", line):
            message = 'A number with a unit needs quotes, as in "20 kPa". Add them.'
        else:
            message = "This is not valid TOML. Check the quotes, brackets and commas here and on the line before."
        raise refuse(f"{path}, line {number}, {quote(line.strip())}", message) from None
