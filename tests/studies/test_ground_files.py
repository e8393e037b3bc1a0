"""Ground from sheets and drawings."""

import numpy as np
import pytest
from examples import FIXED_SOIL
from lereng.studies import InputError, load
from workbooks import as_xlsx

LINE = [(0, 100), (8, 100), (12, 104), (16, 108), (23, 108), (30, 108)]


@pytest.fixture
def ground(write):
    def slopes(content, name="g.csv", choices="", more=""):
        write(content, name)
        slope = f'[[slopes]]\nname = "A"\nsoil = "clay"\nground = {{ file = "{name}"{choices} }}\n{more}'
        return {own.name: np.array(own.ground) for own in load(write(FIXED_SOIL + slope)).slopes}

    return slopes


def rows(header, form):
    cells = (
        {"n": n, "s": s, "z": z, "e": 431_000 + 0.6 * s, "y": 9_170_000 + 0.8 * s} for n, (s, z) in enumerate(LINE, 1)
    )
    return header + "".join(form.format(**own) + "\n" for own in cells)


@pytest.mark.parametrize(
    "text",
    [
        rows("", "{n},{y},{e},{z},GRD"),
        rows("", "P{n} {e} {y} {z}"),
        rows("", "{e} {y} {z}"),
        rows("sta;x;z\n", "STA 0+050;{s};{z}"),
        rows("STA,Elevasi\n", "0+{s:03},{z}"),
        rows("fid,X,Y,SAMPLE_1\n", "{n},{e},{y},{z}"),
        rows("Jarak,X,Y,Z\n", "{s},{e},{y},{z}"),
        "Name,Jarak,Z\n" + "".join(f"{'toe' if s < 13 else 'crest'},{s},{z}\n" for s, z in LINE),
        "lat,lon,alt\n"
        + "".join(f"{s / 110_574.3:.9f},110,{z}\n" for s, z in LINE),  # metres to a degree at the equator
    ],
)
def test_one_section_in_every_form(ground, text):
    assert ground(text)["A"] == pytest.approx(np.array(LINE), abs=2e-3)


def side_by_side(form):
    each = (form.format(k=k, e=431_000 + 50 * k, y=9_170_000 + s, z=z) for k in range(6) for s, z in LINE)
    return "\n".join(each)


def test_many_sections_are_many_slopes_and_never_a_saw_tooth(ground):
    text = "Name;Code;E;N;Z\n" + side_by_side("STA {k};P;{e};{y};{z}")
    found = ground(text)
    assert list(found) == [f"A STA {k}" for k in range(6)]
    assert all(own == pytest.approx(np.array(LINE)) for own in found.values())
    assert list(ground(text, choices=', section = "STA 2"')) == ["A"]
    with pytest.raises(InputError, match='several sections: "STA 0"'):
        ground(text, more="loads = [{ from = 17, to = 20, q = 5 }]")
    with pytest.raises(InputError, match="do not lie along one line"):
        ground("E;N;Z\n" + side_by_side("{e};{y};{z}"))


def test_a_sheet_for_each_section(ground):
    sheets = {
        name: [["Jarak", "Elevasi"], [0, 0], [10, 0], [20, top], [30, top]] for name, top in (("I", 5), ("II", 15))
    }
    assert {name: own[-1, 1] for name, own in ground(as_xlsx(**sheets), "g.xlsx").items()} == {"A I": 5, "A II": 15}


@pytest.mark.parametrize(
    "text, cause",
    [
        (rows("X,Y\n", "{e},{y}"), "may be a northing"),
        (rows("X,Y,Hasil\n", "{s},{n},{z}"), 'which column is the elevation: "Y", "Hasil"'),
        ("Jarak,X,Y,Z\n" + "".join(f"{3.28 * s},{s},0,{z}\n" for s, z in LINE), "disagree with the coordinates"),
        (rows("Jarak,Elevasi (ft)\n", "{s},{z}"), 'heights are in "ft"'),
        (rows("", "{s},{z},{n}"), "No header row"),
        ("Jarak;Elevasi\n0;992\n9;993\n20;1.003", "decimal or thousands"),
        (rows("", "{n}0,{s},{z}"), "No header row"),
        (rows("", "{s},{z},101"), "No header row"),
        (rows("Slope distance,Elevation\n", "{s},{z}"), 'not understood: "Slope distance"'),
        ("STA;Jarak;Elevasi\n0+000;0;100\n0+010;10;100\n0+020;10;110", "disagree with the stations"),
        (rows("Tape,Rod\n", "{s},{z}"), '"Tape", "Rod"; "0", "100"'),
    ],
)
def test_doubtful_ground_is_refused_with_the_cause(ground, text, cause):
    with pytest.raises(InputError, match=cause):
        ground(text)


@pytest.mark.parametrize("header, columns", [("Tape,Rod\n", '"Tape", elevation = "rod"'), ("", '"A", elevation = 2')])
def test_the_user_says_which_column_is_which(ground, header, columns):
    choices = f', columns = {{ distance = {columns} }}, units = {{ distance = "ft", elevation = "m" }}'
    assert ground(rows(header, "{s},{z}"), choices=choices)["A"] == pytest.approx(np.array(LINE) * [0.3048, 1])


def test_slope_distances_and_differences_of_height_are_refused_even_when_chosen(ground):
    with pytest.raises(InputError, match="along the slope"):
        ground(rows("Jarak miring,Elevasi\n", "{s},{z}"), choices=', columns = { distance = "A" }')
    with pytest.raises(InputError, match="differences of height"):
        ground(rows("Jarak,Beda tinggi\n", "{s},{n}"), choices=', columns = { elevation = "B" }')


def test_a_header_that_is_split_over_two_rows_keeps_its_meaning(ground):
    with pytest.raises(InputError, match="differences of height"):
        ground(rows("Jarak,Beda\n(m),tinggi (m)\n", "{s},{z}"))
    with pytest.raises(InputError, match="along the slope"):
        ground(rows("Titik;Jarak;Elevasi\n;miring (m);(m)\n", "P{n};{s};{z}"))


def test_a_dense_profile_is_thinned_within_its_stated_tolerance(ground, write):
    x = np.arange(0, 60.01, 0.05)
    plain = np.interp(x, [20, 28], [0, 8])
    rough = plain + np.random.default_rng(0).normal(0, 0.03, len(x))
    thin, thin_rough = (
        ground("\n".join(f"{a:.2f},{b:.3f}" for a, b in zip(x, z, strict=True)))["A"] for z in (plain, rough)
    )
    assert thin.tolist() == [[0, 0], [20, 0], [28, 8], [60, 8]]
    assert len(thin_rough) <= 1000 and np.abs(np.interp(x, *thin_rough.T) - rough)[x < 19].max() < 0.02


def dxf(*entities, unit=None):
    header = [0, "SECTION", 2, "HEADER", 9, "$INSUNITS", 70, unit, 0, "ENDSEC"] if unit else []
    tags = [*header, 0, "SECTION", 2, "ENTITIES", *(tag for own in entities for tag in own), 0, "ENDSEC", 0, "EOF"]
    return "\n".join(map(str, tags))


def light(points, layer="GROUND", flags=0):
    return [0, "LWPOLYLINE", 8, layer, 70, flags, *(tag for x, y in points for tag in (10, x, 20, y))]


def test_ground_in_a_drawing(ground):
    pieces = [[0, "LINE", 8, "G", 10, a[0], 20, a[1], 11, b[0], 21, b[1]] for b, a in zip(LINE, LINE[1:], strict=False)]
    in_plan = [0, "POLYLINE", 70, 8, *(tag for s, z in LINE for tag in (0, "VERTEX", 10, 0.6 * s, 20, 0.8 * s, 30, z))]
    frame = light([(0, 0), (99, 0), (99, 200), (0, 200)], "FRAME", flags=1)
    in_mm = dxf(light(np.multiply(LINE, 1000)), unit=4)
    for text in (dxf(light(LINE), frame), dxf(*pieces[::-1]), dxf([*in_plan, 0, "SEQEND"]), in_mm):
        assert ground(text, "g.dxf")["A"] == pytest.approx(np.array(LINE))
    two = dxf(light([(0, 99), (30, 103)], "WATER"), light(LINE))
    assert ground(two, "g.dxf", ', section = "ground"')["A"] == pytest.approx(np.array(LINE))
    for text, cause in (
        (two, '"WATER", "GROUND"'),
        (dxf(light(LINE), unit=4), "not plausible"),
        (two[:-30], "damaged"),
    ):
        with pytest.raises(InputError, match=cause):
            ground(text, "g.dxf")


def test_no_other_line_of_a_drawing_is_taken_for_the_ground(ground):
    water, outline = light([(0, 98), (30, 103)], "MAT"), light([*LINE, (30, 90), (0, 90)], "TANAH", flags=1)
    for text, choice, cause in (
        (dxf(water, outline), "", '"MAT", "TANAH"'),
        (dxf(water, outline), ', section = "TANAH"', "closed outline"),
        (dxf(light(LINE[:3]), [0, "SPLINE", 8, "GROUND"]), ', section = "GROUND"', "spline"),
        (dxf(light(np.add(LINE, [4e5, 9e6]))), "", "a plan"),
        (dxf(light(LINE), [0, "TEXT", 1, "SKALA H 1:100 V 1:200"]), "", "two scales"),
    ):
        with pytest.raises(InputError, match=cause):
            ground(text, "g.dxf", choice)


def test_an_arc_in_a_drawing_keeps_its_radius(ground):
    quarter = [0, "LWPOLYLINE", 10, -9, 20, 0, 10, 0, 20, 0, 42, np.tan(np.pi / 8), 10, 5, 20, 5, 10, 20, 20, 5]
    arc = ground(dxf(quarter), "g.dxf")["A"][1:-1]
    assert len(arc) > 10 and np.hypot(*(arc - [0, 5]).T) == pytest.approx(5)


@pytest.mark.parametrize("path", [r"C:\Users\a\g.csv", r"data\new.csv"])
def test_a_windows_path_gets_a_word_about_backslashes(write, path):
    with pytest.raises(InputError, match="backslash"):
        load(write(f'{FIXED_SOIL}[[slopes]]\nname = "A"\nsoil = "clay"\nground = "{path}"'))


def test_heights_with_a_mark_for_thousands_are_no_slope_of_a_centimetre(lereng, write):
    write("Jarak;Elevasi (mdpl)\n0;1.200\n10;1.200\n20;1.210\n40;1.210", "g.csv")
    study = '[soils.a]\nc = 5\nphi = 30\ngamma = 18\n[[slopes]]\nname = "A"\nsoil = "a"\nground = "g.csv"'
    assert "mark for thousands" in lereng("check", write(study)).err
