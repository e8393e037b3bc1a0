"""`lereng map`"""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..inputs.gis.site import open_site
from ..inputs.loading import input_files, is_study, read_study
from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import refuse
from ..report import map_tables
from ..results.maps import TerrainMap
from ..running.loading import from_tables
from ..running.mapping import Made, MapRun
from .options import choices_from
from .output import Output
from .terminal import progress, show, show_json, show_table, tell

_LISTED = 20
_OWN_FILES = ("houses.csv", "houses.geojson", "sections.toml", "report.html", "calibrated.tif", "pf_*.tif", "fs_*.tif")


def main(arguments: Namespace, say: Language) -> int:
    study, path = _study(arguments)
    assert study.terrain
    inputs = [path.parent / name for name in study.terrain.files()]
    inputs += input_files(arguments.source) if is_study(arguments.source) else []
    with open_site(study, path) as site:
        output = Output(arguments, "map", inputs, say)
        run = MapRun(site, output.folder)
        made = _made(run, arguments.scheduler, say)
    files = _files(made, site.study, output, say, has_report=not arguments.no_report)
    output.write(files)
    run.saved.clear()
    if arguments.json:
        show_json(_with_names(made, output).model_dump(mode="json"))
    else:
        _show(say, made.record, study)
    for caution in made.record.cautions:
        tell(say.caution(caution))
    for earlier in output.others(_OWN_FILES):
        tell(say("{} is from an earlier run.", earlier))
    tell(say("Written to {}", output.folder if arguments.no_report else output.path("report.html")))
    return 0


def _study(arguments: Namespace) -> tuple[Study, Path]:
    """With the options laid over its terrain. A DEM by itself is a study that has nothing else."""
    if is_study(arguments.source):
        tables, path = read_study(arguments.source)
    else:
        tables, path = {"terrain": {"dem": Path(arguments.source).name}}, Path(arguments.source)
    if not isinstance(terrain := tables.get("terrain"), dict):
        raise refuse(path, "A map needs a DEM. Name one in place of the study, or add a [terrain] table.")

    def named(file: Path) -> str:
        return Path(os.path.abspath(file)).as_posix()

    if arguments.tiles:
        first = terrain.get("dem", [])
        terrain["dem"] = [*(first if isinstance(first, list) else [first]), *map(named, arguments.tiles)]
    choices: dict[str, Any] = choices_from(arguments).written()
    sheets = [key for key in ("houses", "slides") if getattr(arguments, key)]
    if choices and len(sheets) != 1:
        raise refuse(path, "These choices are for one file, of --houses or --slides. Put them in a study file instead.")
    terrain |= {key: {"file": named(getattr(arguments, key)), **choices} for key in sheets}
    terrain |= {"area": named(arguments.area)} if arguments.area else {}
    terrain |= {key: own for key in ("crs", "band", "nodata") if (own := getattr(arguments, key)) is not None}
    return from_tables(tables, path), path


def _made(run: MapRun, scheduler: str | None, say: Language) -> Made:
    if run.rain_steps:
        tell(say("Following the rain into the soil. It takes a few minutes for each zone."))
    with progress(max(run.rain_steps, 1)) as advance:
        model = run.model(advance)
    tell(say("Mapping {} by {} cells.", *run.site.frame.shape))
    with progress(2 * len(run.cores), every=len(run.cores) > 1) as advance:
        run.map_tiles(model, scheduler, advance)
        made = run.finish(model, advance)
    if run.resumed:
        tell(say("{} of {} are unchanged, and were taken from the last run.", run.resumed, len(run.cores)))
    return made


def _with_names(made: Made, output: Output) -> TerrainMap:
    """Its layers' files as they are written, which is otherwise where the user has one of the same name."""
    names = {name: output.name_for(name, path, made.rasters) for name, path in made.rasters.items()}
    lead, *layers = (
        own.model_copy(update={"file": names[own.file], "fs_file": names.get(own.fs_file or "")})
        for own in (made.record.lead, *made.record.layers)
    )
    return made.record.model_copy(update={"lead": lead, "layers": layers})


def _files(made: Made, study: Study, output: Output, say: Language, has_report: bool) -> dict[str, str | bytes | Path]:
    files: dict[str, str | bytes | Path] = {**made.rasters, "map.json": _with_names(made, output).model_dump_json()}
    if houses := made.record.houses:
        files |= {"houses.csv": map_tables.houses_csv(houses), "houses.geojson": map_tables.houses_geojson(houses)}
    if made.sections:
        files["sections.toml"] = made.sections
    if has_report:
        from ..report.pages import map_page  # Matplotlib is slow to import.

        files["report.html"] = map_page(say, study, made.record, made.pictures)
    return files


def _show(say: Language, found: TerrainMap, study: Study) -> None:
    star = "*" * bool(found.assumed)
    rows = [[map_tables.layer_name(say, own, study), say.chance(own.mean_pf) + star, own.file] for own in found.layers]
    show_table([say("Layer"), say("Mean Pf"), say("File")], rows, [1])
    rows = [[own.name, say.number(own.hectares, ".1f"), map_tables.first_input(say, own)] for own in found.zones]
    show_table([say("Zone"), "ha", say("Matters most")], rows, [1])
    if found.skill:
        rows = [[name, map_tables.auc_text(say, own)] for name, own in map_tables.scores(say, found.skill).items()]
        show_table([say("Against {} past slides", found.skill.slides), "AUC (95%)"], rows)
    if ranked := [own for own in found.houses if own.rank]:
        show(f"{say('Visit first')} ({map_tables.layer_name(say, found.lead, study)})")
        rows = [
            [str(own.rank), own.name, map_tables.chance_text(say, own), map_tables.threat(say, own)]
            for own in ranked[:_LISTED]
        ]
        show_table(["", say("House"), say("Chance"), say("Threat")], rows, [0, 2])
        if len(ranked) > _LISTED:
            show(say("These are the worst {} of {} houses.", _LISTED, len(ranked)))
    if found.assumed:
        show("* " + say("The scatter is assumed, not measured, and Pf depends strongly on it."))
