"""A ground line from a survey: distance and elevation, or x, y and z along a line."""

import itertools
from pathlib import Path

import numpy as np

from ....models import GeometryError
from ....models.arrays import FloatArray
from ....models.ground.lines import polyline
from ...language.errors import refuse
from .. import limits
from ..schema.values import Range
from ..tables.cells import Grid, read_grids
from ..tables.headers import Column
from ..tables.numbers import is_number
from ..tables.table import Header, Heading, convert, find_header

_METRES = Range("length", -2e7, 2e7)
_COLUMNS = (
    Column("distance", ("distance", "distance x", "distance horizontal", "distance datar"), _METRES),
    Column("x", ("x", "east", "e", "x east"), _METRES),
    Column("y", ("y", "north", "normal", "y north"), _METRES),
    Column("z", ("z", "elevation", "height", "elevation z", "elevation y"), _METRES),
)
_WANDERING = 0.15  # of the line's length


def _headerless(grids: list[Grid]) -> Header | None:
    for grid in grids:
        rows = [cells for _, cells in itertools.islice(grid.rows(), 5)]
        if rows and all(len(cells) == len(rows[0]) and all(map(is_number, cells)) for cells in rows):
            keys = {2: ("distance", "z"), 3: ("x", "y", "z")}.get(len(rows[0]), ())
            if keys:
                return Header(grid, 0, 1, len(keys), {key: [Heading(i, key, "")] for i, key in enumerate(keys)})
    return None


def read_ground(path: Path) -> tuple[FloatArray, list[str]]:
    """Points as distance and elevation, and remarks. Points in plan are projected on their best straight line."""
    grids = read_grids(path)
    header = find_header(grids, _COLUMNS)[0] or _headerless(grids)
    choices = (("distance", "z"), ("x", "y", "z"), ("x", "z"), ("x", "y"), ("distance", "y"))
    keys = next((keys for keys in choices if header and set(keys) <= set(header.found)), None)
    if not header or not keys:
        raise refuse(path, 'No header row was found. Add one with the columns "distance", "elevation".')
    sheet = convert(header, [Column(c.key, c.meanings, c.range, True) for c in _COLUMNS if c.key in keys])
    sheet.check()
    if not 2 <= len(sheet.rows) <= limits.VERTICES:
        raise refuse(path, f"A line must have from 2 to {limits.VERTICES} points. Change their number.")
    points = np.array([[row[key] for key in keys] for row in sheet.rows.values()])
    if len(keys) == 3:
        points = _projected(points, path)
        sheet.remarks.append("The survey's points were projected on a straight line, with x = 0 at the first end.")
    try:
        return polyline(points), sheet.remarks
    except GeometryError as error:
        raise refuse(sheet.place, str(error)) from None


def _projected(points: FloatArray, path: Path) -> FloatArray:
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    along, across = (plan @ np.linalg.svd(plan, full_matrices=False)[2].T).T
    if np.ptp(along) < 0.5 and np.abs(points[:, :2]).max() <= 180:
        raise refuse(path, "The coordinates look like degrees. Export them in metres, as UTM.")
    if np.abs(across).max() > _WANDERING * np.ptp(along):
        raise refuse(path, "The points do not lie along one line. Keep only those of one section.")
    along = along if along[-1] >= along[0] else -along
    return np.column_stack([along - along.min(), points[:, 2]])[np.argsort(along, kind="stable")].round(4)
