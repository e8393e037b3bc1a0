import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest
from examples import FIXED_SOIL, SLOPE, SOIL
from lereng.studies import assess, load, read_results
from lereng.studies.inputs.cases import case_names
from lereng.studies.report import pages

STORED = Path(__file__).parent / "stored"
AWKWARD = ["=1+1", "<script>alert(1)</script>", "$x^$", "[red]", "../a"]


def test_run_writes_the_files_and_the_json_of_the_contract(lereng, write, tmp_path):
    printed = lereng("run", write(SOIL + SLOPE), "--json", "--out", "out", "--samples", 9000, "--seed", 4).json
    assert printed == json.loads((tmp_path / "out" / "results.json").read_text())
    assert printed == json.loads(assess(load("study.toml"), samples=9000, seed=4).to_json())
    (result,) = printed["results"]
    assert (printed["format"], printed["walls"], printed["annual"]) == (1, [], [])
    assert result["pf_interval"][0] < result["pf"] < result["pf_interval"][1] and result["form"]["converged"]
    assert [own["name"] for own in result["importance"]] == ["clay.c", "clay.phi"]
    (row,) = csv.DictReader((tmp_path / "out" / "results.csv").read_text().splitlines())
    header, cells = openpyxl.load_workbook(tmp_path / "out" / "results.xlsx").worksheets[0].values
    assert float(row["pf"]) == result["pf"] == pytest.approx(cells[header.index("pf")], rel=1e-14)
    assert read_results(tmp_path / "out" / "results.json").to_frame().loc[0, "fs_bishop"] == result["fs"]["bishop"]


@pytest.mark.parametrize("name, code", [("a.toml", "en"), ("a.xlsx", "en"), ("a.xlsx", "id"), ("a.csv", "id")])
def test_what_init_writes_loads_and_is_never_overwritten(lereng, name, code):
    assert lereng("init", name, "--lang", code).status == 0
    study = load(name)
    assert study.slopes[0].height == 8 and next(iter(study.soils.values())).gamma_sat.mean == 18.2 and not study.remarks
    assert lereng("init", name).status == 2


@pytest.mark.parametrize("name", case_names())
def test_a_case_is_listed_copied_checked_and_written_back_whole(lereng, write, tmp_path, name):
    assert name in lereng("cases").out and lereng("cases", name).status == 0
    said = lereng("check", f"{name}.toml").out
    assert "kN/m3" in said
    if load(name).terrain:
        assert "saturated" in said and "as given" not in said
    else:
        assert "<svg" in (tmp_path / f"{name}-check" / "check.html").read_text("utf-8")
    assert load(f"{name}.toml") == load(name) == load(write(load(name).as_toml()))


def test_users_text_stays_text(lereng, write, tmp_path):
    write("name,height,angle,c,phi,gamma\n" + "".join(f"{name},5,45,10,30,18\n" for name in AWKWARD), "v.csv")
    ran, out = (
        lereng("run", "v.csv", "--slices", "--samples", 2000, "--out", "deep/out"),
        tmp_path / "deep" / "out",
    )
    assert all(name in ran.out for name in AWKWARD)
    page = (out / "report.html").read_text("utf-8")
    assert "<script>alert" not in page and "&lt;script&gt;alert" in page and "$x^$" in page
    cell = openpyxl.load_workbook(out / "results.xlsx").worksheets[0]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s") and "\n'=1+1," in (out / "results.csv").read_text()
    assert [path.name for path in (tmp_path / "deep").iterdir()] == ["out"] and len(
        list((out / "slices").iterdir())
    ) == 45


def test_names_in_plots_are_not_read_as_markup_or_mathematics(lereng, write, tmp_path):
    conditions = "".join(f'[conditions."{name}"]\n' for name in AWKWARD)
    assert lereng("run", write(conditions + FIXED_SOIL + SLOPE)).status == 0
    page = (tmp_path / "study-results" / "report.html").read_text("utf-8")
    plot = re.search("<svg.*?</svg>", page.partition('id="slope-1"')[2], re.DOTALL)[0]
    assert "$x^$" in plot and "&lt;script&gt;" in plot and "<script>" not in plot


def test_an_interrupted_or_blocked_run_leaves_earlier_results_whole(lereng, write, tmp_path, monkeypatch):
    def files():
        return {path.name: path.read_bytes() for path in (tmp_path / "study-results").iterdir() if path.is_file()}

    def interrupt(*_):
        raise KeyboardInterrupt

    lereng("run", write(FIXED_SOIL + SLOPE), "--no-report")
    before = files()
    (tmp_path / "study-results" / "report.html").mkdir()
    assert lereng("run", write(FIXED_SOIL + SLOPE.replace("45", "50"))).status == 2 and files() == before
    monkeypatch.setattr(pages, "report", interrupt)
    assert lereng("run", "study.toml").status == 130 and files() == before


def test_format_1_files_open_whole():
    """These two files stand for what users have stored. They must never be edited."""

    def holds(whole, part):
        if isinstance(part, dict):
            return all(key in whole and holds(whole[key], own) for key, own in part.items())
        return all(holds(*pair) for pair in zip(whole, part, strict=True)) if isinstance(part, list) else whole == part

    stored = json.loads((STORED / "results-1.json").read_text("utf-8"))
    assert holds(json.loads(read_results(STORED / "results-1.json").to_json()), stored)
    assert [own.name for own in load(STORED / "study-1.toml").slopes] == list(
        dict.fromkeys(own["slope"] for own in stored["results"])
    )
