"""A weak seam pushes on a wall whatever stands between them, and no lower than where it comes out.

The wall is a smooth block 4 m wide and 5 m high, of 380 kN/m. The bank rises from its top to 13 m.
The seam is 0.1 m thick, has no cohesion and a phi of 12, and dips toward the wall at 0.32.
"""

import math

import numpy as np
import pytest
from generated import results_of

WIDTH, HEIGHT, WEIGHT, DIP = 4.0, 5.0, 380.0, 0.32
COVER = {"c": 60, "phi": 30, "gamma": 18}
SEAM = {"c": 0, "phi": 12, "gamma": 18}
ROCK = {"c": 60, "phi": 35, "gamma": 20}
SAND = {"c": 0, "phi": 35, "gamma": 18}


def bank(gap):
    """Its face is `gap` behind the wall at the top."""
    return [[-20, 0], [WIDTH, 0], [WIDTH + gap, HEIGHT], [24, 13], [60, 13]]


def study(ground, foot, fill=COVER, courses=1, **slope):
    """The seam's floor, drawn on to the wall's back, is `foot` above the heel."""

    def top(y):
        return [[WIDTH, y], [60, y + DIP * (60 - WIDTH)]]

    layers = [{"soil": "cover"}, {"soil": "seam", "top": top(foot + 0.1)}, {"soil": "rock", "top": top(foot)}]
    wall = {"name": "W", "slope": "A", "at": 0, "gamma": 19, "backfill": "fill", "foundation": "rock"}
    return {
        "analysis": {"methods": ["bishop"]},
        "soils": {"cover": COVER, "seam": SEAM, "rock": ROCK, "fill": fill},
        "slopes": [{"name": "A", "ground": ground, "bottom": -12, "layers": layers} | slope],
        "walls": [wall | {"wall_friction": 0, "courses": [{"width": WIDTH, "height": HEIGHT / courses}] * courses}],
    }


def wall_of(tables):
    return results_of(tables).walls[0]


def weight_on_seam(ground, foot, start=WIDTH, end=60):
    x = np.linspace(start, end, 20001)
    surface = np.maximum(np.interp(x, *np.transpose(ground)), HEIGHT)
    return 18 * np.maximum(surface - foot - DIP * (x - WIDTH), 0).mean() * (end - start)


def push(weight, gradient=DIP, phi=12):
    """Of a rigid block on a plane: W tan(alpha - phi)."""
    return weight * math.tan(math.atan(gradient) - math.radians(phi))


@pytest.mark.parametrize("foot", [1.0, 3.0])
def test_a_sliver_of_cohesive_fill_does_not_hide_a_seam(foot):
    thrust = wall_of(study(bank(0.02), foot)).forces["thrust"]
    assert thrust == pytest.approx(push(weight_on_seam(bank(0.02), foot)), rel=0.015)


def test_the_wall_gives_way_at_the_factor_at_which_the_block_on_the_seam_topples_it():
    """The push is at half the block's height, 4 m up, against 760 kNm/m."""
    angle = math.atan(DIP) - math.atan(WEIGHT * WIDTH / 2 / 4 / weight_on_seam(bank(0.02), 3))
    tables = study(bank(0.02), 3)
    tables["walls"][0]["base_friction"] = 35  # so that it does not slide first
    through = wall_of(tables).through.fs
    assert through == pytest.approx(math.tan(math.radians(12)) / math.tan(angle), rel=0.01)


def test_a_seam_above_a_joint_pushes_the_upper_course():
    joint = wall_of(study(bank(0.02), 3, courses=2)).joints[0]
    grip = WEIGHT / 2 * math.tan(math.radians(35))
    assert joint.sliding == pytest.approx(grip / push(weight_on_seam(bank(0.02), 3)), rel=0.015)


@pytest.mark.parametrize("gradient", [-0.1, 0, DIP, 0.8])
def test_a_block_on_a_seam_pushes_through_two_metres_of_fill(gradient):
    """No less than by two blocks. The one of fill lies on a plane of this gradient, up to the seam's outcrop."""
    ground, outcrop = [[-20, 0], [6, 0], [6.01, HEIGHT], [24, 13], [60, 13]], 2 + 2 * DIP
    of_fill = 18 * 2 * (HEIGHT - outcrop + gradient)
    angle, phi = math.atan(gradient), math.radians(30)
    by_cohesion = 10 * 2 / math.cos(angle) * math.cos(phi) / math.cos(angle - phi)
    by_hand = push(weight_on_seam(ground, 2, start=6)) + push(of_fill, gradient, 30) - by_cohesion
    assert wall_of(study(ground, 2, fill=COVER | {"c": 10})).forces["thrust"] >= 0.99 * by_hand > 60


def test_the_thrust_of_a_block_acts_above_its_foot():
    wall = wall_of(study(bank(0.02), 2.6, fill=SAND))
    least_moment = push(weight_on_seam(bank(0.02), 2.6)) * (2.6 + 2.4 / 3)
    assert wall.checks["overturning"].fs <= 1.01 * WEIGHT * WIDTH / 2 / least_moment


def test_the_wedge_that_turns_the_wall_most_need_not_push_it_hardest():
    """The fill pushes Ka gamma H^2 / 2 = 110 kN/m at a third of the height. The block pushes less, but high."""
    wall, block = wall_of(study(bank(0.02), 3.7, fill=SAND | {"phi": 20})), push(weight_on_seam(bank(0.02), 3.7))
    assert block < 110 <= wall.forces["thrust"]
    assert wall.checks["overturning"].fs <= 1.01 * WEIGHT * WIDTH / 2 / (block * (3.7 + 1.3 / 3))


def test_a_flooded_crack_stands_at_its_full_depth_behind_a_bench():
    """The cover is thinner than the crack on the bench, and again at x = 34, where the seam is at 10.6 m."""
    ground = [[-20, 0], [WIDTH, 0], [WIDTH + 0.02, HEIGHT], [10, HEIGHT], [16, 13], [60, 13]]
    wall = wall_of(study(ground, 1, crack={"depth": 2.4, "water_fraction": 1}))
    by_hand = push(weight_on_seam(ground, 1, end=34)) + 9.81 * 2.4**2 / 2
    assert wall.forces["thrust"] >= 0.995 * by_hand


def test_no_fill_lies_on_a_walls_face_for_a_flooded_crack_to_push_off():
    """In such ground a bare cut of the same height has an FS of 3.83 c / (gamma H) by its cohesion alone."""
    ground = [[-20, 0], [WIDTH, 0], [WIDTH + 0.02, HEIGHT], [60, HEIGHT]]
    tables = study(ground, 1, fill=COVER | {"c": 10}, crack={"depth": 2.2, "water_fraction": 1}, surface="noncircular")
    tables["soils"]["seam"], tables["analysis"]["methods"] = COVER, ["janbu"]
    assert results_of(tables).results[0].first_fs > 3.83 * 60 / (20 * HEIGHT)
