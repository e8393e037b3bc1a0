"""`lereng fit` on a cone or SPT log."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..inputs.log_layers import LoggedLayer, layers_of, of_known_soil, remarks_on
from ..inputs.readers.logs import Areas, read_logs
from ..language import Language
from ..language.errors import refuse
from ..report.logs import layer_header, layer_row, layers_line
from ..report.pages import log_page
from ..report.soil_blocks import soil_block
from .options import choices_from
from .output import Output
from .terminal import show, show_json, show_table, tell


def _summary(layer: LoggedLayer) -> dict[str, Any]:
    place = {"top": layer.top, "bottom": layer.bottom, "behaviour": layer.behaviour}
    return place | {layer.key: asdict(layer.strength) | layer.errors._asdict(), "soil": layer.block()}


def main(arguments: Namespace, say: Language) -> int:
    path, areas = Path(arguments.source), Areas(*arguments.areas) if arguments.areas else None
    if areas and not all(0 < area < 1e5 for area in areas):
        raise refuse("--areas", "Each area must be above 0. Give them in cm2.")
    logs, remarks = read_logs(path, choices_from(arguments), areas)
    logs, untold = (logs, []) if arguments.soil else of_known_soil(logs)
    if not logs:
        raise refuse(
            path, 'Nothing tells clay from sand. Add a column "description", or give --soil clay or --soil sand.'
        )
    layered = [(log, layers_of(log, arguments.soil)) for log in logs]
    every = [layer for _, layers in layered for layer in layers]
    remarks = [*remarks_on(logs, every), *untold, *remarks]
    blocks = [
        text for _, own in layered for text in (*(soil_block(it.name, it.block()) for it in own), layers_line(own))
    ]
    block, output = "\n".join(blocks), Output(arguments, "fit", [path], say)
    output.write({"soils.toml": block, "fit.html": log_page(say, path.name, layered, block, remarks)})
    if arguments.json:
        show_json({layer.name: _summary(layer) for layer in every})
    else:
        show_table(layer_header(say), [layer_row(say, layer) for layer in every], range(3, 8))
        show(block)
    for remark in remarks:
        tell(say(remark))
    tell(say("Written to {}", output.path("fit.html")))
    return 0
