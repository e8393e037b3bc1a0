"""The slides of the years in which a slope fails: every slip that fails, and not only the weakest."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...models.arrays import BoolArray, FloatArray, IntArray
from ...models.search.spread import Marks
from ...models.slices.slip import Slip
from ..analysis.states.base import SlopeState
from ..analysis.states.section import SectionState
from ..scenario.slopes import InfiniteScenario, SectionScenario, SlopeScenario
from .cloud import Events, batches, resample
from .lesser_slips import in_the_tails
from .wetting import Drenched
from .years import Outlook, Years

_PILOTS = 7  # events that are searched for their slips
_NEARLY = 1.12  # A pilot's slip is kept up to this safety, for the events that are weaker.
_WEDGE = np.radians(35)  # the plane on which the ground follows a fallen wall
_MORE_IN_CONDITIONS = 10  # times as many events as in storms, which cost more
_DEPTH_STEP = 0.02  # An infinite slope's depths are rounded up by at most this share.
_WEAKEST = 20  # events that stand in where none fails


class Slide(NamedTuple):
    """The x of a slide's lower end, its scar, and its volume in m3."""

    exit_x: float
    scar_x: float
    scar_y: float
    volume: float


class Failing(NamedTuple):
    """`fails[i, j]` if slide j happens in event i, whose annual chance is `weights[i]`."""

    slides: list[Slide]
    fails: BoolArray
    weights: FloatArray


class _Trial(NamedTuple):
    """Some of the picked events, `which`, in one state of the slope. `state` takes a part of them."""

    which: IntArray
    state: Callable[[IntArray], SlopeState]
    slope_safety: FloatArray
    wall_safety: FloatArray


class Picked(NamedTuple):
    """The `rows` of some `events`, each with its annual chance, and the states that they go through."""

    events: Events
    rows: IntArray
    weights: FloatArray
    trials: list[_Trial]


def pick(weights: FloatArray, count: int, favoured: FloatArray | None = None) -> tuple[IntArray, FloatArray]:
    """Rows and their new weights. Rare events get more than their share, since they bring the largest slides."""
    favoured = weights**0.3 if favoured is None else favoured
    odds = weights / weights.sum() + 2 * favoured / favoured.sum()
    rows = resample(odds, count)
    drawn = weights[rows] / odds[rows]
    return rows, drawn * weights.sum() / drawn.sum()


def in_condition(outlook: Outlook, weights: FloatArray, count: int) -> Picked:
    """`weights` are by event."""
    rows = np.flatnonzero(weights)
    rows, drawn = (rows, weights[rows]) if len(rows) <= count else pick(weights, count)
    rows, where = np.unique(rows, return_inverse=True)
    trial = _Trial(np.arange(len(rows)), lambda _: outlook.slope, outlook.slope_safety[rows], outlook.wall_safety[rows])
    return Picked(outlook.events, rows, np.bincount(where, drawn).astype(float), [trial])


def under_rain(drenched: Drenched, rows: IntArray, which: IntArray, profiles: IntArray) -> _Trial:
    """`profiles` are those of the events `rows[which]`."""
    own = rows[which]
    safeties = drenched.slope_safety(own, profiles), drenched.wall_safety(own, profiles)
    return _Trial(which, lambda part: drenched.state(own[part], profiles[part]), *safeties)


def _in_storms(years: Years, weights: FloatArray, count: int) -> Picked:
    """A storm that brings a slide may be far greater than the least that would."""
    assert years.weather
    chances = years.storm_chances()[0]
    rows, drawn = pick(weights, count)
    tempering = (np.random.default_rng([years.cloud.seed, 27]).permutation(count) + 0.5) / count
    exceeded, trials = chances[rows] * tempering**3, []
    for days, hazard in years.weather.hazards.items():
        ladder = years.ladders[days]
        between = hazard.exceedance((ladder.depths[1:] + ladder.depths[:-1]) / 2)[0]
        failing, nearest = ladder.first_failing(ladder.safety[rows]), (between > exceeded[:, None]).sum(axis=1)
        reached = hazard.exceedance(ladder.critical_rain(safety=ladder.safety[rows]))[0] >= exceeded
        which = np.flatnonzero(reached)
        rungs = np.maximum(failing, nearest)[which].clip(0, len(ladder.depths) - 1)
        if len(which):  # The window in which it is weakest, and the last, when the water is deepest.
            windows = ladder.profiles(rungs)
            weakest = np.argmin([ladder.drenched.safety(rows[which], own) for own in windows], axis=0)
            earlier = np.where(weakest == len(windows) - 1, windows[-2], np.choose(weakest, windows))
            trials += [under_rain(ladder.drenched, rows, which, own) for own in (earlier, windows[-1])]
    drawn = drawn * tempering**2
    return Picked(years.drenched.events, rows, drawn * weights.sum() / drawn.sum(), trials)


def failing_years(years: Years, weights: FloatArray, count: int) -> list[Picked]:
    """By cause. Where no event fails, the weakest stand in, with weights that say only how they compare."""
    outlooks = [own for name, own in years.outlooks.items() if own.share and name != years.within_storms]
    by_event = [own.share * own.events.weights(weights) * (own.safety <= 1) for own in outlooks]
    by_storm = years.drenched.events.weights(weights) * years.storm_chances()[0] if years.has_storms else np.zeros(1)
    if not by_storm.any() and not any(own.any() for own in by_event):
        by_event = [_weakest(own.safety) * own.share for own in outlooks]
        by_storm = _weakest(years.ladders[max(years.ladders)].safety[:, -1]) if years.has_storms else by_storm
    in_conditions = count if years.cloud.has_field else _MORE_IN_CONDITIONS * count
    found = [in_condition(own, each, in_conditions) for own, each in zip(outlooks, by_event, strict=True) if each.any()]
    return found + ([_in_storms(years, by_storm, count)] if by_storm.any() else [])


def _weakest(safety: FloatArray) -> FloatArray:
    return np.asarray(safety <= np.sort(safety)[:_WEAKEST].max(), dtype=float)


def slides_of(picked: Picked, marks: Marks, count: int) -> Failing:
    """In at most `count` of the picked events."""
    state = picked.trials[0].state(np.arange(1))
    fails, slides = _of_slope(picked, state, marks)
    if isinstance(state.scenario, SectionScenario) and state.scenario.placement:
        slope = _least(picked, [own.slope_safety for own in picked.trials])
        wall = _least(picked, [own.wall_safety for own in picked.trials])
        fails &= (slope <= np.maximum(wall, 1))[:, None]
        fails = np.column_stack([fails, wall <= np.maximum(slope, 1)])
        slides.append(_behind_wall(state.scenario))
    used = np.flatnonzero(fails.any(axis=0))
    packed = np.ascontiguousarray(np.packbits(fails[:, used], axis=1))
    _, first, which = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True)
    fails, weights = fails[first][:, used], np.bincount(which, picked.weights).astype(float)
    if len(weights) > count:
        rows, weights = pick(weights, count, _even_odds(fails, weights))
        fails = fails[rows]
    return Failing([slides[number] for number in used], fails, weights)


def _even_odds(fails: BoolArray, weights: FloatArray) -> FloatArray:
    """Odds for the events that give a rare slip as many of them as a frequent one."""
    return np.asarray(weights * (fails / np.maximum(weights @ fails, 1e-300)).max(axis=1))


def _least(picked: Picked, by_trial: list[FloatArray]) -> FloatArray:
    least = np.full((len(picked.rows), *by_trial[0].shape[1:]), np.inf)
    for trial, own in zip(picked.trials, by_trial, strict=True):
        least[trial.which] = np.minimum(least[trial.which], own)
    return least


def _of_slope(picked: Picked, state: SlopeState, marks: Marks) -> tuple[BoolArray, list[Slide]]:
    """The weakest slip always counts, and with no solution at all the whole face slides."""
    if not isinstance(state, SectionState):
        return _of_infinite_slope(picked, state)
    weakest_event = int(_least(picked, [own.slope_safety for own in picked.trials]).argmin())
    lesser = itertools.chain(*in_the_tails(state, marks), _spread(picked, [weakest_event], marks, np.inf))
    known = _distinct(state.surfaces.slips, lesser)
    slips = [*state.surfaces.slips, *known]
    safety = _on_all(picked, slips)
    odds = _even_odds(_failing(safety), picked.weights)
    pilots = np.unique(resample(odds, _PILOTS)).tolist() if odds.any() else []
    more = _distinct(slips, _spread(picked, pilots, marks, _NEARLY))
    fails = _failing(np.hstack([safety, _on_all(picked, more)]))
    slides = [*(_slide(state.scenario, slip) for slip in (*slips, *more)), _whole_face(state.scenario)]
    return np.column_stack([fails, ~fails.any(axis=1)]), slides


def _of_infinite_slope(picked: Picked, state: SlopeState) -> tuple[BoolArray, list[Slide]]:
    """Each event slides over the whole face as deep as its own soil, since it is mostly deep soil that fails."""
    scenario = state.scenario
    assert isinstance(scenario, InfiniteScenario)
    draw = state.variables.draw(picked.events.normals(state, picked.rows))
    over_mean = np.broadcast_to(draw(scenario.depth), len(picked.rows)) / scenario.slide_depth
    steps, which = np.unique(np.ceil(np.log(over_mean) / _DEPTH_STEP - 1e-6), return_inverse=True)
    face, slides = scenario.site.face, []
    for depth in (scenario.slide_depth * np.exp(steps * _DEPTH_STEP)).tolist():
        volume = depth * face.run * (scenario.site.width or face.run)
        slides.append(Slide(face.toe[0], face.crest[0] + face.side * depth, face.crest[1], volume))
    return which[:, None] == np.arange(len(steps)), slides


def _failing(safety: FloatArray) -> BoolArray:
    return np.asarray((safety <= np.maximum(safety.min(axis=1, initial=np.inf), 1)[:, None]) & np.isfinite(safety))


def _spread(picked: Picked, events: list[int], marks: Marks, ceiling: float) -> Iterator[Slip]:
    """Each event is searched in the state in which it is weakest."""
    for event in events:
        places = [(trial, row) for trial in picked.trials for row in np.flatnonzero(trial.which == event)]
        trial, row = min(places, key=lambda place: float(place[0].slope_safety[place[1]]))
        state = trial.state(np.array([row]))
        assert isinstance(state, SectionState)
        yield from state.spread(picked.events.points(state, picked.rows[[event]]), marks, ceiling)


def _distinct(known: list[Slip], new: Iterable[Slip]) -> list[Slip]:
    """The new ones, but for those that have another's scar and nearly its toe and area."""

    def likeness(slip: Slip) -> tuple[float, ...]:
        (exit_x, _), (scar_x, _) = slip.points[[0, -1]]
        sizes = np.log([abs(scar_x - exit_x) + 1e-3, slip.area + 1e-3]) / [0.04, 0.08]
        return round(scar_x, 2), exit_x < scar_x, *sizes.round()

    taken = set(map(likeness, known))
    return [slip for key, slip in {likeness(slip): slip for slip in new}.items() if key not in taken]


def _on_all(picked: Picked, slips: list[Slip]) -> FloatArray:
    """Each event's least safety on each slip."""
    least = _least(picked, [own.slope_safety for own in picked.trials])
    cutoff = np.inf if picked.events.cloud.has_field else 1.001 * max(least.max(), 1)
    return _least(picked, [_on_each(picked, trial, slips, cutoff) for trial in picked.trials])


def _on_each(picked: Picked, trial: _Trial, slips: list[Slip], cutoff: float) -> FloatArray:
    found = []
    for part in batches(np.arange(len(trial.which)), trial.state(np.arange(1))):
        state = trial.state(part)
        assert isinstance(state, SectionState)
        found.append(state.safety_on_each(picked.events.points(state, picked.rows[trial.which[part]]), slips, cutoff))
    return np.vstack(found)


def _slide(scenario: SlopeScenario, slip: Slip) -> Slide:
    (exit_x, _), (scar_x, scar_y) = slip.points[[0, -1]]
    return Slide(exit_x, scar_x, scar_y, slip.area * (scenario.site.width or abs(scar_x - exit_x)))


def _whole_face(scenario: SlopeScenario) -> Slide:
    """As deep as it is high."""
    face, width = scenario.site.face, scenario.site.width or scenario.site.face.run
    return Slide(face.toe[0], face.crest[0] + face.side * face.height, face.crest[1], face.height**2 * width)


def _behind_wall(scenario: SectionScenario) -> Slide:
    """The wall, and the ground above a plane from its heel."""
    assert scenario.placement
    placed = scenario.placement
    ground, heel = placed.to_local(scenario.section.ground), placed.shape.stacks[0].back
    x = np.linspace(heel, ground[-1, 0], 2000)
    cover = np.interp(x, *ground.T) - (x - heel) * np.tan(_WEDGE)
    end = int(np.argmax(np.append(cover[1:-1] <= 0, True))) + 1
    scar_x, scar_y = placed.to_world(np.array([x[end], np.interp(x[end], *ground.T)]))
    area = placed.shape.area + float(np.trapezoid(np.maximum(cover[: end + 1], 0), x[: end + 1]))
    return Slide(placed.x, scar_x, scar_y, area * (scenario.site.width or x[end]))
