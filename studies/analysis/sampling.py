"""How a study is sampled, and what an estimate gives to the results."""

from typing import NamedTuple

from ...models.arrays import FloatArray
from ...reliability import Estimate, LimitStateError
from ...reliability.approximation.form import DesignPoint
from ...reliability.notices import Notice
from ..results import probability as results
from ..results.cautions import Caution, caution
from .states.base import LimitState
from .states.choosing import States

NOTHING_RANDOM = caution("nothing_random")
_SAMPLES, _FIELD_SAMPLES = 50_000, 20_000


class Sampling(NamedTuple):
    samples: int | None
    seed: int

    def first_samples(self, has_field: bool = False) -> int:
        """More follow until Pf is precise."""
        return self.samples or (_FIELD_SAMPLES if has_field else _SAMPLES)


class Located(NamedTuple):
    """A limit state that is ready to be sampled, with the points in standard space around which it fails.

    A field has no such points, and brings its own estimate, `in_field`, with the failures that were found.
    """

    state: LimitState
    centres: list[FloatArray]
    in_field: Estimate | None = None


class Ready(NamedTuple):
    """A part in one condition, with each of its limit states located."""

    states: States
    located: list[Located]


def design_points(estimate: Estimate) -> tuple[DesignPoint, ...]:
    """Nearest first; none if FORM was not run or did not converge."""
    return estimate.form.points if estimate.form else ()


def located(state: LimitState, estimate: Estimate | None) -> Located:
    return Located(state, [point.u for point in design_points(estimate)] if estimate else [])


def probability_of(estimate: Estimate) -> results.Probability:
    return results.Probability(
        pf=estimate.pf,
        pf_interval=estimate.interval,
        beta=estimate.beta,
        engine=estimate.engine,
        evaluations=estimate.evaluations,
        invalid=estimate.invalid,
    )


def form_of(estimate: Estimate) -> results.Form:
    if not (found := estimate.form):
        return results.Form(converged=False)
    return results.Form(
        converged=found.converged,
        beta=found.beta,
        pf=found.pf,
        pf_system=found.pf_system,
        design_points=[results.DesignPoint(beta=point.beta, values=point.values) for point in found.points],
    )


def cautions_of(estimate: Estimate) -> list[Caution]:
    return [
        caution(own.code, **own.values) if isinstance(own, Notice) else Caution.of_sentence(own)
        for own in estimate.warnings
    ]


def raise_if_ours(error: LimitStateError) -> None:
    """A limit state may lack a value for some sample. One that raised has met a fault in our code."""
    if error.__cause__:
        raise error
