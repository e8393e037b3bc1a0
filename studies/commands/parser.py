"""The commands and their options."""

import argparse
from datetime import date
from importlib import metadata
from pathlib import Path

from ..language import LANGUAGES

_STUDY = "a .toml study, a survey sheet (.csv, .xlsx, .xls, .ods) or the name of a bundled case"


def _add_analysis_options(run: argparse.ArgumentParser, design: argparse.ArgumentParser) -> None:
    for own in (run, design):
        own.add_argument(
            "--samples",
            type=int,
            metavar="N",
            help="samples to start with; more follow if Pf is not yet precise",
        )
        own.add_argument("--seed", type=int, metavar="N", help="random seed (default: the study's, or 1)")
        own.add_argument("--no-report", action="store_true", help="skip the HTML")
    run.add_argument(
        "--detail",
        action="append",
        default=[],
        metavar="NAME",
        help="show this slope in full in a long report",
    )
    run.add_argument("--docx", action="store_true", help="also write the report for Word")
    run.add_argument("--slices", action="store_true", help="also write each critical surface's table of slices")
    run.add_argument("--scheduler", metavar="ADDRESS", help="run the slopes on this Dask scheduler")
    design.add_argument(
        "--slope",
        "--wall",
        dest="names",
        action="append",
        default=[],
        metavar="NAME",
        help="only this one (default: all)",
    )
    design.add_argument("--condition", metavar="NAME", help="only in this condition (default: all)")
    design.add_argument("--target-fs", type=float, metavar="FS", help="least FS (default: the required FS)")
    design.add_argument("--target-pf", type=float, metavar="PF", help="greatest Pf")
    design.add_argument(
        "--measure",
        action="append",
        choices=("wall", "cut", "drain", "nails", "piles", "plants"),
        help="only this measure (default: all)",
    )


def _add_forecast_options(own: argparse.ArgumentParser) -> None:
    own.add_argument(
        "--rain",
        type=Path,
        action="append",
        required=True,
        metavar="FILE",
        help="daily rain of the last weeks; days after today are forecasts (may be repeated)",
    )
    own.add_argument("--today", type=date.fromisoformat, metavar="YYYY-MM-DD", help="default: this computer's date")
    own.add_argument("--date-order", choices=("dmy", "mdy"), help="of the file's dates, where that is in doubt")
    own.add_argument("--year", type=int, choices=range(1800, 2201), metavar="YEAR", help="of a table that names none")
    own.add_argument("--section", metavar="NAME", help="the station, in a record of several")
    own.add_argument("--no-report", action="store_true", help="skip the HTML")


def _add_map_options(own: argparse.ArgumentParser) -> None:
    own.add_argument("tiles", nargs="*", type=Path, metavar="FILE", help="more tiles of the same DEM")
    for name, purpose in (("houses", "the houses to rank"), ("slides", "past slides, to score and calibrate the map")):
        own.add_argument(
            f"--{name}", type=Path, metavar="FILE", help=f"{purpose}: GeoJSON, KML, a sheet, .shp or .gpkg"
        )
    own.add_argument("--area", type=Path, metavar="FILE", help="polygons to clip the map to")
    own.add_argument("--crs", metavar="CODE", help="the DEM's coordinate system, as EPSG:32749 or 'UTM 49S'")
    own.add_argument("--band", type=int, metavar="N", help="the DEM's band of heights")
    own.add_argument("--nodata", metavar="VALUE", help="the DEM's figure for no data, or none (default: found out)")
    own.add_argument("--no-report", action="store_true", help="skip the HTML")
    own.add_argument("--scheduler", metavar="ADDRESS", help="run the tiles on this Dask scheduler")


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not sign or not key.strip():
        raise argparse.ArgumentTypeError("write a key, an equals sign and its value, as in c=Kohesi")
    return key.strip(), value.strip()


def _add_table_options(own: argparse.ArgumentParser) -> None:
    group = own.add_argument_group("how to read the table, where it does not say")
    group.add_argument("--sheet", metavar="NAME", help="only this sheet")
    for option, value, purpose in (("--column", "HEADER", "this header or letter"), ("--unit", "UNIT", "this unit")):
        group.add_argument(
            option, type=_pair, action="append", default=[], metavar=f"KEY={value}", help=f"the key has {purpose}"
        )
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")


def _add_fit_options(fit: argparse.ArgumentParser) -> None:
    fit.add_argument("--by", metavar="HEADING", help="in AGS, the GEOL heading that tells soils apart, as GEOL_LEG")
    fit.add_argument(
        "--strength", choices=("peak", "residual", "undrained"), default="peak", help="of lab tests (default: peak)"
    )
    fit.add_argument("--soil", choices=("clay", "sand"), help="of a whole log (default: as described, or by the cone)")
    fit.add_argument(
        "--areas", type=float, nargs=3, metavar=("PISTON", "CONE", "SLEEVE"), help="of the rig, for dial readings"
    )


def parser_of_commands() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lereng", description="Slope stability: FS, the probability of failure, and what drives it."
    )
    parser.add_argument("--version", action="version", version=f"lereng {metadata.version('lereng')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, purpose: str, source: str = "", out: str = "", as_json: bool = False
    ) -> argparse.ArgumentParser:
        own = commands.add_parser(name, help=purpose, description=purpose)
        own.add_argument("--lang", choices=LANGUAGES, default="en", help="English or Indonesian (default: en)")
        if source:
            own.add_argument("source", metavar="STUDY" if source == _STUDY else "FILE", help=source)
            _add_table_options(own)
        if out:
            own.add_argument("--out", type=Path, metavar="DIR", help=f"where to write (default: NAME-{out})")
        if as_json:
            own.add_argument("--json", action="store_true", help="print JSON, and nothing else, on standard output")
        return own

    run = command("run", "analyse a study and write its report", _STUDY, "results", True)
    design = command(
        "design",
        "find the least wall, cut, drain, nails, piles or planting that meets a target",
        _STUDY,
        "design",
        True,
    )
    _add_analysis_options(run, design)
    _add_forecast_options(command("forecast", "Pf day by day from recent and coming rain", _STUDY, "forecast", True))
    ground = "a DEM (GeoTIFF or ESRI ASCII), a .toml study with [terrain], or the name of a bundled case"
    _add_map_options(command("map", "map Pf and run-out from a DEM, and rank the houses", ground, "map", True))
    command("check", "show what was read, and draw the sections", _STUDY, "check", True)
    tests = "lab results in a sheet or an AGS file, or a cone (sondir) or SPT log"
    _add_fit_options(command("fit", "turn lab results or a site log into soils", tests, "fit", True))
    command(
        "slices",
        "FS by each method from a table of slices",
        "a table with b, alpha, W, u, c and phi",
        "",
        True,
    )
    init = command("init", "write a study or a survey sheet to start from")
    init.add_argument(
        "path",
        nargs="?",
        type=Path,
        default=Path("study.toml"),
        help="a .toml, .xlsx or .csv (default: study.toml)",
    )
    cases = command("cases", "list the bundled cases, or copy one out")
    cases.add_argument("name", nargs="?", help="the case to copy")
    cases.add_argument("path", nargs="?", type=Path, help="where to copy it (default: NAME.toml)")
    return parser
