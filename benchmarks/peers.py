"""Lereng beside pyslope, xslope and geotech-staff-engineer, on the same slopes in one run.

The peers are installed from PyPI into an environment of their own: .venv-peers, or the folder given.
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from lereng.models import factor_of_safety
from lereng.studies.scenario.resolving import scenarios_of
from lereng.studies.scenario.variables import MEANS
from measuring import LERENG, cost_of, fastest, hardware, peer_slope, print_table, sampling

PEERS = ["pyslope==1.4.0", "xslope==1.1.1", "geotech-staff-engineer==5.33.0"]


def run_peers(folder: Path) -> dict[str, dict[str, float]]:
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not folder.exists():
        venv.create(folder, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", *PEERS], check=True, capture_output=True)
    found: dict[str, dict[str, float]] = json.loads(
        subprocess.check_output([python, Path(__file__).with_name("peer_side.py")])
    )
    return found


def search(layers: int) -> tuple[float, float]:
    """Seconds, setting up the section included, and FS."""
    study = peer_slope(layers)
    scenario = scenarios_of(study)[0].slope
    materials = scenario.materials(MEANS)
    fs = factor_of_safety(scenario.section, materials).fs
    return fastest(lambda: factor_of_safety(scenario.section, materials), 20), fs


def main() -> None:
    peers = run_peers(Path(sys.argv[1] if len(sys.argv) > 1 else ".venv-peers"))
    (seconds, fs), (_, layered_fs) = search(1), search(3)
    print(hardware(), end="\n\n")
    rows = []
    for name, peer in peers.items():
        ours = layered_fs if "layers" in name else fs
        if not 0.98 * peer["fs"] < ours < 1.002 * peer["fs"]:
            sys.exit(f"FS {ours:.4f} disagrees with the {peer['fs']:.4f} of {name}.")
        rate = f"{peer['spencer_rate']:.0f}" if "spencer_rate" in peer else "none"
        rows.append(
            [
                f"{name} ({peer['version']})",
                f"{peer['search']:.2f} s",
                f"{peer['fs']:.4f}",
                f"{ours:.4f}",
                rate,
            ]
        )
    print_table(["Peer", "One search", "Its FS", "Our FS", "Spencer samples a second, one surface"], rows)

    one, three, spencer = (
        sampling(peer_slope(), 1_000_000),
        sampling(peer_slope(3), 200_000),
        sampling(peer_slope(1, "spencer"), 200_000),
    )
    os.environ["LERENG_THREADS"] = "1"
    alone = sampling(peer_slope(), 1_000_000)
    del os.environ["LERENG_THREADS"]
    village = min(cost_of([*LERENG, "run", "prampelan"]) for _ in range(3))
    with tempfile.TemporaryDirectory() as folder:
        (study := Path(folder) / "slope.toml").write_text(peer_slope().as_toml())
        large = cost_of([*LERENG, "run", str(study), "--samples", "10000000"])
        first = cost_of([*LERENG, "run", "prampelan"], NUMBA_CACHE_DIR=folder)
    pyslope, best_peer = (
        peers["pyslope"]["search"],
        max(peer.get("spencer_rate", 0) for peer in peers.values()),
    )
    print()
    print_table(
        ["Measure", "Goal", "Reached", "From"],
        [
            [
                "Searched Bishop samples in the time of one pyslope search",
                "150,000",
                f"{one.rate * pyslope:,.0f}",
                f"{one.rate:,.0f} a second",
            ],
            [
                "The same on three layers",
                "30,000",
                f"{three.rate * peers['pyslope, three layers']['search']:,.0f}",
                f"{three.rate:,.0f} a second",
            ],
            [
                "Searched Spencer samples over the fastest peer's on one surface",
                "100 times",
                f"{spencer.rate / best_peer:,.0f} times",
                f"{spencer.rate:,.0f} a second",
            ],
            [
                "One circular search, against pyslope's",
                "20 times faster",
                f"{pyslope / seconds:.0f} times",
                f"{1000 * seconds:.1f} ms",
            ],
            [
                "Prampelan with its report, in xslope searches",
                "2",
                f"{village.seconds / peers['xslope']['search']:.1f}",
                str(village),
            ],
            [
                "Two threads over one",
                "1.8 times",
                f"{one.rate / alone.rate:.2f} times",
                f"{alone.rate:,.0f} a second on one",
            ],
            [
                "Peak memory at ten million samples",
                "under 1 GB",
                f"{large.megabytes:.0f} MB",
                f"{large.seconds:.1f} s",
            ],
            [
                "`lereng --help`",
                "0.5 s",
                f"{min(cost_of([*LERENG, '--help']) for _ in range(3)).seconds:.2f} s",
                "",
            ],
            [
                "The first run's compile",
                "about 30 s",
                f"{first.seconds - village.seconds:.0f} s",
                "circles only",
            ],
            [
                "The audit's largest gap on these slopes",
                "under 0.5%",
                f"{max(one.gap, three.gap, spencer.gap):.2%}",
                "",
            ],
        ],
    )
    print(f"\nThe full searches before sampling took {one.setup:.2f} s, and {three.setup:.2f} s on three layers.")


if __name__ == "__main__":
    main()
