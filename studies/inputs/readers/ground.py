"""The sections of a ground survey, from a sheet or a drawing."""

from pathlib import Path
from typing import NamedTuple

from ....models.arrays import FloatArray
from ....models.ground.lines import GeometryError, polyline
from ...language.errors import quote, refuse, suggest
from ..tables.account import in_lists
from ..tables.choices import NO_CHOICES, Choices
from .drawing import drawn_lines
from .ground_sheets import surveyed_lines
from .survey_lines import thinned


class Ground(NamedTuple):
    """Each section's points, as distance and elevation. They are `by_sheet` if each had a sheet of its own."""

    sections: dict[str, FloatArray]
    remarks: list[str]
    by_sheet: bool


def read_ground(path: Path, choices: Choices = NO_CHOICES, name: str = "") -> Ground:
    """Every section, or the one that was chosen, or else the one that is called `name`."""
    read = drawn_lines if path.suffix.lower() in (".dxf", ".dwg") else surveyed_lines
    lines, remarks, by_sheet = read(path, choices)
    names = {own.casefold(): own for own in lines}
    if choices.section and choices.section.casefold() not in names:
        raise refuse(
            path, f"There is no section {quote(choices.section)}. {suggest(choices.section, filter(None, lines))}"
        )
    if chosen := names.get((choices.section or name).casefold()):
        for others in in_lists(quote(own) for own in lines if own != chosen):
            remarks.append(f"In {quote(path.name)} these sections were left out: {others}. Another was chosen.")
        lines = {chosen: lines[chosen]}
    sections = {}
    for own, points in lines.items():
        try:
            sections[own], tolerance = thinned(polyline(points))
        except GeometryError as error:
            raise refuse(f"{path}, {quote(own)}" if own else path, str(error)) from None
        if tolerance:
            remarks.append(
                f"A line of {len(points)} points in {quote(path.name)} was thinned to {len(sections[own])}, "
                f"within {tolerance:g} m."
            )
    return Ground(sections, remarks, by_sheet)
