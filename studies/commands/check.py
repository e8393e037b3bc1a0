"""`lereng check`"""

from argparse import Namespace

from ..inputs.loading import load
from ..inputs.schema.table import Table
from ..language import Language
from ..report import describing
from ..report.pages import check_page
from ..risk.rainfall import record_warnings
from ..running.outputs import write_files
from .terminal import output_folder, show, show_json, show_table, tell

_LISTED = 200


def main(arguments: Namespace, say: Language) -> int:
    study = load(arguments.source)
    folder = output_folder(arguments, "check")
    write_files(folder, {"check.html": check_page(say, study)})
    if arguments.json:
        show_json(study.written())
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
        show_table(
            [say("Conditions"), ""],
            [[say.condition(name), describing.rule_of(say, name, own)] for name, own in study.all_conditions.items()],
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
    for remark in [*study.remarks, *record_warnings(study.rain)]:
        tell(say(remark))
    tell(say("Written to {}", folder / "check.html"))
    return 0
