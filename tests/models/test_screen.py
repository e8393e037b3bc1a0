"""The screen only saves time: each sample's FS is what a pass over every surface gives."""

import numpy as np
import pytest
from lereng.models import Materials, Section, Soil
from lereng.models.ground.works import Capacity, Element, Piles
from lereng.models.search import shortlist
from lereng.models.search.critical import CriticalSurfaces

GROUND = [[-25, 0], [0, 0], [4, 6], [8, 6], [14, 10], [30, 10], [36, 4], [50, 4]]
TOP = ([[-25, -1], [50, 3]],)
WORKS = (Element((1, 1.5), (9, 0)), Element((3, 4.5), (10, 2), passive=False, tangent=True), Piles(6, -3))
SECTIONS = {
    "one soil": Section(GROUND, -6),
    "water and a load": Section(GROUND, -6, TOP, [[-25, -1], [0, 0], [8, 5], [50, 3]], ((15, 20),)),
    "a pond and a crack": Section(GROUND, -6, TOP, [[-25, 3], [2, 3], [14, 8], [50, 2]], crack_depth=1.5),
    "works": Section(GROUND, -6, TOP, works=WORKS),
}


@pytest.mark.parametrize("method", ["bishop", "janbu"])
@pytest.mark.parametrize("name", SECTIONS)
def test_a_screen_changes_no_fs(monkeypatch, name, method):
    section, rng = SECTIONS[name], np.random.default_rng(3)

    def samples(count):
        def soil():
            return Soil(
                rng.normal(12, 8, count).clip(0), rng.normal(25, 12, count).clip(0, 70), rng.normal(18, 2, count)
            )

        return Materials(
            tuple(soil() for _ in range(section.layers)),
            loads=tuple(rng.uniform(0, 60, count) for _ in section.loads),
            kh=rng.uniform(-0.1, 0.3, count).clip(0),
            crack_fill=0.7,
            works=tuple(Capacity(rng.uniform(20, 90, count), 30, rng.uniform(3, 15, count)) for _ in section.works),
        )

    surfaces, many, calls = CriticalSurfaces(section, method), samples(3000), []
    surfaces.learn(samples(40))
    scan = shortlist.scan_screened
    monkeypatch.setattr(shortlist, "scan_screened", lambda *given: calls.append(scan(*given)))
    screened = surfaces.fs(many)[0]
    monkeypatch.setattr(shortlist, "can_screen", lambda *_: False)
    # Passive forces are solved for to a few parts in ten thousand.
    assert calls and screened == pytest.approx(surfaces.fs(many)[0], rel=5e-4 if section.works else 1e-6, abs=1e-6)
