import contextlib
import csv
import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from examples import FIXED_SOIL, SLOPE, sheet
from hypothesis import given, settings
from hypothesis import strategies as st
from lereng.studies import InputError, load
from lereng.studies.inputs import limits
from lereng.studies.inputs.rain_record import summarise
from lereng.studies.inputs.readers.daily_rain import DailyRain
from lereng.studies.inputs.readers.ground import read_ground
from lereng.studies.inputs.readers.lab import read_lab
from lereng.studies.inputs.readers.rain import read_rain
from workbooks import as_ods, as_xls, as_xlsx

G = 9.80665
VILLAGE = [
    ["Atas", 11.075, 60.418, 0.2, 23.03, 0.71, 1.16, 1.46],
    ["Bawah", 7.2, 45.0, 0.68, 22.5, 0.7, 1.25, 1.41],
]
WORDS = [
    ["name", "height", "angle", "c", "phi", "gamma_dry", "gamma", "gamma_sat"],
    [
        "Slope",
        "Slope height",
        "Slope angle",
        "Cohesion",
        "Friction angle",
        "Dry unit weight",
        "Unit weight",
        "Saturated unit weight",
    ],
    [
        "Titik Lereng",
        "Ketinggian Lereng",
        "Sudut Lereng",
        "Kohesi",
        "Sudut Gesek Dalam",
        "Berat Volume Kering",
        "Berat isi basah",
        "Berat isi jenuh",
    ],
    ["No", "H", "β", "c'", "φ", "γd", "γ", "γsat"],
]
UNITS = [
    ["", "m", "deg", "kg/cm2", "deg", *["g/cm3"] * 3],
    ["", "meter", "°", "kg/cm²", "derajat", "gr/cm3", "t/m^3", "gram/cm³"],
]


WRITERS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}


@st.composite
def saved_villages(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    form, encoding = pick("xlsx", "xls", "ods", ",", ";", "\t", " "), pick("utf-8", "utf-8-sig", "utf-16", "cp1252")
    words, units, case = (
        pick(*WORDS[: 3 if encoding == "cp1252" else 4]),
        pick(*UNITS),
        pick(str, str.upper, str.lower),
    )
    words, order = [case(word) for word in words], draw(st.permutations(range(8)))
    style = pick("({})", "[{}]", *(("row", "merged") if form != " " else ()))
    header = [[f"{word} {style.format(unit)}" if unit else word for word, unit in zip(words, units, strict=True)]]
    if style == "row":
        header = [words, units]
    if style == "merged":
        header = [
            [*words[:5], "Berat isi", "", ""],
            [*units[:5], *(f"{word} ({units[5]})" for word in ("kering", "basah", "jenuh"))],
        ]
        order = [*draw(st.permutations(range(5))), 5, 6, 7]
    number = pick(str, lambda x: str(x).replace(".", ","), *([float] if form in WRITERS else []))
    margin = pick([], [""]) if form != " " else []
    table = [margin + [row[i] for i in order] for row in header + [[row[0], *map(number, row[1:])] for row in VILLAGE]]
    rows = (
        pick([], [["DATA SURVEI LERENG 2024"], []])
        + table[:-1]
        + pick([], [[]])
        + table[-1:]
        + pick([], [[], ["Sumber: uji lab"]])
    )
    if form in WRITERS:
        return f"village.{form}", WRITERS[form](*pick([], [[["Laporan"]]]), rows)
    text, ending = io.StringIO(), pick("\n", "\r\n", "\r")
    text.write(pick("", f"sep={form}{ending}") if form in ",;" else "")
    csv.writer(text, delimiter=form, lineterminator=ending, quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)).writerows(
        rows
    )
    return "village.csv", text.getvalue().encode(encoding)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@settings(max_examples=400)
@given(saved_villages())
def test_one_village_in_every_form_gives_one_answer(folder, saved):
    (folder / saved[0]).write_bytes(saved[1])
    study = load(folder / saved[0])
    for slope, (name, *figures) in zip(study.slopes, VILLAGE, strict=True):
        soil = study.soils[slope.soil]
        found = [
            slope.height,
            slope.angle,
            *(own.mean for own in (soil.c, soil.phi, soil.gamma_dry, soil.gamma, soil.gamma_sat)),
        ]
        assert slope.name == name and found == pytest.approx(
            np.multiply(figures, [1, 1, 10 * G, 1, G, G, G]), rel=1e-12
        )


@settings(max_examples=200)
@given(saved_villages(), st.integers(0, 2**32))
def test_a_damaged_file_is_read_or_refused_by_every_reader(folder, saved, seed):
    rng, content = np.random.default_rng(seed), np.frombuffer(saved[1], np.uint8).copy()
    content[rng.integers(0, len(content), 3)] = rng.integers(0, 256, 3)
    for name in (saved[0], "damaged.toml", "damaged.ags"):
        (folder / name).write_bytes(content[: rng.choice([len(content), rng.integers(len(content))])].tobytes())
        for reader in (load, read_ground, read_lab, lambda path: read_rain(path, DailyRain())):
            with contextlib.suppress(InputError):
                assert reader(folder / name)


def faults(path):
    with pytest.raises(InputError) as raised:
        load(path)
    return str(raised.value).splitlines()


def test_all_of_a_sheets_faults_are_listed_with_row_column_and_cure(write):
    text = 'nama,tinggi,sudut,Kohesi,phi,gamma\nA,"1,250",45,0.18,30,1.16\nA,5,curam,0.2,95,18\n'
    found = "\n".join(faults(write(text, "v.csv")))
    for words in (
        'row 2, column "tinggi": "1,250" could be a decimal or thousands. Write "1.2500" or "1250"',
        'row 2, column "gamma": 1.16 is very low for kN/m3',
        'row 2, column "Kohesi": 0.18 has no unit',
        'row 3, column "sudut": "curam" is not a number',
        'row 3, column "phi": 95° is out of range',
        'row 3, column "nama": "A" is also the name in row 2',
    ):
        assert f"v.csv, {words}" in found


def test_unquoted_decimal_commas_between_commas_are_not_guessed(write):
    assert "count of cells" in faults(write("name,height,angle,c,phi,gamma\nA,5,5,45,10,30,18\n", "v.csv"))[0]


@pytest.mark.parametrize("delimiter", ",;")
def test_a_slope_with_its_figures_missing_is_never_dropped_as_a_note(write, delimiter):
    text = "name,height,angle,c,phi,gamma\nA,5,45,10,30,18\nB,,,,,\nC,7,,,,\nD,5,45,10,30,18\nE,6\n".replace(
        ",", delimiter
    )
    assert {line.split(", ")[1] for line in faults(write(text, "v.csv"))} == {"row 3", "row 4", "row 6"}


def test_ignored_columns_are_named_and_only_missing_scatter_is_assumed(write):
    study = load(write("name,height,angle,c,phi,gamma,c_cov (%),Warna\nA,5,45,10,30,18,20,merah\n", "v.csv"))
    soil = study.soils["A"]
    assert '"Warna"' in study.remarks[0] and list(study.conditions) == ["dry", "wet", "saturated"]
    assert (soil.c.distribution.sd, soil.c.assumed, soil.phi.distribution.sd, soil.phi.assumed) == (
        2,
        False,
        3,
        True,
    )


def test_a_cell_shown_in_per_cent_is_not_divided_twice(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["height", "angle", "c", "phi", "gamma", "c_cov (%)"])
    book.active.append([5, 45, 10, 30, 18, 0.25])
    book.active["F2"].number_format = "0%"
    book.save(tmp_path / "v.xlsx")
    assert load(tmp_path / "v.xlsx").soils["1"].c.distribution.sd == pytest.approx(2.5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_study_saved_by_notepad_loads(write, encoding):
    text = f'title = "Désa"\n{FIXED_SOIL}{SLOPE}'
    assert load(write(text.replace("\n", "\r\n").encode(encoding), "study.toml.txt")) == load(write(text))


def test_files_beyond_the_limits_are_refused(write):
    assert "beyond the limit" in faults(write(sheet(1) + "a,1\n" * limits.ROWS, "v.csv"))[0]
    assert "larger than the limit" in faults(write(b" " * (limits.FILE_BYTES + 1), "v.csv"))[0]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (limits.UNPACKED_BYTES + 1))
    assert "unpacks to more than" in faults(write(packed.getvalue(), "v.xlsx"))[0]


def test_ground_from_a_total_station_line(write):
    along, height = np.array([0, 10, 14, 20, 35]), np.array([12, 12, 8, 2, 2])
    rows = [
        f"{i},{9_200_000 - 0.6 * s:.3f},{400_000 + 0.8 * s:.3f},{z},P"
        for i, (s, z) in enumerate(zip(along, height, strict=True))
    ]
    write("\ufeffPoint,Northing,Easting,HAE,Code\n" + "\n".join(rows), "line.txt")
    study = load(write(FIXED_SOIL + '[[slopes]]\nname = "A"\nsoil = "clay"\nground = "line.txt"'))
    assert study.slopes[0].ground == pytest.approx(np.column_stack([along, height]), abs=1e-3)


@pytest.mark.parametrize("text", ["Jarak (m);Elevasi (m)\n0;1,5\n4;3\n", "0 1.5\n4 3\n", "x,y\n4,3\n0,1.5\n"])
def test_ground_from_distance_and_elevation(write, text):
    assert read_ground(write(text, "g.txt")).sections[""].tolist() == [[0, 1.5], [4, 3]]


YEAR = [datetime.date(2024, 1, 1) + datetime.timedelta(days) for days in range(366)]
ODD = {3: "8888", 4: "9999", 5: "-", 40: "80,5", 41: "20"}


@pytest.mark.parametrize(
    "header, row",
    [
        ("TANGGAL,TN,RR,,ID WMO,96751", '{day:%d-%m-%Y},"19,6","{rain}",,,'),
        ("-Date;RR", "-{day:%d-%m-%Y};{rain}"),
        ("Stasiun X\n\nDate\tRainfall (mm)", "{day:%m/%d/%Y}\t{rain}"),
        ("Tanggal;Curah hujan", "{day:%Y-%m-%d};{rain}"),
    ],
)
def test_daily_rain_with_its_codes_and_gaps(write, header, row):
    rows = [row.format(day=day, rain=ODD.get(i, "1")) for i, day in enumerate(YEAR) if i != 100]
    record = summarise(
        read_rain(write("\n".join([header, *rows, "", "8888: tidak terukur"]), "r.csv"), DailyRain()), [1, 3]
    )
    assert (record.days, record.missing, record.unmeasurable, record.total) == (366, 3, 1, 360 + 100.5)
    assert record.maxima == {1: [80.5], 3: [101.5]}


def test_an_order_of_dates_that_cannot_be_told_is_asked_for(write):
    path = write("date,RR\n01-02-2024,5\n02-02-2024,-3\n", "r.csv")
    with pytest.raises(InputError, match="date_order"):
        read_rain(path, DailyRain())
    with pytest.raises(InputError, match='row 3, column "RR": -3 mm is out of range'):
        read_rain(path, DailyRain(), "dmy")


def test_a_rain_posts_table_of_days_by_months(write):
    months = ["Jan", "Feb", "Mar", "Apr", "Mei", "Juni", "Juli", "Agt", "Sept", "Okt", "Nov", "Des"]
    days = [[day, *(month if day == 31 else "-" for month in range(1, 13))] for day in range(1, 32)]
    path = write(
        as_xls(
            [
                ["DATA CURAH HUJAN"],
                ["TAHUN DATA", ":"],
                ["Tgl.", "Bulan"],
                ["", *months],
                *days,
                ["Jumlah", *[999] * 12],
            ]
        ),
        "p.xls",
    )
    with pytest.raises(InputError, match="year is not stated"):
        read_rain(path, DailyRain())
    record = summarise(read_rain(path, DailyRain(), year=2006), [1])
    assert (record.days, record.missing, record.total) == (365, 0, 1 + 3 + 5 + 7 + 8 + 10 + 12)
