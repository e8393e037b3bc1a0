"""Timing, memory and the slopes that the benchmarks share."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does

from lereng.models.kernels.threads import thread_count
from lereng.reliability import monte_carlo
from lereng.studies.analysis.audit import audited_estimate, prepare
from lereng.studies.analysis.sampling import Sampling as Settings
from lereng.studies.analysis.states.choosing import states_of
from lereng.studies.inputs.schema.study import Study
from lereng.studies.running.loading import from_tables
from lereng.studies.scenario.resolving import scenarios_of

sys.path.append(str(Path(__file__).parent.parent / "tests"))  # for the published cases
LERENG = [sys.executable, "-m", "lereng.studies"]
# Linux counts a parent's memory at the fork in its child's peak, so a bare Python stands between.
_LAUNCHER = (
    "import resource, subprocess, sys, time; start = time.perf_counter(); "
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); "
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


class Sampling(NamedTuple):
    rate: float
    gap: float
    setup: float


def fastest(work: Callable[[], object], repeats: int = 5) -> float:
    """Seconds. The least of several, since other work on the computer only ever adds time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def cost_of(command: list[str], **environment: str) -> Cost:
    """Of a process of its own, started in an empty folder. Needs Linux or macOS."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [sys.executable, "-c", _LAUNCHER, *command],
            cwd=folder,
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
    if done.returncode:
        raise RuntimeError(done.stderr)
    seconds, peak = map(float, done.stdout.split())
    return Cost(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


def peer_slope(layers: int = 1, method: str = "bishop") -> Study:
    """10 m at 45 degrees, gamma 20, with c at 30% and phi at 20%; in one soil or in three."""
    strengths, levels = [(10, 30), (15, 25), (20, 22)][:layers], [6, 2]
    soils = {
        f"s{i}": {"c": {"mean": c, "cov": 0.3}, "phi": {"mean": phi, "cov": 0.2}, "gamma": 20}
        for i, (c, phi) in enumerate(strengths)
    }
    strata: list[dict[str, Any]] = [{"soil": "s0"}]
    strata += [{"soil": f"s{i}", "top": [[-50, y], [50, y]]} for i, y in enumerate(levels[: layers - 1], 1)]
    slope = {"name": "A", "height": 10, "angle": 45, "layers": strata}
    return from_tables({"analysis": {"methods": [method]}, "soils": soils, "slopes": [slope]}, Path("peer"))


def sampling(study: Study, samples: int) -> Sampling:
    """Samples a second, drawing included, on the surfaces that a real run's searches and audit gather."""
    state = states_of(scenarios_of(study)[0]).slope
    problem = state if state.field_size else state.problem
    setup = fastest(lambda: prepare(state, 1), 1)
    gap = audited_estimate(state, problem, Settings(None, 1)).gap or 0.0
    return Sampling(samples / fastest(lambda: monte_carlo(problem, samples)), gap, setup)


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    names = (
        [line.partition(": ")[2] for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    return (
        f"{names[0] if names else platform.processor()}, "
        f"{thread_count()} cores, {platform.system()}, Python {platform.python_version()}"
    )


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
