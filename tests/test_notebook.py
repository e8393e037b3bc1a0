"""Lereng from Python."""

import copy
from pathlib import Path

import matplotlib
import nbformat
import numpy as np
import pytest
from examples import SLOPE, SOIL
from lereng.models import Circle, Materials, Section, Soil, factor_of_safety
from lereng.reliability import Normal, Problem, failure_probability, monte_carlo
from lereng.studies import InputError, assess, load
from matplotlib import pyplot
from nbclient import NotebookClient

matplotlib.use("agg")
CLAY = Soil(c=10, phi=30, gamma=20)
TABLES = {
    "soils": {"clay": {"c": {"mean": 10, "cov": 0.3}, "phi": {"mean": 30, "cov": 0.1}, "gamma": 20}},
    "slopes": [{"name": "A", "height": 10, "angle": 45, "soil": "clay"}],
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def line_of(axes, label):
    return next(own for own in axes.lines if own.get_label().startswith(label))


def test_the_example_notebook_runs_and_shows_its_tables_and_plots():
    notebook = nbformat.read(Path(__file__).parents[1] / "docs/example.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()
    shown = [own.get("data", {}) for cell in notebook.cells for own in cell.get("outputs", ())]
    assert [sum(kind in own for own in shown) for kind in ("image/png", "text/html")] == [3, 3]
    assert max(len(own.get("text/plain", "")) for own in shown) < 200


def test_a_soil_or_a_list_of_soils_will_do_for_the_materials():
    section = Section.simple(10, 45)
    fs = {factor_of_safety(section, own).fs for own in (CLAY, [CLAY], Materials((CLAY,)))}
    assert len(fs) == 1 and fs.pop() == pytest.approx(1.204, abs=0.005)
    with pytest.raises(ValueError, match="needs 1 soils and 1 load pressures"):
        factor_of_safety(Section(section.ground, section.bottom, loads=((11, 14),)), CLAY)


def test_dicts_and_a_file_are_one_study_and_the_dicts_stay_as_they_were(write):
    tables = copy.deepcopy(TABLES)
    tables["slopes"][0] |= {"height": np.int64(10), "kh": None}
    assert load(tables) == load(write(SOIL + SLOPE)) and tables["slopes"][0]["kh"] is None


def test_dicts_take_arrays_and_name_files_in_the_working_folder(write, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    ground = np.array([[-20.0, 0], [0, 0], [10, 10], [40, 10]])
    file = write("x,y\n" + "".join(f"{x},{y}\n" for x, y in ground), "ground.csv")
    for given in (ground, "ground.csv", file):
        tables = TABLES | {"slopes": [{"name": "A", "ground": given, "soil": "clay"}]}
        assert np.array_equal(load(tables).slopes[0].ground, ground) and tables["slopes"][0]["ground"] is given


def test_a_fault_in_dicts_is_named_by_its_place():
    with pytest.raises(InputError, match=r'slopes\["A"\].angel: .* Did you mean "angle"'):
        load(TABLES | {"slopes": [TABLES["slopes"][0] | {"angel": 45}]})


def test_everything_prints_in_a_line(bundled):
    solution, results = factor_of_safety(Section.simple(10, 45), CLAY), bundled("kemuning-lor")
    estimate = failure_probability(Problem(lambda fs: fs - 1, {"fs": Normal(1.2, 0.1)}))
    objects = [solution, solution.slip, solution.table, Section.simple(10, 45), estimate, load("prampelan-risk")]
    objects += [results, results.results[0], results.walls[0]]
    assert all(len(show(own)) < 200 for own in objects for show in (repr, str))
    assert "FS 1.204" in repr(solution) and "beta 2.0" in repr(estimate) and "slopes 2, walls 2" in repr(results)


def test_a_solutions_plot_and_table_are_of_its_surface():
    solution = factor_of_safety(Section.simple(10, 45), CLAY, "spencer", Circle(2, 16, 17))
    x, y = line_of(solution.plot(), "spencer").get_data()
    table = solution.to_frame()
    assert np.hypot(x - 2, y - 16) == pytest.approx(17, abs=0.02)
    assert table.resisting.sum() / table.driving.sum() == pytest.approx(solution.fs, rel=1e-4)


def test_a_section_is_plotted_on_the_axes_given():
    ground = np.array([[0.0, 0], [10, 0], [20, 8], [40, 8]])
    _, axes = pyplot.subplots()
    assert Section(ground, -5, water=ground - [0, 1]).plot(axes) is axes
    assert line_of(axes, "water").get_ydata().max() == 7 and line_of(axes, "_ground").get_ydata().max() == 8


def test_an_estimate_with_no_failure_is_shown_as_a_bound():
    estimate = monte_carlo(Problem(lambda fs: fs - 1, {"fs": Normal(9, 0.1)}), 1000)
    assert "upper bound" in estimate.plot().get_title() and "Pf below 0.00" in repr(estimate)
    assert "No sample failed" in estimate._repr_html_()


def test_results_are_plotted_worst_first(bundled, prampelan):
    axes = bundled("prampelan").plot()
    names = [own.get_text() for own in axes.get_yticklabels()]
    pf, rows = line_of(axes, "wet").get_data()
    assert names == ["V", "IV", "I", "III", "II"] and "assumed" in axes.get_title("right")
    assert list(pf) == [max(prampelan[names[row], "wet"].pf, 1e-6) for row in rows]
    assert min(line_of(bundled("prampelan").plot("fs"), "wet").get_xdata()) == prampelan["V", "wet"].first_fs


def test_the_table_of_results_keeps_names_as_text_and_names_what_failed():
    slopes = [TABLES["slopes"][0] | own for own in ({"name": "<i>$x^$</i>"}, {"name": "<b>", "min_depth": 900})]
    results = assess(load(TABLES | {"slopes": slopes}), samples=2000)
    table = results._repr_html_()
    results.plot().figure.canvas.draw()
    assert "<i>" not in table and "&lt;b&gt; could not be computed" in table and "1.204" in table
