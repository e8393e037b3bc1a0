"""What must hold of every answer, on generated studies. docs/verification.md has the long form.

Each test states its law's domain. Two searches of one slope may differ by the search's own precision.
"""

import csv
import io
import json
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import openpyxl
import pytest
import rewriting as edit
from generated import (
    between,
    changed,
    condition_of,
    fs_of,
    infinite_slopes,
    loaded,
    lone_walls,
    near_failure,
    results_of,
    scattered,
    sections,
    studies,
    walls_before_seams,
    walls_in_layers,
)
from hypothesis import assume
from hypothesis import strategies as st
from law_share import law
from lereng.studies import assess, load
from lereng.studies.cli import main
from lereng.studies.language import Language
from lereng.studies.results.verdict import Level, verdict_of

CIRCLES = ["circular"]
NEAR_ZERO = 0.5  # Below this FS the precision is that of 0.5: such a slope fails whatever its last digits.


def precision(tables):
    """As a share of FS: that of the search, or of the slicing where there is none."""
    surface = tables["slopes"][0]["surface"] if tables["slopes"] else None
    return 0.03 if surface == "noncircular" else 0.01 if surface in ("circular", "composite") else 0.003


def assert_same(tables, other):
    before, after = fs_of(tables), fs_of(other)
    assert after == pytest.approx(before, rel=precision(tables), abs=NEAR_ZERO * precision(tables))


def assert_no_safer(tables, worse, names, leeway=0.0):
    before, after = fs_of(tables), fs_of(worse)
    for name in set(names) & set(before) & set(after):
        assert after[name] <= before[name] + max(precision(tables), leeway) * max(before[name], NEAR_ZERO), name


def assert_pf_no_lower(safer, other):
    """Beyond sampling error, and beyond what 1% of FS can do to beta."""
    assert other.pf_interval[1] >= safer.pf_interval[0] or (
        other.beta and safer.beta and other.beta <= safer.beta + 0.1
    )


def whole_of(results):
    """A wall's Pf includes its slope's."""
    assume(not results.failed)
    return (results.walls or results.results)[0]


def quick_studies():
    """For sampling. A wall's rarest check, and a non-circular search, take many seconds each."""
    kinds = st.one_of(sections(CIRCLES * 3 + ["composite", "circle"], with_wall=False), infinite_slopes())
    return kinds.map(near_failure)


REDRAWN = [
    edit.mirror,
    edit.move_to_utm,
    edit.split_the_top_layer,
    edit.add_points_on_the_ground,
    edit.draw_higher_and_shift_down,
    edit.move_the_water_to_the_condition,
    edit.move_the_loads_to_the_condition,
    edit.split_every_layer,
]
REWORDED = [edit.factor_the_strength, edit.move_kh_to_the_slope, edit.rename_the_condition, edit.reverse_the_soils]
REWORDED += [edit.give_kh_as_a_pga, edit.double_the_nails_and_their_spacing]


@law(16, sections(), st.sampled_from(REDRAWN))
def test_2_a_section_drawn_another_way_has_one_answer(tables, rewrite):
    assert_same(tables, changed(tables, rewrite))


SPLITS = [edit.split_every_layer, edit.split_every_layer_between_two_names]


@law(4, walls_in_layers(), st.sampled_from([*SPLITS, edit.add_points_on_the_ground]))
def test_2_the_layers_around_a_wall_drawn_another_way_have_one_answer(tables, rewrite):
    assert_same(tables, changed(tables, rewrite))


@law(6, studies(), st.sampled_from(REWORDED))
def test_2_a_study_worded_another_way_has_one_answer(tables, rewrite):
    assert_same(tables, changed(tables, rewrite))


@law(4, sections())
def test_2_water_at_the_ground_may_be_named_or_drawn(tables):
    """Without a wall, whose backfill moves the ground."""
    tables["walls"], slope = [], tables["slopes"][0]
    slope.pop("water", None)
    named = tables | {"conditions": {"wet": {"water": "ground"}}}
    assert_same(named, tables | {"conditions": {"wet": {}}, "slopes": [slope | {"water": {"line": slope["ground"]}}]})


@law(1, between(3, 15), between(25, 80, 1), between(5, 30), between(15, 35, 1))
def test_2_a_sheet_and_a_study_file_have_one_answer(height, angle, c, phi):
    soil = {"c": {"mean": c, "cov": 0.3}, "phi": {"mean": phi, "cov": 0.1}, "gamma": {"mean": 17, "cov": 0.05}}
    tables = {
        "analysis": {"samples": 2000},
        "soils": {"A": soil},
        "conditions": {"saturated": {}, "wet": {}, "dry": {}},
        "slopes": [{"name": "A", "height": height, "angle": angle, "soil": "A"}],
    }
    with tempfile.TemporaryDirectory() as folder:
        (sheet := Path(folder) / "a.csv").write_text(
            f"name,height,angle,c,phi,gamma\nA,{height},{angle},{c},{phi},17\n"
        )
        by_sheet = assess(load(sheet), samples=2000).results
    assert [(own.fs, own.pf) for own in by_sheet] == [(own.fs, own.pf) for own in results_of(tables).results[::-1]]


@law(0.5, sections(["circle", "circle", "circular"], with_wall=False).map(near_failure))
def test_2_a_very_long_field_is_no_field(tables):
    """Where failures are common. A rare one in a field takes minutes."""
    plain = whole_of(results_of(tables := scattered(tables)))
    assume(0.1 < plain.pf < 0.6)
    tables["soils"]["a"]["field"] = {"lx": 1e9, "ly": 1e9}
    in_field = whole_of(results_of(tables))
    assert_pf_no_lower(plain, in_field)
    assert_pf_no_lower(in_field, plain)


TRIFLES = [
    edit.add_kh(1e-6),
    edit.tiny_shift,
    *(edit.add_to_soils(key, 1e-7) for key in ("ru", "c_suction", "c_gradient")),
]


@law(8, studies(), st.sampled_from(TRIFLES))
def test_3_a_trifle_is_none(tables, add):
    assert_same(tables, changed(tables, add))


@law(8, sections(), st.sampled_from([edit.tiny_load, edit.tiny_crack, edit.tiny_works, edit.far_kerb, edit.far_ditch]))
def test_3_a_trifle_on_the_ground_is_none(tables, add):
    """Up to FS 3, above which a kerb may itself be the weakest face. Under a water line, a ditch would be a pond."""
    assume(fs_of(tables).get("slope", 9) < 3)
    assert_same(tables, changed(tables, add))


@law(3, walls_before_seams())
def test_3_a_sliver_of_fill_behind_a_wall_is_none(tables):
    """Of the wall's own sliding, overturning and joints. Bearing falls too steeply near toppling to compare."""
    before, after = fs_of(tables), fs_of(changed(tables, edit.leave_a_sliver_of_fill))
    for name in ("sliding", "overturning", "joints"):
        assert after[name] == pytest.approx(before[name], rel=0.02, abs=NEAR_ZERO * 0.02), name


@law(2, quick_studies(), st.sampled_from(["gamma", "kh", "shift"]))
def test_3_a_tiny_scatter_is_none(tables, key):
    def add_scatter(own):
        for soil in own["soils"].values():
            soil.update({name: {"mean": soil[name], "cov": 1e-6} for name in soil if name.startswith(key)})
        if key == "kh":
            condition_of(own)["kh"] = {"mean": condition_of(own).get("kh", 0), "sd": 1e-7, "dist": "normal"}
        if key == "shift" and own["slopes"] and "water" in own["slopes"][0]:
            own["slopes"][0]["water"]["shift"] = {"mean": 0, "sd": 1e-6}

    fixed, tiny = (whole_of(results_of(own)) for own in (scattered(tables), changed(scattered(tables), add_scatter)))
    assert_pf_no_lower(fixed, tiny)
    assert_pf_no_lower(tiny, fixed)


WORSE = [
    edit.weaken("c"),
    edit.add_kh(0.05),
    edit.add_to_soils("ru", 0.1),
    edit.raise_the_water,
    edit.remove_the_drain,
    edit.remove_the_suction,
    edit.remove_the_works,
]


@law(14, studies(), st.sampled_from(WORSE))
def test_4_worse_is_never_safer(tables, worsen):
    """Of a wall, in sliding. A thrust that rubs down a wide wall's heel also holds it upright, and centres its load."""
    assert_no_safer(tables, changed(tables, worsen), ["slope", "sliding"])


@law(2, walls_in_layers())
def test_4_soft_ground_in_front_of_a_wall_lowers_its_bearing_and_never_holds_it_better(tables):
    softened = changed(tables, edit.soften_the_ground_in_front)
    before, after = fs_of(tables), fs_of(softened)
    assert after["bearing"] < 0.9 * before["bearing"] or before["bearing"] < NEAR_ZERO
    assert after["sliding"] <= before["sliding"] * (1 + precision(tables))


@law(2, walls_in_layers(), st.sampled_from(WORSE[:3]))
def test_4_worse_is_never_safer_for_a_wall_in_layers(tables, worsen):
    """Not higher water. On both sides of a deep base that holds by adhesion, it only lightens the backfill."""
    assert_no_safer(tables, changed(tables, worsen), ["sliding"])


@law(5, studies())
def test_4_less_friction_is_never_safer(tables):
    """By over 3%, which the rule for steep wet faces allows."""
    assert_no_safer(tables, changed(tables, edit.weaken("phi")), ["slope", "sliding"], leeway=0.03)


@law(5, sections())
def test_4_a_crack_is_never_safer(tables):
    assert_no_safer(tables, changed(tables, edit.deepen_the_crack), ["slope", "sliding", "joints"])


@law(2, quick_studies(), st.sampled_from(WORSE[:2]))
def test_4_worse_never_lowers_pf(tables, worsen):
    before, after = (results_of(scattered(own)) for own in (tables, changed(tables, worsen)))
    assume(not before.failed and not after.failed)
    assert_pf_no_lower(*(own.results[0] for own in (before, after)))


def village(tables, distance=6, life=30, wetter=1, before=0):
    """With storms, and a house on each side of the first face."""

    def settle(own):
        own["soils"]["a"].update(ks="20 mm/h", suction=0.2, moisture_deficit=0.15)
        own["soils"].get("b", {}).update(ks="0.5 mm/h")
        storms = [{"years": 2, "depth": 90 * wetter}, {"years": 100, "depth": 200 * wetter}]
        own["rain"] = {"durations": [1], "return_periods": storms, "before": f"{before} mm/day"}
        house = {"slope": "A", "distance": distance, "occupants": 4}
        own["houses"] = [house | {"name": side, "position": side} for side in ("below", "above")]
        own["risk"] = {"design_life": life, "tolerable": 0.999}

    return changed(scattered(tables), settle)


def dangers(tables):
    """The annual Pf, that over the design life, and each house's risk."""
    results = results_of(tables)
    assume(not results.failed)
    (annual,), (risk,) = results.annual, results.risk
    return [annual.best, annual.best_in_life, *(own.risk for own in risk.exposures)]


def assert_no_less_dangerous(tables, other, share=0.1):
    """Beyond the error of sampling, of the columns and of the slips that are tried, and where it is not negligible."""
    before, after = dangers(tables), dangers(other)
    for own, others in zip(before, after, strict=True):
        assert others >= (1 - share) * own - 0.02 * before[0] - 1e-4


def villages():
    """Near failure once wet, where a change shows."""
    return st.one_of(sections(CIRCLES, with_wall=False, far_face=False), infinite_slopes()).map(near_failure)


@law(2, villages(), st.sampled_from([{"distance": 2}, {"life": 60}, {"wetter": 1.3}, {"before": 12}]))
def test_4_a_nearer_house_a_longer_life_or_a_wetter_year_is_never_safer(tables, worse):
    assert_no_less_dangerous(village(tables), village(tables, **worse), share=0.02)


@law(0.3, sections(CIRCLES, far_face=False).map(near_failure), st.sampled_from(REDRAWN[:4]))
def test_2_a_village_drawn_another_way_has_one_risk(tables, rewrite):
    tables["analysis"]["methods"] = ["bishop"]  # Rain on a steep wet face takes a rigorous method minutes.
    first, second = village(tables), changed(village(tables), rewrite)
    assert_no_less_dangerous(first, second)
    assert_no_less_dangerous(second, first)


@law(1.5, villages())
def test_3_a_drizzle_leaves_the_annual_pf_of_the_condition_that_it_finds(tables):
    """A soil's own curve would add suction, and these have none."""
    results = results_of(village(tables, wetter=1e-4) | {"houses": []})
    assume(not results.failed and next(iter(tables["conditions"])) == "wet")
    assert results.annual[0].pf == pytest.approx(results.results[0].pf, rel=0.1, abs=1e-3)


@law(1.5, villages(), between(0.01, 0.5, 0.01))
def test_5_one_more_cause_of_failure_makes_no_house_safer(tables, share):
    more = village(tables)
    more["conditions"] |= {"quake": {"kh": 0.25, "annual_probability": share}}
    more["rain"]["condition"] = (fewer := village(tables))["rain"]["condition"] = next(iter(tables["conditions"]))
    assert_no_less_dangerous(fewer, more)


@law(
    7,
    sections(["circular", "circular", "composite", "noncircular"], with_wall=False),
    st.integers(0, 3),
    between(3, 20),
)
def test_5_a_section_is_no_safer_than_a_piece_of_it(tables, riser, margin):
    """Without a drain or a pond, whose outlet or bank the piece may leave out."""
    slope = tables["slopes"][0]
    slope.pop("drain_depth", None)
    assume(slope.get("water", {"line": [[0, -1]]})["line"][0][1] < 0)
    ground = slope["ground"]
    first = 1 + 2 * (riser % ((len(ground) - 2) // 2))
    left, right = ground[first][0] - margin, ground[first + 1][0] + margin
    ends = [[x, edit.ground_level(slope, x)] for x in (left, right)]
    loads = [load for load in slope.get("loads", ()) if left <= load["from"] and load["to"] <= right]
    slope["loads"] = loads
    if first > 1:  # The works are on the first.
        edit.remove_the_works(tables)
    piece = slope | {"ground": sorted([*(point for point in ground if left < point[0] < right), *ends])}
    assert_no_safer(tables | {"slopes": [piece]}, tables, ["slope"])


@law(3, sections(CIRCLES), st.sampled_from(["composite", "noncircular"]))
def test_5_more_shapes_are_no_safer_than_circles(tables, surface):
    assert_no_safer(tables, changed(tables, lambda own: own["slopes"][0].update(surface=surface)), ["slope"])


@law(5, sections(["circle", "circle", "polyline"]))
def test_5_a_search_is_no_higher_than_a_given_surface(tables):
    """The given surfaces are deep, and have no sharp bend that the search would refuse."""
    search = "composite" if "circle" in tables["slopes"][0]["surface"] else "noncircular"
    assert_no_safer(tables, changed(tables, lambda own: own["slopes"][0].update(surface=search)), ["slope"])


@law(4, sections(CIRCLES, with_wall=True, far_face=True))
def test_6_a_wall_changes_nothing_on_a_face_that_it_does_not_touch(tables):
    """On a circle through the far face. Without a pond, which the backfill may cover."""
    slope = tables["slopes"][0]
    (top_x, top_y), (foot_x, foot_y) = slope["ground"][-3:-1]
    assume(slope.get("water", {"line": [[0, -1]]})["line"][0][1] < 0)
    slope.update(surface={"circle": [foot_x, top_y + 2, top_y + 2.5 - foot_y]}, min_depth=0)
    with_wall, without = fs_of(tables), fs_of(tables | {"walls": []})
    assert with_wall.get("slope") == pytest.approx(without.get("slope"), rel=1e-3)


@law(2, sections(CIRCLES, with_wall=False, far_face=True))
def test_6_works_change_nothing_on_a_face_that_they_do_not_touch(tables):
    slope = tables["slopes"][0]
    (_, top_y), (foot_x, foot_y) = slope["ground"][-3:-1]
    slope.update(surface={"circle": [foot_x, top_y + 2, top_y + 2.5 - foot_y]}, min_depth=0)
    assert fs_of(tables) == pytest.approx(fs_of(changed(tables, edit.remove_the_works)), rel=1e-6)


@law(1, quick_studies() | lone_walls())
def test_7_every_view_agrees_whatever_the_threads(tables):
    study, say = loaded(scattered(tables)), Language()
    results = assess(study)
    whole, row = whole_of(results), results.rows()[0]
    with (
        tempfile.TemporaryDirectory() as name,
        pytest.MonkeyPatch.context() as patch,
        redirect_stdout(io.StringIO()) as shown,
    ):
        folder = Path(name)
        patch.setenv("LERENG_THREADS", "1")
        (folder / "generated.toml").write_text(study.as_toml(), "utf-8")
        assert main(["run", str(folder / "generated.toml"), "--out", name]) == 0
        assert json.loads((folder / "results.json").read_text("utf-8")) == json.loads(results.to_json())
        (in_csv,) = csv.DictReader((folder / "results.csv").read_text("utf-8-sig").splitlines())
        header, cells = openpyxl.load_workbook(folder / "results.xlsx").worksheets[0].values
        page = (folder / "report.html").read_text("utf-8")
    assert float(in_csv["pf"]) == row["pf"] == pytest.approx(cells[header.index("pf")], rel=1e-12)
    printed = say.estimate(whole.pf, whole.pf_interval)
    assert printed in shown.getvalue() and printed.replace("<", "&lt;").replace(">", "&gt;") in page


@law(2, infinite_slopes(), st.sampled_from([0.01, 1e-12]))
def test_8_no_failure_found_is_a_bound_and_the_verdict_heeds_it(tables, max_pf):
    """So strong a soil, within bounds, that nothing fails."""
    tables["soils"]["a"]["c"] = {"low": 300, "high": 400}
    (result,) = results_of(tables).results
    assert result.pf == 0 < result.pf_interval[1]
    assert (verdict_of([result], [], max_pf).level is Level.MEETS) == (result.pf_interval[1] <= max_pf)


@law(4, sections(CIRCLES), st.sampled_from(["spencer", "morgenstern_price"]))
def test_8_a_surface_with_no_root_does_not_count_as_safe(tables, method):
    """A rigorous method stays near Bishop's on circles, so it has dropped none that matters."""
    by_bishop, rigorous = (tables | {"analysis": {"methods": [own]}} for own in ("bishop", method))
    assert_no_safer(by_bishop, rigorous, ["slope"], leeway=0.1)
