"""What a soil's lab file gives it, so that a mean typed over the fit can keep the measured scatter."""

from typing import Any

from ..inputs.linked import LinkedFiles
from ..language.errors import InputError
from .faults import Reply
from .folder import Folder, Tables
from .questions import Asked


class LabSoil(Asked):
    name: str
    lab: str | dict[str, Any]


def fit(folder: Folder, asked: LabSoil) -> Reply:
    soil: Tables = {"lab": asked.lab}
    tables = {"soils": {asked.name: soil}}
    folder.check_links(tables)
    linked = LinkedFiles(tables, folder.root / "study")
    if linked.faults:
        raise InputError(*linked.faults)
    return {"fit": soil}
