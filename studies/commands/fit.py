"""`lereng fit`"""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from ..inputs.fitting import fit_soil
from ..inputs.readers.lab import read_lab
from ..inputs.readers.telling_tests import is_log
from ..language import Language
from ..report.describing import fit_rows
from ..report.pages import fit_page
from ..report.soil_blocks import soil_block
from . import fit_log
from .options import choices_from
from .output import Output
from .terminal import show, show_json, show_table, tell


def main(arguments: Namespace, say: Language) -> int:
    path = Path(arguments.source)
    if is_log(path, choices_from(arguments)):
        return fit_log.main(arguments, say)
    soils, remarks = read_lab(path, arguments.by, choices_from(arguments), arguments.strength)
    fits = {name: fit_soil(samples) for name, samples in soils.items()}
    if any("gamma" not in fit.properties for fit in fits.values()):
        remarks.append("The file has no unit weight for some soil. Add gamma to its block.")
    block = "\n".join(soil_block(name, fit.block()) for name, fit in fits.items())
    output = Output(arguments, "fit", [path], say)
    output.write({"soils.toml": block, "fit.html": fit_page(say, path.name, fits, block, remarks)})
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
    tell(say("Written to {}", output.path("fit.html")))
    return 0
