"""The HTML pages. Each is one file that needs no network."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, Protocol, TypeVar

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
from ..results.risk import SlopeRisk
from ..results.slopes import SlopeResult
from ..results.verdict import wall_level
from ..results.walls import WallResult
from ..results.whole import Results
from ..running.forecasting import NOT_OFFICIAL
from ..running.proposals import Proposals
from ..scenario import conditions
from . import charts, describing, drawings, logs, map_pictures, map_tables, village, warning
from .figures import short
from .verdicts import annual_text, standings

DETAILED = 12  # slopes or walls shown in full, the worst first


class _OfSlope(Protocol):
    slope: str


T = TypeVar("T", bound=_OfSlope)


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
        "verbatim": lambda name: Markup(loader.get_source(pages, name)[0]),
    }
    return pages.get_template(template).render(version=metadata.version("lereng"), wall_level=wall_level, **context)


def _by_slope(items: Sequence[T]) -> dict[str, list[T]]:
    grouped = defaultdict(list)
    for item in items:
        grouped[item.slope].append(item)
    return grouped


def _section(
    say: Language, part: Study, results: list[SlopeResult], before: Study | None = None, risk: SlopeRisk | None = None
) -> Markup:
    """Each condition's critical surface by the limit state's method, and each other method's in the worst condition."""
    surfaces: list[drawings.Drawn] = []
    worst = min(results, key=lambda own: own.first_fs)
    for number, result in enumerate(results):
        for count, (method, surface) in enumerate(result.surfaces.items()):
            label = f"{short(say.condition(result.condition))}, {say.method(method)} {say.number(result.fs[method])}"
            if count == 0 or result is worst:
                style = "-" if count == 0 else ("--", ":", "-.")[(count - 1) % 3]
                surfaces.append(drawings.Drawn(label, surface, number, style))
    ground = before.slopes[0].section().ground if before else None
    holds = next(iter(worst.works.values()), [])
    return drawings.draw_section(say, part, [own.condition for own in results], surfaces, ground, risk, holds)


def _mechanisms(say: Language, part: Study, result: SlopeResult) -> Markup:
    surfaces: list[drawings.Drawn] = []
    for number, own in enumerate(result.mechanisms[:6]):
        beta = "" if own.beta is None else f", β {say.beta(own.beta)}"
        share = say("{}% of failures", say.number(100 * own.share, ".0f"))
        surfaces.append(drawings.Drawn(share + beta, own.surface, number))
    return drawings.draw_section(say, part, [result.condition], surfaces)


def report(say: Language, study: Study, results: Results, detail: Collection[str] = ()) -> str:
    ranked, slopes = standings(say, study, results), {slope.name: slope for slope in study.slopes}
    walls: dict[str, list[WallResult]] = defaultdict(list)
    for own in sorted(results.walls, key=lambda own: -(own.pf or 0.0)):
        walls[own.wall].append(own)
    order, shown = (
        list(study.all_conditions),
        {*detail, *(own.name for own in ranked[:DETAILED]), *list(walls)[:DETAILED]},
    )
    measures, by_cost = village.ranked_measures(results)
    risks = {own.slope: own for own in results.risk}
    return _render(
        "report.html",
        say,
        study=study,
        results=results,
        ranked=ranked,
        section=_section,
        mechanisms=_mechanisms,
        parts={own.slopes[0].name: own for own in study.parts([slopes[name] for name in slopes if name in shown])},
        walls=[
            (wall, sorted(walls[wall.name], key=lambda own: order.index(own.condition)), wall.name in shown)
            for wall in study.walls
            if wall.name in walls
        ],
        fragility=_by_slope(results.fragility),
        risks=risks,
        exposures=sorted((own for risk in results.risk for own in risk.exposures), key=lambda own: -own.risk),
        by_risk=sorted(ranked, key=lambda own: -risks[own.name].loss_of_life if own.name in risks else 0),
        houses=results.risk_by_house(),
        measures=measures,
        by_cost=by_cost,
        first_measure=max(measures, key=lambda pair: (risks[pair[0]].risk, pair[1].meets_target), default=None),
        places=village.places(study, results),
        assumed=study.has_assumed,
    )


def check_page(say: Language, study: Study, cautions: Sequence[Caution] = ()) -> str:
    parts = study.parts(study.slopes[: 4 * DETAILED])
    return _render("check.html", say, study=study, parts=parts, cautions=cautions, assumed=study.has_assumed)


def forecast_page(say: Language, study: Study, found: Forecast) -> str:
    words = {"warning": warning, "not_official": NOT_OFFICIAL}
    return _render("forecast.html", say, study=study, found=found, most=4 * DETAILED, **words)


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
    return _render("design.html", say, study=study, found=found, section=_section, assumed=assumed)
