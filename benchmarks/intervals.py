"""How often each engine's 95% interval holds the true Pf over 100 seeds, and the evaluations that it uses."""

import functools
import statistics
from collections.abc import Callable

from lereng.reliability import (
    Estimate,
    failure_probability,
    importance_sampling,
    latin_hypercube,
    monte_carlo,
    subset_simulation,
)
from measuring import print_table

from reliability_problems import CASES

COMMON, RARE = ("R-S", "RP22", "four-branch", "RP89"), ("RP28", "RP107")
ENGINES: dict[str, tuple[Callable[..., Estimate], tuple[str, ...]]] = {
    "monte_carlo": (monte_carlo, COMMON),
    "latin_hypercube": (latin_hypercube, COMMON),
    "importance_sampling": (functools.partial(importance_sampling, samples=4000), COMMON + RARE),
    "subset_simulation": (subset_simulation, COMMON + RARE),
    "failure_probability": (failure_probability, COMMON + RARE),
}


def cell(engine: Callable[..., Estimate], name: str) -> str:
    case = CASES[name]
    found = [engine(case.problem, seed=seed) for seed in range(100)]
    covered = sum(own.interval[0] <= case.pf <= own.interval[1] for own in found)
    error = statistics.fmean((own.pf / case.pf - 1) ** 2 for own in found) ** 0.5
    return f"{covered}; {statistics.median(own.evaluations for own in found):,.0f}; {error:.1%}"


def main() -> None:
    print("Each cell: intervals of 100 that hold the true Pf; evaluations used; root-mean-square error.\n")
    rows = [
        [
            f"{name}, Pf {CASES[name].pf:.2g}",
            *(cell(engine, name) if name in names else "" for engine, names in ENGINES.values()),
        ]
        for name in COMMON + RARE
    ]
    print_table(["Problem", *(f"`{name}`" for name in ENGINES)], rows)


if __name__ == "__main__":
    main()
