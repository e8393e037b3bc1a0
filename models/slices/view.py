"""A section as the kernels see it: moved to the origin, and mirrored if need be to slide leftward."""

import threading
from dataclasses import replace

import numpy as np

from ..arrays import FloatArray
from ..ground.lines import level
from ..ground.section import Section
from ..ground.water import FAR
from ..ground.works import Element, Piles
from ..kernels import layout as at
from ..kernels.layout import AREA, FACTS, FORCES, NODE_DEPTHS, PER_CROSSING, Ground, Work

_LEAST_CHORD = 0.1  # m; the same on a hill as on any piece of it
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
        """Whether any ground rises to the right or is all level, or a load may push a weaker soil out that way."""
        is_uneven = self.section.layers > 1 or self.section.water is not None
        return self.ground_rises or self.section.relief == 0 or (is_uneven and bool(self.section.loads))

    @property
    def ground_rises(self) -> bool:
        return bool((np.diff(self.ground.lines[0]) > 1e-9).any())

    def work(self, nodes: int = 64) -> Work:
        """This thread's scratch arrays, for surfaces of up to `nodes` points."""
        work: Work | None = getattr(self._scratch, "work", None)
        if work is None or work.nodes.shape[1] < nodes:
            layers = self.section.layers
            slices = (nodes + len(self.ground.x)) * (layers + 2) + 16
            work = self._scratch.work = Work(
                nodes=np.zeros((2, nodes)),
                slices=np.zeros((AREA + 2 * layers + len(self.section.loads), slices)),
                facts=np.zeros(FACTS + PER_CROSSING * len(self.section.works)),
                forces=np.zeros((FORCES, slices)),
                points=np.zeros((3, 5)),
                shape=np.zeros((2, SHAPE_NODES)),
            )
        return work

    def _span_to_local(self, span: tuple[float, float]) -> tuple[float, float]:
        start, end = sorted(self.to_local(np.column_stack([span, [0, 0]]))[:, 0].tolist())
        return start, end

    def _local_section(self) -> Section:
        section = self.section
        return replace(
            section,
            ground=self.line_to_local(section.ground),
            bottom=0.0,
            tops=tuple(map(self.line_to_local, section.tops)),
            water=None if section.water is None else self.line_to_local(section.water),
            drain=None if section.drain is None else self.line_to_local(section.drain),
            seepage=None if section.seepage is None else self._span_to_local(section.seepage),
            loads=(),
        )

    def _local_stations(self) -> FloatArray:
        if self.section.stations is None:
            return np.zeros((0, NODE_DEPTHS))
        stations = self.section.stations.copy()
        stations[:, :2] = np.sort((stations[:, :2] - self._origin[0]) * self._flip[0], axis=1)
        if not self.mirrored:
            return stations
        ends = stations[:, NODE_DEPTHS:].reshape(len(stations), -1, 2)
        stations[:, NODE_DEPTHS:] = ends[:, :, ::-1].reshape(len(stations), -1)
        return np.ascontiguousarray(stations[::-1])

    def _local_works(self, x: FloatArray, lines: FloatArray) -> FloatArray:
        rows = np.zeros((len(self.section.works), at.TOPS + self.section.layers))
        for row, own in zip(rows, self.section.works, strict=True):
            if isinstance(own, Element):
                row[at.X0 : at.Y1 + 1] = self.to_local(np.array([own.head, own.tail])).ravel()
                row[[at.KIND, at.PASSIVE, at.TANGENT]] = at.ELEMENT, own.passive, own.tangent
            elif isinstance(own, Piles):
                place, tip = self.to_local(np.array([own.x, own.tip]))
                row[at.TOPS :] = [np.interp(place, x, line) for line in lines[: self.section.layers]]
                row[at.X0 : at.Y1 + 1] = place, row[at.TOPS], place, tip
                row[[at.KIND, at.PASSIVE, at.GAP]] = at.PILES, own.passive, own.gap or 0.0
            else:
                row[[at.X0, at.X1]] = self._span_to_local((own.start, own.end))
                row[[at.KIND, at.Y0]] = at.ROOTS, own.depth
        return rows

    def _columns(self, composite: bool) -> Ground:
        section, local = self.section, self._local_section()
        loads, table = np.reshape([self._span_to_local(span) for span in section.loads], (-1, 2)), local.water_table
        edges = np.append(loads, table.banks if table else [])
        x, lines = local.layer_tops(edges)
        if table:
            water = np.array([level(table.line, x), table.drain_at(x)])
        else:
            water = np.array([np.full_like(x, -FAR), np.full_like(x, FAR)])
            lines = np.vstack([lines, water[0]])
        bends = turning(x, np.vstack([lines, water])) > 1e-9
        kept = bends.any(axis=0) | np.isin(x, edges)
        kept[[0, -1]] = True
        x, lines = x[kept], np.ascontiguousarray(lines[:, kept])
        middles = np.append((x[:-1] + x[1:]) / 2, x[-1])
        arc = np.append(0.0, np.cumsum(np.hypot(np.diff(x), np.diff(lines[0]))))
        obstacles = self.to_local(np.reshape(section.obstacles, (-1, 2))).T
        return Ground(
            x=x,
            lines=lines,
            water=np.ascontiguousarray(np.vstack([water[:, kept], *(table.basin_at(middles) if table else ())])),
            arc=arc,
            obstacles=np.ascontiguousarray(obstacles),
            loads=np.ascontiguousarray(loads),
            works=self._local_works(x, lines),
            stations=self._local_stations(),
            ponded=bool(table and table.ponds),
            floor_depth=table.floor_depth if table else FAR,
            wet=section.water is not None,
            crack=float(section.crack_depth),
            min_depth=float(section.min_depth),
            least_chord=min(_LEAST_CHORD, 0.1 * (float(np.ptp(lines[0])) or float(lines[0].max()))),
            composite=composite,
            mirror_width=float(x[-1]) if self.mirrored else 0.0,
        )


def turning(x: FloatArray, lines: FloatArray) -> FloatArray:
    """The angle through which each line turns at each x."""
    return np.pad(np.abs(np.diff(np.arctan2(np.diff(lines), np.diff(x)))), ((0, 0), (1, 1)))
