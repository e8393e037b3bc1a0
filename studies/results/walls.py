"""A wall in one condition."""

from .base import Brief, Finite, Record
from .probability import Assessed, Probability


class Check(Probability):
    fs: Finite = None
    required: float
    share: Finite = None

    @property
    def passes(self) -> bool:
        return self.fs is None or self.fs >= self.required


class Joint(Record):
    height: float
    sliding: float
    overturning: float


class WallResult(Brief, Assessed):
    """In a slope, `through` is the FS of the ground behind it where the wall itself gives way."""

    wall: str
    condition: str
    checks: dict[str, Check]
    governing: str
    joints: list[Joint] = []
    eccentricity: Finite
    eccentricity_limit: float
    eccentricity_exceeded: Finite = None
    base_pressure: Finite
    forces: dict[str, Finite]
    stone: float
    through: Check | None = None

    def brief(self) -> str:
        checks = ", ".join(f"{key} {own.fs:.2f}" for key, own in self.every_check.items() if own.fs is not None)
        return f"{self.wall!r}, {self.condition!r}, {checks}, Pf {self.pf_text}"

    @property
    def every_check(self) -> dict[str, Check]:
        return self.checks | ({"through": self.through} if self.through else {})

    @property
    def centred(self) -> bool:
        return self.eccentricity is not None and abs(self.eccentricity) <= self.eccentricity_limit

    @property
    def passes(self) -> bool:
        return self.centred and all(check.passes for check in self.every_check.values())
