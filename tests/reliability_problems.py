"""Standard reliability problems with their answers.

RP numbers are from the TNO reliability problem repository, as given in openturns/otbenchmark.
Where `beta` is None no reference for FORM is at hand.
"""

from dataclasses import dataclass

import numpy as np
from lereng.reliability import Exponential, Gumbel, Lognormal, Normal, Problem, Uniform
from numpy import maximum, minimum, sqrt


@dataclass(frozen=True)
class Case:
    problem: Problem
    pf: float
    beta: float | None


def case(g, variables, pf, beta, correlation=None):
    if isinstance(variables, int):
        variables = [Normal(0, 1)] * variables
    return Case(Problem(g, dict(zip(names(len(variables)), variables, strict=True)), correlation), pf, beta)


def names(count):
    return list("abcdefg")[:count] if count <= 7 else [f"x{i}" for i in range(count)]


CALREL = {("a", "b"): 0.3, ("a", "c"): 0.2, ("b", "c"): 0.2}
WIDTH = Uniform(5 - sqrt(0.75), 5 + sqrt(0.75))

CASES = {
    "R-S": case(lambda a, b: a - b, [Normal(4, 1), Normal(2, 1)], 0.07865, 1.4142),
    "axial-beam": case(lambda a, b: a - b / (100 * np.pi), [Lognormal(300, 30), Normal(75e3, 5e3)], 0.0292, 1.881),
    "RP8": case(lambda a, b, c, d, e, f: a + d + 2 * (b + c) - 5 * (e + f),
                [Lognormal(120, 12)] * 4 + [Lognormal(50, 10), Lognormal(40, 8)], 7.891e-4, 3.2116),
    "RP14": case(lambda a, b, c, d, e: a - 32 * np.hypot(c * d / 4, e) / (np.pi * b**3),
                 [Uniform(70, 80), Normal(39, 0.1), Gumbel(1500, 350), Normal(400, 0.1), Normal(25e4, 35e3)],
                 7.727e-4, 3.1945),
    "RP22": case(lambda a, b: 2.5 + (a - b) ** 2 / 10 - (a + b) / sqrt(2), 2, 4.207e-3, 2.5),
    "RP24": case(lambda a, b: 2.5 + 0.2357 * (b - a) + 0.00463 * (a + b - 20) ** 4, [Normal(10, 3)] * 2, 2.86e-3, 2.5),
    # The design point is the corner where the two branches meet: a^2 - 128 a + 272 = 0, b = 16 a - 32.
    "RP25": case(lambda a, b: maximum(a**2 - 8 * b + 16, 32 - 16 * a + b), 2, 4.15e-5, 3.3689),
    "RP28": case(lambda a, b: a * b - 146.14, [Normal(78064, 11710), Normal(0.0104, 0.00156)], 1.453e-7, 5.3331),
    "RP31": case(lambda a, b: 2 + (4 * a) ** 4 - b, 2, 3.227e-3, 2.0),
    "RP33": case(lambda a, b, c: minimum(3 * sqrt(3) - a - b - c, 3 - c), 3, 2.57e-3, 3.0),
    "RP35": case(lambda a, b: minimum(2 + np.exp(-(a**2) / 10) + (a / 5) ** 4 - b, 4.5 - a * b), 2, 3.479e-3, 3.0),
    "RP53": case(lambda a, b: np.sin(2.5 * a) + 2 - (a**2 + 4) * (b - 1) / 20,
                 [Normal(1.5, 1), Normal(2.5, 1)], 0.0313, 1.1852),
    "RP54": case(lambda **x: sum(x.values()) - 8.951, [Exponential(1)] * 20, 9.906e-4, 1.5934),
    "RP55": case(lambda a, b: minimum(0.2 + 0.6 * (a - b) ** 4 - abs(a - b) / sqrt(2), 5 / sqrt(2) - 2.2 - abs(a - b)),
                 [Uniform(-1, 1)] * 2, 0.56, 0.2573),
    "RP57": case(lambda a, b: minimum(maximum(3 - a**2 + b**3, 2 - a - 8 * b), (a + 3) ** 2 + (b + 3) ** 2 - 4),
                 2, 0.0284, 1.7324),
    "RP60": case(lambda a, b, c, d, e: minimum(a - e, maximum(minimum(minimum(b, c), d) - e / 2,
                                                             maximum(d - e, minimum(b, c) - e))),
                 [Lognormal(2200, 220), Lognormal(2100, 210), Lognormal(2300, 230), Lognormal(2000, 200),
                  Lognormal(1200, 480)], 0.0456, None),
    "RP63": case(lambda x0, **x: 0.1 * sum(v**2 for v in x.values()) - 4.5 - x0, 100, 3.79e-4, -4.5),
    "RP75": case(lambda a, b: 3 - a * b, 2, 9.819e-3, 2.4495),
    "RP77": case(lambda a, b, c: np.where(c <= 5, a - b - c, c - b),
                 [Normal(10, 0.5), Normal(0, 1), Normal(4, 1)], 2.691e-7, None),  # by quadrature
    "RP89": case(lambda a, b: minimum(8 - a**2 - b, 6 - a / 5 - b), 2, 5.471e-3, 2.7839),
    "RP107": case(lambda **x: 5 * sqrt(10) - sum(x.values()), 10, 2.867e-7, 5.0),
    "RP110": case(lambda a, b: minimum(np.where(a <= 3.5, 0.85 - 0.1 * a, 4 - a),
                                      np.where(b <= 2, 2.3 - b, 0.5 - 0.1 * b)), 2, 3.19e-5, 4.0),
    "RP111": case(lambda a, b: 12.5 - abs(a * b), 2, 8.03e-7, 5.0),
    "four-branch": case(lambda a, b: minimum(3 + (a - b) ** 2 / 10 - abs(a + b) / sqrt(2), 7 / sqrt(2) - abs(a - b)),
                        2, 2.223e-3, 3.0),
    # CalRel manual, example 2, and Pystra's variant of it.
    "calrel-2": case(lambda a, b, c: 1 - b / (1000 * c) - (a / (200 * c)) ** 2,
                     [Lognormal(500, 100), Lognormal(2000, 400), WIDTH], 0.03441, 1.7728, CALREL),
    "pystra": case(lambda a, b, c: 1.7 - b / (1000 * c) - (a / (200 * c)) ** 2,
                   [Lognormal(500, 100), Normal(2000, 400), WIDTH], 6.046e-5, 3.7348, CALREL),
}  # fmt: skip
