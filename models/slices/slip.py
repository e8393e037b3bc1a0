"""A slip surface with its slices."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from .slicing import cut
from .view import View


@dataclass(frozen=True, eq=False)
class Slip:
    """`points`, `circle`, `depth` and `area` are in the section's own coordinates; the rest is the kernels'."""

    view: View
    slices: FloatArray
    facts: FloatArray
    search_point: FloatArray | None = None

    @classmethod
    def from_nodes(cls, view: View, count: int, search_point: FloatArray | None = None) -> Self:
        """Slice the surface whose nodes have just been traced in this thread's scratch arrays."""
        work = view.work(count)
        cut(view.ground, work, count)
        facts = work.facts.copy()
        facts[at.LEAST_M] = 0.0  # The limit steers a search. On a kept surface it would excuse the weakest samples.
        return cls(view, work.slices[:, : int(facts[at.COUNT])].copy(), facts, search_point)

    def describe(self) -> str:
        toe, crest = self.points[[0, -1], 0]
        shape = "circle at ({:.2f}, {:.2f}) of radius {:.2f}".format(*self.circle) if self.circle else "polyline"
        return f"{shape}, from x = {toe:.2f} to {crest:.2f}, {self.depth:.2f} m deep"

    def __repr__(self) -> str:
        return f"<Slip: {self.describe()}>"

    @property
    def points(self) -> FloatArray:
        """From the toe to the crest, up the tension crack if there is one."""
        g = self.slices
        half = np.array([g[at.WIDTH], g[at.WIDTH] * g[at.SIN] * g[at.SECANT]]).T / 2
        middles = g[[at.X, at.Y]].T
        local = np.vstack([middles[:1] - half[:1], middles + half])
        if self.facts[at.CRACK]:
            local = np.vstack([local, local[-1] + [0, self.facts[at.CRACK]]])
        return self.view.to_world(local)

    @property
    def circle(self) -> tuple[float, float, float] | None:
        """x and y of the centre, and the radius."""
        x, y = self.view.to_world(self.facts[[at.AXIS_X, at.AXIS_Y]])
        return (float(x), float(y), float(self.facts[at.RADIUS])) if self.facts[at.RADIUS] else None

    @property
    def depth(self) -> float:
        return float(self.slices[at.DEPTH].max())

    @property
    def area(self) -> float:
        return float(self.slices[at.DEPTH] @ self.slices[at.WIDTH])

    @property
    def base_by_layer(self) -> FloatArray:
        """The share of the base's length that lies in each layer."""
        g = self.slices
        lengths = np.bincount(g[at.SOIL].astype(int), g[at.WIDTH] * g[at.SECANT], self.view.section.layers)
        return np.asarray(lengths / lengths.sum())
