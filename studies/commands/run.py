"""`lereng run`"""

import functools
from argparse import Namespace

from ..analysis.states.section import solutions
from ..inputs.loading import input_files
from ..inputs.schema.study import Study
from ..language import Language
from ..report import spreadsheets
from ..report.verdicts import standings
from ..report.village import geojson
from ..report.yearly import not_cleared, not_known
from ..results.whole import Results
from ..running.assessment import check_has_parts
from ..running.cluster import on_cluster
from ..running.district import Run, on_this_machine
from ..running.outputs import file_name
from ..scenario.conditions import rule_in
from ..scenario.resolving import resolve_slope
from ..scenario.slopes import SectionScenario
from .options import check_parts, choices_from, study_from
from .output import Output
from .run_summary import show_results, warn
from .terminal import announce_compile, progress, show_json, tell


def main(arguments: Namespace, say: Language) -> int:
    study = study_from(arguments, choices_from(arguments))
    check_has_parts(study, arguments.source)
    check_parts("--detail", arguments.detail, study)
    output = Output(arguments, "results", input_files(arguments.source), say)
    run = Run(study, output.folder)
    if run.saved:
        tell(say("{} of {} are unchanged, and were taken from the last run.", len(run.saved), len(run.parts)))
    if study.slopes and not arguments.scheduler and len(run.saved) < len(run.parts):
        announce_compile(say)
    with progress(len(run.parts), len(run.saved)) as advance:
        results = run.finish(
            functools.partial(on_cluster, arguments.scheduler) if arguments.scheduler else on_this_machine,
            advance,
        )
    files = _files(arguments, say, study, results)
    output.write(files)
    output.set_aside("slices")
    run.forget_others()
    if arguments.json:
        show_json(results.model_dump(mode="json"))
    else:
        show_results(say, study, results)
    warn(say, results, say("Read them in the report or in results.xlsx."))
    for name in ("report.html", "report.docx", "village.geojson"):
        if name not in files and output.path(name).exists():
            tell(say("{} is from an earlier run.", output.path(name)))
    tell(say("Written to {}", output.folder if arguments.no_report else output.path("report.html")))
    return int(bool(results.failed))


def _files(arguments: Namespace, say: Language, study: Study, results: Results) -> dict[str, str | bytes]:
    slopes = standings(say, study, results)
    doubted, unknown = not_cleared(study, results, slopes), not_known(study, results, slopes)
    files: dict[str, str | bytes] = {
        "results.json": results.to_json(),
        "results.csv": spreadsheets.as_csv(spreadsheets.known_rows(results, unknown)),
        "results.xlsx": spreadsheets.results_workbook(say, results, doubted, unknown),
    }
    if features := geojson(study, results, slopes):
        files["village.geojson"] = features
    if arguments.docx or not arguments.no_report:
        from ..report import pages  # Matplotlib is slow to import.

        sources = list(dict.fromkeys(path.name for path in input_files(arguments.source)))
        if not arguments.no_report:
            files["report.html"] = pages.report(say, study, results, arguments.detail, sources)
        if arguments.docx:
            files["report.docx"] = pages.word_report(say, study, results, arguments.detail, sources)
    return files | _slice_files(study, results) if arguments.slices else files


def _slice_files(study: Study, results: Results) -> dict[str, bytes]:
    slopes = {slope.name: slope for slope in study.slopes}
    files: dict[str, bytes] = {}
    for result in results.results:
        scenario = resolve_slope(study, slopes[result.slope], rule_in(study, result.condition))
        solved = solutions(scenario) if isinstance(scenario, SectionScenario) else {}
        for method, solution in solved.items():
            if solution:
                name = file_name(f"{result.slope[:50]}-{result.condition[:25]}-{method}", files)
                files[f"slices/{name}.csv"] = spreadsheets.slices_csv(solution.table.settled(method))
    return files
