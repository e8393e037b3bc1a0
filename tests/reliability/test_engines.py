import math

import numpy as np
import pytest
from lereng.reliability import (
    LimitStateError,
    Lognormal,
    Normal,
    Problem,
    System,
    Uniform,
    failure_probability,
    form,
    importance_sampling,
    latin_hypercube,
    monte_carlo,
    sorm,
    subset_simulation,
    taylor_series,
    vectorise,
)
from scipy.special import ndtr

from reliability_problems import CASES

TWO = dict.fromkeys("ab", Normal(0, 1))


@pytest.mark.parametrize("name", CASES)
def test_standard_problems_with_default_settings(name):
    case = CASES[name]
    assert failure_probability(case.problem, seed=1).pf == pytest.approx(case.pf, rel=0.1)
    if case.beta is not None:
        assert form(case.problem).beta == pytest.approx(case.beta, abs=0.01)


def test_beta_is_negative_when_the_median_case_fails():
    found = form(Problem(lambda fs: fs - 1, {"fs": Normal(mean=0.9, sd=0.1)}))
    assert (found.beta, found.pf, found.design_point["fs"]) == pytest.approx((-1, 0.8413, 1), abs=1e-4)


def test_form_has_no_beta_without_convergence_and_says_why():
    never = form(Problem(lambda a: 1 + a**2, TWO))
    assert never.beta is None and not never.converged and "never fail" in never.message
    stopped = form(CASES["RP14"].problem, max_iterations=1)
    assert stopped.beta is None and stopped.pf is None and "did not converge" in stopped.message


def test_the_variables_sizes_do_not_matter():
    def beta(scale):
        variables = {"r": Lognormal(4 * scale, scale), "s": Normal(2 / scale, 1 / scale)}
        return form(Problem(lambda r, s: r / scale - s * scale, variables)).beta

    assert beta(1000) == pytest.approx(beta(1), abs=1e-6)


def test_form_joins_its_design_points_in_series():
    found = form(Problem(lambda a, b: np.minimum(2 - a, 2.2 - b), TWO))
    assert [point.beta for point in found.points] == pytest.approx([2, 2.2], abs=1e-3)
    assert found.pf_system == pytest.approx(1 - ndtr(2) * ndtr(2.2), rel=5e-3)


def test_sorm_on_a_parabola_and_where_it_is_invalid():
    found = sorm(Problem(lambda a, b: 3 - a + 0.1 * b**2, TWO))
    hazard = math.exp(-4.5) / math.sqrt(2 * math.pi) / ndtr(-3)
    assert found.breitung == pytest.approx(ndtr(-3) / math.sqrt(1 + 3 * 0.2), rel=1e-3)
    assert found.hohenbichler == pytest.approx(ndtr(-3) / math.sqrt(1 + hazard * 0.2), rel=1e-3)
    sphere = sorm(Problem(lambda a, b: 3 - np.hypot(a, b), TWO))
    assert sphere.breitung is None and sphere.message


@pytest.mark.parametrize("engine", [monte_carlo, latin_hypercube, importance_sampling, subset_simulation])
def test_an_engine_repeats_itself_and_brackets_the_truth(engine):
    problem = Problem(lambda a, b: 2.5 - (a + b) / math.sqrt(2), TWO)
    found = [engine(problem, samples=20_000, seed=seed) for seed in range(100)]
    assert found[3] == engine(problem, samples=20_000, seed=3)
    assert sum(low < ndtr(-2.5) < high < 2 * ndtr(-2.5) for low, high in (own.interval for own in found)) >= 90


def test_no_failures_seen_is_not_a_pf_of_zero():
    problem = Problem(lambda a: 9 - a, TWO)
    assert monte_carlo(problem, 1000).interval[1] == pytest.approx(1 - 0.025 ** (1 / 1000))
    found = failure_probability(problem)
    assert found.engine == "importance_sampling" and found.pf == pytest.approx(ndtr(-9), rel=0.06, abs=0)


def test_disagreement_and_a_spent_budget_are_put_in_words():
    assert any("trust the sampled value" in text for text in failure_probability(CASES["RP54"].problem).warnings)
    assert any("ran out" in text for text in failure_probability(CASES["RP8"].problem, budget=1500).warnings)


def test_taylor_series_on_a_linear_fs():
    found = taylor_series(Problem(lambda fs: fs - 1, {"fs": Normal(1.5, cov=0.17)}))
    assert found.beta == pytest.approx(2.32, abs=0.005)  # Duncan (2000)


@pytest.mark.parametrize("kind, pf", [("series", 1 - 0.9 * 0.7), ("parallel", 0.1 * 0.3)])
def test_systems(kind, pf):
    system = System(kind, {"x": lambda a: a - 0.1, "y": lambda b: b - 0.3}, dict.fromkeys("ab", Uniform(0, 1)))
    found = failure_probability(system)
    assert found.pf == pytest.approx(pf, rel=0.05)
    assert system.shares(found)["x"] == pytest.approx((0.07 + 0.015) / 0.37 if kind == "series" else 5 / 6, abs=0.02)


def test_a_nan_is_counted_as_a_failure_and_reported():
    found = monte_carlo(Problem(lambda a: np.sqrt(a + 1) + 1, TWO), 20_000)
    assert found.invalid / 20_000 == found.pf == pytest.approx(ndtr(-1), rel=0.05)
    assert "could not be computed" in found.warnings[0]


def test_a_limit_state_that_raises_or_has_the_wrong_shape_names_a_point():
    with pytest.raises(LimitStateError, match=r"ValueError.* at a=-\d"):
        monte_carlo(Problem(vectorise(lambda a: math.log(a + 2)), TWO))
    with pytest.raises(LimitStateError, match="shape.*a="):
        monte_carlo(Problem(lambda a, b: np.array([a, b]), TWO))
    assert form(Problem(vectorise(lambda a: 2 - a if a > 0 else 2.0), TWO)).beta == pytest.approx(2, abs=1e-3)
