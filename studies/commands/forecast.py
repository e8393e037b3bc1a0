"""`lereng forecast`"""

import datetime
from argparse import Namespace

from ..inputs.loading import input_files
from ..inputs.readers.daily_rain import DailyRain
from ..inputs.readers.rain import read_rain
from ..inputs.recent_rain import recent_rain
from ..inputs.schema.consistency import rain_faults
from ..inputs.schema.study import Study
from ..inputs.schema.village import Rain
from ..language import Language
from ..language.errors import Fault, InputError, quote, refuse
from ..report import warning
from ..results.forecast import Forecast
from ..running.forecasting import NOT_OFFICIAL, forecast
from .options import choices_from, study_from
from .output import Output
from .terminal import announce_compile, progress, show, show_json, show_table, tell

_SIDE_BY_SIDE, _LISTED = 6, 20  # slopes


def main(arguments: Namespace, say: Language) -> int:
    study, daily = _with_rain(study_from(arguments), arguments.source), DailyRain()
    for path in arguments.rain:
        read_rain(path, daily, arguments.date_order, arguments.year, choices_from(arguments))
    if not daily.depths:
        raise refuse(arguments.rain[0], "No day of the record was measured. Add the last weeks' rain.")
    recent = recent_rain(daily, arguments.today or datetime.date.today())
    output = Output(arguments, "forecast", [*input_files(arguments.source), *arguments.rain], say)
    announce_compile(say)
    with progress(len(study.slopes)) as advance:
        found = forecast(study, recent, advance)
    files = {"forecast.json": found.model_dump_json()}
    if not arguments.no_report:
        from ..report.pages import forecast_page  # Matplotlib is slow to import.

        files["forecast.html"] = forecast_page(say, study, found)
    output.write(files)
    if arguments.json:
        show_json(found.model_dump(mode="json"))
    else:
        _show(say, found)
    for caution in found.cautions:
        tell(say.caution(caution))
    for own in found.failed:
        failure = say("{} could not be computed, and must not be taken as safe.", quote(own.name))
        tell(f"{failure} {say.caution(own.cautions[0])}")
    if arguments.no_report and output.path("forecast.html").exists():
        tell(say("{} is from an earlier run.", output.path("forecast.html")))
    tell(say("Written to {}", output.folder if arguments.no_report else output.path("forecast.html")))
    return int(bool(found.failed))


def _with_rain(study: Study, source: str) -> Study:
    """A study needs no rain of its own, but its soils must say how they take it in."""
    if not study.slopes:
        raise refuse(source, "A forecast needs a slope. Add one.")
    if faults := [Fault(f"{source}, {key}", message) for key, message in rain_faults(study)]:
        raise InputError(*faults)
    return study.model_copy(update={"rain": study.rain or Rain.model_validate({})})


def _show(say: Language, found: Forecast) -> None:
    slopes = found.slopes[:_SIDE_BY_SIDE]
    rows = [
        [str(day.date), warning.rain_text(say, day), *(warning.day_text(say, own, own.days[number]) for own in slopes)]
        for number, day in enumerate(found.rain)
    ]
    rows.append([say("Then, if dry"), "", *(warning.day_text(say, own, own.afterwards) for own in slopes)])
    rows.append([say("No rain"), "", *(warning.pf_text(say, own, own.pf_without_rain) for own in slopes)])
    show(say("Pf by day, with its warning level in brackets"))
    show_table([say("Date"), say("Rain (mm)"), *(own.slope for own in slopes)], rows, range(1, 2 + len(slopes)))
    rows = []
    for own in found.slopes[:_LISTED]:
        worst = own.worst_from(found.today)
        level = warning.level_text(say, worst.level, len(found.levels))
        rows.append(
            [
                own.slope,
                level,
                warning.when(say, own, worst),
                warning.next_level(say, own),
                ", ".join(worst.houses[:_LISTED]),
            ]
        )
    header = [say("Slope"), say("Level from today on"), say("Worst day"), say("Further rain"), say("Houses concerned")]
    show_table(header, rows)
    if len(found.slopes) > _LISTED:
        show(say("These are the worst {} of {} slopes.", _LISTED, len(found.slopes)))
    show(say.caution(NOT_OFFICIAL))
