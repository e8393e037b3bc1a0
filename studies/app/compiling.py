"""Whether the solvers are being compiled just now, so that the page can say why it waits."""

from multiprocessing.sharedctypes import Synchronized

from numba.core import event

from .questions import Question


class _Counter(event.Listener):  # type: ignore[misc]
    def __init__(self, depth: "Synchronized[int]") -> None:
        self.depth = depth

    def on_start(self, _: object) -> None:
        self.depth.value += 1

    def on_end(self, _: object) -> None:
        self.depth.value -= 1


def count_compiling(depth: "Synchronized[int]") -> None:
    """Keep `depth` above 0 while this process compiles. Numba does not tell of a kernel that it finds on disk."""
    event.register("numba:compile", _Counter(depth))


def rehearsal() -> Question:
    """A small question, to load or compile the usual kernels before the user's first."""
    soil = {"c": {"mean": 10, "cov": 0.3}, "phi": {"mean": 30, "cov": 0.1}, "gamma": 18}
    slope = {"name": "A", "height": 8, "angle": 45, "soil": "a", "water": {"depth": 3}}
    tables = {"analysis": {"samples": 2000}, "soils": {"a": soil}, "slopes": [slope]}
    return Question.model_validate({"document": {"name": "rehearsal.toml", "tables": tables}})
