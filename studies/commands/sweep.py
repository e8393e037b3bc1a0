"""`lereng sweep`"""

from argparse import Namespace
from pathlib import Path

from ..inputs.loading import input_files
from ..language import Language
from ..report import plain, sweeps
from ..report.pages import sweep_page
from ..report.spreadsheets import as_csv
from ..results.sweep import Sweep
from ..running.assessment import check_has_parts
from ..running.sweeping import SweepRun, values_between
from .options import check_parts, choices_from, study_from
from .output import Output
from .run_summary import show_footnotes, warn
from .terminal import announce_compile, progress, show, show_json, show_table, tell

_LISTED = 20


def main(arguments: Namespace, say: Language) -> int:
    values = values_between(arguments.first, arguments.last, arguments.steps)
    study = study_from(arguments, choices_from(arguments))
    check_has_parts(study, arguments.source)
    check_parts("--slope", arguments.names, study)
    run = SweepRun(study, Path(arguments.source), arguments.key, values, arguments.names)
    output = Output(arguments, "sweep", input_files(arguments.source), say)
    if study.slopes:
        announce_compile(say)
    with progress(len(run.jobs)) as advance:
        found, whole = run.finish(advance)
    files: dict[str, str | bytes] = {"sweep.json": found.model_dump_json(), "sweep.csv": _as_csv(found)}
    if not arguments.no_report:
        files["sweep.html"] = sweep_page(say, study, found, whole)
    output.write(files)
    if arguments.json:
        show_json(found.model_dump(mode="json"))
    else:
        _show(say, found)
        show_footnotes(say, whole.model_copy(update={"annual": []}))
    warn(say, whole, say("Read them in the report."))
    if arguments.no_report and output.path("sweep.html").exists():
        tell(say("{} is from an earlier run.", output.path("sweep.html")))
    tell(say("Written to {}", output.folder if arguments.no_report else output.path("sweep.html")))
    return int(bool(found.failed))


def _as_csv(found: Sweep) -> bytes:
    rows = []
    for own in found.points:
        low, high = own.pf_interval or (None, None)
        figures = own.model_dump(mode="json", exclude={"name", "kind", "pf_interval"})
        rows.append({own.kind: own.name, **figures, "pf_low": low, "pf_high": high})
    return as_csv(rows)


def _show(say: Language, found: Sweep) -> None:
    parts = sweeps.by_part(say, found)
    show(f"{say('Changed')}: {plain.some(say, found.changed, _LISTED)}\n")
    for name, points in list(parts.items())[:_LISTED]:
        header = sweeps.header(say, found, points)
        show(name)
        show_table(header, sweeps.rows(say, found, points), range(len(header)))
    if len(parts) > _LISTED:
        show(say("All are in sweep.csv."))
    if any(own.verdict != "meets" for own in found.points):
        show("! " + say("It does not meet the requirement."))
