import csv
import math

import numpy as np
import pytest
from examples import FIXED_SOIL, SECTION, SLOPE, SOIL
from scipy import stats
from scipy.special import ndtr

UNDRAINED = "[soils.clay]\nc = { mean = 55, cov = 0.3 }\nphi = 0\ngamma = 20\n"
STEEP = SLOPE.replace("45", "75")
ZETA = math.sqrt(math.log(1.09))


def undrained_pf(fs, factor=1.0):
    """With phi = 0, FS is proportional to the lognormal c."""
    return ndtr(ZETA / 2 - math.log(fs * factor) / ZETA)


def test_pf_of_one_variable_matches_the_closed_form(run):
    (result,) = run(UNDRAINED + STEEP).results
    assert result.first_fs == pytest.approx(4.57 * 55 / 200, rel=3e-3)
    assert result.pf == pytest.approx(undrained_pf(result.first_fs), rel=0.03)
    assert result.form.pf == pytest.approx(undrained_pf(result.first_fs), rel=1e-3)


def test_a_model_factor_scales_the_limit_state(run):
    (result,) = run(UNDRAINED + STEEP + "model_factor = { mean = 1.1, cov = 0.3 }").results
    assert result.form.beta == pytest.approx((math.log(1.1 * result.first_fs) - ZETA**2) / (ZETA * 2**0.5), abs=1e-3)


def test_a_very_long_field_is_a_single_variable(run):
    (result,) = run(UNDRAINED + "field = { lx = 1e7, ly = 1e7 }\n" + STEEP, samples=6000).results
    assert result.pf_interval[0] < undrained_pf(result.first_fs) < result.pf_interval[1]
    assert result.pf_without_field == pytest.approx(undrained_pf(result.first_fs), rel=0.07)
    assert result.realisation.fs <= 1.001 and result.realisation.values[0][-1] is None  # none in the air


def test_with_nothing_random_there_is_fs_and_a_hint(run):
    (result,) = run(FIXED_SOIL + SLOPE).results
    assert result.pf is None and result.first_fs == pytest.approx(1.204, rel=2e-3)  # Cho (2010)
    assert any("cov = 0.3" in text for text in result.warnings)


def test_conditions_choose_weight_and_water(run):
    soil = FIXED_SOIL + "gamma_dry = 15\ngamma_sat = 21\nru = 0.1\n"
    conditions = "[conditions.dry]\n[conditions.Jenuh]\n[conditions.quake]\nkh = 0.2\nru = 0\n"
    dry, saturated, quake = (own.first_fs for own in run(soil + conditions + SECTION).results)

    def alone(gamma, more=""):
        return run(FIXED_SOIL.replace("20", str(gamma)) + SECTION + more).results[0].first_fs

    assert dry == pytest.approx(alone(15)) and quake == pytest.approx(alone(20, "kh = 0.2"))
    assert saturated == pytest.approx(alone(21, "water = { line = [[-20, 0], [0, 0], [10, 10], [40, 10]] }"))


def test_a_condition_can_replace_or_scale_the_loads(run):
    load = "loads = [{ from = 10, to = 14, q = 30 }]\n"
    conditions = (
        "[conditions.own]\n[conditions.none]\nloads = []\n"
        f"[conditions.other]\nload_factor = 0.5\n{load.replace('30', '60')}"
    )
    own, none, other = (result.first_fs for result in run(FIXED_SOIL + conditions + SECTION + load).results)
    assert other == own < none == run(FIXED_SOIL + SECTION).results[0].first_fs


def test_water_at_the_ground_does_not_prop_up_a_vertical_face(run):
    def fs(angle):
        return (
            run(
                FIXED_SOIL.replace("10", "60")
                + "[conditions.saturated]\n"
                + SLOPE.replace("45", angle)
                + "drain_depth = 0.01"
            )
            .results[0]
            .first_fs
        )

    assert fs("90") == pytest.approx(fs("89.8"), rel=0.02)


@pytest.mark.parametrize(
    "key, name",
    [
        ("kh = {}", "kh"),
        ("water = {{ line = [[-20, -1], [0, -1], [10, 2], [40, 2]], shift = {} }}", "water_shift"),
        ("loads = [{{ from = 10, to = 14, q = {} }}]", "load1"),
        ("loads = [{{ at = 11, p = {} }}]", "load1"),
    ],
)
def test_an_action_can_be_random_and_its_design_point_gives_fs_one(run, key, name):
    mean = {"kh": 0.08, "water_shift": 1, "load1": 25}[name]
    (result,) = run(FIXED_SOIL + SECTION + key.format(f"{{ mean = {mean}, cov = 0.5 }}"), samples=5000).results
    critical = result.form.design_points[0].values[name]
    assert run(FIXED_SOIL + SECTION + key.format(critical)).results[0].first_fs == pytest.approx(1, abs=3e-3)


def test_an_infinite_slope_matches_its_closed_form(run):
    soil = "[soils.clay]\nc = 0\nphi = { mean = 35, sd = 3, dist = 'normal' }\ngamma = 20\n"
    (result,) = run(soil + SLOPE.replace("45", "20") + 'surface = "infinite"\ndepth = 2\nwater_height = 1.5').results
    needed = math.degrees(math.atan(math.tan(math.radians(20)) / (1 - 9.81 * 1.5 / 40)))
    assert result.form.beta == pytest.approx((35 - needed) / 3, abs=1e-3)


def test_correlated_strengths_are_ranked_by_shapley_effects(run):
    (result,) = run(SOIL + "rho_c_phi = -0.5\n" + SLOPE, samples=5000).results
    assert sum(own.shapley for own in result.importance) == pytest.approx(1)
    assert result.pf < run(SOIL + SLOPE, samples=5000).results[0].pf


def test_back_analysis(run):
    (result,) = run(UNDRAINED + STEEP + 'slid = "as given"').results
    back, limit = result.back_analysis, 55 / result.first_fs
    assert back.c == pytest.approx(limit, rel=1e-3)
    prior = stats.lognorm(ZETA, scale=55 / math.sqrt(1.09))
    assert back.updated[0].mean == pytest.approx(prior.expect(ub=limit, conditional=True), rel=0.01)
    c, phi = back.pairs[3]
    assert run(f"[soils.clay]\nc = {c}\nphi = {phi}\ngamma = 20\n" + STEEP).results[0].first_fs == pytest.approx(
        1, abs=2e-3
    )


def test_exported_slices_sum_to_the_fs_and_read_back(lereng, write, tmp_path):
    study = '[analysis]\nmethods = ["bishop", "spencer", "janbu"]\n' + FIXED_SOIL + "ru = 0.2\n" + SECTION + "kh = 0.1"
    shown = lereng("run", write(study), "--json", "--slices", "--no-report").json["results"][0]["fs"]
    for method, fs in shown.items():
        path = tmp_path / "study-results" / "slices" / f"A-as-given-{method}.csv"
        rows = list(csv.DictReader(path.read_text().splitlines()))
        resisting, driving = (
            np.sum([float(row[f"{method}_{term}"]) for row in rows]) for term in ("resisting", "driving")
        )
        assert resisting / driving == pytest.approx(fs, rel=1e-4)
        assert lereng("slices", path, "--json").json["fs"][method] == pytest.approx(fs, rel=1e-4)


def test_circles_over_a_weak_seam_bring_a_caution(run):
    layers = (
        'layers = [{ soil = "clay" }, { soil = "weak", top = [[-20, -1], [40, -1]] }, '
        '{ soil = "clay", top = [[-20, -1.3], [40, -1.3]] }]'
    )
    (result,) = run(
        FIXED_SOIL + "[soils.weak]\nc = 0\nphi = 10\ngamma = 20\n" + SECTION.replace('soil = "clay"', layers)
    ).results
    assert any("noncircular" in text for text in result.warnings)


def over_a_seam(ground, surface='"noncircular"'):
    soils = {"cover": (15, 28, 18), "seam": (0, 14, 18), "rock": (60, 38, 21)}
    text = "".join(
        f"[soils.{name}]\nc = {c}\nphi = {phi}\ngamma = {gamma}\n" for name, (c, phi, gamma) in soils.items()
    )
    layers = '[{soil = "cover", thickness = 3}, {soil = "seam", thickness = 0.2}, {soil = "rock"}]'
    return f'{text}[[slopes]]\nname = "A"\nground = {ground.tolist()}\nlayers = {layers}\nsurface = {surface}\n'


@pytest.mark.parametrize("side", [1, -1])
def test_a_seam_is_followed_under_uneven_and_convex_ground(run, side):
    x = np.arange(0, 101, 4.0)

    def ground_of(heights):
        return np.vstack([[-20, 0], np.column_stack([x, heights]), [130, heights[-1]]]) * [side, 1]

    def fs(ground, *surface):
        return run(over_a_seam(ground[::side], *surface)).results[0].fs["spencer"]

    uneven = 0.27 * x + 0.2 * np.sin(x * 0.9) * (x < 100)
    assert fs(ground_of(uneven)) == pytest.approx(fs(ground_of(0.27 * x)), rel=0.03)
    convex = ground_of(0.42 * x - 0.0018 * x**2)
    by_hand = np.vstack([convex[1], convex[3:-6] - [0, 3.1], convex[-6]])[::side]
    assert fs(convex) <= fs(convex, f"{{polyline = {by_hand.tolist()}}}")
