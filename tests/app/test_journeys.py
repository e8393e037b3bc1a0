"""From start to end in a browser."""

import re
import signal

import numpy as np
import pytest
from playwright.sync_api import expect
from serving import STUDY, served, until
from using import drag, drop, enter, field, final, go_to, opened, press, saved

SHEET = """DATA SURVEI LERENG;;;;;;
Titik Lereng;Tinggi (m);Sudut Lereng (°);Kohesi;Sudut Gesek (°);Brt;Petugas
Utara;11,5;60;0,15;23;17,5;Sari
Selatan;9;50;0,12;25;17;Budi
""".encode("cp1252")


def test_from_a_dropped_indonesian_sheet_to_a_downloaded_report(browser, app, lereng, write):
    with opened(browser, app) as page:
        press(page, "Bahasa Indonesia")
        drop(page, "survei.csv", SHEET)
        page.get_by_label("Berat isi γ, Kolom").select_option("F")
        expect(page.locator("dialog .faults")).to_contain_text("kg/cm2")
        page.get_by_label("Kohesi c, Satuan").select_option("kg/cm2")
        expect(page.locator("table.read")).to_contain_text("14,71 kPa")
        expect(page.locator("dialog .notes")).to_contain_text(re.compile("Petugas.*DATA SURVEI", re.DOTALL))
        press(page, "Buka lereng-lereng ini")
        go_to(page, "Hitung, laporan")
        press(page, "Hitung")
        options = ("--column", "gamma=F", "--unit", "c=kg/cm2", "--json", "--no-report")
        wet = lereng("run", write(SHEET, "survei.csv"), *options).json["results"][1]
        assert (final(page, "fs"), final(page, "pf")) == (wet["fs"]["bishop"], wet["pf"])
        expect(page.locator("#fs")).to_have_text(f"{wet['fs']['bishop']:.3f}".replace(".", ","))
        expect(page.locator("#verdict")).to_contain_text("Diperkirakan longsor")
        expect(page.locator("#assumed")).to_contain_text("kohesi (Utara)")
        with page.expect_download() as download:
            page.get_by_role("link", name="Unduh laporan").click()
        report = download.value.path().read_text("utf-8")
        assert all(own in report for own in ('<html lang="id">', "Utara", "Selatan", page.inner_text("#fs")))
        go_to(page, "Geometri")
        enter(page, "slopes.0.height", "12,5")
        go_to(page, "Hitung, laporan")
        expect(page.locator("#act-run .old")).to_contain_text("sudah tidak berlaku")


def test_from_a_blank_slope_through_a_drag_and_a_wall_to_the_same_answers_on_the_command_line(browser, app, lereng):
    with opened(browser, app) as page:
        press(page, "Blank slope")
        expect(page.locator("aside .caution").first).to_contain_text("made-up figures")
        as_it_began = final(page, "fs")
        drag(page, "#handle-ground-2", -40, -25)
        assert final(page, "fs") < as_it_began - 0.1
        go_to(page, "Conditions")  # One condition, one variable and few samples keep a wall quick.
        press(page, "Delete: dry")
        press(page, "Delete: saturated")
        go_to(page, "Text")
        expect(page.locator("textarea")).to_have_value(re.compile(r"\[conditions.wet\]"))
        text = re.sub(r"(phi|gamma\w*) = \{ mean = ([\d.]+).*", r"\1 = \2", page.input_value("textarea"))
        page.fill("textarea", text + "[analysis]\nsamples = 2000\n")
        press(page, "Apply")
        expect(page.locator("#other-keys")).to_contain_text("analysis.samples = 2000")
        go_to(page, "Loads and works")
        press(page, "+ Gabion wall")
        expect(page.locator(".stone")).to_have_count(5)
        for course in (5, 4, 3, 2):
            press(page, f"Delete: Course {course}")
        run = lereng("run", saved(page, app, "mine.toml"), "--json", "--no-report").json
        assert final(page, "fs") == run["results"][0]["fs"]["bishop"]
        assert final(page, "pf") == run["walls"][0]["pf"] > 0
        expect(page.locator("#compiling")).to_have_count(0)


def test_a_design_is_tried_beside_the_slope_as_it_was(browser, app):
    with opened(browser, app, STUDY.replace(", cov = 0.3, assumed = true", ", cov = 0")) as page:
        before = final(page, "fs")
        go_to(page, "Run and report")
        for measure in ("Gabion wall", "Drains", "Soil nails", "Piles", "Planting"):
            page.get_by_label(measure).uncheck()
        press(page, "Find designs")
        press(page, "Try it")
        assert before < 1.5 <= final(page, "fs") < 1.6
        expect(page.locator(".was").first).to_have_text(f"{before:.3f} → ")
        expect(page.locator("#verdict.meets")).to_be_visible()
        press(page, "Undo")
        assert final(page, "fs") == before


def test_a_house_on_the_map_opens_its_section(browser, app):
    heights = np.tile(np.clip(np.arange(40) - 15, 0, 8) * 4.0, (30, 1))
    header = "ncols 40\nnrows 30\nxllcorner 110\nyllcorner -7\ncellsize 0.000045\n"
    with opened(browser, app) as page:
        drop(page, "dem.asc", header + "\n".join(" ".join(map(str, row)) for row in heights))
        press(page, "Use for the map")
        drop(page, "houses.csv", f"name,latitude,longitude\nPak Budi,{-7 + 15 * 0.000045},{110 + 14 * 0.000045}\n")
        press(page, "Use for the map")
        press(page, "Make the map")
        page.click("[data-house='Pak Budi']")
        expect(page.locator("#part")).to_have_text("Pak Budi")
        points = page.locator(".points input").evaluate_all("all => all.map(own => Number(own.value))")
        assert np.ptp(points[1::2]) == pytest.approx(32, abs=0.5)
        press(page, "← Back to the map")
        expect(page.locator("svg.map")).to_be_visible()


def test_a_first_start_says_that_it_compiles_and_work_survives_a_reload_and_a_killed_server(browser, app, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    with (
        served(tmp_path, "study.toml", NUMBA_CACHE_DIR=str(tmp_path / "empty")) as doomed,
        browser.new_context() as context,
    ):
        page = context.new_page()  # Its console will hold the errors of a lost connection.
        page.goto(doomed.address)
        expect(page.locator("#compiling")).to_contain_text("Compiling the solvers")
        enter(page, "slopes.0.ground.2.1", "9.25")
        until(lambda: any("9.25" in own.read_text() for own in tmp_path.glob(".lereng-app/*.json")))
        page.reload()
        expect(field(page, "slopes.0.ground.2.1")).to_have_value("9.25")
        doomed.process.send_signal(signal.SIGKILL)
        expect(page.locator(".offline")).to_contain_text("Run lereng app again")
    assert (tmp_path / "study.toml").read_text() == STUDY
    (tmp_path / ".lereng-app").rename(app.folder / ".lereng-app")  # Another server, on another port, finds it.
    with opened(browser, app) as page:
        page.click(".with-cross .tile")
        assert saved(page, app, "found.toml").read_text() == STUDY.replace("[24, 8]", "[24, 9.25]")
