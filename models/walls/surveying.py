"""Reading the layers around a placed wall from its section."""

from collections.abc import Sequence

import numpy as np

from ..arrays import FloatArray
from ..ground.lines import level
from ..ground.section import Section
from ..slices.view import turning
from .placing import WALL_LAYER, Placement
from .survey import BORNE_ON, FARTHEST, PRESSED_DEPTH, THICK, Columns, Share, Survey

_HAIR = 1e-3  # m
_UNDER = np.linspace(0, BORNE_ON, 19)  # of the base's width
_IN_FRONT = np.array([0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, FARTHEST])
_LEVELS = np.arange(0, PRESSED_DEPTH[1], THICK)
_BEHIND = (0.005, 0.3)  # m from the back; a skin of fill does not keep a slip out of the ground behind it
_POINTS_ON_BACK = 500


def survey(placed: Placement, layers: Sequence[int]) -> Survey:
    """Of the natural ground. Each of the section's `layers` that is listed reaches down to the next that is.

    Where the ground falls away in front, its layers are measured from its surface, as a slip follows it down.
    """
    shape, width = placed.shape, placed.shape.stacks[0].contact
    x, lines = placed.section.layer_tops()
    behind = ((x - placed.x) * placed.side)[:: placed.side]
    depths = (placed.toe[1] - lines[[*layers, placed.section.layers]])[:, :: placed.side]

    fall = np.maximum(depths[0] + shape.embedment, 0.0)
    draped = np.maximum(depths - fall, -shape.embedment)
    front = _columns(-behind[::-1], draped[:, ::-1], width * _IN_FRONT, width * _LEVELS)
    under = _columns(behind, depths, width * _UNDER, width * _LEVELS)
    # Where the base stands clear of the ground, it is taken to rest on the soil at the surface.
    is_surface = under.tops <= under.tops[0] + 1e-6
    under.tops[is_surface] = np.minimum(under.tops[is_surface], 0.0)
    return Survey(shape, under, front)


def _columns(x: FloatArray, depths: FloatArray, stations: FloatArray, levels: FloatArray) -> Columns:
    """At the `stations`, and wherever a boundary between layers bends or passes one of the `levels`.

    So no pocket is missed, nor the place where its side gets deep.
    """
    boundaries = depths[1:-1]
    is_bend = (turning(x, boundaries) > 1e-5).any(axis=0)
    gaps = (boundaries - levels[:, None, None]).reshape(-1, len(x)).round(6)
    row, i = np.nonzero(gaps[:, :-1] * gaps[:, 1:] < 0)
    crossings = x[i] + (x[i + 1] - x[i]) * gaps[row, i] / (gaps[row, i] - gaps[row, i + 1])
    marked = np.append(x[is_bend], crossings)
    at = np.union1d(np.maximum(stations, _HAIR), marked[(marked > _HAIR) & (marked < stations[-1])])
    return Columns(at, np.array([np.interp(at, x, own) for own in depths]).round(6))


def soils_against(placed: Placement, built: Section) -> tuple[tuple[Share, ...], ...]:
    """The share of each layer of `built` along the back of each stack, and along a line just behind that."""
    shape, found = placed.shape, []
    heights = (np.arange(_POINTS_ON_BACK) + 0.5) / _POINTS_ON_BACK
    for stack in shape.stacks:
        for gap in _BEHIND:
            along = np.full_like(heights, stack.origin[0] + stack.back + gap)
            back = np.column_stack([along, stack.origin[1] + stack.length * heights])
            x, y = placed.to_world(shape.tilted(back)).T
            layers = np.zeros(len(x), dtype=int)
            for layer, top in enumerate(built.tops[WALL_LAYER:], WALL_LAYER + 1):
                layers[level(top, x) >= y] = layer
            shares = (np.bincount(layers) / len(layers)).tolist()
            found.append(tuple(Share(layer, own) for layer, own in enumerate(shares) if own))
    return tuple(dict.fromkeys(found))
