"""A surface's slices as a table that can be checked by hand."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ..arrays import FloatArray
from ..kernels import layout as at
from . import wet
from .passive import safety
from .solve import METHODS, method_number
from .terms import Bases

SMALL_M_ALPHA = 0.2  # Whitman and Bailey (1967)


class Outcome(NamedTuple):
    """What a method makes of a table. `fs` is None if the surface is inadmissible."""

    fs: float | None
    stand_in: str | None  # the simplified method that gave the FS, since the one asked for has no true root
    converged: bool  # the method has a root, if only a false one
    basis: int  # what the FS rests on, by the rule for water
    forces: FloatArray  # as they are on that basis
    on_basis: float  # what the method's plain equation gives for those forces; the FS is all or a share of it

    @property
    def lifted(self) -> bool:
        """Whether the rule for water on steep faces has raised the FS above the method's plain equation's."""
        return self.basis != wet.PLAIN


@dataclass(frozen=True, eq=False)
class SliceTable:
    """Slices from the toe to the crest, with the forces on them."""

    slices: FloatArray
    facts: FloatArray
    forces: FloatArray

    @classmethod
    def from_columns(cls, columns: dict[str, FloatArray]) -> Self:
        """From b, alpha, W, c and phi, and optionally u, H, M, arm_x and arm_y, as `columns` gives them.

        With no arms the bases are taken to lie on one circle. The rows may run either way.
        """
        order = -1 if columns["alpha"][0] > columns["alpha"][-1] else 1
        own = {name: np.asarray(column, dtype=float)[::order] for name, column in columns.items()}
        width, alpha = own["b"], np.radians(own["alpha"])
        zeros, rise = np.zeros_like(width), width * np.tan(alpha)
        g, facts, f = np.zeros((at.AREA, len(width))), np.zeros(at.FACTS), np.zeros((at.FORCES, len(width)))
        g[[at.WIDTH, at.SIN, at.COS, at.SECANT]] = width, np.sin(alpha), np.cos(alpha), 1 / np.cos(alpha)
        radius = width.sum() / max(float(np.ptp(np.sin(alpha))), 1e-3)
        g[at.ARM_X] = own.get("arm_x", radius * np.sin(alpha))
        g[at.ARM_Y] = own.get("arm_y", -radius * np.cos(alpha))
        g[at.DEPTH], g[at.SHAPE] = own.get("h", zeros), np.sin(np.pi * np.cumsum(width) / width.sum())
        f[[at.VERTICAL, at.COHESION, at.TAN_PHI]] = own["W"], own["c"], np.tan(np.radians(own["phi"]))
        f[[at.PORE, at.HORIZONTAL, at.MOMENT]] = [own.get(name, zeros) for name in ("u", "H", "M")]
        f[at.WET] = 1.0
        below_chord = rise.sum() * (np.cumsum(width) - width / 2) - width.sum() * (np.cumsum(rise) - rise / 2)
        facts[at.BULGE] = max(below_chord.max(), 0) / (width.sum() ** 2 + rise.sum() ** 2)
        arms = np.hypot(g[at.ARM_X], g[at.ARM_Y])
        facts[at.RADIUS] = arms.mean() if np.ptp(arms) < 0.01 * arms.mean() else 0.0
        facts[at.COUNT], facts[at.LAMBDA] = len(width), np.clip(0.7 * rise.sum() / width.sum(), 0.05, 1)
        return cls(g, facts, f)

    def __repr__(self) -> str:
        return f"<SliceTable: {self.slices.shape[1]} slices>"

    def outcome(self, method: str) -> Outcome:
        number, forces = method_number(method), self.forces.copy()
        forces[at.BASIS], forces[at.ROOT] = wet.PLAIN, at.TRUE_ROOT
        fs = safety(number, self.slices, self.facts, forces, np.inf)
        basis = int(forces[at.BASIS, 0])
        on_basis = wet.solve_on(basis, number, self.slices, self.facts, forces)
        root = forces[at.ROOT, 0]
        simplified = "bishop" if self.facts[at.RADIUS] else "janbu"
        stand_in = None if root == at.TRUE_ROOT else simplified
        return Outcome(float(fs) if fs >= 0 else None, stand_in, bool(root != at.NO_ROOT), basis, forces, on_basis)

    def settled(self, method: str) -> "SliceTable":
        """With any passive forces among its weights and pushes, divided by this method's FS."""
        if not self.forces[at.HELD, 0]:
            return self
        forces, pushes = self.forces.copy(), [at.VERTICAL, at.HORIZONTAL, at.MOMENT]
        forces[pushes], forces[at.HELD] = self.outcome(method).forces[pushes], 0.0
        return replace(self, forces=forces)

    def fs(self, method: str) -> float | None:
        """None if the method finds the surface inadmissible, or has no true root on it."""
        outcome = self.outcome(method)
        return None if outcome.stand_in else outcome.fs

    def columns(self) -> dict[str, FloatArray]:
        """The inputs. W includes loads and ponded water. H acts toward the toe, with the moment M."""
        g, f = self.slices, self.forces
        return {
            "b": g[at.WIDTH],
            "h": g[at.DEPTH],
            "alpha": np.degrees(np.arctan2(g[at.SIN], g[at.COS])),
            "W": f[at.VERTICAL],
            "u": f[at.PORE],
            "c": f[at.COHESION],
            "phi": np.degrees(np.arctan(f[at.TAN_PHI])),
            "H": f[at.HORIZONTAL],
            "M": f[at.MOMENT],
            "arm_x": g[at.ARM_X],
            "arm_y": g[at.ARM_Y],
        }

    def terms(self, method: str) -> dict[str, FloatArray]:
        """Each slice's `Terms`, by name. Empty if there is no FS above zero."""
        outcome = self.outcome(method)
        if not outcome.fs or outcome.stand_in:
            return {}
        terms = METHODS[method](Bases(self.slices, self.facts, outcome.forces), outcome.on_basis)
        return terms._replace(resisting=terms.resisting * outcome.fs / outcome.on_basis)._asdict()
