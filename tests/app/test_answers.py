import contextlib
import http.client
import json
import re
import tomllib
from pathlib import Path

import pytest
from lereng.studies import assess, load
from lereng.studies.app import words
from lereng.studies.app.wording import fs_text, slope_figures
from lereng.studies.language import Language
from lereng.studies.report.verdicts import standings
from lereng.studies.results.slopes import SlopeResult
from serving import PATIENCE, STUDY, document, refusal

# The page has no field for the crack, the plants or the model factor.
VILLAGE = (
    STUDY
    + """crack = { depth = 1 }
plants = [{ cohesion = 3, depth = 1 }]
model_factor = 0.95

[[slopes]]
name = "B"
surface = "infinite"
angle = 35
height = 9
depth = 2
soil = "silt"

[conditions.dry]
annual_probability = 0.9
[conditions.wet]
ru = 0.1
annual_probability = 0.1

[risk]
tolerable = 0.99
"""
    + "".join(
        f'[[houses]]\nname = "Sari"\nslope = "{own}"\nposition = "below"\ndistance = 3\noccupants = 4\n' for own in "AB"
    )
)
THIN_WALL = """
[[walls]]
name = "W"
courses = [{ width = 0.3, height = 3 }]
gamma = 17
backfill = "silt"
foundation = "silt"
"""


def test_the_page_is_answered_as_a_run_is_with_every_key_and_a_house_under_two_slopes(app, write):
    study, say = load(write(VILLAGE)), Language()
    run = assess(study)
    *steps, last = app.assess(document=document(VILLAGE), condition="wet")
    answered = [
        (own["condition"], own["slope"]["fs"]["value"], own["slope"]["pf"]["value"]) for own in steps if "slope" in own
    ]
    assert answered == [(own.condition, own.first_fs, own.pf) for own in run.results[1::-1]]
    assert last["verdict"]["text"] == next(own.verdict for own in standings(say, study, run) if own.name == "A")
    assert last["houses"] == [{"name": "Sari", "risk": say.chance(run.risk_by_house()["Sari"]), "is_beyond": False}]
    for index, result in ((0, run.results[1]), (1, run.results[3])):
        assert (
            app.call("sketch", document=document(VILLAGE), index=index, condition="wet")["fs"]["value"]
            == result.first_fs
        )


def test_a_first_estimate_comes_first_and_its_interval_holds_the_final_pf(app):
    _, first, full, _ = app.assess(document=document(STUDY))
    low, high = map(float, first["first_estimate"]["interval"].split(" – "))
    assert first["first_estimate"]["text"].startswith("≈") and low < full["slope"]["pf"]["value"] < high
    assert full["slope"]["assumed"] == ["cohesion (silt)"]


def test_the_first_condition_on_show_is_not_a_dry_one(app):
    assert app.call("sketch", document=document(VILLAGE))["condition"] == "wet"


def test_a_wall_alone_and_a_survey_of_two_sections_are_answered(app):
    asked = {"document": document(STUDY + THIN_WALL), "kind": "walls"}
    assert len(app.call("sketch", **asked)["shape"]["wall"]) == 1
    assert app.assess(**asked)[-1]["verdict"]["level"] == "fails"
    rows = [f"{name},{x},{y}" for name, top in (("P", 5), ("Q", 9)) for x, y in ((0, 0), (10, 0), (20, top), (40, top))]
    app.upload("ground.csv", "\n".join(["section,distance,elevation", *rows]))
    sketch = app.call("sketch", document=document(re.sub("ground = .*", 'ground = "ground.csv"', STUDY)), section="A Q")
    assert (sketch["sections"], sketch["shape"]["ground"][-1]) == (["A P", "A Q"], [40, 9])


@pytest.mark.parametrize(
    ("old", "new", "path"),
    [
        ("phi = 25", "phi = 95", ["soils", "silt", "phi"]),
        ("phi = 25", "", ["soils", "silt", "phi"]),
        ("[24, 8]", '[24, "x"]', ["slopes", 0, "ground", 2, 1]),
        ('soil = "silt"', 'soil = "sand"', ["slopes", 0, "soil"]),
        ("[soils.silt]", '[soils."a. [b]"]\nc = -1\nphi = 9\ngamma = 18\n[soils.silt]', ["soils", "a. [b]", "c"]),
    ],
)
def test_a_fault_leads_to_its_key(app, old, new, path):
    (reply,) = app.assess(document=document(STUDY.replace(old, new)))
    assert [own["path"] for own in reply["faults"]] == [path]


def test_a_new_question_stops_the_work_on_the_last(app):
    endless = json.dumps({"document": document(STUDY.replace("2000", "100000000"))})
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", app.port, timeout=PATIENCE)) as connection:
        connection.request("POST", "/api/assess", endless, app.cookie)
        response = connection.getresponse()
        while "first_estimate" not in json.loads(response.readline()):
            pass
        assert "verdict" in app.assess(document=document(STUDY))[-1]
        assert refusal(json.loads(response.read())) == "dropped"


@pytest.mark.parametrize(
    ("pf", "interval", "text"),
    [(0, (0, 3e-5), "<3,0e-5"), (0, (0, 1e-12), "<1e-6"), (2e-9, (1e-9, 3e-9), "<1e-6"), (0.25, (0.2, 0.3), "0,250")],
)
def test_no_failing_sample_and_a_tiny_chance_are_bounds(pf, interval, text):
    result = SlopeResult(slope="A", condition="wet", fs={"bishop": 2}, required_fs=1.5, pf=pf, pf_interval=interval)
    shown = slope_figures(Language("id"), result)["pf"]
    assert (shown["text"], shown["interval"]) == (text, "0,200 – 0,300" if pf == 0.25 else "")


def test_fs_is_not_rounded_up_to_a_limit_that_it_misses():
    assert [fs_text(Language(), fs, 1.5) for fs in (0.9997, 1.4996, 1.5004)] == ["<1.000", "<1.500", "1.500"]


def test_every_word_that_is_used_is_there_in_both_languages():
    folder, known = Path(words.__file__).parent, words.words()
    page, server = ("".join(own.read_text("utf-8") for own in folder.rglob(kind)) for kind in ("*.js", "*.py"))
    headings = "|".join(tomllib.loads((folder / "words.toml").read_text("utf-8")))
    used = set(re.findall(rf'(?<!h\()"((?:{headings})\.\w+)"', page))
    used |= {f"refused.{code}" for code in re.findall(r'Refusal\(\s*"(\w+)"', server)}
    assert len(used) > 150 and used <= set(known)
    for key, (english, indonesian) in known.items():
        assert set(re.findall(r"{\w+}", english)) == set(re.findall(r"{\w+}", indonesian)), key
        assert not re.search(r"\d\.\d", indonesian), key
