import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lereng.models import (
    Course,
    Materials,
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
from lereng.models.walls.wedges import WallBack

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
    crack = 2 * 2 / (18 * np.sqrt(1 / 3))
    forces = block(backfill=Soil(2.0, 30.0, 18.0)).forces
    assert (forces.thrust, forces.thrust_height) == pytest.approx((18 / 3 * (4 - crack) ** 2 / 2, (4 - crack) / 3))


@pytest.mark.parametrize("fill, fluid", [(0, 4.7), (1, 9.81)])
def test_cohesion_never_removes_the_thrust(fill, fluid):
    found = block(backfill=Soil(60.0, 0.0, 18.0), crack_fill=fill)
    assert found.overturning == pytest.approx(204 * 1.5 / (fluid * 4**3 / 6))


def test_a_thin_wall_topples_as_it_would_with_no_cohesion():
    # The least fluid alone would give 0.22, but then c = 20 would be worse than c = 0, whose thrust rubs on the wall.
    ka, delta = trial_wedges(25, 50 / 3, 0, 0, 0, 1), np.radians(50 / 3)
    thrust = ka * 17 * 3.5**2 / 2
    expected = (29.75 * 0.25 + thrust * np.sin(delta) * 0.5) / (thrust * np.cos(delta) * 3.5 / 3)
    silt = Soil(np.array([0.0, 5, 20]), 25.0, 17.0)
    found = check_wall(WallShape((Course(0.5, 3.5),), embedment=0.5), WallMaterials(17.0, silt, SAND))
    assert found.overturning == pytest.approx([expected] * 3, rel=1e-4) and expected < 0.31


@given(st.floats(0, 40), st.floats(0, 25), st.floats(0, 0.25), st.floats(0, 4), st.sampled_from([0, 1]))
def test_more_cohesion_never_makes_a_wall_slide_or_topple_sooner(phi, slope, kh, water, fill):
    shape, backfill = WallShape((Course(3, 4),), backfill_slope=slope), Soil(np.linspace(0, 50, 26), phi, 18.0)
    found = block(shape, backfill, wall_friction=None, kh=kh, water_height=water, crack_fill=fill)
    for fs in (found.sliding, found.overturning):
        assert (fs >= 0.99 * np.maximum.accumulate(fs)).all()


@pytest.mark.parametrize("c, phi", [(25, 0), (20, 8), (20, 25)])
def test_a_cohesive_backfill_is_continuous_in_kh_and_in_its_slope(c, phi):
    soil = Soil(c, phi, 18.0)
    by_kh = block(backfill=soil, kh=np.linspace(0, 0.25, 101)).sliding
    by_slope = [
        block(WallShape((Course(3, 4),), backfill_slope=slope), soil).sliding for slope in np.arange(0, phi + 8, 0.25)
    ]
    for fs in (by_kh, np.array(by_slope)):
        assert fs.min() > 0 and (np.diff(fs) <= 1e-9).all() and (fs[1:] > 0.85 * fs[:-1]).all()


def test_shaken_clay_pushes_as_its_cracked_wedges_do_until_it_slides():
    plane, crack = np.radians(np.arange(5, 85, 0.1)), 2 * 15 / 18
    run = (4 - crack) / np.tan(plane)
    expected = (18 * run * (4 + crack) / 2 * (np.tan(plane) + 0.15) - 15 * run / np.cos(plane) ** 2).max()
    found = block(backfill=Soil(15.0, 0.0, 18.0), kh=np.array([0.15, 15 / 72 + 0.001]))
    assert found.forces.thrust[0] == pytest.approx(expected, rel=0.01)
    assert found.no_solution.tolist() == [False, True]


def test_a_wall_under_water_on_both_sides_is_buoyant():
    flooded = block(water_height=4.0, front_water=4.0)
    assert flooded.sliding == pytest.approx((17 - 9.81) * 12 * np.tan(np.pi / 6) / ((18 - 9.81) * 16 / 6))


def test_a_battered_wall_under_water_is_buoyant_too():
    shape, buoyant = WallShape((Course(2, 4),), batter=8), Soil(0.0, 30.0, 8.19)
    flooded = check_wall(shape, WallMaterials(17.0, SAND, SAND, water_height=9.0, front_water=9.0))
    dry = check_wall(shape, WallMaterials(7.19, buoyant, buoyant))
    assert flooded.sliding == pytest.approx(dry.sliding, rel=1e-6)
    assert flooded.bearing == pytest.approx(dry.bearing, rel=1e-6)


def test_ground_that_falls_away_bears_less():
    ratio = bearing_capacity(0, 30, 18, 2, 1, 200, 0, 0, 20) / bearing_capacity(0, 30, 18, 2, 1, 200, 0)
    assert ratio == pytest.approx((1 - np.tan(np.radians(20))) ** 2)
    assert bearing_capacity(50, 0, 0, 2, 0, 200, 0, 0, 20) == pytest.approx(
        50 * (np.pi + 2 - 2 * np.radians(20)), rel=1e-3
    )


def test_water_pushes_and_lifts():
    thrust = (18 * 2 * 2 / 2 + 18 * 2 * 2 + 8.19 * 2 * 2 / 2) / 3 + 9.81 * 2 * 2 / 2
    assert block(water_height=2.0).sliding == pytest.approx((204 - 9.81 * 2 * 3 / 2) * np.tan(np.pi / 6) / thrust)


def test_an_earthquake_adds_mononobe_okabes_thrust_and_the_walls_inertia():
    shear = trial_wedges(30, 0, 0, 0, 0.15, 1) * 18 * 16 / 2 + 0.15 * 204
    assert block(kh=0.15).sliding == pytest.approx(204 * np.tan(np.pi / 6) / shear, rel=1e-4)


def test_a_battered_wall_slides_on_its_base_or_on_the_level_plane_through_its_heel():
    wall, sin, cos = WallShape((Course(3, 4),), batter=6), np.sin(np.radians(6)), np.cos(np.radians(6))
    thrust = trial_wedges(30, 0, -6, 0, 0, 1) * 18 * (4 * cos) ** 2 / 2
    on_base = 204 * cos * np.tan(np.radians(10)) / (thrust - 204 * sin)
    assert block(wall, base_friction=10.0).sliding == pytest.approx(on_base, rel=1e-4)
    wedge, passive = 18 * 3 * cos * 3 * sin / 2, 3 * 18 * (3 * sin) ** 2 / 2
    beneath = ((204 - thrust * sin + wedge) * np.tan(np.pi / 6) + passive) / (thrust * cos)
    assert block(wall).sliding == pytest.approx(beneath, rel=1e-4)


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
    thrust = placed.wedges(built)[0].thrust(Materials((SAND,) * 3), WallBack(0.0, 20.0, 0.0, 0.0))
    assert thrust == pytest.approx(trial_wedges(30, 20, 0, 0, 0, 1) * 18 * 16 / 2, rel=3e-3)


def test_wedges_cut_the_ground_that_is_really_there():
    # The backfill is a sliver of gravel. Nearly all of each wedge lies in the weaker soil of the cut.
    section = Section([[-30, 0], [0, 0], [0.01, 4], [40, 4]], -10)
    placed = Placement(section, BLOCK, -3, 1)
    soils = (Soil(0, 45, 18), SAND, Soil(0, 22, 18))
    thrust = placed.wedges(placed.built())[0].thrust(Materials(soils), WallBack(0.0, 0.0, 0.0, 0.0))
    assert thrust == pytest.approx(trial_wedges(22, 0, 0, 0, 0, 1) * 18 * 16 / 2, rel=0.01)


@pytest.mark.parametrize("pond", [None, 9, 30])
def test_wedges_behind_a_battered_wall_are_coulombs(pond):
    shape, tilt = WallShape((Course(3, 4),), batter=10), np.radians(10)
    height = 4 * np.cos(tilt)
    water = [[-30, pond], [40, pond]] if pond else None
    placed = Placement(Section([[-30, 0], [0, 0], [5, 0], [6, 1], [40, 1]], -10, water=water), shape, 0, 1)
    back = WallBack(10.0, 20.0, height, pond + 3 * np.sin(tilt)) if pond else WallBack(10.0, 20.0, 0.0, 0.0)
    thrust = placed.wedges(placed.built())[0].thrust(Materials((SAND,) * 3), back)
    gamma = 18 - 9.81 if pond else 18
    assert thrust == pytest.approx(trial_wedges(30, 20, -10, 0, 0, 1) * gamma * height**2 / 2, rel=0.02)


@pytest.mark.parametrize("height", [3, 8])
def test_a_backfill_never_buries_the_far_face(height):
    ground = np.array([[-30, 0], [0, 0], [9, 6], [15, 6], [19, 1], [45, 1.0]])
    built = Placement(Section(ground, -8), WallShape((Course(4, height),)), -4, 1).built()
    x = np.linspace(15, 45, 50)
    assert np.interp(x, *built.ground.T) == pytest.approx(np.interp(x, *ground.T))
    assert np.interp(1, *built.ground.T) == pytest.approx(height)
