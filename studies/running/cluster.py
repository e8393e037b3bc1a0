"""Running a study's parts, or a map's tiles, on a Dask cluster."""

import contextlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from ..language.errors import quote, refuse
from ..results.whole import Results
from .assessment import assess_part
from .district import Jobs, fingerprint, lost

Job = TypeVar("Job")
Done = TypeVar("Done")
_CONNECT_SECONDS, _WORKER_SECONDS = 3, 20
_IN_FLIGHT = 256


def on_cluster(address: str, jobs: Jobs) -> Iterator[tuple[str, Results]]:
    for key, found in shared_out(address, assess_part, jobs.items(), _IN_FLIGHT):
        yield key, lost(jobs[key]) if found is None else found


def shared_out(
    address: str, work: Callable[[Job], Done], jobs: Iterable[tuple[str, Job]], in_flight: int
) -> Iterator[tuple[str, Done | None]]:
    """Dask gives the jobs of a worker that dies to another. None means that a job was lost all the same."""
    with _connected(address) as client:
        import distributed

        running: dict[object, str] = {}
        waiting, arrivals = iter(jobs), distributed.as_completed(loop=client.loop)
        while True:
            for key, job in itertools.islice(waiting, in_flight - len(running)):
                arrivals.add(future := client.submit(_do, work, _Sealed(job), pure=False))
                running[future] = key
            if not running:
                return
            key = running.pop(future := next(arrivals))
            try:
                found = future.result()
            except Exception:  # The job killed several workers, or the scheduler has gone.
                found = None
            yield key, found


class _Sealed:
    """Dask would search a job's own tuples and dicts for tasks, and build them anew."""

    def __init__(self, job: object) -> None:
        self.job = job


def _do(work: Callable[[Any], Done], sealed: _Sealed) -> Done:
    return work(sealed.job)


@contextlib.contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise refuse("--scheduler", 'Dask is not installed. Install Lereng with its extra "cluster".') from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise refuse(
            "--scheduler",
            f"No scheduler answers at {quote(address)}. Check the address, and that it is running.",
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise refuse("--scheduler", "The scheduler has no workers. Start some.") from None
        if set(client.run(fingerprint, on_error="return").values()) != {fingerprint()}:
            raise refuse("--scheduler", "A worker has another version of Lereng, or none. Install this version on all.")
        yield client
