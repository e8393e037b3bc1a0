"""Reading the layers around a placed wall from its section."""

from collections.abc import Sequence

import numpy as np

from ..arrays import FloatArray
from ..slices.view import turning
from .placing import Placement
from .survey import BORNE_ON, FARTHEST, Columns, Survey

_HAIR = 1e-3  # m
_UNDER = np.linspace(0, BORNE_ON, 19)  # of the base's width
_IN_FRONT = np.array([0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, FARTHEST])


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
    front = _columns(-behind[::-1], draped[:, ::-1], width * _IN_FRONT)
    under = _columns(behind, depths, width * _UNDER)
    # Where the base stands clear of the ground, it is taken to rest on the soil at the surface.
    is_surface = under.tops <= under.tops[0] + 1e-6
    under.tops[is_surface] = np.minimum(under.tops[is_surface], 0.0)
    return Survey(shape, under, front)


def _columns(x: FloatArray, depths: FloatArray, stations: FloatArray) -> Columns:
    """At the `stations`, and wherever a boundary between layers bends among them, so that no pocket is missed."""
    is_bend = (turning(x, depths[1:-1]) > 1e-5).any(axis=0)
    bends = x[is_bend & (x > _HAIR) & (x < stations[-1])]
    at = np.union1d(np.maximum(stations, _HAIR), bends)
    return Columns(at, np.array([np.interp(at, x, own) for own in depths]).round(6))
