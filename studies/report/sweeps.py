"""A sweep's table and plots."""

from collections.abc import Sequence

from markupsafe import Markup

from ..language import Language
from ..language.cautions import LEAST_CHANCE
from ..results.sweep import Sweep, SweepPoint
from .figures import DANGER, plot, short, slip_colour
from .verdicts import grouped


def by_part(say: Language, sweep: Sweep) -> dict[str, list[SweepPoint]]:
    kinds = {"slope": say("Slope"), "wall": say("Wall")}
    parts = grouped(sweep.points, lambda own: (own.kind, own.name)).values()
    return {f"{kinds[own[0].kind]} {own[0].name}": own for own in parts}


def _conditions(points: Sequence[SweepPoint]) -> list[str]:
    return list(dict.fromkeys(own.condition for own in points))


def header(say: Language, sweep: Sweep, points: Sequence[SweepPoint]) -> list[str]:
    each = (f"{figure} {say.condition(name)}" for name in _conditions(points) for figure in (say("FS"), "Pf"))
    return [sweep.key, *each]


def rows(say: Language, sweep: Sweep, points: Sequence[SweepPoint]) -> list[list[str]]:
    """A row for each value. What does not meet the requirements has a ! after its FS."""
    found, table = {(own.value, own.condition): own for own in points}, []
    for value in sweep.values:
        cells = [say.number(value, ".6g")]
        for own in (found.get((value, name)) for name in _conditions(points)):
            cells.append(say.number(own.fs, ".3f") + "!" * (own.verdict != "meets") if own else "–")
            cells.append(say.estimate(own.pf, own.pf_interval) + "*" * own.assumed if own else "–")
        table.append(cells)
    return table


def fs_plot(say: Language, sweep: Sweep, points: Sequence[SweepPoint]) -> Markup:
    with plot(say, say("Factor of safety"), short(sweep.key), say("Factor of safety"), 3.0) as drawn:
        for number, name in enumerate(_conditions(points)):
            x, y = zip(*((own.value, own.fs) for own in points if own.condition == name), strict=True)
            drawn.axes.plot(x, y, "o-", ms=4, color=slip_colour(number), label=short(say.condition(name)))
        drawn.axes.axhline(1, color=DANGER, lw=1.2, label=f"{say('FS')} = 1")
        if points[0].kind == "slope":
            for number, required in enumerate({own.required_fs for own in points}):
                drawn.axes.axhline(required, color=DANGER, lw=1.2, ls=":", label=None if number else say("Required"))
    return drawn.svg


def pf_plot(say: Language, sweep: Sweep, points: Sequence[SweepPoint], max_pf: float) -> Markup:
    """With its 95% interval. A Pf below one in a million lies on the plot's floor."""
    known = [own for own in points if own.pf is not None and own.pf_interval]
    if not known:
        return Markup()
    with plot(say, say("Probability of failure"), short(sweep.key), "Pf", 3.0) as drawn:
        for number, name in enumerate(_conditions(points)):
            line = [own for own in known if own.condition == name]
            x, shade = [own.value for own in line], slip_colour(number)
            low, high = ([max(own.pf_interval[end], LEAST_CHANCE) for own in line if own.pf_interval] for end in (0, 1))
            pf = [max(own.pf, LEAST_CHANCE) if own.pf else bound for own, bound in zip(line, high, strict=True)]
            drawn.axes.fill_between(x, low, high, color=shade, alpha=0.25, lw=0)
            drawn.axes.plot(x, pf, "o-", ms=4, color=shade, label=short(say.condition(name)))
        drawn.axes.axhline(max(max_pf, LEAST_CHANCE), color=DANGER, lw=1.2, ls=":", label=say("Greatest Pf allowed"))
        drawn.axes.set_yscale("log")
        drawn.axes.set_ylim(max(drawn.axes.get_ylim()[0], LEAST_CHANCE / 1.5), 1.5)
    return drawn.svg
