"""Each measure's design as a study of its own, assessed in full beside the slope as it stands."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from ..design.search import Outcome, design_conditions, design_part, fresh_seed
from ..inputs.schema.study import Study
from ..results.whole import Results
from .assessment import assess_part, part_name

_ASSUMPTIONS = {
    "wall": (
        "The wall is backfilled with compacted soil like that behind it, and its filter and drain must be kept working."
    ),
    "cut": "Loads behind the crest move back with it, and the new face must be protected from erosion.",
    "drain": "The drains must hold this level in the worst storm, and be kept working.",
}


@dataclass(frozen=True)
class Proposal:
    """`fs` and `pf` are the worst over the conditions designed for, on samples that the search did not compare on."""

    outcome: Outcome
    study: Study | None = None
    after: Results = field(default_factory=Results)
    fs: float | None = None
    pf: float | None = None

    def summary(self) -> dict[str, Any]:
        outcome, candidate = self.outcome, self.outcome.candidate
        found: dict[str, Any] = {
            "measure": outcome.measure,
            "needed": outcome.needed,
            "meets_target": outcome.meets,
        }
        if candidate:
            found |= {
                "description": candidate.description,
                "quantity": candidate.quantity,
                "fs": self.fs,
                "pf": self.pf,
                "tried": outcome.tried,
            }
        if outcome.next_smaller:
            smaller, verdict = outcome.next_smaller
            stopped = ("wall checks", "fs", "pf")[verdict.stage]
            found["next_smaller"] = {
                "description": smaller.description,
                "quantity": smaller.quantity,
                "fails_on": stopped,
                "fs": verdict.fs,
                "pf": verdict.pf,
            }
        return found


@dataclass(frozen=True)
class Proposals:
    name: str
    part: Study
    before: Results
    proposals: list[Proposal]


def _without_risk(part: Study) -> Study:
    return part.model_copy(update={"rain": None, "houses": [], "roads": []})


def propose(part: Study, measures: Collection[str]) -> Proposals:
    part, found = _without_risk(part), []
    for outcome in design_part(part, measures):
        if not outcome.candidate:
            found.append(Proposal(outcome))
            continue
        shortfall = [] if outcome.meets else ["It does not meet the target."]
        notes = [" ".join([outcome.candidate.description, *shortfall]), _ASSUMPTIONS[outcome.measure]]
        study = outcome.candidate.study.model_copy(update={"title": part_name(part), "notes": notes})
        after = assess_part(study.with_analysis(seed=fresh_seed(study.analysis.seed)))
        slopes = [own for own in after.results if own.condition in design_conditions(part)]
        walls = [own for own in after.walls if own.condition in design_conditions(part)]
        checks = [check.fs for wall in walls for check in wall.checks.values() if check.fs is not None]
        fs = min([own.first_fs for own in slopes] or checks, default=None)
        found.append(
            Proposal(
                outcome,
                study,
                after,
                fs,
                max((own.pf for own in (*slopes, *walls) if own.pf is not None), default=None),
            )
        )
    return Proposals(part_name(part), part, assess_part(part), found)
