"""The slices of a critical surface, from which an engineer can compute its FS again."""

from typing import NamedTuple

import numpy as np

from ...models import NoSolutionError, factor_of_safety
from ...models.arrays import FloatArray
from ..inputs.schema.study import Study
from ..language import Language
from ..results.slopes import SlopeResult
from ..scenario.conditions import rule_in
from ..scenario.resolving import resolve_slope
from ..scenario.slopes import SectionScenario
from ..scenario.variables import MEANS


class Column(NamedTuple):
    header: str
    unit: str
    values: FloatArray
    spec: str


class Workings(NamedTuple):
    """`method` is the one that gave the FS. With `has_arms` the columns hold each slice's lever arms too."""

    method: str
    columns: list[Column]
    resisting: float
    driving: float
    has_arms: bool
    is_lifted: bool
    driving_is: str


def _driving_is(method: str, is_circle: bool, has_arms: bool) -> str:
    """Where the printed columns are enough for it. docs/methods.md has the other cases."""
    if method.startswith("janbu"):
        return "W tan α + H" if has_arms else "W tan α"
    if not is_circle:
        return ""
    return "W sin α + H cos α − M / R" if has_arms else "W sin α"


def workings(say: Language, part: Study, result: SlopeResult) -> Workings | None:
    """None for an infinite slope, and where the FS is not a ratio of sums or is not the result's."""
    scenario = resolve_slope(part, part.slopes[0], rule_in(part, result.condition))
    if not isinstance(scenario, SectionScenario):
        return None
    try:
        solution = factor_of_safety(scenario.section, scenario.materials(MEANS), scenario.methods[0], scenario.surface)
    except NoSolutionError:
        return None
    method = solution.stand_in or solution.method
    table = solution.table.settled(method)
    given, terms = table.columns(), table.terms(method)
    if not terms or not np.isclose(solution.fs, result.first_fs, rtol=1e-3):
        return None
    edges = solution.slip.points[: len(given["b"]) + 1, 0]
    columns = [
        Column("x", "m", (edges[:-1] + edges[1:]) / 2, ".2f"),
        Column("b", "m", given["b"], ".3f"),
        Column("α", "°", given["alpha"], ".2f"),
        Column("W", "kN/m", given["W"], ".2f"),
        Column("u", "kPa", given["u"], ".2f"),
        Column("c", "kPa", given["c"], ".2f"),
        Column("φ", "°", given["phi"], ".2f"),
    ]
    arms = np.hypot(given["arm_x"], given["arm_y"])
    is_circle = bool(np.ptp(arms) < 0.01 * arms.mean())
    has_arms = bool(not is_circle or given["H"].any() or given["M"].any())
    if has_arms:
        columns += [Column("H", "kN/m", given["H"], ".2f"), Column("M", "kNm/m", given["M"], ".2f")]
        columns += [Column("rx", "m", given["arm_x"], ".2f"), Column("ry", "m", given["arm_y"], ".2f")]
    columns.append(Column(say("Resisting"), "kN/m", terms["resisting"], ".2f"))
    columns.append(Column(say("Driving"), "kN/m", terms["driving"], ".2f"))
    sums = float(terms["resisting"].sum()), float(terms["driving"].sum())
    return Workings(method, columns, *sums, has_arms, solution.lifted, _driving_is(method, is_circle, has_arms))
