import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lereng.models import GeometryError, Materials, Section, Soil, factor_of_safety
from lereng.models.search.critical import CriticalSurfaces

ANGLES, COHESIONS, FRICTIONS = st.floats(5, 89), st.floats(2, 60), st.floats(0, 40)
BENCHED = np.array([[-25, 0], [0, 0], [5, 5], [8, 5], [8, 7], [14, 11], [45, 11.0]])


def fs(section, *soils, method="bishop", **more):
    return factor_of_safety(section, Materials(tuple(Soil(*soil) for soil in soils), **more), method).fs


@given(ANGLES, COHESIONS, FRICTIONS)
def test_fs_rises_with_c_and_phi(angle, c, phi):
    section = Section.simple(10, angle)
    assert fs(section, (c, phi, 19)) < min(fs(section, (1.1 * c, phi, 19)), fs(section, (c, phi + 2, 19)))


@given(ANGLES, COHESIONS, FRICTIONS, st.floats(0.1, 20))
def test_scaling_c_and_height_together_changes_nothing(angle, c, phi, scale):
    scaled = fs(Section.simple(10 * scale, angle), (c * scale, phi, 19))
    assert scaled == pytest.approx(fs(Section.simple(10, angle), (c, phi, 19)), rel=1e-3)


@given(COHESIONS, FRICTIONS, st.sampled_from(["bishop", "janbu", "spencer"]))
def test_mirroring_or_moving_to_survey_coordinates_changes_nothing(c, phi, method):
    def moved(scale, shift):
        top, water = np.array([[-25, -2], [45, 6.0]]), np.array([[-25, -1], [0, -1], [45, 5.0]])
        section = Section(BENCHED * scale + shift, shift[1] - 9, (top * scale + shift,), water * scale + shift)
        return fs(section, (c, phi, 19), (20, 20, 18), method=method)

    plain = moved([1, 1], [0, 0])
    assert moved([-1, 1], [0, 0]) == pytest.approx(plain, rel=1e-6)
    assert moved([1, 1], [9_123_456.789, 1234.5]) == pytest.approx(plain, rel=1e-6)


@given(COHESIONS, FRICTIONS, st.floats(-8, 10))
def test_splitting_a_layer_changes_nothing(c, phi, level):
    split = Section(BENCHED, -9, ([[-25, level], [45, level + 1]],))
    assert fs(split, (c, phi, 19), (c, phi, 19)) == pytest.approx(fs(Section(BENCHED, -9), (c, phi, 19)), rel=2e-3)


@given(COHESIONS, FRICTIONS, st.floats(11.5, 40))
def test_a_submerged_slope_equals_a_dry_one_with_buoyant_weight(c, phi, level):
    submerged = Section(BENCHED, -9, water=[[-25, level], [45, level]])
    assert fs(submerged, (c, phi, 20)) == pytest.approx(fs(Section(BENCHED, -9), (c, phi, 20 - 9.81)), rel=3e-3)


@pytest.mark.parametrize("angle, number", [(90, 3.83), (75, 4.57), (60, 5.24), (45, 5.52), (30, 5.52), (15, 5.52)])
def test_with_no_friction_bishop_and_fellenius_give_taylors_numbers(angle, number):
    # Below 53 degrees Taylor's circle is infinitely deep, and ours is bounded by the section.
    section = Section.simple(10, angle)
    assert fs(section, (200, 0, 20)) == pytest.approx(number, rel=0.005 if angle > 53 else 0.01)
    assert fs(section, (200, 0, 20), method="fellenius") == pytest.approx(fs(section, (200, 0, 20)), rel=5e-4)


@pytest.mark.parametrize("angle", [5, 20, 45, 70, 89])
def test_with_no_cohesion_fs_is_the_infinite_slopes(angle):
    expected = np.tan(np.radians(35)) / np.tan(np.radians(angle))
    assert fs(Section.simple(10, angle), (0, 35, 19)) == pytest.approx(expected, rel=5e-3)


def test_the_shortlist_keeps_up_with_full_searches():
    rng = np.random.default_rng(0)

    def samples(count):
        return Materials(tuple(Soil(rng.lognormal(2.8, 0.4, count), rng.normal(22, 4, count), 19) for _ in range(2)))

    surfaces = CriticalSurfaces(Section(BENCHED, -9, ([[-25, 2], [45, 2]],)))
    surfaces.learn(samples(300))
    assert np.quantile(surfaces.learn(samples(100)), 0.95) < 0.003


@pytest.mark.parametrize(
    "arguments, words",
    [
        (([[0, 0], [5, 5], [4, 6], [9, 6]], -1), "doubles back at point 3"),
        (([[0, 0], [9, 6]], 2), "bottom"),
        (([[0, 0], [9, 6]], -1, (), [[1, 0], [9, 1]]), "must span"),
        (([[0, 0], [9, 6]], -1, (), None, ((8, 12),)), "off the ground"),
    ],
)
def test_impossible_sections_are_refused(arguments, words):
    with pytest.raises(GeometryError, match=words):
        Section(*arguments)
