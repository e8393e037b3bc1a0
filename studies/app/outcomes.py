"""What a finished job found, read from its files and worded for the page."""

import json

from ..design.candidates import KINDS
from ..language import Language
from ..results.forecast import Forecast
from ..results.whole import Results, read_results
from ..running.forecasting import NOT_OFFICIAL
from . import wording
from .faults import Reply
from .folder import Tables
from .jobs import Job
from .opening import document_of
from .refusals import Refusal

_LISTED = 200


def outcome(say: Language, job: Job) -> Reply:
    if job.state != "done" or not job.summary.exists():
        raise Refusal("no_job")
    files = sorted(path.name for path in job.out.iterdir() if path.is_file())
    report = "forecast.html" if job.order.command == "forecast" else "report.html"
    found = {"run": _run, "design": _design, "forecast": _forecast, "map": _map}[job.order.command](say, job)
    return {"files": files, "report": report, "cautions": [], "failed": []} | found


def _run(say: Language, job: Job) -> Reply:
    results = read_results(job.summary)
    ranked = wording.verdicts(say, job.study, results)
    return {
        "ranked": ranked[:_LISTED],
        "count": len(ranked),
        "cautions": wording.caution_texts(say, results.cautions),
        "failed": wording.failure_texts(say, results),
    }


def _design(say: Language, job: Job) -> Reply:
    designs = json.loads(job.summary.read_text("utf-8"))["designs"]
    return {"designs": [_one_design(say, job, own) for own in designs]}


def _one_design(say: Language, job: Job, design: Tables) -> Reply:
    """Its Pf is left to the page's own analysis once it is tried, which has the interval that the summary lacks."""
    found = {"measure": say.term(f"measure_{design['measure']}"), "needed": design["needed"]}
    if "file" not in design:
        return found
    return found | {
        "description": say(design["description"]),
        "quantity": " + ".join(
            f"{say.number(own, '.4g')} {KINDS[key].unit}" for key, own in design["quantities"].items()
        ),
        "meets_target": design["meets_target"],
        "level": design["verdict"],
        "fs": wording.fs_text(say, design["fs"], job.study.analysis.required_fs),
        "tables": (tables := document_of(job.out / design["file"], design["file"]).tables),
        "notes": [say(own) for own in tables.get("notes", [])[1:]],
    }


def _forecast(say: Language, job: Job) -> Reply:
    found, slopes = Forecast.model_validate_json(job.summary.read_bytes()), []
    for slope in found.slopes[:_LISTED]:
        worst = slope.worst_from(found.today)
        pf = wording.chance_text(say, max(worst.pf, slope.least_pf), is_bound=worst.pf < slope.least_pf)
        slopes.append({"name": slope.slope, "level": worst.level, "date": str(worst.date), "pf": pf})
    return {
        "forecast": {
            "slopes": slopes,
            "levels": len(found.levels),
            "today": str(found.today),
            "notice": say.caution(NOT_OFFICIAL),
            "assumed": job.study.has_assumed,
        },
        "cautions": wording.caution_texts(say, found.cautions),
        "failed": wording.failure_texts(say, Results(failed=found.failed)),
    }


def _map(say: Language, job: Job) -> Reply:
    from .map_view import map_view  # Only maps need the time that rasterio takes to import.

    return map_view(say, job.out)


def section_of(job: Job, house: str) -> Tables:
    """The map's study of sections, with only the one through this house."""
    path = job.out / "sections.toml"
    tables = document_of(path, path.name).tables if job.state == "done" and path.exists() else {}
    slopes = [own for own in tables.get("slopes", []) if own["name"] == house]
    if not slopes:
        raise Refusal("no_section", name=house[:80])
    houses = [own for own in tables.pop("houses", []) if own["slope"] == house]
    return tables | {"title": house, "slopes": slopes} | ({"houses": houses} if houses else {})
