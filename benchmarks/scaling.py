"""Ten times the rows, and ten times the slopes. The district takes half an hour; `--reading` leaves it out."""

import functools
import shutil
import sys
import tempfile
import tracemalloc
from pathlib import Path

from lereng.studies import load
from lereng.studies.report.spreadsheets import as_workbook
from lereng.studies.running.district import SAVED
from measuring import LERENG, cost_of, fastest, hardware, print_table


def rows(count: int) -> list[list[object]]:
    slopes = [[f"S{i}", 4 + i % 13 + i / 1e5, 30 + i % 23, 12 + i % 17, 24 + i % 7, 14, 17, 19] for i in range(count)]
    return [["name", "height", "angle", "c", "phi", "gamma_dry", "gamma", "gamma_sat"], *slopes]


def sheet(folder: Path, count: int, suffix: str) -> Path:
    path = folder / f"{count}{suffix}"
    text = "\n".join(",".join(map(str, row)) for row in rows(count))
    path.write_bytes(as_workbook({"slopes": rows(count)}) if suffix == ".xlsx" else text.encode())
    return path


def reading(path: Path) -> tuple[float, float]:
    seconds = fastest(functools.partial(load, path), 3)
    tracemalloc.start()
    load(path)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return seconds, peak


def district(folder: Path, count: int) -> tuple[float, float]:
    """The report is left in district-results/, to be looked at."""
    out = Path("district-results").resolve()
    shutil.rmtree(out / SAVED, ignore_errors=True)
    return cost_of([*LERENG, "run", str(sheet(folder, count, ".csv")), "--samples", "10000", "--out", str(out)])


def main() -> None:
    print(hardware(), end="\n\n")
    table = []
    with tempfile.TemporaryDirectory() as name:
        costs = {
            f"Reading 1,000 and 10,000 rows of {suffix}": [
                reading(sheet(Path(name), n, suffix)) for n in (1000, 10_000)
            ]
            for suffix in (".csv", ".xlsx")
        }
        if "--reading" not in sys.argv:
            costs["Running 200 and 2,000 slopes in three conditions"] = [district(Path(name), n) for n in (200, 2000)]
    for work, (small, large) in costs.items():
        both = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large)]
        table.append([work, *both, f"{large[0] / small[0]:.1f}", f"{large[1] / small[1]:.1f}"])
    print_table(["Work", "Small", "Large", "Time ratio", "Memory ratio"], table)


if __name__ == "__main__":
    main()
