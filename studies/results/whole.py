"""All the results of a run, and the file that holds them."""

import html
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import ValidationError

from ..language import Language
from ..language.errors import refuse
from .base import Brief, Record
from .cautions import Caution, Cautioned, Weight
from .probability import Assessed
from .risk import Annual, Fragility, SlopeRisk
from .slopes import SlopeResult
from .walls import WallResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

FORMAT = 1
_ROWS_IN_A_NOTEBOOK = 60
Fault = Literal["study", "lereng", "computer"]


class NotComputed(Record):
    """`cause` is the `reason` in English. `fault` says where it lies: in the study, in Lereng or in the computer."""

    name: str
    cause: str
    reason: Caution | None = None
    fault: Fault = "study"

    @classmethod
    def because(cls, name: str, reason: Caution, fault: Fault) -> Self:
        return cls(name=name, cause=reason.english, reason=reason, fault=fault)

    @property
    def cautions(self) -> list[Caution]:
        return [self.reason or Caution.of_sentence(self.cause)]


class Results(Brief, Cautioned):
    """Everything that a run finds."""

    format: int = FORMAT
    version: str = ""
    title: str = ""
    seed: int = 1
    results: list[SlopeResult] = []
    walls: list[WallResult] = []
    annual: list[Annual] = []
    fragility: list[Fragility] = []
    risk: list[SlopeRisk] = []
    failed: list[NotComputed] = []

    @property
    def assessed(self) -> list[SlopeResult | WallResult]:
        return [*self.results, *self.walls]

    def brief(self) -> str:
        counts = {"slopes": len({own.slope for own in self.results}), "walls": len({own.wall for own in self.walls})}
        counts |= {"conditions": len({own.condition for own in self.assessed}), "failed": len(self.failed)}
        return ", ".join([repr(self.title[:60]), *(f"{name} {count}" for name, count in counts.items() if count)])

    def _repr_html_(self) -> str:
        say, table = Language(), self.to_frame()
        if "pf" in table:
            table["pf"] = [own.pf_text for own in self.assessed] + [""] * len(self.failed)
            table["beta"] = [say.beta(own.beta) for own in self.assessed] + [""] * len(self.failed)
        kept = [key for key in table if key in ("slope", "wall", "condition") or key.startswith("fs_")]
        kept += [key for key in ("pf", "beta", "most_important") if key in table]
        shown = table[kept].to_html(
            index=False,
            na_rep="",
            float_format="{:.3f}".format,
            max_rows=_ROWS_IN_A_NOTEBOOK,
        )
        notes = [say("{} could not be computed, and must not be taken as safe.", own.name) for own in self.failed[:9]]
        if any(own.assumed for own in self.assessed):
            notes.append("* " + say("The scatter is assumed, not measured, and Pf depends strongly on it."))
        grave = (each for own in (self, *self.assessed) for each in own.cautions if each.weight is Weight.GRAVE)
        notes += list(dict.fromkeys(own.english for own in grave))[:9]
        return str(shown) + "".join(f"<p>{html.escape(own)}</p>" for own in notes)

    def plot(self, figure: Literal["pf", "fs"] | None = None, ax: "Axes | None" = None) -> "Axes":
        """Each slope and wall in each condition, the worst first. The `figure` is Pf, if all have one."""
        from .plots import plot_results

        return plot_results(self, figure, ax)

    def add(self, other: "Results") -> None:
        for key in ("results", "walls", "annual", "fragility", "risk", "failed"):
            getattr(self, key).extend(getattr(other, key))
        self.warnings += [warning for warning in other.warnings if warning not in self.warnings]
        self.cautions += [caution for caution in other.cautions if caution not in self.cautions]

    def risk_by_house(self) -> dict[str, float]:
        """The greatest first. A house listed under two slopes bears the risk of both."""
        total: dict[str, float] = {}
        for own in (exposure for risk in self.risk for exposure in risk.exposures):
            total[own.name] = total.get(own.name, 0.0) + own.risk
        return dict(sorted(total.items(), key=lambda item: -item[1]))

    def endangering(self, limit: float) -> set[str]:
        """The slopes that bring at least a hundredth of some risk that is beyond the limit."""
        total = self.risk_by_house()
        each = (own for risk in self.risk for own in risk.exposures)
        return {own.slope for own in each if total[own.name] > limit and own.risk >= total[own.name] / 100}

    def rows(self) -> list[dict[str, Any]]:
        """One flat row per slope and condition, then per wall and condition, then per slope not computed."""
        slopes = [_row({"slope": r.slope, "condition": r.condition}, r.fs, r) for r in self.results]
        annual = {own.slope: own.best for own in self.annual}
        for row, result in zip(slopes, self.results, strict=True):
            row |= {"annual_pf": annual[result.slope]} if result.slope in annual else {}
            row |= {} if result.pf_given_survival is None else {"pf_given_survival": result.pf_given_survival}
            row |= {f"ky_{method}": own for method, own in result.ky.items()}
            row |= result.model_dump(include={"ky_along_seam", "ky_of_wall"}, exclude_none=True)
            row |= {"displacement_chance": result.displacement.chance} if result.displacement else {}
        walls = [
            _row({"wall": w.wall, "condition": w.condition}, {k: c.fs for k, c in w.every_check.items()}, w)
            for w in self.walls
        ]
        return slopes + walls + [{"slope": own.name, "warnings": own.cause} for own in self.failed]

    def to_frame(self) -> "pd.DataFrame":
        """`rows` as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.rows())

    def to_json(self) -> str:
        return self.model_dump_json()


def _row(names: dict[str, str], fs: dict[str, float | None], result: Assessed) -> dict[str, Any]:
    low, high = result.pf_interval or (None, None)
    return {
        **names,
        **{f"fs_{key}": value for key, value in fs.items()},
        "pf": result.pf,
        "pf_low": low,
        "pf_high": high,
        "beta": result.beta,
        "engine": result.engine,
        "form_beta": result.form.beta if result.form else None,
        "most_important": result.importance[0].name if result.importance else None,
        "scatter_assumed": bool(result.assumed),
        "warnings": " ".join(result.warnings),
    }


def read_results(path: str | PathLike[str]) -> Results:
    """Open a stored `results.json`."""
    try:
        results = Results.model_validate_json(Path(path).read_bytes())
    except (OSError, ValidationError):
        raise refuse(path, "This cannot be read as Lereng's results. Run the study again.") from None
    if results.format > FORMAT:
        raise refuse(path, f"This version of Lereng reads format {FORMAT}. Write that, or update Lereng.")
    return results
