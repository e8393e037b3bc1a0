"""The faults of a study that show only once its conditions are applied."""

import difflib
from collections.abc import Iterator

from ...models import GeometryError
from ...models.search.critical import CriticalSurfaces
from ..inputs.schema.consistency import Found
from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..language.errors import quote
from .conditions import USUAL_NAMES, Rule, rules_of
from .resolving import resolve_slope
from .slopes import SectionScenario


def faults(study: Study) -> Found:
    rules = rules_of(study)
    redraws = any(rule.loads or rule.line for rule in rules)
    built_on = {wall.slope for wall in study.walls}
    built_on |= {slope.name for slope in study.slopes if slope.reinforcement or slope.piles or slope.plants}
    unchecked = [slope for slope in study.slopes if redraws or slope.name in built_on or not slope.surface.search]
    for part in study.parts(unchecked):
        for rule in rules:
            yield from _slope(part, part.slopes[0], rule)


def _slope(study: Study, slope: Slope, rule: Rule) -> Found:
    place = f"slopes[{quote(slope.name)}]"
    try:
        scenario = resolve_slope(study, slope, rule)
    except GeometryError as error:
        yield place, str(error)
        return
    try:
        if isinstance(scenario, SectionScenario):
            CriticalSurfaces(scenario.section, "bishop", scenario.surface)
    except GeometryError as error:
        yield f"{place}.surface", str(error)


def remarks(study: Study) -> Iterator[str]:
    """A condition's name that may be a misspelling of a usual one, or that only sounds saturated."""
    for name, condition in study.conditions.items():
        near = difflib.get_close_matches(name.lower(), USUAL_NAMES, n=1, cutoff=0.65)
        near = near or [usual for usual in ("saturated", "jenuh") if usual in name.lower()]
        if near and near[0] != name.lower() and not (condition.gamma or condition.water):
            yield f"The condition {quote(name)} is taken as wet. Did you mean {quote(near[0])}?"
