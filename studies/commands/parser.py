"""The commands and their options, with their help in either language."""

import argparse
from datetime import date
from importlib import metadata
from pathlib import Path

from ..language import LANGUAGES, Language
from .arguments import Parser


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not sign or not key.strip():
        raise argparse.ArgumentTypeError("Write a key, an equals sign and its value, as in c=Kohesi.")
    return key.strip(), value.strip()


def _add_language(own: Parser, say: Language) -> None:
    """`language_of` has found it already, before or after the command."""
    own.option("--lang", say("English or Indonesian (default: en)"), choices=LANGUAGES)


def _add_source(own: Parser, say: Language, kinds: str | None = None) -> None:
    """A study, unless other `kinds` of file are named."""
    study = say("a .toml study, a survey sheet (.csv, .xlsx, .xls, .ods) or the name of a bundled case")
    own.argument("source", kinds or study, metavar=say("FILE") if kinds else say("STUDY"))
    table = own.add_argument_group(say("how to read the table, where it does not say"))
    table.add_argument("--sheet", metavar=say("NAME"), help=say("only this sheet"))
    for option, value, purpose in (
        ("--column", say("KEY=HEADER"), say("the key has this header or letter")),
        ("--unit", say("KEY=UNIT"), say("the key has this unit")),
    ):
        table.add_argument(option, type=_pair, action="append", default=[], metavar=value, help=purpose)
    table.add_argument("--encoding", metavar=say("NAME"), help=say("of a text file, such as cp1252"))
    own.flag("--json", say("print JSON, and nothing else, on standard output"))


def _add_folder(own: Parser, say: Language, suffix: str) -> None:
    own.option("--out", say("where to write (default: NAME-{})", suffix), type=Path, metavar=say("DIR"))


def _add_report(own: Parser, say: Language, suffix: str) -> None:
    _add_folder(own, say, suffix)
    own.flag("--no-report", say("skip the HTML"))


def _add_analysis(own: Parser, say: Language, suffix: str) -> None:
    _add_source(own, say)
    _add_report(own, say, suffix)
    own.option("--samples", say("samples to start with; more follow if Pf is not yet precise"), type=int, metavar="N")
    own.option("--seed", say("random seed (default: the study's, or 1)"), type=int, metavar="N")


def _add_choice_of_parts(own: Parser, say: Language) -> None:
    purpose = say("only this slope or wall (default: all)")
    own.options.add_argument(
        "--slope", "--wall", dest="names", action="append", default=[], metavar=say("NAME"), help=purpose
    )


def _app(own: Parser, say: Language) -> None:
    own.argument("study", say("a study, a survey sheet or a bundled case to open"), nargs="?", metavar=say("STUDY"))
    own.option("--port", say("default: any that is free"), type=int, default=0, metavar="N")
    own.flag("--no-browser", say("only print the address"))


def _run(own: Parser, say: Language) -> None:
    _add_analysis(own, say, "results")
    own.flag("--docx", say("also write the report for Word"))
    own.repeated("--detail", say("show this slope in full in a long report"), metavar=say("NAME"))
    own.flag("--slices", say("also write each critical surface's table of slices"))
    own.option("--scheduler", say("run the slopes on this Dask scheduler"), metavar=say("ADDRESS"))


def _sweep(own: Parser, say: Language) -> None:
    _add_analysis(own, say, "sweep")
    own.argument("key", say("the input, such as angle, clay.c or conditions.wet.kh"), metavar=say("KEY"))
    own.argument("first", say("its first value, in m, kPa, kN/m3 or degrees"), type=float, metavar=say("FROM"))
    own.argument("last", say("its last value"), type=float, metavar=say("TO"))
    own.option("--steps", say("how many values (default: 9)"), type=int, default=9, metavar="N")
    _add_choice_of_parts(own, say)


def _design(own: Parser, say: Language) -> None:
    _add_analysis(own, say, "design")
    _add_choice_of_parts(own, say)
    own.option("--condition", say("only in this condition (default: all)"), metavar=say("NAME"))
    own.option("--target-fs", say("least FS (default: the required FS)"), type=float, metavar=say("FS"))
    own.option("--target-pf", say("greatest Pf"), type=float, metavar="PF")
    measures = ("wall", "cut", "drain", "nails", "piles", "plants")
    own.option("--measure", say("only this measure (default: all)"), action="append", choices=measures)


def _forecast(own: Parser, say: Language) -> None:
    _add_source(own, say)
    _add_report(own, say, "forecast")
    rain = say("daily rain of the last weeks; days after today are forecasts (may be repeated)")
    own.option("--rain", rain, type=Path, action="append", required=True, metavar=say("FILE"))
    own.option("--today", say("default: this computer's date"), type=date.fromisoformat, metavar="YYYY-MM-DD")
    own.option("--date-order", say("of the file's dates, where that is in doubt"), choices=("dmy", "mdy"))
    own.option("--year", say("of a table that names none"), type=int, choices=range(1800, 2201), metavar=say("YEAR"))
    own.option("--section", say("the station, in a record of several"), metavar=say("NAME"))


def _map(own: Parser, say: Language) -> None:
    _add_source(
        own, say, say("a DEM (GeoTIFF or ESRI ASCII), a .toml study with [terrain], or the name of a bundled case")
    )
    _add_report(own, say, "map")
    own.argument("tiles", say("more tiles of the same DEM"), nargs="*", type=Path, metavar=say("FILE"))
    for option, purpose in (
        ("--houses", say("the houses to rank: GeoJSON, KML, a sheet, .shp or .gpkg")),
        ("--slides", say("past slides, in the same forms, to score and calibrate the map")),
        ("--area", say("polygons to clip the map to")),
    ):
        own.option(option, purpose, type=Path, metavar=say("FILE"))
    own.option("--crs", say("the DEM's coordinate system, as EPSG:32749 or 'UTM 49S'"), metavar=say("CODE"))
    own.option("--band", say("the DEM's band of heights"), type=int, metavar="N")
    own.option("--nodata", say("the DEM's figure for no data, or none (default: found out)"), metavar=say("VALUE"))
    own.option("--scheduler", say("run the tiles on this Dask scheduler"), metavar=say("ADDRESS"))


def _check(own: Parser, say: Language) -> None:
    _add_source(own, say)
    _add_folder(own, say, "check")


def _fit(own: Parser, say: Language) -> None:
    _add_source(own, say, say("lab results in a sheet or an AGS file, or a cone (sondir) or SPT log"))
    _add_folder(own, say, "fit")
    own.option("--by", say("in AGS, the GEOL heading that tells soils apart, as GEOL_LEG"), metavar=say("HEADING"))
    strengths = ("peak", "residual", "undrained")
    own.option("--strength", say("of lab tests (default: peak)"), choices=strengths, default="peak")
    own.option("--soil", say("of a whole log (default: as described, or by the cone)"), choices=("clay", "sand"))
    parts = say("PISTON"), say("CONE"), say("SLEEVE")
    own.option("--areas", say("of the rig, for dial readings"), type=float, nargs=3, metavar=parts)


def _slices(own: Parser, say: Language) -> None:
    _add_source(own, say, say("a table with b, alpha, W, u, c and phi"))


def _init(own: Parser, say: Language) -> None:
    purpose = say("a .toml, .xlsx or .csv (default: study.toml)")
    own.argument("path", purpose, nargs="?", type=Path, default=Path("study.toml"), metavar=say("FILE"))


def _cases(own: Parser, say: Language) -> None:
    own.argument("name", say("the case to copy"), nargs="?", metavar=say("NAME"))
    own.argument("path", say("where to copy it (default: NAME.toml)"), nargs="?", type=Path, metavar=say("FILE"))


def parser_of_commands(say: Language) -> Parser:
    parser = Parser(
        say, prog="lereng", description=say("Slope stability: FS, the probability of failure, and what drives it.")
    )
    parser.option(
        "--version", say("show the version"), action="version", version=f"lereng {metadata.version('lereng')}"
    )
    _add_language(parser, say)
    commands = parser.add_subparsers(dest="command", title=say("commands"), metavar=say("COMMAND"), prog="lereng")
    for name, purpose, add_options in (
        ("app", say("draw a slope in the browser and watch its Pf change"), _app),
        ("run", say("analyse a study and write its report"), _run),
        ("sweep", say("FS and Pf over a range of one input"), _sweep),
        ("design", say("find the least wall, cut, drain, nails, piles or planting that meets a target"), _design),
        ("forecast", say("Pf day by day from recent and coming rain"), _forecast),
        ("map", say("map Pf and run-out from a DEM, and rank the houses"), _map),
        ("check", say("show what was read, and draw the sections"), _check),
        ("fit", say("turn lab results or a site log into soils"), _fit),
        ("slices", say("FS by each method from a table of slices"), _slices),
        ("init", say("write a study or a survey sheet to start from"), _init),
        ("cases", say("list the bundled cases, or copy one out"), _cases),
    ):
        own = commands.add_parser(name, help=purpose, description=purpose, say=say)
        _add_language(own, say)
        add_options(own, say)
    return parser


def where_to_begin(say: Language) -> str:
    """Each example keeps to the language that it is shown in."""
    sheet, ending = say("village.xlsx"), "" if say.code == "en" else f" --lang {say.code}"
    examples = {
        "app": say("draw a slope in the browser and watch its Pf change"),
        "run prampelan": say("see the report of a real village"),
        f"init {sheet}": say("start a sheet, to fill in with your own slopes"),
        f"run {sheet}": say("analyse them"),
        "map desa-contoh": say("see a map of an invented village"),
    }
    commands = {f"lereng {command}{ending}": purpose for command, purpose in examples.items()}
    commands[f"lereng{ending} --help"] = say("list every command")
    width = max(map(len, commands))
    lines = [f"  {command:<{width}}  {purpose}" for command, purpose in commands.items()]
    other = "Bahasa Indonesia: lereng --lang id" if say.code == "en" else "English: lereng --lang en"
    return "\n".join([say("Lereng tells how likely a slope is to fail. To begin:"), "", *lines, "", other, ""])
