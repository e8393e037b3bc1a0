import numpy as np
import pytest
from lereng.models import Circle, Materials, Section, Soil, factor_of_safety, infinite_slope

GROUND = np.array([[-30, 0], [0, 0], [10, 8], [40, 8.0]])
WATER = np.array([[-30, -1], [0, -1], [10, 4], [40, 5.0]])
CIRCLE = Circle(2, 13, 15)
SILT, SUCKING = Soil(10, 28, 18), Soil(10, 28, 18, c_suction=10)


def fs(section, *soils, shift=0.0):
    return factor_of_safety(section, Materials(soils, water_shift=shift), "bishop", CIRCLE).fs


@pytest.mark.parametrize("shift", [0, -1.3, 0.7])
def test_suction_is_a_stronger_layer_above_the_water(shift):
    line = WATER + [0, shift]
    two_layers = fs(Section(GROUND, -8, (line,), line), Soil(20, 28, 18), SILT)
    assert fs(Section(GROUND, -8, water=WATER), SUCKING, shift=shift) == pytest.approx(two_layers, rel=3e-4)


@pytest.mark.parametrize("ru, c", [(0, 20), (1e-7, 20), (0.1, 10)])
def test_soil_with_an_ru_has_no_suction(ru, c):
    sucking, plain = Soil(10, 28, 18, ru, c_suction=10), Soil(c, 28, 18, ru)
    assert fs(Section(GROUND, -8), sucking) == pytest.approx(fs(Section(GROUND, -8), plain), rel=1e-4)
    assert infinite_slope(sucking, 35, 2) == pytest.approx(infinite_slope(plain, 35, 2), rel=1e-4)


@pytest.mark.parametrize("shift, depth", [(-3, 3), (-1, 2), (0, 2), (4, 2)])
def test_a_drain_caps_the_water_after_it_is_shifted(shift, depth):
    drained = Section(GROUND, -8, water=GROUND, drain=GROUND - [0, 2])
    drawn = Section(GROUND, -8, water=GROUND - [0, depth])
    assert fs(drained, SILT, shift=shift) == pytest.approx(fs(drawn, SILT), rel=3e-4)


def test_saturated_ground_stays_full_as_its_pond_falls():
    falling = Section(GROUND, -8, water=[[-30, 6], [40, 6]], saturated=True)
    drawn = Section(GROUND, -8, water=[[-30, 2], [2.5, 2], [10, 8], [40, 8]])
    assert fs(falling, SILT, shift=-4) == pytest.approx(fs(drawn, SILT), rel=3e-4)


@pytest.mark.parametrize("shift", [-2, 0, 3])
def test_the_drawn_outline_is_the_level_that_is_analysed(shift):
    table = Section(GROUND, -8, water=WATER + [0, 2], drain=GROUND - [0, 3]).water_table
    x = np.linspace(-30, 40, 141)
    assert np.interp(x, *table.outline(shift).T) == pytest.approx(table.at(x, shift), abs=1e-6)


DITCHED = np.array([[-30, 0], [0, 0], [10, 8], [35, 8], [35.5, 7.5], [36, 8], [40, 8.0]])
LOW = [[-30, -1], [0, -1], [10, 4], [33, 7]]


@pytest.mark.parametrize("end", [[[35, 7.7], [40, 7.7]], [[39, 7], [40, 8.002]]], ids=["wet ditch", "slip of the pen"])
@pytest.mark.parametrize("drain", [None, DITCHED - [0, 4]])
def test_water_above_the_ground_far_away_neither_floods_the_toe_nor_stops_a_drain(end, drain):
    with_pond, without = (Section(DITCHED, -8, water=LOW + own, drain=drain) for own in (end, [[40, 7]]))
    assert fs(with_pond, SILT, shift=3) == pytest.approx(fs(without, SILT, shift=3), rel=1e-4)


def test_a_reservoir_rises_to_its_rim_and_floods_nothing_beyond():
    dam = [[-30, 0], [0, 0], [10, 8], [14, 8], [24, 0], [60, 0]]
    table = Section(dam, -8, water=[[-30, -1], [0, -1], [14, 5], [60, 5]]).water_table
    assert table.at(np.array([-10.0, 40]), 2) == pytest.approx([0, 7])
    assert table.at(np.array([-10.0, 40]), 9) == pytest.approx([0, 8])
    x = np.linspace(-29.9, 59.9, 100)
    assert np.interp(x, *table.outline(2).T) == pytest.approx(table.at(x, 2), abs=1e-6)


@pytest.mark.parametrize("toe", [-1, 2])
def test_water_runs_off_a_seepage_face_but_a_pond_before_it_stays(toe):
    high = [[-30, toe], [0, toe], [5, 7], [40, 7]]
    x = np.linspace(-30, 40, 1401)
    trimmed = np.column_stack(
        [x, np.minimum(np.interp(x, *np.transpose(high)), np.maximum(np.interp(x, *GROUND.T), toe))]
    )
    seeping = Section(GROUND, -8, water=high, seepage=(0, 10))
    assert fs(seeping, SILT) == pytest.approx(fs(Section(GROUND, -8, water=trimmed), SILT), rel=1e-3)


def test_a_wet_ditch_in_level_ground_fills_to_its_brim_and_floods_nothing():
    ditched = [[-30, 0], [-21, 0], [-20.7, -0.5], [-20.3, -0.5], [-20, 0], *GROUND[1:]]
    line = [[-30, -0.3], [0, -0.3], [10, 4], [40, 5]]
    with_ditch, without = (fs(Section(ground, -8, water=line), SILT, shift=3) for ground in (ditched, GROUND))
    assert with_ditch == pytest.approx(without, rel=1e-4)


@pytest.mark.parametrize("above", [0.002, 0.15])
def test_water_that_stands_proud_of_a_face_is_no_pond_to_rise(above):
    line = np.array([[-30, 0], [0, 0], [5, 4], [10, 5], [40, 5.0]])
    proud = Section(GROUND, -8, water=line + np.outer([0, 0, 1, 0, 0], [0, above]))
    assert fs(proud, SILT, shift=2) == pytest.approx(
        fs(Section(GROUND, -8, water=line), SILT, shift=2), rel=1e-4 + above / 20
    )
    x = np.linspace(-29.9, 39.9, 200)
    assert np.interp(x, *proud.water_table.outline(2).T) == pytest.approx(proud.water_table.at(x, 2), abs=1e-4)
