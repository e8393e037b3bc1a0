"""What `lereng map` computes and writes."""

import csv
import json
import re
import subprocess
import sys

import numpy as np
import pytest
import rasterio
import tomli_w
from browser import in_chromium
from lereng.studies import InputError, assess, load
from lereng.studies.running import mapping
from lereng.studies.terrain import tiles
from scipy import special, stats

from landscapes import (
    NORTH,
    SOIL,
    WEST,
    Map,
    assert_alike,
    exact_pf,
    geojson,
    hillside,
    plane,
    point,
    rough_hills,
    square,
    write_raster,
)

FILES = {"slope.tif", "pf.tif", "reach.tif", "houses.csv", "houses.geojson", "sections.toml", "map.json", "report.html"}
FILES |= {f"{kind}_{name}.tif" for kind in ("fs", "pf") for name in ("dry", "wet", "saturated")}
TOE = 200 + 60 / np.tan(np.radians(38))


def houses(write, **places):
    write(geojson(*((point(105, south), {"name": name}) for name, south in places.items())), "houses.geojson")
    return {"houses": "houses.geojson"}


def test_a_dem_alone_gives_the_files_of_the_contract_on_its_own_grid(lereng, write, tmp_path):
    dem = write_raster(tmp_path / "hill.tif", hillside())
    ran, out = lereng("map", dem, "--houses", houses(write, A=TOE + 10)["houses"], "--json"), tmp_path / "hill-map"
    assert {own.name for own in out.iterdir()} == FILES | {"water_height.tif"}
    assert ran.json == json.loads((out / "map.json").read_text()) and ran.json["assumed"]
    assert "soil is assumed" in ran.err and "too coarse to see a cut" in ran.err and "no frequency" in ran.err
    with rasterio.open(dem) as given, rasterio.open(out / "pf.tif") as made:
        assert (made.crs, made.transform, made.shape) == (given.crs, given.transform, given.shape)
    (row,), (house,) = csv.DictReader((out / "houses.csv").open()), ran.json["houses"]
    (feature,) = json.loads((out / "houses.geojson").read_text())["features"]
    assert float(row["chance"]) == feature["properties"]["chance"] == house["chance"] > 0.1
    assert feature["geometry"]["coordinates"] == pytest.approx(point(105, TOE + 10)["coordinates"], abs=1e-6)
    assert f">{house['chance']:.3f}<" in (out / "report.html").read_text("utf-8")


def test_every_cell_has_the_pf_of_its_own_infinite_slope(mapped):
    found = mapped(rough_hills(40, 10), {"recharge": 1e-3})
    cells = np.argsort(found["slope"], axis=None)[8::20]
    angles, waters = found["slope"].flat[cells], found["water_height"].flat[cells]
    assert np.ptp(waters) > 0.9
    for name, heights in (("dry", 0 * waters), ("wet", waters), ("saturated", waters + 99)):
        exact, pf = np.array(list(map(exact_pf, angles, heights))), found[f"pf_{name}"].flat[cells]
        is_tail = (exact > 1e-5) & (exact < 0.05)
        assert pf == pytest.approx(exact, abs=0.002) and is_tail.any() and pf.min() > 0
        assert pf[is_tail] == pytest.approx(exact[is_tail], rel=0.03)


def as_a_slope(write, mapped, found, cell, **keys):
    tables = load(mapped.folder / "study.toml").written()
    given = {key: own for key, own in tables.pop("terrain").items() if key in ("kh", "root_cohesion", "model_factor")}
    slope = {"name": "A", "surface": "infinite", "soil": "s", "depth": {"mean": 1.5, "cov": 0.25}, **given, **keys}
    slope |= {"angle": float(found["slope"][cell]), "water_height": float(found["water_height"][cell])}
    return load(write(tomli_w.dumps(tables | {"slopes": [slope]}), "cell.toml"))


def test_a_cell_agrees_with_a_run_where_features_meet(mapped, write):
    soil = SOIL | {"rho_c_phi": -0.4, "gamma_sat": 19.5, "c_suction": 3, "c_gradient": 0.5}
    conditions = {
        "kering": {"annual_probability": 0.5},
        "gempa": {
            "kh": {"mean": 0.1, "cov": 0.4},
            "water": {"shift": {"mean": 0.1, "sd": 0.2}},
            "annual_probability": 0.1,
        },
        "ru": {"ru": 0.3, "c_factor": 0.7},
        "a/b": {"water_height": {"mean": 1.0, "cov": 0.2}, "phi_factor": 0.9, "annual_probability": 0.4},
    }
    terrain = {"kh": 0.02, "root_cohesion": {"mean": 1, "cov": 0.5}, "model_factor": {"mean": 0.95, "cov": 0.05}}
    found = mapped(plane(36), terrain, soils={"s": soil}, conditions=conditions)
    results = assess(as_a_slope(write, mapped, found, (8, 6)), samples=1_000_000)
    for layer, own in zip(found.record["layers"], results.results, strict=False):
        assert found[layer["file"][:-4]][8, 6] == pytest.approx(own.pf, abs=0.002), layer
        assert found[layer["fs_file"][:-4]][8, 6] == pytest.approx(own.fs["infinite_slope"], rel=1e-5)
    assert found["pf"][8, 6] == found["pf_annual"][8, 6] == pytest.approx(results.annual[0].best, abs=0.002)
    (zone,) = found.record["zones"]
    alike = next(own for own in results.results if own.condition == zone["condition"])
    assert zone["importance"][0]["name"] == alike.importance[0].name


def test_a_cell_under_rain_agrees_with_a_run(mapped, write):
    soil = SOIL | {"ks": 2e-6, "retention": {"alpha": 2, "n": 1.5, "theta_s": 0.5, "theta_r": 0.1}}
    rain = {"durations": [1], "before": 0, "return_periods": [{"years": 2, "depth": 30}, {"years": 50, "depth": 150}]}
    terrain = {"storm": {"depth": 60}, "wetness": 0.1, "depth": 1.5}
    found = mapped(plane(30.7), terrain, soils={"s": soil}, rain=rain, conditions={"wet": {}})
    results = assess(as_a_slope(write, mapped, found, (8, 6), depth=1.5))
    (curve,), storm = results.fragility, found["pf_storm"][8, 6]
    assert found["pf"][8, 6] == pytest.approx(results.annual[0].best, abs=0.02)
    assert storm == pytest.approx(np.interp(60, curve.rain, curve.pf), abs=0.02) and storm > found["pf_wet"][8, 6] + 0.1


def test_wetness_follows_the_catchment(mapped):
    found = mapped(plane(30, (30, 61)), {"wetness": 0.2, "recharge": 1e-3, "depth": 2})
    assert found["water_height"][:, 30] == pytest.approx(2 * (0.2 + 1e-3 * 10 * np.arange(1, 31) / 0.5), rel=1e-3)


def test_debris_runs_as_far_as_corominas_says(mapped):
    soils = {"s": {"c": 0, "phi": 25, "gamma": 18}}
    found = mapped(
        hillside(cell=2, shape=(500, 9)), {"depth": 1.5}, soils=soils, conditions={"dry": {}}, raster={"cell": 2}
    )
    travel = 60 / 10 ** (-0.159 - 0.068 * np.log10(300))
    south = np.arange(1, 1000, 2)[found["slope"][:, 4].argmax() :]
    expected = special.ndtr(np.log10(travel / (south - 200)) / 0.2)
    reach, is_beyond = found["reach"][-len(south) :, 4], south > TOE
    assert np.abs(reach - expected)[is_beyond].max() < 0.16 and "zone_without_scatter" in found.codes
    assert reach[is_beyond].sum() == pytest.approx(expected[is_beyond].sum(), rel=0.15)
    assert reach[is_beyond].sum() > expected[is_beyond].sum() and not found["reach"][:95].any()


def test_houses_are_ranked_by_what_reaches_or_undermines_them(mapped, write, lereng):
    places = {"far": 880, "back": 60, "crest": 188, "toe": TOE + 8, "out": TOE + 90, "lost": 5000}
    found = mapped(hillside(), houses(write, **places))
    ranks, crest = [own["name"] for own in found.record["houses"]], found.houses["crest"]
    assert ranks[0] == "toe" and set(ranks[1:3]) == {"crest", "out"} and ranks[-1] == "lost"
    assert crest["undermining"] > 100 * crest["reach"]
    by_corominas = special.ndtr(np.log10(60 / 0.47 / (TOE + 8 - 200)) / 0.2)
    assert found.houses["toe"]["reach"] / found["pf"].max() == pytest.approx(by_corominas, abs=0.125)  # half a class
    assert found.houses["far"]["is_bound"] and found.houses["far"]["chance"] == pytest.approx(0.003 * found["pf"].max())
    assert found.houses["lost"]["chance"] is None and "houses_off_the_map" in found.codes
    assert "<0.00" in lereng("map", "study.toml", "--no-report").out


@pytest.mark.parametrize(("cell", "change"), [(1, -1), (1, 0.6), (8, -4), (8, np.nan)])
def test_a_ditch_a_bank_or_a_gap_in_the_data_stops_no_debris(mapped, write, cell, change):
    heights, raster = hillside(cell=cell, shape=(400 // cell, 200 // cell)), {"raster": {"cell": cell}}
    terrain = houses(write, A=TOE + 30) | {"sections": 1}
    plain = mapped(heights, terrain, conditions={"wet": {}}, **raster)
    heights[int(TOE / cell) + 1] += change
    found = mapped(heights, terrain, conditions={"wet": {}}, **raster)
    assert found.houses["A"]["chance"] > 0.8 * plain.houses["A"]["chance"] > 0.2
    assert np.ptp(np.array(load(found.folder / "sections.toml").slopes[0].ground)[:, 1]) >= 60


def test_a_section_is_square_to_a_scarp_on_a_flank(mapped, write):
    heights = hillside(42, 12, 4, (120, 120)) + 4 * np.arange(120) * np.tan(np.radians(12))
    write(geojson((point(240, 228), {})), "houses.geojson")
    found = mapped(heights, {"houses": "houses.geojson"}, raster={"cell": 4})
    x, y = np.transpose(load(found.folder / "sections.toml").slopes[0].ground)
    assert np.degrees(np.arctan(np.diff(y) / np.diff(x))).max() > 41.5


def test_a_house_on_level_ground_has_no_section(lereng, write, tmp_path):
    dem = write_raster(tmp_path / "dem.tif", np.full((30, 30), 50))
    assert lereng("map", dem, "--houses", houses(write, A=100)["houses"]).status == 0
    assert not (tmp_path / "dem-map" / "sections.toml").exists()


def test_debris_comes_from_beyond_a_rim_of_fine_cells(mapped, write):
    """The area's rim ends on the plain, 96 m from the house. The toe is 110 m from it."""
    heights = hillside(40, 100, 0.25, (1120, 80), crest=20)
    write(geojson((point(10, 250), {"name": "A"})), "houses.geojson")
    write(geojson((square(2, 242, 16), {})), "area.geojson")
    whole, clipped = (
        mapped(heights, {"houses": "houses.geojson"} | own, raster={"cell": 0.25}).houses["A"]["chance"]
        for own in ({}, {"area": "area.geojson"})
    )
    assert whole > 0.1 and clipped == pytest.approx(whole, rel=0.2)


def test_a_gap_that_hides_a_whole_face_marks_the_house_below(mapped, write):
    heights = hillside(shape=(90, 161))
    heights[18:30] = np.nan
    write(geojson((point(805, 315), {"name": "A"})), "houses.geojson")
    assert mapped(heights, {"houses": "houses.geojson"}).houses["A"]["near_edge"]


@pytest.mark.parametrize("gap", [False, True])
def test_a_house_on_level_ground_beside_the_edge_is_marked(mapped, write, gap):
    heights = hillside(shape=(90, 161), crest=-200)
    heights[:10] = np.nan if gap else heights[:10]
    near, far = (point(805, 100 * gap + own) for own in (85, 155))
    write(geojson((near, {"name": "A"}), (far, {"name": "B"})), "houses.geojson")
    heights[-1] -= 1
    found = mapped(heights, {"houses": "houses.geojson"}).houses
    assert found["A"]["near_edge"] and not found["B"]["near_edge"]


def test_a_house_gets_no_section_that_leaves_out_what_threatens_it(mapped, write):
    heights = hillside(38, 300, shape=(150, 161)) - 0.3 * np.arange(150)[:, None]
    write(geojson((point(805, 1030), {"name": "A"})), "houses.geojson")
    house = mapped(heights, {"houses": "houses.geojson"}).houses["A"]
    assert house["reach"] > 0.01 and not house["section"]


def test_a_section_does_not_clear_a_house_that_the_maps_storm_endangers(mapped, write):
    soil = {
        "c": {"mean": 4, "cov": 0.2},
        "phi": 35,
        "gamma": 18,
        "ks": "15 mm/h",
        "suction": 0.2,
        "moisture_deficit": 0.1,
    }
    write(geojson((point(21, 35), {"name": "A"})), "houses.geojson")
    terrain = {"houses": "houses.geojson", "depth": 3, "storm": {"depth": 400, "days": 3}, "recharge": 0}
    heights = hillside(27, 5, 2, (40, 21), crest=20)
    found = mapped(heights, terrain, raster={"cell": 2}, soils={"s": soil}, conditions={"wet": {}})
    study = load(found.folder / "sections.toml")
    wet, storm = assess(study.model_copy(update={"rain": None})).results
    assert found.houses["A"]["chance"] > 0.1 and wet.first_fs > 1.5 and storm.pf > 0.01


def test_a_cliff_threatens_no_less_than_a_steep_slope(mapped, write):
    place = {"houses": "houses.geojson"}
    write(geojson((point(4, 28), {"name": "A"})), "houses.geojson")
    each = [
        mapped(
            hillside(angle, 12, 0.5, (90, 20), crest=20 - 12 / np.tan(np.radians(angle))), place, raster={"cell": 0.5}
        )
        for angle in (55, 86)
    ]
    assert each[1].houses["A"]["chance"] >= 0.95 * each[0].houses["A"]["chance"] > 0.5 and "cliffs" in each[1].codes


def test_a_house_under_the_edge_of_the_data_is_marked(mapped, write):
    place = houses(write, A=80)
    assert mapped(hillside(crest=-30), place).houses["A"]["near_edge"]
    write(geojson((point(805, 130), {"name": "A"})), "houses.geojson")
    assert not mapped(hillside(crest=30, shape=(40, 161)), place).houses["A"]["near_edge"]


@pytest.mark.parametrize("bearing", [0, 55, 200])
def test_a_section_runs_down_the_steepest_line_and_is_a_study(mapped, write, lereng, bearing):
    heights = (
        np.clip(plane(35, (81, 81), bearing=bearing) - plane(35, (81, 81), bearing=bearing)[40, 40] - 14, 0, 42) + 100
    )
    write(geojson((point(405, 405), {"name": 'Pak "A"', "jiwa": 6})), "houses.geojson")
    conditions = {"wet": {"annual_probability": 1}} if bearing else {"dry": {}}
    found = mapped(heights, {"houses": "houses.geojson", "kh": 0.05}, conditions=conditions)
    study = load(found.folder / "sections.toml")
    x, y = np.transpose(study.slopes[0].ground)
    assert np.degrees(np.arctan(np.diff(y) / np.diff(x))).max() == pytest.approx(35, abs=1)
    assert (y[0], y[-1]) == (100, 142) and np.interp(50, x, y) == pytest.approx(121, abs=0.5)
    assert study.slopes[0].kh.mean == 0.05 and [own.occupants for own in study.houses] == [6] * bool(bearing)
    if not bearing:
        assert lereng("run", found.folder / "sections.toml", "--no-report", "--samples", 2000).status == 0


def inventory(write, chance, stable):
    """Slides drawn with this chance in each cell."""
    rng = np.random.default_rng(5)
    slid = np.argwhere(rng.random(chance.shape) < chance)
    rest = rng.integers(len(chance), size=(len(slid) * stable, 2))
    cells, flags = np.vstack([slid, rest]), [1] * len(slid) + [0] * len(rest)
    rows = (f"{WEST + 10 * c + 5},{NORTH - 10 * r - 5},{flag}" for (r, c), flag in zip(cells, flags, strict=True))
    write("\n".join(["x,y,slide", *rows]), "slides.csv")
    return cells, np.array(flags, dtype=bool)


def test_the_auc_is_mann_and_whitneys_and_calibration_finds_what_physics_lacks(mapped, write):
    heights = rough_hills(200, 10)
    plain = mapped(heights)
    is_high = heights > np.median(heights)
    chance = 0.03 * is_high * special.expit((plain["slope"] - 30) / 6)
    cells, flags = inventory(write, chance, stable=1)
    found = mapped(None, {"slides": "slides.csv"})
    skill = found.record["skill"]
    for key in ("pf", "slope"):
        values = found[key][tuple(cells.T)]
        auc = stats.mannwhitneyu(values[flags], values[~flags]).statistic / flags.sum() / (~flags).sum()
        assert skill[key]["auc"] == pytest.approx(auc) and skill[key]["interval"][0] < auc - 0.02
    assert skill["calibrated"]["auc"] > skill["pf"]["auc"] + 0.08 and (found["pf"] == plain["pf"]).all()
    assert found["calibrated"].sum() == pytest.approx(flags.sum(), rel=0.35)


def test_slides_at_random_give_no_skill_and_a_few_give_no_fit(mapped, write):
    write_raster(mapped.folder / "dem.tif", rough_hills(200, 10))
    inventory(write, np.full((200, 200), 0.002), stable=0)
    skill = mapped(None, {"slides": "slides.csv"}).record["skill"]
    assert skill["others_are_random"]
    assert all(skill[key]["interval"][0] < 0.5 for key in ("pf", "slope", "calibrated"))
    inventory(write, np.full((200, 200), 0.0003), stable=0)
    few = mapped(None, {"slides": "slides.csv"})
    assert few.record["skill"]["calibrated"] is None and "too_few_to_fit" in few.codes


def test_outlines_at_random_give_no_skill(mapped, write):
    corners = np.random.default_rng(6).uniform(0, 1900, (300, 2))
    write(geojson(*((square(*own, 60), {}) for own in corners)), "s.geojson")
    skill = mapped(rough_hills(200, 10), {"slides": "s.geojson"}).record["skill"]
    assert [skill[key]["auc"] for key in ("pf", "calibrated")] == pytest.approx([0.5, 0.5], abs=0.05)


@pytest.fixture
def in_tiles(monkeypatch, mapped, write):
    """A map's terrain and its whole result, after which tiles are made small."""
    write(geojson(*((point(50 + 400 * n, 5110 + 10 * n), {}) for n in range(15))), "houses.geojson")
    terrain = {"houses": "houses.geojson", "sections": 1}
    whole = mapped(rough_hills(300, 40), terrain, raster={"cell": 40})
    monkeypatch.setattr(tiles, "SIDE", 128)
    return terrain, whole


def test_tiles_give_the_whole_map_and_resume_after_a_kill(mapped, lereng, in_tiles, monkeypatch, tmp_path):
    done, work = [], mapping.map_tile

    def killed_at_the_fifth(tile):
        done.append(tile.core)
        if len(done) == 5:
            raise KeyboardInterrupt
        return work(tile)

    monkeypatch.setattr(mapping, "map_tile", killed_at_the_fifth)
    assert lereng("map", "study.toml", "--out", "o").status == 130 and not list((tmp_path / "o").glob("*.tif"))
    damaged = max((tmp_path / "o").rglob("*.npz"), key=lambda own: own.stat().st_size)
    damaged.write_bytes(damaged.read_bytes()[:999])
    ran = lereng("map", "study.toml", "--out", "o", "--json", "--no-report")
    assert len(done) == 5 + 6 and "3 of 9 are unchanged" in ran.err and not (tmp_path / "o" / ".saved").exists()
    assert_alike(in_tiles[1], Map(ran.json, tmp_path / "o"), tolerance=1e-6)
    assert ran.json["houses"] == in_tiles[1].record["houses"]


def test_a_cluster_gives_the_same_map(mapped, in_tiles):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, processes=True, **options) as cluster:
        found = mapped(None, in_tiles[0], "--scheduler", cluster.scheduler_address)
    assert_alike(mapped(None, in_tiles[0]), found, tolerance=0)


def test_no_input_is_replaced_and_older_files_are_named(lereng, write, tmp_path):
    dem = write_raster(tmp_path / "slope.tif", hillside())
    sheet, kept = write(f"x,y\n{WEST + 105},{NORTH - 290}\n", "houses.csv"), dem.read_bytes()
    assert lereng("map", dem, "--houses", sheet, "--out", ".").status == 0
    assert dem.read_bytes() == kept and sheet.read_text().startswith("x,y") and (tmp_path / "houses-2.csv").exists()
    assert "sections.toml is from an earlier run" in lereng("map", dem, "--out", ".").err


def test_a_study_is_sent_to_the_command_that_suits_it(lereng):
    assert "Use lereng map" in lereng("run", "desa-contoh").err and "needs a DEM" in lereng("map", "prampelan").err
    with pytest.raises(InputError, match="Use lereng map"):
        assess(load("desa-contoh"))


def test_the_example_can_be_copied_and_says_that_it_is_invented(lereng):
    assert lereng("cases", "desa-contoh").status == 0
    ran = lereng("map", "desa-contoh.toml", "--json", "--no-report")
    assert "is invented" in ran.err and all(own["rank"] for own in ran.json["houses"])


def test_another_programs_proj_data_does_no_harm(tmp_path, monkeypatch):
    (tmp_path / "proj.db").write_text("stale")
    monkeypatch.setenv("PROJ_LIB", str(tmp_path))
    command = [sys.executable, "-m", "lereng.studies", "map", "desa-contoh", "--no-report"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_the_page_works_on_a_phone_offline_and_keeps_names_as_text(browser, lereng, write, tmp_path):
    name = "</script><img src=x onerror=alert(1)>"
    write(geojson((point(105, 290), {"name": name}), (point(105, 700), {"name": "=1+1"})), "houses.geojson")
    dem = write_raster(tmp_path / "dem.tif", hillside())
    assert lereng("map", dem, "--houses", "houses.geojson", "--lang", "id").status == 0
    page = (tmp_path / "dem-map" / "report.html").read_text("utf-8")
    assert not re.search(r"""(src|href)=["'](?!#|data:)""", re.sub(r"<script>.*?</script>", "", page, flags=re.DOTALL))
    assert "Kunjungi lebih dulu" in page and "Volodymyr Agafonkin" in page
    script = """const get = (own) => document.querySelector(own), root = document.documentElement;
        const first = get('.cells').src;
        get('#layer').value = 4; get('#layer').onchange(); get('a[data-rank]').click();
        return [root.scrollWidth <= root.clientWidth, get('.cells').src !== first, get('#legend b').textContent.length,
            get('.leaflet-popup-content').textContent.includes('onerror'), !get('.leaflet-popup-content img'),
            / m$/.test(get('.leaflet-control-scale').textContent)];"""
    assert in_chromium(browser, page, script, 360) == [True, True, 5, True, True, True]
    assert "'=1+1" in (tmp_path / "dem-map" / "houses.csv").read_text("utf-8")
