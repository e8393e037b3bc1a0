"""How soon the app's page shows FS in a drag, and Pf after it, on three layers. Needs Chromium and the test extra."""

import os
import statistics
import sys
import tempfile
from pathlib import Path

from measuring import hardware, print_table

sys.path.append(str(Path(__file__).parent.parent / "tests" / "app"))
from browser import launched, tab
from serving import served
from using import middle

DRAGS = (-3, 3, -4)  # pixels a move
MOVES = 20
SOILS = {"a": (10, 30), "b": (12, 25), "c": (15, 22)}
STUDY = "".join(
    f"[soils.{name}]\nc = {{ mean = {c}, cov = 0.3 }}\nphi = {{ mean = {phi}, cov = 0.1 }}\n"
    "gamma = { mean = 18, cov = 0.05 }\n"
    for name, (c, phi) in SOILS.items()
)
STUDY += """
[conditions.dry]
[conditions.wet]
[conditions.saturated]

[[slopes]]
name = "A"
ground = [[0, 0], [14, 0], [24, 8], [42, 8]]
layers = [{ soil = "a" }, { soil = "b", top = [[0, 5], [42, 5]] }, { soil = "c", top = [[0, 1], [42, 2]] }]
water = { line = [[0, -1.5], [14, -1.5], [42, 4]] }
"""
# In the page: the time from the next such event until something matches the selector and its frame is begun.
STOPWATCH = """([event, selector]) => {
    (window.times ??= {})[selector] = new Promise((resolve) => addEventListener(event, ({ timeStamp }) => {
        const observer = new MutationObserver(() => {
            if (!document.querySelector(selector)) return;
            observer.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - timeStamp));
        });
        observer.observe(document.body, { subtree: true, attributes: true, childList: true });
    }, { once: true }));
}"""
FS, FIRST, FINAL = "#fs[data-standing=final]", "#pf[data-standing=first]", "#pf[data-standing=final]"
ROWS = {
    FS: "FS and its surface, after a move of the pointer",
    FIRST: "First estimate of Pf, after the drag ends",
    FINAL: "Final Pf, spread and ranking of the condition on show",
    "#verdict": "All three conditions, and the verdict",
}


def waited(page, selector: str) -> float:
    return page.evaluate("selector => window.times[selector]", selector)


def one_drag(page, pixels: int, times: dict[str, list[float]]) -> str:
    """Returns the first estimate and the final Pf, as they were shown."""
    x, y = middle(page, "#handle-ground-2")
    page.mouse.move(x, y)
    page.mouse.down()
    for step in range(2, MOVES + 2):  # The page takes a move of three pixels or fewer for a click.
        page.evaluate(STOPWATCH, ["pointermove", FS])
        page.mouse.move(x + step * pixels, y)
        times[FS].append(waited(page, FS))
    after = [own for own in ROWS if own != FS]
    for selector in after:
        page.evaluate(STOPWATCH, ["pointerup", selector])
    page.mouse.up()
    chances = []
    for selector in after:
        times[selector].append(waited(page, selector))
        chances.append(page.inner_text("#pf"))
    return f"{chances[0]} then {chances[-1]}"


def main() -> None:
    times: dict[str, list[float]] = {selector: [] for selector in ROWS}
    load_before = os.getloadavg()[0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.toml").write_text(STUDY)
        with served(Path(folder), "study.toml") as app, launched() as browser, tab(browser) as page:
            page.goto(app.address)
            page.wait_for_selector("#verdict", timeout=0)  # Whatever needs compiling is compiled by then.
            pairs = [one_drag(page, pixels, times) for pixels in DRAGS]
    print(f"{hardware()}; load {load_before:.1f} before and {os.getloadavg()[0]:.1f} after")
    rows = [
        [ROWS[selector], str(len(own)), *(f"{ms:.0f}" for ms in (min(own), statistics.median(own), max(own)))]
        for selector, own in times.items()
    ]
    print_table(["Until the page shows", "Trials", "Least, ms", "Median, ms", "Most, ms"], rows)
    print(f"First estimates and final Pf: {'; '.join(pairs)}")


if __name__ == "__main__":
    main()
