import math

import pytest
from examples import BLOCK, FIXED_SOIL, SAND, SECTION, SOIL
from lereng.studies import assess, load
from scipy import optimize
from scipy.special import ndtr

RANDOM_SAND = SAND.replace("30", "{ mean = 30, sd = 3, dist = 'normal' }")
IN_SLOPE = (
    '[[walls]]\nname = "W"\nslope = "A"\ngamma = 17\n'
    'backfill = "clay"\nfoundation = "clay"\ncourses = [{ width = 3, height = 2 }, '
    "{ width = 2, height = 2, setback = 1 }]\n"
)


def test_the_block_through_a_study(run):
    (wall,) = run(SAND + BLOCK).walls
    assert [own.fs for own in wall.checks.values()][:3] == pytest.approx([1.920, 3.375, 1.507], rel=1e-3)
    assert wall.checks["joints"].fs is None
    assert wall.governing == "bearing" and wall.pf is None and not wall.passes


def test_each_check_has_its_pf_and_the_wall_is_their_series(run):
    (wall,) = run(RANDOM_SAND + BLOCK).walls

    def sliding(phi):
        return 204 * math.tan(math.radians(phi)) / (184 * math.tan(math.radians(45 - phi / 2)) ** 2) - 1

    assert wall.checks["sliding"].pf == pytest.approx(ndtr((optimize.brentq(sliding, 5, 30) - 30) / 3), rel=0.1)
    assert wall.pf == pytest.approx(wall.checks["bearing"].pf, rel=0.05) and wall.governing == "bearing"
    assert wall.importance[0].name == "sand.phi"


def test_a_saturated_backfill_pushes_with_its_water_unless_drained(run):
    study = SAND + "gamma_sat = 20\n[conditions.saturated]\n" + BLOCK
    assert run(study).walls[0].forces["shear"] == pytest.approx((40 + 10.19 * 8) / 3 + 9.81 * 8)
    assert run(study + "drained = true").walls[0].forces["shear"] == pytest.approx((40 + 20 * 8) / 3)


def test_samples_with_no_earth_pressure_fail_and_are_reported(run):
    (wall,) = run(RANDOM_SAND + BLOCK.replace("width = 3", "width = 30") + "backfill_slope = 25").walls
    assert wall.pf >= ndtr(-5 / 3) * 0.95 and any("no solution" in text for text in wall.warnings)


def test_slips_pass_behind_and_beneath_a_wall_in_a_slope(run):
    weak_ground = FIXED_SOIL.replace("phi = 30", "phi = 0").replace("c = 10", "c = 40")
    results = run(weak_ground + SECTION + IN_SLOPE)
    points = results.results[0].surfaces["bishop"].points
    assert points[0][0] < -3 and all(y < 0 for x, y in points if -3 <= x <= 0)
    assert (
        results.walls[0].checks["overall"].fs
        == results.results[0].first_fs
        > run(weak_ground + SECTION).results[0].first_fs
    )


def test_prampelan_iv_wet_meets_its_target_on_another_seed_and_the_next_smaller_does_not(lereng, tmp_path):
    target = ("--slope", "IV", "--condition", "wet", "--target-pf", 0.01, "--measure", "cut", "--no-report")
    (design,) = lereng("design", "prampelan", *target, "--json").json["designs"]
    again = assess(load(tmp_path / "prampelan-design" / design["file"]), seed=77).results[1]
    assert design["meets_target"] and again.condition == "wet" and again.pf <= 0.01
    assert design["next_smaller"]["pf"] > 0.01 and design["next_smaller"]["quantity"] < design["quantity"]


def test_every_measure_is_written_as_a_study_that_meets_the_target(lereng, write, tmp_path):
    water = "water = { line = [[-20, 0], [0, 0], [10, 8], [40, 8]] }\nloads = [{ from = 12, to = 15, q = 5 }]\n"
    study = write(FIXED_SOIL.replace("c = 10", "c = 20") + "[design]\nmax_wall_height = 7\n" + SECTION + water)
    designs = lereng("design", study, "--target-fs", 1.3, "--json").json["designs"]
    assert [own["measure"] for own in designs if own["meets_target"]] == ["wall", "cut", "drain"]
    for design in designs:
        results = assess(load(tmp_path / "study-design" / design["file"]))
        assert results.results[0].first_fs >= 1.3 and all(wall.checks["sliding"].passes for wall in results.walls)
        assert design["next_smaller"]["fails_on"] == "wall checks" or design["next_smaller"]["fs"] < 1.3
    assert "ground before" in (tmp_path / "study-design" / "report.html").read_text("utf-8")


def test_a_cut_is_priced_by_the_triangle_that_it_removes(lereng, write):
    study = write(FIXED_SOIL + "[design]\nbench_width = 50\n" + SECTION)
    (design,) = lereng("design", study, "--measure", "cut", "--json", "--no-report").json["designs"]
    angle = int(design["description"].split()[-1][:2])
    assert design["quantity"] == pytest.approx(50 * (1 / math.tan(math.radians(angle)) - 1), rel=1e-3)


def test_a_wall_alone_is_redesigned_to_its_required_checks(lereng, write, tmp_path):
    design = lereng("design", write(SAND + BLOCK + "embedment = 0.5"), "--json").json["designs"][0]
    (wall,) = assess(load(tmp_path / "study-design" / design["file"])).walls
    assert design["meets_target"] and wall.passes and wall.stone == design["quantity"]


def test_when_nothing_works_the_best_is_given(lereng, write):
    ran = lereng(
        "design",
        write(SOIL + "[design]\nmin_angle = 40\n" + SECTION),
        "--target-fs",
        5,
        "--measure",
        "cut",
        "--no-report",
    )
    assert ran.status == 0 and "Nothing within the limits" in ran.out and "40°" in ran.out
