"""Water on steep faces, and water over them."""

from dataclasses import replace

import numpy as np
import pytest
import textbook
from lereng.models import Circle, Materials, Section, Soil, factor_of_safety
from lereng.models.methods.solve import METHODS

BANK = [[-25, 0], [0, 0], [14, 8], [40, 8]]


def saturated(height, angle):
    section = Section.simple(height, angle)
    return replace(section, water=section.ground)


def fs(section, *soils, method="bishop", surface="circular"):
    return factor_of_safety(section, Materials(soils), method, surface).fs


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("height, angle, c", [(8, 45, 15), (8, 60, 15), (8, 75, 15), (5, 85, 25), (8, 70, 2)])
def test_friction_never_takes_a_saturated_face_below_its_cohesion(method, height, angle, c):
    found = np.array([fs(saturated(height, angle), Soil(c, phi, 17), method=method) for phi in (0.01, 10, 25, 40)])
    assert (found > 0.999 * np.maximum.accumulate(found)).all()


@pytest.mark.parametrize("height, angle, c, low, high", [(8, 75, 15, 0.50, 0.63), (5, 85, 25, 1.195, 1.33)])
@pytest.mark.parametrize("phi", [10, 25, 40])
def test_a_saturated_face_lies_between_cohesion_alone_and_a_cut_off_at_zero(height, angle, c, low, high, phi):
    assert low <= fs(saturated(height, angle), Soil(c, phi, 17)) <= high


@pytest.mark.parametrize("method", ["fellenius", "bishop", "janbu", "spencer", "morgenstern_price"])
@pytest.mark.parametrize("angle", [45, 55, 75])
def test_more_friction_in_one_layer_costs_at_most_three_percent(method, angle):
    section = replace(saturated(8, angle), tops=([[-99, 5], [99, 5]],))
    found = np.array([fs(section, Soil(5, phi, 17), Soil(5, 35, 17), method=method) for phi in (0, 10, 25, 40)])
    assert (found > 0.97 * np.maximum.accumulate(found)).all()


def test_the_lifted_fs_is_just_under_the_textbooks_with_a_cut_off():
    ground, circle = [[-30, 0], [0, 0], [4, 8], [40, 8]], (0, 9, 9.2)
    b, alpha, weight, u = textbook.slices(ground, circle, 17, ground)
    length = b / np.cos(alpha)
    normal = np.maximum(weight * np.cos(alpha) - u * length, 0)
    cut_off = np.sum(15 * length + normal * np.tan(np.radians(40))) / np.sum(weight * np.sin(alpha))
    section = Section(ground, -20, water=ground)
    found = factor_of_safety(section, Materials((Soil(15, 40, 17),)), "fellenius", Circle(*circle))
    assert found.lifted and 0.97 * cut_off < found.fs <= 1.001 * cut_off


@pytest.mark.parametrize("method", METHODS)
def test_a_trace_of_water_is_as_good_as_none_and_more_always_acts(method):
    # The crest of this face is in tension even when dry.
    section = Section.simple(8, 70)
    found = np.array([fs(section, Soil(25, 30, 17, ru), method=method) for ru in (0, 1e-6, 0.02, 0.1, 0.3, 0.6)])
    assert found[1] == pytest.approx(found[0], rel=1e-4)
    assert (np.diff(found[1:]) < 0).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("angle, phi, ru", [(50, 35, 0.6), (85, 10, 0.6), (70, 30, 0.001)])
def test_the_terms_of_a_wet_face_sum_to_its_fs(method, angle, phi, ru):
    found = factor_of_safety(Section.simple(8, angle), Materials((Soil(15, phi, 17, ru),)), method)
    terms = found.table.terms(found.stand_in or method)
    assert terms["resisting"].sum() / terms["driving"].sum() == pytest.approx(found.fs, rel=1e-4)


def ponded(level):
    return Section(BANK, -20, water=[[-25, level], [40, level]])


@pytest.mark.parametrize("level", [8, 11, 100])
def test_fellenius_under_water_is_as_by_buoyant_weight(level):
    found = fs(ponded(level), Soil(8, 27, 19.5), method="fellenius")
    assert found == pytest.approx(fs(Section(BANK, -20), Soil(8, 27, 9.69), method="fellenius"), rel=2e-3)
    assert found == pytest.approx(1.94, abs=0.01)


def test_fellenius_is_buoyant_below_a_ponds_level_and_a_crack_changes_nothing_of_that():
    layered = Section(BANK, -20, ([[-25, 7], [40, 7]],), crack_depth=2)
    expected = fs(layered, Soil(8, 27, 19.5), Soil(8, 27, 9.69), method="fellenius")
    found = fs(replace(ponded(7), crack_depth=2), Soil(8, 27, 19.5), method="fellenius")
    assert found == pytest.approx(expected, rel=2e-3)


def test_a_puddle_is_as_good_as_no_pond():
    deep, silt = Circle(5, 14, 18), Soil(8, 27, 19.5)
    found = [fs(ponded(level), silt, method="fellenius", surface=deep) for level in (0, 0.005)]
    assert found[1] == pytest.approx(found[0], rel=1e-3)


def test_the_search_finds_the_flat_toe_circle_beyond_the_ridge():
    section = Section(np.array([[-15, 0], [0, 0], [1.69, 5.22], [27, 5.22]]), -10)
    materials = Materials((Soil(30.1, 24.8, 19, ru=0.4),), kh=0.15)
    given = factor_of_safety(section, materials, surface=Circle(-3.5937, 10.9186, 11.4947)).fs
    assert factor_of_safety(section, materials).fs <= given < 1.42


@pytest.mark.parametrize("method", ["spencer", "morgenstern_price"])
@pytest.mark.parametrize("level", [5, 8, 30])
def test_deeper_water_over_a_submerged_face_makes_it_no_safer(method, level):
    ground = np.array([[-20, 0], [0, 0], [0.44, 5], [30, 5]])
    submerged = fs(Section(ground, -10, water=np.array([[-20, level], [30, level]])), Soil(13, 30, 20), method=method)
    assert submerged == pytest.approx(fs(Section(ground, -10), Soil(13, 30, 20 - 9.81), method=method), rel=0.015)
