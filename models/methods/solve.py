"""The table of methods, and the kernel that picks one. A new method needs its own file and a place here."""

from ..arrays import FloatArray
from ..kernels import layout as at
from ..kernels.compiling import inner_kernel
from .fellenius import fellenius, fellenius_terms
from .rigorous import morgenstern_price_terms, rigorous, spencer_terms
from .simplified import bishop_terms, corrected_janbu_terms, janbu_correction, janbu_terms, simplified
from .terms import TermsOf

METHODS: dict[str, TermsOf] = {
    "fellenius": fellenius_terms,
    "bishop": bishop_terms,
    "janbu": janbu_terms,
    "janbu_corrected": corrected_janbu_terms,
    "spencer": spencer_terms,
    "morgenstern_price": morgenstern_price_terms,
}
FELLENIUS, BISHOP, JANBU, JANBU_CORRECTED, SPENCER, MORGENSTERN_PRICE = range(len(METHODS))


def method_number(method: str) -> int:
    if method not in METHODS:
        raise ValueError(f"Unknown method {method!r}. Choose from {', '.join(METHODS)}.")
    return list(METHODS).index(method)


@inner_kernel
def solve(method: int, g: FloatArray, facts: FloatArray, f: FloatArray, cutoff: float) -> float:
    """FS by the method's plain equation, or INADMISSIBLE. An FS above `cutoff` may come back as infinity."""
    n = int(facts[at.COUNT])
    if method == FELLENIUS:
        return fellenius(g, f, n)
    if method in (SPENCER, MORGENSTERN_PRICE):
        return rigorous(g, facts, f, method == MORGENSTERN_PRICE, cutoff)
    correction = janbu_correction(f, n, facts[at.BULGE]) if method == JANBU_CORRECTED else 1.0
    fs = simplified(g, f, n, method == BISHOP, cutoff / correction)
    return fs * correction if fs > 0 else fs
