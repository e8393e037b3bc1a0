"""Laboratory results: summaries, curves, triaxial tests, residual strengths and AGS."""

import math

import pytest
from workbooks import as_xlsx

TESTS = "Sample,c (kPa),phi (deg)\nA1,18,28\nA2,20,31\nA3,22,29\nA4,24,32\n"


@pytest.fixture
def fit(lereng, write):
    def fitted(text, *options, name="lab.csv"):
        """The count of tests, c, phi, and what was said."""
        ran = lereng("fit", write(text, name), "--json", *options)
        (soil,) = ran.json.values()
        return soil["c"]["tests"], pytest.approx((soil["c"]["mean"], soil["phi"]["mean"]), abs=0.05), ran.err

    return fitted


@pytest.mark.parametrize(
    "below",
    [
        "Average,21,30\nMin,18,28\nMax,24,32\nStd dev,2.58,1.83",
        "Min.,18,28\nSD,2.58,1.83\nn,4,4",
        "Nilai rata-rata,21,30\nSimpangan baku,2.58,1.83\nKV (%),12.3,6.1",
        "Rata-rata lempung,21,30",
        ",21,30",
        "Jml.,84,120\nx̄,21,30\nNilai desain,15,27\nRekomendasi,30,35",
        ",84,120\n,21,30\n,2.58,1.83",
    ],
)
def test_statistics_are_no_tests(fit, below):
    tests, strength, said = fit(TESTS + below)
    assert (tests, strength) == (4, (21, 30)) and "totals or statistics" in said


def test_a_summary_sheet_does_not_count_the_tests_twice(fit):
    rows = [line.split(",") for line in TESTS.split("\n")]
    assert fit(as_xlsx(rows, rows[:3]), name="lab.xlsx")[:2] == (4, (21, 30))


def test_a_sample_and_its_site(fit):
    text = "Sample,Site,Cohesion (kPa),Friction Angle (deg)\nA1,North,12,28\nA2,North,16,31\nB1,South,20,25"
    assert fit(text)[:2] == (3, (16, 28))


@pytest.mark.parametrize("header", ["Displacement (mm)", "Bacaan"])
def test_whole_curves_give_their_peaks(fit, header):
    shares = enumerate([0, 0.45, 0.75, 1, 0.95, 0.9])
    rows = [f"A,{d},{n},{share * (10 + n / 3**0.5)}" for d, share in shares for n in (50, 100, 200)]
    text = f"Sample,{header},Normal stress (kPa),Shear stress (kPa)\n" + "\n".join(rows[0::3] + rows[1::3] + rows[2::3])
    assert fit(text)[:2] == (1, (10, 30))
    if header != "Bacaan":
        assert fit(text, "--strength", "residual")[1] == (9, math.degrees(math.atan(0.9 / 3**0.5)))


def test_stresses_that_look_like_kg_cm2_are_refused(lereng, write):
    ran = lereng("fit", write("sample,normal stress,shear stress\nA,1,0.8\nA,2,1.4\nA,4,2.6", "lab.csv"))
    assert ran.status == 2 and "kg/cm2" in ran.err


def test_triaxial_tests_in_total_and_in_effective_stress(fit):
    """With c 10 and phi 30, sigma1 = 3 sigma3 + 34.64."""
    tests, strength, said = fit(
        "Sample,Cell pressure (kPa),Deviator stress (kPa)\nA,50,134.64\nA,100,234.64\nA,200,434.64"
    )
    assert (tests, strength) == (1, (10, 30)) and "taken as drained" in said
    assert fit("Sample,σ3 (kPa),σ1 (kPa),u (kPa)\nA,70,204.64,20\nA,160,394.64,60")[1] == (10, 30)


def test_residual_strengths_are_used_when_asked_for(fit):
    text = "Sample,c (kPa),phi,c residual (kPa),phi residual\nA,12,30,3,18\nB,14,32,5,20"
    assert fit(text)[1] == (13, 31) and '"residual"' in fit(text)[2]
    assert fit(text, "--strength", "residual")[1] == (4, 19)


def group(name, headings, *rows):
    units = ["kPa" if own.endswith(("COH", "_CU")) else "" for own in headings]
    lines = [["GROUP", name], ["HEADING", "LOCA_ID", "SAMP_TOP", *headings], ["UNIT", "", "m", *units]]
    lines += [["DATA", "BH1", top, *row] for top, row in enumerate(rows, 1)]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines) + "\r\n"


BOX = group("SHBG", ["SHBG_PCOH", "SHBG_PHI"], [5, 36])
TRIAXIAL = group("TREG", ["TREG_COH", "TREG_PHI"], [6, 28], [10, 24])


def test_every_test_of_an_ags_file_is_used_or_named(fit):
    undrained = group("TRIT", ["TRIT_CU"], [40], [60])
    assert fit(TRIAXIAL)[:2] == (2, (8, 26))
    tests, _, said = fit(BOX + TRIAXIAL + undrained)
    assert tests == 1 and '"TREG" are of another kind' in said and '"undrained"' in said
    assert fit(BOX + TRIAXIAL, "--sheet", "all")[:2] == (3, (7, 29.33))
    assert fit(BOX + undrained, "--strength", "undrained")[:2] == (2, (50, 0))
    tests, _, said = fit(group("SHBG", ["SHBG_PCOH", "SHBG_PHI"], [8, 31], ["", 29], [12, ""]))
    assert tests == 1 and '5–6 ("BH1"). They lack a figure' in said


def test_ags3_with_its_headings_and_a_row_over_two_lines(fit):
    text = '"**SHBG"\n"*HOLE_ID","*SAMP_TOP",\n"*SHBG_PCOH","*SHBG_PHI"\n"<UNITS>","m","kN/m2","deg"\n'
    assert fit(text + '"TP1","1.00","6","28"\n"TP2","2.00","8",""\n"<CONT>","","","32"\n')[:2] == (2, (7, 30))


def test_a_line_break_within_a_field(fit):
    strata = group("GEOL", ["GEOL_TOP", "GEOL_BASE", "GEOL_DESC", "GEOL_LEG"], [0, 3, "Firm clay.\nRoots.", 201])
    assert fit(strata + BOX, "--by", "GEOL_LEG")[:2] == (1, (5, 36))


@pytest.mark.parametrize(
    "header", ["σ3' (kPa),Deviator (kPa),u (kPa)", "Tegangan keliling efektif,q,u", "σ3,u,σ3',σ1'", "σ3,u,σ1'"]
)
def test_pore_pressure_is_taken_from_no_stress_that_is_effective_already(fit, header):
    """sigma1' = 3 sigma3' + 34.64 again."""
    rows = []
    for minor, u in ((50, 20), (100, 45), (200, 80)):
        cells = {"σ3": minor + u, "σ1'": 3 * minor + 34.64, "u": u, "q": 2 * minor + 34.64}
        names = [own.split()[0].replace("Deviator", "q") for own in header.split(",")]
        rows.append(",".join(["A", *(str(cells.get(own, minor)) for own in names)]))
    assert fit("\n".join([f"Sampel,{header}", *rows]))[1] == (10, 30)


def test_two_tests_of_one_name_are_not_pooled(fit):
    assert fit("Sampel,Normal stress,Shear stress\nBH1,50,35\n,100,60\nBH1,50,25\n,100,40")[0] == 2


def test_tests_in_two_states_are_two_soils(lereng, write):
    by_column = "Sampel,Kondisi,c,phi\nA,Kering,45,35\nA,Jenuh,5,22\nB,Kering,48,36\nB,Jenuh,6,21"
    by_sheet = as_xlsx(Kering=[["c", "phi"], [46.5, 35]], Jenuh=[["c", "phi"], [5.5, 22]])
    for content in (by_column, by_sheet):
        found = lereng("fit", write(content, "lab.csv"), "--json").json
        assert {name: own["c"]["mean"] for name, own in found.items()} == {"Kering": 46.5, "Jenuh": 5.5}


def test_sheets_are_parted_if_one_names_a_state_or_a_soil_and_else_are_said_to_be_pooled(lereng, write):
    strong, weak = [["c", "phi"], [30, 30]], [["c", "phi"], [8, 20]]
    for names, soils in ((("Asli", "Jenuh"), 2), (("Lapisan 1", "Lapisan 2"), 2), (("BH1", "BH2"), 1)):
        ran = lereng("fit", write(as_xlsx(**dict(zip(names, (strong, weak), strict=True))), "l.xlsx"), "--json")
        assert len(ran.json) == soils and ("taken as one soil" in ran.err) == (soils == 1)
    assert list(lereng("fit", write("soil,c,phi\nclay,9,20\nsda,8,21", "l.csv"), "--json").json) == ["clay"]


def test_a_falling_shear_line_is_no_cohesion(lereng, write):
    assert "spoiled" in lereng("fit", write("normal stress,shear stress\n50,48\n100,75\n200,45", "l.csv")).err


def test_a_sum_of_principal_stresses_is_no_deviator(lereng, write):
    assert lereng("fit", write("Sampel,σ3,σ1+σ3\nA,50,200\nA,100,380", "lab.csv")).status == 2


@pytest.mark.parametrize("delimiter", ["\t", ", "])
def test_long_headers_are_not_split_at_their_spaces(fit, delimiter):
    text = "sample|cell pressure (kPa)|deviator stress (kPa)\nA|50|134.64\nA|100|234.64"
    assert fit(text.replace("|", delimiter))[1] == (10, 30)


def test_strengths_in_total_stress_are_pointed_out(fit):
    assert "total stress" in fit("Sampel;Triaksial UU;\n;c (kPa);phi\nA;45;12\nB;50;14")[2]


def test_a_spoiled_sample_of_an_ags_file_is_named_as_such(fit):
    stages = (
        group("SHBT", ["SHBT_NORM", "SHBT_PEAK"], [1, 1], [50, 60]).rstrip() + '\r\n"DATA","BH1","2","100","30"\r\n'
    )
    tests, _, said = fit(BOX + stages)
    assert tests == 1 and "Their shear falls" in said


CU_POINTS = "\nA;0,5;1,1;0,22\nA;1;1,45;0,52\nA;2;2,1;1,17"


def test_a_unit_over_several_stresses_reaches_them_all(fit):
    each = fit("Sampel;σ3 (kg/cm2);σ1-σ3 (kg/cm2);u (kg/cm2)" + CU_POINTS)[1]
    assert each == fit("Sampel;Tegangan (kg/cm2);;\n;σ3;σ1-σ3;u" + CU_POINTS)[1].expected and each == (17.04, 28.48)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Sampel;σ3 (kg/cm2);σ1-σ3 (kg/cm2);u" + CU_POINTS, 'is in "kg/cm2"'),
        ("Sampel;Tegangan geser;Tegangan normal\n;t/m2;\nA;3,5;5\nA;6;10\nA;11;20", 'is in "t/m2"'),
        ("Sampel;Tegangan normal;Tegangan geser (kPa)\nA;5;35\nA;10;60\nA;20;110", "beyond any soil's"),
    ],
)
def test_a_stress_that_may_share_its_neighbours_unit_is_refused(lereng, write, text, cause):
    ran = lereng("fit", write(text, "lab.csv"))
    assert ran.status == 2 and cause in ran.err


def test_states_in_the_samples_names_are_pointed_out(fit):
    assert "taken as one soil" in fit("Sampel;c (kPa);phi\nA (asli);30;30\nA (jenuh);8;22")[2]
    assert "taken as one soil" not in fit(TESTS)[2]


@pytest.mark.parametrize("group", ["TRIG", "TREG"])
def test_a_quick_triaxial_test_is_not_pooled_with_drained_ones(lereng, write, group):
    text = f"GROUP,{group}\nHEADING,LOCA_ID,SAMP_TOP,{group}_TYPE,{group}_COH,{group}_PHI\nUNIT,,m,,kPa,deg\n"
    ran = lereng("fit", write(text + "DATA,B,1,UU,55,8\nDATA,B,3,CD,6,27\nDATA,B,5,CU,5,28", "lab.ags"), "--json")
    (soil,) = ran.json.values()
    assert (soil["c"]["mean"], soil["phi"]["mean"]) == (5.5, 27.5) and "in total stress" in ran.err


def test_an_undrained_strength_among_tests_with_friction_is_pointed_out(fit):
    text = "Sampel;c (kPa);phi\nA;60;{}\nB;5;28\nC;7;30"
    assert "far too strong" in fit(text.format(0))[2] and "far too strong" not in fit(text.format(20))[2]


def test_a_sample_that_goes_through_its_loads_twice_is_two_tests(fit):
    text = "Sampel;Tegangan normal (kPa);Tegangan geser (kPa)\nA;50;50\n;100;80\n;200;140\n{};50;25\n;100;45\n;200;85"
    assert fit(text.format(""))[:2] == (2, (12.5, (30.96 + 21.8) / 2))


def test_repeats_with_their_strains_are_no_curve(fit):
    shears = {50: (30, 36, 42), 100: (50, 61, 72), 200: (92, 111, 130)}
    rows = "".join(f"\nA;{load};{own};{4 + step}" for load, each in shears.items() for step, own in enumerate(each))
    assert fit("Sampel;Tegangan normal (kPa);Tegangan geser (kPa);Regangan (%)" + rows)[1] == (11, 26.57)
