import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lereng.models import GreenAmpt
from lereng.models.hillside.runout import median_travel
from scipy import integrate

COURSE_NOTES = GreenAmpt(ks=0.044, suction=22.4, deficit=0.25)  # UC Merced; cm and hours


def test_ponding_comes_as_in_the_course_notes():
    depth = COURSE_NOTES.ponding(0.5)
    assert (depth, depth / 0.5) == pytest.approx((0.54, 1.08), abs=0.005)


@given(st.floats(0.01, 3), st.floats(0.5, 72))
def test_water_is_conserved(intensity, hours):
    def rates(_, state):
        soaks = min(intensity, 0.044 * (1 + 22.4 * 0.25 / max(state[0], 1e-12)))
        return soaks, intensity - soaks

    soaked, ran_off = integrate.solve_ivp(rates, (0, hours), [0, 0], rtol=1e-9, atol=1e-12).y[:, -1]
    stored = COURSE_NOTES.front(intensity * hours, hours) * 0.25
    assert stored == pytest.approx(soaked, rel=1e-5)
    assert stored + ran_off == pytest.approx(intensity * hours, rel=1e-5)
    assert COURSE_NOTES.rain_to_reach(stored / 0.25, hours) == pytest.approx(intensity * hours, rel=1e-4)


def test_no_rain_takes_the_front_beyond_what_ponded_water_can():
    assert np.isinf(COURSE_NOTES.rain_to_reach(1.01 * COURSE_NOTES.front(1e6, 10), 10))


def test_run_out_gives_the_published_examples():
    assert median_travel("cut_slope", 10, 0, 45) == pytest.approx(13.2, abs=0.05)
    assert median_travel("translational", 10, 1000, 45) == pytest.approx(10 / 10 ** (-0.159 - 0.068 * 3))
