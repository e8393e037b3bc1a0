"""Runs in the peers' own environment, started by peers.py. Prints their FS and times as JSON."""

import contextlib
import io
import json
import tempfile
import time
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

GROUND = [(-30.0, 0.0), (0.0, 0.0), (10.0, 10.0), (40.0, 10.0)]


def timed(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def pyslope(layers: list[tuple[float, float, float]]) -> dict[str, float]:
    """Each layer is phi, c and the depth to its bottom."""
    from pyslope import Material, Slope

    def search() -> float:
        slope = Slope(height=10, angle=45)
        slope.set_materials(*(Material(20, *layer) for layer in layers))
        slope.analyse_slope()
        return float(slope.get_min_FOS())

    seconds, fs = timed(search, 5)
    return {"search": seconds, "fs": fs}


def xslope_data(materials: list[dict[str, Any]], lines: list[Any], bottom: float, **more: Any) -> Any:
    from xslope import fileio

    data = {"unit_system": "si", "gamma_water": 9.81, "tcrack_depth": 0, "tcrack_water": 0, "k_seismic": 0}
    data |= {"materials": [{"name": f"m{i}", "option": "mc", "u": "none", **own} for i, own in enumerate(materials)]}
    data |= {
        "profile_lines": [{"mat_id": i, "coords": line} for i, line in enumerate(lines)],
        "max_depth": bottom,
    }
    with tempfile.TemporaryDirectory() as folder:
        fileio.save_slope_data_to_xlsx(data | more, path := str(Path(folder) / "slope.xlsx"))
        return fileio.load_slope_data(path)


def xslope() -> dict[str, float]:
    from xslope import reliability, search

    soil = {"gamma": 20, "c": 10, "phi": 30, "sigma_c": 3, "sigma_phi": 6}
    data = xslope_data([soil], [GROUND], -20, circles=[{"Xo": 0, "Yo": 16, "Depth": 0}])
    seconds, (found, *_) = timed(lambda: search.circular_search(data, "bishop"), 2)
    best = found[0]
    data["circles"] = [{key: best[key] for key in ("Xo", "Yo", "Depth")} | {"R": best["Yo"] - best["Depth"]}]
    count = 500
    sampling, (worked, why) = timed(
        lambda: reliability.reliability_mc(data, "spencer", n_samples=count, search=False, distribution="lognormal"),
        1,
    )
    if not worked:
        raise RuntimeError(why)
    return {"search": seconds, "fs": best["FS"], "spencer_rate": count / sampling}


def geotech() -> dict[str, float]:
    from slope_stability import SlopeGeometry, SlopeSoilLayer, probabilistic, search_critical_surface

    layer = SlopeSoilLayer("soil", 10, -20, 20, phi=30, c_prime=10)
    slope = SlopeGeometry(surface_points=GROUND, soil_layers=[layer])
    seconds, found = timed(lambda: search_critical_surface(slope, method="bishop", surface_type="entry_exit"), 1)
    best, count = found.critical, 500
    variables = {"c_prime": {"cov": 0.3, "dist": "lognormal"}, "phi": {"cov": 0.2, "dist": "lognormal"}}
    circle = {"xc": best.xc, "yc": best.yc, "radius": best.radius}
    sampling, _ = timed(lambda: probabilistic.monte_carlo_fos(slope, variables, method="spencer", n=count, **circle), 1)
    return {"search": seconds, "fs": best.FOS, "spencer_rate": count / sampling}


if __name__ == "__main__":
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        found = {
            "pyslope": pyslope([(30, 10, 30)]),
            "pyslope, three layers": pyslope([(30, 10, 4), (25, 15, 8), (22, 20, 30)]),
            "xslope": xslope(),
            "geotech-staff-engineer": geotech(),
        }
    print(
        json.dumps({name: own | {"version": metadata.version(name.partition(",")[0])} for name, own in found.items()})
    )
