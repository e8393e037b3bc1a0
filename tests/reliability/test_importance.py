import numpy as np
import pytest
from lereng.reliability import (
    Normal,
    Problem,
    Uniform,
    failure_probability,
    failure_shift,
    form,
    pf_if_measured,
    shapley,
    sobol,
)
from lereng.reliability.sensitivity import chaos
from scipy.special import ndtr

THREE = dict.fromkeys("abc", Normal(0, 1))
LINEAR = Problem(lambda a, b: 5 + 2 * a + b, THREE)


def test_ishigami():
    variables = dict.fromkeys("abc", Uniform(-np.pi, np.pi))
    found = sobol(Problem(lambda a, b, c: np.sin(a) * (1 + 0.1 * c**4) + 7 * np.sin(b) ** 2, variables))
    assert list(found.first.values()) == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert list(found.total.values()) == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.02)
    assert found.method == "sampling" and found.total_interval["a"][0] < 0.5576 < found.total_interval["a"][1]


def test_chaos_is_used_where_it_fits_and_sampling_where_chaospy_is_missing(monkeypatch):
    pytest.importorskip("chaospy")
    by_chaos = sobol(LINEAR)
    monkeypatch.setattr(chaos, "_chaospy", lambda: None)
    for found, method in ((by_chaos, "polynomial_chaos"), (sobol(LINEAR), "sampling")):
        assert found.method == method and found.total == pytest.approx({"a": 0.8, "b": 0.2, "c": 0}, abs=0.005)


def test_an_unused_variable_has_no_importance():
    assert form(LINEAR).alpha2 == pytest.approx({"a": 0.8, "b": 0.2, "c": 0}, abs=1e-6)
    shifts = failure_shift(LINEAR, failure_probability(LINEAR))
    assert shifts["a"] > shifts["b"] > shifts["c"] == sobol(LINEAR).total["c"] == 0


def test_a_constant_g_gives_zeros():
    problem = Problem(lambda a: 0 * a + 1, THREE)
    assert sobol(problem).total == shapley(problem) == dict.fromkeys("abc", 0.0)


def test_shapley_effects_of_a_correlated_sum():
    # Owen and Prieur (2017): var = 4 + 1 + 2, and a's effect is (4 (1 - r^2 / 2) + 2 r + r^2 / 2) / var.
    problem = Problem(lambda a, b: 2 * a + b, dict.fromkeys("ab", Normal(0, 1)), {("a", "b"): 0.5})
    assert shapley(problem)["a"] == pytest.approx(4.625 / 7, abs=0.01)
    assert "mislead" in sobol(problem).warnings[0]


def test_pf_if_measured_spans_the_conditional_values():
    assert pf_if_measured(LINEAR, "a") == pytest.approx((ndtr(-5 - 2 * 1.6449), ndtr(-5 + 2 * 1.6449)), rel=0.2, abs=0)
