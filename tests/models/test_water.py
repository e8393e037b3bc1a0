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
