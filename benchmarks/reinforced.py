"""How fast a nailed slope is sampled, beside the same slope bare."""

from pathlib import Path

from lereng.studies.running.loading import from_tables
from measuring import hardware, print_table, sampling

SOIL = {"c": {"mean": 10, "cov": 0.3}, "phi": {"mean": 30, "cov": 0.2}, "gamma": 20}
NAILS = {"length": 8, "inclination": 15, "every": 1.5, "spacing": 1.5, "strength": 115, "plate": 50}


def rate(method: str, nails: list[dict]) -> float:
    slope = {"name": "A", "height": 10, "angle": 45, "soil": "s", "reinforcement": nails}
    study = from_tables({"analysis": {"methods": [method]}, "soils": {"s": SOIL}, "slopes": [slope]}, Path("nailed"))
    return sampling(study, 200_000).rate


def main() -> None:
    rows = []
    for method in ("bishop", "spencer"):
        bare = rate(method, [])
        for force in ("passive", "active"):
            nailed = rate(method, [NAILS | {"force": force, "bond": {"mean": 10, "cov": 0.3}}])
            rows.append([f"{method.title()}, {force}", f"{bare:,.0f}", f"{nailed:,.0f}", f"{nailed / bare:.2f}"])
    print(hardware())
    print_table(["Samples a second", "Bare", "Nailed", "Ratio"], rows)


if __name__ == "__main__":
    main()
