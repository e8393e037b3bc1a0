"""A section as the kernels see it: moved to the origin, and mirrored if need be to slide leftward."""

import threading
from dataclasses import replace

import numpy as np

from ..arrays import FloatArray
from ..ground.lines import level
from ..ground.section import Section
from ..ground.water import FAR
from ..kernels.layout import AREA, FACTS, FORCES, Ground, Work

_EVEN_STATIONS = 13
_MOST_CORNERS = 12
SHAPE_NODES = 13


class View:
    """One direction of sliding."""

    def __init__(self, section: Section, mirrored: bool, composite: bool = False) -> None:
        self.section, self.mirrored = section, mirrored
        self._origin = np.array([section.ground[-1 if mirrored else 0, 0], section.bottom])
        self._flip = np.array([-1.0 if mirrored else 1.0, 1.0])
        self.ground = self._columns(composite)
        self._scratch = threading.local()

    def to_local(self, points: FloatArray) -> FloatArray:
        """Rounded to a micrometre, so that survey coordinates in the millions leave no trace."""
        return np.asarray(np.round((points - self._origin) * self._flip, 6) + 0.0)

    def line_to_local(self, line: FloatArray) -> FloatArray:
        return self.to_local(line)[:: -1 if self.mirrored else 1]

    def to_world(self, points: FloatArray) -> FloatArray:
        return np.asarray(points * self._flip + self._origin)

    @property
    def can_slide(self) -> bool:
        """Whether any ground rises to the right, or the ground is level and only loads can drive it."""
        return bool((np.diff(self.ground.lines[0]) > 1e-9).any()) or self.section.relief == 0

    def work(self, nodes: int = 64) -> Work:
        """This thread's scratch arrays, for surfaces of up to `nodes` points."""
        work: Work | None = getattr(self._scratch, "work", None)
        if work is None or work.nodes.shape[1] < nodes:
            layers, stations = self.section.layers, len(self.ground.stations)
            slices = (nodes + len(self.ground.x)) * (layers + 2) + 16
            work = self._scratch.work = Work(
                nodes=np.zeros((2, nodes)),
                slices=np.zeros((AREA + 2 * layers + len(self.section.loads), slices)),
                facts=np.zeros(FACTS),
                forces=np.zeros((FORCES, slices)),
                grid=np.zeros((2, stations, stations)),
                points=np.zeros((4, 4)),
                shapes=np.zeros((2, 2, SHAPE_NODES)),
            )
        return work

    def _local_section(self) -> Section:
        section = self.section
        return replace(
            section,
            ground=self.line_to_local(section.ground),
            bottom=0.0,
            tops=tuple(map(self.line_to_local, section.tops)),
            water=None if section.water is None else self.line_to_local(section.water),
            drain=None if section.drain is None else self.line_to_local(section.drain),
            loads=(),
        )

    def _columns(self, composite: bool) -> Ground:
        section, local = self.section, self._local_section()
        spans = np.array([[[start, 0], [end, 0]] for start, end in section.loads]).reshape(-1, 2, 2)
        loads = np.sort(self.to_local(spans)[:, :, 0], axis=1)
        x, lines = local.layer_tops(loads.ravel())
        if table := local.water_table:
            water = np.array([level(table.line, x), table.drain_at(x)])
        else:
            water = np.array([np.full_like(x, -FAR), np.full_like(x, FAR)])
            lines = np.vstack([lines, water[0]])
        bends = _turning(x, np.vstack([lines, water])) > 1e-9
        kept = bends.any(axis=0) | np.isin(x, loads)
        kept[[0, -1]] = True
        x, lines = x[kept], np.ascontiguousarray(lines[:, kept])
        arc = np.append(0.0, np.cumsum(np.hypot(np.diff(x), np.diff(lines[0]))))
        obstacles = self.to_local(np.reshape(section.obstacles, (-1, 2))).T
        return Ground(
            x=x,
            lines=lines,
            water=np.ascontiguousarray(water[:, kept]),
            arc=arc,
            stations=_stations(x, lines, arc, loads),
            obstacles=np.ascontiguousarray(np.hstack([[x, lines[0]], obstacles])),
            loads=np.ascontiguousarray(loads),
            pond=table.pond if table else -FAR,
            floor_depth=table.floor_depth if table else FAR,
            wet=section.water is not None,
            crack=float(section.crack_depth),
            min_depth=float(section.min_depth),
            least_chord=0.02 * (float(np.ptp(lines[0])) or float(lines[0].max())),
            composite=composite,
            mirror_width=float(x[-1]) if self.mirrored else 0.0,
        )


def _turning(x: FloatArray, lines: FloatArray) -> FloatArray:
    """The angle through which each line turns at each x."""
    return np.pad(np.abs(np.diff(np.arctan2(np.diff(lines), np.diff(x)))), ((0, 0), (1, 1)))


def _stations(x: FloatArray, lines: FloatArray, arc: FloatArray, loads: FloatArray) -> FloatArray:
    """Ends for the coarse search: corners, outcrops and load edges, points near them, and an even spread."""
    ground, turning = lines[0], _turning(x, lines)
    relief = float(np.ptp(ground)) or float(ground.max())
    outcrop = ((np.abs(lines[1:-2] - ground) < 1e-6) & (np.abs(turning[1:-2] - turning[0]) > 1e-6)).any(axis=0)
    salience = turning[0] + outcrop + np.isin(x, loads)
    ranked = np.argsort(-salience, kind="stable")[:_MOST_CORNERS]
    corners = np.sort(arc[ranked[salience[ranked] > 0.02]])
    # Half the even spread follows the length of the ground, and half follows its climb.
    climb = np.append(0.0, np.cumsum(np.abs(np.diff(ground))))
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
