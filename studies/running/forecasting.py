"""A forecast for every slope of a study."""

from collections.abc import Callable
from importlib import metadata

from ..inputs.recent_rain import RecentRain
from ..inputs.schema.study import Study
from ..results.cautions import Caution, caution
from ..results.forecast import Forecast
from ..risk.forecast import forecast_slope
from .assessment import part_name
from .failures import not_computed

NOT_OFFICIAL = caution("not_official")


def forecast(study: Study, recent: RecentRain, advance: Callable[[], None]) -> Forecast:
    """The slopes come with the most dangerous from today on first. A fault in one stops no other."""
    assert study.rain
    slopes, failed = [], []
    for part in study.parts(study.slopes):
        try:
            slopes.append(forecast_slope(part, recent))
        except Exception as error:
            failed.append(not_computed(part_name(part), error))
        advance()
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
