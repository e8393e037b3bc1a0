"""`lereng init`"""

from argparse import Namespace
from pathlib import Path

from ..language import Language
from ..language.errors import refuse
from ..report.spreadsheets import as_csv, as_workbook
from ..running.outputs import write_new
from .terminal import tell

# Each column's header, its value in the example row, and its help.
COLUMNS: tuple[tuple[str, str | float | None, str], ...] = (
    ("Name", "A", "A name of its own for each slope. Replace the example row with yours."),
    ("Height (m)", 8, "From the toe to the crest, measured plumb."),
    ("Angle (°)", 45, "Of the face, from the horizontal."),
    ("Cohesion (kPa)", 15, "If your lab gives kg/cm2, write that in the header's brackets."),
    ("Friction angle (°)", 28, "From a direct shear or triaxial test."),
    ("Dry unit weight (kN/m3)", 13.5, "If your lab gives g/cm3, write that in the header's brackets."),
    ("Wet unit weight (kN/m3)", 17, "As the soil was found."),
    ("Saturated unit weight (kN/m3)", 18.2, "Used with the water table at the ground."),
    ("Cohesion cov (%)", None, "The standard deviation over the mean. If it is empty, 30% is assumed."),
    ("Friction angle cov (%)", None, "If it is empty, 10% is assumed."),
    ("Unit weight cov (%)", None, "If it is empty, 5% is assumed."),
    ("Latitude", None, "Optional, for the map. In decimal degrees, negative in the south."),
    ("Longitude", None, "Optional, for the map."),
)


def main(arguments: Namespace, say: Language) -> int:
    path: Path = arguments.path
    example = {say(header): own for header, own, _ in COLUMNS}
    match path.suffix.lower():
        case ".toml":
            content = (Path(__file__).parent / "starter.toml").read_bytes()
        case ".csv":
            content = as_csv([example])
        case ".xlsx":
            helps = [[say("Column"), say("Help")], *([say(header), say(text)] for header, _, text in COLUMNS)]
            content = as_workbook(
                {say("Slopes"): [list(example), list(example.values())], say("Help"): helps}, width=28
            )
        case _:
            raise refuse(path, "Lereng writes a .toml, a .xlsx or a .csv. End the name with one of these.")
    write_new({path: content})
    tell(say("Written to {}", path))
    return 0
