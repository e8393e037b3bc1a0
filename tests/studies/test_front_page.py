"""The page for the village, and the verdicts."""

import csv
import datetime
import json
import re

import openpyxl
import pytest
from examples import FIXED_SOIL, SLOPE, SOIL, house
from lereng.studies import assess, load
from lereng.studies.language import Language
from lereng.studies.report import pages, plain
from lereng.studies.report.verdicts import annual_text, standings, wall_standings
from pages_read import front_text, visible

ENGLISH, INDONESIAN = Language(), Language("id")


@pytest.mark.parametrize(
    ("chance", "english", "indonesian"),
    [
        (1 / 12, "about 1 in 12 a year", "sekitar 1 dari 12 per tahun"),
        (2.2e-5, "about 1 in 45,000 a year", "sekitar 1 dari 45.000 per tahun"),
        (0.3, "about 1 in 3 a year", "sekitar 1 dari 3 per tahun"),
        (0.586, "about 6 in 10 a year", "sekitar 60% per tahun"),
        (0.97, "almost certain within a year", "hampir pasti dalam setahun"),
        (9e-7, "less than 1 in a million a year", "kurang dari satu per sejuta per tahun"),
    ],
)
def test_a_chance_reads_as_people_say_it(chance, english, indonesian):
    assert [plain.yearly_odds(say, chance) for say in (ENGLISH, INDONESIAN)] == [english, indonesian]


def test_a_bound_is_never_said_as_if_it_were_the_chance():
    assert plain.odds(ENGLISH, 1e-4, is_bound=True) == "less than 1 in 10,000"


def test_money_has_its_currency_and_rupiah_is_written_the_indonesian_way():
    assert {plain.money(say, 1.5e8, own) for say in (ENGLISH, INDONESIAN) for own in (None, "IDR")} == {"Rp150.000.000"}
    assert [plain.money(say, 12500, "USD") for say in (ENGLISH, INDONESIAN)] == ["USD\xa012,500", "USD\xa012.500"]
    assert plain.money(INDONESIAN, 2.34e12, "Rp") == "Rp2,3 triliun"


def test_a_verdict_names_the_mildest_condition_that_fails_and_those_checked(bundled):
    found = {own.name: own.verdict for own in standings(ENGLISH, load("prampelan"), bundled("prampelan"))}
    assert found["V"].startswith("Expected to fail (wet): FS 0.986") and "falls short even when dry" in found["V"]
    assert found["I"].startswith("Expected to fail (saturated)") and "falls short even when wet" in found["I"]
    assert found["II"] == "Meets the requirements. Checked: dry, wet, saturated."


@pytest.mark.parametrize("order", [1, -1])
def test_the_mildest_does_not_depend_on_the_order_of_the_conditions(order):
    conditions = {"quake": {"kh": 0.01, "gamma": "dry"}, "jenuh": {}, "basah": {}, "kering": {}}
    study = load(
        {
            "soils": {"a": {"c": 1, "phi": 20, "gamma": 18}},
            "conditions": dict(list(conditions.items())[::order]),
            "slopes": [{"name": "A", "soil": "a", "surface": "infinite", "angle": 30, "depth": 2}],
        }
    )
    (own,) = standings(ENGLISH, study, assess(study))
    assert own.verdict.startswith("Expected to fail (kering)") and own.judged.checked[-1] == "quake"


def test_one_condition_is_not_called_every_condition(bundled):
    page = pages.report(ENGLISH, load("labu-sawo"), bundled("labu-sawo"))
    assert "every condition" not in page and "Meets the requirements. Checked: as given." in page


def test_a_pass_says_so_if_no_soaked_soil_was_checked(bundled):
    texts = [front_text(pages.report(ENGLISH, load(name), bundled(name))) for name in ("labu-sawo", "prampelan")]
    assert ["Long or heavy rain was not checked" in own for own in texts] == [True, False]


def test_a_wall_has_a_verdict_of_its_own(bundled):
    found = {own.name: own.verdict for own in wall_standings(ENGLISH, load("kemuning-lor"), bundled("kemuning-lor"))}
    assert found["GELAGAR 2021"].startswith("The wall is expected to fail (dry).")
    assert found["6 m"].startswith("The wall is expected to fail (saturated).")


def test_the_first_page_says_who_when_what_to_do_and_what_to_watch_for(bundled):
    results, today = bundled("prampelan-risk"), datetime.date.today()
    text = front_text(pages.report(ENGLISH, load("prampelan-risk"), results))
    in_danger = [name for name, risk in results.risk_by_house().items() if risk > 1e-4]
    for fact in (
        f"{today.day} {today:%B %Y}",
        "not safe enough: 4 of 5",
        "Slope V Expected to slide when wet.",
        f"In danger: {', '.join(in_danger)}.",
        "The soil keeps 67% of its cohesion",
        "No groundwater is counted, and with it the slope would be weaker still.",
        "inspect Slope V first",
        "It costs about Rp150.000.000. That alone does not end the danger.",
        "turns muddy",
        "An engineer must review it",
        "are invented",
    ):
        assert fact in text
    assert re.search(r"Warn at \d+ mm in a day or \d+ mm in 3 days", text)
    assert not re.search(r"\bPf\b|\bFS\b|\de-\d", text)


def front_of(text, write):
    study = load(write(text))
    return front_text(pages.report(ENGLISH, study, assess(study, samples=2000)))


def test_a_house_by_a_slope_that_was_not_computed_is_not_called_safe(write):
    yearly = "[conditions.wet]\nannual_probability = 1\n"
    text = front_of(SOIL + yearly + SLOPE + "min_depth = 900\n" + house("Bu Sri", "below", 3), write)
    assert "A could not be computed" in text and "The danger is not known at Bu Sri." in text
    assert "meets the requirements" not in text and "No house" not in text


def test_a_chance_that_misses_a_weak_layer_is_not_given_to_the_village(write):
    soils = SOIL.replace("mean = 10", "mean = 40") + "[soils.seam]\nc = 0\nphi = 6\ngamma = 18\n"
    slope = SLOPE.replace("height = 10\nangle = 45", "ground = [[-20, 0], [0, 0], [14, 10], [60, 10]]\nbottom = -9")
    seam, under = (f"top = [[-20, {y}], [60, {y}]]" for y in (-0.3, -0.35))
    tops = f'[{{ soil = "clay" }}, {{ soil = "seam", {seam} }}, {{ soil = "clay", {under} }}]'
    text = front_of(
        soils + "[analysis]\nrequired_fs = 1.8\n" + slope.replace('soil = "clay"', f"layers = {tops}"), write
    )
    assert "It may slide along a weak layer" in text and "not known" in text and "1 in" not in text


def test_a_pass_that_a_caution_could_change_says_so(write):
    given = FIXED_SOIL + SLOPE + "surface = { circle = [2, 16, 17] }\n"
    assert "Meets the requirements. An engineer's caution could change this." in front_of(given, write)


def front_of_a_plane(conditions, c, phi=30, with_house=False, **keys):
    """By hand, its FS is (c + (36 - 9.81 h) 0.75 tan phi) / 15.59, with h = 0, or 2 when saturated."""
    slope = {"name": "X", "soil": "a", "surface": "infinite", "angle": 30, "depth": 2, "height": 10} | keys
    below = {"name": "H", "slope": "X", "position": "below", "distance": 1, "occupants": 4}
    soils = {"a": {"c": c, "phi": phi, "gamma": 18}}
    study = load({"soils": soils, "conditions": conditions, "slopes": [slope], "houses": [below] * with_house})
    results = assess(study, samples=20_000)
    return front_text(pages.report(ENGLISH, study, results)), standings(ENGLISH, study, results)[0]


def test_the_worst_conditions_chance_stands_beside_the_mildest_that_falls_short():
    """Saturated, it fails under c = 8.50, which is 0.13 of this range. Wet, FS is 1.62 at the mean."""
    text, standing = front_of_a_plane({"wet": {"required_fs": 1.7}, "saturated": {}}, {"low": 8.1, "high": 11.2})
    assert "Not safe enough when wet." in text and re.search(r"about 1 in [78] when saturated", text)
    assert re.search(r"Pf is 0.1[23]\d when saturated", standing.verdict)


def test_an_earthquake_does_not_hide_the_chance_in_rain():
    conditions = {"wet": {}, "saturated": {}, "earthquake": {"kh": 0.45}}
    text, _ = front_of_a_plane(conditions, {"low": 8.1, "high": 11.2})
    assert "Expected to slide in an earthquake." in text and re.search(r"about 1 in [78] when saturated", text)


def test_with_no_scatter_the_chance_in_a_year_is_not_known_and_clears_no_house():
    text, standing = front_of_a_plane({"saturated": {"annual_probability": 0.1}}, 8.7, with_house=True)
    assert "in a year, not known" in text and "The danger is not known at H." in text and "million" not in text
    assert annual_text(ENGLISH, standing.annual) == "not known"


def test_a_condition_with_no_share_of_the_years_is_named_and_clears_no_house():
    conditions = {"wet": {"annual_probability": 0.9}, "saturated": {}}
    text, _ = front_of_a_plane(conditions, {"low": 7, "high": 9}, with_house=True)
    assert "in a year, not known, with saturated left out" in text and "The danger is not known at H." in text


@pytest.mark.parametrize("required_when_wet", [1.5, 9])
def test_a_slope_that_has_slid_never_meets_the_requirements_and_has_no_small_chance(required_when_wet):
    conditions = {"wet": {"required_fs": required_when_wet}, "saturated": {}}
    text, standing = front_of_a_plane(conditions, {"mean": 30, "cov": 0.2}, slid="saturated")
    assert standing.level == "unsafe" and "It has slid (saturated)" in standing.verdict
    assert "It has slid before, when saturated." in text and "not known" in text and "1 in" not in text


def test_a_slope_that_falls_short_comes_before_one_that_passes_whatever_its_annual_pf():
    plane = {"surface": "infinite", "angle": 30, "depth": 2}
    soils = {"weak": {"c": 2, "phi": 30, "gamma": 18}, "firm": {"c": {"mean": 40, "cov": 0.2}, "phi": 30, "gamma": 18}}
    slopes = [plane | {"name": name, "soil": name} for name in soils]
    study = load({"soils": soils, "conditions": {"wet": {"annual_probability": 1}}, "slopes": slopes})
    assert [own.name for own in standings(ENGLISH, study, assess(study, samples=2000))] == ["weak", "firm"]


def test_a_pass_that_counts_on_a_drain_says_so():
    drained, plain_slope = (front_of_a_plane({"saturated": {}}, 12, **keys)[0] for keys in ({"drain_depth": 2}, {}))
    assert "Meets the requirements. It counts on its drain" in drained and "hold that water down" in drained
    assert "Not safe enough" in plain_slope and "its drain" not in plain_slope


def test_saturated_soil_with_no_water_is_named_beside_a_slope_that_has_some(write):
    wet_one = SLOPE.replace('"A"', '"B"') + "water = { depth = 3 }\n"
    rule = FIXED_SOIL + '[conditions.saturated]\nwater = "slope"\n'
    texts = [front_of(rule + slopes, write) for slopes in (SLOPE + wet_one, wet_one)]
    assert ["would be weaker still" in own for own in texts] == [True, False]


def test_a_pass_under_a_loose_limit_gives_that_limit(write):
    text = front_of("[analysis]\nrequired_fs = 1\nmax_pf = 0.5\n" + SOIL + SLOPE, write)
    assert "Meets the requirements" in text and "unusually high chance of failure: about 5 in 10." in text


@pytest.mark.parametrize(("keys", "is_shaken"), [({}, False), ({"kh": 0.01}, True)])
def test_an_earthquake_with_no_shaking_is_not_called_one(keys, is_shaken):
    text, standing = front_of_a_plane({"gempa": {}}, {"mean": 30, "cov": 0.2}, **keys)
    assert ("in an earthquake" in text, "No earthquake was checked" in text) == (is_shaken, not is_shaken)
    assert any("has no kh or pga" in own for own in standing.worst.warnings) != is_shaken


def test_a_model_factor_that_takes_fs_below_one_fails_the_slope_with_nothing_random():
    text, standing = front_of_a_plane({"wet": {}}, 9, model_factor=0.6)
    assert standing.worst.fs_with_model_factor == pytest.approx(0.6 * (9 + 15.588) / 15.588, rel=1e-4)
    assert standing.level == "fails" and "Expected to slide when wet." in text


def test_a_pass_by_a_low_factor_or_a_high_tolerable_risk_says_so(write):
    limits = "[analysis]\nrequired_fs = 1.1\n[risk]\ntolerable = 0.5\n[conditions.wet]\nannual_probability = 0.1\n"
    text = front_of(limits + SOIL.replace("mean = 10", "mean = 15") + SLOPE + house("H", "below", 1), write)
    assert "a margin of safety of only 1.1, where 1.5 is usual" in text
    assert "By the usual limit H would be in danger." in text


def test_a_failing_slope_beyond_the_rows_is_still_called_failing():
    plane = {"soil": "a", "surface": "infinite", "depth": 2}
    slopes = [plane | {"name": f"S{angle}", "angle": angle} for angle in (*range(40, 33, -1), 25)]
    study = load({"soils": {"a": {"c": 0, "phi": 30, "gamma": 18}}, "slopes": slopes})
    text = front_text(pages.report(ENGLISH, study, assess(study)))
    assert "Also expected to fail: Slope S34. Also not safe enough: Slope S25." in text


def test_what_the_first_page_does_not_know_no_other_page_gives_as_small(lereng, write, tmp_path):
    plane = '[[slopes]]\nname = "A"\nsoil = "clay"\nsurface = "infinite"\nangle = 25\ndepth = 1\nheight = 9\n'
    yearly = "[conditions.wet]\nannual_probability = 1\n"
    ran = lereng("run", write(SOIL + yearly + plane + 'slid = "wet"\n' + house("H", "below", 2)), "--samples", 2000)
    text = " ".join(visible((tmp_path / "study-results/report.html").read_text("utf-8")).split())
    assert re.search(r"A +not known +not known", ran.out)
    assert "Pf per year: not known" in text and re.search(r"H 2 m below A \S+ not known", text)


def test_no_file_clears_a_house_that_the_first_page_does_not(lereng, write, tmp_path):
    plane = '[[slopes]]\nname = "A"\nsoil = "clay"\nsurface = "infinite"\nangle = 30\ndepth = 2\nheight = 9\n'
    conditions = "[conditions.dry]\nannual_probability = 0.01\n[conditions.saturated]\n"
    located = house("H", "below", 2, "latitude = -7.4\nlongitude = 110.1")
    ran = lereng("run", write(SOIL + conditions + plane + located), "--samples", 2000, "--no-report")
    out = tmp_path / "study-results"
    (feature,) = json.loads((out / "village.geojson").read_text("utf-8"))["features"]
    *_, row = openpyxl.load_workbook(out / "results.xlsx")["Risk to life"].values
    assert (feature["properties"]["annual_risk"], feature["properties"]["beyond_limit"]) == (None, True)
    assert {own["annual_pf"] for own in csv.DictReader((out / "results.csv").read_text("utf-8").splitlines())} == {""}
    assert "Do not take it as safe" in row[-1] and "leave out saturated" in ran.out


def test_no_setback_or_risk_left_is_called_tolerable_for_want_of_scatter():
    slope = {"name": "X", "soil": "a", "surface": "infinite", "angle": 25, "depth": 2, "height": 10}
    study = load(
        {
            "soils": {"a": {"c": 0, "phi": 30, "gamma": 18}},
            "conditions": {"saturated": {"annual_probability": 0.5}},
            "slopes": [slope],
            "houses": [{"name": "H", "slope": "X", "position": "below", "distance": 3, "occupants": 4}],
        }
    )
    text = " ".join(visible(pages.report(ENGLISH, study, assess(study))).split())
    assert re.search(r"Setback below \(m\) X 0.500 \S+ – –", text)
    assert "not known" in text.partition("Measures, by risk removed")[2].partition("Slope X")[0]
