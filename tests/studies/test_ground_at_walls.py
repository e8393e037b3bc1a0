"""A wall's checks take the ground that the section has, under it, in front of it and against its back.

The wall is a block 2.5 m wide and 4 m high, of 170 kN/m, under level sand with a phi of 32 and a gamma of 18.
"""

import math
from typing import NamedTuple

import numpy as np
import pytest
from generated import results_of

WIDTH, WEIGHT = 2.5, 170.0
SAND = {"c": 0, "phi": 32, "gamma": 18}
FIRM = {"c": 0, "phi": 34, "gamma": 20}
COVER = {"c": 0, "phi": 20, "gamma": 16}
CLAY = {"c": 26, "phi": 0, "gamma": 16}


def level(y):
    return [[-30, y], [40, y]]


def wall_in(first, *lower, embedment=0.5, foundation=SAND, wall=None, **slope):
    """With its toe at x = -2.5, before a gentle bank. Each lower layer is a soil and its top; no two share a name."""
    soils = {f"s{number}": own for number, own in enumerate([first, *(soil for soil, _ in lower)])}
    layers = [{"soil": "s0"}, *({"soil": f"s{number}", "top": top} for number, (_, top) in enumerate(lower, 1))]
    ground = [[-30, 0], [8, 0], [20, 4 - embedment], [40, 4 - embedment]]
    block = {"name": "W", "slope": "A", "at": -WIDTH, "gamma": 17, "courses": [{"width": WIDTH, "height": 4}]}
    tables = {
        "analysis": {"methods": ["bishop"]},
        "soils": soils | {"fill": SAND, "named": foundation},
        "slopes": [{"name": "A", "ground": ground, "bottom": -14, "layers": layers} | slope],
        "walls": [block | {"backfill": "fill", "foundation": "named", "embedment": embedment} | (wall or {})],
    }
    return results_of(tables).walls[0]


def tan(degrees):
    return math.tan(math.radians(degrees))


def kp(phi):
    return tan(45 + phi / 2) ** 2


def coulomb(phi, delta):
    phi, delta = math.radians(phi), math.radians(delta)
    root = math.sqrt(math.sin(phi + delta) * math.sin(phi) / math.cos(delta))
    return math.cos(phi) ** 2 / (math.cos(delta) * (1 + root) ** 2)


class OnBase(NamedTuple):
    normal: float
    shear: float
    width: float


def by_hand():
    thrust, delta = coulomb(32, 64 / 3) * 18 * 4**2 / 2, math.radians(64 / 3)
    rubs, shear = thrust * math.sin(delta), thrust * math.cos(delta)
    from_toe = (WEIGHT * WIDTH / 2 + rubs * WIDTH - shear * 4 / 3) / (WEIGHT + rubs)
    return OnBase(WEIGHT + rubs, shear, 2 * from_toe)


N, H, EFFECTIVE = by_hand()


def on_sand(phi, gamma, stress, depth_term, width=EFFECTIVE):
    """Vesic's capacity in kPa. `depth_term` is D / B'."""
    nq, upright = math.exp(math.pi * tan(phi)) * kp(phi), 1 - H / N
    dq = 1 + 2 * tan(phi) * (1 - math.sin(math.radians(phi))) ** 2 * depth_term
    return stress * nq * dq * upright**2 + gamma * width * (nq + 1) * tan(phi) * upright**3


def on_clay(c, depth):
    """In kN/m, at a depth under a base that is 0.5 m down in sand."""
    width, share = EFFECTIVE + depth, 18 * 0.25 * tan(32) / c
    return ((5.1416 * c - 2 * H / width) * (1 + 0.4 * (0.5 * share + depth) / width) + 18 * 0.5) * width


@pytest.mark.parametrize("ru", [0, 0.3])
def test_the_passive_thrust_is_that_of_the_cover_in_front(ru):
    wall = wall_in(COVER | {"ru": ru}, (FIRM, level(-1.5)), embedment=1.5, foundation=FIRM)
    assert wall.forces["passive"] == pytest.approx(kp(20) * 16 * (1 - ru) * 1.5**2 / 2, rel=1e-4)


def test_a_wall_dug_through_weak_cover_slides_against_that_cover():
    wall = wall_in(
        COVER, (FIRM, level(-1.5)), embedment=1.5, foundation=FIRM, ground=[[-30, 0], [8, 0], [9, 2.5], [40, 2.5]]
    )
    grip = wall.forces["normal"] * tan(68 / 3) + kp(20) * 16 * 1.5**2 / 2
    assert wall.checks["sliding"].fs == pytest.approx(grip / wall.forces["shear"], rel=1e-4)


def test_each_layer_in_front_resists_with_its_own_friction_under_the_weight_above():
    wall = wall_in(COVER, (CLAY, level(-0.5)), (FIRM, level(-1)), embedment=1.5, foundation=FIRM)
    by_layers = kp(20) * 4 * 0.5 + 1 * 12 * 0.5 + kp(34) * 21 * 0.5
    assert wall.forces["passive"] == pytest.approx(by_layers, rel=1e-4)


def test_the_cover_gives_the_overburden_and_its_share_of_the_depth_factor():
    light = {"c": 0, "phi": 32, "gamma": 12}  # Its friction is the fill's, so that the thrust is Coulomb's.
    wall = wall_in(light, (FIRM, level(-1.5)), embedment=1.5, foundation=FIRM)
    capacity = on_sand(34, 20, 12 * 1.5, 1.5 / EFFECTIVE * tan(32) / tan(34))
    assert wall.checks["bearing"].fs == pytest.approx(capacity * EFFECTIVE / N, rel=2e-3)


@pytest.mark.parametrize("sublayers", [1, 2, 7])
def test_soft_clay_bears_the_same_in_any_number_of_sublayers(sublayers):
    tops = np.linspace(-1.2, -1.9, sublayers + 1).tolist()
    wall = wall_in(SAND, *((CLAY, level(top)) for top in tops[:-1]), (SAND, level(-1.9)))
    assert wall.checks["bearing"].fs == pytest.approx(on_clay(26, 0.7) / N, rel=2e-3)


def test_bearing_falls_evenly_as_a_soft_layer_thickens_and_stays_under_that_of_squeezing():
    """A layer of thickness t squeezes out from under a width B at about (4.14 + B / 2 t) c."""
    thicknesses = np.array([1e-4, *np.arange(0.025, 0.5, 0.025)])
    walls = (wall_in(SAND, (CLAY, level(-1.2)), (SAND, level(-1.2 - own))) for own in thicknesses.tolist())
    fs = np.array([own.checks["bearing"].fs for own in walls])
    assert fs[0] == pytest.approx(on_sand(32, 18, 9, 0.5 / EFFECTIVE) * EFFECTIVE / N, rel=2e-3)
    assert fs[-1] == pytest.approx(on_clay(26, 0.7) / N, rel=2e-3)
    assert (np.diff(fs) <= 1e-9).all() and (fs[1:] > 0.85 * fs[:-1]).all()
    assert (fs < on_clay(26, 0.7) / N * (4.14 + (EFFECTIVE + 0.7) / (2 * thicknesses)) / 5.14).all()


def test_soft_clay_fades_from_bearing_with_depth():
    soft = CLAY | {"c": 15}
    fs = np.array([wall_in(SAND, (soft, level(-0.5 - own))).checks["bearing"].fs for own in (4.9, 5.1, 7.4, 7.6)])
    assert fs[0] < fs[1] < 1.06 * fs[0] and fs[2] <= fs[3] < 1.03 * fs[2]


def beside_clay(gap):
    edge = -WIDTH - gap
    return wall_in(CLAY | {"c": 15}, (SAND, [[-30, -3], [edge - 0.01, -3], [edge, 0], [40, 0]])).checks["bearing"].fs


@pytest.mark.parametrize("gap", [0.2, 0.6, 1])
def test_soft_clay_in_front_of_the_toe_bears_less_than_two_blocks_would(gap):
    """A wedge of sand under the base pushes out the clay's passive wedge, and shears along it: an upper bound."""
    run, angle = EFFECTIVE + gap, np.radians(np.arange(33, 50, 0.25))
    depth, push = run * np.tan(angle) + 0.5, np.tan(angle - math.radians(32))
    sand = 18 * run * (depth - 0.5) / 2 + 18 * gap * 0.5
    bounds = (8 * depth**2 + 30 * depth + 15 * depth * (1 + push) - sand * push) / (N * push + H)
    assert beside_clay(gap) < bounds[depth <= 3].min()


def test_soft_clay_in_front_counts_for_less_until_it_is_beyond_prandtls_mechanism():
    reach = WIDTH * tan(45 + 16) * math.exp(math.pi / 2 * tan(32))
    fs = [beside_clay(own * reach) for own in (0.25, 0.5, 0.98, 1.02)]
    assert fs == sorted(fs) and fs[2] > 0.97 * fs[3]
    assert fs[3] == pytest.approx(on_sand(32, 18, 9, 0.5 / EFFECTIVE) * EFFECTIVE / N, rel=2e-3)


def test_a_deep_layer_under_water_is_buoyant_though_the_base_is_dry():
    loose = {"c": 0, "phi": 12, "gamma": 18}
    wall = wall_in(SAND, (loose, level(-3.5)), water={"line": level(-3.2)})
    between, width = 18 * 3 - 9.81 * 0.3, EFFECTIVE + 3
    capacity = on_sand(12, 18 - 9.81, 9 + between, 3.5 / width, width)
    assert wall.checks["bearing"].fs == pytest.approx((capacity - between) * width / N, rel=2e-3)


def test_the_ru_of_the_soil_that_is_really_under_the_base_lifts_it():
    assert wall_in(SAND, (SAND | {"ru": 0.4}, level(-0.5))).forces["uplift"] == pytest.approx(0.4 * WEIGHT)


SEAM = {"c": 0, "phi": 10, "gamma": 18}


def on_seam(top, **options):
    return wall_in(SAND, (SEAM, top), (SAND, [[x, y - 0.002] for x, y in top]), **options)


@pytest.mark.parametrize("depth", [0.6, 0.7, 1.2])
def test_a_wall_slides_on_a_seam_on_either_side_of_a_quarter_of_its_width(depth):
    grip = (N + 18 * depth * WIDTH) * tan(10) + kp(32) * 18 * (0.5 + depth) ** 2 / 2
    expected = min(grip / (H * (1 + depth / 4) ** 2), (N * tan(64 / 3) + kp(32) * 18 * 0.5**2 / 2) / H)
    assert on_seam(level(-0.5 - depth)).checks["sliding"].fs == pytest.approx(expected, rel=3e-3)


def test_a_seam_that_dips_toward_the_toe_lets_the_walls_weight_drive_it():
    """It is 0.1 m under the heel and 0.4 m under the toe, and runs level beyond them."""
    dip = math.degrees(math.atan(0.3 / WIDTH))
    grip = (N + 18 * 0.25 * WIDTH) * tan(10 - dip) + kp(32) * 18 * 0.9**2 / 2
    wall = on_seam([[-30, -0.9], [-WIDTH, -0.9], [0, -0.6], [40, -0.6]])
    assert wall.checks["sliding"].fs == pytest.approx(grip / (H * (1 + 0.1 / 4) ** 2), rel=5e-3)


def test_a_batter_does_not_tilt_the_level_seam_under_a_wall():
    wall, tilt = on_seam(level(-0.9), wall={"batter": 6}), math.radians(6)
    normal, shear = wall.forces["normal"], wall.forces["shear"]
    down, along = normal * math.cos(tilt) - shear * math.sin(tilt), normal * math.sin(tilt) + shear * math.cos(tilt)
    length, drop = WIDTH * math.cos(tilt), WIDTH * math.sin(tilt)
    grip = (down + 18 * length * (0.4 - drop / 2)) * tan(10) + kp(32) * 18 * 0.9**2 / 2
    assert wall.checks["sliding"].fs == pytest.approx(grip / (along * (1 + (0.4 - drop) / 4) ** 2), rel=3e-3)


CUTTING = [[-30, 0], [0, 0], [0.001, 4], [40, 4]]


def test_weak_ground_against_the_back_does_not_rub_as_the_named_backfill_would():
    wall = wall_in(COVER, embedment=0, ground=CUTTING)
    thrust, delta = coulomb(20, 40 / 3) * 16 * 4**2 / 2, math.radians(40 / 3)
    expected = (WEIGHT + thrust * math.sin(delta), thrust * math.cos(delta))
    assert (wall.forces["normal"], wall.forces["shear"]) == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("drained", [False, True])
def test_water_in_front_lifts_the_base_and_lightens_the_cover_though_the_line_falls_behind(drained):
    line = [[-30, 0], [-WIDTH, 0], [-1, -6], [40, -6]]
    wall = wall_in(SAND, embedment=1, water={"line": line}, wall={"drained": drained})
    assert wall.forces["passive"] == pytest.approx(kp(32) * (18 - 9.81) / 2, rel=1e-3)
    assert wall.forces["uplift"] == pytest.approx(9.81 * WIDTH, rel=5e-3)


def test_no_fill_lies_on_the_buried_face_of_a_battered_wall():
    """The bank behind it is then the weakest, as an infinite slope of 3.5 in 12."""
    wall = wall_in(SAND, wall={"batter": 10, "courses": [{"width": 4, "height": 4}]})
    assert wall.checks["overall"].fs == pytest.approx(tan(32) * 12 / 3.5, rel=5e-3)
