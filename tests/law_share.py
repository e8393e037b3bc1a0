"""How many studies each law is tried on: its share of a seeded few, or of the number in LERENG_LAW_STUDIES."""

import os

from hypothesis import HealthCheck, Phase, given, settings

_IN_THE_SUITE = 150


def law(percent, *strategies):
    """Try the test on this share of the studies. A failing one is printed as it is, since shrinking it takes long."""
    count = max(round(percent / 100 * int(os.environ.get("LERENG_LAW_STUDIES", _IN_THE_SUITE))), 2)
    options = settings(max_examples=count, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    return lambda test: options(given(*strategies)(test))
