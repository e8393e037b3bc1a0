"""The circular search beside a brute force, on generated hillsides. Takes about six minutes."""

import sys
import time
from collections import defaultdict

import numpy as np
from lereng.models import factor_of_safety
from measuring import hardware, print_table

# isort: split
# `measuring` has put the tests' folder on the path.
from brute_force import least_fs
from hillsides import hillside

COUNT, ALLOWED = 200, 0.01


def main() -> int:
    differences, seconds = defaultdict(list), defaultdict(list)
    for seed in range(COUNT):
        hill = hillside(seed)
        start = time.process_time()
        ours = factor_of_safety(hill.section(), hill.materials()).fs
        seconds[hill.kind].append(time.process_time() - start)
        differences[hill.kind].append(ours / least_fs(hill) - 1)
    rows = [
        [kind, str(len(own)), f"{min(own):+.2%}", f"{max(own):+.2%}", f"{1000 * np.median(seconds[kind]):.0f} ms"]
        for kind, own in differences.items()
    ]
    print(hardware())
    print_table(["Kind", "Hillsides", "Lowest against the brute force", "Highest", "Median search"], rows)
    return int(np.abs(np.concatenate(list(differences.values()))).max() > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())
