import numpy as np
import pytest
from lereng.studies import assess, load
from lereng.studies.inputs.cases import case_path
from scipy.special import ndtri

from published import LOWER_THAN_PUBLISHED, PRAMPELAN, SECTIONS, study_of

CONDITIONS = ("dry", "wet", "saturated")


@pytest.mark.parametrize("name", SECTIONS)
def test_published_sections(name):
    case, (result,) = SECTIONS[name], assess(study_of(name)).results
    for method, values in case["fs"].items():
        if name in LOWER_THAN_PUBLISHED:
            assert result.fs[method] == pytest.approx(LOWER_THAN_PUBLISHED[name][method], rel=2e-3)
        else:
            assert min(abs(result.fs[method] / value - 1) for value in values.values()) <= case["tolerance"], method
    if "pf" in case:
        assert case["pf"][0] <= result.pf <= case["pf"][1]


def test_two_clays_has_two_mechanisms_and_one_surface_would_miss_half():
    (result,) = assess(study_of("two_clays")).results
    assert result.pf_fixed_surface == pytest.approx(0.0198, rel=0.1)
    lowest = sorted(min(y for _, y in own.surface.points) for own in result.mechanisms)
    assert lowest == pytest.approx([0, 8], abs=0.1)
    assert all(own.share > 0.3 and own.beta for own in result.mechanisms)


def test_prampelans_thirty_slide_values(prampelan):
    for slope, methods in PRAMPELAN.items():
        for method, values in methods.items():
            assert [prampelan[slope, own].fs[method] for own in CONDITIONS] == pytest.approx(values, rel=0.01)


@pytest.mark.parametrize(
    "key, pf, form_beta, indices",
    [
        (("I", "dry"), 5.3e-4, 3.258, (0.95, 0.02, 0.03)),
        (("I", "wet"), 0.0452, 1.677, (0.93, 0.04, 0.03)),
        (("I", "saturated"), 0.910, -1.354, (0.92, 0.05, 0.03)),
        (("II", "saturated"), 2.2e-5, 4.080, (0.97, 0.00, 0.03)),
    ],
)
def test_prampelans_independently_computed_probabilities(prampelan, key, pf, form_beta, indices):
    result = prampelan[key]
    assert result.beta == pytest.approx(-ndtri(pf), abs=0.06)
    assert result.form.beta == pytest.approx(form_beta, abs=0.05)
    total = {own.name.rpartition(".")[2]: own.sobol_total for own in result.importance}
    assert (total["c"], total["phi"], total["gamma"]) == pytest.approx(indices, abs=0.03)
    assert result.importance[0].name.endswith(".c")


def test_prampelans_extremes_and_audit(prampelan):
    assert 0 < prampelan["II", "dry"].pf < 1e-12 and prampelan["V", "saturated"].beta < 0
    assert all(own.audit_gap < 0.005 and own.assumed for own in prampelan.values())


def labu_sawo_table(pore, signed=True):
    b, h, alpha, gamma, _, c, phi = np.loadtxt(
        case_path("labu-sawo").with_name("labu-sawo-slices.csv"), delimiter=",", skiprows=1
    ).T
    rows = np.column_stack([b, alpha if signed else abs(alpha), gamma * b * h, pore(gamma * h), c, phi])
    return "b,alpha,W,u,c,phi\n" + "\n".join(",".join(f"{x:.5f}" for x in row) for row in rows)


@pytest.mark.parametrize(
    "pore, expected",
    [
        (np.zeros_like, (1.946, 1.758, 1.777)),
        (lambda stress: 0 * stress + 20, (1.454, 1.294, 1.282)),
        (lambda stress: np.minimum(stress, 20), (1.469, 1.307, 1.293)),
    ],
)
def test_the_labu_sawo_slice_table(lereng, write, pore, expected):
    fs = lereng("slices", write(labu_sawo_table(pore), "slices.csv"), "--json").json["fs"]
    assert (fs["bishop"], fs["janbu"], fs["fellenius"]) == pytest.approx(expected, rel=0.005)


def test_the_papers_unsigned_angles_are_pointed_out(lereng, write):
    ran = lereng("slices", write(labu_sawo_table(lambda stress: 0 * stress + 20, signed=False), "slices.csv"))
    assert "fall until slice 6 and rise again" in ran.err and "lifts more" in ran.err


def test_labu_sawos_searched_circle_is_weaker_than_the_papers():
    given, searched = assess(load("labu-sawo"), samples=5000).results
    assert given.surfaces["bishop"].circle == pytest.approx((0, 21.09, 22.25), abs=0.01)
    assert searched.first_fs < given.first_fs and searched.pf > given.pf


def test_kemuning_lors_slope_and_wall(run):
    soil = '[soils.s]\nc = 20.594\nphi = 41.2\ngamma = 14.4157\n[[slopes]]\nname = "A"\nsoil = "s"\n'
    (plain,) = run(soil + "height = 24\nangle = 50.194").results
    assert (plain.fs["fellenius"], plain.fs["bishop"]) == pytest.approx((1.45, 1.51), abs=0.01)
    study = load("kemuning-lor")
    wall = assess(study.only(study.walls[0])).walls[1]
    assert wall.forces["weight"] == pytest.approx(448.5) and wall.checks["sliding"].fs < 1 and wall.pf > 0.99
