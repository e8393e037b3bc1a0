import csv
import math

import pytest
from browser import PHONE, in_chromium
from examples import BLOCK, FIXED_SOIL, SAND, SLOPE, SOIL
from scipy.stats import norm

PLANE = '[[slopes]]\nname = "No. 1"\nsoil = "sand"\nsurface = "infinite"\nangle = 25\ndepth = 2\n'
RANDOM_SAND = SAND.replace("phi = 30", 'phi = { mean = 30, sd = 3, dist = "normal" }')


def tan(degrees):
    return math.tan(math.radians(degrees))


@pytest.mark.parametrize("key", ["angle", "No. 1.angle", "slopes.No. 1.angle"])
def test_fs_and_pf_follow_the_closed_forms_of_dry_sand(lereng, write, key):
    found = lereng("sweep", write(RANDOM_SAND + PLANE), key, 20, 35, "--steps", 4, "--json", "--no-report").json
    assert found["values"] == [20, 25, 30, 35] and found["changed"] == ["slopes.No. 1.angle"]
    for own in found["points"]:
        assert own["fs"] == pytest.approx(tan(30) / tan(own["value"]))
        assert own["pf"] == pytest.approx(norm.cdf(own["value"], 30, 3), rel=0.06)
    assert [own["verdict"] for own in found["points"]][::3] == ["meets", "fails"]


def test_a_mean_keeps_its_scatter_and_a_scatter_can_be_swept(lereng, write):
    study = write(RANDOM_SAND + PLANE)
    by_mean = lereng("sweep", study, "phi", 28, 31, "--steps", 2, "--json").json["points"]
    by_cov = lereng("sweep", study, "sand.phi.cov", 0.1, 0.2, "--steps", 2, "--json").json["points"]
    expected = [norm.cdf(25, mean, sd) for mean, sd in ((28, 3), (31, 3), (30, 3), (30, 6))]
    assert [own["pf"] for own in by_mean + by_cov] == pytest.approx(expected, rel=0.06)


def test_each_step_is_what_a_run_of_that_study_gives(lereng, write, run, tmp_path):
    loaded = SOIL + "[conditions.wet]\n" + SLOPE + "loads = [{ from = 11, to = 15, q = 5 }]\n"
    ran = lereng("sweep", write(loaded), "loads.1.q", 0, 40, "--steps", 2, "--samples", 3000)
    (expected,) = run(loaded.replace("q = 5", "q = 40"), samples=3000).results
    *_, row = csv.DictReader((tmp_path / "study-sweep/sweep.csv").read_text("utf-8").splitlines())
    assert (float(row["fs"]), float(row["pf"])) == (expected.first_fs, expected.pf)
    assert f"{expected.first_fs:.3f}!" in ran.out and "not per year" in ran.out


def test_a_load_keeps_its_place_behind_a_crest_that_moves(lereng, write):
    sheet = "name,height,angle,c,phi,gamma,load (kPa)\nA,6,{},20,28,18,60\n".format
    options = ("--samples", 1000, "--json", "--no-report")
    swept = lereng("sweep", write(sheet(45), "a.csv"), "angle", 30, 60, "--steps", 2, *options).json["points"]
    runs = [lereng("run", write(sheet(angle), "b.csv"), *options).json["results"] for angle in (30, 60)]
    assert [own["fs"] for own in swept] == pytest.approx([own["fs"]["bishop"] for run in runs for own in run], rel=1e-6)


def test_a_bare_key_that_a_condition_gives_changes_there(lereng, write):
    """On dry sand, FS = (1 - kh tan a) tan phi / (kh + tan a)."""
    study = write(SAND + "[conditions.wet]\n[conditions.earthquake]\nkh = 0.1\n" + PLANE)
    found = lereng("sweep", study, "kh", 0.1, 0.3, "--steps", 2, "--json", "--no-report").json
    expected = [(1 - kh * tan(25)) * tan(30) / (kh + tan(25)) for kh in (0, 0.1, 0, 0.3)]
    assert [own["fs"] for own in found["points"]] == pytest.approx(expected)
    assert "Give kh or pga" in lereng("sweep", study, "pga", 0.1, 0.3).err


def test_a_slope_that_has_slid_meets_the_requirements_in_no_condition(lereng, write):
    study = write(SAND + "[conditions.dry]\n[conditions.wet]\n" + PLANE + 'slid = "dry"\n')
    found = lereng("sweep", study, "angle", 10, 12, "--steps", 2, "--json", "--no-report").json
    assert {own["verdict"] for own in found["points"]} == {"unsafe"} and "has slid" in " ".join(found["warnings"])


def test_a_soil_may_have_the_name_of_a_key(lereng, write):
    study = write(SAND + SAND.replace("sand", "w") + PLANE.replace('"sand"', '"w"'))
    assert lereng("sweep", study, "w.phi", 20, 30, "--steps", 2, "--json").json["changed"] == ["soils.w.phi"]


def test_a_wall_is_swept_by_the_least_of_its_checks(lereng, write):
    """Rankine's thrust on a smooth back is (18 x 4 x 4 / 2 + 4 q) / 3, and the block weighs 204 kN."""
    points = lereng("sweep", write(SAND + BLOCK), "surcharge", 0, 9, "--steps", 2, "--json").json["points"]
    assert points[0]["kind"] == "wall" and points[0]["fs"] <= 204 * tan(30) / 48 + 1e-9
    assert points[1]["fs"] <= 204 * tan(30) / 60 + 1e-9 and points[1]["fs"] < points[0]["fs"]


def test_an_input_that_changes_nothing_is_pointed_out(lereng, write):
    ran = lereng("sweep", write(SAND + PLANE), "gamma_sat", 19, 20, "--steps", 2)
    assert ran.status == 0 and 'the key "gamma_sat" changes neither FS nor Pf' in ran.err


def test_a_step_that_cannot_be_computed_is_named(lereng, write):
    ran = lereng("sweep", write(FIXED_SOIL + SLOPE), "min_depth", 0, 900, "--steps", 2)
    assert ran.status == 1 and '"A (900)" could not be computed' in ran.err and "–" in ran.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("clay.cc", 1, 2), 'Did you mean "clay.c"?'),
        (("c", 1, 2), 'Choose from "clay.c", "sand.c".'),
        (("clay.phi", 20, 95), "95° is out of range"),
        (("layers.3.thickness", 1, 2), "from 1 to 2"),
        (("water", 1, 2), 'Add one of its keys: "depth".'),
        (("angle", 30, 30), "two different numbers"),
        (("angle", 30, "nan"), "two different numbers"),
        (("angle", 30, 40, "--steps", 5000), "from 2 to 101"),
        (("spare.c", 1, 2), "No slope or wall that was chosen has this input."),
        (("angle", 30, 40, "--slope", "B"), "is not defined"),
    ],
)
def test_a_bad_sweep_is_refused_before_anything_is_written(lereng, write, tmp_path, arguments, message):
    layers = 'layers = [{ soil = "clay", thickness = 2 }, { soil = "sand" }]\nwater = { depth = 3 }'
    study = FIXED_SOIL + SAND + SAND.replace("sand", "spare") + SLOPE.replace('soil = "clay"', layers)
    ran = lereng("sweep", write(study), *arguments)
    assert ran.status == 2 and message in ran.err and not (tmp_path / "study-sweep").exists()


def test_the_page_has_both_plots_and_fits_a_phone(browser, lereng, write, tmp_path):
    study = write(RANDOM_SAND + "[conditions.dry]\n[conditions.wet]\n[conditions.saturated]\n" + PLANE)
    assert lereng("sweep", study, "angle", 10, 35, "--steps", 3, "--lang", "id").status == 0
    page = (tmp_path / "study-sweep/sweep.html").read_text("utf-8")
    script = "return [document.documentElement.scrollWidth, document.querySelectorAll('figure svg').length]"
    assert in_chromium(browser, page, script, PHONE) == [PHONE, 2] and "FK jenuh" in page
