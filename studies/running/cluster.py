"""Running a study's parts on a Dask cluster."""

import itertools
from collections.abc import Iterator

from ..language.errors import quote, refuse
from ..results.whole import Results
from .assessment import assess_part
from .district import Jobs, fingerprint, lost

_CONNECT_SECONDS, _WORKER_SECONDS = 3, 20
_IN_FLIGHT = 256


def on_cluster(address: str, jobs: Jobs) -> Iterator[tuple[str, Results]]:
    """Dask gives the parts of a worker that dies to another."""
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
        running: dict[object, str] = {}
        waiting, arrivals = iter(jobs), distributed.as_completed(loop=client.loop)
        for _ in jobs:
            for key in itertools.islice(waiting, _IN_FLIGHT - len(running)):
                arrivals.add(future := client.submit(assess_part, jobs[key], pure=False))
                running[future] = key
            key = running.pop(future := next(arrivals))
            try:
                found = future.result()
            except Exception:  # The part killed several workers, or the scheduler has gone.
                found = lost(jobs[key])
            yield key, found
