"""From a cone or SPT log to layers, each with a strength and its uncertainty.

cov^2 = inherent^2 + measurement^2 + transformation^2. The last two are shared by a whole layer, so more readings
do not shrink them.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...models.arrays import BoolArray, FloatArray
from ...models.ground import penetration
from ..language.errors import quote
from .fitting import Fitted
from .readers.logs import Behaviour, Log
from .schema.soils import ASSUMED_COV
from .tables.account import in_lists

_USUAL_WEIGHT, _WEIGHT_COV = 18.0, 0.1  # kN/m3, where the log gives none; both are our assumptions
_GREATEST_FRICTION = 42.0  # degrees; our cap
_THINNEST, _STEP = 0.6, 0.2  # m; of a layer, and between a mechanical cone's readings
_SPIKE = 3.0  # times a layer's median: a stone, or the refusal that ends a sounding
_LONG_GAP = 3.0  # m
_PRICE_OF_A_LAYER = 1.2  # as much as a doubling of the resistance gains between two layers a metre thick


class Errors(NamedTuple):
    """As coefficients of variation. docs/files.md gives their sources."""

    measurement: float
    transformation: float


_OF_CONE = {"clay": Errors(0.2, 0.35), "sand": Errors(0.025, 0.08)}
_OF_SPT = {"clay": Errors(0.3, 0.5), "sand": Errors(0.07, 0.1)}


@dataclass(frozen=True)
class LoggedLayer:
    """Clay has su as its `strength`, with no friction. Sand has phi', with no cohesion."""

    name: str
    top: float
    bottom: float
    behaviour: Behaviour
    resistance: float
    strength: Fitted
    errors: Errors
    gamma: float
    soft_at: float | None  # the depth of a reading under half of the layer's mean
    left_out: list[float]  # the depths of readings that are far harder, or of another soil

    @property
    def key(self) -> str:
        return "c" if self.behaviour == "clay" else "phi"

    def block(self) -> dict[str, Any]:
        """The soil's table in a study file."""
        strength = {"mean": float(f"{self.strength.mean:.4g}"), "cov": round(self.strength.predictive_cov, 3)}
        gamma = {"mean": round(self.gamma, 1), "cov": _WEIGHT_COV}
        return {"c": 0.0, "phi": 0.0, self.key: strength | {"assumed": True}, "gamma": gamma | {"assumed": True}}


def of_known_soil(logs: list[Log]) -> tuple[list[Log], list[str]]:
    """Without the readings that have no sleeve and no description to tell clay from sand, and with remarks on them."""
    found, left_out = [], []
    for log in logs:
        known = np.array([own is not None or log.friction is not None for own in log.described])
        left_out += [f"{quote(log.name)} {depth:g} m".removeprefix('"" ') for depth in log.depth[~known]]
        described = list(itertools.compress(log.described, known))
        if known.any():
            kept = {key: getattr(log, key)[known] for key in ("depth", "resistance", "bottom", "is_carried")}
            found.append(replace(log, described=described, **kept))
    return found, [
        f"Nothing tells clay from sand at these depths, so they were left out: {own}." for own in in_lists(left_out)
    ]


def layers_of(log: Log, given: Behaviour | None) -> list[LoggedLayer]:
    """The soil is as `given`, or as described, or as the cone shows.

    The ground is taken as dry, which gives sand its least friction angle.
    """
    is_clay = _is_clay(log, given)
    gamma = np.full(len(log.depth), _USUAL_WEIGHT)
    if log.friction is not None:
        gamma = penetration.cone_unit_weight(log.resistance, log.friction).clip(12, 22)
    overburden = np.cumsum(gamma * np.diff(log.depth, prepend=0.0))
    edges = np.concatenate([[0], (log.depth[1:] + log.depth[:-1]) / 2, [max(log.depth[-1], _STEP)]])
    edges[1:] = np.maximum.accumulate(np.where(log.bottom > 0, log.bottom, edges[1:]))
    lengths = np.diff(edges) if log.bottom.any() or len(log.depth) < 2 else np.gradient(log.depth)
    layers = []
    for count, (start, stop) in enumerate(itertools.pairwise(_boundaries(log, is_clay, edges)), 1):
        behaviour: Behaviour = "clay" if is_clay[start:stop].mean() >= 0.5 else "sand"
        alike = start + np.flatnonzero(is_clay[start:stop] == (behaviour == "clay"))
        alike = alike[log.resistance[alike] <= _SPIKE * np.median(log.resistance[alike])]
        errors = (_OF_CONE if log.is_cone else _OF_SPT)[behaviour]
        resistance = _mean(log.resistance[alike], lengths[alike])
        softest = start + int(log.resistance[start:stop].argmin())
        layer = LoggedLayer(
            name=f"{log.name} L{count}".strip(),
            top=round(float(edges[start]), 2),
            bottom=round(float(edges[stop]), 2),
            behaviour=behaviour,
            resistance=resistance,
            strength=_fitted(_strengths(log, behaviour, overburden)[alike], lengths[alike], behaviour, errors),
            errors=errors,
            gamma=float(gamma[start:stop].mean()),
            soft_at=float(log.depth[softest]) if log.resistance[softest] < resistance / 2 else None,
            left_out=log.depth[np.setdiff1d(np.arange(start, stop), alike)].tolist(),
        )
        layers.append(layer)
    return layers


def _is_clay(log: Log, given: Behaviour | None) -> BoolArray:
    """Sand has no cohesion, so a word for clay that is only carried down gives way to a cone that shows sand."""
    is_clay = np.array([(given or own) == "clay" for own in log.described])
    if given or log.friction is None:
        return is_clay
    is_open = np.array([own is None for own in log.described]) | (is_clay & log.is_carried)
    return np.where(is_open, _is_clay_by_cone(log), is_clay)


def _is_clay_by_cone(log: Log) -> BoolArray:
    assert log.friction is not None
    return np.asarray(penetration.behaviour_index(log.resistance, log.friction) > penetration.CLAY_LIKE)


def _disagreement(log: Log) -> Iterator[str]:
    if log.friction is None:
        return
    pairs = zip(log.described, _is_clay_by_cone(log), strict=True)
    depths = log.depth[[own is not None and (own == "clay") != seen for own, seen in pairs]]
    if len(depths):
        yield (
            f"From {depths[0]:g} to {depths[-1]:g} m, the cone shows another soil than the description at "
            f"{len(depths)} readings. Check which is clay and which is sand."
        )


def _strengths(log: Log, behaviour: Behaviour, overburden: FloatArray) -> FloatArray:
    if behaviour == "sand":
        correlation = penetration.cone_friction_angle if log.is_cone else penetration.spt_friction_angle
        return correlation(log.resistance, overburden).clip(1, _GREATEST_FRICTION)
    if log.is_cone:
        return np.maximum(penetration.cone_undrained_strength(log.resistance, overburden), 0.1)
    return np.maximum(penetration.spt_undrained_strength(log.resistance), 0.1)


def _mean(values: FloatArray, lengths: FloatArray) -> float:
    """By the length that each stands for. The plain mean holds if it is less: a slip seeks a thin weak stretch."""
    return float(min(values.mean(), np.average(values, weights=np.maximum(lengths, 1e-6))))


def _fitted(strengths: FloatArray, lengths: FloatArray, behaviour: Behaviour, errors: Errors) -> Fitted:
    """Under three readings show nothing of the soil's own scatter, which is then at least the assumed one."""
    count, mean = len(strengths), _mean(strengths, lengths)
    own = float(strengths.std(ddof=1)) / mean if count > 1 else None
    inherent = max(own or 0.0, ASSUMED_COV["c" if behaviour == "clay" else "phi"] if count < 3 else 0.0)
    return Fitted(count, mean, own, min(math.hypot(inherent, *errors), 3.0))


def _boundaries(log: Log, is_clay: BoolArray, edges: FloatArray) -> list[int]:
    """The first reading of each layer, and the count of readings.

    They give the least sum of squares of ln(resistance) and of the soil's kind, plus a price for each layer.
    """
    weights = np.maximum(np.diff(edges), 1e-6) / _STEP
    features = np.column_stack([np.log(log.resistance + 1), is_clay * (1.0 if log.friction is not None else 10.0)])
    terms = np.column_stack([weights, weights[:, None] * features, weights * (features**2).sum(axis=1)])
    sums = np.vstack([np.zeros(4), np.cumsum(terms, axis=0)])
    cost, start_of = np.append(0.0, np.full(len(weights), np.inf)), np.zeros(len(edges), dtype=int)
    for stop in range(1, len(edges)):
        starts = max(int(np.searchsorted(edges[:stop], edges[stop] - _THINNEST + 1e-6)), 1)
        weight, first, second, squares = (sums[stop] - sums[:starts]).T
        total = cost[:starts] + squares - (first**2 + second**2) / weight + _PRICE_OF_A_LAYER
        start_of[stop] = total.argmin()
        cost[stop] = total.min() if edges[stop] >= _THINNEST - _STEP else np.inf
    found = [len(weights)]
    while found[-1]:
        found.append(int(start_of[found[-1]]))
    return found[::-1]


def remarks_on(logs: list[Log], layers: list[LoggedLayer]) -> Iterator[str]:
    if any(own.behaviour == "clay" for own in layers):
        yield (
            "The strength of clay here is undrained, with no friction, and holds only for quick loading. "
            "A slope that stands for years, or fails in rain, needs c' and phi' from a laboratory, "
            "and is often far weaker."
        )
    yield "The correlations are for sedimentary soil, and were not made for residual or volcanic soil."
    if any(own.friction is not None and (own.friction > 0.1 * own.resistance).any() for own in logs):
        yield "Some friction ratios are over 10%, and were taken as 10%. Check that the rods did not rub."
    for log in logs:
        yield from _disagreement(log)
        ends = np.append(0, log.depth)
        if (gaps := np.diff(ends)).max() > _LONG_GAP:
            top, bottom = ends[int(gaps.argmax()) :][:2]
            yield f"A log has no reading from {top:g} to {bottom:g} m. The layers there are a guess."
    for listed in in_lists(f"{depth:g} m" for own in layers for depth in own.left_out):
        yield f"These readings are far harder than their layer, or of another soil, and add no strength: {listed}."
    for own in layers:
        if own.soft_at is not None:
            yield (
                f"At {own.soft_at:g} m the layer {quote(own.name)} has under half its mean resistance. "
                "A slip may follow that."
            )
