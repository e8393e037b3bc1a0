"""The answer that follows a drag: one slope's shape, its critical surface and its FS, in one condition."""

import contextlib
from typing import Any

from ...models import GeometryError, NoSolutionError, factor_of_safety
from ..analysis.mechanisms import surface_of
from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import InputError
from ..running.assessment import part_name
from ..scenario.resolving import scenarios_of
from ..scenario.slopes import InfiniteScenario, SlopeScenario
from ..scenario.variables import MEANS
from .faults import Reply
from .folder import Folder, Tables
from .questions import Question
from .shapes import plane_of, shape_of
from .wording import factor


def sketch(folder: Folder, question: Question) -> Reply:
    chosen, say = question.chosen_in(_study(folder, question)), question.say
    (scenario,) = scenarios_of(chosen.part, [chosen.condition])
    found = {
        "name": part_name(chosen.part),
        "sections": chosen.sections,
        "condition": chosen.condition,
        "conditions": [{"name": own, "label": say.condition(own)} for own in chosen.part.all_conditions],
        "shape": shape_of(chosen.part, scenario),
    }
    return found | (at_means(say, scenario.slope) if scenario.slope else {})


def at_means(say: Language, slope: SlopeScenario) -> Reply:
    required = slope.heading.required_fs
    if isinstance(slope, InfiniteScenario):
        fs = factor(say, float(slope.fs(MEANS).item()), required)
        return {"fs": fs, "method": say.method("infinite_slope"), "surface": plane_of(slope)}
    method = slope.methods[0]
    try:
        solution = factor_of_safety(slope.section, slope.materials(MEANS), method, slope.surface)
    except (GeometryError, NoSolutionError) as error:
        return {"no_solution": say(str(error))}
    surface = surface_of(solution.slip).points
    return {"fs": factor(say, solution.fs, required), "method": say.method(method), "surface": surface}


def _study(folder: Folder, question: Question) -> Study:
    """To check a whole village and its rain record takes too long for a drag. Faults are always the whole study's."""
    if question.kind == "slopes" and not isinstance(question.item.get("ground"), str | dict):
        with contextlib.suppress(InputError, LookupError, TypeError, AttributeError):
            return question.checked(folder, _narrowed(question))
    return question.checked(folder)


def _narrowed(question: Question) -> Tables:
    """Without the other slopes and their soils. Rain moves no FS, and is kept only for the houses."""
    whole, slope = question.document.tables, question.item

    def on_it(key: str) -> list[Any]:
        return [own for own in whole.get(key, []) if own.get("slope") == slope["name"]]

    walls = on_it("walls")
    used = [slope.get("soil"), *(own["soil"] for own in slope.get("layers", []))]
    used += [own[key] for own in walls for key in ("backfill", "foundation")]
    tables: Tables = {key: whole[key] for key in ("format", "analysis", "conditions") if key in whole}
    tables |= {"slopes": [slope], "walls": walls, "soils": {name: whole["soils"][name] for name in used if name}}
    if houses := {key: found for key in ("houses", "roads") if (found := on_it(key))}:
        tables |= houses | ({"rain": whole["rain"]} if "rain" in whole else {})
    return question.document.model_copy(update={"tables": tables}).settled()
