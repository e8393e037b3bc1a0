"""What a slope's annual Pf leaves out. Where it leaves out much, it clears no house."""

from typing import NamedTuple

from ..inputs.schema.study import Study
from ..results.cautions import Weight
from ..results.whole import Results
from ..scenario.conditions import rules_of
from .verdicts import Standing

_NO_FIGURE = ("annual_without_scatter", "survival_rules_out_failure")
_FAR_LIKELIER = 2  # than the annual Pf


class Yearly(NamedTuple):
    """`left_out` are conditions that have no share of the years, and in which the slope may well fail.

    It `is_doubted` if a caution on its years can change its verdict.
    """

    is_known: bool
    left_out: list[str]
    is_doubted: bool
    lacks_scatter: bool

    @property
    def clears_houses(self) -> bool:
        return self.is_known and not self.left_out


def _without_a_share(study: Study) -> set[str]:
    """Storms stand for all the weather, but for no earthquake."""
    has_storms = bool(study.rain and (study.rain.record or study.rain.return_periods))
    rules = (own for own in rules_of(study) if own.annual_probability is None)
    return {own.name for own in rules if own.is_shaken or not has_storms}


def yearly_of(study: Study, results: Results, slopes: list[Standing]) -> dict[str, Yearly]:
    grave = [own for own in results.cautions if own.weight is Weight.GRAVE]
    doubted = {own.values.get("slope") for own in grave if "slope" in own.values}
    no_figure = {own.values["slope"] for own in grave if own.code in _NO_FIGURE}
    uncounted, found = _without_a_share(study), {}
    for slope in slopes:
        annual = slope.annual.best if slope.annual else 0.0
        notable = max(_FAR_LIKELIER * annual, study.risk.limit)
        chances = [(own.condition, max(own.pf_or_bound, own.pf is None and own.first_fs < 1)) for own in slope.results]
        chances += [(own.condition, own.pf_or_bound) for own in slope.judged.likeliest]
        left_out = list(dict.fromkeys(name for name, pf in chances if name in uncounted and pf > notable))
        is_known = not slope.judged.doubts and (slope.name not in no_figure or annual > study.analysis.max_pf)
        found[slope.name] = Yearly(is_known, left_out, slope.name in doubted, slope.name in no_figure)
    return found


def not_known(study: Study, results: Results, slopes: list[Standing]) -> set[str]:
    """The slopes whose annual Pf is small only because it leaves out their danger. No view prints it."""
    yearly = yearly_of(study, results, slopes)
    small = (own.name for own in slopes if own.annual and own.annual.best <= study.analysis.max_pf)
    return {name for name in small if not yearly[name].clears_houses}


def without_assurance(study: Study, results: Results, slopes: list[Standing]) -> set[str]:
    """The slopes for which no setback, and no risk left by a measure, can be called tolerable."""
    return {
        name for name, own in yearly_of(study, results, slopes).items() if own.lacks_scatter or not own.clears_houses
    }


def not_cleared(study: Study, results: Results, slopes: list[Standing]) -> set[str]:
    """The houses and roads whose risk is within the limit only as far as it is known."""
    in_doubt = {name for name, own in yearly_of(study, results, slopes).items() if not own.clears_houses}
    in_doubt |= {own.name for own in results.failed}
    risks = results.risk_by_house()
    return {own.name for own in study.exposed if own.slope in in_doubt and risks.get(own.name, 0) <= study.risk.limit}
