"""kv, the yield coefficient and displacement, against closed forms and published figures."""

import math

import pytest
from generated import fs_of, results_of
from lereng.models.hillside.displacement import Shaking, displacement
from scipy import integrate, stats


def analysed(soil, slope, **tables):
    return results_of({"soils": {"a": soil}, "slopes": [{"name": "A", "soil": "a"} | slope]} | tables).results[0]


def test_a_rigid_wedge_has_its_closed_forms():
    """Duncan, Wright and Brandon 2014, section 10.1."""
    run, sin, cos, tan = 10 * math.sqrt(3), 0.5, math.sqrt(0.75), math.tan(math.pi / 6)
    wedge = {"ground": [[-5, 0], [0, 0], [10, 10], [30, 10]], "surface": {"polyline": [[0, 0], [run, 10]]}}
    analysis = {"methods": ["janbu"], "yield_coefficient": True}
    result = analysed({"c": 10, "phi": 30, "gamma": 20}, wedge | {"kh": 0.1, "kv": -0.05}, analysis=analysis)
    cohesion = 10 * 20 / (20 * (run - 10) * 5)  # over the weight
    fs = (cohesion + (0.95 * cos - 0.1 * sin) * tan) / (0.95 * sin + 0.1 * cos)
    ky = (cohesion + cos * tan - sin) / (cos + sin * tan)
    assert (result.first_fs, result.ky["janbu"]) == pytest.approx((fs, ky), rel=0.002)


def test_the_slope_of_loukidis_bandini_and_salgado():
    """Their ky of 2003 is 0.432. Bishop's, and the FS with kv, are xslope's."""
    slope = {"ground": [[-50, 0], [0, 0], [75, 25], [150, 25]], "bottom": -25, "kh": 0.2, "kv": 0.1}
    analysis = {"methods": ["bishop", "spencer"], "yield_coefficient": True}
    result = analysed({"c": 25, "phi": 30, "gamma": 20}, slope, analysis=analysis)
    assert result.fs == pytest.approx({"bishop": 1.5375, "spencer": 1.5408}, rel=0.005)
    assert result.ky == pytest.approx({"bishop": 0.4264, "spencer": 0.432}, rel=0.01)


@pytest.mark.parametrize(
    ("shaking", "centimetres"),
    [
        (Shaking("jibson", 0.4), 6.142),
        (Shaking("jibson", 0.4, 7), 7.180),
        (Shaking("crustal", 0.4, 7), 8.858),
        (Shaking("crustal", 0.4, 7, 0.3, 0.8), 22.75),
        (Shaking("subduction", 0.4, 8), 10.29),
        (Shaking("subduction", 0.4, 8, 0.3, 0.8), 36.28),
    ],
)
def test_each_model_gives_its_worked_median(shaking, centimetres):
    assert 100 * displacement(0.1, shaking).median == pytest.approx(centimetres, rel=5e-4)


def test_the_crustal_model_may_not_move_at_all():
    found = displacement(0.1, Shaking("crustal", 0.4, 7))
    assert (found.moves, found.beyond(0.15)) == pytest.approx((0.880, 0.204), abs=1e-3)


def test_the_chance_of_a_displacement_has_the_scatter_of_ky_and_of_the_model():
    """In dry sand ky is tan(phi - angle)."""
    phi = stats.norm(35, 3)

    def beyond(degrees):
        ratio = math.tan(math.radians(degrees - 25)) / 0.4
        if not 0.025 < ratio < 1:
            return float(ratio < 1)
        return stats.norm.sf(math.log10(15), 0.215 + 2.341 * math.log10(1 - ratio) - 1.438 * math.log10(ratio), 0.51)

    sand = {"c": 0, "phi": {"mean": 35, "sd": 3, "dist": "normal"}, "gamma": 18}
    result = analysed(sand, {"surface": "infinite", "angle": 25, "depth": 2}, earthquake={"pga": 0.4})
    by_hand = integrate.quad(lambda own: phi.pdf(own) * beyond(own), 15, 55, points=[25.6, 46.8])[0]
    assert result.displacement.chance == pytest.approx(by_hand, rel=0.02)


def test_kv_on_a_dry_wall_is_a_heavier_world_with_less_kh():
    def wall(gravity, **shaking):
        soil = {"c": 3, "phi": 32, "gamma": 18 * gravity}
        body = {"name": "W", "courses": [{"width": 3, "height": 3}], "gamma": 17 * gravity}
        return fs_of({"soils": {"a": soil}, "walls": [body | shaking | {"backfill": "a", "foundation": "a"}]})

    assert wall(1, kh=0.16, kv=-0.2) == pytest.approx(wall(0.8, kh=0.2))


def test_kh_is_half_a_pga_and_is_marked_unconfirmed():
    tables = {"soils": {"a": {"c": 9, "phi": 30, "gamma": 18}}}
    slope = {"name": "A", "soil": "a", "height": 6, "angle": 40}
    by_pga, by_kh = (results_of(tables | {"slopes": [slope | own]}) for own in ({"pga": 0.3}, {"kh": 0.15}))
    assert by_pga.results[0].fs == by_kh.results[0].fs
    assert "kh_of_pga" in {own.code for own in by_pga.cautions}


QUAKE = {"pga": 0.5, "magnitude": 7.5}


def test_a_slope_moves_as_soon_as_its_wall_slides():
    """By Mononobe and Okabe the wall slides at kh 0.139, where Jibson's chance of over 0.15 m is about a third."""
    soils = {"sand": {"c": 0, "phi": {"mean": 34, "cov": 0.05}, "gamma": 18}, "firm": {"c": 30, "phi": 34, "gamma": 19}}
    layers = [{"soil": "sand"}, {"soil": "firm", "top": [[-20, 0], [30, 0]]}]
    slope = {"name": "A", "ground": [[-20, 0], [0, 0], [1, 4], [30, 4]], "layers": layers}
    wall = {"name": "W", "slope": "A", "gamma": 17, "backfill": "sand", "foundation": "firm", "adhesion": 0}
    wall["courses"] = [{"width": 2.5, "height": 2}, {"width": 1.5, "height": 2, "setback": 1}]
    tables = {"analysis": {"methods": ["bishop"], "samples": 2000}, "soils": soils, "earthquake": QUAKE}
    (result,) = results_of(tables | {"slopes": [slope], "walls": [wall]}).results
    assert result.least_ky == result.ky_of_wall == pytest.approx(0.139, abs=0.002)
    assert result.displacement.chance == pytest.approx(0.33, rel=0.1)


def test_a_slope_moves_as_soon_as_a_block_on_its_clay_does():
    """A block by Spencer, calculated apart, yields at 0.240."""
    soils = {"top": {"c": 10, "phi": 32, "gamma": 18}, "clay": {"c": 38, "phi": 0, "gamma": 17}}
    layers = [{"soil": "top"}, {"soil": "clay", "top": [[-40, 1], [70, 1]]}]
    slope = {"name": "A", "ground": [[-40, 0], [0, 0], [16, 8], [70, 8]], "bottom": -1, "layers": layers}
    tables = {"analysis": {"methods": ["spencer"]}, "soils": soils, "earthquake": QUAKE | {"pga": 0.6}}
    (result,) = results_of(tables | {"slopes": [slope]}).results
    assert result.ky["spencer"] > 0.27 and result.least_ky == pytest.approx(0.240, rel=0.02)
    assert result.displacement.chance == pytest.approx(0.080, rel=0.1)


def test_a_field_gives_each_riser_its_own_chance_to_move():
    """A calculation apart, on toe circles alone, gives 0.108 with the field and 0.047 without."""
    ground = [[-15, 0], *([22 * step + 2 * up, 3 * (step + up)] for step in range(5) for up in (0, 1)), [110, 15]]
    soil = {"c": {"mean": 7, "cov": 0.3}, "phi": 28, "gamma": 18, "field": {"lx": 20, "ly": 3}}
    tables = {"analysis": {"methods": ["bishop"], "samples": 500}, "earthquake": {"pga": 0.4, "magnitude": 7}}
    assert 0.1 < analysed(soil, {"ground": ground}, **tables).displacement.chance < 0.135
