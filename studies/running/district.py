"""Many slopes in one run: each is saved as it finishes, and those not saved are shared among processes."""

import contextlib
import functools
import hashlib
import itertools
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent import futures
from importlib import metadata
from pathlib import Path

from pydantic import ValidationError

from ...models import Materials, Section, Soil, factor_of_safety
from ...models.kernels.compiling import is_compiled
from ...models.kernels.threads import thread_count
from ..inputs.schema.study import Study
from ..results.whole import Results
from ..risk.measures import with_needed_measures
from .assessment import assess_part, empty_results, part_name
from .failures import process_died
from .outputs import write_files

SAVED = ".saved"
Jobs = dict[str, Study]
Runner = Callable[[Jobs], Iterator[tuple[str, Results]]]
_PARTS_WORTH_PROCESSES = 12
_FEW_EACH = 4
_MOST_PROCESSES = 8  # Each holds about 300 MB.


@functools.cache
def fingerprint() -> str:
    """The version and the source itself, so that an edited checkout never reuses an older result."""
    from ... import models, reliability

    folders = [Path(models.__file__).parent, Path(reliability.__file__).parent, Path(__file__).parents[1]]
    source = b"".join(
        path.read_text("utf-8").encode()
        for folder in folders
        for path in sorted(folder.rglob("*.py"), key=Path.as_posix)
    )
    return f"{metadata.version('lereng')}+{hashlib.sha256(source).hexdigest()[:16]}"


def key_of(part: Study) -> str:
    listings = [part.slopes_near(own.name) for own in part.exposed]
    return hashlib.sha256(f"{fingerprint()}{part.model_dump_json()}{listings}".encode()).hexdigest()[:32]


def lost(part: Study) -> Results:
    return Results(failed=[process_died(part_name(part))])


def _start_worker(threads: int) -> None:
    """Leave Ctrl+C to the parent, and do not outlive it."""
    os.environ["LERENG_THREADS"] = str(threads)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _work_in(part: Study) -> int:
    """Roughly, in plain slopes. Houses may call for designs."""
    return 4 if part.exposed and not part.slopes[0].infinite else 1


def on_this_machine(jobs: Jobs) -> Iterator[tuple[str, Results]]:
    """A slope's own work is partly Python, so for many slopes processes beat threads."""
    workers, waiting = min(thread_count(), _MOST_PROCESSES), iter(jobs)
    if workers == 1 or len(jobs) == 1 or sum(map(_work_in, jobs.values())) < _PARTS_WORTH_PROCESSES:
        yield from ((key, assess_part(part)) for key, part in jobs.items())
        return
    if not is_compiled():  # Once, before the workers start.
        factor_of_safety(Section.simple(1, 45), Materials((Soil(1, 1, 1),)))
    # With few slopes, the last would else leave cores idle for much of the run.
    threads = min(thread_count(), 2) if len(jobs) <= _FEW_EACH * workers else 1
    running: dict[futures.Future[Results], str] = {}
    done: set[str] = set()
    with futures.ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker, (threads,)) as pool:
        try:
            while len(done) < len(jobs):
                running |= {
                    pool.submit(assess_part, jobs[key]): key
                    for key in itertools.islice(waiting, 2 * workers - len(running))
                }
                for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
                    yield running[future], future.result()
                    done.add(running.pop(future))
        except futures.BrokenExecutor:
            yield from ((key, lost(part)) for key, part in jobs.items() if key not in done)


class Run:
    """A study's parts, some of them `saved` in the output folder by an earlier run."""

    def __init__(self, study: Study, folder: Path) -> None:
        self.study, self.folder = study, folder / SAVED
        self.parts = {key_of(part): part for part in study.parts()}
        self.saved: dict[str, Results] = {}
        for key in self.parts:
            with contextlib.suppress(OSError, ValidationError):
                self.saved[key] = Results.model_validate_json((self.folder / f"{key}.json").read_bytes())

    def finish(self, runner: Runner, advance: Callable[[], None]) -> Results:
        """A part that failed is not saved, so the next run tries it again."""
        found = dict(self.saved)
        jobs = {key: part for key, part in self.parts.items() if key not in found}
        for key, own in runner(jobs) if jobs else ():
            found[key] = own
            if not own.failed:
                write_files(self.folder, {f"{key}.json": own.to_json()})
            advance()
        results = empty_results(self.study)
        for key in self.parts:
            results.add(found[key])
        return with_needed_measures(results, self.study.risk.limit)

    def forget_others(self) -> None:
        for path in self.folder.glob("*.json"):
            if path.stem not in self.parts:
                with contextlib.suppress(OSError):
                    path.unlink()
