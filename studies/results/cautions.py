"""What a reader should know before trusting a number, as a code with its values."""

from enum import IntEnum
from typing import Any, Self

from pydantic import BaseModel, model_validator

from ..language import Language
from ..language.cautions import SENTENCE, wordings
from .base import Record

Detail = int | float | str | list[int]


class Weight(IntEnum):
    """The weightiest is first. A grave caution can change the verdict."""

    GRAVE = 0
    USUAL = 1
    SLIGHT = 2


class Caution(Record):
    """`language/cautions.toml` has the words for each code."""

    code: str
    values: dict[str, Detail] = {}

    @classmethod
    def of_sentence(cls, text: str) -> Self:
        return cls(code=SENTENCE, values={"text": text})

    @property
    def english(self) -> str:
        return Language().caution(self)

    @property
    def weight(self) -> Weight:
        return Weight[wordings().get(self.code, {}).get("weight", "usual").upper()]

    def __hash__(self) -> int:
        return hash((self.code, str(self.values)))


def caution(code: str, /, **values: Detail) -> Caution:
    return Caution(code=code, values=values)


class Cautioned(BaseModel):
    """`warnings` are the `cautions` in English. Give either, and the other follows."""

    warnings: list[str] = []
    cautions: list[Caution] = []

    @model_validator(mode="before")
    @classmethod
    def _has_both(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        if "warnings" not in given:
            cautions = list(dict.fromkeys(map(Caution.model_validate, given.get("cautions", ()))))
            return given | {"cautions": cautions, "warnings": [own.english for own in cautions]}
        if "cautions" not in given and isinstance(given["warnings"], list):
            return given | {"cautions": [Caution.of_sentence(text) for text in given["warnings"]]}
        return given
