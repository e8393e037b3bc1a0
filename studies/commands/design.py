"""`lereng design`"""

import json
from argparse import Namespace
from typing import Any

from ..design.search import MEASURES
from ..inputs.loading import input_files
from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import quote, refuse
from ..report import describing
from ..running.assessment import check_has_parts, part_name, parts_named
from ..running.outputs import file_name
from ..running.proposals import propose
from .options import check_parts, choices_from, study_from
from .output import Output
from .terminal import announce_compile, progress, show, show_json, show_table, tell


def _chosen(study: Study, names: list[str]) -> list[Study]:
    check_parts("--slope", names, study)
    parts = parts_named(study, names)
    for part in parts:
        if study.design.target_pf and not any(part.random_values()):
            raise refuse(
                "--target-pf",
                (
                    f"Nothing in {quote(part_name(part))} is random, so it has no Pf. "
                    "Give its soil a cov, or use --target-fs."
                ),
            )
    return parts


def main(arguments: Namespace, say: Language) -> int:
    study = study_from(arguments, choices_from(arguments))
    check_has_parts(study, arguments.source)
    parts, found = _chosen(study, arguments.names), []
    output = Output(arguments, "design", input_files(arguments.source), say)
    if study.slopes:
        announce_compile(say)
    with progress(len(parts)) as advance:
        for part in parts:
            found.append(propose(part, arguments.measure or MEASURES))
            advance()
    files: dict[str, str | bytes] = {}
    designs: list[dict[str, Any]] = []
    for item in found:
        for proposal in item.proposals:
            designs.append({"name": item.name, **proposal.summary()})
            if proposal.study:
                taken = [*files, *(own["file"] for own in designs if "file" in own)]
                name = file_name(f"{item.name[:80]}-{proposal.outcome.measure}", taken) + ".toml"
                files[name] = proposal.study.as_toml()
                designs[-1]["file"] = output.name_for(name, files[name], taken)
    summary = {"format": 1, "target": study.design.written(), "designs": designs}
    files["design.json"] = json.dumps(summary, allow_nan=False, indent=1)
    if not arguments.no_report:
        from ..report.pages import design_page

        files["report.html"] = design_page(say, study, found)
    output.write(files)
    if arguments.json:
        show_json(summary)
    else:
        show(describing.target(say, study) + "\n")
        rows = [[item.name, *describing.proposal_row(say, own)] for item in found for own in item.proposals]
        marked = study.has_assumed or any(item.has_assumed for item in found)
        show_table(["", say("Measure"), "", say("Quantity"), say("FS"), "Pf" + "*" * marked], rows, (3, 4, 5))
        if marked:
            show("* " + say("The scatter is assumed, not measured, and Pf depends strongly on it."))
    tell(say("Written to {}", output.folder))
    return int(any(item.before.failed for item in found))
