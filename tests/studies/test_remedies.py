"""Designs of nails, piles and planting, for infinite slopes, and in pairs."""

import math
import tomllib

import pytest
from lereng.studies import assess, load
from lereng.studies.design.works import nails, plants
from lereng.studies.results.verdict import Level, verdict_of
from lereng.studies.scenario.geometry import face_of

PRICES = "[risk]\ncosts = { excavation = 3, drain = 5, nail = 7, pile = 11, planting = 13 }\n"
SOIL = '[analysis]\nmethods = ["bishop"]\n[soils.a]\nc = { mean = 10, cov = 0.25 }\nphi = 27\ngamma = 18\n'
BANK = '[[slopes]]\nname = "A"\nsoil = "a"\nwidth = 20\nground = [[-25, 0], [0, 0], [7, 7], [35, 7]]\n'
MIRRORED = BANK.replace("[[-25, 0], [0, 0], [7, 7], [35, 7]]", "[[-35, 7], [-7, 7], [0, 0], [25, 0]]")
SAND = "[soils.a]\nc = 0\nphi = 36\ngamma = 19\n"
PLANE = '[[slopes]]\nname = "A"\nsoil = "a"\nsurface = "infinite"\nangle = 32\ndepth = 1\nheight = 6\nwidth = 20\n'


@pytest.fixture
def design(lereng, write, tmp_path):
    """Each design by its measure, with the `path` of its study."""

    def designed(text, *options):
        found = lereng("design", write(text), "--json", *options).json["designs"]
        return {own["measure"]: own | {"path": tmp_path / "study-design" / own.get("file", "")} for own in found}

    return designed


def passes_on_a_new_seed(found):
    results = assess(load(found["path"]), seed=77)
    return verdict_of(results.results, results.walls, 0.01).level is Level.MEETS


@pytest.mark.parametrize(
    ("measure", "price", "more"),
    [("nails", 7, ""), ("piles", 11, ""), ("plants", 13, "[design]\nroot_cohesion = 9\nroot_depth = 2.5\n")],
)
def test_the_least_works_meet_the_target_whichever_way_the_slope_faces(design, measure, price, more):
    mirrored = design(PRICES + SOIL + more + MIRRORED, "--measure", measure, "--no-report")[measure]
    found = design(PRICES + SOIL + more + BANK, "--measure", measure)[measure]
    assert found["meets_target"] and passes_on_a_new_seed(found)
    assert found["cost"] == pytest.approx(20 * price * found["quantity"])
    assert (mirrored["quantity"], mirrored["fs"]) == pytest.approx((found["quantity"], found["fs"]), rel=0.01)


def test_designed_piles_hold_with_two_thirds_of_their_length(design, run):
    text = design(SOIL + BANK, "--measure", "piles", "--no-report")["piles"]["path"].read_text("utf-8")
    (row,) = tomllib.loads(text)["slopes"][0]["piles"]
    shorter = row["at"] - (row["at"] - row["tip"]) * 2 / 3  # The face rises at 45 degrees from the origin.
    assert text.count(f"tip = {row['tip']}") == 1
    assert run(text.replace(f"tip = {row['tip']}", f"tip = {shorter}")).results[0].first_fs >= 1.499


def test_nails_in_soft_clay_get_no_more_bond_than_its_strength(write):
    study = load(write("[soils.a]\nc = 20\nphi = 0\ngamma = 17\n" + BANK))
    bond = nails(study, face_of(study.slopes[0]))[0].study.slopes[0].reinforcement[0].bond
    assert bond.mean == pytest.approx(math.pi * 0.1 * 20, abs=0.05)


def test_roots_are_not_planted_twice(write):
    study = load(write(SAND + PLANE + "root_cohesion = 1"))
    assert not plants(study, face_of(study.slopes[0]))


def test_an_infinite_slope_is_cut_to_its_closed_form(design):
    found = design(PRICES + SAND + PLANE)["cut"]
    angle = math.floor(math.degrees(math.atan(math.tan(math.radians(36)) / 1.5)))
    dug = 6**2 / 2 * (1 / math.tan(math.radians(angle)) - 1 / math.tan(math.radians(32)))
    assert (found["quantity"], found["cost"]) == pytest.approx((dug, 20 * 3 * dug))


def test_a_drain_in_an_infinite_slope_is_a_lower_water_table(run):
    drained = run(SAND + "[conditions.saturated]\n" + PLANE + "drain_depth = 0.75")
    assert drained.results[0].first_fs == pytest.approx(run(SAND + PLANE + "water_height = 0.25").results[0].first_fs)


def test_a_drain_and_a_cut_are_paired_when_neither_is_enough(design):
    """Dry, FS is 1.56 at 25 degrees and 1.16 as it stands. With water at the ground it is 0.87 at 22."""
    found = design(PRICES + SAND + "[design]\nmin_angle = 22\nroot_depth = 0.5\n" + PLANE + "water_height = 1")
    assert [name for name, own in found.items() if own["meets_target"]] == ["drain+cut"]
    pair = found["drain+cut"]
    assert pair["quantities"] == pytest.approx({"drain": 1, "cut": 9.796}, abs=1e-3)
    assert pair["cost"] == pytest.approx(20 * (5 + 3 * 9.796), rel=1e-3) and passes_on_a_new_seed(pair)


def test_a_pair_on_a_section_has_the_shallowest_drain_that_will_do(design):
    wet = SOIL + "[design]\nmin_angle = 28\n" + BANK + "water = { depth = 0.2 }"
    pair = design(wet, "--measure", "drain", "--measure", "cut")["drain+cut"]
    text = pair["path"].read_text("utf-8")
    assert passes_on_a_new_seed(pair)
    depth = pair["quantities"]["drain"]
    pair["path"].write_text(text.replace(f"drain_depth = {depth}", f"drain_depth = {depth - 0.25}"), "utf-8")
    assert not passes_on_a_new_seed(pair)


def test_a_village_is_offered_nails_and_piles_and_no_plants_that_its_slips_pass_under(run):
    house = '[[houses]]\nname = "H"\nslope = "A"\nposition = "below"\ndistance = 2\noccupants = 4\n'
    year = "[conditions.wet]\nannual_probability = 1\n[design]\nroot_depth = 0.1\nmax_wall_height = 1\n"
    (risk,) = run(PRICES + SOIL + year + BANK + house).risk
    found = {own.kind: own for own in risk.measures}
    assert "plants" not in found
    for kind, price in (("nails", 7), ("piles", 11)):
        assert found[kind].cost == pytest.approx(20 * price * found[kind].quantity)
        assert found[kind].risk_after < risk.risk / 2
