"""Inputs that once went wrong where two features met, and others of their kinds."""

import math
import tomllib

import numpy as np
import pytest
from examples import BLOCK, FIXED_SOIL, SAND, SECTION, SLOPE, SOIL, STORMS
from lereng.studies import assess, load
from lereng.studies.analysis.states import section
from lereng.studies.language import Language
from lereng.studies.report.verdicts import standings
from lereng.studies.scenario.storm import storms_on
from pydantic import ValidationError
from scipy.special import ndtr, ndtri

BISHOP = '[analysis]\nmethods = ["bishop"]\nsamples = 4000\n'
SILT = "[soils.clay]\ngamma = 18\nc = 10\nphi = 28\n"
BANK = SECTION.replace("[10, 10], [40, 10]", "[10, 8], [40, 8]").replace("-20", "-30").replace("-10", "-8")
INFINITE = '[[slopes]]\nname = "A"\nsurface = "infinite"\nangle = 35\ndepth = 2\nsoil = "clay"\n'
SOAKS = 'ks = "20 mm/h"\nsuction = 0.2\nmoisture_deficit = 0.25\n'
CUT = """
[[slopes]]
name = "A"
ground = [[-30, 0], [0, 0], [1, 4], [17, 12], [40, 12]]
bottom = -8
soil = "clay"
{water}
[[walls]]
name = "W"
slope = "A"
at = -2.5
courses = [{{ width = 3.5, height = 2.5 }}, {{ width = 3, height = 2 }}]
gamma = 18
backfill = "clay"
foundation = "clay"
embedment = 0.5
"""
GRAVEL = "[soils.clay]\nc = 2\nphi = 34\ngamma = 19\n"
CUT_WATER = np.array([[-30, -0.5], [0, -0.5], [1, 1], [17, 11], [40, 11]])


def water(line, shift=0):
    return f"water = {{ line = {np.asarray(line).tolist()}, shift = {shift} }}\n"


def storm_on(study):
    (storm,) = storms_on(study)
    return storm


def fs_of(results):
    return [own.first_fs for own in results.results]


def checks_of(results):
    return [check.fs for check in results.walls[0].checks.values() if check.fs is not None]


def says(results, key):
    return any(key in text and "no part" in text for own in results.results + results.walls for text in own.warnings)


@pytest.mark.parametrize("mean", [0, 0.001])
def test_a_shift_with_a_mean_of_zero_is_random(run, mean):
    soil = "[soils.clay]\nc = { mean = 14, cov = 0.1 }\nphi = 28\ngamma = 18\n"
    line = water([[-20, -1], [0, -1], [14, 4], [40, 5]], f"{{ mean = {mean}, sd = 1.5 }}")
    (result,) = run(BISHOP + soil + SLOPE.replace("45", "35") + line).results
    assert result.pf == pytest.approx(0.0023, rel=0.15)


def test_a_normal_kh_about_zero_is_cut_off_and_a_lognormal_one_is_named(run):
    # With phi = 0, FS = c / (gamma z cos (sin + kh cos)).
    study = "[soils.clay]\nc = 19\nphi = 0\ngamma = 18\n" + INFINITE + "kh = { mean = 0, sd = 0.05 }"
    sin, cos = math.sin(math.radians(35)), math.cos(math.radians(35))
    (normal,) = run(study.replace(" }", ', dist = "normal" }')).results
    assert normal.pf == pytest.approx(ndtr(-(19 / (36 * cos) - sin) / cos / 0.05), rel=0.1)
    assert says(run(study), "slopes.A.kh")


@pytest.mark.parametrize("slope", [BANK, INFINITE])
def test_a_shift_in_a_saturated_condition_moves_the_water_at_the_ground(run, slope):
    conditions = "[conditions.saturated]\n[conditions.jenuh]\nwater = { shift = -0.01 }\n"
    full, shifted = fs_of(run(SILT + conditions + slope))
    assert full < shifted < 1.01 * full


def test_a_rule_that_was_written_out_as_an_empty_table_is_still_the_slopes_own(run, write):
    old, new = (SILT + f"[conditions.saturated]\nwater = {rule}\n" + BANK for rule in ("{}", '"slope"'))
    assert fs_of(run(old)) == fs_of(run(new)) == fs_of(run(SILT + BANK))
    assert tomllib.loads(load(write(new)).as_toml())["conditions"]["saturated"]["water"] == {"rule": "slope"}


def test_suction_does_not_act_under_water(run):
    sucking = BISHOP + SILT + "c_suction = 10\n"
    line = [[-30, 0], [0, 0], [10, 7], [40, 7]]
    (fs,) = fs_of(run(sucking + BANK + water(line)))
    split = BANK.replace('soil = "clay"', f'layers = [{{ soil = "dry" }}, {{ soil = "clay", top = {line} }}]')
    assert [fs] == pytest.approx(
        fs_of(run(BISHOP + SILT + "[soils.dry]\ngamma = 18\nc = 20\nphi = 28\n" + split + water(line))), rel=1e-3
    )
    assert 0.947 <= fs < 0.97  # Bishop's plain equation gives 0.947, and the rule for wet faces adds 2%.
    assert fs_of(run(sucking + INFINITE + "water_height = 1.8")) == pytest.approx([0.978], abs=1e-3)


def test_suction_does_not_act_behind_or_beneath_a_flooded_wall(run):
    for wall in (BLOCK.replace("sand", "clay") + "water_height = 4", CUT.format(water=water(CUT_WATER, 9))):
        assert checks_of(run(GRAVEL + "c_suction = 10\n" + wall)) == pytest.approx(
            checks_of(run(GRAVEL + wall)), rel=2e-3
        )


def test_above_the_water_a_walls_suction_is_cohesion(run):
    wall = CUT.format(water="")
    assert checks_of(run(GRAVEL + "c_suction = 3\n" + wall)) == pytest.approx(
        checks_of(run(GRAVEL.replace("c = 2", "c = 5") + wall))
    )


@pytest.mark.parametrize("more", ["", "drained = true\n"])
@pytest.mark.parametrize("shift", [3, -6])
def test_a_wall_feels_shifted_water_as_if_it_were_drawn(run, shift, more):
    drawn = CUT_WATER - [0, 6 * (shift < 0)]
    expected = run(BISHOP + GRAVEL + CUT.format(water=water(drawn)) + more)
    shifted = run(BISHOP + GRAVEL + CUT.format(water=water(drawn - [0, shift], shift)) + more)
    assert checks_of(shifted) == pytest.approx(checks_of(expected), rel=2e-3)
    # By hand a plane wedge pushes with 84 kN, which gives sliding 1.47. Two blocks that meet 13 m behind the heel
    # push with 126 kN if all the soil's strength acts between them, and with 140 kN at the wall's own friction.
    assert more or shift < 0 or 126 < shifted.walls[0].forces["thrust"] < 1.03 * 140


def test_a_random_shift_reaches_the_wedges(run):
    study = BISHOP + GRAVEL + CUT.format(water=water(CUT_WATER - [0, 3], "SHIFT"))
    wall = run(study.replace("SHIFT", "{ mean = 3, sd = 1 }")).walls[0]
    critical = 3 - ndtri(wall.checks["sliding"].pf)
    assert checks_of(run(study.replace("SHIFT", str(critical))))[0] == pytest.approx(1, abs=0.02)


def test_a_drain_and_a_falling_line_do_not_add_up(run):
    ground = np.array([[-30, 0], [0, 0], [10, 8], [40, 8]])
    both = run(SILT + BANK + "drain_depth = 2\n" + water(ground, -1))
    assert fs_of(both) == pytest.approx(
        fs_of(run(SILT + BANK + "drain_depth = 2\n" + water(ground - [0, 1]))), rel=1e-3
    )


def test_a_pond_that_is_drawn_down_by_a_shift_no_longer_holds_a_saturated_face(run):
    study = SILT + "[conditions.saturated]\n" + BANK
    shifted = run(study + water([[-30, 7], [40, 7]], -5))
    assert fs_of(shifted) == pytest.approx(fs_of(run(study + water([[-30, 2], [40, 2]]))), rel=2e-3)


def test_two_unit_weights_in_one_storm_keep_their_own_values(run):
    rule = '[conditions.wet]\n[conditions.saturated]\nwater = "none"\nc_factor = 0.8\n'

    def annual(gamma, gamma_sat):
        soil = f"[soils.clay]\nc = {{ mean = 14, cov = 0.3 }}\nphi = 10\ngamma = {gamma}\ngamma_sat = {gamma_sat}\n"
        return run(soil + SOAKS + rule + STORMS + INFINITE.replace("= 2", "= 1") + 'survived = "wet"').annual[0]

    fixed, tiny = annual(12, 20), annual("{ mean = 12, cov = 0.001 }", "{ mean = 20, cov = 0.001 }")
    assert tiny.pf_given_survival == pytest.approx(fixed.pf_given_survival, rel=0.08)


def test_unit_weights_move_together_and_two_conditions_values_do_not(write):
    weights = "gamma = { mean = 16, cov = 0.1 }\ngamma_sat = { mean = 20, cov = 0.1 }\n"
    conditions = "".join(f"[conditions.{name}]\nru = {{ mean = 0.1, cov = 0.3 }}\n" for name in ("wet", "saturated"))
    wetted = storm_on(load(write(SILT.replace("gamma = 18\n", weights) + SOAKS + conditions + STORMS + BANK))).slope
    u = np.random.default_rng(0).standard_normal((500, len(wetted.variables)))
    draw, (soaking,) = wetted.variables.draw(u), wetted.soaking
    above, below = soaking.soaked.at(draw), soaking.before.at(draw)
    assert above.gamma == pytest.approx(below.gamma * 20 / 16)
    assert abs(np.corrcoef(above.ru, below.ru)[0, 1]) < 0.15
    assert {own.name: own.lasts for own in wetted.variables.inputs} == {"clay.gamma": True, "ru": False}


def test_a_users_name_cannot_make_two_inputs_one(run):
    soil = '[soils."block.wall"]\nc = 0\nphi = 30\ngamma = { mean = 18, cov = 0.2 }\n'
    wall = BLOCK.replace("17", "{ mean = 12, cov = 0.2 }")
    (alike,) = run(soil + wall.replace("sand", "block.wall"), samples=4000).walls
    (plain,) = run(soil.replace("block.wall", "sand") + wall, samples=4000).walls
    assert alike.pf == plain.pf and len({own.name for own in alike.importance}) == 2


@pytest.mark.parametrize("others", ["[conditions.wet]\n", "[conditions.normal]\n", "", "[conditions.dry]\n"])
def test_a_storm_brings_no_earthquake_wherever_that_is_listed(run, others):
    quake = "[conditions.earthquake]\nkh = 0.2\n"
    rest = SOIL + SOAKS + STORMS + INFINITE
    calm = run("[conditions.wet]\n" + rest, samples=2000).annual[0].pf
    assert run(quake + others + rest, samples=2000).annual[0].pf == pytest.approx(calm, rel=0.1)


@pytest.mark.parametrize("wetter, drier", ["ab", "ba"])
def test_a_storm_finds_the_weakest_wet_condition_whatever_its_name(run, wetter, drier):
    rest, high = SOIL + SOAKS + STORMS + INFINITE, "water_height = 1.2\n"
    both = run(f'[conditions.{drier}]\nwater = "none"\n[conditions.{wetter}]\n{high}{rest}', samples=2000)
    assert both.annual[0].pf == pytest.approx(
        run(f"[conditions.wet]\n{high}{rest}", samples=2000).annual[0].pf, rel=0.1
    )
    assert any(f'condition "{wetter}"' in text for text in both.warnings)


def test_a_condition_that_switches_a_slopes_earthquake_off_does_so_for_storms(write):
    study = SOIL + SOAKS + STORMS + "[conditions.static]\nkh = 0\n[conditions.quake]\n" + INFINITE + "kh = 0.2"
    assert {storm.before.slope.kh for storm in storms_on(load(write(study)))} == {0}


def test_rain_keeps_the_factor_of_the_condition_that_it_finds(run):
    factored = run(SOIL + SOAKS + STORMS + "[conditions.wet]\nc_factor = 0.5\n" + INFINITE, samples=2000)
    halved = run(SOIL.replace("mean = 10", "mean = 5") + SOAKS + STORMS + INFINITE, samples=2000)
    assert factored.annual[0].pf == pytest.approx(halved.annual[0].pf, rel=0.01)


def test_a_saturated_conditions_actions_are_named_as_no_part_of_rain(run):
    results = run(SILT + SOAKS + STORMS + "[conditions.wet]\n[conditions.saturated]\nmodel_factor = 0.8\n" + INFINITE)
    assert any("saturated.model_factor" in text for text in results.warnings)


def test_water_just_under_a_lone_walls_heel_still_wets_its_foundation(run):
    wall = f"{GRAVEL}c_suction = 20\n{BLOCK.replace('sand', 'clay')}water_height = 1\n[conditions.wet]\n"
    above, below = (checks_of(run(f"{wall}water = {{ shift = {shift} }}")) for shift in (-0.999, -1.001))
    assert below == pytest.approx(above, rel=2e-3)


def test_a_saturated_earthquake_lends_a_storm_its_soil_and_not_its_shaking(write):
    conditions = '[conditions.wet]\n[conditions.both]\ngamma = "saturated"\nkh = 0.2\n'
    storm = storm_on(load(write(GRAVEL + SOAKS + conditions + STORMS + CUT.format(water=""))))
    assert storm.seeps and storm.soaked.slope.kh == 0


def test_rain_seeps_under_a_saturated_conditions_line_as_under_water_at_the_ground(write):
    line = "[conditions.saturated]\nwater = { line = [[-30, 0], [0, 0], [10, 8], [40, 8]] }\n"
    assert storm_on(load(write(SILT + SOAKS + line + STORMS + BANK))).seeps


LOADS, LINE = "loads = [{ from = 11, to = 14, q = 30 }]", "water = { line = [[-30, 0], [40, 5]] }"
LONE_WALL = BLOCK.replace("sand", "clay")


@pytest.mark.parametrize(
    "soil, condition, part, key",
    [
        ("", "water_height = 1", BANK, "conditions.wet.water_height"),
        ("", LOADS, INFINITE, "conditions.wet.loads"),
        ("", LOADS, LONE_WALL, "conditions.wet.loads"),
        ("", LINE, INFINITE, "conditions.wet.water.line"),
        ("", LINE, LONE_WALL, "conditions.wet.water.line"),
        ("", "water = { shift = 1 }", BANK, "conditions.wet.water.shift"),
        ("", "load_factor = 2", INFINITE, "conditions.wet.load_factor"),
        ("", "model_factor = 0.5", LONE_WALL, "conditions.wet.model_factor"),
        ("c_datum = 3\nc_gradient = 2", "", INFINITE, "soils.clay.c_datum"),
        ("c_datum = 3\nc_gradient = 2", "", LONE_WALL, "soils.clay.c_datum"),
        ("w = 0.3", "", BANK, "soils.clay.w"),
        ("gs = 2.6", "", BANK, "soils.clay.gs"),
        ("", "", INFINITE + "bottom = -3", "slopes.A.bottom"),
    ],
)
def test_a_key_with_no_meaning_here_is_named_and_changes_nothing(lereng, write, run, soil, condition, part, key):
    study = f"{SILT}{soil}\n[conditions.wet]\n{condition}\n{part}"
    results, plain = run(study), run(SILT + part)
    assert says(results, key) and not says(plain, "c_datum")
    assert (fs_of(results) or checks_of(results)) == (fs_of(plain) or checks_of(plain))
    assert key in lereng("run", write(study), "--no-report", "--lang", "id").err


def test_a_line_that_an_infinite_slope_cannot_use_leaves_it_saturated(run):
    with_line, plain = fs_of(run(f"{SILT}[conditions.jenuh]\n{LINE}\n[conditions.saturated]\n{INFINITE}"))
    assert with_line == plain


@pytest.mark.parametrize("part", [INFINITE, LONE_WALL])
def test_a_conditions_shift_raises_standing_water(run, part):
    shifted = run(f"{SILT}[conditions.wet]\nwater = {{ shift = 0.5 }}\n{part}water_height = 1")
    drawn = run(f"{SILT}{part}water_height = 1.5")
    assert (fs_of(shifted) or checks_of(shifted)) == pytest.approx(fs_of(drawn) or checks_of(drawn))


def test_a_conditions_water_height_stands_behind_a_wall_in_a_slope(run):
    wall = run(GRAVEL + "[conditions.wet]\nwater_height = 3\n" + CUT.format(water="")).walls[0]
    assert wall.forces["water"] == pytest.approx(9.81 * 3**2 / 2)


def test_a_gradient_of_c_acts_behind_and_beneath_a_wall(run):
    # With phi = 0 the pressure is q + gamma z - 2 g z, and the base's adhesion is 2/3 of g times the embedment.
    soil = "[soils.clay]\nc = 0\nphi = 0\ngamma = 18\nc_gradient = 3\n"
    (wall,) = run(soil + LONE_WALL.replace("width = 3", "width = 6") + "embedment = 1").walls
    thrust = 10 * 4 + (18 - 2 * 3) * 4**2 / 2
    assert wall.forces["thrust"] == pytest.approx(thrust)
    assert wall.checks["sliding"].fs == pytest.approx((2 / 3 * 3 * 6 + 18 / 2) / thrust)


def test_a_walls_datum_is_an_elevation(run):
    def checks(gain):
        return checks_of(run(GRAVEL + gain + CUT.format(water="")))[:3]

    assert checks("c_gradient = 2\nc_datum = -1\n") == checks("")
    high, lower = checks("c_gradient = 0.01\nc_datum = 112\n"), checks("c_gradient = 0.1\nc_datum = 0\n")
    assert high[0] > lower[0] > checks("")[0]


def test_check_names_a_key_with_no_part(lereng, write):
    assert (
        "conditions.wet.water_height"
        in lereng("check", write(SILT + "[conditions.wet]\nwater_height = 1\n" + BANK)).err
    )


@pytest.mark.parametrize("after", [0, 30])
def test_a_fault_in_our_code_is_not_blamed_on_the_slope(write, monkeypatch, after):
    """After some calls it strikes inside an engine, which wraps it."""
    calls, fs = iter(range(10**9)), section.SectionState.fs
    monkeypatch.setattr(section.SectionState, "fs", lambda *given: fs(*given) if next(calls) < after else {}["typo"])
    (failed,) = assess(load(write(SOIL + SLOPE)), samples=500).failed
    assert failed.fault == "lereng" and "fault in Lereng, not in your study" in failed.cause and "typo" in failed.cause


def test_a_slope_with_no_solution_is_the_studys_fault(write):
    (failed,) = assess(load(write(FIXED_SOIL + SLOPE + "min_depth = 900"))).failed
    assert failed.fault == "study" and "Lereng" not in failed.cause


def test_results_are_frozen_and_keep_their_sentences_beside_their_codes(run):
    (wall,) = run(SAND + BLOCK).walls
    assert wall.cautions[0].code == "overall_not_checked" and wall.warnings[0].startswith("Overall stability is not")
    with pytest.raises(ValidationError):
        wall.pf = 0.0


def test_water_drawn_sloping_above_a_toe_runs_off_and_holds_nothing_up(run):
    def fs(keys):
        return run(FIXED_SOIL + SECTION + keys).results[0].first_fs

    line = "water = { line = [[-20, -4], [40, 9]] }\n"
    steep = "water = { line = [[-20, 0], [-8, 0], [12, 7], [40, 8]] }\n"
    for own in (line, steep):
        assert fs(own) == pytest.approx(fs(own + "seepage = [-20, 40]"), rel=2e-3)


def test_circles_over_a_weak_seam_do_not_meet_when_a_block_would_not(write):
    soils = FIXED_SOIL.replace("c = 10", "c = 25") + "[soils.seam]\nc = 0\nphi = 8\ngamma = 20\n"
    tops = [[[-20, -0.5 - d], [0, -0.5 - d], [40, 6 - d]] for d in (0, 0.05)]
    layers = (
        f'layers = [{{ soil = "clay" }}, {{ soil = "seam", top = {tops[0]} }}, {{ soil = "clay", top = {tops[1]} }}]'
    )
    study = load(write(soils + SECTION.replace('soil = "clay"', layers)))
    results = assess(study)
    (standing,) = standings(Language(), study, results)
    assert results.results[0].first_fs > 1.5 > results.results[0].fs_along_seam
    assert standing.level == "unsafe" and "weak layer" in standing.verdict


def test_a_mantle_on_rock_is_tried_along_its_contact(write):
    """Spencer on a block drawn by hand gives 1.41."""
    soils = "[soils.a]\nc = 9\nphi = 25\ngamma = 17\n[soils.rock]\nc = 200\nphi = 40\ngamma = 22\n"
    slope = '[[slopes]]\nname = "A"\nground = [[-20, 0], [0, 0], [40, 20], [70, 20]]\nwater = { depth = 1 }\n'
    study = load(write(soils + slope + 'layers = [{ soil = "a", thickness = 2 }, { soil = "rock" }]'))
    results = assess(study)
    assert results.results[0].first_fs > 1.5 and results.results[0].fs_along_seam == pytest.approx(1.41, rel=0.03)
    assert standings(Language(), study, results)[0].level == "unsafe"


def test_a_seam_that_only_its_water_makes_weak_is_tried_too(run):
    soils = FIXED_SOIL.replace("c = 10", "c = 25")
    soils += soils.replace("clay", "seam") + "ru = 0.9\n"
    tops = [[[-20, -0.5 - d], [0, -0.5 - d], [40, 6 - d]] for d in (0, 0.1)]
    layers = (
        f'layers = [{{ soil = "clay" }}, {{ soil = "seam", top = {tops[0]} }}, {{ soil = "clay", top = {tops[1]} }}]'
    )
    (result,) = run(soils + SECTION.replace('soil = "clay"', layers)).results
    assert result.fs_along_seam < result.first_fs / 1.03
