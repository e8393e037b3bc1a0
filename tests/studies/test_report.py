import html
import re
from pathlib import Path

from browser import in_chromium
from examples import FIXED_SOIL, RAIN_SOIL, SLOPE, SOIL, STORMS
from lereng.reliability.notices import SENTENCES
from lereng.studies import assess, load, read_results
from lereng.studies.language import Language, catalogue
from lereng.studies.language.cautions import wordings
from lereng.studies.report import pages
from lereng.studies.results.cautions import caution
from messages import messages

STORED = Path(__file__).parent / "stored"


def words(text):
    return set(re.findall(r"[a-z]{3,}", text.lower()))


def visible(page):
    return html.unescape(re.sub(r"<(style|script|pre).*?</\1>|<[^>]+>", " ", page, flags=re.DOTALL))


def test_every_message_has_its_indonesian():
    assert [text for text in messages() if text not in catalogue()] == []
    assert all(english.count("{}") == own.count("{}") for english, own in catalogue().items())


def test_every_caution_has_its_words_in_both_languages():
    source = "".join(path.read_text("utf-8") for path in (STORED.parents[2] / "studies").rglob("*.py"))
    raised = set(re.findall(r'(?:caution|Uses)\(\s*"(\w+)"', source))
    assert set(wordings()) == raised | set(SENTENCES)
    for code, own in wordings().items():
        assert sorted(re.findall(r"{\w.*?}", own["en"])) == sorted(re.findall(r"{\w.*?}", own["id"])), code
    assert {code: wordings()[code]["en"] for code in SENTENCES} == SENTENCES


def test_a_caution_is_worded_from_its_values_and_keeps_users_text():
    doubt = caution("survival_doubtful", slope="Dr. 1.5 {x}", chance=0.25, condition="wet")
    assert '"Dr. 1.5 {x}" had a chance of only 0.25 to survive "wet".' in doubt.english
    assert all(part in Language("id").caution(doubt) for part in ('"Dr. 1.5 {x}"', "0,25"))


def test_no_chance_below_one_in_a_million_is_printed_as_if_it_were_known():
    say = Language()
    assert [say.chance(own) for own in (1.2e-6, 9.9e-7, 1e-300)] == ["1.2e-6", "<1e-6", "<1e-6"]
    assert (say.estimate(0, (0, 3e-9)), say.between((0, 3e-9)), say.expected(2e-8)) == ("<1e-6",) * 3
    assert [say.beta(own) for own in (4.7, 8.5, -6)] == ["4.70", ">4.75", "<-4.75"]
    assert "FORM gives Pf <1e-6 and sampling gives 0.001." in caution("form_disagrees", form=1e-9, sampled=1e-3).english
    assert "below 1e-06," in caution("no_failure", bound=3e-9).english


def test_expected_deaths_are_a_count_and_may_pass_one():
    assert [Language("id").expected(deaths) for deaths in (2.5, 0.25)] == ["2,50", "0,250"]


def test_translation_keeps_users_text_and_gives_decimal_commas():
    message = '"The cell is empty. 1.5" is not a number. A cov of 4.5 is too large.'
    assert Language("id")(message) == '"The cell is empty. 1.5" bukan angka. Nilai cov 4,5 terlalu besar.'


def test_the_indonesian_pages_have_no_english_and_no_decimal_points(write):
    low_walls = "\n[design]\nmax_wall_height = 3\n"  # Trying every taller one takes minutes.
    study, say = load(write((STORED / "study-1.toml").read_text("utf-8") + low_walls)), Language("id")
    rainy = load(write((SOIL + RAIN_SOIL + STORMS + SLOPE).replace("clay", "lempung"), "desa.toml"))
    texts = [
        pages.report(say, study, assess(study)),
        pages.report(say, rainy, assess(rainy, samples=2000)),
        pages.check_page(say, load("prampelan-risk")),
    ]
    text = re.sub(r'Lereng [\d.]+\.|[Kk]unci "[\w.]+"', "", " ".join(map(visible, texts)))
    english = words(" ".join(catalogue())) - words(" ".join(catalogue().values()))
    assert (words(text) & english, re.findall(r"\d\.\d+", text)) == (set(), [])
    assert all(
        term in text.lower() for term in ("faktor keamanan", "probabilitas kelongsoran", "bidang gelincir", "bronjong")
    )


def test_the_report_says_what_a_reader_must_know(prampelan):
    study = load("prampelan")
    results = assess(study.model_copy(update={"slopes": []})).model_copy(update={"results": list(prampelan.values())})
    page = pages.report(Language(), study, results)
    text = " ".join(visible(page).split())
    assert re.findall(r"<h2>Slope (\w+)</h2>", page) == ["V", "IV", "I", "III", "II"] and page.count("<svg") == 10
    for fact in (
        "not per year",
        "scatter is assumed",
        "below the required 1.50",
        "no pore pressure; cohesion × 0.6667",
        "Random seed: 1",
        "-27.9%",
    ):
        assert fact in text
    assert not re.search(r"""(src|href)=["'](?!#|data:)""", page)


def test_the_report_fits_a_phone_and_draws_its_plots(browser):
    page = pages.report(Language(), load(STORED / "study-1.toml"), read_results(STORED / "results-1.json"))
    script = """const root = document.documentElement, plots = [...document.querySelectorAll('svg')];
        return [root.scrollWidth <= root.clientWidth, plots.length > 4,
            plots.every(p => p.clientWidth > 250 && p.clientHeight > 80)];"""
    assert in_chromium(browser, page, script, 360) == [True, True, True]


def test_a_long_summary_sorts_and_filters_and_details_only_the_worst(browser, write):
    slopes = "".join(SLOPE.replace("10", str(i + 2)).replace('"A"', f'"S{i}"') for i in range(15))
    study = load(write(FIXED_SOIL + slopes))
    page = pages.report(Language(), study, assess(study), detail=["S0"])
    assert re.findall(r"<h2>Slope (\w+)</h2>", page) == [f"S{i}" for i in (*range(14, 2, -1), 0)]
    script = """const shown = () => [...document.querySelectorAll('#summary tbody tr')]
            .filter(r => !r.hidden).map(r => r.cells[0].textContent);
        const fs = document.querySelectorAll('#summary thead button')[2], filter = document.querySelector('#filter');
        fs.click(); fs.click(); filter.value = 's1'; filter.dispatchEvent(new Event('input')); return shown();"""
    assert in_chromium(browser, page, script) == ["S1", "S10", "S11", "S12", "S13", "S14"]
