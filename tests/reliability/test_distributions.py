import numpy as np
import pytest
from lereng.reliability import (
    Beta,
    Exponential,
    Gumbel,
    Lognormal,
    Normal,
    Problem,
    Triangular,
    TruncatedNormal,
    Uniform,
    Weibull,
    form,
)
from lereng.reliability.variables.fields import ExponentialField
from scipy import integrate, special, stats

U = np.linspace(-10, 10, 40_001)


def moments(distribution):
    x, weights = distribution.from_standard(U), stats.norm.pdf(U) * (U[1] - U[0])
    return x @ weights, np.sqrt((x - x @ weights) ** 2 @ weights)


@pytest.mark.parametrize(
    "distribution, mean, sd",
    [
        (Normal(5, cov=0.2), 5, 1),
        (Lognormal(mean=500, sd=270), 500, 270),
        (Gumbel(mean=10, sd=3), 10, 3),
        (Weibull(mean=10, sd=3), 10, 3),
        (Exponential(mean=4), 4, 4),
        (Uniform(low=1, high=7), 4, 3**0.5),
        (Triangular(0, 3, 6), 3, 1.5**0.5),
        (Beta(3, 1, low=0, high=10), 3, 1),
        (TruncatedNormal(3, 2, low=0), 3, 2),
    ],
)
def test_a_distribution_has_the_moments_asked_for(distribution, mean, sd):
    assert moments(distribution) == pytest.approx((mean, sd), rel=1e-6)


@pytest.mark.parametrize("low, high", [(0, 3), (8, np.inf), (-31, -30)])
def test_a_truncated_normal_agrees_with_quadrature_far_in_a_tail(low, high):
    nearest = min(abs(low), abs(high))
    sums = [
        integrate.quad(lambda x, k=k: x**k * np.exp((nearest**2 - x**2) / 2), low, high, epsrel=1e-13)[0]
        for k in range(3)
    ]
    mean = sums[1] / sums[0]
    cut = TruncatedNormal.cut(Normal(0, 1), low, high)
    assert (cut.mean, cut.sd) == pytest.approx((mean, np.sqrt(sums[2] / sums[0] - mean**2)), rel=1e-5)
    assert moments(cut) == pytest.approx((cut.mean, cut.sd), rel=1e-5)


def test_tails_are_accurate_to_beta_nine():
    tail, scale = special.ndtr(-9), 6**0.5 / np.pi
    assert Exponential(2).from_standard(np.array([-9.0, 9])) == pytest.approx(
        [2 * tail, -2 * np.log(tail)], rel=1e-9, abs=0
    )
    assert Gumbel(0, 1).from_standard(np.array([9.0])) == pytest.approx(-scale * (np.euler_gamma + np.log(tail)))
    assert form(Problem(lambda x: stats.gamma(3).isf(tail) - x, {"x": stats.gamma(3)})).beta == pytest.approx(
        9, abs=1e-3
    )


def test_a_chaospy_distribution_is_a_variable():
    chaospy = pytest.importorskip("chaospy")
    assert form(Problem(lambda x: x - 1, {"x": chaospy.Uniform(0, 10)})).pf == pytest.approx(0.1, rel=1e-3)


def test_samples_have_the_pearson_correlation_asked_for():
    problem = Problem(lambda a, b: a - b, {"a": Lognormal(1, cov=0.8), "b": Lognormal(1, cov=0.6)}, {("a", "b"): -0.3})
    values = problem.physical(np.random.default_rng(1).standard_normal((400_000, 2)))
    assert np.corrcoef(values["a"], values["b"])[0, 1] == pytest.approx(-0.3, abs=0.005)


def test_impossible_correlations_are_refused_with_the_range_or_the_culprits():
    with pytest.raises(ValueError, match=r"between -0\.500 and 1\.000"):  # (exp(-s^2) - 1) / (exp(s^2) - 1), s^2 = ln 2
        Problem(lambda a, b: a, {"a": Lognormal(1, 1), "b": Lognormal(1, 1)}, {("a", "b"): -0.8})
    with pytest.raises(ValueError, match="among 'a', 'b', 'c' contradict"):
        Problem(
            lambda a: a,
            dict.fromkeys("abcd", Normal(0, 1)),
            {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9},
        )


def test_a_field_has_the_exponential_correlation():
    field = ExponentialField(nx=4, ny=5, dx=2, dy=0.5, lx=10, ly=1)
    response = field.from_standard(np.eye(field.size)).reshape(field.size, -1)
    x, y = (grid.ravel() for grid in np.meshgrid(2 * np.arange(4), 0.5 * np.arange(5), indexing="ij"))
    assert response.T @ response == pytest.approx(np.exp(-abs(x - x[:, None]) / 10 - abs(y - y[:, None])))
