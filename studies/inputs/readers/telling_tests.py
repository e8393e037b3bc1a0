"""Whether a file holds laboratory tests or a site's log."""

from pathlib import Path

from ..tables.book import open_book
from ..tables.choices import Choices
from ..tables.finding import Wanted, look_for_tables
from . import lab, logs
from .ags import is_ags, open_ags

_AGS_LAB = {"SHBG", "SHBT", "TREG", "TRET", "TRIG", "TRIT"}


def is_log(path: Path, choices: Choices) -> bool:
    """Of a file that serves as neither, the kind that it comes nearer to, so that its refusal helps."""
    if is_ags(path):
        present = {grid.sheet for (grid,) in open_ags(path, choices).sheets}
        considered = {choices.sheet.upper()} if choices.sheet else present
        return bool(considered & set(logs.AGS_LOGS)) and not considered & _AGS_LAB
    named = {*choices.columns, *choices.units}

    def fit(wanted: Wanted) -> tuple[bool, bool, int]:
        if not named <= {column.key for column in wanted.columns}:
            return False, False, 0
        tables = look_for_tables(open_book(path, choices), wanted)
        keys = tables[0].headings if tables else {}
        return True, bool(wanted.form_of(keys)), 0 if wanted is logs.WANTED and "depth" not in keys else len(keys)

    of_lab = fit(lab.WANTED)
    return not of_lab[1] and fit(logs.WANTED) > of_lab
