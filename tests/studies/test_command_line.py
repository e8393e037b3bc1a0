"""The first things that a user types."""

import re
import shlex
import subprocess
import sys

import openpyxl
import pytest
from examples import BLOCK, FIXED_SOIL, RAIN_SOIL, SAND, SLOPE, SOIL, STORMS, house
from lereng.studies.commands.parser import parser_of_commands
from lereng.studies.language import Language, catalogue
from lereng.studies.language.terms import HEADERS

COMMANDS = re.findall(r"^    (\w+) ", parser_of_commands(Language()).format_help(), re.MULTILINE)


@pytest.mark.parametrize("language", [[], ["--lang", "id"]])
def test_the_bare_command_shows_examples_that_parse(lereng, language):
    ran = lereng(*language)
    examples = [own for own in re.findall(r"^  lereng (.*?)  ", ran.out, re.MULTILINE) if "--help" not in own]
    parsed = [parser_of_commands(Language()).parse_args(shlex.split(own)) for own in examples]
    assert ran.status == 0 and {"run", "init", "map"} <= {own.command for own in parsed}
    assert ("Untuk memulai" in ran.out) == bool(language)


def test_the_language_may_stand_before_or_after_the_command(lereng):
    before, after = lereng("--lang", "id", "cases"), lereng("cases", "--lang=id")
    assert before == after and "Kasus" in before.out


@pytest.mark.parametrize("command", [[], *([own] for own in COMMANDS)], ids=str)
def test_the_indonesian_help_has_no_english(lereng, capsys, command):
    with pytest.raises(SystemExit) as stopped:
        lereng("--lang", "id", *command, "--help")
    names = rf"--[\w-]+|{{.*?}}|^ +({'|'.join(COMMANDS)})\b|lereng \w+|NAMA-\s*\w+"
    words = set(re.findall("[a-z]{3,}", re.sub(names, "", capsys.readouterr().out, flags=re.MULTILINE)))
    english, indonesian = (set(re.findall("[a-z]{3,}", " ".join(own))) for own in (catalogue(), catalogue().values()))
    assert stopped.value.code == 0 and "pakai" in words and words & (english - indonesian) == set()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("run", "Belum diisi: STUDI."), ("rn", "tidak dikenal"), ("run a --seed x", "salah"), ("run a --x", "dikenali")],
)
def test_a_mistyped_command_is_told_in_indonesian(lereng, capsys, arguments, message):
    with pytest.raises(SystemExit) as stopped:
        lereng("--lang", "id", *arguments.split())
    assert stopped.value.code == 2 and message in capsys.readouterr().err


def test_a_caution_that_can_change_the_verdict_is_printed_and_the_rest_are_counted(lereng, write):
    study = FIXED_SOIL + "gamma_sat = 20\n[conditions.saturated]\n" + SLOPE + "surface = { circle = [2, 16, 17] }\n"
    ran = lereng("run", write(study), "--no-report")
    assert "Slope A: Only the given surface was analysed." in ran.err
    assert "normal force is negative" not in ran.err and "More cautions: " in ran.err
    assert 'What "saturated" means here: The soil is soaked through' in ran.out


def test_a_doubt_about_signs_comes_before_the_answer(write):
    rows = "".join(f"2,{alpha},100,0,10,30\n" for alpha in (12, 4, 10, 25, 45))
    command = [sys.executable, "-m", "lereng.studies", "slices", write("b,alpha,W,u,c,phi\n" + rows, "slices.csv")]
    both = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True).stdout
    assert both.index("must be negative") < both.index("Bishop")


def test_the_indonesian_workbook_has_the_english_ones_figures_under_its_own_words(lereng, write, tmp_path):
    plane = '[[slopes]]\nname = "wet"\nsoil = "clay"\nsurface = "infinite"\nangle = 35\ndepth = 2\nheight = 9\n'
    tables = "[analysis]\nyield_coefficient = true\n[risk]\ntolerable = 0.9\n[conditions.wet]\n"
    below = house("H", "below", 5).replace('"A"', '"wet"')
    study = write(tables + SOIL + RAIN_SOIL + SAND + STORMS + plane + BLOCK + below)
    books = {}
    for language in ("en", "id"):
        assert lereng("run", study, "--lang", language, "--samples", 2000, "--no-report").status == 0
        books[language] = [list(own.values) for own in openpyxl.load_workbook(tmp_path / "study-results/results.xlsx")]
    assert len(books["id"]) == 5
    for english, own in zip(books["en"], books["id"], strict=True):
        assert all(key in HEADERS or key.startswith(("fs_", "ky_")) for key in english[0])
        assert len(set(own[0])) == len(english[0]) and not any("_" in header for header in own[0])
        figures = [[[cell for cell in row if type(cell) in (int, float)] for row in book] for book in (english, own)]
        assert figures[0] == figures[1]
    first = dict(zip(*books["id"][0][:2], strict=True))
    assert (first["Lereng"], first["Kondisi"], first["Sebaran diasumsikan"]) == ("wet", "basah", "tidak")
    assert "FK Lereng tak hingga" in first and first["Paling berpengaruh"].endswith("(clay)")


@pytest.mark.parametrize(("level", "is_astray"), [(4, True), (104, False)])
def test_water_on_another_datum_than_the_ground_is_pointed_out(lereng, write, level, is_astray):
    ground = "ground = [[-20, 100], [0, 100], [10, 110], [40, 110]]"
    water = f"water = {{ line = [[-20, {level - 5}], [0, {level - 5}], [40, {level}]] }}\n"
    study = write(FIXED_SOIL + SLOPE.replace("height = 10\nangle = 45", ground) + water)
    assert ("same datum" in lereng("run", study, "--no-report").err) == is_astray


@pytest.mark.parametrize(("saturated", "is_told"), [(16, True), (20, False)])
def test_a_soil_that_is_lighter_when_saturated_is_pointed_out(lereng, write, saturated, is_told):
    study = write(FIXED_SOIL + f"gamma_sat = {saturated}\n[conditions.saturated]\n" + SLOPE)
    assert ("lighter when saturated" in lereng("run", study, "--no-report").err) == is_told
