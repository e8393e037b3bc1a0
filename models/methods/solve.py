"""The kernel that picks a method."""

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel
from .fellenius import fellenius
from .rigorous import rigorous
from .simplified import janbu_correction, simplified


@inner_kernel
def solve(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, cutoff: float) -> float:
    """FS, INADMISSIBLE or NOT_CONVERGED. An FS above `cutoff` may come back as infinity."""
    n = int(facts[at.COUNT])
    if method == at.FELLENIUS:
        return fellenius(g, f, n)
    if method >= at.SPENCER:
        return rigorous(g, facts, f, method == at.MORGENSTERN_PRICE, cutoff)
    correction = janbu_correction(f, n, facts[at.BULGE]) if method == at.JANBU_CORRECTED else 1.0
    fs = simplified(g, f, n, method == at.BISHOP, cutoff / correction)
    return fs * correction if fs > 0 else fs
