import json
import re
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lereng.studies.app.document import Document, for_page
from lereng.studies.inputs.cases import case_names, case_path
from serving import STUDY, document

TWO = """\
# The village.
[analysis]
seed = 9007199254740993  # too long for a browser

[soils]
2.c = 5  # dotted
1 = { c = 1.0 }

# By the school.
[[slopes]]
name = "A # not a comment"
ground = [
  [0, 0],  # the road
  [9, 5],
]

# By the mosque.
[[slopes]]
name = "B"
crack = { depth = 1 }  # seen in May
"""


def as_a_browser_has_it(given):
    """Whole floats become integers, and keys that are numbers come first and in order."""
    if isinstance(given, dict):
        return {
            key: as_a_browser_has_it(given[key]) for key in sorted(given, key=lambda own: own * own.isdigit() or "~")
        }
    if isinstance(given, list):
        return list(map(as_a_browser_has_it, given))
    return int(given) if isinstance(given, float) and given.is_integer() else given


def saved(text, change=lambda tables: None):
    tables = as_a_browser_has_it(json.loads(json.dumps(for_page(tomllib.loads(text)))))
    change(tables)
    return Document(name="a.toml", base=text, tables=tables).text()


@pytest.mark.parametrize("text", [TWO, *(case_path(name).read_text("utf-8") for name in case_names())], ids=len)
def test_a_study_that_was_not_changed_is_saved_letter_for_letter(text):
    assert saved(text) == text


def test_a_change_touches_only_its_own_value():
    def change(tables):
        tables["slopes"][0]["ground"][1][1] = 6.5
        tables["slopes"][1]["crack"]["depth"] = 2
        tables["soils"]["2"]["c"] = 7

    assert saved(TWO, change) == TWO.replace("[9, 5]", "[9, 6.5]").replace("h = 1", "h = 2").replace("c = 5", "c = 7")


def test_a_new_point_keeps_the_comments_of_its_line():
    text = saved(TWO, lambda tables: tables["slopes"][0]["ground"].insert(1, [4, 0]))
    assert "  [0, 0],  # the road\n  [4, 0],\n  [9, 5],\n" in text


def test_no_comment_is_lost_with_a_deleted_slope():
    text = saved(TWO, lambda tables: tables["slopes"].pop(0))
    assert tomllib.loads(text)["slopes"] == [{"name": "B", "crack": {"depth": 1}}]
    assert sorted(re.findall("#.*", text)) == sorted(own for own in re.findall("#.*", TWO) if "not a" not in own)


TEXTS = st.text(st.characters(exclude_categories=["Cs"]), max_size=8)
VALUES = st.recursive(
    st.booleans() | st.integers(-99, 99) | st.floats(-1e9, 1e9) | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=6,
)


@given(st.dictionaries(TEXTS | st.sampled_from(["ground", "crack", "name", "1", "2"]), VALUES, max_size=3))
def test_whatever_is_entered_reads_back_the_same(keys):
    tables = tomllib.loads(TWO)
    for table in (tables, tables["soils"], *tables["slopes"]):
        table |= keys
    text = Document(name="a.toml", base=TWO, tables=tables).text()
    assert tomllib.loads(text) == tables
    assert all(comment in text for comment in ("# The village.", "# the road", "# dotted", "# seen in May"))


def test_a_file_is_replaced_only_when_asked_and_only_as_it_was_seen(app):
    (path := app.folder / "study.toml").write_text("# mine")
    asked = app.call("save", document=document(STUDY))
    assert (asked["free_name"], path.read_text()) == ("study-2.toml", "# mine")
    seal = app.call("save", document=document(STUDY), seal=asked["exists"])["seal"]
    assert path.read_text() == STUDY
    path.write_text("# edited elsewhere")
    assert "exists" in app.call("save", document=document(STUDY), seal=seal)
    assert path.read_text() == "# edited elsewhere"
