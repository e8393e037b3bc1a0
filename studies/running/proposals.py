"""Each measure's design as a study of its own, assessed in full beside the slope as it stands."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from ..design.search import Outcome, design_conditions, design_part, in_full
from ..inputs.schema.study import Study
from ..results.verdict import Level, Verdict, Years, verdict_of
from ..results.whole import Results
from ..risk.fragility import pf_after_a_wet_season
from ..risk.prospect import high_annual_pf
from .assessment import assess_part, part_name

_ASSUMPTIONS = {
    "wall": (
        "The wall is backfilled with compacted soil like that behind it, and its filter and drain must be kept working."
    ),
    "cut": (
        "Loads on ground that is dug go to the new crest, and the new face must be protected from erosion. "
        "Any reinforcement, piles and plants there are lost."
    ),
    "drain": "The drains must hold this level in the worst storm, and be kept working.",
    "nails": "Pull-out tests must prove the bond that is assumed, and the plates need a facing that can bear them.",
    "piles": "Only the upper two thirds of a pile were counted in the design. An engineer must size it for bending.",
    "plants": "The strength of the roots is assumed. They do nothing for a slip below them, or once the plants die.",
}
_NO_HEIGHT = "The quantity is for a slope 10 m high, since its height is not given."


@dataclass(frozen=True)
class Proposal:
    """`fs` and `pf` are the worst over the conditions designed for. `after` and its `verdict` are a run of `study`."""

    outcome: Outcome
    study: Study | None = None
    after: Results = field(default_factory=Results)
    fs: float | None = None
    pf: float | None = None
    verdict: Verdict | None = None
    cost: float | None = None

    @property
    def is_approved(self) -> bool:
        """It meets the target, and a run of its study passes it in every condition."""
        return self.outcome.meets and self.verdict is not None and self.verdict.level is Level.MEETS

    def summary(self) -> dict[str, Any]:
        outcome, candidate = self.outcome, self.outcome.candidate
        found: dict[str, Any] = {
            "measure": outcome.measure,
            "needed": outcome.needed,
            "meets_target": outcome.meets,
        }
        if candidate:
            found |= {
                "description": candidate.words,
                "quantity": candidate.quantity,
                "quantities": candidate.quantities,
                "cost": self.cost,
                "fs": self.fs,
                "pf": self.pf,
                "verdict": self.verdict.level if self.verdict else None,
                "tried": outcome.tried,
            }
        if outcome.next_smaller:
            smaller, trial = in_full(outcome.next_smaller)
            stopped = ("wall checks", "fs", "pf", "annual pf")[trial.stage]
            found["next_smaller"] = {
                "description": smaller.words,
                "quantity": smaller.quantity,
                "fails_on": stopped,
                "fs": trial.fs,
                "pf": trial.pf,
            }
        return found


@dataclass(frozen=True)
class Proposals:
    name: str
    part: Study
    before: Results
    proposals: list[Proposal]

    @property
    def has_assumed(self) -> bool:
        return any(own.study and own.study.has_assumed for own in self.proposals)


def _without_risk(part: Study) -> Study:
    """Its storms stay if the target is a run's verdict, which heeds them."""
    design, rain = part.design, part.rain
    has_own_target = design.target_fs or design.target_pf or design.condition
    has_storms = part.slopes and rain and (rain.record or rain.return_periods)
    return part.model_copy(
        update={"rain": rain if has_storms and not has_own_target else None, "houses": [], "roads": []}
    )


def propose(part: Study, measures: Collection[str]) -> Proposals:
    part = _without_risk(part)
    found = [_proposal(part, outcome) for outcome in design_part(part, measures, high_annual_pf if part.rain else None)]
    return Proposals(part_name(part), part, assess_part(part), found)


def _proposal(part: Study, outcome: Outcome) -> Proposal:
    if not outcome.candidate:
        return Proposal(outcome)
    shortfall = [] if outcome.meets else ["It does not meet the target."]
    assumptions = [_ASSUMPTIONS[own.measure] for own in outcome.candidate.parts]
    assumptions += [_NO_HEIGHT for own in part.slopes if own.infinite and not own.height and outcome.measure != "drain"]
    notes = [" ".join([outcome.candidate.words, *shortfall]), " ".join(assumptions)]
    study = outcome.candidate.study.model_copy(update={"title": part_name(part), "notes": notes})
    after = assess_part(study)
    slopes = [own for own in after.results if own.condition in design_conditions(part)]
    walls = [own for own in after.walls if own.condition in design_conditions(part)]
    checks = [check.fs for wall in walls for check in wall.checks.values() if check.fs is not None]
    annual_pf = max((own.best for own in after.annual), default=0.0)
    years = Years(annual_pf, pf_after_a_wet_season(study.rain, after.fragility))
    return Proposal(
        outcome,
        study,
        after,
        fs=min([own.first_fs for own in slopes] or checks, default=None),
        pf=max((own.pf for own in (*slopes, *walls) if own.pf is not None), default=None),
        verdict=None if after.failed else verdict_of(after.results, after.walls, study.analysis.max_pf, years),
        cost=outcome.candidate.cost(part),
    )
