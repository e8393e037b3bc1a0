"""Kernels that take a column through spells of weather, and note the worst that each leaves in the soil."""

from typing import NamedTuple

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel, kernel
from . import richards
from .retention import KS
from .richards import DRAINED, FLUX, SE, Cells, H, K, Sky

# Columns of the account, as depths of water. A spell adds its own to those of the state that it starts from.
ENTERED, LEFT = range(2)
_FIRST_STEP = 0.01  # days
_MOST_STEPS = 200_000  # in one spell
_SEEPS_FROM = 0.7  # of ks


class Spell(NamedTuple):
    """Steady weather for some `days`, in metres a day. It leads from the state numbered `start` to that `end`.

    What it does to the soil counts in the `profile` of that number, if any. If it `seeps`, soil that it keeps
    saturated from the ground down is taken to carry water parallel to the slope.
    With a `pace` it is one part of a storm of these days and this mean rain, as `pacing` divides it.
    """

    start: int
    end: int
    days: float
    rain: float
    evaporation: float = 0.0
    ponding: float = 0.0
    profile: int = -1
    seeps: bool = False
    pace: int = 0


class Record(NamedTuple):
    """A row of `states` and of `account` for each state. `rest` is Se where the soil counts as not wetted at all.

    A profile has a row for each cell. Where the column stands `on_table`, water at its bottom raises that table.
    """

    states: FloatArray
    account: FloatArray
    profiles: FloatArray
    rest: FloatArray
    on_table: bool


@inner_kernel
def _table_rise(cells: Cells, w: FloatArray) -> tuple[int, float]:
    """The first cell of the water that stands on the bottom, and the height of that water.

    What drains sideways costs the column some head, which a real hillside's water does not lose.
    """
    first = n = len(cells.dz)
    height = 0.0
    while first > 0 and w[H, first - 1] > 0:
        first -= 1
        height += cells.dz[first]
    if first == n:
        return n, max(w[H, n - 1] / cells.cos2 + cells.dz[n - 1] / 2, 0.0)
    by_its_top = height - cells.dz[first] / 2 + w[H, first] / cells.cos2
    return first, max(w[H, n - 1] / cells.cos2 + cells.dz[n - 1] / 2, by_its_top)


@kernel
def _note(cells: Cells, record: Record, seeps: bool, w: FloatArray, profile: FloatArray) -> None:
    n = len(cells.dz)
    table, rise = _table_rise(cells, w) if cells.bottom == richards.TIGHT else (n, 0.0)
    table_depth = -rise
    for i in range(n):
        table_depth += cells.dz[i]
    depth, soaked, seeping = 0.0, 0.0, 1.0 if seeps else 0.0
    for i in range(n):
        dz, own = cells.dz[i], profile[i]
        wetness = max(w[SE, i] - record.rest[i], 0.0) / max(1 - record.rest[i], 1e-9)
        if seeping > 0:
            carried = min(w[K, i], w[FLUX, i]) / cells.soils[cells.soil_of[i], KS]
            seeping = min(seeping, max(carried - _SEEPS_FROM, 0.0) / (1 - _SEEPS_FROM))
        perched = w[H, i] / cells.cos2
        if i >= table:
            perched = 0.0 if record.on_table else max(perched, depth + dz / 2 - table_depth)
        own[at.HEAD] = max(own[at.HEAD], perched, seeping * (depth + dz / 2))
        own[at.WETNESS] = max(own[at.WETNESS], wetness)
        own[at.WETNESS_ABOVE] = max(own[at.WETNESS_ABOVE], (soaked + wetness * dz / 2) / (depth + dz / 2))
        own[at.SUCTION_HEAD] = min(own[at.SUCTION_HEAD], max(-w[H, i], 0.0) * w[SE, i])
        own[at.TABLE_RISE] = max(own[at.TABLE_RISE], rise if record.on_table else 0.0)
        depth, soaked = depth + dz, soaked + wetness * dz


@kernel
def weather(cells: Cells, spells: FloatArray, tolerance: float, record: Record, w: FloatArray) -> bool:
    """`spells` has a `Spell` in each row. Returns False if some step has no solution."""
    n = len(cells.dz)
    for row in spells:
        first, last, left, profile = int(row[0]), int(row[1]), row[2], int(row[6])
        v, account, sky = record.states[last], record.account[last], Sky(row[3], row[4], row[5])
        for i in range(n):
            v[i] = record.states[first, i]
        account[ENTERED], account[LEFT] = record.account[first, ENTERED], record.account[first, LEFT]
        richards.start(cells, v, w)
        dt = _FIRST_STEP
        for _ in range(_MOST_STEPS):
            if left <= 1e-9:
                break
            taken, dt = richards.step(cells, sky, left if left < 1.2 * dt else dt, tolerance, v, w)
            if taken == 0:
                return False
            left -= taken
            account[ENTERED] += taken * w[FLUX, 0]
            account[LEFT] += taken * w[FLUX, n]
            for i in range(n):
                account[LEFT] += taken * w[DRAINED, i]
            if profile >= 0:
                _note(cells, record, row[7] > 0, w, record.profiles[profile])
        if left > 1e-9:
            return False
        if profile >= 0 and row[2] == 0:
            _note(cells, record, False, w, record.profiles[profile])
    return True
