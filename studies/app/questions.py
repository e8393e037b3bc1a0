"""What the page asks about: one slope or wall of a study, in one of its conditions."""

from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

from ..inputs.schema.slopes import Slope
from ..inputs.schema.study import Study
from ..inputs.schema.walls import Wall
from ..language import Language
from ..language.errors import printable
from ..running.loading import from_tables
from ..scenario.conditions import WaterRule, rules_of
from .document import Document
from .folder import Folder, Tables
from .refusals import Refusal


class Asked(BaseModel):
    lang: Literal["en", "id"] = "en"

    @property
    def say(self) -> Language:
        return Language(self.lang)


class AboutStudy(Asked):
    document: Document

    def checked(self, folder: Folder, tables: Tables | None = None) -> Study:
        """The whole study, or these `tables` of it, as `lereng run` loads it."""
        tables = self.document.settled() if tables is None else tables
        folder.check_links(tables)
        return from_tables(tables, folder.file(self.document.name))


class Chosen(NamedTuple):
    """A survey file of several sections makes a slope of each. `sections` then has their names."""

    part: Study
    condition: str
    sections: list[str]


class Question(AboutStudy):
    """About the item at `index` among the study's slopes or its walls."""

    kind: Literal["slopes", "walls"] = "slopes"
    index: int = Field(0, ge=0)
    section: str = ""
    condition: str = ""

    @property
    def item(self) -> Tables:
        items = self.document.tables.get(self.kind)
        if not (isinstance(items, list) and self.index < len(items) and isinstance(items[self.index], dict)):
            raise Refusal("nothing_to_draw")
        found: Tables = items[self.index]
        return found

    def chosen_in(self, study: Study) -> Chosen:
        items: dict[str, Slope | Wall] = {own.name: own for own in study.slopes}
        if self.kind == "walls":
            items = {own.name: own for own in study.walls if not own.slope}
        name, sections = _name_of(self.item), []
        if name not in items:
            typed = set(map(_name_of, self.document.tables[self.kind]))
            sections = [own for own in items if own.startswith(f"{name} ") and own not in typed]
            name = self.section if self.section in sections else next(iter(sections), name)
        if name not in items:
            raise Refusal("nothing_to_draw")
        condition = self.condition if self.condition in study.all_conditions else _usual_condition(study)
        return Chosen(study.only(items[name]), condition, sections)


def _usual_condition(study: Study) -> str:
    """The first with water, if any has. A dry slope's figures would reassure."""
    rules = rules_of(study)
    return next((own for own in rules if own.water is not WaterRule.NONE), rules[0]).name


def _name_of(item: object) -> str:
    """As the schema reads it."""
    return printable(item.get("name")).strip() if isinstance(item, dict) else ""
