"""Series and parallel systems of limit states."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from .arrays import FloatArray
from .problem import LimitState, Problem, with_own_arguments
from .sampling.estimate import Estimate
from .variables.nataf import Correlation


class System(Problem):
    """A problem that fails when any part fails (`series`) or when all do (`parallel`)."""

    def __init__(
        self,
        kind: Literal["series", "parallel"],
        parts: Mapping[str, LimitState],
        variables: Mapping[str, object],
        correlation: Correlation | None = None,
    ) -> None:
        if kind not in ("series", "parallel") or not parts:
            raise ValueError('A system is "series" or "parallel", and has at least one part.')
        self.kind = kind
        self._parts = {name: with_own_arguments(g, list(variables)) for name, g in parts.items()}
        join = np.min if kind == "series" else np.max
        super().__init__(lambda **values: join(self._each(values), axis=0), variables, correlation)

    def _each(self, values: Mapping[str, FloatArray]) -> FloatArray:
        return np.array(np.broadcast_arrays(*(part(values) for part in self._parts.values())), dtype=float)

    def shares(self, estimate: Estimate) -> dict[str, float]:
        """Each part's share of the Pf in `estimate`, summing to 1 (all 0 if nothing failed).

        In series, a failure is divided equally among the parts that fail in it. In parallel, it
        goes to the part that comes nearest to holding, so give those parts' g a common scale.
        """
        failures = estimate.failures
        if not len(failures.g):
            return dict.fromkeys(self._parts, 0.0)
        g = self._each(self.physical(failures.points))
        blamed = ~(g > 0) if self.kind == "series" else np.isnan(g) | (g == g.max(axis=0))
        return dict(zip(self._parts, (blamed / blamed.sum(axis=0) @ failures.weights).tolist(), strict=True))
