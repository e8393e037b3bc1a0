"""Chances, money, dates and lists as people say them."""

import datetime
import itertools
from collections.abc import Sequence

from ..language import Language
from ..language.cautions import LEAST_CHANCE
from ..language.terms import MONTHS

RUPIAH = "Rp"
_IN_TENTHS, _ALL_BUT_CERTAIN = 0.35, 0.95
_LONGEST_NAME, _ROOM_FOR_NAMES = 32, 90  # letters


def count(say: Language, number: float) -> str:
    """With its thousands marked."""
    return f"{number:,.0f}".replace(",", "." if say.decimal_mark == "," else ",")


def one_in(say: Language, chance: float) -> str:
    """To two figures."""
    return say("1 in {}", count(say, float(f"{1 / chance:.2g}")))


def odds(say: Language, chance: float, is_bound: bool = False) -> str:
    """Such as "about 1 in 12". A bound is what is left when no failure was found."""
    if chance < LEAST_CHANCE:
        return say("less than 1 in a million")
    if chance >= _ALL_BUT_CERTAIN and not is_bound:
        return say("almost certain")
    share = say("{} in 10", round(10 * chance)) if chance >= _IN_TENTHS else one_in(say, chance)
    return say("less than {}", share) if is_bound else say("about {}", share)


def yearly_odds(say: Language, chance: float, is_bound: bool = False) -> str:
    if chance >= _ALL_BUT_CERTAIN and not is_bound:
        return say("almost certain within a year")
    return say("{} a year", odds(say, chance, is_bound))


def money(say: Language, amount: float | None, currency: str | None) -> str:
    """Rupiah, which is the default, is written the Indonesian way in either language: Rp150.000.000."""
    if amount is None:
        return say.number(None)
    is_rupiah = (currency or RUPIAH).upper().rstrip(".") in ("RP", "IDR", "RUPIAH")
    figures = Language("id") if is_rupiah else say
    sign = RUPIAH if is_rupiah else f"{currency}\N{NO-BREAK SPACE}"
    if amount < 1e12:
        return sign + (count(figures, amount) if amount >= 100 or is_rupiah else figures.number(amount))
    trillions = float(f"{amount / 1e12:.2g}")
    return say("{} trillion", sign + (count(figures, trillions) if trillions >= 10 else figures.number(trillions, "g")))


def date(say: Language, day: datetime.date) -> str:
    return f"{day.day} {say(MONTHS[day.month - 1])} {day.year}"


def name(text: str) -> str:
    """A user's name, cut where it would crowd a page."""
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def some(say: Language, items: Sequence[str], most: int, between: str = ", ") -> str:
    """The first few, and how many more there are."""
    shown = between.join(items[:most])
    return f"{shown} {say('and {} more', count(say, len(items) - most))}" if len(items) > most else shown


def fitting(sizes: Sequence[int], room: int) -> int:
    """How many of the first fit."""
    return sum(total <= room for total in itertools.accumulate(sizes))


def names(say: Language, texts: Sequence[str], room: int = _ROOM_FOR_NAMES) -> str:
    cut = [name(own) for own in texts]
    return some(say, cut, fitting([len(own) + 2 for own in cut], room))
