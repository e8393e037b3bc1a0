"""What lasts, what a year draws anew, and what it says of a slope that it has stood."""

import json

import numpy as np
import pytest
from examples import RAIN_SOIL, SOIL, STORMS, house
from lereng.studies import load
from lereng.studies.language import Language
from lereng.studies.report.verdicts import standings
from lereng.studies.running.proposals import propose
from scipy import stats

SIN, COS = np.sin(np.radians(28)), np.cos(np.radians(28))
PLANE = '[[slopes]]\nname = "A"\nsurface = "infinite"\nangle = 28\ndepth = 2\nheight = 10\nsoil = "clay"\n'
PEAK = 'water_height = { mean = 0.8, sd = 0.3, dist = "gumbel" }\nannual_probability = 1\n'
WATER = stats.gumbel_r(0.8 - np.euler_gamma * 0.3 * 6**0.5 / np.pi, 0.3 * 6**0.5 / np.pi)


def lognormal(mean, cov, count=1001):
    """Values with their weights."""
    u, spread = np.linspace(-6, 6, count), np.sqrt(np.log1p(cov**2))
    return mean * np.exp(spread * u - spread**2 / 2), stats.norm.pdf(u) / stats.norm.pdf(u).sum()


def yearly_chance(c, fs=1.0):
    """That the year's water takes this soil to that FS."""
    height = (c + 36 * COS**2 * np.tan(np.radians(32)) - fs * 36 * SIN * COS) / (9.81 * COS**2 * np.tan(np.radians(32)))
    return np.where(height < 2, WATER.sf(height), 0)


def clay(cov):
    return f"[soils.clay]\nc = {{ mean = 5, cov = {cov} }}\nphi = 32\ngamma = 18\n"


def test_a_years_water_is_drawn_anew(run):
    (annual,), (c, weights) = run(f"{clay(0.05)}[conditions.peak]\n{PEAK}{PLANE}").annual, lognormal(5, 0.05)
    assert annual.pf == pytest.approx(weights @ yearly_chance(c), rel=0.06)
    assert annual.pf_design_life == pytest.approx(weights @ (1 - (1 - yearly_chance(c)) ** 50), rel=0.03)


def test_a_years_water_is_counted_once_when_storms_find_it_too(run):
    study = f"{clay(0.05)}{RAIN_SOIL.replace('21', '18')}[conditions.wet]\n{PEAK}{PLANE}"
    drizzle = STORMS.replace("100 }", "0.01 }").replace("220", "0.02")
    without, with_rain = (run(study + own).annual[0] for own in ("", drizzle))
    assert with_rain.pf == pytest.approx(without.pf, rel=0.08)
    assert with_rain.pf_design_life == pytest.approx(without.pf_design_life, rel=0.06)


@pytest.mark.parametrize("cov, years", [(0, 0), (0.1, 0), (0.25, 0), (0, 20), (0.1, 20)])
def test_survival_has_an_error_and_a_length(run, cov, years):
    stood = 'survived = "peak"\n' + f"years_stood = {years}\n" * bool(years)
    (annual,) = run(f"{clay(0.4)}[risk]\nsurvival_cov = {cov}\n[conditions.peak]\n{PEAK}{PLANE}{stood}").annual
    (c, weights), (errors, of_errors) = lognormal(5, 0.4), lognormal(1, cov, 201)
    weights = weights * ((1 - yearly_chance(c[:, None], 1 / errors)) ** (1 + years) @ of_errors)
    assert annual.best == pytest.approx(weights @ yearly_chance(c) / weights.sum(), rel=0.06)


def test_years_of_storms_that_a_slope_stood_lower_its_annual_pf(run):
    study = f"{SOIL.replace('mean = 10', 'mean = 4')}{RAIN_SOIL}{STORMS}[risk]\nsurvival_cov = 0\n{PLANE}"
    prior, (updated,) = run(study, samples=2000).annual[0], run(study + "years_stood = 50", samples=2000).annual
    longer = run(study.replace("[risk]", "[risk]\ndesign_life = 51"), samples=2000).annual[0]
    next_year = (longer.pf_design_life - prior.pf_design_life) / (1 - prior.pf_design_life)
    assert updated.best == pytest.approx(next_year, rel=0.02) and updated.best < prior.pf / 5


def test_one_figure_is_the_annual_pf_in_every_view(lereng, write, tmp_path):
    study = f'{clay(0.4)}[conditions.peak]\n{PEAK}{PLANE}survived = "peak"\nlatitude = -7\nlongitude = 110\n'
    ran, folder = lereng("run", write(study + house("H", "below", 5))), tmp_path / "study-results"
    (annual,) = json.loads((folder / "results.json").read_text())["annual"]
    figure, prior = (Language().chance(annual[key]) for key in ("annual_pf", "pf"))
    assert annual["annual_pf"] == annual["pf_given_survival"] and figure != prior
    assert f"Its annual Pf is {figure}" in ran.out and f"<b>{figure}</b>" in (folder / "report.html").read_text()
    assert str(annual["annual_pf"]) in (folder / "results.csv").read_text("utf-8-sig")
    (feature,) = json.loads((folder / "village.geojson").read_text())["features"]
    assert feature["properties"]["annual_pf"] == annual["annual_pf"]


@pytest.mark.parametrize("weather", ["[conditions.wet]\nannual_probability = 1\n", STORMS])
def test_no_failure_found_is_a_bound_on_the_risk(run, weather):
    soil = "[soils.clay]\nc = { low = 300, high = 400 }\nphi = 30\ngamma = 18\n" + RAIN_SOIL
    results = run(soil + weather + PLANE + house("H", "below", 2), samples=2000)
    (annual,), (risk,) = results.annual, results.risk
    assert annual.pf == 0 < annual.best and 0.1 * annual.best < risk.risk <= annual.best
    assert any("upper bounds" in text for text in results.warnings)


def test_a_design_is_needed_where_only_the_storms_fail_the_slope(write):
    soil = SOIL.replace("mean = 10", "mean = 6") + "c_suction = 25\n" + RAIN_SOIL.replace("0.2", "0.04")
    slope = '[[slopes]]\nname = "A"\nheight = 4\nangle = 34\nsoil = "clay"\n'
    study = load(write('[analysis]\nmethods = ["bishop"]\nsamples = 4000\n' + soil + STORMS + slope))
    found = propose(study.parts()[0], ["cut"])
    (cut,) = found.proposals
    assert found.before.results[0].first_fs > 1.5 and found.before.annual[0].best > 0.01
    assert cut.is_approved and cut.after.annual[0].best <= 0.01


def test_a_slope_that_passes_only_on_drained_soil_needs_a_design_that_a_run_passes(write):
    soil = SOIL.replace("mean = 10", "mean = 6") + "c_suction = 25\n" + RAIN_SOIL.replace("0.2", "0.15")
    slope = '[[slopes]]\nname = "A"\nheight = 4\nangle = 34\nsoil = "clay"\n'
    storms = STORMS.replace("100 }", "30 }").replace("220", "60")
    study = load(write('[analysis]\nmethods = ["bishop"]\nsamples = 4000\n' + soil + storms + slope))
    found = propose(study.parts()[0], ["cut"])
    (cut,), (before,) = found.proposals, standings(Language("en"), study, found.before)
    assert before.annual.best < 0.01 and "after a wet season" in before.verdict
    assert cut.outcome.needed and cut.is_approved
    assert standings(Language("en"), cut.study, cut.after)[0].level == "meets"
