"""c and phi from the failure points of one sample."""

import math
from typing import Any, Literal

import numpy as np

Sample = dict[str, Any]  # c, phi, any unit weights, and the `points` on its failure planes if there are some
Points = list[tuple[float, float]]
Soils = dict[str, list[Sample]]
Strength = Literal["peak", "residual", "undrained"]
_SPOILED = 0.8  # of a sample's greatest shear; less under its highest load would give it a false cohesion
_STEEPEST = math.radians(60)
BEYOND_ANY_SOIL = "These stresses give a friction angle beyond any soil's. Check their columns and units."
ALL = "all"  # the soil of samples that name none


class SpoiledError(ValueError):
    """A test whose points no soil would give."""


def _line(points: Points) -> tuple[float, float]:
    """The least-squares intercept and slope, with neither below zero."""
    x, y = np.array(points).reshape(-1, 2).T
    if len(x) < 2 or np.ptp(x) < 1e-6:
        raise ValueError("A sample needs points at two or more normal stresses. Add one, or check the sample's name.")
    slope = max(float(np.cov(x, y)[0, 1] / x.var(ddof=1)), 0.0)
    intercept = float(y.mean() - slope * x.mean())
    return (intercept, slope) if intercept >= 0 else (0.0, float(x @ y / (x @ x)))


def of_shear_box(points: Points) -> Sample:
    """tau = c + sigma tan phi, from pairs of normal and shear stress."""
    c, slope = _line(points)
    highest = max(normal for normal, _ in points)
    at_highest = [shear for normal, shear in points if normal == highest]
    if max(at_highest) < _SPOILED * max(shear for _, shear in points):
        raise SpoiledError("The shear falls as the normal stress rises. Check this sample, and delete a spoiled point.")
    if slope > math.tan(_STEEPEST):
        raise ValueError(BEYOND_ANY_SOIL)
    return {"c": c, "phi": math.degrees(math.atan(slope)), "points": points}


def of_triaxial(points: Points) -> Sample:
    """t = c cos phi + s sin phi, from pairs of minor and major stress. s and t are a circle's centre and radius."""
    circles = [((major + minor) / 2, (major - minor) / 2) for minor, major in points]
    if len({minor for minor, _ in points}) < 2:
        raise ValueError("A sample needs points at two or more normal stresses. Add one, or check the sample's name.")
    intercept, sine = _line(circles)
    if sine > math.sin(_STEEPEST):
        raise ValueError(BEYOND_ANY_SOIL)
    cosine = math.sqrt(1 - sine**2)
    touching = [(s - t * sine, t * cosine) for s, t in circles]
    return {"c": intercept / cosine, "phi": math.degrees(math.asin(sine)), "points": touching}
