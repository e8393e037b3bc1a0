"""FS and Pf over a range of one input."""

from .base import Finite, Interval, Record
from .cautions import Cautioned
from .verdict import Level
from .whole import FORMAT, NotComputed


class SweepPoint(Record):
    """A slope or a wall in one condition, at one `value`. A wall's `fs` is the least of its checks, which is `by`."""

    name: str
    kind: str
    condition: str
    value: float
    fs: Finite
    by: str
    required_fs: float
    pf: Finite
    pf_interval: Interval | None
    assumed: bool
    verdict: Level


class Sweep(Cautioned):
    """`key` is as it was asked for, and `changed` has the full key of each input that took the `values`."""

    format: int = FORMAT
    key: str
    changed: list[str]
    values: list[float]
    points: list[SweepPoint]
    failed: list[NotComputed]
