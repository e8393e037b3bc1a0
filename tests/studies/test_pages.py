"""Every bundled case in a browser, in print and in Word."""

import functools
import io

import docx
import pypdf
import pytest
from browser import DESKTOP, PHONE, tab
from lereng.studies import assess, load
from lereng.studies.cli import main
from lereng.studies.inputs.cases import case_names
from lereng.studies.language import LANGUAGES, Language
from lereng.studies.report import pages

RUNS = [name for name in case_names() if not load(name).terrain]
A4_HEIGHT, MARGIN = 842, 37  # points

# A table of slices has too many columns for a phone, and scrolls within its own box.
FAULTS = """() => {
    const root = document.documentElement, found = [];
    if (root.scrollWidth > root.clientWidth) found.push(`the page is ${root.scrollWidth} wide`);
    for (const box of document.querySelectorAll(".scroll:not(.slices)"))
        if (box.scrollWidth > box.clientWidth) found.push(`off the screen: ${box.innerText.slice(0, 60)}`);
    for (const plot of document.querySelectorAll("figure svg")) {
        const frame = plot.getBoundingClientRect(), slack = frame.width / 250;
        const texts = [...plot.querySelectorAll("text")].map((own) => [own.textContent, own.getBoundingClientRect()]);
        texts.forEach(([text, a], i) => {
            if (a.left < frame.left - slack || a.right > frame.right + slack) found.push(`clipped: ${text}`);
            if (a.top < frame.top - slack || a.bottom > frame.bottom + slack) found.push(`clipped: ${text}`);
            for (const [other, b] of texts.slice(i + 1)) {
                const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
                const up = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
                if (across > slack && up > slack) found.push(`${text} covers ${other}`);
            }
        });
    }
    return found;
}"""


@pytest.fixture(scope="module")
def page_of(bundled, tmp_path_factory):
    @functools.cache
    def page(name, language):
        if name in RUNS:
            return pages.report(Language(language), load(name), bundled(name))
        folder = tmp_path_factory.mktemp("map")
        assert main(["map", name, "--lang", language, "--out", str(folder)]) == 0
        return (folder / "report.html").read_text("utf-8")

    return page


def faults_of(browser, html, width):
    with tab(browser, width) as page:
        page.set_content(html)
        return page.evaluate(FAULTS)


def printed(browser, html):
    with tab(browser) as page:
        page.set_content(html)
        return pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages


def share_filled(sheet):
    """Down to its lowest text."""
    heights = []

    def note(text, page, own, *_):
        if text.strip():
            heights.append(own[4] * page[1] + own[5] * page[3] + page[5])

    sheet.extract_text(visitor_text=note)
    return (A4_HEIGHT - MARGIN - min(heights)) / (A4_HEIGHT - 2 * MARGIN)


def assert_first_sheet_is_whole(sheets, language):
    say, (first, second) = Language(language), ("".join(own.extract_text().split()) for own in sheets[:2])
    assert "".join(say("This is a screening.").split()) in first
    assert second.startswith("".join(say("For the engineer").split()))


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", case_names())
def test_nothing_overflows_overlaps_or_is_clipped(browser, page_of, name, language, width):
    assert faults_of(browser, page_of(name, language), width) == []


def test_the_check_of_a_page_sees_each_kind_of_fault(browser):
    texts = '<text x="5" y="20">one</text><text x="9" y="22">two</text><text x="95" y="40">three</text>'
    page = f'<div style="width:500px"><figure><svg width="100" height="50">{texts}</svg></figure></div>'
    assert faults_of(browser, page, PHONE) == ["the page is 508 wide", "one covers two", "clipped: three"]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", RUNS)
def test_the_village_has_one_sheet_and_no_sheet_is_half_empty(browser, page_of, name, language):
    sheets = printed(browser, page_of(name, language))
    assert_first_sheet_is_whole(sheets, language)
    assert min(map(share_filled, sheets[:-1])) > 0.55


@pytest.fixture(scope="module")
def crowded():
    """Long names, and more of everything than the first page has room for."""
    name = "Dusun Karanganyar Wetan di bawah jalan raya {}".format
    conditions = {name(i): {"gamma": "saturated", "c_factor": 0.9, "kh": 0.01 * i} for i in range(1, 6)}
    conditions["wet"] = {"annual_probability": 0.5, "water_height": 0.2}
    slope = {"soil": "a", "surface": "infinite", "depth": 2, "height": 10, "width": 20}
    slopes = [slope | {"name": name(i), "angle": 24 + i} for i in range(9)]
    slopes.append({"name": name(9), "soil": "a", "height": 5, "angle": 45, "min_depth": 900})
    house = {"position": "below", "distance": 2, "occupants": 4}
    study = load(
        {
            "title": name(0) * 4,
            "notes": ["Catatan yang panjang sekali. " * 11, "Lagi."],
            "analysis": {"samples": 2000},
            "risk": {"costs": {"move_house": 1.5e8}},
            "soils": {"a": {"c": {"mean": 5, "cov": 0.3, "assumed": True}, "phi": 28, "gamma": 18}},
            "conditions": conditions,
            "slopes": slopes,
            "houses": [house | {"name": f"{i} {name(i)}", "slope": name(i % 10)} for i in range(40)],
        }
    )
    return study, assess(study)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_first_page_fits_however_much_there_is_to_say(browser, crowded, language):
    html = pages.report(Language(language), *crowded)
    assert_first_sheet_is_whole(printed(browser, html), language)
    assert not any("wide" in own for own in faults_of(browser, html, PHONE))


def test_survey_coordinates_nails_and_houses_leave_a_section_readable(browser):
    ground = [[431200 + x, 1250 + y] for x, y in ((-60, 0), (0, 0), (7, 9), (90, 9))]
    nails = {"length": 8, "inclination": 15, "every": 0.8, "spacing": 1.5, "strength": 100, "bond": 10}
    study = load(
        {
            "soils": {"a": {"c": 9, "phi": 28, "gamma": 18}},
            "slopes": [{"name": "A", "soil": "a", "ground": ground, "water": {"depth": 6}, "reinforcement": [nails]}],
        }
    )
    html = pages.report(Language("id"), study, assess(study))
    assert faults_of(browser, html, DESKTOP) == [] and ">431200<" in html


def test_word_has_the_pages_words_tables_and_plots(lereng, write, tmp_path):
    name = "<b>Lereng & =1+1</b>"
    sheet = write(f"nama,tinggi,sudut,c,phi,gamma\n{name},10,45,10,30,20\n", "desa.csv")
    ran = lereng("--lang", "id", "run", sheet, "--docx", "--json", "--samples", "2000")
    document, page = docx.Document(tmp_path / "desa-results/report.docx"), tmp_path / "desa-results/report.html"
    headings = [own.text for own in document.paragraphs if own.style.name.startswith(("Heading", "Title"))]
    cells = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    assert headings[0] == "desa" and {"Tindakan pertama", f"Lereng {name}"} <= set(headings)
    assert len(document.inline_shapes) == page.read_text("utf-8").count("<svg") == 3
    fs = [f"{own['fs']['bishop']:.3f}".replace(".", ",") for own in ran.json["results"]]
    assert ["Bishop", *fs] in [[cell.partition("\n")[0] for cell in row] for row in cells]
    assert [own.text for own in document.paragraphs if own.paragraph_format.page_break_before] == ["Untuk tenaga ahli"]
    assert "report.docx is from an earlier run" in lereng("run", sheet, "--samples", "2000").err
