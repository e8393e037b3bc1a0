import math

import numpy as np
import pytest
from examples import BLOCK, FIXED_SOIL, SAND, SECTION, SOIL
from lereng.studies import assess, load
from lereng.studies.design.cuts import cuts
from lereng.studies.design.search import design_part
from lereng.studies.design.walls import toe_walls
from lereng.studies.scenario.geometry import face_of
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
    assert [own["measure"] for own in designs if not own["meets_target"]] == ["plants"]  # The slip is under the roots.
    assert [own["measure"] for own in designs] == ["wall", "cut", "drain", "nails", "piles", "plants"]
    for design in designs[:-1]:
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


BISHOP = '[analysis]\nmethods = ["bishop"]\nsamples = 2000\n'
EMBANKMENT = SECTION.replace(
    "[[-20, 0], [0, 0], [10, 10], [40, 10]]", "[[-30, 0], [0, 0], [9, 6], [15, 6], [19, 1], [45, 1]]"
)
LOAM = "[soils.clay]\ngamma = 18\nc = 6\nphi = 28\n"


def test_a_wall_changes_nothing_on_the_far_face(run):
    assert run(BISHOP + LOAM + EMBANKMENT + IN_SLOPE).results[0].first_fs == pytest.approx(1.139, abs=2e-3)


@pytest.mark.parametrize("place", ["at = 22", 'retains = "left"'])
def test_a_wall_may_stand_on_the_lower_face(run, place):
    half = EMBANKMENT.replace("[-30, 0], [0, 0], [9, 6]", "[-30, 6]")
    both, alone = run(BISHOP + LOAM + EMBANKMENT + IN_SLOPE + place), run(BISHOP + LOAM + half + IN_SLOPE)
    assert both.walls[0].forces == pytest.approx(alone.walls[0].forces, rel=1e-3)
    assert both.results[0].first_fs > 1.25


def test_a_design_treats_the_weaker_face(lereng, write):
    designs = lereng("design", write(BISHOP + LOAM + EMBANKMENT), "--target-fs", 1.3, "--no-report", "--json").json[
        "designs"
    ]
    assert [own["meets_target"] for own in designs[:2]] == [True, True]


def test_a_little_shaking_changes_a_wall_on_clay_a_little(run):
    study = "[soils.sand]\nc = { mean = 60, cov = 0.2 }\nphi = 0\ngamma = 17\n" + BLOCK
    still, shaken = (run(study + f"kh = {kh}", samples=2000).walls[0] for kh in (0, 0.01))
    assert still.beta - 0.3 < shaken.beta < still.beta and shaken.pf < 1e-3


def test_a_wall_that_holds_only_by_cohesion_says_so(run):
    soil = "[soils.clay]\nc = 14\nphi = 28\ngamma = 17\n"
    slope = '[[slopes]]\nname = "A"\nheight = 8\nangle = 55\nsoil = "clay"\n'
    courses = "courses = [{ width = 1.5, height = 2 }, { width = 1, height = 1, setback = 0.5 }]\nembedment = 0.5\n"
    (wall,) = run(BISHOP + soil + slope + IN_SLOPE.partition("courses")[0] + courses).walls
    (caution,) = (own for own in wall.cautions if own.code == "relies_on_cohesion")
    assert wall.forces["thrust"] >= 4.7 * 3**2 / 2 and max(own.fs for own in wall.checks.values()) < 20
    assert caution.values["fs"] < 0.5 and caution.values["overturning"] < 0.91


def test_a_drained_wall_in_a_pond_floats_as_much_as_its_soil(run):
    pond, sand = "water = { line = [[-20, 15], [40, 15]] }\n", BISHOP + SAND.replace("sand", "clay")
    slope, wall = (
        SECTION.replace("[10, 10]", "[30, 10]"),
        IN_SLOPE.replace("2, height = 2, setback = 1", "3, height = 2"),
    )
    flooded = run(sand + slope + pond + wall + "drained = true")
    buoyant = run(sand.replace("18", "8.19") + slope + wall.replace("17", "7.19"))
    assert flooded.walls[0].checks["sliding"].fs == pytest.approx(buoyant.walls[0].checks["sliding"].fs, rel=0.02)


def test_topsoil_does_not_become_a_designs_backfill(write):
    soils = "".join(
        f"[soils.{name}]\nc = {c}\nphi = {phi}\ngamma = 18\n"
        for name, c, phi in (("silt", 3, 28), ("roots", 15, 28), ("base", 20, 34))
    )
    silt, base = '{ soil = "silt", top = [[-30, 4.8], [40, 4.8]] }', '{ soil = "base", top = [[-30, 0], [40, 0]] }'
    layers = f'layers = [{{ soil = "roots" }}, {silt}, {base}]'
    study = load(write(f'{soils}[[slopes]]\nname = "A"\nground = [[-30, 0], [0, 0], [1.5, 5], [40, 5]]\n{layers}'))
    walls = [own.study.walls[0] for own in toe_walls(study, face_of(study.slopes[0]))]
    assert {(wall.backfill, wall.foundation) for wall in walls} == {("silt", "base")}


def test_a_design_is_green_only_if_a_run_of_it_would_pass(lereng, write, tmp_path):
    study = write(BISHOP + SOIL.replace("mean = 10, cov = 0.3", "mean = 15, cov = 0.9") + SECTION)

    def designed(*target):
        (design,) = lereng("design", study, "--measure", "cut", "--json", *target).json["designs"]
        page = (tmp_path / "study-design" / "report.html").read_text("utf-8")
        ran = lereng("run", tmp_path / "study-design" / design["file"], "--no-report")
        return (
            design["meets_target"],
            design["verdict"],
            'class="verdict meets"' in page,
            "Meets the requirements." in ran.out,
        )

    assert designed() == (True, "meets", True, True)
    assert designed("--target-fs", 1.5) == (True, "unsafe", False, False)


def test_a_cut_does_not_drain_a_shifted_line_for_free(lereng, write):
    def designed(rise):
        line = [[x, y + rise] for x, y in ([-20, -3.5], [0, -3.5], [10, 4], [40, 5])]
        study = BISHOP + FIXED_SOIL + SECTION + f"water = {{ line = {line}, shift = {-rise} }}"
        return lereng("design", write(study), "--measure", "cut", "--no-report", "--json").json["designs"][0]

    assert designed(3)["quantity"] == pytest.approx(designed(0)["quantity"])


CUTTING = SECTION.replace("[10, 10], [40, 10]", "[0, 4], [40, 4]")
UPRIGHT = IN_SLOPE.partition("courses")[0] + "courses = [{ width = 2.5, height = 4 }]\n"


def test_water_behind_a_drained_wall_is_no_pond_in_front_of_it(run):
    sand = BISHOP + SAND.replace("sand", "clay") + "[conditions.saturated]\n"
    inside, outside = (run(f"{sand}{CUTTING}{UPRIGHT}drained = true\nat = {at}").walls[0] for at in (-2.4, -2.55))
    assert inside.checks["sliding"].fs == pytest.approx(outside.checks["sliding"].fs, rel=0.03)
    assert inside.forces["uplift"] == pytest.approx(0, abs=0.1)


def test_a_load_on_cohesive_ground_presses_as_a_surcharge_does(run):
    soil = BISHOP + FIXED_SOIL.replace("c = 10", "c = 20")
    in_slope = run(soil + CUTTING + "loads = [{ from = 0, to = 40, q = 25 }]\n" + UPRIGHT).walls[0]
    alone = run(soil + UPRIGHT.replace('slope = "A"', "surcharge = 25")).walls[0]
    assert in_slope.forces == pytest.approx(alone.forces, rel=0.01)


def test_a_ditch_at_the_toe_takes_the_passive_thrust_and_much_of_the_bearing(run):
    ditched = CUTTING.replace("[0, 0]", "[-3.6, 0], [-3.3, -1.5], [-2.9, -1.5], [-2.6, 0], [0, 0]")
    level, ditch = (
        run(BISHOP + FIXED_SOIL + own + UPRIGHT + "embedment = 0.5\nat = -2.5").walls[0] for own in (CUTTING, ditched)
    )
    assert ditch.forces["passive"] == 0 and ditch.checks["bearing"].fs < 0.3 * level.checks["bearing"].fs


def test_a_design_stands_on_the_soil_that_is_worst_in_its_checks(write):
    layers = 'layers = [{ soil = "sand" }, { soil = "clay", top = [[-20, -0.8], [40, -0.8]] }]'
    study = load(write(SAND + "[soils.clay]\nc = 28\nphi = 0\ngamma = 17\n" + CUTTING.replace('soil = "clay"', layers)))
    tallest = toe_walls(study, face_of(study.slopes[0]))[-1]
    assert tallest.study.walls[0].foundation == "clay"


def test_a_saturated_backfill_that_slopes_pushes_as_its_wedges_do(run):
    study = "[soils.clay]\nc = 0\nphi = 32\ngamma = 19\n[conditions.saturated]\n" + UPRIGHT.replace(
        'slope = "A"', "backfill_slope = 15"
    )
    plane, phi = np.radians(np.arange(15.1, 80, 0.1)), math.radians(32)
    area = 4**2 / 2 / (np.tan(plane) - math.tan(math.radians(15)))
    push = 19 * area * np.sin(plane - phi) + 9.81 * (area / np.cos(plane) * math.sin(phi) - 8 * np.cos(plane - phi))
    assert run(study).walls[0].forces["thrust"] == pytest.approx((push / np.cos(plane - 5 / 3 * phi)).max(), rel=0.01)


def test_a_load_on_a_wall_presses_on_its_base_and_never_holds_it_down(run):
    study = BISHOP + "[soils.clay]\nc = 55\nphi = 0\ngamma = 18\n" + CUTTING + "LOADS\n" + UPRIGHT
    bare, loaded = (run(study.replace("LOADS", own)).walls[0] for own in ("", "loads = [{ at = -2.2, p = 150 }]"))
    assert loaded.eccentricity == pytest.approx((170 * bare.eccentricity + 150 * 0.95) / 320, rel=1e-3)
    assert loaded.checks["bearing"].fs < 0.5 * bare.checks["bearing"].fs
    assert loaded.checks["overturning"].fs == bare.checks["overturning"].fs


def test_a_backfill_does_not_strengthen_the_clay_beneath_it(run):
    soils = SAND + "[soils.clay]\nc = 10\nphi = 0\ngamma = 17\nc_gradient = 3\n"
    slope = SECTION.replace("[10, 10], [40, 10]", "[39, 0], [40, 0.1]")
    wall = UPRIGHT.replace('backfill = "clay"', 'backfill = "sand"') + 'at = 0\nretains = "right"'
    plain, from_level = (
        run(BISHOP + soils + datum + slope + wall).results[0].first_fs for datum in ("", "c_datum = 0\n")
    )
    assert plain == pytest.approx(from_level, rel=5e-3)


def test_a_pond_lifts_an_undrained_wall_at_its_toe_too(run):
    wall = run(BISHOP + FIXED_SOIL + CUTTING + "water = { line = [[-20, 2], [40, 2]] }\n" + UPRIGHT).walls[0]
    assert (wall.forces["uplift"], wall.forces["water"]) == pytest.approx((9.81 * 2 * 2.5, 0), abs=0.01)


def test_a_line_load_close_behind_a_wall_presses_near_its_top(run):
    # The moment is the integral over depth of the thrust on a wall that deep, by Coulomb's wedges.
    phi, plane, depth = math.radians(32), np.radians(np.arange(33, 89.9, 0.1))[:, None], np.linspace(0, 4, 401)
    reach = depth / np.tan(plane)
    weight = 18 * depth * reach / 2 + 120 * (reach.clip(0.05, 0.55) - 0.05)
    thrust = (weight * np.sin(plane - phi) / np.cos(plane - 5 / 3 * phi)).max(axis=0) * math.cos(2 / 3 * phi)
    soil = BISHOP + "[soils.clay]\nc = 0\nphi = 32\ngamma = 18\n"
    (wall,) = run(soil + CUTTING + "loads = [{ at = 0.3, p = 60 }]\n" + UPRIGHT).walls
    assert wall.forces["turning"] == pytest.approx(np.trapezoid(thrust, depth), rel=0.04)


def test_a_foundations_ru_lifts_the_base(run):
    soils = SAND + SAND.replace("sand", "clay") + "ru = 0.45\n"
    (wall,) = run(soils + BLOCK.replace('foundation = "sand"', 'foundation = "clay"')).walls
    assert wall.forces["uplift"] == pytest.approx(0.45 * 204)


def test_a_wall_keyed_into_rock_bears_the_wedge_above_the_rock(run):
    phi, delta, slope = np.radians([32, 32 * 2 / 3, 25])
    root = math.sqrt(math.sin(phi + delta) * math.sin(phi - slope) / (math.cos(delta) * math.cos(slope)))
    coulomb = math.cos(phi) ** 2 / (math.cos(delta) * (1 + root) ** 2) * 18 * 4**2 / 2
    (wall,) = run(
        BISHOP
        + SAND.replace("30", "32")
        + "[soils.rock]\nc = 100\nphi = 35\ngamma = 20\n"
        + '[[slopes]]\nname = "A"\nground = [[-30, 0], [0, 0], [0.01, 4], [2, 4], [42, 22.652], [60, 22.652]]\n'
        + 'bottom = -8\nlayers = [{ soil = "sand" }, { soil = "rock", top = [[-30, 0], [60, 0]] }]\n'
        + '[[walls]]\nname = "W"\nslope = "A"\nat = 0\ngamma = 22\nembedment = 0.5\n'
        + 'backfill = "sand"\nfoundation = "rock"\ncourses = [{ width = 2, height = 4.5 }]\n'
    ).walls
    assert wall.forces["thrust"] == pytest.approx(coulomb, rel=0.01)


def test_a_backfills_ru_presses_on_the_top_course_too(run):
    courses = "courses = [{ width = 4, height = 3 }, { width = 0.8, height = 2, setback = 3.2 }]\n"
    wall = '[[walls]]\nname = "W"\ngamma = 17\nbackfill = "sand"\nfoundation = "sand"\n'
    joints = run(SAND + "ru = 0.25\n" + wall + courses).walls[0].checks["joints"]
    # The top course overturns. Ka is 0.297, and the uplift is a triangle from ru gamma H, less than ours.
    earth, water = 0.297 * 0.75 * 36, 0.25 * 36
    holding = 17 * 1.6 * 0.4 + earth * math.sin(math.radians(20)) * 0.8
    turning = (earth * math.cos(math.radians(20)) + water) * 2 / 3 + 9 * 0.8**2 / 3
    assert 0.9 * holding / turning < joints.fs <= holding / turning


def test_a_conditions_water_height_acts_in_overall_stability_as_when_drawn(run):
    def overall(condition):
        return (
            run(BISHOP + FIXED_SOIL + "[conditions.wet]\n" + condition + CUTTING + UPRIGHT)
            .walls[0]
            .checks["overall"]
            .fs
        )

    drawn = overall("water = { line = [[-30, 0], [-2.5, 0], [0, 3], [40, 3]] }\n")
    assert overall("water_height = 3\n") == pytest.approx(drawn, rel=0.005) and drawn < 0.9 * overall("")
    assert overall('water_height = { mean = 2.1775, sd = 0.5, dist = "normal" }\n') == pytest.approx(drawn, rel=0.005)


def test_a_wedge_may_run_along_a_weak_seam_and_then_rise_through_the_soil(run):
    def share(angle, phi):
        return np.sin(np.radians(angle - phi)) / np.cos(np.radians(angle - phi - 20))

    # Two blocks under ground that rises at 25 degrees: the first on the seam, at 15, and the second on any plane.
    ground, seam = np.tan(np.radians([25, 15]))
    bend, angle = np.meshgrid(np.linspace(0, 30, 300), np.linspace(32, 70, 200))
    cover = 4 + (ground - seam) * bend
    first, second = (4 + cover) * bend / 2, cover**2 / (np.tan(np.radians(angle)) - ground) / 2
    by_hand = 18 * (first * share(15, 16) + second * share(angle, 30))[bend <= 10].max()
    (wall,) = run(
        BISHOP
        + SAND
        + "[soils.seam]\nc = 0\nphi = 16\ngamma = 18\n[conditions.dry]\n"
        + '[[slopes]]\nname = "A"\nground = [[-30, 0], [0, 0], [0.001, 4], [120, 59.957]]\nbottom = -8\n'
        + 'layers = [{ soil = "sand" }, { soil = "seam", top = [[-30, -9], [0, 0.05], [10, 2.73], [10.01, -9]] },\n'
        + '  { soil = "sand", top = [[-30, -9], [0, -0.05], [10, 2.63], [10.01, -9]] }]\n'
        + '[[walls]]\nname = "W"\nslope = "A"\ngamma = 22\nbackfill = "sand"\nfoundation = "sand"\n'
        + "courses = [{ width = 3, height = 4 }]\n"
    ).walls
    assert wall.forces["thrust"] == pytest.approx(by_hand, rel=0.03)


def on_a_seam(dip, phi, rock, ground):
    """A block of strong soil on a cohesionless seam 10 cm thick, which comes out 0.6 m above the toe."""
    seam = np.array([[x, 0.6 + x * math.tan(math.radians(dip))] for x in (-20, 90)])
    return (
        f'[analysis]\nmethods = ["janbu"]\n[soils.clay]\nc = {rock}\nphi = 35\ngamma = 20\n'
        f"[soils.seam]\nc = 0\nphi = {phi}\ngamma = 20\n"
        f'[[slopes]]\nname = "A"\nground = {ground}\nlayers = [{{ soil = "clay" }}, '
        f'{{ soil = "seam", top = {seam.tolist()} }}, {{ soil = "clay", top = {(seam - [0, 0.1]).tolist()} }}]\n'
        '[[walls]]\nname = "W"\nslope = "A"\ngamma = 17\nbackfill = "clay"\nfoundation = "clay"\nembedment = 0.5\n'
        "courses = [{ width = 1.5, height = 1 }, { width = 1.5, height = 1 }, { width = 1, height = 1, setback = 0.5 }]"
    )


def test_a_token_wall_is_not_credited_with_the_force_that_the_slope_needs(run):
    """The block alone has tan 21.5 / tan 20 = 1.08. It weighs 1900 kN, and a wall that holds 50 kN makes that 1.18."""
    (wall,) = run(on_a_seam(20, 21.5, 50, [[-20, 0], [0, 0], [0.01, 2.5], [8, 10], [90, 10]])).walls
    assert all(own.passes for own in wall.checks.values())
    assert 1.08 < wall.through.fs < 1.2 and not wall.passes and "unbreakable" in " ".join(wall.warnings)


def test_a_sliver_of_fill_does_not_plug_a_sliding_seam(run):
    """By hand the block pushes with over 100 kN."""
    (wall,) = run(on_a_seam(33, 25, 200, [[-20, 0], [0, 0], [4, 10], [90, 10]])).walls
    assert wall.forces["thrust"] > 90 and wall.checks["sliding"].fs < 1


def test_a_cut_moves_a_load_that_starts_before_the_crest(write):
    study = load(
        write(FIXED_SOIL + SECTION + "loads = [{ from = 9.95, to = 14, q = 40 }, { from = -9, to = -5, q = 9 }]")
    )
    cut = next(own for own in cuts(study, face_of(study.slopes[0])) if own.description.endswith("30°."))
    spans = [own.span for own in cut.study.slopes[0].loads]
    assert np.array(spans) == pytest.approx(np.array([[17.32, 21.37], [-9, -5]]), abs=0.01)


def test_a_design_over_a_weak_seam_must_hold_along_it(write):
    layers = (
        'layers = [{ soil = "clay" }, { soil = "seam", top = [[-20, -1.5], [40, -1.5]] },'
        ' { soil = "clay", top = [[-20, -1.55], [40, -1.55]] }]\n'
    )
    text = FIXED_SOIL + "[soils.seam]\nc = 0\nphi = 10\ngamma = 20\n" + SECTION.replace('soil = "clay"\n', layers)
    (outcome,) = design_part(load(write(text + "[design]\ntarget_fs = 1.3\n")), ["cut"])
    any_shape = outcome.candidate.study.as_toml().replace("[[slopes]]\n", '[[slopes]]\nsurface = "noncircular"\n')
    assert outcome.meets and assess(load(write(any_shape))).results[0].first_fs >= 1.3


def test_a_trace_of_batter_is_none(run):
    upright, leaning = (run(FIXED_SOIL + SECTION + IN_SLOPE + own).walls[0] for own in ("", "batter = 0.01"))
    assert leaning.checks["overturning"].fs == pytest.approx(upright.checks["overturning"].fs, rel=0.01)


def test_a_cut_leaves_a_load_on_ground_that_it_does_not_dig(write):
    ridge = SECTION.replace("[40, 10]", "[40, 10], [43, 6], [60, 6]") + "loads = [{ from = 36, to = 39.5, q = 20 }]"
    study = load(write(FIXED_SOIL + ridge))
    found = [own for own in cuts(study, face_of(study.slopes[0])) if own.footprint[1] < 36]
    assert {own.study.slopes[0].loads[0].span for own in found} == {(36, 39.5)}
    assert len(found) > 10


def test_no_cut_rests_on_ground_beyond_the_survey_of_a_rising_hill(write):
    study = load(write(FIXED_SOIL + SECTION.replace("[40, 10]", "[20, 12]")))
    face = face_of(study.slopes[0])
    assert 0 < max(own.footprint[1] for own in cuts(study, face)) <= 20


@pytest.mark.parametrize("water", ["depth = 0", "depth = 1, shift = 1"])
def test_water_on_the_old_ground_floods_the_fill_of_an_undrained_wall(run, water):
    study = BISHOP + FIXED_SOIL + CUTTING.replace("[0, 4]", "[0.5, 4]") + "WATER\n" + UPRIGHT
    drawn = run(study.replace("WATER", f"water = {{ {water} }}")).walls[0]
    at_ground = run(study.replace("WATER", "") + '[conditions.wet]\nwater = "ground"').walls[0]
    assert drawn.forces["water"] == pytest.approx(9.81 * 4**2 / 2, rel=0.01)
    assert drawn.checks["sliding"].fs == pytest.approx(at_ground.checks["sliding"].fs, rel=0.05)
    stated = run(study.replace("WATER", "water = { depth = 0 }") + "[conditions.wet]\nwater_height = 4").walls[0]
    assert drawn.every_check["overall"].fs == pytest.approx(stated.every_check["overall"].fs, rel=0.01)


def test_soft_clay_under_a_walls_foundation_limits_its_bearing(run):
    """By hand, the clay bears 5.14 c on the width B' + 0.5, less what the inclination takes."""
    layers = 'layers = [{ soil = "clay" }, { soil = "soft", top = [[-20, -0.5], [40, -0.5]] }]'
    soils = "[soils.clay]\nc = 100\nphi = 30\ngamma = 18\n[soils.soft]\nc = 20\nphi = 0\ngamma = 17\n"
    (wall,) = run(BISHOP + soils + CUTTING.replace('soil = "clay"', layers) + UPRIGHT).walls
    thrust = 4.7 * 4**2 / 2
    width = 2.5 - 2 * (thrust * 4 / 3 / 170) + 0.5
    by_hand = (5.14 * 20 - 2 * thrust / width) * (1 + 0.4 * 0.5 / width) * width / 170
    assert wall.checks["bearing"].fs == pytest.approx(by_hand, rel=0.05)


def on_crust(run, foundation, *layers):
    soils = "[soils.clay]\nc = 30\nphi = 30\ngamma = 18\n[soils.soft]\nc = 22\nphi = 0\ngamma = 18\n"
    soils += "[soils.seam]\nc = 2\nphi = 10\ngamma = 18\n"
    lower = "".join(f', {{ soil = "{soil}", top = [[-20, {top}], [40, {top}]] }}' for soil, top in layers)
    slope = CUTTING.replace('soil = "clay"', f'layers = [{{ soil = "clay" }}{lower}]')
    wall = UPRIGHT.replace('foundation = "clay"', f'foundation = "{foundation}"')
    return run(BISHOP + soils + slope + wall + "embedment = 0.5").walls[0].checks


def test_a_wall_stands_on_the_sections_soil_whatever_its_foundation_is_called(run):
    misnamed, named = (on_crust(run, own, ("soft", -0.4)) for own in ("clay", "soft"))
    assert misnamed["bearing"].fs == pytest.approx(named["bearing"].fs, rel=0.01)
    assert misnamed["sliding"].fs == pytest.approx(named["sliding"].fs, rel=0.15)  # The crust gives the passive thrust.


def test_a_wall_slides_on_a_thin_seam_just_under_it(run):
    grip = (170 + 18 * 0.1 * 2.5) * math.tan(math.radians(10)) + 2 * 2.5 + 3 * 18 * 0.6**2 / 2
    sliding = on_crust(run, "clay", ("seam", -0.6), ("clay", -0.8))["sliding"]
    assert sliding.fs == pytest.approx(grip / (4.7 * 4.1**2 / 2), rel=0.02)


def test_works_on_a_terraced_slope_take_only_the_land_that_they_dig_or_stand_on(write):
    study = load(write(FIXED_SOIL + SECTION.replace("[10, 10], [40, 10]", "[6, 9], [27, 9], [30, 13], [60, 13]")))
    face = face_of(study.slopes[0])
    cut = next(own for own in cuts(study, face) if own.description.endswith("20°."))
    assert (
        cut.footprint[0] == pytest.approx(0, abs=0.01)
        and max(own.footprint[1] for own in toe_walls(study, face)) < 0.01
    )
    assert cut.footprint[1] == pytest.approx(13 / math.tan(math.radians(20)), abs=0.01)


def test_water_in_a_crack_turns_a_wall_by_its_own_moment(run):
    crack = "crack = { depth = 2, water_fraction = 1 }\n"
    (wall,) = run(BISHOP + FIXED_SOIL.replace("c = 10", "c = 60") + CUTTING + crack + UPRIGHT).walls
    assert wall.checks["overturning"].fs <= 1.001 * (170 * 1.25) / (9.81 * 2**2 / 2 * (2 + 2 / 3))


def test_a_drained_wall_before_a_saturated_bank_is_no_safer_in_weaker_soil(run):
    study = (
        BISHOP
        + "[conditions.saturated]\n"
        + FIXED_SOIL
        + CUTTING.replace("[0, 4]", "[0.5, 3.5]").replace("[40, 4]", "[40, 3.5]")
    )
    walls = (
        run(study.replace("c = 10", f"c = {c}") + UPRIGHT + "drained = true\nembedment = 0.5").walls[0]
        for c in (14, 20)
    )
    weaker, stronger = (own.checks["sliding"].fs for own in walls)
    assert weaker <= stronger
