"""A soil's water retention curve, measured or taken from a named soil."""

from typing import Annotated, Any, NamedTuple, Self

from pydantic import model_validator

from ...language.errors import quote, suggest
from .table import Table, one_of
from .values import WRITTEN, Ratio, Value, value


class NamedSoil(NamedTuple):
    """Van Genuchten's constants, with alpha in 1/m and ks in m/s."""

    alpha: float
    n: float
    theta_s: float
    theta_r: float
    ks: float | None = None


NAMED_SOILS = {
    # The means of Carsel and Parrish (1988).
    "sandy_loam": NamedSoil(7.5, 1.89, 0.41, 0.065, 1.2e-5),
    "loam": NamedSoil(3.6, 1.56, 0.43, 0.078, 2.9e-6),
    "silt_loam": NamedSoil(2.0, 1.41, 0.45, 0.067, 1.25e-6),
    # By Hodnett and Tomasella's (2002) regression for tropical soils, on textures that are our guess.
    "red_clay": NamedSoil(2.5, 1.43, 0.55, 0.28),
    "volcanic_ash": NamedSoil(1.7, 1.33, 0.63, 0.22),
}
_ASSUMED_COV = {"alpha": 0.5, "n": 0.06, "theta_s": 0.1, "ks": 1.0}


def assumed_of(soil: NamedSoil, key: str) -> dict[str, Any]:
    return {"mean": getattr(soil, key), "cov": _ASSUMED_COV[key], "assumed": True}


class Retention(Table):
    """A curve that is `named` takes whatever is left out from that soil."""

    model: Annotated[str, one_of("van_genuchten", "gardner")] = "van_genuchten"
    alpha: Annotated[Value, value("per_length", 0.01, 100), WRITTEN]
    n: Annotated[Value, value("number", 1.05, 10), WRITTEN] | None = None
    theta_s: Ratio
    theta_r: Ratio
    named: Annotated[str, one_of(*NAMED_SOILS)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _filled_in(cls, given: object) -> object:
        given = {"named": given} if isinstance(given, str) else given
        if not isinstance(given, dict) or "named" not in given:
            return given
        if not (soil := NAMED_SOILS.get(name := str(given["named"]))):
            raise ValueError(f"{quote(name)} is not known. {suggest(name, NAMED_SOILS)}")
        return {key: assumed_of(soil, key) for key in ("alpha", "n", "theta_s")} | {"theta_r": soil.theta_r} | given

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.n is None) != (self.model == "gardner"):
            raise ValueError("Van Genuchten's curve needs n, and Gardner's takes none. Check the model.")
        if self.theta_s.mean < self.theta_r.mean + 0.01:
            raise ValueError("The water content theta_s must be above theta_r. Swap them.")
        return self
