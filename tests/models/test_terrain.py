"""The mechanics of a grid, against closed forms and plain searches."""

import collections
import heapq
import itertools

import numpy as np
import pytest
from lereng.models import Soil, infinite_slope
from lereng.models.terrain.catchment import specific_catchment
from lereng.models.terrain.debris import Paths
from lereng.models.terrain.failing import Mantles, failing_weight
from lereng.models.terrain.relief import Relief

from landscapes import plane, rough_hills


def relief(heights, cell=(10, 10)):
    return Relief(np.float32(heights), *(np.full(len(heights), float(own)) for own in cell))


@pytest.mark.parametrize("bearing", [0, 20, 45, 130, 270])
def test_a_plane_has_its_angle_up_to_its_edges_and_holes(bearing):
    heights = plane(33, cell=(7, 11), bearing=bearing)
    heights[4:6, 5] = heights[0, 0] = np.nan
    slope = relief(heights, (7, 11)).slope()
    assert (np.isnan(slope) == np.isnan(heights)).all() and np.nanmax(np.abs(slope - 33)) < 0.01


def test_slope_is_horns():
    # The worked example in Esri's "How Slope works", on cells of 5 m.
    assert relief([[50, 45, 50], [30, 30, 30], [8, 10, 10]], (5, 5)).slope()[1, 1] == pytest.approx(75.26, abs=0.01)


def test_on_a_plane_the_catchment_is_the_length_uphill_as_far_as_it_is_followed():
    catchment = specific_catchment(relief(plane(30, (30, 81))), 20)
    assert catchment[:, 40] == pytest.approx(10 * np.minimum(np.arange(1, 31), 21), rel=1e-4)
    assert catchment[:, 0].max() <= catchment.max() == pytest.approx(210)


def test_a_hollow_gathers_all_its_water():
    heights = np.hypot(*(np.indices((21, 21)) - 10.0)) * 5
    assert specific_catchment(relief(heights), 30)[10, 10] == pytest.approx(21**2 * 10, rel=1e-3)


def test_slopes_in_bulk_fail_where_the_infinite_slope_does():
    rng, count = np.random.default_rng(1), 500

    def some(high):
        return rng.uniform(0, high, count) * (rng.random(count) < 0.7)

    soil = Soil(some(12), 15 + some(25), 14 + some(7), ru=some(0.3), c_gradient=some(2), c_suction=some(6))
    own = Mantles(soil, 0.5 + some(3), some(2) - 1, some(4), some(0.25), 0.8 + some(0.4))
    weights, angles, rises = rng.random(count), np.linspace(1, 89, 23), np.linspace(0, 3, 7)
    expected = [
        weights
        @ (
            infinite_slope(soil, angle, own.depth, own.water_height + rise, own.root_cohesion, own.kh)
            * own.model_factor
            <= 1
        )
        for angle, rise in itertools.product(angles, rises)
    ]
    assert failing_weight(own, weights, angles, rises).ravel() == pytest.approx(expected)


def open_steps(heights):
    """Each cell's steep ways, or all on gentle ground, and those that were open within 50 m behind it."""
    ways = [own for own in itertools.product((-1, 0, 1), repeat=2) if any(own)]
    cells, found = set(np.ndindex(heights.shape)), collections.defaultdict(set)
    for row, column in cells:
        inside = [(down, across) for down, across in ways if (row + down, column + across) in cells]
        falls = {
            own: (heights[row, column] - heights[row + own[0], column + own[1]]) / 10 / np.hypot(*own) for own in inside
        }
        steepest = max(falls.values())
        for down, across in (
            own for own in falls if falls[own] >= 0.7 * steepest or steepest <= np.tan(np.radians(10))
        ):
            for step in range(1 + int(np.ceil(5 / np.hypot(down, across)))):
                if (ahead := (row + (step + 1) * down, column + (step + 1) * across)) in cells:
                    found[row + step * down, column + step * across].add(ahead)
    return found


def reached_from(heights, steps, source, gradient):
    """One source by itself, highest energy line first."""
    reached, waiting = set(), [(-heights[source], source)]
    while waiting:
        line, cell = heapq.heappop(waiting)
        for ahead in steps[cell] if cell not in reached else ():
            left = min(-line - 9.6 * gradient * np.hypot(*np.subtract(ahead, cell)), heights[ahead] + 100)
            if left >= heights[ahead]:
                heapq.heappush(waiting, (-left, ahead))
        reached.add(cell)
    return reached


@pytest.mark.parametrize("gradient", [0.2, 0.5])
def test_each_cell_gets_the_worst_of_the_sources_that_reach_it(gradient):
    heights, rng = rough_hills(24, 10).astype(float), np.random.default_rng(3)
    values = np.float32(rng.random(heights.shape) * (rng.random(heights.shape) < 0.3))
    expected, steps = np.zeros_like(values), open_steps(heights)
    for source in zip(*np.nonzero(values), strict=True):
        for cell in reached_from(heights, steps, source, gradient):
            expected[cell] = max(expected[cell], values[source])
    (found,) = Paths(relief(heights)).worst_reaching(values, [gradient])
    assert (found == expected).all() and (found > values).sum() > 100
