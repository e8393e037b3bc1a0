"""Studies join the mechanics to the probability: files in, results and reports out."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .language.errors import InputError
    from .results.whole import Results, read_results
    from .running.assessment import assess
    from .running.loading import load

__all__ = ["InputError", "Results", "assess", "load", "read_results"]

# Imported on first use, so that `lereng --help` need not wait for NumPy, SciPy and Numba.
_MODULES = {
    "InputError": "language.errors",
    "Results": "results.whole",
    "assess": "running.assessment",
    "load": "running.loading",
    "read_results": "results.whole",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name)
