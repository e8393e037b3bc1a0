import re
import tomllib
import typing
from pathlib import Path

import numpy as np
import pytest
from browser import in_chromium
from examples import FIXED_SOIL, SLOPE
from lereng.models.search.solution import Hold
from lereng.reliability.notices import SENTENCES
from lereng.studies import assess, load, read_results
from lereng.studies.language import Language, catalogue
from lereng.studies.language.cautions import wordings
from lereng.studies.language.terms import TERMS
from lereng.studies.report import pages
from lereng.studies.results.cautions import caution
from messages import messages
from pages_read import visible

STORED = Path(__file__).parent / "stored"


def words(text):
    return set(re.findall(r"[a-z]{3,}", text.lower()))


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


def test_every_limit_of_a_nail_has_its_words():
    limits = set(typing.get_args(Hold.__annotations__["limit"])) - {"none"}
    assert len(limits) > 3 and {f"limit_{own}" for own in limits} <= set(TERMS)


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


def test_the_indonesian_pages_have_no_english_and_no_decimal_points(bundled):
    stored = tomllib.loads((STORED / "study-1.toml").read_text("utf-8"))
    stored["risk"] = {"tolerable": 0.9}  # So it needs no measures, which are slow to design.
    study, say = load(stored), Language("id")
    texts = [
        pages.report(say, study, assess(study)),
        pages.report(say, load("prampelan-risk"), bundled("prampelan-risk")),
        pages.check_page(say, load("prampelan-risk")),
    ]
    thousands = r"(?<=Rp)[\d.]+|\d{1,3}(\.\d{3})+(?= (sampel|per tahun|saat|pada kondisi))"
    text = re.sub(rf'Lereng [\d.]+,|[Kk]unci "[\w.]+"|{thousands}', "", " ".join(map(visible, texts)))
    english = words(" ".join(catalogue())) - words(" ".join(catalogue().values()))
    assert (words(text) & english, re.findall(r"\d\.\d+", text)) == (set(), [])
    terms = ("faktor keamanan", "probabilitas kelongsoran", "bidang gelincir", "bronjong", "berat volume")
    assert all(term in text.lower() for term in (*terms, "jika terbukti pernah bertahan", "teras selebar 2 m"))


def test_the_report_says_what_a_reader_must_know(bundled):
    page = pages.report(Language(), load("prampelan"), bundled("prampelan"), files=["prampelan.toml"])
    text = " ".join(visible(page).split())
    assert re.findall(r"<h2>Slope (\w+)</h2>", page) == ["V", "IV", "I", "III", "II"] and page.count("<svg") == 11
    for fact in (
        "not per year",
        "scatter is assumed",
        "below the required 1.50",
        "no pore pressure; cohesion × 0.6667",
        "Random seed: 1",
        "-27.9%",
        "Read from: prampelan.toml",
        "source Aji et al.",
        "The paper leaves out its saturated strength.",
        "The toe is at (0.00; 0.00) and the crest at (10.48; 13.66).",  # 13.66 / tan 52.504
    ):
        assert fact in text
    assert not re.search(r"""(src|href)=["'](?!#|data:)""", page)
    assert not re.search(r"\de-(0?[7-9]|\d\d)\b", text)


def table_after(page, heading):
    """Its rows of cells, without its header."""
    body = page.partition(heading)[2].partition("<tbody>")[2].partition("</tbody>")[0]
    return [re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row) for row in body.split("</tr>")[:-1]]


def test_an_engineer_gets_the_fs_again_from_the_printed_slices_and_circle(bundled):
    page = pages.report(Language(), load("labu-sawo"), bundled("labu-sawo")).partition("<h2>Slope R 22.25</h2>")[2]
    _, x, b, alpha, weight, u, c, phi = np.array(table_after(page, "Slices of the critical"), dtype=float).T[:8]
    sin, cos, tan, fs = np.sin(np.radians(alpha)), np.cos(np.radians(alpha)), np.tan(np.radians(phi)), 1.0
    for _ in range(50):
        fs = ((c * b + (weight - u * b) * tan) / (cos + sin * tan / fs)).sum() / (weight * sin).sum()
    _, printed, centre, radius, _ = table_after(page, "Critical surfaces")[0]
    assert fs == pytest.approx(float(printed), rel=2e-3) and u.max() > 5
    assert (centre, radius) == ("0.00; 21.09", "22.25") and x == pytest.approx(22.25 * sin, abs=0.02)


def test_the_printed_arms_and_pushes_give_the_fs_under_an_earthquake(run, write):
    text = FIXED_SOIL + SLOPE + "kh = 0.2\n"
    results = run(text)
    page = pages.report(Language(), load(write(text)), results)
    rows = np.array(table_after(page, "Slices of the critical"), dtype=float)
    _, _, b, alpha, weight, _, c, phi, push, moment, arm_x, arm_y = rows.T[:12]
    sin, cos, tan, fs = np.sin(np.radians(alpha)), np.cos(np.radians(alpha)), np.tan(np.radians(phi)), 1.0
    driving = (weight * arm_x - push * arm_y - moment).sum() / np.hypot(arm_x, arm_y).mean()
    for _ in range(50):
        fs = ((c * b + weight * tan) / (cos + sin * tan / fs)).sum() / driving
    assert fs == pytest.approx(results.results[0].first_fs, rel=2e-3) and push == pytest.approx(0.2 * weight, abs=0.01)


def test_cautions_come_in_order_of_weight_and_each_once(bundled):
    page = pages.report(Language(), load("kemuning-lor"), bundled("kemuning-lor"))
    texts = ["Overall stability is not checked", "is credited with no more than", "The base normal force is negative"]
    assert [page.count(own) for own in texts] == [1, 1, 1]
    assert sorted(texts, key=page.index) == texts and "Likewise: Slope" in page


def test_a_ranking_in_which_no_input_has_a_share_is_left_out(bundled):
    page = pages.report(Language(), load("kemuning-lor"), bundled("kemuning-lor"))
    for table in page.split("Which input matters most")[1:]:
        firsts = [row for row in table_after(table, "<thead>") if row[0]]
        assert firsts and not any(row[2].endswith(">0%") for row in firsts)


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
