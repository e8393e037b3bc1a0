"""Published sections and their answers.

The published values were read second-hand, mostly in xslope's verification pages. Those marked
xslope 1.1.1 come from running it with 50 slices. Imperial cases are in SI.
"""

import json
from pathlib import Path

from lereng.studies.running.loading import from_tables

SECTIONS = json.loads((Path(__file__).parent / "published_sections.json").read_text())
# On ACADS 3(a) our search finds lower surfaces than any published. This is xslope 1.1.1's FS on those surfaces.
LOWER_THAN_PUBLISHED = {"acads_3a": {"spencer": 1.2202, "morgenstern_price": 1.2090}}
# Slide 6.0 in the Prampelan paper, Tables 8 and 10: dry, wet and saturated.
PRAMPELAN = {
    "I": {"fellenius": (1.971, 1.408, 0.802), "janbu": (2.016, 1.428, 0.811)},
    "II": {"fellenius": (7.703, 4.585, 2.744), "janbu": (8.069, 4.795, 2.862)},
    "III": {"fellenius": (3.039, 1.845, 1.091), "janbu": (3.123, 1.877, 1.106)},
    "IV": {"fellenius": (1.411, 1.082, 0.657), "janbu": (1.419, 1.082, 0.656)},
    "V": {"fellenius": (1.347, 0.962, 0.574), "janbu": (1.351, 0.958, 0.571)},
}


def study_of(name):
    case = json.loads(json.dumps(SECTIONS[name]))
    tables = {
        "analysis": {"methods": list(case["fs"])},
        "soils": case["soils"],
        "slopes": [case["slope"] | {"name": name}],
    }
    return from_tables(tables, Path(name))
