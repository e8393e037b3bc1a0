"""No edit leaves a study safer than its user means without a word, in a browser."""

import tomllib

import pytest
from playwright.sync_api import expect
from serving import STUDY
from using import drop, enter, field, final, go_to, opened, press, saved

GROUND = "ground = [[0, 0], [14, 0], [24, 8], [42, 8]]"
FITTED = STUDY[: STUDY.index("c = {")] + 'lab = "lab.csv"\n' + STUDY[STUDY.index("[[slopes]]") :]


def lab(*cohesions):
    return "c (kPa),phi,gamma\n" + "".join(f"{c},{27 + count % 3},18\n" for count, c in enumerate(cohesions))


def written(page, app):
    return tomllib.loads(saved(page, app, "edited.toml").read_text())


def test_refused_typing_is_kept_and_holds_back_the_answer_and_saving(browser, app):
    with opened(browser, app, STUDY) as page:
        expect(page.locator("#verdict")).to_be_visible()
        go_to(page, "Soils")
        enter(page, "soils.silt.phi", "2,500")
        assert [page.get_attribute(own, "data-standing") for own in ("#fs", "#pf")] == ["stale"] * 2
        assert page.locator("#verdict").count() == 0
        press(page, "Save")
        expect(page.locator(".notice")).to_contain_text("was not entered")
        go_to(page, "Shape")
        go_to(page, "Soils")
        expect(field(page, "soils.silt.phi")).to_have_value("2,500")
        enter(page, "soils.silt.phi", "25")
        expect(field(page, "soils.silt.phi")).to_have_attribute("aria-invalid", "false")
        expect(page.locator("#verdict")).to_be_visible()


def test_a_mean_typed_over_a_lab_fit_keeps_the_measured_scatter(browser, app):
    (app.folder / "lab.csv").write_text(lab(6, 12, 30, 9, 23, 4))  # Their CoV is 0.74.
    with opened(browser, app, FITTED) as page:
        go_to(page, "Soils")
        enter(page, "soils.silt.c", "12")
        c = written(page, app)["soils"]["silt"]["c"]
    assert (c["mean"], "assumed" in c) == (12, False)
    assert c["cov"] > 0.74


def test_another_unit_converts_the_figure(browser, app):
    with opened(browser, app, STUDY) as page:
        before = final(page, "fs")
        go_to(page, "Soils")
        page.get_by_label("Cohesion c, Unit").select_option("t/m2")
        expect(field(page, "soils.silt.c")).to_have_value("0.6")
        assert final(page, "fs") == pytest.approx(before)


def test_a_new_soil_or_slope_takes_over_what_weakened_the_old(browser, app):
    study = STUDY.replace("gamma = 18", "gamma = 18\ngamma_sat = 20\nru = 0.4\nc_suction = 3")
    with opened(browser, app, study + "kh = 0.25\nloads = [{ from = 25, to = 30, q = 20 }]\n") as page:
        drop(page, "lab.csv", lab(19, 20, 21))
        page.get_by_role("button", name="as the top soil").click()
        expect(page.locator(".notice")).to_contain_text("Not carried over from silt: c_suction")
        drop(page, "ground.csv", "distance,elevation\n0,0\n14,0\n24,8\n42,8\n")
        page.get_by_role("button", name="Add as slopes").click()
        expect(page.locator(".notice")).to_contain_text("Not carried over from A: Loads")
        tables = written(page, app)
    slope = tables["slopes"][1]
    soil = tables["soils"][slope["layers"][0]["soil"]]
    assert (soil["c"]["mean"], soil["ru"], soil["gamma_sat"], slope["kh"]) == (20, 0.4, 20, 0.25)


def test_a_load_follows_a_typed_or_dragged_crest(browser, app):
    plain = "height = 6\nangle = 45\nloads = [{ from = 7, to = 11, q = 60 }]"
    with opened(browser, app, STUDY.replace(GROUND, plain)) as page:
        final(page, "fs")
        enter(page, "slopes.0.angle", "")
        enter(page, "slopes.0.angle", "90")
        page.focus("#handle-crest")
        page.keyboard.press("Shift+ArrowRight")
        (load,) = written(page, app)["slopes"][0]["loads"]
    assert (load["from"], load["to"]) == pytest.approx((2, 6), abs=0.01)


def paste(page, text):
    press(page, "Paste points")
    page.fill("dialog textarea", text)
    press(page, "Use these points")


def test_water_left_far_beneath_a_pasted_ground_holds_back_the_verdict(browser, app):
    with opened(browser, app, STUDY + "bottom = -8\nwater = { line = [[0, 0], [14, 0], [42, 7]] }\n") as page:
        paste(page, "0 100\n14 100\n24 108\n42 108")
        expect(page.locator(".notice")).to_contain_text("Water table, Level of the firm base")
        expect(page.locator("#strays")).to_contain_text("Water table")
        final(page, "pf")
        assert page.locator("#verdict").count() == 0
        press(page, "It is meant so")
        expect(page.locator("#verdict")).to_be_visible()


def test_a_load_that_the_crest_has_passed_gets_a_caution(browser, app):
    with opened(browser, app, STUDY + "loads = [{ from = 25, to = 27, q = 20 }]\n") as page:
        enter(page, "slopes.0.ground.2.0", "30")
        expect(page.locator("div.standing")).to_contain_text("A load stands on the face")


def test_a_study_reads_the_file_dropped_with_it_and_not_an_older_of_that_name(browser, app):
    (app.folder / "lab.csv").write_text(lab(21, 22, 23))
    files = {"study.toml": FITTED, "lab.csv": lab(5, 6, 7)}
    with opened(browser, app) as page:
        with page.expect_file_chooser() as chooser:
            press(page, "Choose a file")
        chooser.value.set_files(
            [{"name": name, "mimeType": "text/plain", "buffer": own.encode()} for name, own in files.items()]
        )
        assert final(page, "fs") < 1.5  # With the older file it is above 2.
    assert tomllib.loads((app.folder / "study.toml").read_text())["soils"]["silt"]["lab"] == "lab-2.csv"


def test_a_condition_that_overrides_the_slope_is_named(browser, app):
    slope = "water = { depth = 6 }\nloads = [{ from = 25, to = 27, q = 20 }]\n"
    condition = "[conditions.wet]\nwater = { line = [[0, -3], [42, -3]] }\nloads = []\n"
    with opened(browser, app, STUDY + slope + condition) as page:
        expect(page.locator("div.standing")).to_contain_text("The condition wet has its own: Water table, Loads")


def test_an_added_earthquake_is_no_weaker_than_the_slopes_own(browser, app):
    with opened(browser, app, STUDY + "kh = 0.25\n") as page:
        go_to(page, "Conditions")
        press(page, "+ Earthquake")
        expect(field(page, "conditions.earthquake.kh")).to_have_value("0.25")


def test_made_up_weights_stay_marked_in_a_renamed_soil(browser, app):
    with opened(browser, app) as page:
        press(page, "Blank slope")
        go_to(page, "Soils")
        enter(page, "soils.example soil.c", "20")
        enter(page, "soils.example soil.name", "mine")
        expect(page.locator("div.standing")).to_contain_text("made-up figures (mine)")


def test_pasted_points_in_another_unit_are_refused(browser, app):
    with opened(browser, app, STUDY) as page:
        paste(page, "x (cm)\ty (cm)\n0\t0\n1400\t0\n2400\t800")
        expect(page.locator("dialog .fault")).to_contain_text("says cm")


def test_a_wall_that_keeps_the_old_soil_gets_a_caution(browser, app):
    with opened(browser, app, STUDY) as page:
        go_to(page, "Loads and works")
        press(page, "+ Gabion wall")
        drop(page, "lab.csv", lab(2, 3, 4))
        page.get_by_role("button", name="as the top soil").click()
        expect(page.locator("div.standing")).to_contain_text("take silt under it")


def test_a_first_condition_does_not_take_the_place_of_the_studys_own(browser, app):
    with opened(browser, app, STUDY) as page:
        go_to(page, "Conditions")
        press(page, "+ Earthquake")
        assert set(written(page, app)["conditions"]) == {"wet", "earthquake"}


def test_a_mean_that_is_emptied_and_typed_again_keeps_its_scatter_and_its_unit(browser, app):
    with opened(browser, app, STUDY.replace("cov = 0.3, assumed = true", "cov = 0.7")) as page:
        go_to(page, "Soils")
        enter(page, "soils.silt.c", "")
        expect(page.locator("#refused")).to_contain_text("Type a mean")
        enter(page, "soils.silt.c", "0.05")
        assert written(page, app)["soils"]["silt"]["c"] == {"mean": "0.05 kg/cm2", "cov": 0.7}


def test_text_that_is_not_applied_holds_back_the_answer(browser, app):
    with opened(browser, app, STUDY) as page:
        expect(page.locator("#verdict")).to_be_visible()
        go_to(page, "Text")
        expect(page.locator("textarea")).to_have_value(STUDY)
        page.fill("textarea", STUDY.replace("phi = 25", "phi = 15"))
        expect(page.locator("#fs")).to_have_attribute("data-standing", "stale")
        assert page.locator("#verdict").count() == 0
        press(page, "Discard typing")
        expect(page.locator("#verdict")).to_be_visible()
