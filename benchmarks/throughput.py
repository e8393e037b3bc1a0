"""Random fields, layers, walls and the village risk example: speed and memory."""

import tempfile
from pathlib import Path

from lereng.reliability import monte_carlo
from lereng.studies.analysis.states.wall import WallState
from lereng.studies.inputs.schema.study import Study
from lereng.studies.running.loading import from_tables
from lereng.studies.scenario.resolving import scenarios_of
from measuring import LERENG, cost_of, fastest, hardware, peer_slope, print_table, sampling

from published import study_of


def wall() -> Study:
    soil = {"c": {"mean": 5, "cov": 0.3}, "phi": {"mean": 30, "cov": 0.1}, "gamma": {"mean": 18, "cov": 0.05}}
    courses = [{"width": 3 - step / 2, "height": 1, "setback": step / 2} for step in range(4)]
    own = {
        "name": "W",
        "courses": courses,
        "gamma": 17,
        "backfill": "s",
        "foundation": "s",
        "surcharge": 12,
        "embedment": 0.5,
    }
    return from_tables({"soils": {"s": soil}, "walls": [own]}, Path("wall"))


def whole_run(study: Study) -> str:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "study.toml").write_text(study.as_toml())
        return str(cost_of([*LERENG, "run", str(path)]))


def main() -> None:
    print(hardware(), end="\n\n")
    layers, field, state = (
        peer_slope(3),
        study_of("cho_2010_cphi"),
        WallState(scenarios_of(wall())[0].wall),
    )
    walls = 2_000_000 / fastest(lambda: monte_carlo(state.problem, 2_000_000))
    print_table(
        ["Work", "Samples a second", "A whole run with its report"],
        [
            [
                "Bishop on three layers, each sample searched",
                f"{sampling(layers, 200_000).rate:,.0f}",
                whole_run(layers),
            ],
            [
                "Cho's random field, each realisation searched",
                f"{sampling(field, 5000).rate:,.0f}",
                whole_run(field),
            ],
            ["A wall of four courses, all checks but overall stability", f"{walls:,.0f}", whole_run(wall())],
            [
                "`prampelan-risk`, with fragility curves and measures",
                "",
                str(cost_of([*LERENG, "run", "prampelan-risk"])),
            ],
        ],
    )


if __name__ == "__main__":
    main()
