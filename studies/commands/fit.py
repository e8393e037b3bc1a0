"""`lereng fit`"""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

import tomli_w

from ..inputs.fitting import SoilFit, fit_soil
from ..inputs.readers.lab import read_lab
from ..language import Language
from ..report.describing import fit_rows
from ..report.pages import fit_page
from ..running.outputs import write_files
from .options import choices_from
from .terminal import output_folder, show, show_json, show_table, tell


def _block(name: str, fit: SoilFit) -> str:
    """With each value on one line, as people write them."""
    lines = [tomli_w.dumps({"soils": {name: {}}}).strip()]
    for key, own in fit.block().items():
        pairs = tomli_w.dumps(own).strip().replace("\n", ", ") if isinstance(own, dict) else ""
        lines.append(f"{key} = {{ {pairs} }}" if pairs else f"{key} = {own}")
    return "\n".join(lines) + "\n"


def main(arguments: Namespace, say: Language) -> int:
    path = Path(arguments.source)
    soils, remarks = read_lab(path, arguments.by, choices_from(arguments), arguments.strength)
    fits = {name: fit_soil(samples) for name, samples in soils.items()}
    if any("gamma" not in fit.properties for fit in fits.values()):
        remarks.append("The file has no unit weight for some soil. Add gamma to its block.")
    folder, block = output_folder(arguments, "fit"), "\n".join(_block(*item) for item in fits.items())
    write_files(folder, {"soils.toml": block, "fit.html": fit_page(say, path.name, fits, block, remarks)})
    if arguments.json:
        show_json(
            {
                name: {
                    **{key: asdict(own) for key, own in fit.properties.items()},
                    "correlation": fit.correlation,
                    "soil": fit.block(),
                }
                for name, fit in fits.items()
            }
        )
    else:
        for name, fit in fits.items():
            show_table(
                [name, say("tests"), say("mean"), say("scatter of the tests"), say("scatter to use")],
                fit_rows(say, fit),
                range(1, 5),
            )
        show(block)
    for remark in remarks:
        tell(say(remark))
    tell(say("Written to {}", folder / "fit.html"))
    return 0
