"""The searches on ground with many faces, and on thin seams."""

import json
from dataclasses import replace
from pathlib import Path

import brute_force
import numpy as np
import pytest
from hillsides import Hillside, Stratum, Strip, hillside
from lereng.models import Circle, Materials, Section, Soil, factor_of_safety
from lereng.models.search import searcher
from lereng.models.search.critical import CriticalSurfaces
from lereng.models.search.net import net_over
from seams import best_block, seam

# Each has one taller riser. The FS is from a search of that riser alone.
TERRACES = json.loads((Path(__file__).parent / "terraces.json").read_text())


def terraces(name):
    return Section(TERRACES[name]["ground"], -15), Materials((Soil(**TERRACES[name]["soil"]),))


@pytest.mark.parametrize("name", TERRACES)
def test_the_tall_riser_among_terraces_is_found(name):
    assert factor_of_safety(*terraces(name)).fs == pytest.approx(TERRACES[name]["fs"], rel=2e-3)


@pytest.mark.parametrize("seed", [1, 85, 97, 174])
def test_the_search_matches_a_brute_force(seed):
    hill = hillside(seed)
    assert factor_of_safety(hill.section(), hill.materials()).fs == pytest.approx(brute_force.least_fs(hill), rel=0.01)


def test_the_brute_force_gives_taylors_number():
    cut = Hillside("cut", np.array([[-20, 0], [0, 0], [2.679, 10], [30, 10]]), -10, (Stratum(200, 0, 20),))
    assert brute_force.least_fs(cut) == pytest.approx(4.57, rel=0.005)


@pytest.mark.parametrize("seed", range(1000, 1015))
def test_a_hillside_is_no_safer_than_a_piece_of_it(seed):
    hill = replace(hillside(seed), loads=())
    whole = factor_of_safety(hill.section(), hill.materials()).fs
    for rows in np.array_split(hill.ground, min(6, len(hill.ground) // 4)):
        piece = replace(hill, ground=rows)
        (fs,), _ = CriticalSurfaces(piece.section()).search(piece.materials())
        assert not fs < whole / 1.005


@pytest.mark.parametrize("seed", range(1000, 1005))
def test_a_hillside_may_face_either_way(seed):
    hill = hillside(seed)
    mirrored = factor_of_safety(hill.mirrored().section(), hill.materials()).fs
    assert mirrored == pytest.approx(factor_of_safety(hill.section(), hill.materials()).fs, rel=1e-4)


def test_kerbs_and_ditches_far_away_change_nothing():
    face, silt = [[0, 0], [6, 8], [300, 8]], Materials((Soil(8, 30, 18),))
    ditches = [[x + dx, dy] for x in range(-290, -40, 25) for dx, dy in ((0, 0), (0, -0.4), (1, -0.4), (1, 0))]
    plain = factor_of_safety(Section([[-300, 0], *face], -10), silt).fs
    assert factor_of_safety(Section([[-300, 0], *ditches, *face], -10), silt).fs == pytest.approx(plain, rel=1e-3)


def test_a_low_cut_in_a_tall_hill_has_taylors_number():
    ground = [[0, 0], [1500, 150], [1510, 150], [1510, 151.5], [1520, 151.5], [3000, 300]]
    section = Section(ground, -5, ([[0, -3], [3000, 297]],))
    found = factor_of_safety(section, Materials((Soil(8, 0, 20), Soil(500, 40, 20))))
    assert found.fs == pytest.approx(3.83 * 8 / (20 * 1.5), rel=0.005)


def test_a_narrow_load_far_from_any_face_can_fail_in_bearing():
    # Fellenius's circle under a strip on clay carries 5.52 c.
    ground = np.array([[-200, 0], [0, 0], [6, 2], [300, 2.0]])
    hill = Hillside("yard", ground, -10, (Stratum(20, 0, 18),), loads=(Strip(170, 170.6, 100),))
    assert factor_of_safety(hill.section(), hill.materials()).fs == pytest.approx(5.52 * 20 / 100, rel=0.005)


@pytest.mark.parametrize("surface", ["circular", "composite", "noncircular"])
def test_the_cross_check_catches_a_search_that_misses(monkeypatch, surface):
    def first_terraces_only(ground):
        net = net_over(ground)
        return net._replace(chords=np.minimum(net.chords, 45.0))

    monkeypatch.setattr(searcher, "net_over", first_terraces_only)
    section, materials = terraces("terraces_39")
    surfaces = CriticalSurfaces(section, "bishop" if surface != "noncircular" else "spencer", surface)
    surfaces.learn(materials)
    assert surfaces.learn(materials)[0] < 1e-9
    assert surfaces.cross_check(materials, seed=1)[0] > 0.1
    assert surfaces.fs(materials)[0][0] < 1.005 * TERRACES["terraces_39"]["fs"]


def test_the_cross_check_finds_no_gap_in_a_sound_search():
    section, _ = terraces("terraces_39")
    materials = Materials((Soil(np.array([3.0, 10, 30]), np.array([35.0, 25, 10]), 17.5),))
    surfaces = CriticalSurfaces(section)
    surfaces.learn(materials)
    assert surfaces.cross_check(materials, seed=1).max() < 2e-3


@pytest.mark.parametrize("seed", [1, 5, 15])
def test_the_search_is_as_low_as_the_best_block_on_a_thin_seam(seed):
    slope = seam(seed)
    found = factor_of_safety(slope.section(), slope.materials, "spencer", "noncircular")
    assert found.fs == pytest.approx(best_block(slope, "spencer"), rel=0.02)


def test_a_thicker_seam_is_no_safer():
    def fs(thickness):
        tops = ([[-30, 4], [60, 4]], [[-30, 4 - thickness], [60, 4 - thickness]])
        section = Section([[-30, 0], [0, 0], [15, 10], [60, 10]], -25, tops)
        soils = Soil(20, 30, 19), Soil(2, 12, 19), Soil(20, 30, 19)
        return factor_of_safety(section, Materials(soils), "spencer", "noncircular").fs

    found = [fs(thickness) for thickness in (0.02, 0.05, 0.1, 0.2)]
    assert found == sorted(found, reverse=True)
    assert found[2] == pytest.approx(1.61, rel=0.02)


def test_a_weaker_layer_just_below_the_toe_gets_its_own_circle():
    section = Section([[-45, 0], [0, 0], [1.376, 4.5], [46.376, 4.5]], -4, ([[-45, 0], [47, 0]],))
    soils = Materials((Soil(11.5, 15, 13), Soil(3, 15, 13)))
    given = factor_of_safety(section, soils, "bishop", Circle(-0.464, 4.5, 5.195))
    assert factor_of_safety(section, soils).fs <= 1.002 * given.fs


def test_a_load_behind_the_crest_may_push_a_seam_away_from_the_face():
    """The figure is that of a separate search by Bishop's method."""
    tops = ([[-20, -11.58], [40, 12.42]], [[-20, -12.88], [40, 11.12]])
    section = Section([[-20, 0], [0, 0], [7.4, 3.7], [40, 3.7]], -10, tops, loads=((12.7, 19.1),), min_depth=0.5)
    soils = Soil(15.8, 31.9, 18), Soil(4.6, 18.9, 17), Soil(20, 34, 19)
    assert factor_of_safety(section, Materials(soils, loads=(58.2,))).fs <= 1.01 * 1.354


def test_a_seam_that_bends_upward_is_followed():
    """The figure is Spencer's on a block that was drawn along it."""
    ground = [[-25, 0], [0, 0], [5.5, 4.5], [9, 4.5], [15.5, 7], [20, 7], [29, 11], [58, 13.5]]
    tops = ([[-25, 0.1], [24, 0.7], [58, 10.4]], [[-25, -0.3], [24, 0.3], [58, 10]])
    materials = Materials((Soil(22, 35, 19), Soil(7, 10, 19), Soil(18, 25, 19)), loads=(25,))
    assert (
        factor_of_safety(Section(ground, -10, tops, loads=((9, 12.5),)), materials, "spencer", "noncircular").fs <= 1.44
    )
