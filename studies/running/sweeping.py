"""A study run again at each value of one input."""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..inputs import limits
from ..inputs.schema.study import Study
from ..inputs.varying import Input, inputs_named, with_value
from ..language.errors import refuse
from ..results.cautions import caution
from ..results.slopes import SlopeResult
from ..results.sweep import Sweep, SweepPoint
from ..results.verdict import Level, Verdict, each_verdict
from ..results.whole import Results
from .assessment import part_name, parts_named, study_cautions
from .district import on_this_machine
from .loading import from_tables


class Job(NamedTuple):
    value: float
    part: Study


class Swept(NamedTuple):
    """The `whole` has every result behind the sweep, for their cautions."""

    sweep: Sweep
    whole: Results


def values_between(first: float, last: float, steps: int) -> list[float]:
    if not 2 <= steps <= limits.SWEEP_STEPS:
        raise refuse("--steps", f"This must be a whole number from 2 to {limits.SWEEP_STEPS}.")
    if not np.isfinite([first, last]).all() or first == last:
        raise refuse(f"{first:g}, {last:g}", "The first and the last value must be two different numbers.")
    return [float(f"{own:.12g}") for own in np.linspace(first, last, steps)]


def _is_in(part: Study, place: Input) -> bool:
    names = {
        "soils": part.soils,
        "slopes": [own.name for own in part.slopes],
        "walls": [own.name for own in part.walls],
    }
    return place.table == "conditions" or place.owner in names[place.table]


def _point(verdict: Verdict, job: Job) -> SweepPoint:
    own, has_slid = verdict.result, any(slope.slid for slope in job.part.slopes)
    if isinstance(own, SlopeResult):
        name, kind, by, fs, required = own.slope, "slope", next(iter(own.fs)), own.first_fs, own.required_fs
    else:
        fs, by = min((check.fs, key) for key, check in own.every_check.items() if check.fs is not None)
        name, kind, required = own.wall, "wall", own.every_check[by].required
    return SweepPoint(
        name=name,
        kind=kind,
        condition=own.condition,
        value=job.value,
        fs=fs,
        by=by,
        required_fs=required,
        pf=own.pf,
        pf_interval=own.pf_interval,
        assumed=bool(own.assumed),
        verdict=Level.UNSAFE if has_slid and verdict.level is Level.MEETS else verdict.level,
    )


def _is_flat(points: list[SweepPoint]) -> bool:
    curves = {(own.kind, own.name, own.condition) for own in points}
    answers = {(own.kind, own.name, own.condition, own.fs, own.pf) for own in points}
    return len(points) > len(curves) == len(answers)


class SweepRun:
    """Every value is checked before any is computed. All have one seed, which keeps the curve smooth."""

    def __init__(self, study: Study, path: Path, key: str, values: list[float], names: Collection[str]) -> None:
        self.study, self.key, self.values = study, key, values
        chosen, named = parts_named(study, names), inputs_named(study, key)
        self.inputs = [own for own in named if any(_is_in(part, own) for part in chosen)]
        self.names = [part_name(part) for part in chosen if any(_is_in(part, own) for own in self.inputs)]
        if not self.names:
            raise refuse(key, "No slope or wall that was chosen has this input. Choose another.")
        if len(self.names) * len(values) > limits.SWEEP_RUNS:
            raise refuse(key, f"That is more than {limits.SWEEP_RUNS} runs. Use fewer steps, or choose with --slope.")
        self.jobs = list(self._jobs(path))

    def _jobs(self, path: Path) -> Iterator[Job]:
        written = self.study.written()
        for value in self.values:
            for part in parts_named(from_tables(with_value(written, self.inputs, value), path), self.names):
                yield Job(value, part.model_copy(update={"rain": None, "houses": [], "roads": []}))

    def finish(self, advance: Callable[[], None]) -> Swept:
        found = {}
        for number, own in on_this_machine({str(number): job.part for number, job in enumerate(self.jobs)}):
            found[number] = own
            advance()
        whole, points = Results(cautions=study_cautions(self.study)), list[SweepPoint]()
        for count, job in enumerate(self.jobs):
            own = found[str(count)]
            own.failed = [each.model_copy(update={"name": f"{each.name} ({job.value:g})"}) for each in own.failed]
            verdicts = each_verdict(own.results, own.walls, job.part.analysis.max_pf)
            points += [_point(verdict, job) for verdict in verdicts]
            whole.add(own)
        if _is_flat(points):
            whole.add(Results(cautions=[caution("sweep_changes_nothing", key=self.key)]))
        sweep = Sweep(
            key=self.key,
            changed=list(map(str, self.inputs)),
            values=self.values,
            points=points,
            failed=whole.failed,
            cautions=[caution for own in (whole, *whole.assessed) for caution in own.cautions],
        )
        return Swept(sweep, whole)
