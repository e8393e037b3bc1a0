import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, kind):
    return re.findall(rf"```{kind}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def having(kind):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, kind)], ids=lambda page: page.name)


@having("python")
def test_python_examples(page):
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried and not failed


@having("toml")
def test_study_examples(page, run, lereng, write):
    for text in blocks(page, "toml"):
        if "[terrain]" in text:
            assert lereng("map", write(text), "--json", "--no-report").json["lead"]["mean_pf"] > 0
            continue
        results = run(text, samples=2000)
        assert all(own.pf is not None for own in results.results + results.walls)


@having("console")
def test_command_examples(page, lereng, write):
    for text in blocks(page, "csv"):
        write(text, "lab.csv")
    for line in "".join(blocks(page, "console")).splitlines():
        ran = lereng(*shlex.split(line)[1:])
        assert ran.status == 0, ran.err


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                titles = re.findall("^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], (
                    page.name,
                    anchor,
                )
