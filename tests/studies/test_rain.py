"""Rain through the soil: the given storm, storms over the years, and the daily record."""

import datetime

import numpy as np
import pytest
import village_by_hand as by_hand
from examples import SECTION, SOIL, STORMS
from lereng.models.hillside.pacing import HEAVIEST, REST, paced
from lereng.models.hillside.spells import Spell
from lereng.studies import InputError, assess, load
from lereng.studies.language import Language
from lereng.studies.report.verdicts import standings
from lereng.studies.risk.rainfall import fitted_hazard, hazards
from scipy import optimize

BISHOP = '[analysis]\nmethods = ["bishop"]\nsamples = 2000\n'


def stormed(ks, curve, angle, storm):
    return (
        f"[soils.s]\nc = 2\nphi = 32\ngamma = 18\nks = {ks}\nretention = {{ {curve} }}\n"
        f'[[slopes]]\nname = "A"\nsoil = "s"\nsurface = "infinite"\nangle = {angle}\ndepth = 1\nstorm = {{ {storm} }}\n'
    )


def srivastava_yeh(ks, alpha, capacity, table, before, rain, angle, hours, depths):
    """Their (1991) series for the head in Gardner soil, in metres and hours, with flow at right angles to a slope."""
    cos2 = np.cos(np.radians(angle)) ** 2
    z, top = alpha * cos2 * (table - np.array(depths)), alpha * cos2 * table
    time, a, b = alpha * ks * cos2 * hours / capacity, before / ks, rain / ks
    if not hours:
        return np.log(a - (a - 1) * np.exp(-z)) / alpha
    brackets = (np.arange(300)[:, None] + [0.5, 1]) * np.pi / top
    roots = np.array([optimize.brentq(lambda x: np.sin(x * top) + 2 * x * np.cos(x * top), *own) for own in brackets])
    terms = np.sin(np.outer(z, roots)) * np.sin(roots * top) * np.exp(-(roots**2) * time)
    series = (terms / (1 + top / 2 + 2 * roots**2 * top)).sum(axis=1)
    return np.log(b - (b - 1) * np.exp(-z) - 4 * (b - a) * np.exp((top - z) / 2 - time / 4) * series) / alpha


@pytest.mark.parametrize(
    "ks, alpha, capacity, table, before, rain, angle, tolerance",
    [(20, 0.5, 0.3, 3, 0, 18, 40, 0.005), (10, 10, 0.34, 1, 1, 9, 0.5, 0.002), (10, 1, 0.25, 1, 1, 9, 0.5, 0.002)],
)
def test_gardner_soil_follows_the_closed_form(run, ks, alpha, capacity, table, before, rain, angle, tolerance):
    hours, depths = [0, 1, 5, 10, 20, 50], (table * np.array([0.1, 0.25, 0.5, 0.75])).tolist()
    curve = f'model = "gardner", alpha = {alpha}, theta_s = {0.1 + capacity}, theta_r = 0.1'
    storm = f'water_table = {table}, before = "{before} mm/h", rain = "{rain} mm/h", hours = {hours}, depths = {depths}'
    found = run(stormed(f'"{ks} mm/h"', curve, angle, storm)).results[0].storm
    constants = (ks / 1000, alpha, capacity, table, before / 1000, rain / 1000, angle)
    heads = np.array([srivastava_yeh(*constants, hour, depths) for hour in hours])
    assert np.array(found.head) == pytest.approx(heads, abs=tolerance)
    weight, beta = 18 * np.array(depths), np.radians(angle)
    normal = weight * np.cos(beta) ** 2 - 9.81 * np.exp(alpha * heads) * heads
    fs = (2 + normal * np.tan(np.radians(32))) / (weight * np.sin(beta) * np.cos(beta))
    assert np.array(found.fs) == pytest.approx(fs, rel=0.003)


LOAM = "alpha = 3.6, n = 1.56, theta_s = 0.43, theta_r = 0.078"


def test_loam_follows_an_independent_solver_whatever_the_order_of_the_hours(run):
    storm = 'water_table = 2, rain = "8 mm/h", hours = [24, 6, 36, 12], depths = [0.25, 0.5, 1.0, 1.5, 3]'
    found = run(stormed(2.888889e-6, LOAM, 40, storm)).results[0].storm
    heads = [[-0.0066, -0.0066, -0.0464], [-0.2691, -0.8802, -0.5868], [-0.0066] * 3, [-0.0147, -0.207, -0.5868]]
    fs = [[1.6655, 1.2052, 1.0017], [2.2328, 1.8001, 1.2126], [1.6654, 1.2051, 0.9749], [1.6877, 1.4361, 1.2126]]
    assert np.array(found.head)[:, :3] == pytest.approx(np.array(heads), abs=0.04)
    assert np.array(found.fs)[:, :3] == pytest.approx(np.array(fs), abs=0.02)
    assert found.head[0][-1] == pytest.approx(np.cos(np.radians(40)) ** 2)  # 1 m under the water table


def verdict(write, run, text):
    return standings(Language(), load(write(text)), run(text))[0]


def test_a_slope_that_its_storm_fails_does_not_meet(write, run):
    storm = 'water_table = 0.5, rain = "8 mm/h", hours = [24], depths = [1.5]'
    found = verdict(write, run, "[analysis]\nrequired_fs = 1.1\n" + stormed(3e-6, LOAM, 30, storm))
    assert found.results[0].first_fs > 1.1 and found.level == "fails" and "storm" in found.verdict


def infinite(soil, angle, depth, more=""):
    slope = f'name = "A"\nsoil = "s"\nsurface = "infinite"\nangle = {angle}\ndepth = {depth}\n'
    return f"[soils.s]\ngamma = 18\n{soil}\n[[slopes]]\n{slope}{more}\n"


SAND = (
    "c = { mean = 1, cov = 0.3 }\nphi = { mean = 36, cov = 0.05 }\nks = 1e-4\nsuction = 0.05\nmoisture_deficit = 0.25"
)


def test_light_rain_fails_sand_only_once_enough_has_perched(run):
    """By hand the mean soil needs 1.70 m of water on its base, which is 426 mm."""
    results = run(STORMS + infinite(SAND + "\ngamma_sat = 19", 28, 3), samples=2000)
    assert results.fragility[0].levels[2].rain == pytest.approx(426, rel=0.12) and results.annual[0].pf < 1e-3
    deep = run(STORMS + infinite(SAND, 28, 3, "base_depth = 30"), samples=2000)
    assert deep.fragility[0].pf[-1] < 1e-4


def test_a_slope_that_passes_every_condition_but_not_its_storms_does_not_meet(write, run):
    soil = 'c = { mean = 2, cov = 0.3 }\nphi = { mean = 32, cov = 0.08 }\nc_suction = 12\nks = "20 mm/h"\n'
    found = verdict(write, run, STORMS + infinite(soil + "suction = 0.2\nmoisture_deficit = 0.12", 30, 2))
    assert found.results[0].first_fs > 1.5 and found.annual.best > 0.1
    assert found.level == "unsafe" and "annual Pf" in found.verdict


SOAKS = 'ks = "20 mm/h"\nsuction = 0.2\nmoisture_deficit = 0.08\n'


def test_a_saturated_conditions_line_is_as_water_at_the_ground(run):
    line = "{ line = [[-20, 0], [0, 0], [10, 10], [40, 10]] }"
    study = BISHOP + STORMS + SOIL.replace("mean = 10", "mean = 3").replace("30", "50") + SOAKS.replace("20", "3")
    study += SECTION + "[conditions.wet]\n[conditions.saturated]\n"
    drawn, named, none = (run(f"{study}water = {own}").annual[0].pf for own in (line, '"ground"', '"none"'))
    assert drawn == named > 1.5 * none


def test_a_section_on_a_thin_cover_fails_as_the_infinite_slope_does(run):
    """Its ends add some strength. Its head is vertical where the other's has cos^2, so both lie near 25 degrees."""
    soil = "c = { mean = 3, cov = 0.3 }\nphi = 28\n" + SOAKS.replace("0.08", "0.15")
    ground = np.array([[-20, 0], [0, 0], [100, 46.63], [120, 46.63]])
    section = (
        f"{BISHOP.replace('bishop', 'janbu')}[soils.s]\ngamma = 18\n{soil}[soils.rock]\nc = 500\nphi = 40\ngamma = 22\n"
        f'ks = 1e-12\n[[slopes]]\nname = "A"\nground = {ground.tolist()}\n'
        "surface = { polyline = [[-6, 0.1], [0, -1.49], [100, 45.14], [102, 46.7]] }\n"
        f'layers = [{{ soil = "s" }}, {{ soil = "rock", top = {(ground - [0, 1.5]).tolist()} }}]\n'
    )
    rain = [run(STORMS + own).fragility[0].levels[2].rain for own in (section, infinite(soil, 25, 1.5))]
    assert 0.7 * rain[1] < rain[0] < 1.05 * rain[1]


def test_rain_raises_a_sections_water_table_from_where_a_drain_holds_it(run):
    water = "water = { line = [[-20, -0.5], [0, -0.5], [10, 6], [40, 8]] }\n"
    study = BISHOP + STORMS + SOIL.replace("mean = 10", "mean = 22") + SOAKS.replace("20", "100") + SECTION + water
    free, drained = (run(study + own).fragility[0].pf for own in ("", "drain_depth = 4"))
    flooded = run(study + "[conditions.saturated]").results[0].pf
    assert free[0] < 0.5 * flooded and free[-1] == pytest.approx(flooded, rel=0.05)
    assert drained[0] < 0.5 * free[0] and all(own <= other for own, other in zip(drained[:4], free, strict=False))


def test_a_higher_water_table_under_a_drain_never_takes_perched_water_away(run):
    soils = '[soils.s]\nc = { mean = 9, cov = 0.25 }\nphi = 30\ngamma = 17\nks = "30 mm/h"\nretention = "red_clay"\n'
    soils += '[soils.r]\nc = 60\nphi = 35\ngamma = 20\nks = "0.5 mm/h"\n'
    slope = '[[slopes]]\nname = "A"\nground = [[-20, 0], [0, 0], [30, 17.3], [50, 17.3]]\ndrain_depth = 1.5\n'
    slope += 'layers = [{ soil = "s", thickness = 2 }, { soil = "r" }]\n'
    none, high = (run(BISHOP + STORMS + soils + slope + own).annual[0].pf for own in ("", "water = { depth = 1.9 }"))
    assert high > none > 0.01


def test_suction_that_a_storm_finds_is_no_proof_of_strength(run):
    """Suction alone holds this slope up, so that it stands says nothing of c."""
    soil = "c = { mean = 3, cov = 0.3 }\nphi = 30\nks = 1e-6\n"
    soil += "retention = { alpha = 0.3, n = 1.5, theta_s = 0.5, theta_r = 0.2 }"
    (annual,) = run(STORMS + infinite(soil, 40, 1, 'base_depth = 6\nsurvived = "as given"'), samples=2000).annual
    assert annual.pf_given_survival == pytest.approx(annual.pf, rel=0.03)


def test_a_named_soil_is_marked_as_assumed_and_is_saved_as_it_was_read(write):
    study = load(write(STORMS + infinite('c = 5\nphi = 30\nretention = "loam"', 30, 2)))
    assert study.has_assumed and study.soils["s"].ks.mean == pytest.approx(2.9e-6)
    assert load(write(study.as_toml())).soils == study.soils
    with pytest.raises(InputError, match='"ks"'):
        load(write(STORMS + infinite('c = 5\nphi = 30\nretention = "red_clay"', 30, 2)))


def with_record(write, depths, more=""):
    """From the first day of 2001, with None for a gap."""
    days = (datetime.date(2001, 1, 1) + datetime.timedelta(number) for number in range(len(depths)))
    write(
        "date,RR\n" + "".join(f"{day},{9999 if own is None else own}\n" for day, own in zip(days, depths, strict=True)),
        "r.csv",
    )
    return f'[rain]\nfile = "r.csv"\n{more}\n' + infinite(SAND, 30, 2)


def test_a_storm_over_new_year_belongs_to_one_year(write):
    depths = [0] * 730
    depths[100], depths[364], depths[365], depths[500] = 50, 120, 90, 40
    rain = load(write(with_record(write, depths))).rain
    assert rain.record.maxima[3] == [210, 40]
    expected = fitted_hazard([210 * 3 / 2.875, 40 * 3 / 2.875])
    assert hazards(rain)[3].curves == pytest.approx(expected.curves)


def test_the_wet_season_comes_from_the_record_and_its_gaps_are_not_dry(write, run):
    def year(rate):
        return [rate] * 50 + [150] + [rate] * 39 + [0] * 244 + [rate] * 31

    gappy = [None if number % 7 == 0 and own == 12 else own for number, own in enumerate(year(12) * 3)]
    whole, with_gaps = (load(write(with_record(write, own))).rain.record.wet_season for own in (year(12) * 3, gappy))
    assert whole == pytest.approx(12 + 138 / 90, abs=0.01) and whole <= with_gaps < whole + 0.5
    dry, wet = (run(with_record(write, year(own) * 3, "durations = [1]"), samples=2000) for own in (0, 12))
    assert wet.fragility[0].levels[1].rain < dry.fragility[0].levels[1].rain - 50
    assert wet.annual[0].pf > dry.annual[0].pf


def test_a_village_from_rain_to_risk_agrees_with_a_calculation_apart(run):
    hills = {
        "A": by_hand.Hill(30, 1.5, 12, 20, c=3, phi=32, ks=3, alpha=5, capacity=0.25, survived=False),
        "B": by_hand.Hill(33, 2, 20, 30, c=4, phi=33, ks=5, alpha=8, capacity=0.3, survived=True),
    }
    study, distances = STORMS + "[conditions.wet]\n[risk]\ntolerable = 0.9\n", {"A": 5, "B": 25}
    for name, own in hills.items():
        study += (
            f"[soils.{name}]\nc = {{ mean = {own.c}, cov = 0.3 }}\nphi = {{ mean = {own.phi}, cov = 0.1 }}\n"
            f'gamma = 18\nc_suction = 0\nks = "{own.ks} m/day"\n'
            f"retention = {{ alpha = {own.alpha}, n = 2, theta_s = {own.capacity}, theta_r = 0 }}\n"
            f'[[slopes]]\nname = "{name}"\nsoil = "{name}"\nsurface = "infinite"\nangle = {own.angle}\n'
            f"depth = {own.depth}\nheight = {own.height}\nwidth = {own.width}\n" + 'survived = "wet"\n' * own.survived
        )
        study += f'[[houses]]\nname = "H"\nslope = "{name}"\nposition = "below"\ndistance = {distances[name]}\n'
        study += "occupants = 4\ntime_occupied = 0.7\n"
    results, annual = run(study), {name: by_hand.annual_pf(own, 100, 220) for name, own in hills.items()}
    assert [own.best for own in results.annual] == pytest.approx(list(annual.values()), rel=0.03)
    risk = sum(0.7 * annual[name] * by_hand.reach(own, distances[name]) for name, own in hills.items())
    assert results.risk_by_house()["H"] == pytest.approx(risk, rel=0.03)


SILT = 'c = { mean = 11, cov = 0.2 }\nphi = 30\nks = "KS mm/h"\n'
SILT += "retention = { alpha = 2, n = 1.41, theta_s = 0.45, theta_r = 0.067 }"


def test_random_water_under_rain_is_no_safer_than_its_fixed_levels(run):
    def annual(water):
        return (
            run(STORMS + infinite(SILT.replace("KS", "36"), 24, 4, f"water_height = {water}"), samples=4000)
            .annual[0]
            .pf
        )

    fixed = np.mean([annual(height) for height in np.arange(0.1, 2, 0.2)])
    assert fixed < annual("{ low = 0, high = 2 }") < 2 * fixed  # The few levels err on the safe side.


def test_a_wet_season_fills_clay_on_a_base_since_clay_drains_no_faster_than_darcy_allows(run):
    """Sideways it can lose 24 mm a day x 2 m x sin 28 cos 28 / 29 m, which is 0.7 mm a day."""
    season = STORMS.replace("[rain]", '[rain]\nbefore = "12 mm/day"')
    results = run(season + "[conditions.wet]\n[conditions.saturated]\n" + infinite(SILT.replace("KS", "1"), 28, 2))
    assert results.annual[0].pf == pytest.approx(results.results[1].pf, rel=0.1)


def test_a_storm_is_tried_at_the_rate_that_the_soil_can_just_take():
    """By Mononobe's rule 79.4% of a day's rain can fall in 12 hours."""
    day = [Spell(0, 0, 1, 0.15, pace=own) for own in (REST, HEAVIEST)]
    rest, heaviest = (Spell(*own) for own in paced(np.array(day, dtype=float), ks=0.794 * 0.15 / 0.5))
    assert (heaviest.days, heaviest.rain, rest.days * rest.rain) == pytest.approx((0.5, 0.2382, 0.0310), rel=2e-3)


def test_a_slope_that_passes_only_on_drained_soil_is_not_said_to_meet(write):
    def standing(rain):
        soil = SILT.replace("KS", "50").replace("mean = 11", "mean = 14")
        study = load(write("[analysis]\nrequired_fs = 1.2\n" + rain + infinite(soil, 27, 4)))
        return standings(Language(), study, assess(study, samples=2000))[0]

    unsaid, none = standing(STORMS), standing(STORMS.replace("[rain]", "[rain]\nbefore = 0"))
    assert (unsaid.level, none.level) == ("unsafe", "meets") and "rain.before" in unsaid.verdict
