import itertools

import numpy as np
import pytest
from lereng.models import (
    Course,
    Section,
    Soil,
    WallMaterials,
    WallShape,
    bearing_factors,
    check_wall,
    coulomb_active,
    coulomb_passive,
    rankine_active,
    rankine_passive,
)
from lereng.models.ground.reshaping import area_above
from lereng.models.walls.bearing import bearing_capacity
from lereng.models.walls.loads import gabion_unit_weight, road_load
from lereng.models.walls.placing import Placement

SAND = Soil(0.0, 30.0, 18.0)
BLOCK = WallShape((Course(3, 4),))


def block(shape=BLOCK, backfill=SAND, **changes):
    return check_wall(
        shape, WallMaterials(17.0, backfill, SAND, **{"wall_friction": 0.0, "base_friction": 30.0} | changes)
    )


def trial_wedges(phi, delta, back, slope, kh, side):
    """K from the force triangles of plane wedges behind a wall of unit height: active for side 1, passive for -1."""
    phi, delta, back, slope = np.radians([phi, delta, back, slope])
    plane = np.linspace(slope + 1e-4, np.pi / 2 + back - 1e-4, 20_000)
    top = np.array([-np.tan(back), 1.0])
    length = (top[1] - top[0] * np.tan(slope)) / (np.sin(plane) - np.cos(plane) * np.tan(slope))
    weight = length * (np.cos(plane) * top[1] - np.sin(plane) * top[0])  # over gamma / 2
    push, rub = back + side * delta, plane - side * phi
    matrix = np.array([[np.full_like(rub, np.cos(push)), -np.sin(rub)], [np.full_like(rub, np.sin(push)), np.cos(rub)]])
    thrust, reaction = np.linalg.solve(matrix.transpose(2, 0, 1), np.array([side * kh * weight, weight]).T[..., None])[
        ..., 0
    ].T
    return thrust[reaction > 0].max() if side == 1 else thrust[(reaction > 0) & (thrust > 0)].min()


@pytest.mark.parametrize("side, formula", [(1, coulomb_active), (-1, coulomb_passive)])
def test_coefficients_agree_with_trial_wedges(side, formula):
    for angles in itertools.product((28, 38), (0, 15), (-10, 0, 12), (0, 10), (0, 0.2)):
        assert formula(*angles) == pytest.approx(trial_wedges(*angles, side), rel=1e-4), angles


def test_coulomb_reduces_to_rankine():
    assert coulomb_active(30) == pytest.approx(1 / 3) and coulomb_passive(30) == pytest.approx(3)
    assert coulomb_active(35, delta=15, slope=15) == pytest.approx(rankine_active(35, 15))


def test_the_hand_checked_block():
    found = block(surcharge=10.0)
    figures = (
        found.forces.thrust,
        found.sliding,
        found.overturning,
        found.eccentricity,
        found.base_pressure,
        found.bearing,
    )
    assert figures == pytest.approx((61.33, 1.920, 3.375, 0.444, 128.4, 1.507), rel=2e-3)


def test_the_kemuning_lor_table():
    pavement = [(0.16, 1.6 * 9.80665), (0.15, 1.7 * 9.80665), (0.15, 1.8 * 9.80665)]
    assert road_load(8 * 9.80665, 0.8, pavement) == pytest.approx(68.951, rel=1e-4)
    assert coulomb_active(41.2, 41.2 * 2 / 3) == pytest.approx(0.190, rel=5e-3)
    assert rankine_passive(41.2) == pytest.approx(4.86, rel=5e-3)
    assert bearing_factors(41.2) == pytest.approx((85.72, 76.04, 134.89), rel=1e-3)
    # The paper's Ka of 0.214 is Rankine's for this phi.
    backfill = Soil(0.0, np.degrees(np.arcsin(0.786 / 1.214)), 14.4157)
    tall = WallShape((Course(24, 24),))
    soil, both = (block(tall, backfill, surcharge=q).forces.thrust for q in (0.0, 68.951))
    assert (soil, both - soil) == pytest.approx((888.47, 354.1), rel=1e-3)
    # Its sliding: 448.5 kN on a base 24 m wide with full adhesion, under 892.9 kN.
    light = WallMaterials(448.5 / 576, backfill, Soil(20.594, 41.2, 14.4157), 4.434 / 0.214 / 24, 0.0, adhesion=1.0)
    forces = check_wall(tall, light).forces
    assert (forces.normal * np.tan(np.radians(41.2 * 2 / 3)) + 20.594 * 24) / forces.shear == pytest.approx(
        0.815, rel=2e-3
    )


def test_base_pressure_at_the_papers_load_and_eccentricity():
    # 448.5 kN on 4 m. The thrust's moment, Ka gamma H^3 / 6, is set to 448.5 x 0.031.
    backfill = Soil(0.0, 30.0, 448.5 * 0.031 * 18 / 27)
    found = check_wall(WallShape((Course(4, 3),)), WallMaterials(448.5 / 12, backfill, SAND, wall_friction=0.0))
    assert (found.eccentricity, found.base_pressure) == pytest.approx((0.031, 117.3), rel=1e-3)


def test_cohesion_leaves_a_tension_zone():
    crack = 2 * 10 / (18 * np.sqrt(1 / 3))
    forces = block(backfill=Soil(10.0, 30.0, 18.0)).forces
    assert (forces.thrust, forces.thrust_height) == pytest.approx((18 / 3 * (4 - crack) ** 2 / 2, (4 - crack) / 3))


def test_water_pushes_and_lifts():
    thrust = (18 * 2 * 2 / 2 + 18 * 2 * 2 + 8.19 * 2 * 2 / 2) / 3 + 9.81 * 2 * 2 / 2
    assert block(water_height=2.0).sliding == pytest.approx((204 - 9.81 * 2 * 3 / 2) * np.tan(np.pi / 6) / thrust)


def test_an_earthquake_adds_mononobe_okabes_thrust_and_the_walls_inertia():
    shear = trial_wedges(30, 0, 0, 0, 0.15, 1) * 18 * 16 / 2 + 0.15 * 204
    assert block(kh=0.15).sliding == pytest.approx(204 * np.tan(np.pi / 6) / shear, rel=1e-4)


def test_a_battered_wall_by_hand():
    tilt = np.radians(6)
    thrust = trial_wedges(30, 0, -6, 0, 0, 1) * 18 * (4 * np.cos(tilt)) ** 2 / 2
    expected = 204 * np.cos(tilt) * np.tan(np.pi / 6) / (thrust - 204 * np.sin(tilt))
    assert block(WallShape((Course(3, 4),), batter=6)).sliding == pytest.approx(expected, rel=1e-4)


def test_each_joint_holds_alone_and_soil_on_a_step_counts():
    found = block(WallShape((Course(3, 2), Course(1, 2))))
    assert found.forces.weight == pytest.approx(17 * 8 + 18 * 4)
    assert found.joint_sliding[0] == pytest.approx(34 * np.tan(np.radians(35)) / 12)
    assert found.joint_overturning[0] == pytest.approx(34 * 0.5 / (12 * 2 / 3))


def test_no_solution_and_a_resultant_outside_the_base_are_failures():
    shaken = block(backfill=Soil(0.0, np.array([35.0, 15.0]), 18.0), kh=0.3)
    assert (
        shaken.no_solution.tolist() == [False, True] and shaken.sliding[0] > 0 == shaken.sliding[1] == shaken.bearing[1]
    )
    thin = block(WallShape((Course(0.5, 4),)))
    assert thin.bearing == 0 and thin.overturning < 1


def test_bearing_on_clay_is_prandtls_with_vesics_factors():
    expected = 50 * (np.pi + 2) * (1 + 0.4 / 2) * (1 - 2 * 20 / (2 * 50 * (np.pi + 2))) + 18
    assert bearing_capacity(50, 0, 18, 2, 1, 200, 20) == pytest.approx(expected, rel=1e-4)
    assert gabion_unit_weight(26, 0.3) == pytest.approx(18.2)


@pytest.mark.parametrize("side", [1, -1])
def test_a_placed_wall_adds_its_body_and_backfill_and_its_wedges_are_coulombs(side):
    section = Section(np.array([[-30, 0], [0, 0], [4, 4], [40, 4.0]]) * [side, 1], -10)
    placed = Placement(section, BLOCK, -3 * side, side)
    built = placed.built()
    assert area_above(built.ground, section.ground) == pytest.approx(12 + 8, rel=1e-3)
    thrust = placed.wedges(built)[0].thrust(WallMaterials(17.0, SAND, SAND), 20.0, 0.0, 0.0)
    assert thrust == pytest.approx(trial_wedges(30, 20, 0, 0, 0, 1) * 18 * 16 / 2, rel=3e-3)
