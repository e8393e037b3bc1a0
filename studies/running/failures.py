"""Why a part could not be computed, and whose fault that is."""

import traceback
from pathlib import Path

from ...models import GeometryError, NoSolutionError
from ..results.cautions import Caution, caution
from ..results.whole import NotComputed


def not_computed(name: str, error: BaseException) -> NotComputed:
    """Only an impossible section, or one with no solution, is the study's fault."""
    while error.__cause__:  # An engine wraps whatever its limit state raises.
        error = error.__cause__
    if isinstance(error, GeometryError | NoSolutionError):
        return NotComputed.because(name, Caution.of_sentence(str(error)), "study")
    if isinstance(error, MemoryError):
        return NotComputed.because(name, caution("out_of_memory"), "computer")
    return NotComputed.because(name, caution("fault_in_lereng", error=_described(error)), "lereng")


def process_died(name: str) -> NotComputed:
    return NotComputed.because(name, caution("process_died"), "computer")


def _described(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    places = [f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames[-3:]]
    return f"{type(error).__name__}: {str(error)[:200]} ({' > '.join(places)})"
