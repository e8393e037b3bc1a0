"""One slope, one set of values: the critical surface and how its FS comes about."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from ..ground.materials import Materials, Soil
from ..ground.section import Section
from ..kernels import layout as at
from ..methods.slice_table import SliceTable
from ..showing import facts_table
from ..slices.holding import capacity_of, force_of, rooted_share
from ..slices.loading import load
from ..slices.slip import Slip
from ..slices.soaking import read_rain
from .critical import CriticalSurfaces, Surface

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class NoSolutionError(ArithmeticError):
    """No surface has an FS. `converged` is False if the iteration failed, True if all were inadmissible."""

    def __init__(self, message: str, converged: bool = True) -> None:
        super().__init__(message)
        self.converged = converged


@dataclass(frozen=True, eq=False)
class Solution:
    """The FS by one method, on its critical surface.

    If the method has no true root there, `stand_in` names the simplified method whose FS this is.
    `lifted` says that water left bases in tension, and that the rule for steep wet faces gave the FS.
    """

    fs: float
    method: str
    slip: Slip
    table: SliceTable
    stand_in: str | None = None
    lifted: bool = False

    def _facts(self) -> dict[str, str]:
        facts = {"FS": f"{self.fs:.3f}", "method": self.method, "surface": self.slip.describe()}
        facts |= {"stand_in": self.stand_in} if self.stand_in else {}
        return facts | ({"lifted": "by the rule for steep wet faces"} if self.lifted else {})

    def __repr__(self) -> str:
        return f"<Solution: {'; '.join(f'{name} {own}' for name, own in self._facts().items())}>"

    def _repr_html_(self) -> str:
        return facts_table(self._facts())

    def to_frame(self) -> "pd.DataFrame":
        """A row for each slice. The sum of `resisting` over that of `driving` is the FS."""
        import pandas as pd

        method = self.stand_in or self.method
        table = self.table.settled(method)
        return pd.DataFrame(table.columns() | table.terms(method))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The surface and its slices, on its section."""
        from ..plots import plot_solution

        return plot_solution(self, ax)


def slice_table(slip: Slip, materials: Materials) -> SliceTable:
    """The slices of `slip` under the first sample of `materials`."""
    packed = materials.packed(slip.view.section.bottom)
    forces = np.zeros((at.FORCES, slip.slices.shape[1]))
    (sample,) = packed.rows(slice(1))
    if materials.profiles:
        read_rain(slip.view.ground, slip.slices, slip.slices.shape[1], sample, forces)
    load(slip.view.ground, slip.slices, slip.facts, sample, packed.fields[0], forces)
    return SliceTable(slip.slices, slip.facts, forces)


class Hold(NamedTuple):
    """What one of the works does on a slip, and what `limit` it meets: "none" if the base does not cut it.

    An element or a row of piles gives its `force` in kN/m, before any division by F. For roots it is their cohesion
    times the length of base in them, which is the `share` of the whole.
    """

    force: float
    limit: Literal["none", "strength", "pull_out", "stripping", "soil", "slack"]
    share: float = 0.0


def holds_on(slip: Slip, materials: Materials) -> list[Hold]:
    """Under the first sample of `materials`."""
    ground, g, forces = slip.view.ground, slip.slices, slice_table(slip, materials).forces
    (sample,), lengths = materials.packed(slip.view.section.bottom).rows(slice(1)), g[at.WIDTH] * g[at.SECANT]
    found = []
    for number, (row, crossing) in enumerate(
        zip(ground.works, slip.facts[at.FACTS :].reshape(-1, at.PER_CROSSING), strict=True)
    ):
        strength, _, bond = sample[capacity_of(ground, number) :][: at.PER_WORK].tolist()
        if row[at.KIND] == at.ROOTS:
            rooted = float(lengths @ [rooted_share(row, g, i) for i in range(len(lengths))])
            found.append(Hold(strength * rooted, "strength" if rooted else "none", rooted / float(lengths.sum())))
        elif crossing[at.FROM_END] < 0:
            found.append(Hold(0.0, "none"))
        elif (acting := float(np.hypot(crossing[at.RIGHT], crossing[at.UP]))) < 0.999:
            found.append(Hold(acting * force_of(ground, g, slip.facts, sample, forces, number), "slack"))
        elif (force := force_of(ground, g, slip.facts, sample, forces, number)) >= strength:
            found.append(Hold(force, "strength"))
        elif row[at.KIND] == at.PILES:
            found.append(Hold(force, "soil"))
        else:
            found.append(Hold(force, "pull_out" if force >= bond * crossing[at.TO_TAIL] * (1 - 1e-9) else "stripping"))
    return found


def factor_of_safety(
    section: Section,
    materials: Materials | Soil | Sequence[Soil],
    method: str = "bishop",
    surface: Surface = "circular",
) -> Solution:
    """Search for the critical surface, or solve the given one, for single values of the materials.

    With no loads or shaking, a soil for each layer will do for the `materials`.
    A given surface on which the method does not converge at all is refused.
    """
    if not isinstance(materials, Materials):
        materials = Materials((materials,) if isinstance(materials, Soil) else tuple(materials))
    surfaces = CriticalSurfaces(section, method, surface)
    fs, (slip, *_) = surfaces.search(materials)
    if not slip:
        raise NoSolutionError(f"{method} found no admissible surface. Check the ground, the crack and min_depth.")
    given = [slice_table(own, materials).outcome(method) for own in surfaces.slips]
    if given and not any(own.converged for own in given if own.fs is not None):
        raise NoSolutionError(f"{method} did not converge on this surface. Try bishop or janbu.", converged=False)
    table = slice_table(slip, materials)
    outcome = table.outcome(method)
    return Solution(float(fs[0]), method, slip, table, outcome.stand_in, outcome.lifted)
