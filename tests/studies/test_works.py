"""Reinforcement, piles and plants: published cases, hand calculations, and what the user is told."""

import math

import numpy as np
import pytest
from generated import loaded, results_of
from lereng.studies import InputError

FOOT = 0.3048


def analysed(soil, slope, methods=("bishop",), **analysis):
    tables = {"soils": {"a": soil}, "slopes": [{"name": "A", "soil": "a"} | slope]}
    (result,) = results_of(tables | {"analysis": {"methods": list(methods)} | analysis}).results
    return result


def nails(levels, lengths, dip, **make):
    """In an upright face at x = 0."""
    cos, sin = math.cos(math.radians(dip)), math.sin(math.radians(dip))
    return [make | {"head": [0, y], "tail": [own * cos, y - own * sin]} for y, own in zip(levels, lengths, strict=True)]


def forces(result):
    return [own.force for own in next(iter(result.works.values()))]


def codes(result):
    return {own.code for own in result.cautions}


def test_the_amherst_wall_is_held_by_pull_out():
    """Sheahan and Ho 2003; Slide2 has 0.89 and xslope 0.8988."""
    wall = {"ground": [[-6, 0], [0, 0], [0, 6], [11, 6]], "bottom": -2, "loads": [{"at": 0.3, "p": 14.6}]}
    wall["reinforcement"] = nails([5, 3.5], [4.9, 4.9], 20, strength=118, plate=86, bond=15, spacing=1.5)
    wall["surface"] = {"polyline": [[0, 0], [6.1056, 6]]}
    result = analysed({"c": 25, "phi": 0, "gamma": 18.9}, wall, ["janbu"])
    assert result.first_fs == pytest.approx(0.8988, rel=0.002)
    assert forces(result) == pytest.approx([9.49, 21.34], rel=0.005)
    assert [own.limit for own in result.works["janbu"]] == ["pull_out"] * 2


def test_a_nail_that_only_the_crack_cuts_gives_nothing():
    """Pockoski and Duncan 2000, slope 7, on Slide2's circle, where it has 1.009 and 1.041."""
    angles = np.linspace(math.atan2(-16.507, 11.827), math.atan2(7.62 - 16.507, 18.259), 13)
    arc = 20.3065 * np.column_stack([np.cos(angles) - np.cos(angles[0]), np.sin(angles) - np.sin(angles[0])])
    wall = {"ground": [[-4.27, 0], [0, 0], [0, 7.62], [15.24, 7.62]], "bottom": 0, "crack": {"depth": 7 * FOOT}}
    wall["loads"] = [{"from": 0, "to": 15.24, "q": 11.97}, {"from": 0, "to": 2.225, "q": 23.94}]
    levels, lengths = np.array([[23, 18, 13, 8, 3], [40, 40, 40, 33, 25.5]]) * FOOT
    wall["reinforcement"] = nails(levels.tolist(), lengths.tolist(), 15, strength=115.29, bond=22.01, spacing=1.524)
    wall["surface"] = {"polyline": [*arc[:-1].tolist(), [6.4315, 7.62]]}
    result = analysed({"c": 38.304, "phi": 0, "gamma": 18.85}, wall, ["spencer", "janbu"])
    assert result.fs == pytest.approx({"spencer": 1.009, "janbu": 1.041}, rel=0.01)
    assert forces(result) == pytest.approx([0] + [75.65] * 4, rel=0.001)


CIRCLE = {"circle": [0.5, 13, 12.8]}


@pytest.mark.parametrize(
    ("make", "surface", "bishop", "spencer", "tolerance"),
    [
        ({"force": "active"}, "circular", 1.6174, 1.6112, 0.01),
        ({"force": "active"}, CIRCLE, 1.7336, 1.7299, 0.002),
        ({"direction": "tangent"}, CIRCLE, 1.5897, 1.5872, 0.002),
    ],
)
def test_a_slope_with_geogrids(make, surface, bishop, spencer, tolerance):
    """Duncan and Wright 2005, figure 7.28, who have 1.61 for the search. The figures are xslope's."""
    heads = [[5 * FOOT * row, 4 * FOOT * row] for row in range(1, 6)]
    grids = [make | {"head": [x, y], "tail": [x + 20 * FOOT, y], "strength": 11.675} for x, y in heads]
    slope = {"ground": [[0, 0], [9.144, 7.3152], [22.86, 7.3152]], "bottom": 0, "min_depth": 1, "surface": surface}
    result = analysed({"c": 0, "phi": 37, "gamma": 20.421}, slope | {"reinforcement": grids}, ["bishop", "spencer"])
    assert result.fs == pytest.approx({"bishop": bishop, "spencer": spencer}, rel=tolerance)
    assert forces(result) == pytest.approx([11.675] * 5)
    assert "no_bond" in codes(result)


@pytest.mark.parametrize(("surface", "fs"), [({"circle": [4.708, 11.468, 8.4107]}, 1.568), ("circular", 1.51)])
def test_a_tieback(surface, fs):
    """Duncan and Wright 2005, figure 6.34. The given circle's figure is xslope's."""
    slope = {"ground": [[4.572, 3.048], [7.62, 9.144], [17.374, 9.144]], "bottom": 3.048, "surface": surface}
    slope["reinforcement"] = [{"head": [6.096, 6.096], "tail": [17.37, 6.096], "strength": 131.35, "force": "active"}]
    assert analysed({"c": 16.758, "phi": 0, "gamma": 15.395}, slope).first_fs == pytest.approx(fs, rel=0.01)


def test_piles_take_what_ito_and_matsui_say():
    """Cai and Ugai 2000, at four diameters; Slide2 has 1.33 and xslope 1.3417."""
    slope = {"ground": [[0, 0], [10, 0], [25, 10], [35, 10]], "bottom": -10}
    slope["piles"] = [{"at": 17.5, "tip": -10, "diameter": 0.8, "spacing": 3.2}]
    result = analysed({"c": 10, "phi": 20, "gamma": 20}, slope)
    assert result.first_fs == pytest.approx(1.3417, rel=0.01)
    assert forces(result) == pytest.approx([76.81], rel=0.02)
    assert "pile_strength_unchecked" in codes(result)


@pytest.mark.parametrize(
    ("surface", "fs", "force"), [({"circle": [2.674, 7.573, 8.031]}, 1.1857, 10.7), ("circular", 1.114, 0)]
)
def test_a_search_passes_in_front_of_piles(surface, fs, force):
    """Yamagami 2000. The figures are xslope's and a separate solver's."""
    slope = {"ground": [[-6, 0], [0, 0], [8, 4], [12, 4]], "bottom": -5, "surface": surface}
    slope["piles"] = [{"at": 9, "tip": -2, "shear": 10.7, "force": "active"}]
    result = analysed({"c": 4.9, "phi": 10, "gamma": 15.68}, slope)
    assert (result.first_fs, *forces(result)) == pytest.approx((fs, force), rel=0.005)
    assert ("slip_avoids_works" in codes(result)) == (not force)


SOIL = {"c": 5, "phi": 28, "gamma": 18}
BANK = {"height": 6, "angle": 60}
PATTERN = {"length": 6, "inclination": 15, "every": 1.5, "strength": 100, "bond": 12, "spacing": 1.5}


@pytest.mark.parametrize("side", [1, -1])
def test_a_pattern_is_its_nails(side):
    run, dip = 6 / math.tan(math.radians(60)), math.radians(15)
    slope = {"ground": [[side * x, y] for x, y in ([-20, 0], [0, 0], [run, 6], [30, 6])]}
    each = [
        {"head": [side * x, y], "tail": [side * (x + 6 * math.cos(dip)), y - 6 * math.sin(dip)]}
        | {key: PATTERN[key] for key in ("strength", "bond", "spacing")}
        for x, y in ((run * y / 6, y) for y in (0.75, 2.25, 3.75, 5.25))
    ]
    in_one_line, one_by_one = (analysed(SOIL, slope | {"reinforcement": own}) for own in ([PATTERN], each))
    assert in_one_line.first_fs == pytest.approx(one_by_one.first_fs, rel=1e-6)
    assert in_one_line.first_fs > 1.3 * analysed(SOIL, slope).first_fs


def test_a_random_bond_is_ranked_and_gives_the_pf_of_its_closed_form():
    """On a plane at 45 degrees in clay, a level nail fails it when its pull is under W - c L / cos 45."""
    wedge = {"ground": [[-6, 0], [0, 0], [0, 6], [20, 6]], "surface": {"polyline": [[0, 0], [6, 6]]}}
    bond = {"mean": 20, "sd": 4, "dist": "normal"}
    wedge["reinforcement"] = nails([3], [9], 0, strength=1000, bond=bond)
    result = analysed({"c": 20, "phi": 0, "gamma": 18}, wedge, ["janbu"])
    least_bond = (18 * 18 - 20 * 12) / 6
    assert result.pf == pytest.approx(math.erfc((20 - least_bond) / 4 / math.sqrt(2)) / 2, rel=0.06)
    assert result.importance[0].name.endswith("bond")


@pytest.mark.parametrize(("roots", "gain"), [(2.5, 4), (1.5, 0)])
def test_roots_hold_an_infinite_slope_only_if_they_reach_its_slip(roots, gain):
    plane = {"surface": "infinite", "angle": 30, "depth": 2, "plants": [{"cohesion": 4, "depth": roots}]}
    result = analysed(SOIL, plane)
    assert result.first_fs == pytest.approx((5 + gain + 27 * math.tan(math.radians(28))) / (18 * math.sin(math.pi / 3)))
    assert ("slip_below_roots" in codes(result)) == (not gain)


def test_roots_on_a_section_are_a_layer_of_more_cohesion():
    layered = {
        "soils": {"top": SOIL | {"c": 11}, "a": SOIL},
        "slopes": [BANK | {"name": "A", "layers": [{"soil": "top", "thickness": 1.2}, {"soil": "a"}]}],
    }
    planted = analysed(SOIL, BANK | {"plants": [{"cohesion": 6, "depth": 1.2}]})
    assert planted.first_fs == pytest.approx(results_of(layered).results[0].first_fs, rel=0.005)


def test_a_deep_slip_is_said_to_pass_below_the_roots():
    result = analysed({"c": 25, "phi": 0, "gamma": 18}, BANK | {"angle": 30, "plants": [{"cohesion": 6, "depth": 0.5}]})
    assert "slip_below_roots" in codes(result)


@pytest.mark.parametrize(
    ("works", "words"),
    [
        ({"reinforcement": [{"head": [0, 9], "tail": [5, 8], "strength": 1}]}, "not in the ground"),
        ({"reinforcement": [{"head": [1, 1], "strength": 1}]}, '"head" and "tail"'),
        ({"reinforcement": [PATTERN | {"every": 0.05}] * 2}, "more than 200"),
        ({"piles": [{"at": 2, "tip": 5, "shear": 1}]}, "not in the ground"),
        ({"piles": [{"at": 2, "tip": -5, "diameter": 0.8, "spacing": 1}]}, "two diameters"),
    ],
)
def test_works_that_cannot_be_are_refused(works, words):
    with pytest.raises(InputError, match=words):
        loaded({"soils": {"a": SOIL}, "slopes": [BANK | works | {"name": "A", "soil": "a"}]})


def test_a_search_follows_the_tips_of_piles():
    """The ky is a separate search's, on a circle that just passes under them."""
    slope = {"ground": [[-16.78, 0], [0, 0], [8.39, 8.39], [33.56, 8.39]], "bottom": -8.39}
    make = {"strength": 86.36, "plate": 84.83, "bond": 71.66, "spacing": 1.47}
    slope["reinforcement"] = [make | {"length": 7.551, "inclination": 9.47, "every": 1.47}]
    slope["piles"] = [{"at": 5.89, "tip": -2.98, "shear": 858.55, "spacing": 1.35, "force": "active"}]
    assert analysed({"c": 2.506, "phi": 16.315, "gamma": 18}, slope, yield_coefficient=True).ky["bishop"] < 0.025


@pytest.mark.parametrize("method", ["janbu", "spencer"])
def test_a_slip_may_turn_up_steeply_under_a_nail(method):
    slope = {"ground": [[-13.1, 0], [0, 0], [0.91, 3.275], [3.41, 3.275], [4.32, 6.55], [21.47, 6.55]], "bottom": -6.55}
    slope["loads"] = [{"from": 4.82, "to": 7.82, "q": 43}]
    slope["reinforcement"] = [
        {"head": [x, y], "tail": [x + 6.13, y - 3.4], "strength": 153, "plate": 80, "bond": 57, "spacing": 1.92}
        for x, y in ([0.276, 0.995], [0.829, 2.985], [3.882, 4.975])
    ]
    kinked = {"polyline": [[3.41, 3.275], [3.725, 3.316], [4.091, 3.557], [4.83, 4.41], [5.377, 6.55]]}
    soil = {"c": 8.74, "phi": 32.6, "gamma": 18}
    given, searched = (analysed(soil, slope | {"surface": own}, [method]) for own in (kinked, "noncircular"))
    assert searched.first_fs <= 1.01 * given.first_fs
    assert given.works[method][2].limit == "slack" and forces(given)[2] < 10


def test_a_tail_in_the_air_has_no_bond():
    def fs(tail):
        bank = {"ground": [[-9, 0], [0, 0], [2, 4], [5, 4], [7, 0], [16, 0]], "surface": {"polyline": [[0, 0], [4, 4]]}}
        return analysed(
            SOIL, bank | {"reinforcement": [{"head": [1, 2], "tail": [tail, 2], "strength": 99, "bond": 9}]}, ["janbu"]
        ).first_fs

    assert fs(6.4) == pytest.approx(fs(6), rel=2e-3)
