import os
import subprocess
import sys

import numpy as np
import pytest
import textbook
from lereng.models import (
    Circle,
    GeometryError,
    Materials,
    NoSolutionError,
    Polyline,
    Section,
    Soil,
    factor_of_safety,
    infinite_slope,
    unit_weights,
)
from lereng.models.methods.slice_table import SliceTable
from lereng.models.methods.solve import METHODS
from lereng.models.search.critical import CriticalSurfaces

GROUND = [[-30, 0], [0, 0], [20, 10], [50, 10]]
WATER = [[-30, -0.5], [0, -0.5], [20, 5], [50, 6]]
CIRCLE = (6, 18, 21)
CLAY = Materials((Soil(12, 25, 19),))


@pytest.mark.parametrize("method", ["fellenius", "bishop", "janbu", "spencer", "morgenstern_price"])
@pytest.mark.parametrize("water, ru", [(None, 0), (WATER, 0), (None, 0.3)])
def test_kernels_agree_with_plain_numpy(method, water, ru):
    expected = getattr(textbook, method)(*textbook.slices(GROUND, CIRCLE, 19, water, ru), 12, np.tan(np.radians(25)))
    found = factor_of_safety(
        Section(GROUND, -20, water=water), Materials((Soil(12, 25, 19, ru),)), method, Circle(*CIRCLE)
    )
    assert found.fs == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("method, kh", [("janbu", 0), ("janbu", 0.1), ("spencer", 0), ("spencer", 0.1)])
def test_a_plane_gives_the_wedge_formula(method, kh):
    alpha, weight, length = np.arctan(1 / 3), 19 * 50, np.hypot(30, 10)
    normal, shear = (
        weight * (np.cos(alpha) - kh * np.sin(alpha)),
        weight * (np.sin(alpha) + kh * np.cos(alpha)),
    )
    found = factor_of_safety(Section(GROUND, -20), Materials(CLAY.soils, kh=kh), method, Polyline([[0, 0], [30, 10]]))
    assert found.fs == pytest.approx((12 * length + normal * np.tan(np.radians(25))) / shear, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_tables_terms_sum_to_its_fs(method):
    section = Section(GROUND, -20, water=WATER, loads=((22, 26),), crack_depth=1)
    found = factor_of_safety(section, Materials(CLAY.soils, (20,), kh=0.05, crack_fill=1), method)
    terms = found.table.terms(method)
    assert terms["resisting"].sum() / terms["driving"].sum() == pytest.approx(found.fs, rel=1e-4)


def test_a_surface_that_nothing_drives_is_inadmissible_not_unconverged():
    with pytest.raises(NoSolutionError) as raised:
        factor_of_safety(Section(GROUND, -20), CLAY, "bishop", Circle(-15, 5, 8))
    assert raised.value.converged


def test_a_method_that_does_not_converge_says_so():
    # This is the critical circle in chords, steep at its top, and the iteration finds no lambda for it.
    section, clay = Section.simple(10, 60), Materials((Soil(50, 0, 20),))
    steepest = Polyline(factor_of_safety(section, clay).slip.points)
    assert factor_of_safety(section, clay, "janbu", steepest).fs > 0
    with pytest.raises(NoSolutionError) as raised:
        factor_of_safety(section, clay, "morgenstern_price", steepest)
    assert not raised.value.converged


def test_a_circle_that_misses_is_refused():
    with pytest.raises(GeometryError, match="misses"):
        factor_of_safety(Section(GROUND, -20), CLAY, "bishop", Circle(0, 50, 5))


def test_a_table_may_run_either_way():
    columns = factor_of_safety(Section(GROUND, -20), CLAY).table.columns()
    backward = SliceTable.from_columns({key: own[::-1] for key, own in columns.items()})
    assert backward.fs("spencer") == pytest.approx(SliceTable.from_columns(columns).fs("spencer"))


def test_infinite_slope_with_seepage_and_roots():
    beta, tan = np.radians(20), np.tan(np.radians(35))
    assert infinite_slope(Soil(0, 35, 20), 20, 2, 2) == pytest.approx((20 - 9.81) / 20 * tan / np.tan(beta))
    assert infinite_slope(Soil(1, 0, 20), 20, 2, root_cohesion=3) == pytest.approx(
        4 / (40 * np.sin(beta) * np.cos(beta))
    )


def test_unit_weights_of_the_kemuning_lor_samples():
    assert unit_weights(2.63, 2.06)[2] == pytest.approx(15.036, abs=1e-3)
    assert unit_weights(2.631, 2.385)[2] == pytest.approx(14.54, abs=5e-3)


def test_threads_do_not_change_a_result(monkeypatch):
    materials = Materials((Soil(np.linspace(1, 30, 9000), 25, 19),))
    found = []
    for threads in "13":
        monkeypatch.setenv("LERENG_THREADS", threads)
        surfaces = CriticalSurfaces(Section(GROUND, -20))
        surfaces.learn(Materials((Soil(np.linspace(1, 30, 20), 25, 19),)))
        found.append(surfaces.fs(materials)[0])
    assert np.array_equal(*found)


def test_kernels_run_with_nowhere_to_cache(tmp_path):
    (tmp_path / "file").touch()
    code = "import numpy; from lereng.models.slices.slicing import interval; print(interval(numpy.arange(5.0), 2.5))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "file" / "cache")}
    assert subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True).stdout == "2\n"
