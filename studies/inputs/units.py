"""Units as engineers and Indonesian labs type them, and their factors to m, kN, kPa and degrees."""

import functools
import math
import re
import unicodedata
from typing import Literal

from ..language.errors import quote, suggest

GRAVITY = 9.80665
Kind = Literal[
    "length", "angle", "stress", "weight", "force", "ratio", "gradient", "speed", "per_length", "rain", "number"
]

_TONNE = {"t": GRAVITY, "kg": GRAVITY / 1000, "kN": 1.0, "N": 0.001}
_FACTORS: dict[Kind, dict[str, float]] = {
    "length": {"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": 0.3048},
    "angle": {"deg": 1, "rad": 180 / math.pi},
    "stress": {
        "kPa": 1, "MPa": 1000, "Pa": 0.001, "kg/cm2": 10 * GRAVITY, "g/cm2": GRAVITY / 100, "psf": 0.04788026,
        "psi": 6.894757, "tsf": 95.76052, "ksf": 47.88026, "bar": 100, "MN/m2": 1000,
        **{f"{name}/m2": factor for name, factor in _TONNE.items()},
    },
    "weight": {
        "kN/m3": 1, "g/cm3": GRAVITY, "kg/cm3": 1000 * GRAVITY, "Mg/m3": GRAVITY, "pcf": 0.15708746,
        **{f"{name}/m3": factor for name, factor in _TONNE.items()},
    },
    "force": {"kN/m": 1, "kg/cm": GRAVITY / 10, **_TONNE, **{f"{name}/m": factor for name, factor in _TONNE.items()}},
    "ratio": {"%": 0.01},
    "gradient": {"kPa/m": 1, "kN/m3": 1},
    "speed": {
        f"{length}/{time}": metres / seconds
        for length, metres in (("m", 1), ("cm", 0.01), ("mm", 0.001))
        for time, seconds in (("s", 1), ("h", 3600), ("day", 86400))
    },
    "per_length": {"1/m": 1, "1/cm": 100, "1/kPa": GRAVITY},
    "rain": {"mm": 1, "mm/day": 1, "tenths": 0.1, "cm": 10, "m": 1000, "in": 25.4, "in/day": 25.4},
    "number": {},
}  # fmt: skip
_BY_SPELLING = {kind: {name.lower(): factor for name, factor in own.items()} for kind, own in _FACTORS.items()}
_SPELLINGS = {
    **dict.fromkeys(["°", "o", "degree", "degrees", "derajat", "derajad"], "deg"),
    **dict.fromkeys(["meter", "metre", "meters", "metres", "mdpl"], "m"),
    **dict.fromkeys(["gr", "gram"], "g"),
    **dict.fromkeys(["ton", "tonne", "tf"], "t"),
    **dict.fromkeys(["det", "detik", "dt", "sec"], "s"),
    **dict.fromkeys(["hr", "hour", "jam"], "h"),
    **dict.fromkeys(["persen", "percent"], "%"),
    **dict.fromkeys(["inch", "inches", "inci"], "in"),
    **dict.fromkeys(["feet", "foot", "kaki"], "ft"),
    **dict.fromkeys(["milimeter", "millimeter", "millimeters", "millimetre", "millimetres"], "mm"),
    **dict.fromkeys(["sentimeter", "centimeter", "centimeters", "centimetre", "centimetres"], "cm"),
    "01mm": "tenths", "kgf": "kg", "cc": "cm3", "hari": "day", "d": "day",
}  # fmt: skip
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)


@functools.lru_cache(maxsize=4096)
def spelling(unit: str) -> str:
    """One spelling for kg/cm², Kg / cm^2 and kgf/cm2."""
    plain = unicodedata.normalize("NFKC", re.sub("[˚̊⁰]", "°", unit)).lower()
    return "/".join(_SPELLINGS.get(part, part) for part in re.sub(r"[\s^*.]", "", plain).split("/"))


def is_unit(text: str) -> bool:
    name = spelling(text)
    return any(name in own for own in _BY_SPELLING.values())


def fits(unit: str, kind: Kind) -> bool:
    return spelling(unit) in _BY_SPELLING[kind]


def factor(unit: str, kind: Kind) -> float:
    """What takes a number in `unit` to Lereng's own unit of its kind, which no unit means too."""
    if not unit.strip() or unit.strip() == "-":
        return 1.0
    if (found := _BY_SPELLING[kind].get(spelling(unit))) is None:
        cure = suggest(unit, _FACTORS[kind]) if _FACTORS[kind] else "Leave it out."
        cure = "Multiply the figures out, and give a plain unit." if re.search(r"[x×] ?\d|10", unit) else cure
        raise ValueError(f"The unit {quote(unit)} is not known here. {cure}")
    return float(found)


def own_unit(kind: Kind) -> str:
    return {"ratio": "", "number": "", "angle": "°"}.get(kind, next(iter(_FACTORS[kind]), ""))


def split(given: object) -> tuple[float, str]:
    """A number, or a string such as "0.2 kg/cm2", as its number and its unit."""
    if isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < 1e300:
        return float(given), ""
    match = _QUANTITY.fullmatch(given) if isinstance(given, str) else None
    if match and re.match(r",\d", match[2]):
        raise ValueError(f"{quote(given)} has a decimal comma. Write it with a point.")
    if not match or not abs(float(match[1])) < 1e300:
        raise ValueError(f'{quote(given)} is not a number. Write a number, or one with a unit such as "20 kPa".')
    return float(match[1]), match[2].strip()
