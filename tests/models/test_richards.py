import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lereng.models import GreenAmpt
from lereng.models.hillside.column import Column, Hydraulics, graded, like_green_ampt
from lereng.models.hillside.richards import DRAINING, FIXED_HEAD, TIGHT
from lereng.models.hillside.spells import Spell
from lereng.models.hillside.strata import Floor, Sloping, Strata
from lereng.models.kernels.layout import WETNESS
from scipy import optimize

LOAM = Hydraulics(ks=0.25, alpha=3.6, n=1.56, capacity=0.352)
CLAY = Hydraulics(ks=0.002, alpha=0.8, n=1.15, capacity=0.3)


def column(soils, thicknesses, bottom, finest=0.01, **more):
    cells = graded(thicknesses, finest, 0.1, open_ended=bottom == DRAINING)
    soil_of = np.repeat(range(len(cells)), list(map(len, cells)))
    return Column(np.concatenate(cells), soil_of, soils, more.pop("angle", 0), bottom, **more)


def water_in(own, heads):
    """From the curves as the textbook writes them."""
    total = 0.0
    for dz, number, h in zip(own.dz, own.soil_of, np.minimum(heads, 0), strict=True):
        _, alpha, n, capacity = own.soils[number]
        total += dz * capacity * ((1 + (-alpha * h) ** n) ** (1 / n - 1) if n else np.exp(alpha * h))
    return total


def test_celias_column():
    """Celia et al. (1990). The paper has only a plot, so the figures are an independent solver's."""
    own = Column(np.full(800, 1 / 800), np.zeros(800, int), [Hydraulics(7.966, 3.35, 2, 0.266)], 0, FIXED_HEAD, -10)
    flow = own.flow(own.uniform(-10), [Spell(i, i + 1, d, 1e3, ponding=-0.75) for i, d in enumerate([0.25, 0.25, 0.5])])
    assert flow.stored[1:] == pytest.approx([0.01742, 0.02634, 0.04114], rel=0.02)
    fronts = [np.interp(5, -heads, own.depths) for heads in flow.heads[1:]]
    assert fronts == pytest.approx([0.255, 0.375, 0.565], abs=0.03)
    at_last = np.interp([0.1, 0.2, 0.3, 0.4], own.depths, flow.heads[-1])
    assert at_last == pytest.approx([-0.7687, -0.8028, -0.8672, -1.0044], abs=0.04)


def test_ponded_ground_sheds_the_rest_and_the_balance_closes():
    own = column([LOAM], [3], DRAINING)
    flow = own.flow(own.uniform(-2), [Spell(0, 1, 0.5, 2.0)])
    assert 0.125 < flow.entered[1] < 0.25 and flow.heads[1, 0] == pytest.approx(0, abs=0.01)
    gained = water_in(own, flow.heads[1]) - water_in(own, flow.heads[0])
    assert gained == pytest.approx(flow.entered[1] - flow.left[1], rel=1e-3)


def test_water_perches_on_a_tighter_layer_and_the_balance_closes():
    own = column([LOAM, CLAY], [1, 2], DRAINING, angle=30)
    flow = own.flow(own.uniform(-0.5), [Spell(0, 1, 0.7, 0.15)])
    assert flow.entered[1] == pytest.approx(0.105, rel=1e-6)
    assert water_in(own, flow.heads[1]) - water_in(own, flow.heads[0]) == pytest.approx(0.105 - flow.left[1], rel=1e-3)
    flow = own.flow(own.uniform(-0.5), [Spell(0, 1, 5, 0.15)])
    assert np.interp(1, own.depths, flow.heads[1]) == pytest.approx(0.75, abs=0.02)  # 1 m times cos^2 30
    gained = water_in(own, flow.heads[1]) - water_in(own, flow.heads[0])
    assert gained == pytest.approx(flow.entered[1] - flow.left[1], rel=1e-3)


def test_green_and_ampts_constants_take_in_about_what_their_formula_does():
    own = column([like_green_ampt(0.05, 0.2, 0.15)], [4], DRAINING, finest=0.004, recession=10.0)
    flow = own.flow(own.at_rest, [Spell(0, 1, 1, 0.5)])
    # A real front lies between their sharp one and the diffuse one of Talsma and Parlange.
    _, alpha, _, capacity = own.soils[0]
    h = np.linspace(flow.heads[0, 0], 0, 2000)
    se = 1 / np.hypot(1, alpha * h)
    conductivity = np.sqrt(se) * (1 - np.sqrt(1 - se**2)) ** 2
    drawn = capacity * np.trapezoid((1 + se - 2 * se[0]) * conductivity, h) / 2  # Parlange's sorptivity^2 / 2 ks
    diffuse = optimize.brentq(lambda taken: taken + drawn * np.expm1(-taken / drawn) - 0.05, 0, 1)
    assert diffuse < flow.entered[1] < GreenAmpt(0.05, 0.2, 0.15).infiltrated(0.5, 1)


def test_standing_water_drains_in_its_recession_and_evaporation_stops_at_field_capacity():
    own = column([Hydraulics(20, 10, 2, 0.3)], [3], TIGHT, recession=10.0)
    flow = own.flow(
        own.at_rest, [Spell(0, 1, 0.2, 3), Spell(1, 2, 2, 0), Spell(2, 3, 5, 0), Spell(3, 4, 900, 0, 0.005)]
    )
    assert np.exp(-5 / 10) < flow.stored[3] / flow.stored[2] < np.exp(-5 / 14)  # The capillary fringe lingers.
    assert 0 < flow.stored[4] < flow.stored[2] / 50 and (flow.heads[4] >= flow.heads[0] - 1e-3).all()


def test_a_hillsides_few_cells_do_not_smear_a_wetting_front():
    """Against cells of a centimetre. With upstream K alone, the wetness at 1.5 m was far too low."""
    soil, depths = Hydraulics(0.48, 2.5, 1.43, 0.27), [0.5, 1.0, 1.5]
    spells = np.array([Spell(0, 0, 1, 0.15, profile=0), Spell(0, 0, 2, 0, profile=0)], dtype=float)
    fine = Column(np.full(600, 0.01), np.zeros(600, int), [soil], 42, DRAINING, recession=10.0)
    strata = Strata((0,), (25.0,), Floor.MORE_SOIL)
    wanted = np.interp(depths, fine.depths, fine.profiles(spells, False, 1e-5)[0, :, WETNESS])
    found = np.interp(depths, strata.nodes, strata.profiles([soil], Sloping(42, 10.0, np.inf), spells)[0, :, WETNESS])
    assert found == pytest.approx(wanted, abs=0.04)


def spread(low, high):
    return st.floats(np.log(low), np.log(high)).map(np.exp)


SOILS = st.builds(Hydraulics, spread(1e-6, 100), spread(0.1, 30), st.just(0) | spread(1.05, 5), st.floats(0.03, 0.5))


@settings(max_examples=300)
@given(st.lists(st.tuples(SOILS, spread(0.1, 10)), min_size=1, max_size=3), st.booleans(), spread(0.01, 2))
def test_any_layers_under_any_storm_have_a_solution_that_conserves_water(layers, is_tight, rain):
    own = column(*zip(*layers, strict=True), TIGHT if is_tight else DRAINING, 0.04, angle=35, recession=10.0)
    spells = [Spell(0, 1, 1, rain), Spell(1, 2, 0.04, 10 * rain), Spell(2, 3, 10, 0, 0.003)]
    flow = own.flow(own.at_rest, spells, tolerance=5e-4)
    assert flow.stored == pytest.approx(flow.entered - flow.left, abs=1e-5)
    assert flow.entered[1] <= rain * (1 + 1e-9)
