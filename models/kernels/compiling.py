"""Compiling the kernels, and keeping the machine code on disk."""

import functools
import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs

from .cache import check_cache_of

F = TypeVar("F", bound=Callable[..., Any])
# Numba compiles a kernel again for each constant that is passed to it, unless the constant goes through this.
variable = cast(Callable[[int], int], np.int64)


@functools.cache
def cache_folder() -> Path | None:
    """A writable folder named for the kernels' source, or None to compile in memory.

    Numba's own check sees only the file that a kernel is in, not the kernels that it calls, and
    would run stale code after an update.
    """
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    digest = hashlib.sha256(b"".join(text for text in sources if b"kernel" in text)).hexdigest()[:16]
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("lereng", appauthor=False)
    folder = Path(base) / f"kernels-{digest}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def is_compiled() -> bool:
    folder = cache_folder()
    return folder is not None and any(folder.rglob("*search_circles*.nbi"))


def kernel(function: F, inline: bool = False) -> F:
    """Compile a function of arrays and numbers.

    Kernels allocate nothing, so they run without reference counting, whose atomic updates make
    threads wait for each other. They release the interpreter lock. NaN and infinity keep their meaning.
    """
    folder, previous = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        options = {"fastmath": {"reassoc", "contract", "arcp", "nsz"}, "error_model": "numpy", "_nrt": False}
        compiler = numba.njit(
            nogil=True, cache=folder is not None, no_cfunc_wrapper=True, forceinline=inline, **options
        )
        check_cache_of(compiled := compiler(function))
        return cast(F, compiled)
    finally:
        numba.config.CACHE_DIR = previous


def inner_kernel(function: F) -> F:
    """A kernel that is copied into its callers, where passing its arrays would cost as much as its work."""
    return kernel(function, inline=True)


def kernel_step(function: F) -> F:
    """A step of a kernel that is pasted into it as source.

    Numba optimises all that a kernel calls once more for each level above it, which near the top of a search
    takes seconds a level. A step is never compiled by itself.
    """
    return cast(F, numba.njit(inline="always")(function))
