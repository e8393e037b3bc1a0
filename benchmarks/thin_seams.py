"""The non-circular search beside the best block given by hand, on generated slopes with a thin seam."""

import sys

from lereng.models import factor_of_safety
from measuring import print_table

# isort: split
# `measuring` has put the tests' folder on the path.
from seams import best_block, seam

COUNT, ALLOWED = 30, 0.02


def main() -> int:
    rows, worst = [], -1.0
    for method in ("spencer", "morgenstern_price", "janbu"):
        slopes = [seam(seed) for seed in range(COUNT)]
        ours = [factor_of_safety(own.section(), own.materials, method, "noncircular").fs for own in slopes]
        excess = [fs / best_block(own, method) - 1 for fs, own in zip(ours, slopes, strict=True)]
        rows.append([method, str(COUNT), f"{min(excess):+.2%}", f"{max(excess):+.2%}"])
        worst = max(worst, *excess)
    print_table(["Method", "Seams", "Lowest against the block", "Highest"], rows)
    return int(worst > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())
