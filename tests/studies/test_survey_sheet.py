"""The survey sheet, in the forms that an ordinary job brings."""

import datetime
import io
import math
import zipfile

import openpyxl
import pytest
import xlwt
from lereng.studies import InputError, assess, load
from workbooks import as_ods, as_xls, as_xlsx

HEADER = ["name", "height", "angle", "c (kPa)", "phi", "gamma"]
ROW = ["A", 8, 45, 15, 28, 17]


@pytest.fixture
def survey(write):
    def loaded(*rows, **choices):
        return load(write(as_xlsx(rows), "s.xlsx"), **choices)

    return loaded


def refusal(call, *arguments, **options):
    with pytest.raises(InputError) as raised:
        call(*arguments, **options)
    return str(raised.value)


@pytest.mark.parametrize(
    "header, cell, run_for_one",
    [
        ("Kemiringan", "70%", 1 / 0.7),
        ("Kemiringan (%)", 70, 1 / 0.7),
        ("Kemiringan", "1:1,5", 1.5),
        ("Kemiringan", "1V:1.5H", 1.5),
        ("Angle (°)", "1.5H : 1V", 1.5),
        ("Slope (H:V)", "2:1", 2),
        ("Slope (V:H)", "2:1", 0.5),
        ("Kemiringan (1:n)", 1.5, 1.5),
        ("Sudut", "26°33'54\"", 2),
        ("Slope (°)", 45, 1),
    ],
)
def test_a_slope_as_a_ratio_in_per_cent_or_in_degrees(survey, header, cell, run_for_one):
    study = survey([*HEADER[:2], header, *HEADER[3:]], [*ROW[:2], cell, *ROW[3:]])
    assert study.slopes[0].angle == pytest.approx(math.degrees(math.atan(1 / run_for_one)), abs=1e-3)
    assert any("rise to run" in own for own in study.remarks) == (cell == "1:1,5")


def test_a_density_beside_a_cohesion_in_kg_cm2(survey):
    study = survey([*HEADER[:3], "Kohesi (kg/cm2)", "phi", "Berat isi"], ["A", 8, "70%", 0.15, 26, 1.65])
    assert study.soils["A"].gamma.mean == pytest.approx(16.18, abs=0.01) and "g/cm3" in study.remarks[0]


@pytest.mark.parametrize(
    "column, header, cell, cure",
    [
        (2, "Kemiringan", 1.5, "1V:1.5H"),
        (2, "Angle (°)", 1, "1V:1.5H"),
        (2, "Kemiringan", datetime.time(1, 2), "into a time"),
        (3, "Kohesi (kg/cm2)", 15, '"15 kPa"'),
        (4, "phi", 68, "swapped"),
        (6, "Cohesion cov (%)", 0.3, '"30%"'),
        (5, "γ'", 8.2, "whole weight"),
        (2, "Kemiringan (H:V)", 45, "looks like an angle"),
        (6, "Beban (kg/m2)", "1.500", "decimal or thousands"),
        (1, "Ketinggian (mdpl)", 35, "above the sea"),
        (3, "c (x10-2 kg/cm2)", 4.5, "Multiply"),
        (6, "MAT (mdpl)", 65, "above the sea"),
        (6, "c_cov", 30, '"30%"'),
        (6, "Beban", 1.5, "no unit"),
        (6, "c_cov", "=6/15", "no saved value"),
    ],
)
def test_what_is_implausible_is_refused_with_its_likely_cause(survey, column, header, cell, cure):
    rows = ([*own[:column], new, *own[column + 1 :]] for own, new in ((HEADER, header), (ROW, cell)))
    assert cure in refusal(survey, *rows)


def test_a_doubt_gives_way_to_a_unit_in_the_cell_or_one_that_is_chosen(survey):
    assert survey(HEADER, ["A", 8, "3°", 15, 28, 17]).slopes[0].angle == 3
    assert survey(HEADER, ["A", 8, 3, 15, 28, 17], units={"angle": "deg"}).slopes[0].angle == 3


def test_a_formula_saved_as_nought_by_a_program_that_cannot_calculate(write):
    def saved_as(value, flag):
        changed = io.BytesIO()
        source = zipfile.ZipFile(io.BytesIO(as_xlsx([[*HEADER, "c_cov"], [*ROW, "=6/15"]])))
        with zipfile.ZipFile(changed, "w") as archive:
            for name in source.namelist():
                text = source.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
                archive.writestr(name, text.replace(b"<v/>", value).replace(b'fullCalcOnLoad="1"', flag))
        return write(changed.getvalue(), "s.xlsx")

    assert "no saved value" in refusal(load, saved_as(b"<v>0</v>", b'fullCalcOnLoad="1"'))
    assert load(saved_as(b"<v>0.4</v>", b"")).soils["A"].c.distribution.sd == pytest.approx(6)
    assert "no saved value" in refusal(load, write(as_ods([HEADER, [*ROW[:5], "=9+8"]]), "s.ods"))


@pytest.mark.parametrize("numbers", ["1;2;3;4;5;6;7", "(1);(2);(3);(4);(5);(6);(7)", "-1;-2;-3;-4;-5;-6;-7"])
def test_the_row_that_numbers_the_columns_is_no_slope(write, numbers):
    study = load(write(f"No;Nama;Tinggi (m);Sudut;Kohesi (kPa);phi;gamma\n{numbers}\n1;A;8;45;15;28;17", "s.csv"))
    assert [own.name for own in study.slopes] == ["A"] and "number the columns" in study.remarks[0]


def test_a_slope_with_the_name_of_a_statistic_is_kept(survey):
    rows = [[name, 8 + i, 45 - i * i, 15, 28, 17] for i, name in enumerate(["A", "B", "SD", "Median jalan", "Max"])]
    assert len(survey(HEADER, *rows).slopes) == 5


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_hidden_sheet_is_named_and_is_read_only_if_chosen(write, save):
    path = write(save(lama=[HEADER, ["A", 8, 45, 50, 35, 17]], revisi=[HEADER, ROW], hidden=["lama"]), "s.xlsx")
    assert load(path).soils["A"].c.mean == 15 and '"lama". They are hidden.' in load(path).remarks[0]
    assert load(path, sheet="lama").soils["A"].c.mean == 50


def test_every_table_is_read_by_its_own_header(write):
    text = "name,height,angle,c,phi,gamma\nA,8,45,15,28,17\n\n"
    text += "Dusun B\nname,height,angle,phi,c,gamma,ru\nA,8,45,29,14,17,0.1"
    soils = load(write(text, "s.csv")).soils
    assert {name: (own.c.mean, own.phi.mean) for name, own in soils.items()} == {"A": (15, 28), "A (Dusun B)": (14, 29)}
    assert len(load(write(as_xlsx([HEADER, ROW], [HEADER, ["B", *ROW[1:]]]), "s.xlsx")).slopes) == 2


def test_long_headers_with_no_names_are_split_at_their_commas(write):
    text = "Unit Weight (kN/m3),Cohesion (kPa),Friction Angle (deg),Slope Angle (deg),Slope Height (m)\n"
    assert [own.height for own in load(write(text + "18,12,28,40,8\n19,15,30,35,10", "s.csv")).slopes] == [8, 10]


def test_parameters_down_the_rows(survey):
    rows = [
        ["Parameter", "Satuan", "Lereng 1", "Lereng 2"],
        ["Tinggi lereng", "m", 8, 12],
        ["Sudut lereng", "°", 35, 45],
        ["Kohesi", "t/m2", 1.5, 2],
        ["Sudut geser dalam", "°", 26, 24.5],
        ["Berat isi", "gr/cm3", 1.65, 1.72],
    ]
    study = survey(["Hasil survei"], *rows)
    assert [(own.name, own.height) for own in study.slopes] == [("Lereng 1", 8), ("Lereng 2", 12)]
    assert study.soils["Lereng 2"].c.mean == pytest.approx(19.6133)
    assert 'column "D", row "Berat isi (gr/cm3)"' in refusal(survey, *rows[:5], [*rows[5][:3], "x"])


@pytest.mark.parametrize(
    "note", ["Satuan tegangan: t/m2", "Kohesi dalam t/m2, tinggi dalam m", "(all stresses in t/m2)"]
)
def test_a_unit_that_is_stated_above_the_header_or_under_the_table(survey, note):
    table = [["name", "height", "angle", "Kohesi", "phi", "gamma"], ["A", 8, 45, 2.5, 28, 17]]
    for rows in ([[note], *table], [*table, [note]]):
        assert survey(*rows).soils["A"].c.mean == pytest.approx(24.52, abs=0.01)
    assert survey(["Sampel dari kedalaman 50 cm"], *table).slopes[0].height == 8


def test_a_sheet_with_layers_water_and_a_load_is_the_study_file_with_its_lines(survey, write):
    sheet = survey(
        [*HEADER, "Lapisan", "Tebal (m)", "Muka air tanah (m)", "Beban (kPa)", "Lebar beban", "kh", "ru"],
        ["A", 8, 45, 10, 26, 16.5, 1, 3, 2, 15, 6, 0.1, 0.2],
        [None, None, None, 25, 30, 18, 2, 10],
    )
    ground = [[-60, 0], [0, 0], [8, 8], [68, 8]]
    top, water = ([[x, y - depth] for x, y in ground] for depth in (3, 2))
    text = "[conditions.wet]\n[soils.a]\nc = 10\nphi = 26\ngamma = 16.5\nru = 0.2\n"
    text += '[soils.b]\nc = 25\nphi = 30\ngamma = 18\n[[slopes]]\nname = "A"\nheight = 8\nangle = 45\nkh = 0.1\n'
    text += f'layers = [{{ soil = "a" }}, {{ soil = "b", top = {top} }}]\nwater = {{ line = {water} }}\n'
    (drawn,) = assess(load(write(text + "loads = [{ from = 8, to = 14, q = 15 }]"))).results
    wet = sheet.model_copy(update={"conditions": {"wet": sheet.conditions["wet"]}})
    assert assess(wet, samples=500).results[0].fs == pytest.approx(drawn.fs, rel=2e-3)
    assert "goes on down" in " ".join(sheet.remarks)


def test_the_nearest_house(survey):
    study = survey([*HEADER, "Jarak rumah (m)", "Jumlah KK"], [*ROW, 5, 4], ["B", *ROW[1:], "tidak ada"])
    (house,) = study.houses
    assert (house.slope, house.position, house.distance, house.occupants) == ("A", "below", 5, 16)
    assert study.conditions["saturated"].annual_probability == 1 and "every year" in study.remarks[0]


@pytest.mark.parametrize(
    "headers, cells",
    [
        (["Lintang", "Bujur"], ["7°25'55\"S", "110°05'24\"E"]),
        (["Lintang", "Bujur"], ["7° 25' 55,0\" LS", "110° 5,4' BT"]),
        (["Lat", "Lon"], ["S 7.4319", "E 110.090"]),
        (["Lintang (LS)", "Bujur (BT)"], ["7,4319", "110,09"]),
        (["Koordinat"], ["-7.4319, 110.0900"]),
        (["Koordinat"], ["-7,4319; 110,09"]),
        (["Koordinat"], ["110°05'24\"E 7°25'55\"S"]),
        (["GPS"], ["S7 25 55 E110 05 24"]),
    ],
)
def test_coordinates_as_people_write_them(survey, headers, cells):
    (slope,) = survey([*HEADER, *headers], [*ROW, *cells]).slopes
    assert (slope.latitude, slope.longitude) == pytest.approx((-7.4319, 110.09), abs=1e-4)


def test_a_refusal_names_the_headers_and_the_user_can_say_which_is_which(lereng, write):
    write("name,H tebing,angle,Cu lab,phi,gamma\nA,800,45,0.15,28,17\n", "s.csv")
    assert all(own in lereng("check", "s.csv").err for own in ('"H tebing"', '"800"', "--column"))
    options = ["--column", "height=H tebing", "--column", "c=D", "--unit", "height=cm", "--unit", "c=kg/cm2"]
    found = lereng("check", "s.csv", "--json", *options).json
    assert (found["slopes"][0]["height"], found["soils"]["A"]["c"]["mean"]) == pytest.approx((8, 14.71), abs=0.01)
    assert 'Did you mean "height"?' in lereng("check", "s.csv", "--column", "hieght=B").err
    assert 'There is no column "Z z"' in lereng("check", "s.csv", *options, "--column", "kh=Z z").err


@pytest.mark.parametrize(
    "name, encoding",
    [("Склон у старой школы", "cp1251"), ("学校のうしろにあるがけ", "cp932"), ("Désa", "cp1252")],
)
def test_a_legacy_code_page_is_found_and_named(write, name, encoding):
    path = write(f"name,height,angle,c,phi,gamma\n{name},8,45,15,28,17".encode(encoding), "s.csv")
    assert load(path).slopes[0].name == name and encoding in load(path).remarks[0]
    assert not load(path, encoding=encoding).remarks


def test_a_web_page_under_excels_name(write):
    rows = "".join("<tr>" + "".join(f"<td><b>{cell}</b></td>" for cell in row) + "</tr>" for row in (HEADER, ROW))
    assert load(write(f"<html><table>{rows}</table></html>", "s.xls")).slopes[0].angle == 45


def test_what_stands_under_a_header_or_in_a_note_is_heeded(survey):
    assert survey(HEADER, ["A", 8, "1:2", 15, 28, 17], ["Kemiringan dalam H:V"]).slopes[0].angle == pytest.approx(
        63.43, abs=0.01
    )
    assert "x 0,1 kPa" in refusal(survey, [*HEADER[:3], "c", *HEADER[4:]], ["", "", "", "(x 0,1 kPa)"], ROW)
    men_and_women = [*HEADER, "Jarak rumah", "Jumlah penghuni"], [*[""] * 7, "L", "P"], [*ROW, 5, 2, 4]
    assert 'several columns: "L", "P"' in refusal(survey, *men_and_women)


def test_a_unit_in_a_cells_format_counts(tmp_path):
    book = openpyxl.Workbook()
    for row in (["height", "angle", "c", "phi", "gamma"], [8, 45, 120, 28, 17]):
        book.active.append(row)
    book.active["C2"].number_format = '0 "g/cm2"'
    book.save(tmp_path / "s.xlsx")
    assert load(tmp_path / "s.xlsx").soils["1"].c.mean == pytest.approx(11.77, abs=0.01)


def test_a_cell_merged_down_several_slopes_holds_for_each(tmp_path):
    rows = [[*HEADER, "MAT"], [*ROW, 2], ["B", *ROW[1:]], ["C", *ROW[1:]]]
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    page = old.add_sheet("S", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        new.active.append(row)
        for column, cell in enumerate(row):
            page.write(number, column, cell)
    new.active.merge_cells("G2:G3")
    page.write_merge(1, 2, 6, 6, 2)
    for book, name in ((new, "s.xlsx"), (old, "s.xls")):
        book.save(tmp_path / name)
        assert [own.water and own.water.depth for own in load(tmp_path / name).slopes] == [2, 2, None]


def test_figures_that_do_not_belong_together_are_refused(survey):
    assert "not in kPa" in refusal(
        survey, [*HEADER[:3], "c (t/m2)", *HEADER[4:], "Beban"], [*ROW[:3], 1.2, 28, 17, 2.5]
    )
    assert "phi = 0" in refusal(survey, ["", "", "", "Kuat tekan bebas", "Geser langsung"], HEADER, ROW)


@pytest.mark.parametrize("header", ["Tebal", "MAT"])
def test_depths_that_look_like_centimetres_are_refused(survey, header):
    assert "very deep for metres" in refusal(survey, [*HEADER, header], [*ROW, 80])
    assert survey([*HEADER, f"{header} (m)"], [*ROW, 80]).slopes


def test_beside_feet_a_column_must_say_its_unit(survey):
    header = ["name", "height (ft)", "angle", "c", "phi", "gamma (pcf)"]
    assert "is not metric" in refusal(survey, header, ["A", 26, 45, 300, 28, 110])
    assert survey(header, ["A", 26, 45, "300 psf", 28, 110]).soils["A"].c.mean == pytest.approx(14.36, abs=0.01)


def test_a_height_chosen_as_the_depth_of_water_is_pointed_out(survey):
    study = survey([*HEADER, "Tinggi air (m)"], [*ROW, 6], columns={"water_depth": "Tinggi air (m)"})
    assert any("not as its height" in own for own in study.remarks)


def test_a_merged_cell_in_an_opendocument_sheet(write):
    content = zipfile.ZipFile(io.BytesIO(as_ods([[*HEADER, "MAT"], [*ROW, 2.5], ["B", *ROW[1:]], ["C", *ROW[1:]]])))
    text = content.read("content.xml").decode()
    with zipfile.ZipFile(merged := io.BytesIO(), "w") as archive:
        archive.writestr(
            "content.xml", text.replace('office:value="2.5"', 'office:value="2.5" table:number-rows-spanned="2"')
        )
    slopes = load(write(merged.getvalue(), "s.ods")).slopes
    assert [own.water and own.water.depth for own in slopes] == [2.5, 2.5, None]


def test_a_depth_under_its_neighbours_merged_unit_is_refused(lereng, write):
    text = "Nama;Tinggi;Sudut;c;phi;Berat isi;Tebal;MAT\n;m;°;kPa;°;kN/m3;cm;\nA;10;35;15;28;17;200;20\n;;;12;28;17;;"
    ran = lereng("check", write(text, "s.csv"))
    assert ran.status == 2 and '"MAT": This has no unit, and "Tebal (cm)" is in "cm"' in ran.err


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        (["Jarak rumah dari puncak (m)", "Posisi"], [25, "bawah"], "measured from the toe"),
        (["Jarak rumah dari kaki", "Posisi"], [25, "atas"], "from the crest"),
        (["Beban (kPa)", "Jarak beban dari kaki (m)"], [20, 9], "A load is measured from the crest"),
        (["Muka air tanah dari puncak lereng (m)"], [7], "under all the ground"),
        (["Beban", "Satuan"], [2.5, "t/m2"], '"Satuan" has "t/m2"'),
    ],
)
def test_a_length_from_another_place_or_a_unit_in_another_column_is_refused(survey, headers, cells, words):
    assert words in refusal(survey, HEADER + headers, ROW + cells)


def test_the_foot_of_a_slope_is_no_unit(survey):
    study = survey(["name", "Tinggi dari kaki", *HEADER[2:], "Jarak rumah dari kaki"], [*ROW, 20])
    assert (study.slopes[0].height, study.houses[0].distance, study.houses[0].position) == (8, 20, "below")


def test_a_merged_header_says_what_its_columns_are_of(survey):
    upper, lower = ["name", "height", "angle", "c", "phi", "Kering oven", ""], [*[""] * 5, "Berat isi", "Berat jenis"]
    assert '"Kering oven"' in refusal(survey, upper, lower, ["A", 8, 45, 15, 28, 12, 2.6])
    upper, lower = ["name", "angle", "c", "phi", "gamma", "Talud", ""], [*[""] * 5, "Tinggi", "Panjang"]
    assert '"Talud"' in refusal(survey, upper, lower, ["A", 45, 15, 28, 17, 2, 30])
    upper, lower = ["name", "Tinggi (m)", "", "angle", "c", "phi", "gamma"], ["", "Lereng", "MAT", *[""] * 4]
    assert '"Tinggi (m)"' in refusal(survey, upper, lower, ["A", 8, 7, 35, 15, 28, 17])
    assert "toe too" in refusal(survey, [*HEADER, "MAT (m)"], [*[""] * 6, "dari kaki lereng"], [*ROW, 7])


def test_a_plain_c_is_not_paired_with_the_effective_one_of_two_angles(survey):
    header = ["name", "height", "angle", "c (kPa)", "φ total", "φ efektif", "gamma"]
    assert "total stress" in refusal(survey, header, ["A", 8, 45, 35, 15, 28, 17])


LAYERED = ["name", "height", "angle", "ru", "thickness", "c", "phi", "gamma"]


@pytest.mark.parametrize(("written", "ru"), [("", 0.3), (0, 0), (0.1, 0.1)])
def test_ru_that_is_given_once_holds_for_the_layers_below(survey, written, ru):
    study = survey(LAYERED, ["A", 8, 30, 0.3, 1.5, 15, 30, 17], ["", "", "", written, "", 12, 27, 18])
    assert study.soils["A #2"].written().get("ru", 0) == ru


def test_layers_with_names_of_their_own_are_not_taken_for_slopes_unsaid(survey):
    upper, lower = [8, 45, 0, 2, 20, 30, 17], [8, 45, 0, 6, 8, 20, 18]
    assert "names a layer" in refusal(survey, LAYERED, ["Lapisan 1", *upper], ["Lapisan 2", *lower])
    assert "read as two slopes" in " ".join(survey(LAYERED, ["Pasir", *upper], ["Lempung", *lower]).remarks)


def test_a_water_level_or_a_depth_that_may_be_in_centimetres_is_refused(survey):
    assert '"(cm)"' in refusal(survey, [*HEADER, "Tebal (cm)", "MAT"], [*ROW, 300, 20])
    assert "next to nothing" in refusal(survey, [*HEADER, "Beban (kg/m2)"], [*ROW, 1.5])
    assert "plus sign" in refusal(survey, [*HEADER, "Muka air (m)"], [*ROW, "+7"])


def test_a_unit_in_one_cell_or_in_a_later_row_is_not_passed_over(survey, lereng, write):
    header, other = [*HEADER, "Beban"], ["B", *ROW[1:]]
    assert '"2 t/m2"' in refusal(survey, header, [*ROW, "2 t/m2"], [*other, 2.5])
    assert survey(header, [*ROW, "2 t/m2"], [*other, 25]).slopes[1].loads[0].q.mean == 25
    text = "name,height,angle,c (kPa),phi,gamma,load (kPa)\nA,8,45,15,28,17,10\n,,,kPa,,,t/m2\nB,8,45,15,28,17,2"
    assert "unit changes" in lereng("check", write(text, "units.csv")).err


def test_water_or_a_load_that_was_not_read_is_pointed_out(survey):
    study = survey([*HEADER, "Tinggi muka air tanah", "Beban lalu lintas"], [*ROW, 6, 12])
    assert sum("FS is too high without it" in own for own in study.remarks) == 2


def test_a_saturated_strength_that_was_not_read_is_pointed_out(survey):
    assert "FS may be too high" in " ".join(survey([*HEADER, "c jenuh"], [*ROW, 6]).remarks)
