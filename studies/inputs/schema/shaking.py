"""Earthquakes: a coefficient on a slope, a wall or a condition, and the displacement in one."""

from typing import Annotated, Self

from pydantic import model_validator

from .table import Table, one_of
from .values import WRITTEN, Ratio, Size, Value, number, read_value, value

_OF_PGA = 0.5  # SNI 8460:2017, clause 12.2.7, as others report it; not confirmed in the standard itself
Acceleration = Annotated[float, number("ratio", 0.001, 5)]  # g


class Shaken(Table):
    """`pga` is at the ground's surface, in g. A positive `kv` is downward."""

    kh: Ratio | None = None
    pga: Annotated[Value, value("ratio", 0, 2), WRITTEN] | None = None
    kv: Annotated[Value, value("ratio", -0.6, 0.6), WRITTEN] | None = None

    @model_validator(mode="after")
    def _has_one_coefficient(self) -> Self:
        if self.kh and self.pga:
            raise ValueError("Give kh or pga, and not both.")
        return self

    @property
    def kh_of_pga(self) -> Value | None:
        if not self.pga or not isinstance(given := self.pga.written, dict):
            return self.pga and read_value(_OF_PGA * self.pga.mean, self.pga.range)
        sizes = {key: _OF_PGA * given[key] for key in ("mean", "sd", "low", "mode", "high") if key in given}
        return read_value(given | sizes, self.pga.range)


class Earthquake(Table):
    """The shaking under which a slope's displacement is held to a `limit`.

    `period` is the sliding mass's own, in s, and `sa` the spectral acceleration at 1.3 or 1.5 times that.
    """

    pga: Acceleration
    magnitude: Annotated[float, number("number", 4, 9.6)] | None = None
    model: Annotated[str, one_of("jibson", "crustal", "subduction")] = "jibson"
    period: Annotated[float, number("number", 0, 2)] = 0.0
    sa: Acceleration | None = None
    limit: Size = 0.15

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.model == "jibson" and (self.period or self.sa):
            raise ValueError('Jibson\'s block is rigid, and has no period or sa. Choose "crustal" or "subduction".')
        if self.model != "jibson" and (not self.magnitude or bool(self.period) != bool(self.sa)):
            raise ValueError("This model needs a magnitude, and both period and sa or neither. Add what is missing.")
        return self
