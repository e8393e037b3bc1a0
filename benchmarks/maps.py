"""Maps: beside Landlab, against an exact Pf, at the size of a DEMNAS tile, and on an inventory of slides.

python benchmarks/maps.py [--landlab] [--scale] [--dem FILE --slides FILE]     (--landlab needs: pip install landlab)
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
from lereng.models.terrain.catchment import specific_catchment
from lereng.models.terrain.relief import Relief
from lereng.studies.inputs.schema.terrain import Zone
from lereng.studies.running.loading import from_tables
from lereng.studies.terrain.cells import Ground, wet_share
from lereng.studies.terrain.tabling import in_condition
from measuring import LERENG, cost_of, fastest, hardware, print_table

from landscapes import SOIL, exact_pf, rough_hills

CELL = 8.3  # m
_CHECKED = 300  # cells whose error is measured


def our_pf(slope, catchment):
    """All the work from a study to Pf, given the slope and the catchment, as Landlab is."""
    study = from_tables({"soils": {"s": SOIL}, "conditions": {"wet": {}}, "terrain": {"dem": "x"}}, Path("x"))
    waters = wet_share(slope, catchment, 0.3, 2e-4) * np.float32(1.5)
    return in_condition(Ground(study, study.terrain, "s", Zone(soil="s")), "wet").pf(slope, waters), waters


def landlab_pf(slope, catchment, columns, samples=250):
    """Its seconds and its Pf. It has its own distributions, here with the same modes."""
    from landlab import RasterModelGrid
    from landlab.components import LandslideProbability

    grid = RasterModelGrid((len(slope) // columns + 2, columns + 2), xy_spacing=CELL)
    fields = {
        "topographic__slope": np.tan(np.radians(slope)).clip(1e-3),
        "topographic__specific_contributing_area": catchment,
        "soil__transmissivity": 50.0,
        "soil__saturated_hydraulic_conductivity": 0.0,
        "soil__mode_total_cohesion": 5000.0,
        "soil__minimum_total_cohesion": 2000.0,
        "soil__maximum_total_cohesion": 9000.0,
        "soil__internal_friction_angle": 32.0,
        "soil__density": 1800.0,
        "soil__thickness": 1.5,
    }
    for name, values in fields.items():
        grid.add_zeros(name, at="node")[grid.core_nodes] = values
    start = time.perf_counter()
    LandslideProbability(grid, number_of_iterations=samples, seed=samples).calculate_landslide_probability()
    return time.perf_counter() - start, grid.at_node["landslide__probability_of_failure"][grid.core_nodes]


def beside_landlab() -> None:
    """Each one's error is against its own model: Landlab's by 100,000 samples, and ours by integration."""
    rows = []
    for side in (400, 1200):
        relief = Relief(rough_hills(side, CELL), np.full(side, CELL), np.full(side, CELL))
        slope, catchment = relief.slope().ravel(), specific_catchment(relief, 48).ravel()
        ours, waters = our_pf(slope, catchment)
        seconds = fastest(lambda slope=slope, catchment=catchment: our_pf(slope, catchment))
        their_seconds, theirs = landlab_pf(slope, catchment, side)
        some = np.random.default_rng(1).choice(len(slope), _CHECKED, replace=False)
        exact = [exact_pf(float(slope[own]), float(waters[own])) for own in some]
        errors = ours[some] - exact, theirs[some] - landlab_pf(slope[some], catchment[some], 10, 100_000)[1]
        times = [f"{seconds:.3f} s", f"{their_seconds:.0f} s", f"{their_seconds / seconds:.0f}"]
        rows.append([f"{side**2:,}", *times, *(f"{np.sqrt(np.mean(own**2)):.5f}" for own in errors)])
    print_table(["Cells", "Lereng", "Landlab", "Ratio", "Our RMS error", "Landlab's"], rows)


def at_scale() -> None:
    """The whole command, in degrees, with its page and sections."""
    rows, step = [], 0.25 / 3333
    for side, houses in ((100, 10), (1054, 1000), (3333, 10_000)):
        with tempfile.TemporaryDirectory() as name:
            dem, sheet = Path(name) / "dem.tif", Path(name) / "houses.csv"
            place = {"crs": "EPSG:4326", "transform": rasterio.Affine(step, 0, 110, 0, -step, -7.25)}
            with rasterio.open(dem, "w", "GTiff", side, side, 1, dtype="float32", **place) as raster:
                raster.write(rough_hills(side, CELL), 1)
            spots = np.random.default_rng(2).uniform(0, side * step, (houses, 2))
            sheet.write_text("latitude,longitude\n" + "".join(f"{-7.25 - y:.6f},{110 + x:.6f}\n" for x, y in spots))
            cost = min(cost_of([*LERENG, "map", str(dem), "--houses", str(sheet)]) for _ in range(2))
            rows.append([f"{side:,} by {side:,}", f"{houses:,}", str(cost)])
    print_table(["Cells", "Houses", "Cost"], rows)


def on_inventory(dem: str, slides: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [*LERENG, "map", dem, "--slides", slides, "--json", "--no-report", "--out", folder]
        skill = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["skill"]
    scores = {key: skill[key] for key in ("pf", "slope", "calibrated") if skill[key]}
    rows = [[key, f"{own['auc']:.3f}", "{:.2f} to {:.2f}".format(*own["interval"])] for key, own in scores.items()]
    print_table([f"{skill['slides']} slides", "AUC", "95%"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag in ("--landlab", "--scale"):
        parser.add_argument(flag, action="store_true")
    for option in ("--dem", "--slides"):
        parser.add_argument(option)
    arguments = parser.parse_args()
    print(hardware())
    if arguments.landlab:
        beside_landlab()
    if arguments.scale:
        at_scale()
    if arguments.dem:
        on_inventory(arguments.dem, arguments.slides)


if __name__ == "__main__":
    main()
