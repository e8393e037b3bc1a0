"""What every record of results is made of."""

import math
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict

Point = tuple[float, float]
Interval = tuple[float, float]
Finite = Annotated[float | None, BeforeValidator(lambda x: x if x is None or math.isfinite(x) else None)]


class Record(BaseModel):
    """Built once, and never changed."""

    model_config = ConfigDict(frozen=True)


class Brief:
    """For what would else print as thousands of characters."""

    def brief(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.brief()}>"

    __str__ = __repr__
