"""The HTML pages. Each is one file that needs no network."""

import datetime
from collections.abc import Collection, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ..inputs.fitting import SoilFit
from ..inputs.log_layers import LoggedLayer
from ..inputs.readers.logs import Log
from ..inputs.schema.study import Study
from ..language import Language
from ..results.cautions import Caution
from ..results.forecast import Forecast
from ..results.maps import Pictures, TerrainMap
from ..results.sweep import Sweep
from ..results.whole import Results
from ..running.forecasting import NOT_OFFICIAL
from ..running.proposals import Proposals
from ..scenario import conditions
from . import (
    charts,
    describing,
    drawings,
    logs,
    map_pictures,
    map_tables,
    plain,
    surfaces,
    sweeps,
    village,
    warning,
    weather,
)
from .cautioning import has_grave, listed_cautions
from .figures import as_pictures
from .front import front_of
from .verdicts import annual_text, grouped, standings, wall_standings
from .workings import workings
from .yearly import not_cleared, not_known, without_assurance

DETAILED = 12  # slopes or walls shown in full, the worst first


def _render(template: str, say: Language, **context: Any) -> str:
    loader = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    pages = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    pages.globals |= {
        "say": say,
        "n": say.number,
        "describing": describing,
        "conditions": conditions,
        "annual_text": annual_text,
        "charts": charts,
        "drawings": drawings,
        "surfaces": surfaces,
        "plain": plain,
        "weather": weather,
        "workings": workings,
        "has_grave": has_grave,
        "today": plain.date(say, datetime.date.today()),
        "verbatim": lambda name: Markup(loader.get_source(pages, name)[0]),
    }
    return pages.get_template(template).render(version=metadata.version("lereng"), **context)


def report(
    say: Language, study: Study, results: Results, detail: Collection[str] = (), files: Sequence[str] = ()
) -> str:
    """`files` are the names of those that the study was read from."""
    ranked, walls = standings(say, study, results), wall_standings(say, study, results)
    shown = {*detail, *(own.name for own in ranked[:DETAILED]), *(own.name for own in walls[:DETAILED])}
    risks = {own.slope: own for own in results.risk}
    measures, by_cost = village.ranked_measures(results)
    return _render(
        "report.html",
        say,
        study=study,
        results=results,
        files=files,
        front=front_of(say, study, results, ranked, walls),
        ranked=ranked,
        walls=walls,
        shown=shown,
        parts={own.slopes[0].name: own for own in study.parts([own for own in study.slopes if own.name in shown])},
        cautions=listed_cautions(say, results),
        meanings=weather.meanings(say, study),
        fragility=grouped(results.fragility, lambda own: own.slope),
        risks=risks,
        unassured=without_assurance(study, results, ranked),
        doubted=not_cleared(study, results, ranked),
        unknown=not_known(study, results, ranked),
        exposures=sorted((own for risk in results.risk for own in risk.exposures), key=lambda own: -own.risk),
        by_risk=sorted(ranked, key=lambda own: -risks[own.name].loss_of_life if own.name in risks else 0),
        houses=results.risk_by_house(),
        measures=measures,
        by_cost=by_cost,
        places=village.places(study, results, ranked),
        assumed=study.has_assumed,
    )


def word_report(
    say: Language, study: Study, results: Results, detail: Collection[str] = (), files: Sequence[str] = ()
) -> bytes:
    from .word import as_docx

    with as_pictures():
        return as_docx(report(say, study, results, detail, files))


def check_page(say: Language, study: Study, cautions: Sequence[Caution] = ()) -> str:
    parts = study.parts(study.slopes[: 4 * DETAILED])
    return _render("check.html", say, study=study, parts=parts, cautions=cautions, assumed=study.has_assumed)


def forecast_page(say: Language, study: Study, found: Forecast) -> str:
    words = {"warning": warning, "not_official": NOT_OFFICIAL}
    return _render("forecast.html", say, study=study, found=found, most=4 * DETAILED, **words)


def sweep_page(say: Language, study: Study, found: Sweep, whole: Results) -> str:
    context = {"cautions": listed_cautions(say, whole), "assumed": study.has_assumed, "most": DETAILED}
    return _render("sweep.html", say, study=study, found=found, sweeps=sweeps, **context)


def map_page(say: Language, study: Study, found: TerrainMap, pictures: Pictures) -> str:
    scene = map_pictures.scene(say, study, found, pictures)
    return _render("map.html", say, study=study, found=found, scene=scene, words=map_tables, roc=map_pictures.roc)


def fit_page(say: Language, title: str, fits: dict[str, SoilFit], block: str, remarks: list[str]) -> str:
    return _render("fit.html", say, title=title, fits=fits, block=block, remarks=remarks, most=DETAILED)


def log_page(
    say: Language, title: str, layered: list[tuple[Log, list[LoggedLayer]]], block: str, remarks: list[str]
) -> str:
    return _render(
        "log.html", say, title=title, layered=layered, block=block, remarks=remarks, most=DETAILED, logs=logs
    )


def design_page(say: Language, study: Study, found: list[Proposals]) -> str:
    assumed = study.has_assumed or any(own.has_assumed for own in found)
    return _render("design.html", say, study=study, found=found, assumed=assumed)
