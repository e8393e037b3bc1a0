"""A village's risk and its forecast, and how houses add to the time and the memory.

Give the `lereng` command of another version to have it run side by side: python benchmarks/village.py PATH/lereng
"""

import datetime
import sys
import tempfile
from pathlib import Path

from lereng.studies import load
from measuring import LERENG, cost_of, fastest, hardware, print_table

SOIL = "[soils.clay]\nc = { mean = 45, cov = 0.3 }\nphi = 28\ngamma = 18\n[conditions.wet]\nannual_probability = 1\n"
TODAY = datetime.date(2026, 1, 31)


def with_houses(folder: Path, slopes: int, houses: int) -> Path:
    rows = (f"H{n},S{n % slopes},{('above', 'below')[n % 2]},{1 + n % 97},4" for n in range(houses))
    (folder / "houses.csv").write_text("\n".join(["name,slope,position,distance,occupants", *rows]))
    each = "".join(f'[[slopes]]\nname = "S{n}"\nheight = 10\nangle = 45\nsoil = "clay"\n' for n in range(slopes))
    (path := folder / "village.toml").write_text(f'houses = "houses.csv"\n{SOIL}{each}')
    return path


def recent_rain(folder: Path) -> Path:
    """Two months that have gone, and five days to come."""
    rows = (f"{TODAY + datetime.timedelta(day)},{(day * 37) % 61 if day % 3 else 0}" for day in range(-59, 6))
    (path := folder / "rain.csv").write_text("\n".join(["date,RR", *rows]))
    return path


def main() -> None:
    run = ["run", "prampelan-risk"]
    commands = {"This version": LERENG} | {"The other": sys.argv[1:]} if sys.argv[1:] else {"This version": LERENG}
    costs = [(name, cost_of([*command, *run])) for _ in range(3) for name, command in commands.items()]
    rows = [[f"`prampelan-risk`: {name}", str(min(own for key, own in costs if key == name))] for name in commands]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        forecast = ["forecast", "prampelan-risk", "--rain", str(recent_rain(folder)), "--today", str(TODAY)]
        rows.append(["Its forecast, from 65 days of rain", str(min(cost_of([*LERENG, *forecast]) for _ in range(3)))])
        for houses in (1000, 10_000):
            cost = cost_of([*LERENG, "run", str(with_houses(folder, 1, houses))])
            rows.append([f"One slope with {houses:,} houses", str(cost)])
        for count in (1000, 10_000):
            path = with_houses(folder, count, count)
            seconds = fastest(lambda path=path: load(path).parts(), 2)
            rows.append([f"Loading {count:,} slopes, each with a house", f"{seconds:.1f} s"])
    print(hardware())
    print_table(["Work", "Cost"], rows)


if __name__ == "__main__":
    main()
