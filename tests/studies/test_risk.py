import json
import math

import numpy as np
import pytest
from examples import RAIN_SOIL, SLOPE, SOIL, STORMS, house
from hypothesis import given
from hypothesis import strategies as st
from lereng.studies.risk.rainfall import fitted_hazard, tabled_hazard
from scipy import stats
from scipy.special import ndtr

ONE_VARIABLE = """
[soils.clay]
c = { mean = 65, cov = 0.3 }
phi = 0
gamma = 20
[conditions.wet]
annual_probability = 0.9
[conditions.saturated]
water = "none"
c_factor = 0.7
annual_probability = 0.1
[risk]
design_life = 20
""" + SLOPE.replace("45", "75")


def test_annual_life_and_survival_match_closed_forms(run):
    results = run(ONE_VARIABLE.replace("[risk]", "[risk]\nsurvival_cov = 0") + 'survived = "wet"')
    zeta = math.sqrt(math.log(1.09))
    wet, saturated = (ndtr(zeta / 2 - math.log(own.first_fs) / zeta) for own in results.results)
    (annual,), updated = results.annual, (saturated - wet) / (1 - wet)
    assert annual.pf == pytest.approx(0.9 * wet + 0.1 * saturated, rel=0.03)
    assert annual.pf_design_life == pytest.approx(wet + (saturated - wet) * (1 - 0.9**20), rel=0.01)
    assert [own.pf_given_survival for own in results.results] == pytest.approx([0, updated], rel=0.01)
    assert annual.pf_given_survival == pytest.approx(0.1 * updated, rel=0.01)
    assert annual.pf_design_life_given_survival == pytest.approx(updated * (1 - 0.9**20), rel=0.01)


def test_with_nothing_random_the_annual_pf_is_that_of_the_failing_conditions(run):
    results = run(ONE_VARIABLE.replace("{ mean = 65, cov = 0.3 }", "50") + house("H", "below", 900))
    assert results.annual[0].pf == pytest.approx(0.1) and any("no scatter" in text for text in results.warnings)


def test_unlikely_survival_brings_a_warning(run):
    results = run(ONE_VARIABLE.replace("65", "25") + 'survived = "wet"', samples=5000)
    assert any("probably too weak" in text for text in results.results[0].warnings)


def test_rain_takes_a_slope_from_its_wet_pf_to_its_saturated_one(run):
    soil = SOIL + RAIN_SOIL.replace("0.2", "0.005").replace("20 mm", "200 mm")
    conditions = '[conditions.wet]\n[conditions.saturated]\nwater = "none"\nc_factor = 0.7\n'
    results = run(soil + conditions + STORMS + SLOPE + "bottom = -1", samples=20_000)
    curve = results.fragility[0].pf
    # Over a tight base the soil fills, and then holds water up to the ground.
    flooded = run(soil + conditions.replace('water = "none"', "") + SLOPE + "bottom = -1", samples=20_000)
    assert (curve[0], curve[-1]) == pytest.approx([own.pf for own in flooded.results], rel=0.05)
    assert (np.diff(curve) >= 0).all()


@given(st.lists(st.floats(20, 400), min_size=1, max_size=30))
def test_a_greater_storm_is_never_more_likely(maxima):
    expected, low, high = fitted_hazard(maxima).exceedance(np.linspace(0, 2000, 200))
    assert (np.diff(expected) <= 0).all() and (low <= high).all() and expected[0] == 1


def test_a_long_record_gives_its_gumbel_law_and_a_short_one_a_longer_tail():
    law, depth = stats.gumbel_r(100, 25), np.array([stats.gumbel_r(100, 25).isf(0.01)])
    long, short = (fitted_hazard(law.ppf((np.arange(n) + 0.5) / n).tolist()).exceedance(depth)[:, 0] for n in (300, 5))
    assert long[0] == pytest.approx(0.01, rel=0.06) and short[0] > 2 * long[0]
    assert short[1] < long[1] < 0.01 < long[2] < short[2]
    assert tabled_hazard([(2, 100), (50, 180)]).exceedance(np.array([100.0, 180]))[0] == pytest.approx(
        [0.5, 0.02], rel=1e-3
    )


def test_the_house_worked_by_hand_in_the_docs(run):
    """docs/risk.md: a plane from the toe to 10 m behind the crest of a vertical face 10 m high."""
    slope = SLOPE.replace("45", "90") + "surface = { polyline = [[0, 0], [10, 10]] }\nwidth = 20\n"
    slope += "[design]\nmax_wall_height = 2\nmin_angle = 80\n"
    houses = house("H", "below", 10, "time_occupied = 0.7") + house("near", "above", 9) + house("far", "above", 11)
    results = run(
        '[analysis]\nmethods = ["janbu"]\n' + ONE_VARIABLE.replace("65", "100").split("[[slopes]]")[0] + slope + houses
    )
    (risk,) = results.risk
    assert results.annual[0].pf == pytest.approx(0.0279, rel=0.03)
    assert [own.reach for own in risk.exposures] == pytest.approx([0.622, 1, 0], abs=0.001)
    assert (
        risk.exposures[0].risk == pytest.approx(0.0122, rel=0.03)
        and risk.exposures[0].loss_of_life == 4 * risk.exposures[0].risk
    )
    assert risk.setback_above == pytest.approx(10, abs=0.11)
    assert sum(toll * chance for toll, chance in risk.deaths) == pytest.approx(risk.loss_of_life)
    assert [own.loss_removed for own in risk.measures] == sorted(
        (own.loss_removed for own in risk.measures), reverse=True
    )


def test_houses_come_from_a_sheet_and_go_to_geojson(lereng, write, tmp_path):
    write(
        "Nama rumah;Lereng;Posisi;Jarak (m);Penghuni;Lintang;Bujur\nPak A;A;Bawah;900,5;3;-7,4321;110,0912\n",
        "rumah.csv",
    )
    assert lereng("run", write('houses = "rumah.csv"\n' + ONE_VARIABLE), "--samples", 2000).status == 0
    (feature,) = json.loads((tmp_path / "study-results" / "village.geojson").read_text())["features"]
    assert feature["geometry"]["coordinates"] == [110.0912, -7.4321] and feature["properties"]["beyond_limit"] is False
