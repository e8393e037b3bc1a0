"""From surveyed points to a ground line: on one straight line in plan, and no denser than a section may be."""

import numpy as np

from ....models.arrays import BoolArray, FloatArray
from ....models.ground.lines import GeometryError
from .. import limits

HIGHEST_GROUND = 9000.0  # m
_WANDERING = 0.15  # of the line's length
_WIDEST_LINE = 4.0  # m
_TOLERANCES = (0.01, 0.02, 0.05, 0.1, 0.2)  # m
_EQUATOR, _SQUASH = 6_378_137.0, 0.00669438  # WGS 84: the radius in m, and the eccentricity squared


def in_metres(longitude: FloatArray, latitude: FloatArray) -> FloatArray:
    """East and north of the first point, on the plane that touches the globe there."""
    middle = np.radians(latitude.mean())
    bulge = 1 - _SQUASH * np.sin(middle) ** 2
    radii = np.array([np.cos(middle) / bulge**0.5, (1 - _SQUASH) / bulge**1.5]) * _EQUATOR
    return np.asarray(np.radians(np.column_stack([longitude - longitude[0], latitude - latitude[0]])) * radii)


def along_line(plan: FloatArray) -> FloatArray:
    """Each point's distance on the best straight line through them all, from the end nearer the first point."""
    centred = plan - plan.mean(axis=0)
    along, across = (centred @ np.linalg.svd(centred, full_matrices=False)[2].T).T
    if np.ptp(along) < 0.5 and np.abs(plan).max() <= 180:
        raise GeometryError('The coordinates look like degrees. Name their columns "latitude", "longitude".')
    if np.abs(across).max() > _WANDERING * np.ptp(along) or _is_a_band(along, across):
        raise GeometryError(
            'The points do not lie along one line. If they are of several sections, add a column "section".'
        )
    along = along if along[-1] >= along[0] else -along
    return np.asarray(along - along.min())


def _is_a_band(along: FloatArray, across: FloatArray) -> bool:
    """Sections side by side fill their whole width at most places, where one bent line has it only once."""
    width = float(np.ptp(across))
    if width < _WIDEST_LINE:
        return False
    stretch = ((along - along.min()) // (width / 2)).astype(int)
    spans = [np.ptp(across[stretch == own]) for own in np.unique(stretch)[:500]]
    return bool(np.median(spans) > 0.45 * width)


def thinned(line: FloatArray) -> tuple[FloatArray, float]:
    """The line within the limit of points, and the most that it may be off. A line within the limit is kept whole."""
    if len(line) <= limits.VERTICES:
        return line, 0.0
    for tolerance in _TOLERANCES:
        if (kept := douglas_peucker(line, tolerance)).sum() <= limits.VERTICES:
            return line[kept], tolerance
    raise GeometryError(
        f"The line is too long or too rough to be thinned to {limits.VERTICES} points. Cut it into shorter sections."
    )


def douglas_peucker(line: FloatArray, tolerance: float) -> BoolArray:
    """It stops once it has too many points."""
    kept, stretches, count = np.zeros(len(line), dtype=bool), [(0, len(line) - 1)], 2
    kept[[0, -1]] = True
    while stretches and count <= limits.VERTICES:
        first, last = stretches.pop()
        (run, rise), (x, y) = line[last] - line[first], (line[first : last + 1] - line[first]).T
        off = np.abs(run * y - rise * x) / np.hypot(run, rise)
        if off.max() > tolerance:
            farthest, count = first + int(off.argmax()), count + 1
            kept[farthest] = True
            stretches += [(first, farthest), (farthest, last)]
    return kept
