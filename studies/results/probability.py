"""A Pf with its standing, and the ranking behind it."""

from ..language import Language
from .base import Finite, Interval, Record
from .cautions import Cautioned


class DesignPoint(Record):
    beta: float
    values: dict[str, float]


class Form(Record):
    converged: bool
    beta: Finite = None
    pf: Finite = None
    pf_system: Finite = None
    design_points: list[DesignPoint] = []


class Importance(Record):
    name: str
    sobol_total: Finite = None
    sobol_first: Finite = None
    sobol_total_interval: Interval | None = None
    alpha2: Finite = None
    shapley: Finite = None
    failure_shift: Finite = None
    pf_if_measured: Interval | None = None

    @property
    def share(self) -> float:
        """The figure that the ranking goes by."""
        return next((x for x in (self.shapley, self.sobol_total, self.failure_shift) if x is not None), 0.0)


class Probability(Record):
    pf: Finite = None
    pf_interval: Interval | None = None
    beta: Finite = None
    engine: str | None = None
    evaluations: int = 0
    invalid: int = 0

    @property
    def pf_or_bound(self) -> float:
        """No failure seen is not a Pf of zero. With nothing random there is no Pf to judge."""
        return self.pf_interval[1] if self.pf == 0 and self.pf_interval else self.pf or 0.0


class Ranked(Probability):
    form: Form | None = None
    importance: list[Importance] = []

    @property
    def has_ranking(self) -> bool:
        """Where FS is the same in every sample, as at its cap or at 0, no input has a share."""
        return any(own.share >= 0.005 for own in self.importance)


class Assessed(Cautioned, Ranked):
    assumed: list[str] = []

    @property
    def pf_text(self) -> str:
        """With a star if its scatter is assumed."""
        return Language().estimate(self.pf, self.pf_interval) + "*" * bool(self.assumed)
