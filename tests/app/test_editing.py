"""Drawing and typing, in a browser."""

import re
import tomllib

from browser import PHONE
from playwright.sync_api import expect
from serving import STUDY
from using import drag, drop, enter, field, final, go_to, middle, opened, press, saved

GROUND = [[0, 0], [14, 0], [24, 8], [42, 8]]


def ground(page):
    typed = page.locator("[name^='slopes.0.ground.']").evaluate_all("all => all.map(own => own.value)")
    numbers = [float(own.replace(",", ".")) for own in typed]
    return [numbers[index : index + 2] for index in range(0, len(numbers), 2)]


def test_points_are_moved_added_and_deleted_by_keyboard_and_undone(browser, app):
    with opened(browser, app, STUDY) as page:
        page.focus("#handle-ground-2")
        for key in ("ArrowLeft", "ArrowLeft", "Shift+ArrowUp", "Enter"):
            page.keyboard.press(key)
        assert ground(page) == [[0, 0], [14, 0], [23.8, 9], [32.9, 8.5], [42, 8]]
        page.keyboard.press("Delete")
        assert ground(page) == [[0, 0], [14, 0], [23.8, 9], [42, 8]]
        for _ in range(3):
            page.keyboard.press("Control+z")
        assert ground(page) == GROUND
        page.keyboard.press("Control+y")
        assert ground(page)[2] == [23.8, 9]


def test_a_drag_is_to_scale_and_stops_at_the_next_point(browser, app):
    with opened(browser, app, STUDY) as page:
        final(page, "fs")
        (toe_x, toe_y), (crest_x, crest_y) = (middle(page, f"#handle-ground-{own}") for own in (1, 2))
        metre = (crest_x - toe_x) / 10
        assert abs(toe_y - crest_y - 8 * metre) < 0.5
        drag(page, "#handle-ground-2", -12 * metre, 2 * metre)
        assert ground(page)[2] == [14, 6]
        press(page, "Undo")
        drag(page, "#plus-ground-1", metre, 0)
        assert ground(page) == [[0, 0], [14, 0], [20, 4], [24, 8], [42, 8]]


def test_on_a_phone_a_finger_drags_and_no_tab_is_wider_than_the_screen(browser, app):
    with opened(browser, app, STUDY, PHONE, has_touch=True) as page:
        before = final(page, "fs")
        (x, y), finger = middle(page, "#handle-ground-2"), page.context.new_cdp_session(page)
        for kind, points in (("Start", [{"x": x, "y": y}]), ("Move", [{"x": x + 40, "y": y}]), ("End", [])):
            finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        expect(field(page, "slopes.0.ground.2.0")).not_to_have_value("24")
        assert final(page, "fs") > before
        press(page, "Bahasa Indonesia")
        for tab in page.get_by_role("tab").all():
            tab.tap()
            assert page.evaluate("document.documentElement.scrollWidth") == PHONE


def test_pasted_and_typed_numbers_may_have_decimal_commas_unless_in_doubt(browser, app):
    with opened(browser, app, STUDY) as page:
        press(page, "Paste points")
        page.fill("dialog textarea", "0 0\n5 1 2")
        press(page, "Use these points")
        expect(page.locator("dialog .fault")).to_contain_text("Line 2 is not two numbers")
        page.fill("dialog textarea", "Jarak\tElevasi\r\n0\t0\r\n12,5\t0\n20;7,25\n40, 7.5\n")
        press(page, "Use these points")
        assert ground(page) == [[0, 0], [12.5, 0], [20, 7.25], [40, 7.5]]
        press(page, "Bahasa Indonesia")
        expect(field(page, "slopes.0.ground.2.1")).to_have_value("7,25")
        enter(page, "slopes.0.ground.3.0", "1.250")
        expect(page.locator(".fault")).to_contain_text("Tulis 1,250 atau 1250")
        field(page, "slopes.0.ground.3.0").blur()
        press(page, "Buang ketikan")
        expect(field(page, "slopes.0.ground.3.0")).to_have_value("40")


def test_bad_input_is_marked_at_its_field_and_the_drawing_is_kept(browser, app):
    with opened(browser, app, STUDY) as page:
        go_to(page, "Soils")
        expect(page.locator("#verdict")).to_be_visible()
        enter(page, "soils.silt.phi", "95")
        expect(field(page, "soils.silt.phi")).to_have_attribute("aria-invalid", "true")
        expect(page.locator(".card .fault")).to_contain_text("95° is out of range")
        assert [page.get_attribute(own, "data-standing") for own in ("#fs", "#pf")] == ["stale"] * 2
        assert [page.locator(own).count() for own in ("#verdict", ".handle", ".earth")] == [0, 4, 1]
        enter(page, "soils.silt.phi", "25")
        expect(page.locator("#verdict")).to_be_visible()


# The browser does not always report that a streamed request has finished, so the page's own reading is watched.
WATCH_FOR_A_VERDICT = """() => {
    const reader = ReadableStreamDefaultReader.prototype, read = reader.read;
    window.hasReadAVerdict = new Promise((resolve) => {
        setTimeout(resolve, 60000, false);
        reader.read = async function () {
            const chunk = await read.call(this);
            if (String(chunk.value).includes('"verdict"')) setTimeout(resolve, 0, true);
            return chunk;
        };
    });
}"""


def test_a_late_reply_never_passes_for_a_newer_one(browser, app):
    with opened(browser, app, STUDY) as page:
        held, first = [], (final(page, "fs"), final(page, "pf"))
        page.route(re.compile("/api/(sketch|assess)"), lambda route: held.append(route))
        # As if the browser could not call off a request that is on its way.
        page.evaluate("() => { AbortController.prototype.abort = () => {}; }")
        enter(page, "slopes.0.ground.2.1", "12")
        while len(held) < 2:
            page.wait_for_timeout(20)
        late = {own.request.url.rpartition("/")[2]: (own, own.fetch()) for own in held}
        enter(page, "slopes.0.ground.2.1", "8")
        late["sketch"][0].fulfill(response=late["sketch"][1])
        expect(page.locator("#fs")).not_to_have_attribute("data-value", str(first[0]))
        assert page.get_attribute("#fs", "data-standing") == "stale"
        while len(held) < 4:
            page.wait_for_timeout(20)
        for route in held[2:]:
            route.continue_()
        expect(page.locator("#verdict")).to_be_visible()
        page.evaluate(WATCH_FOR_A_VERDICT)
        late["assess"][0].fulfill(response=late["assess"][1])
        assert page.evaluate("window.hasReadAVerdict")
        assert [float(page.get_attribute(own, "data-value")) for own in ("#fs", "#pf")] == list(first)
        assert page.get_attribute("#pf", "data-standing") == "final"


def test_what_is_added_is_drawn_and_saved_beside_the_users_own_keys_and_comments(browser, app, lereng):
    with opened(browser, app, STUDY + "crack = { depth = 1 }  # seen in May\n") as page:
        expect(page.locator("#other-keys")).to_contain_text("crack")
        for name in ("+ Layer", "+ Water table"):
            press(page, name)
        go_to(page, "Loads and works")
        for name in ("+ Load", "+ House", "+ Soil nails"):
            press(page, name)
        for drawn in (".load", ".house", ".work.nail", ".water-table", ".earth.soil-1"):
            expect(page.locator(drawn).first).to_be_attached()
        expect(page.locator(".notice")).to_contain_text("saturated every year")
        go_to(page, "Soils")
        page.get_by_label("Cohesion c, Unit").first.select_option("t/m2")
        enter(page, "soils.silt.c", "1,5")
        enter(page, "soils.silt.c.cov", "25")
        enter(page, "soils.silt.name", "lanau")
        press(page, "Save")
        press(page, "Save")
        expect(page.locator("dialog")).to_contain_text("study.toml exists already")
        press(page, "Cancel")
        assert "lanau" not in (app.folder / "study.toml").read_text()
        text = (path := saved(page, app, "new.toml")).read_text()
    assert all(own in text for own in ("# Surveyed in March.", "# one test", "crack = { depth = 1 }  # seen in May"))
    assert tomllib.loads(text)["soils"]["lanau"]["c"] == {"mean": "1.5 t/m2", "cov": 0.25, "assumed": True}
    (slope,) = lereng("check", path, "--json").json["slopes"]
    assert slope["layers"][0] == {"soil": "lanau"} and {"water", "loads", "reinforcement", "crack"} <= set(slope)


def test_dropped_lab_results_and_a_survey_go_into_the_study(browser, app):
    with opened(browser, app) as page:
        drop(page, "lab.csv", "soil,c (kPa),phi,gamma\nsilt,10,30,18\nsilt,14,28,18\n")
        press(page, "Use silt as the top soil")
        drop(page, "km 3.csv", "distance,elevation\n0,100\n10,100\n20,106\n35,106\n")
        press(page, "Add as slopes")
        study = tomllib.loads(saved(page, app, "mine.toml").read_text())
    assert {name: own["c"]["mean"] for name, own in study["soils"].items()} == {"silt": 12}
    points = [[0, 100], [10, 100], [20, 106], [35, 106]]
    assert study["slopes"][1] == {"name": "km 3", "ground": points, "layers": [{"soil": "silt"}]}


def test_users_text_stays_text(browser, app):
    name = "<img src=x onerror=alert(1)>{fs}"
    study = f"notes = ['<b>bold</b>']\n{STUDY}".replace('"A"', f'"{name}"').replace('"silt"', f'"{name}"')
    with opened(browser, app, study.replace("soils.silt", f'soils."{name}"')) as page:
        expect(page.locator("#cautions")).to_contain_text("<b>bold</b>")
        for place in ("#part", ".legend", ".ranking", "#assumed"):
            expect(page.locator(place)).to_contain_text(name)
        for tab in page.get_by_role("tab").all():
            tab.click()
            assert page.locator("img, b").count() == 0
        drop(page, "a.csv", f"name,height,angle,c,phi,gamma,{name}\n{name},8,45,9,30,18,1\n")
        expect(page.locator("table.read")).to_contain_text(name)
        assert page.locator("img, b").count() == 0


def test_a_study_of_any_wrong_shape_opens_with_its_faults(browser, app):
    wrong = "soils = { a = 3 }\nconditions = 1\nwalls = [4]\nhouses = [[]]\nterrain = 2\n"
    wrong += "[[slopes]]\nground = [1, [2]]\nlayers = 7\nwater = 1\nloads = [1]"
    with opened(browser, app, wrong) as page:
        expect(page.locator("#trouble")).to_contain_text("slopes[1].name: This is missing")
        for tab in page.get_by_role("tab").all():
            tab.click()
