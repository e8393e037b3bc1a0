import datetime
import json

import pytest
from serving import STUDY, document, refusal

TODAY = datetime.date(2026, 1, 31)
RAIN = "Tanggal;RR\n" + "".join(f"{TODAY - datetime.timedelta(day)};{day * 7 % 40}\n" for day in range(20))
DEM = "ncols 3\nnrows 2\nxllcorner 400000\nyllcorner 9000000\ncellsize 10\n1 2 3\n4 5 6\n"
FILES = {
    "survey": (
        "a.csv",
        "Nama;Tinggi (m);Sudut;Kohesi (kPa);Sudut geser;Berat isi\nI;8;45;9,5;30;18\n",
        ["I", "8", "45"],
    ),
    "lab": ("a.csv", "soil,c (kPa),phi,gamma\nsilt,10,30,18\nsilt,14,28,18\n", ["silt"]),
    "log": ("a.csv", "depth,N,description\n1,4,clay\n2,4,clay\n3,4,clay\n", ["L1"]),
    "ground": (
        "a.csv",
        "E,N,Z\n431000,9170000,100\n431006,9170008,100\n431012,9170016,106\n",
        ["a", "3", "20.0", "6.0"],
    ),
    "rain": ("a.csv", RAIN, ["2026-01-12", "2026-01-31", "20"]),
    "dem": ("a.asc", DEM, ["3 × 2", "10 × 10"]),
}


@pytest.mark.parametrize("kind", FILES)
def test_each_kind_of_file_is_told_apart_and_read(app, kind):
    name, content, start = FILES[kind]
    reply = app.call("read", **app.upload(name, content))
    assert (reply["kind"], reply["rows"][0][: len(start)]) == (kind, start)


def test_a_file_that_cannot_be_read_says_why_and_shows_its_columns(app):
    app.upload("a.csv", "Tape,Rod\n0,0\n10,0\n20,6\n")
    reply = app.call("read", file="a.csv", kind="ground")
    assert "No header row was found" in reply["unread"]["faults"][0]["message"]
    assert reply["layout"]["rows"][0] == ["Tape", "Rod"]
    reply = app.call("read", file="a.csv", kind="ground", choices={"columns": {"distance": "A", "elevation": "B"}})
    assert reply["gives"]["sections"][0]["ground"] == [[0, 0], [10, 0], [20, 6]]


def test_a_job_can_be_cancelled_and_leaves_nothing(app):
    endless = document(STUDY.replace("2000", "100000000"))
    job = app.call("start", command="run", document=endless)["job"]
    assert job["progress"] == [0, 1]
    assert refusal(app.call("start", command="run", document=endless)) == "busy"
    app.call("cancel", id=job["id"])
    assert app.finished(job)["state"] == "cancelled"
    assert [path.name for path in app.folder.rglob("*")] == [".lereng-app"]


def test_a_forecast_is_the_commands_and_goes_to_a_new_folder(app):
    (app.folder / "study-forecast").mkdir()
    (mine := app.folder / "study-forecast" / "forecast.html").write_text("mine")
    (app.folder / "argparse.py").write_text("raise SystemExit('a file in the folder was run')")
    study = STUDY.replace("gamma = 18", 'gamma = 18\nretention = "loam"').replace(
        "ground = [[0, 0], [14, 0], [24, 8], [42, 8]]", 'surface = "infinite"\nangle = 40\ndepth = 1.5'
    )
    order = {"document": document(study), "rain": app.upload("rain.csv", RAIN), "today": str(TODAY), "lang": "id"}
    job = app.finished(app.call("start", command="forecast", **order)["job"])
    assert (job["state"], job["folder"], mine.read_text()) == ("done", "study-forecast-2", "mine"), job["said"]
    (written,) = json.loads((app.folder / job["folder"] / "forecast.json").read_text())["slopes"]
    forecast = app.call("outcome", id=job["id"], lang="id")["forecast"]
    (shown,) = forecast["slopes"]
    assert "bukan peringatan resmi" in forecast["notice"]
    assert shown["level"] == max(written["days"][-1]["level"], written["afterwards"]["level"]) > 0
    report = app.request(f"/results/{job['id']}/forecast.html?view")
    assert b'<html lang="id">' in report.body and report.headers["content-security-policy"].startswith("sandbox ")
    assert app.request(f"/results/{job['id']}/..%2Frain.csv").status == 404
