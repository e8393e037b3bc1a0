"""`lereng check`"""

from argparse import Namespace

from ..inputs.loading import input_files
from ..inputs.schema.table import Table
from ..language import Language
from ..report import describing
from ..report.pages import check_page
from ..running.assessment import study_cautions
from ..scenario.conditions import rules_of
from ..scenario.resolving import cautions_before_analysis
from .options import choices_from, study_from
from .output import Output
from .terminal import show, show_json, show_table, tell

_LISTED = 200


def main(arguments: Namespace, say: Language) -> int:
    study = study_from(arguments, choices_from(arguments))
    output = Output(arguments, "check", input_files(arguments.source), say)
    cautions = [*study_cautions(study), *cautions_before_analysis(study, _LISTED)]
    written = study.written()
    if study.terrain and not study.slopes and not study.walls:
        from ..inputs.gis.site import as_mapped  # Only maps need the time that rasterio takes to import.

        study = as_mapped(study)
    output.write({"check.html": check_page(say, study, cautions)})
    if arguments.json:
        show_json(written)
    else:
        groups: dict[str, list[tuple[str, Table]]] = {
            "Soils": list(study.soils.items()),
            "Slopes": describing.by_name(study.slopes),
            "Walls": describing.by_name(study.walls),
        }
        for title, items in groups.items():
            rows = [
                [name, "; ".join(f"{key} {text}" for key, text in describing.inputs_of(say, table))]
                for name, table in items[:_LISTED]
            ]
            if rows:
                show_table([say(title), f"({len(items)})"], rows)
        if study.terrain:
            show_table([say("Terrain"), ""], describing.terrain_of(say, study.terrain))
        show_table(
            [say("Conditions"), ""],
            [[say.condition(rule.name), describing.rule_of(say, rule)] for rule in rules_of(study)],
        )
        if study.rain and (record := study.rain.record):
            show(
                say(
                    "The record has {} days, {} mm in all, and {} mm on the wettest day.",
                    record.days,
                    say.number(record.total, ".1f"),
                    say.number(record.greatest, ".1f"),
                )
            )
        if study.has_assumed:
            show("* " + say("The scatter is assumed, not measured, and Pf depends strongly on it."))
    for caution in cautions:
        tell(say.caution(caution))
    tell(say("Written to {}", output.path("check.html")))
    return 0
