"""Where a search first tries its surfaces: a net of chords that is as fine as the ground is.

A window is a set of toes and a set of crests, as distances along the ground, and gives a chord for each pair.
One window spans the section. Every face, load and buried bend has another of its own size.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, IntArray
from ..ground.faces import Climb, climbs
from ..kernels import layout as at
from ..kernels.layout import Ground
from ..slices.view import turning

_EVEN_STATIONS = 13
_MOST_CORNERS = 12
_MOST_BENDS = 30


class Net(NamedTuple):
    chords: FloatArray  # a row each: toe, crest
    neighbours: IntArray  # a row each: the four chords beside it in its window, or itself where there is none
    windows: int


class _Window(NamedTuple):
    toes: FloatArray
    crests: FloatArray


def net_over(ground: Ground) -> Net:
    stations = _stations(ground)
    windows = [_Window(stations, stations), *_at_faces(ground), *_at_loads(ground), *_at_bends(ground)]
    windows += _at_works(ground)
    if np.ptp(ground.lines[0]) and (np.diff(ground.lines[0]) <= 1e-9).all():  # Only loads drive a slip this way.
        windows = [*_at_loads(ground), *_at_bends(ground)]
    chords, neighbours, count = [], [], 0
    for window in windows:
        toes, crests = np.meshgrid(*window, indexing="ij")
        own = np.column_stack([toes.ravel(), crests.ravel()])
        chords.append(own.clip(0, ground.arc[-1]))
        neighbours.append(count + _neighbours(*toes.shape))
        count += len(own)
    return Net(np.vstack(chords), np.vstack(neighbours), len(windows))


@cache
def _neighbours(rows: int, columns: int) -> IntArray:
    numbers = np.pad(np.arange(rows * columns).reshape(rows, columns), 1, mode="edge")
    around = (numbers[:-2, 1:-1], numbers[2:, 1:-1], numbers[1:-1, :-2], numbers[1:-1, 2:])
    return np.column_stack([own.ravel() for own in around]).astype(np.int64)


def _stations(ground: Ground) -> FloatArray:
    """The sharpest corners, outcrops and load edges, points near them, and an even spread."""
    arc, top, turns = ground.arc, ground.lines[0], turning(ground.x, ground.lines)
    relief = float(np.ptp(top)) or float(top.max())
    outcrop = ((np.abs(ground.lines[1:-2] - top) < 1e-6) & (np.abs(turns[1:-2] - turns[0]) > 1e-6)).any(axis=0)
    salience = turns[0] + outcrop + np.isin(ground.x, ground.loads)
    ranked = np.argsort(-salience, kind="stable")[:_MOST_CORNERS]
    corners = np.sort(arc[ranked[salience[ranked] > 0.02]])
    # Half the even spread follows the length of the ground, and half follows its climb.
    climb = np.append(0.0, np.cumsum(np.abs(np.diff(top))))
    measure = arc / arc[-1] + climb / max(climb[-1], 1e-9)
    even = np.interp(np.linspace(0, measure[-1], _EVEN_STATIONS), measure, arc)
    gaps = np.diff(np.concatenate([[0.0], corners, arc[-1:]]))
    near = np.minimum(np.minimum(gaps[:-1], gaps[1:]), relief) * 0.35
    stations = list(corners)
    for candidate in np.concatenate([corners + near, corners - near, even]):
        reach = np.abs(corners - candidate).min(initial=arc[-1] / 10)
        if np.abs(np.array(stations) - candidate).min(initial=np.inf) > max(0.02 * relief, 0.3 * reach):
            stations.append(candidate)
    return np.unique(stations)


def _faces(ground: Ground) -> list[Climb]:
    """Those of the whole ground, and those of each stretch between outcrops of soil or of water."""
    top, others = ground.lines[0], np.delete(ground.lines, [0, -2], axis=0)
    exposed = others > top - 1e-6
    exposed = exposed[:, 1:] & exposed[:, :-1]
    outcrops = 1 + np.flatnonzero((exposed[:, 1:] != exposed[:, :-1]).any(axis=0))
    last = len(top) - 1
    found: set[Climb] = set()
    for start, end in {(0, last), *pairwise([0, *outcrops, last])}:
        own = climbs(ground.x[start : end + 1], top[start : end + 1])
        found |= {Climb(start + toe, start + crest) for toe, crest in own}
    return sorted(found)


def _at_faces(ground: Ground) -> Iterator[_Window]:
    faces = _faces(ground)
    # The section's own window serves a lone face.
    if len(faces) > 1 or len(ground.x) > _MOST_CORNERS:
        yield from (_around_face(ground, face) for face in faces)
    if len(ground.lines) > 3:  # more than one layer
        yield from (_beneath_face(ground, face) for face in faces)
    if ground.crack:
        yield from (_before_crack(ground, face) for face in faces)


def _around_face(ground: Ground, face: Climb) -> _Window:
    toe, crest = ground.arc[face.toe], ground.arc[face.crest]
    length, height = crest - toe, ground.lines[0, face.crest] - ground.lines[0, face.toe]
    reach = max(height, 0.3 * length, 1.5 * ground.min_depth, ground.least_chord)
    load_ends = np.interp(ground.loads[:, 1], ground.x, ground.arc)
    load_ends = load_ends[(load_ends > toe) & (load_ends < crest + 3 * reach)]
    crests = [toe + 0.7 * length, crest + 0.15 * reach, crest + 0.45 * reach, crest + 1.1 * reach, *load_ends]
    return _Window(np.array([toe - 0.7 * reach, toe, toe + 0.35 * length]), np.sort(crests))


def _beneath_face(ground: Ground, face: Climb) -> _Window:
    """A weaker layer below the toe fails on a circle of its own, close beside the circle through the toe."""
    height = ground.lines[0, face.crest] - ground.lines[0, face.toe]
    reach = max(height, ground.least_chord)
    toes = ground.arc[face.toe] - reach * np.array([1.3, 0.65, 0.3])
    return _Window(toes, ground.arc[face.crest] + reach * np.array([0.35, 0.75, 1.4]))


def _before_crack(ground: Ground, face: Climb) -> _Window:
    """Water in a crack can push off a slab that is no taller than the crack, and much thinner."""
    toe, crest = ground.arc[face.toe], ground.arc[face.crest]
    height = ground.lines[0, face.crest] - ground.lines[0, face.toe]
    slab = min(ground.crack, height)
    toes = crest - (crest - toe) * np.minimum(slab / height * np.array([1.5, 1.2, 1.02, 0.6]), 1)
    return _Window(toes, crest + slab * np.array([-0.2, 0.0, 0.06, 0.2, 0.6]))


def _at_loads(ground: Ground) -> Iterator[_Window]:
    """The soil may give way under a load's whole width, or only under its edge."""
    for start, end in np.interp(ground.loads, ground.x, ground.arc):
        least = max(ground.least_chord, 1.5 * ground.min_depth)
        for size in np.unique(np.geomspace(least, max(end - start, least), 4)):
            yield _Window(start - size * np.array([2.5, 1.2, 0.5]), start + size * np.array([0.3, 0.6, 1.0]))


def _at_bends(ground: Ground) -> Iterator[_Window]:
    """A pocket of weak soil or a rise of the water shows in no face."""
    buried = np.delete(ground.lines, [0, -2], axis=0)
    depth = ground.lines[0] - buried
    if len(buried) == 1 and not ground.wet:
        return
    turns = turning(ground.x, buried) * (depth > 0.01) * (turning(ground.x, ground.lines[:1]) < 1e-6)
    for line, i in zip(*np.unravel_index(np.argsort(-turns, axis=None)[:_MOST_BENDS], turns.shape), strict=True):
        if turns[line, i] > 0.02:
            reach = max(depth[line, i], ground.min_depth, 0.5) * np.array([1.5, 3, 6, 12])
            yield _Window(ground.arc[i] - reach, ground.arc[i] + reach)


def _at_works(ground: Ground) -> Iterator[_Window]:
    """FS jumps at each, so a slip may end just short of one, start just past it, or go round its far end."""
    arc, relief = ground.arc, float(np.ptp(ground.lines[0]))
    rows = ground.works[np.argsort(-ground.works[:, at.Y0], kind="stable")]
    starts, ends = (np.interp(rows[:, own], ground.x, arc) for own in (at.X0, at.X1))
    heads = np.array([_nearest_on_ground(ground, *own) for own in rows[:, [at.X0, at.Y0]]])
    hair = 1e-3 * max(relief, ground.least_chord)
    for row, start, end, head in zip(rows, starts, ends, heads, strict=True):
        sizes = max(relief, ground.least_chord) * np.array([0.06, 0.15, 0.35, 0.7, 1.3, 2.2])
        for place in (head,) if row[at.KIND] == at.ELEMENT else {start, end}:
            yield _Window(place + np.array([-hair, hair]), place + sizes)
            if row[at.KIND] != at.ELEMENT:
                yield _Window(place - sizes[::-1], place + np.array([-hair, hair]))
    if len(rows):
        for face in _faces(ground):
            height = ground.lines[0, face.crest] - ground.lines[0, face.toe]
            behind = max(ends.max(), arc[face.crest])
            toes = arc[face.toe] - height * np.array([1.5, 0.8, 0.3, 0.0])
            yield _Window(toes, np.linspace(arc[face.crest], behind + height, 9))
            # On a steep face, a thin slab takes little of the elements' length.
            toes = np.linspace(arc[face.toe], arc[face.crest], 6)[:-1]
            yield _Window(toes, arc[face.crest] + height * np.array([0.0, 0.02, 0.08]))


def _nearest_on_ground(ground: Ground, x: float, y: float) -> float:
    """As a distance along it."""
    points = np.column_stack([ground.x, ground.lines[0]])
    pieces, lengths = np.diff(points, axis=0), np.diff(ground.arc)
    shares = ((([x, y] - points[:-1]) * pieces).sum(axis=1) / lengths**2).clip(0, 1)
    nearest = int(np.hypot(*(points[:-1] + shares[:, None] * pieces - [x, y]).T).argmin())
    return float(ground.arc[nearest] + shares[nearest] * lengths[nearest])
