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
