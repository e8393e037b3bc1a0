"""Which slips reach a house, and from where it is measured."""

import tracemalloc

import numpy as np
import pytest
import textbook
from examples import SLOPE, house
from lereng.studies import InputError, assess, load
from lereng.studies.scenario.geometry import face_of
from scipy.special import ndtr

QUICK = '[analysis]\nmethods = ["bishop"]\nsamples = 4000\n[risk]\ntolerable = 0.999\n'
EVERY_YEAR = "[conditions.wet]\nannual_probability = 1\n"
ONE_IN_TEN = "[conditions.wet]\nannual_probability = 0.9\n[conditions.saturated]\nannual_probability = 0.1\n"
ONE_FACE = [[-30, 0], [0, 0], [7, 6], [45, 6]]


def clay(c, phi):
    return f"[soils.clay]\nc = {{ mean = {c}, cov = 0.3 }}\nphi = {{ mean = {phi}, cov = 0.1 }}\ngamma = 18\n"


def section(ground):
    return f'[[slopes]]\nname = "A"\nground = {ground}\nbottom = -8\nsoil = "clay"\n'


def at_x(name, x):
    return f'[[houses]]\nname = "{name}"\nslope = "A"\nx = {x}\noccupants = 4\n'


def risks(results):
    return [own.risk for own in results.risk[0].exposures]


def test_a_house_above_is_in_danger_from_slips_that_are_not_the_weakest(run):
    study = QUICK + ONE_IN_TEN + SLOPE.replace("45", "40") + house("H", "above", 3)
    weakest, weak, strong = (risks(run(clay(c, 35) + study))[0] for c in (1, 4, 12))
    assert weakest > weak > 0.1 and weak > strong > 0.05


def test_the_chance_that_a_slip_passes_a_house_is_that_of_the_weakest_circle_to_it(run):
    """With phi = 0 a circle's FS is in proportion to c, so its Pf has a closed form."""
    ground, found = np.array([[-60, 0], [0, 0], [2, 6], [60, 6]]), []
    for height in np.arange(8, 30, 0.5):  # Through the toe and the house, 9 m behind the crest.
        centre = (11**2 + 6**2 - 12 * height) / 22
        slices = textbook.slices(ground, (centre, height, np.hypot(centre, height)), 18)
        found.append(textbook.bishop(*slices, 30, 0) if centre > 0 else np.inf)
    spread = np.sqrt(np.log(1.09))
    expected = ndtr(spread / 2 - np.log(min(found)) / spread)
    soil = "[soils.clay]\nc = { mean = 30, cov = 0.3 }\nphi = 0\ngamma = 18\n"
    study = QUICK + EVERY_YEAR + soil + section(ground.tolist()).replace("-8", "-1.5") + at_x("H", 11)
    assert risks(run(study))[0] >= 0.9 * expected > 0.01


@pytest.mark.parametrize(
    "ground",
    [
        [[-45, 6], [-7, 6], [0, 0], [30, 0]],
        [[-30, 0], [0, 0], [7, 6], [15, 6], [22, 0], [45, 0]],
        [[-30, 0], [0, 0], [7, 6], [15, 6], [21.5, 0.05], [45, 0.05]],
        [[-60, 5.9], [-16.3, 5.9], [-10, 0], [0, 0], [7, 6], [45, 6]],
    ],
)
def test_a_second_face_makes_no_house_safer(run, ground):
    study = QUICK + EVERY_YEAR + clay(7, 28) + house("low", "below", 2) + house("high", "above", 0.5)
    alone, found = (np.array(risks(run(study + section(own)))) for own in (ONE_FACE, ground))
    assert (found > 0.9 * alone).all() and alone.min() > 0.0055


def test_a_house_placed_by_x_feels_its_own_face_alone(run):
    study = QUICK + EVERY_YEAR + clay(7, 28)
    by_distance = risks(run(study + section(ONE_FACE) + house("H", "below", 2)))[0]
    steeper_behind = [[-30, 0], [0, 0], [7, 6], [25, 6], [30, 0], [60, 0]]
    near, far = risks(run(study + section(steeper_behind) + at_x("near", -2) + at_x("far", 32)))
    assert near == pytest.approx(by_distance, rel=0.15) and far > 5 * near


@pytest.mark.parametrize(
    "before, behind",
    [
        ([[-20, 0]], [[20, 8], [20.5, 8.2], [50, 8.2]]),
        ([[-20, 0], [-9, 0], [-8.9, -0.5], [-8.5, -0.5], [-8.4, 0]], [[50, 8]]),
        ([[-60, -3]], [[50, 11]]),
    ],
)
def test_kerbs_ditches_and_gentle_ground_are_no_part_of_the_face(write, before, behind):
    study = load(write(clay(12, 30) + section([*before, [0, 0], [8, 8], *behind])))
    assert face_of(study.slopes[0]) == ((0, 0), (8, 8))


def test_a_house_by_a_crest_with_a_kerb_behind_it(run):
    ground = [[-20, 0], [0, 0], [8, 8], [20, 8], [20.5, 8.2], [50, 8.2]]
    study = QUICK + ONE_IN_TEN + clay(12, 30) + "gamma_sat = 19\n" + section(ground) + house("H", "above", 1)
    assert risks(run(study))[0] == pytest.approx(0.094, rel=0.05)


def test_a_rare_failure_in_a_field_is_no_risk_of_zero(run):
    soil = "[soils.clay]\nc = { mean = 102, cov = 0.2 }\nphi = 0\ngamma = 20\nfield = { lx = 1e6, ly = 1e6 }\n"
    slope = SLOPE.replace("45", "90") + "surface = { polyline = [[0, 0], [10, 10]] }\nwidth = 20\n"
    results = run(QUICK.replace("bishop", "janbu") + EVERY_YEAR + soil + slope + house("H", "below", 2))
    assert results.annual[0].pf_design_life == pytest.approx(2.4e-4, rel=0.2)
    assert risks(results)[0] == pytest.approx(2.2e-4, rel=0.2)


def two_slopes(second_distance):
    slope = '[[slopes]]\nname = "A"\nsurface = "infinite"\nangle = 30\ndepth = 2\nheight = 10\nsoil = "clay"\n'
    first = slope + house("H", "below", 5)
    second = (slope + house("H", "below", second_distance)).replace('"A"', '"B"')
    return "[risk]\ntolerable = 0.04\n" + EVERY_YEAR + clay(3, 30) + first + second


def test_a_house_beyond_the_limit_only_by_the_sum_of_two_slopes_gets_a_measure(run):
    results = run(two_slopes(5))
    assert all(0.02 < own.risk < 0.04 for own in results.risk)
    assert [[each.kind for each in own.measures] for own in results.risk] == [["move", "cut"]] * 2
    assert not any(own.measures for own in run(two_slopes(500)).risk)


def many(count):
    rows = (
        f"H{number},A,below,{1 + number / 50},{1 + number % 7},{0.3 + number % 70 / 100}" for number in range(count)
    )
    return "\n".join(["name,slope,position,distance,occupants,time occupied", *rows])


def test_a_thousand_houses_take_little_memory_and_their_deaths_add_up(write):
    write(many(1000), "houses.csv")
    study = load(write('houses = "houses.csv"\n' + QUICK + EVERY_YEAR + clay(7, 28) + section(ONE_FACE)))
    tracemalloc.start()
    (risk,) = assess(study).risk
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150e6 and (np.diff([own.reach for own in risk.exposures]) <= 1e-6).all()
    expected = sum(toll * chance for toll, chance in risk.deaths)
    assert risk.loss_of_life <= expected <= 1.12 * risk.loss_of_life  # Times are rounded up to tenths.


def test_more_houses_than_the_limit_are_refused(write):
    write(many(20_001), "houses.csv")
    with pytest.raises(InputError, match="20000"):
        load(write('houses = "houses.csv"\n' + EVERY_YEAR + clay(7, 28) + section(ONE_FACE)))


def test_a_sheet_may_place_houses_by_x_but_not_by_a_maps_coordinates(write):
    study = write('houses = "houses.csv"\n' + EVERY_YEAR + clay(7, 28) + section(ONE_FACE))
    write("Nama;Lereng;X penampang (m);Penghuni\nPak A;A;-2,5;3\n", "houses.csv")
    assert load(study).houses[0].x == -2.5
    for header, x in (("section x", 431250), ("x", 110.1)):
        write(f"name,slope,{header},occupants\nH,A,{x},3\n", "houses.csv")
        with pytest.raises(InputError):
            load(study)


def test_a_frequent_slip_does_not_hide_a_rare_one(run):
    """Soil that fails every other year lies far behind a face that fails once in a thousand."""
    study = QUICK + EVERY_YEAR + clay(8, 30).replace("0.3", "0.4") + at_x("low", -3) + at_x("high", 5)
    other = clay(6, 30).replace("clay", "other")
    layers = 'layers = [{ soil = "clay" }, { soil = "other", top = [[-20, -40], [20, -40], [21, 10], [80, 10]] }]\n'
    both = section([[-20, 0], [0, 0], [4, 4], [40, 4], [52, -8], [80, -8]]).replace('soil = "clay"\n', layers)
    alone = risks(run(study + section([[-20, 0], [0, 0], [4, 4], [40, 4]])))
    assert risks(run(study + other + both)) == pytest.approx(alone, rel=0.3) and min(alone) > 1e-4


def test_a_house_is_no_safer_than_under_one_given_circle_in_a_thin_cover(run):
    ground = np.array([[-20, 0], [0, 0], [11, 8], [35, 8]])
    layers = f'layers = [{{ soil = "clay" }}, {{ soil = "rock", top = {(ground - [0, 1.5]).tolist()} }}]\n'
    study = QUICK + ONE_IN_TEN + clay(4, 30) + "[soils.rock]\nc = 50\nphi = 35\ngamma = 20\n" + at_x("H", 14)
    study += section(ground.tolist()).replace('soil = "clay"\n', layers)
    assert risks(run(study))[0] >= risks(run(study + "surface = { circle = [-31.9922, 99.8308, 102.7491] }"))[0] > 0.001


def test_shallow_slips_do_not_hide_a_rare_deep_one(run):
    soft = "[soils.soft]\nc = { mean = 52, cov = 0.25 }\nphi = 0\ngamma = 18\n"
    layers = 'layers = [{ soil = "clay" }, { soil = "soft", top = [[-40, -1], [60, -1]] }]\n'
    study = QUICK + EVERY_YEAR + clay(2, 32) + soft + at_x("H", 18)
    study += section([[-40, 0], [0, 0], [11, 8], [60, 8]]).replace('soil = "clay"\n', layers)
    assert risks(run(study))[0] > 0.8 * risks(run(study + "min_depth = 6"))[0] > 1e-4


def test_an_infinite_slope_of_random_depth_scars_as_deep_as_the_samples_that_fail(run):
    """With phi = 0 it fails where it is deeper than 20 / (18 sin 30 cos 30) = 2.566 m."""
    slope = '[[slopes]]\nname = "A"\nsurface = "infinite"\nangle = 30\nheight = 10\nsoil = "clay"\n'
    slope += "depth = { mean = 2, cov = 0.3 }\n[soils.clay]\nc = 20\nphi = 0\ngamma = 18\n"
    (risk,) = run(QUICK + EVERY_YEAR + slope + house("H", "above", 3)).risk
    spread = np.sqrt(np.log(1.09))
    deeper_than_3 = ndtr(-(np.log(3 / 2) + spread**2 / 2) / spread)
    assert deeper_than_3 * 0.97 < risk.risk < deeper_than_3 * 1.17
