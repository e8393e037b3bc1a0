"""Sharing rows of samples among threads. Each row's result is the same however they are shared."""

import functools
import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


def thread_count() -> int:
    """LERENG_THREADS, or else every core that this process may use."""
    given = os.environ.get("LERENG_THREADS", "")
    if given.isdecimal() and int(given) > 0:
        return int(given)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@functools.cache
def _pool(threads: int, process: int) -> ThreadPoolExecutor:
    """Keyed by process too, since a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="lereng")


def over_rows(task: Callable[[slice], None], count: int, block: int) -> None:
    """Run `task` on consecutive blocks of at most `block` of `count` rows."""
    blocks = deque(slice(start, min(count, start + block)) for start in range(0, count, block))

    def work() -> None:
        try:
            while (rows := _next(blocks)) is not None:
                task(rows)
        finally:
            blocks.clear()  # After an error or Ctrl+C, the others stop too.

    # The caller works too, and each thread takes its next block itself, so that none waits to be woken.
    threads = thread_count()
    helpers = [_pool(threads, os.getpid()).submit(work) for _ in range(min(threads, len(blocks)) - 1)]
    work()
    for helper in helpers:
        if not helper.cancel():  # One that has not started would find nothing left.
            helper.result()


def _next(blocks: deque[slice]) -> slice | None:
    try:
        return blocks.popleft()
    except IndexError:
        return None
