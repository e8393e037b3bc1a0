"""`lereng init`"""

from argparse import Namespace
from pathlib import Path
from typing import Any, NamedTuple

from ..language import Language
from ..language.errors import refuse
from ..report.spreadsheets import as_csv, as_workbook
from ..running.outputs import write_new
from .terminal import tell


class Field(NamedTuple):
    header: str
    example: str | float | None
    help: str


COLUMNS = (
    Field("Name", "A", "A name of its own for each slope. Replace the example row with yours."),
    Field("Height (m)", 8, "From the toe to the crest, measured plumb."),
    Field("Angle (°)", 45, "Of the face, from the horizontal. You may also write 70% or 1V:1.5H."),
    Field("Thickness (m)", None, "For layers, measured plumb. Each lower layer has a row with no name."),
    Field("Cohesion (kPa)", 15, "If your lab gives kg/cm2, write that in the header's brackets."),
    Field("Friction angle (°)", 28, "From a direct shear or triaxial test."),
    Field("Dry unit weight (kN/m3)", 13.5, "If your lab gives g/cm3, write that in the header's brackets."),
    Field("Wet unit weight (kN/m3)", 17, "As the soil was found."),
    Field("Saturated unit weight (kN/m3)", 18.2, "Used with the water table at the ground."),
    Field("Cohesion cov (%)", None, "The standard deviation over the mean. If it is empty, 30% is assumed."),
    Field("Friction angle cov (%)", None, "If it is empty, 10% is assumed."),
    Field("Unit weight cov (%)", None, "If it is empty, 5% is assumed."),
    Field("Water depth (m)", None, "Of the wet season's water table, below the ground. Leave it empty for none."),
    Field("ru", None, "Optional. The pore pressure over the weight of the soil above."),
    Field("Load (kPa)", None, "Optional. It stands on all the ground behind the crest."),
    Field("kh", None, "Optional. The earthquake's level force over the weight, in every condition."),
    Field("House distance (m)", None, "Optional. From the toe or the crest to the nearest house."),
    Field("House position", None, "Write below or above the slope."),
    Field("Occupants", None, "The people who live in that house."),
    Field("Latitude", None, "Optional, for the map. As -7.4319 or 7°25'55 S."),
    Field("Longitude", None, "Optional, for the map."),
)


def _starter(say: Language) -> bytes:
    name = "starter.toml" if say.code == "en" else f"starter-{say.code}.toml"
    return (Path(__file__).parent / name).read_bytes()


def main(arguments: Namespace, say: Language) -> int:
    path: Path = arguments.path
    example = {say(own.header): own.example for own in COLUMNS}
    match path.suffix.lower():
        case ".toml":
            content = _starter(say)
        case ".csv":
            content = as_csv([example])
        case ".xlsx":
            helps = [[say("Column"), say("Help")], *([say(header), say(text)] for header, _, text in COLUMNS)]
            rows: list[list[Any]] = [list(example), list(example.values())]
            content = as_workbook({say("Slopes"): rows, say("Help"): helps}, width=28)
        case _:
            raise refuse(path, "Lereng writes a .toml, a .xlsx or a .csv. End the name with one of these.")
    write_new({path: content})
    tell(say("Written to {}", path))
    return 0
