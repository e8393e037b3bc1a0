"""The laws on maps."""

import numpy as np
import pytest
from lereng.studies.inputs.schema.terrain import Terrain

from landscapes import SOIL, assert_alike, geojson, hillside, point, rough_hills, square, write_raster

SEEDS = pytest.mark.parametrize("seed", [1, 2])
WET = {"conditions": {"wet": {}}}
# Each key with a value that changes the map. Those under `None` have tests of their own, in test_maps.py and
# test_map_files.py of the studies.
KEYS = {
    "dem": "other.tif",
    "crs": "UTM 50S",
    "band": None,
    "nodata": 100,
    "height_unit": "ft",
    "area": "area.geojson",
    "soil": None,
    "depth": 2,
    "root_cohesion": 2,
    "kh": 0.1,
    "model_factor": 0.9,
    "wetness": 0.5,
    "recharge": 1e-3,
    "storm": None,
    "slide_volume": 5000,
    "houses": "area.geojson",
    "occupants": 9,
    "sections": 1,
    "slides": None,
}


def test_law_1_every_key_of_the_terrain_acts(mapped, write, tmp_path):
    assert set(KEYS) == set(Terrain.model_fields)
    write(geojson((point(55, 290), {}), (point(105, 330), {})), "houses.geojson")
    write(geojson((square(0, 200, 150), {})), "area.geojson")
    write_raster(tmp_path / "other.tif", hillside(30))

    def answer(terrain):
        ran = mapped.ran(
            hillside(), {"houses": "houses.geojson"} | terrain, conditions={"wet": {"annual_probability": 1}}
        )
        sections = tmp_path / f"out{mapped.count}" / "sections.toml"
        return ran.out, sections.exists() and sections.read_text()

    before = answer({})
    assert before[0] and [key for key, own in KEYS.items() if own is not None and answer({key: own}) == before] == []


def test_law_1_what_has_no_part_is_named_or_refused(mapped, lereng):
    slopes = [{"name": "A", "height": 5, "angle": 40, "soil": "s"}]
    found = mapped(hillside(), slopes=slopes, conditions={"wet": {"load_factor": 2}}, risk={"runout": "cut_slope"})
    assert all(key in " ".join(found.record["warnings"]) for key in ('"slopes"', "load_factor", "risk.runout"))
    assert "only in lereng map" in lereng("check", "study.toml").err
    assert "random field" in mapped.ran(soils={"s": SOIL | {"field": {"lx": 9, "ly": 1}}}).err
    assert "Rain needs" in mapped.ran(None, {"storm": {"depth": 100}}).err


@SEEDS
def test_law_2_ground_that_is_mirrored_turned_or_raised_has_the_same_map(mapped, seed):
    heights = rough_hills(48, 10, seed).round()  # Whole metres bring ties.
    found = mapped(heights, **WET)
    for turn in (np.fliplr, np.flipud, np.transpose):
        assert_alike(found, mapped(turn(heights) + 1024, **WET), turn)


def test_law_2_a_factor_on_c_is_a_smaller_c(mapped):
    halved = mapped(rough_hills(30, 10), soils={"s": SOIL | {"c": {"mean": 2.5, "cov": 0.3}}}, **WET)
    assert_alike(halved, mapped(conditions={"wet": {"c_factor": 0.5}}))


def test_law_3_tiny_equals_none(mapped):
    none = mapped(rough_hills(40, 10), **WET)
    for tiny in (
        {"kh": 1e-6},
        {"root_cohesion": {"mean": 1e-5, "cov": 0.3}},
        {"model_factor": {"mean": 1, "cov": 1e-6}},
    ):
        assert mapped(None, tiny, **WET)["pf"] == pytest.approx(none["pf"], abs=0.002)
    fixed, nearly = (
        mapped(None, {"depth": 1.5}, soils={"s": {"c": 5, "phi": {"mean": 32, "cov": cov}, "gamma": 18}}, **WET)
        for cov in (0, 1e-5)
    )
    is_clear = np.abs(fixed["fs_wet"] - 1) > 0.003
    assert nearly["pf"][is_clear] == pytest.approx(fixed["pf"][is_clear], abs=0.002) and fixed["pf"].any()


@SEEDS
def test_law_4_worse_is_never_safer(mapped, seed):
    found = mapped(rough_hills(48, 10, seed))
    for lower, higher in (("dry", "wet"), ("wet", "saturated")):
        assert (found[f"pf_{higher}"] >= 0.97 * found[f"pf_{lower}"]).all()
    weaker = [{"soils": {"s": SOIL | {key: {**SOIL[key], "mean": 0.9 * SOIL[key]["mean"]}}}} for key in ("c", "phi")]
    each = [mapped(None, **own, **WET) for own in weaker]
    each += [
        mapped(None, own, **WET) for own in ({"kh": 0.05}, {"wetness": 0.5}, {"recharge": 1e-3}, {"slide_volume": 9e3})
    ]
    for worse in each:
        for stem in ("pf", "reach"):
            assert (worse[stem] >= 0.97 * found[stem] - 1e-6).all()
        assert worse["reach"].sum() > found["reach"].sum()


def test_law_4_a_nearer_house_is_never_safer(mapped, write):
    write(geojson(*((point(105, 280 + 23 * n), {}) for n in range(20))), "houses.geojson")
    found = mapped(hillside(), {"houses": "houses.geojson", "sections": 1}, **WET)
    assert list(found.houses) == [f"#{n}" for n in range(1, 21)]


@SEEDS
def test_law_5_a_map_is_no_safer_than_a_piece_of_it(mapped, seed):
    heights = rough_hills(48, 10, seed)
    whole, piece = mapped(heights, **WET), mapped(heights[10:40, 10:40], **WET)
    assert (whole["reach"] >= whole["pf"]).all()
    assert (whole["pf"][12:38, 12:38] >= piece["pf"][2:-2, 2:-2] - 0.01).all()


def test_law_6_a_strong_zone_acts_only_where_it_is(mapped, write):
    write(geojson((square(0, 0, 200), {"soil": "rock"})), "z.geojson")
    soils = {"soils": {"s": SOIL, "rock": {"c": 500, "phi": 40, "gamma": 24}}}
    plain = mapped(rough_hills(48, 10), **WET)
    zoned = mapped(None, {"soil": {"file": "z.geojson", "elsewhere": "s"}}, **soils, **WET)
    assert (zoned["pf"][20:] == plain["pf"][20:]).all() and zoned["pf"][:20, :20].max() < 1e-7


def test_law_7_one_thread_and_two_agree(mapped, monkeypatch):
    each = []
    for threads in "12":
        monkeypatch.setenv("LERENG_THREADS", threads)
        each.append(mapped(rough_hills(200, 10), **WET))
    assert_alike(*each, tolerance=0)
    assert each[0].record == each[1].record


def test_law_8_no_failing_sample_is_not_zero(mapped):
    found = mapped(hillside(8, 10), soils={"s": SOIL | {"c": {"mean": 90, "cov": 0.1}}}, **WET)
    assert 0 < found["pf"].min() <= found["reach"].max() < 1e-7
