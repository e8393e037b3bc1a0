"""Rewrites the table in docs/verification.md."""

import contextlib
import io
from pathlib import Path

from lereng.studies import assess, load
from lereng.studies.language import Language
from measuring import print_table

from published import PRAMPELAN, SECTIONS, study_of

PAGE = Path(__file__).parent.parent / "docs" / "verification.md"
MARK = "<!-- benchmarks/verification.py writes what follows -->\n"


def row(case: str, method: str, source: str, published: float, ours: float | None) -> list[str]:
    difference = "none" if ours is None else f"{ours / published - 1:+.1%}"
    return [
        case,
        Language().method(method),
        source,
        f"{published:g}",
        Language().number(ours, ".3f"),
        difference,
    ]


def main() -> None:
    rows, chances, sources = [], [], []
    for name, case in SECTIONS.items():
        (result,) = assess(study_of(name)).results
        sources.append([f"`{name}`", case["source"]])
        for method, values in case["fs"].items():
            # The first published value, whether or not it is the nearest; xslope's only where there is no other.
            source = min(values, key=lambda own: own.startswith("xslope"))
            rows.append(row(f"`{name}`", method, source, values[source], result.fs[method]))
        if "pf" in case:
            chances.append(
                [
                    f"`{name}`",
                    f"{case['pf'][0]:g} to {case['pf'][1]:g}",
                    f"{result.pf:.4f}",
                    Language().between(result.pf_interval),
                ]
            )
    for result in assess(load("prampelan")).results:
        for method, values in PRAMPELAN[result.slope].items():
            value = values[("dry", "wet", "saturated").index(result.condition)]
            rows.append(
                row(
                    f"Prampelan {result.slope}, {result.condition}",
                    method,
                    "Slide 6.0",
                    value,
                    result.fs[method],
                )
            )
    with contextlib.redirect_stdout(io.StringIO()) as text:
        for title, header, table in (
            ("Factor of safety", ["Case", "Method", "Source", "Published", "Ours", "Difference"], rows),
            ("Probability of failure", ["Case", "Range of the references", "Ours", "95% interval"], chances),
            ("The cases", ["Case", "From"], sources),
        ):
            print(f"\n## {title}\n")
            print_table(header, table)
    PAGE.write_text(PAGE.read_text("utf-8").partition(MARK)[0] + MARK + text.getvalue(), "utf-8")


if __name__ == "__main__":
    main()
