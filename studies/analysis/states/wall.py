"""A wall, which fails when any of its checks does."""

import functools

import numpy as np

from ....models.arrays import FloatArray, Number
from ....models.kernels.threads import over_rows
from ....models.walls.checks import WallChecks, check_stacks
from ...scenario.variables import Draw
from ...scenario.walls import WallScenario
from .base import LimitState, SlopeState

OVERALL = "overall"
_BLOCK = 8192
_LARGE_BATCH, _KEPT_BATCHES = 2000, 4


def margin_of(fs: Number) -> Number:
    """Zero at FS = 1 and bounded, so that a check that nothing drives does not swamp the ranking."""
    return (fs - 1) / (fs + 1)


class WallState(LimitState):
    """With `overall`, the state of the slope that it stands in, that is one more check."""

    def __init__(self, scenario: WallScenario, overall: SlopeState | None = None) -> None:
        self.scenario, self.variables, self.overall = scenario, scenario.variables, overall
        self.shape = scenario.structure.shape
        self.eccentricity_limit = scenario.structure.required.eccentricity * self.shape.stacks[0].contact
        self._kept: dict[int | None, dict[str, FloatArray]] = {}
        self.checks = ["sliding", "overturning", "bearing"]
        if len(self.shape.courses) > 1:
            self.checks.append("joints")
        if overall:
            self.checks.append(OVERALL)

    def solve(self, draw: Draw, with_joints: bool = True) -> WallChecks:
        stacks = self.shape.stacks if with_joints else self.shape.stacks[:1]
        with np.errstate(all="ignore"):
            return check_stacks(self.shape, stacks, self.scenario.materials(draw), self.scenario.wedges)

    def own_fs(self, draw: Draw, with_joints: bool) -> dict[str, FloatArray]:
        """Each check but overall stability, and the eccentricity's limit over its value.

        The estimate of each check starts from the same samples, so the first large batches are kept.
        """
        key = hash(b"".join(own.tobytes() for own in draw.samples.values())) if draw.samples else None
        if key in self._kept:
            return self._kept[key]
        found = self._own_fs(draw, with_joints)
        has_all = with_joints or len(self.shape.courses) == 1
        if has_all and draw.count >= _LARGE_BATCH and len(self._kept) < _KEPT_BATCHES:
            self._kept[key] = found
        return found

    def _own_fs(self, draw: Draw, with_joints: bool) -> dict[str, FloatArray]:
        found = {name: np.empty(draw.count) for name in ("sliding", "overturning", "bearing", "joints", "eccentricity")}
        limit = self.eccentricity_limit

        def task(rows: slice) -> None:
            own = self.solve(draw.rows(rows), with_joints)
            found["sliding"][rows] = own.sliding
            found["overturning"][rows] = own.overturning
            found["bearing"][rows] = own.bearing
            found["joints"][rows] = functools.reduce(
                np.minimum, own.joint_sliding + own.joint_overturning, np.array(np.inf)
            )
            with np.errstate(all="ignore"):
                found["eccentricity"][rows] = np.nan_to_num(limit / np.maximum(np.abs(own.eccentricity), 1e-3 * limit))

        over_rows(task, draw.count, _BLOCK // 8 if self.scenario.wedges else _BLOCK)
        return found

    def margins(self, draw: Draw, checks: list[str]) -> FloatArray:
        """A row for each of the `checks`."""
        fs = {} if checks == [OVERALL] else self.own_fs(draw, with_joints="joints" in checks)
        if self.overall and OVERALL in checks:
            fs[OVERALL] = np.atleast_1d(self.overall.margin(draw)) + 1
        return np.array(np.broadcast_arrays(*(margin_of(fs[name]) for name in checks)))

    def margin(self, draw: Draw) -> Number:
        return np.asarray(self.margins(draw, self.checks).min(axis=0))

    def required(self, check: str) -> float:
        if check == OVERALL:
            return self.scenario.heading.required_fs
        return float(getattr(self.scenario.structure.required, check))
