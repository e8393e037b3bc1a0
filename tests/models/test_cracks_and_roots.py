"""Neither a crack nor a method's failure to solve a surface may make a slope safer."""

from dataclasses import replace

import numpy as np
import pytest
from hillsides import hillside
from lereng.models import Circle, Materials, Polyline, Section, Soil, factor_of_safety
from lereng.models.kernels import layout as at
from lereng.models.methods.slice_table import SliceTable
from lereng.models.search.critical import CriticalSurfaces

SILT = Soil(2, 32, 18)
SLOPE = Section.simple(6, 40)
SEAM = Section([[-30, 0], [0, 0], [15, 10], [60, 10]], -25, ([[-30, 4], [60, 4]], [[-30, 3.9], [60, 3.9]]))
BLOCK = Polyline([[5.9562, 3.9708], [8.2259, 3.9501], [13.9293, 4.0001], [17.6367, 10.0]])
RIGOROUS = ["spencer", "morgenstern_price"]


@pytest.mark.parametrize(
    "method, surface",
    [
        ("bishop", "circular"),
        ("janbu", "composite"),
        ("spencer", "noncircular"),
        ("bishop", Circle(-1, 10, 10)),
        ("janbu", Polyline([[0, 0], [5, 2], [8.5, 6]])),
    ],
)
def test_a_deeper_or_wetter_crack_is_never_safer(method, surface):
    def fs(depth, fill):
        cracked = replace(SLOPE, crack_depth=depth)
        return factor_of_safety(cracked, Materials((SILT,), crack_fill=fill), method, surface).fs

    found = np.array([[fs(depth, fill) for depth in (0, 0.5, 1, 3, 20)] for fill in (0, 1)])
    assert (found < 1.003 * np.minimum.accumulate(found, axis=1)).all()
    assert (found[1] < 1.003 * found[0]).all()
    assert found[1, 3] < 0.97 * found[0, 0]


@pytest.mark.parametrize("depth", [1, 2, 3])
def test_a_crack_does_not_shut_out_shallow_slips(depth):
    assert factor_of_safety(replace(SLOPE, crack_depth=depth), Materials((SILT,))).fs <= 1.083


def test_a_slab_as_tall_as_its_wet_crack_is_found_however_deep_cracks_may_go():
    hill = hillside(223)
    materials = replace(hill.materials(), crack_fill=1)
    found = [factor_of_safety(replace(hill.section(), crack_depth=own), materials, "spencer").fs for own in (1, 2, 5)]
    assert found == sorted(found, reverse=True)


@pytest.mark.parametrize("fill", [0, 1])
def test_a_cracked_plane_gives_the_least_of_the_wedge_formula(fill):
    # A plane at 45 degrees from the foot of a vertical face 5 m high, cut by a crack z deep.
    z = np.linspace(0, 2, 201)
    weight, thrust = 18 * (25 - z**2) / 2, 9.81 * (fill * z) ** 2 / 2
    wedge = (20 * 2 * (5 - z) + (weight - thrust) * np.tan(np.radians(28))) / (weight + thrust)
    section = replace(Section.simple(5, 90), crack_depth=2)
    materials = Materials((Soil(20, 28, 18),), crack_fill=fill)
    found = factor_of_safety(section, materials, "janbu", Polyline([[0, 0], [5, 5]]))
    assert found.fs == pytest.approx(wedge.min(), rel=1e-3)


def test_spencer_takes_the_true_root_of_a_block():
    # An independent solver finds 1.71 with lambda 0.20, and 1.389 with lambda -0.71.
    soils = Soil(20, 30, 19), Soil(2, 12, 19), Soil(20, 30, 19)
    found = factor_of_safety(SEAM, Materials(soils), "spencer", BLOCK)
    assert found.fs == pytest.approx(1.71, abs=0.005) and found.stand_in is None


@pytest.mark.parametrize("start", np.linspace(-0.9, 0.9, 7))
def test_the_false_root_is_rejected_wherever_the_iteration_starts(start):
    soils = Soil(20, 30, 19), Soil(2, 12, 19), Soil(20, 30, 19)
    table = factor_of_safety(SEAM, Materials(soils), "spencer", BLOCK).table
    table.facts[at.LAMBDA] = start
    assert table.fs("spencer") == pytest.approx(1.71, abs=0.005)


@pytest.mark.parametrize("method", RIGOROUS)
@pytest.mark.parametrize("angle", [70, 90])
def test_bishop_stands_in_on_a_steep_cut(method, angle):
    cut, clay = Section.simple(5, angle), Materials((Soil(20, 28, 18),))
    found = factor_of_safety(cut, clay, method)
    assert found.fs == pytest.approx(factor_of_safety(cut, clay, "bishop").fs, rel=1e-3)
    assert found.stand_in == "bishop" and found.table.fs(method) is None


@pytest.mark.parametrize("method", RIGOROUS)
def test_samples_with_no_root_fail_as_often_as_by_bishop(method):
    # c is 20 kPa at 30% and phi 28 at 10%, both lognormal. Bishop's Pf is 0.277.
    def samples(count):
        return Materials((Soil(rng.lognormal(2.9526, 0.2936, count), rng.lognormal(3.3272, 0.0998, count), 18),))

    rng, surfaces = np.random.default_rng(0), CriticalSurfaces(Section.simple(5, 90), method)
    surfaces.learn(samples(20))
    fs, _ = surfaces.fs(samples(10_000))
    assert not np.isnan(fs).any()
    assert np.mean(fs <= 1) == pytest.approx(0.277, abs=0.015)


def test_a_kept_shape_has_an_fs_for_samples_far_weaker_than_its_own():
    # As the FS falls so does m at the toe, and past the limit that holds a search's shapes.
    section = Section([[-30, 0], [0, 0], [15, 10], [60, 10]], -25, ([[-30, -2], [60, -2]], [[-30, -3], [60, -3]]))

    def with_seam(c):
        return Materials((Soil(5, 38, 19), Soil(c, 0, 19), Soil(100, 40, 19)), kh=0.4 * (c < 20))

    surfaces = CriticalSurfaces(section, "spencer", "noncircular")
    surfaces.learn(with_seam(25.0))
    assert (surfaces.fs(with_seam(np.linspace(0.1, 15, 50)))[0] < 1).all()


@pytest.mark.parametrize("method", ["fellenius", "bishop", "janbu", *RIGOROUS])
def test_a_toe_that_artesian_water_lifts_does_not_hide_the_failure(method):
    # With ru above 1 no base has any strength, whatever its m.
    found = factor_of_safety(SLOPE, Materials((Soil(0, 35, 18, ru=1.2),)), method, Circle(2, 8, 11))
    assert found.fs == pytest.approx(0, abs=1e-6)


def test_a_typed_table_that_no_fs_balances_fails():
    columns = {"b": [1, 1], "alpha": [-40, 50], "W": [10, 60], "u": [40, 59], "c": [0, 0], "phi": [35, 35]}
    assert SliceTable.from_columns({name: np.array(own) for name, own in columns.items()}).fs("bishop") < 0.1
