"""The numbers that results are made of."""

import math
from typing import Annotated

from pydantic import BeforeValidator

Point = tuple[float, float]
Interval = tuple[float, float]
Finite = Annotated[float | None, BeforeValidator(lambda x: x if x is None or math.isfinite(x) else None)]
