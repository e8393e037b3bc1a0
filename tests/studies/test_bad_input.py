import contextlib
import copy
from pathlib import Path

import pytest
from examples import BLOCK, SAND, SECTION, SLOPE, SOIL, STORMS, house
from hypothesis import given, settings
from hypothesis import strategies as st
from lereng.studies import InputError, load
from lereng.studies.running.loading import from_tables

GOOD, WALL = SOIL + SLOPE, SAND + BLOCK
YEARLY = "[conditions.wet]\nannual_probability = 1\n" + GOOD
CASES = [
    (
        GOOD.replace("height", "hieght"),
        'slopes["A"].hieght: The key "hieght" is not known. Did you mean "height"?',
    ),
    (GOOD.replace("gamma", "gama"), 'soils.clay.gama: The key "gama" is not known. Did you mean "gamma"?'),
    (GOOD.replace("mean = 10", "mean = -1"), "soils.clay.c: -1 kPa is out of range"),
    (GOOD.replace("mean = 30", "mean = 95"), "soils.clay.phi: 95° is out of range"),
    (GOOD.replace("= 20", "= nan"), 'soils.clay.gamma: "nan" is not a number'),
    (GOOD.replace("= 20", "= 1.16"), 'If it is in g/cm3, write "1.16 g/cm3"'),
    (GOOD.replace("= 20", '= "20 kPa"'), 'soils.clay.gamma: The unit "kPa" is not known here'),
    (GOOD.replace("mean = 10, cov = 0.3", 'mean = "0.2 kg/cm2", sd = 0.06'), "sd has none"),
    (GOOD.replace("cov = 0.3", "cov = 30"), "A cov of 30 is too large"),
    (GOOD.replace(", cov = 0.3", ""), "soils.clay.c: Give either sd or cov"),
    (GOOD.replace("gamma = 20", "gamma = 20\nrho_c_phi = -0.999"), "it must lie between"),
    (
        GOOD.replace('soil = "clay"', 'soil = "caly"'),
        'slopes["A"].soil: "caly" is not defined in this study. Did you mean "clay"?',
    ),
    (GOOD.replace("= 20", "= 19,5"), 'line 5, "gamma = 19,5": There is a decimal comma'),
    (GOOD.replace('"A"', "“A”"), "There is a curly quote"),
    (GOOD + "[[", "not valid TOML"),
    (GOOD + SLOPE, "used more than once"),
    ("format = 2\n" + GOOD, "format: This version of Lereng reads format 1"),
    (
        "[analysis]\nsamples = 1e12\n" + GOOD,
        "analysis.samples: This must be a whole number from 1 to 100000000",
    ),
    (SOIL, "There is no slope or wall"),
    (SOIL + SECTION.replace("[10, 10]", "[-1, 10]"), "ground: The line doubles back at point 3"),
    (SOIL + SECTION.replace("[10, 10]", "[10,5, 10]"), "ground[3]: The count of numbers is wrong"),
    (SOIL + SECTION.replace('soil = "clay"', "layers = [{}]"), "layers[1].soil: This is missing"),
    (SOIL + SECTION + "water = { line = [[0, 0], [9, 3]] }", "The water line must span the ground"),
    (SOIL + SECTION + "loads = [{ from = 35, to = 45, q = 5 }]", "Item 1 of loads is off the ground"),
    (
        SOIL + SECTION + "surface = { circle = [0, 50, 5] }",
        'slopes["A"].surface: The circle misses the slope',
    ),
    (WALL.replace("}]", "}, { width = 3, height = 1, setback = 2 }]"), "The course 2 overhangs"),
    (WALL.replace("width = 3", "width = 0"), 'walls["block"].courses[1].width: 0 m is out of range'),
    (
        WALL.replace('backfill = "sand"', 'backfill = "fill"'),
        'walls["block"].backfill: "fill" is not defined',
    ),
    (WALL + "backfill_slope = 35", "backfill_slope: The backfill is steeper than it can stand"),
    ("[conditions.dry]\nannual_probability = 0.3\n" + YEARLY, "add up to 1.3"),
    (YEARLY + 'survived = "soaked"', 'survived: "soaked" is not defined'),
    (YEARLY + house("H", "below", 5).replace("= 4", "= -4"), 'houses["H"].occupants: -4 is out of range'),
    (YEARLY + house("H", "below", 5).replace('"A"', '"B"'), 'houses["H"].slope: "B" is not defined'),
    (YEARLY + house("H", "below", 5, "latitude = 110.1\nlongitude = -7.4"), "the wrong way round"),
    (
        YEARLY
        + "latitude = 9\nlongitude = 76\n"
        + house("G", "above", 5, "latitude = 9\nlongitude = 76")
        + house("H", "below", 5, "latitude = 76\nlongitude = 9"),
        'houses["H"]: The latitude',
    ),
    (GOOD + house("H", "below", 5), "Risk needs an annual Pf"),
    (GOOD + STORMS.replace("100 }", "-100 }"), "rain.return_periods[1].depth: -100 mm is out of range"),
    (GOOD + STORMS, 'Rain needs the top soil\'s "ks", "suction", "moisture_deficit"'),
]


@pytest.mark.parametrize("text, words", CASES, ids=[words[:40] for _, words in CASES])
def test_bad_input_exits_2_with_the_place_and_the_cure_in_both_languages(lereng, write, text, words):
    english, indonesian = (lereng("run", write(text), "--json", "--lang", code) for code in ("en", "id"))
    assert (english.status, english.out) == (2, "") and "study.toml" in english.err and words in english.err
    assert indonesian.status == 2 and not {"The", "is", "not", "the", "it", "This"} & set(indonesian.err.split())


def test_bad_options_and_folders(lereng, write):
    path = write(GOOD)
    assert "--samples: This must be a whole number" in lereng("run", path, "--samples", 0).err
    assert "cannot be written" in lereng("run", path, "--out", path / "inside").err
    assert 'Did you mean "prampelan"?' in lereng("run", "prampelam").err
    assert 'Did you mean "wet"?' in lereng("design", "prampelan", "--condition", "wett").err


@pytest.mark.parametrize("name", ["saturatd", "saturated_with_an_earthquake"])
def test_a_misspelt_condition_is_pointed_out(write, name):
    assert 'Did you mean "saturated"?' in load(write(f"[conditions.{name}]\n" + GOOD)).remarks[0]


def _places(tables, path=()):
    for key, own in tables.items() if isinstance(tables, dict) else enumerate(tables):
        yield (*path, key)
        if isinstance(own, dict | list):
            yield from _places(own, (*path, key))


WHOLE = [load(name).written() for name in ("prampelan-risk", "kemuning-lor", "labu-sawo")]


@settings(max_examples=250)
@given(
    st.data(),
    st.sampled_from([None, -1, 0, 1e308, float("inf"), True, "", "x", "1 m", [], [1], [[1, 2]], {}, {"a": 1}]),
)
def test_any_value_in_any_place_loads_or_is_refused(data, wrong):
    tables = parent = copy.deepcopy(WHOLE[data.draw(st.integers(0, 2))])
    *path, key = data.draw(st.sampled_from(list(_places(tables))))
    for step in path:
        parent = parent[step]
    if wrong is None:
        del parent[key]
    else:
        parent[key] = copy.deepcopy(wrong)
    with contextlib.suppress(InputError):
        assert from_tables(tables, Path("study.toml")).parts()
