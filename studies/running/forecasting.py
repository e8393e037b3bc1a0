"""A forecast for every slope of a study."""

from collections.abc import Callable
from importlib import metadata

from ...models.kernels.threads import over_rows
from ..inputs.recent_rain import RecentRain
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from ..results.forecast import Forecast, SlopeForecast
from ..results.whole import NotComputed
from ..risk.forecast import forecast_slope
from .assessment import part_name
from .failures import not_computed

NOT_OFFICIAL = caution("not_official")


def forecast(study: Study, recent: RecentRain, advance: Callable[[], None]) -> Forecast:
    """The slopes come with the most dangerous from today on first. A fault in one stops no other."""
    assert study.rain
    parts = study.parts(study.slopes)
    found: dict[int, SlopeForecast | NotComputed] = {}

    def task(rows: slice) -> None:
        try:
            found[rows.start] = forecast_slope(parts[rows.start], recent)
        except Exception as error:
            found[rows.start] = not_computed(part_name(parts[rows.start]), error)
        advance()

    over_rows(task, len(parts), 1)  # One slope's Python runs beside another's kernels.
    slopes = [own for _, own in sorted(found.items()) if isinstance(own, SlopeForecast)]
    failed = [own for _, own in sorted(found.items()) if isinstance(own, NotComputed)]
    cautions: list[Caution] = [*recent.cautions, *map(Caution.of_sentence, study.remarks)]
    if any(not wall.slope for wall in study.walls):
        cautions.append(caution("unused_in_lone_wall", key="rain"))
    return Forecast(
        version=metadata.version("lereng"),
        title=study.title,
        notice=NOT_OFFICIAL.english,
        today=recent.today,
        levels=sorted(study.rain.levels),
        rain=recent.days[recent.first_shown :],
        gaps=recent.gaps,
        slopes=sorted(slopes, key=lambda own: -own.worst_from(recent.today).pf),
        failed=failed,
        cautions=cautions,
    )
