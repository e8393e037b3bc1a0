"""Cone and SPT logs."""

import math

import numpy as np
import pytest
from lereng.models.ground import penetration
from lereng.studies import load

KG_CM2 = 98.0665


def test_the_correlations_give_their_worked_values():
    qc, fs, overburden = np.array([20 * KG_CM2]), np.array([KG_CM2]), np.array([68.0])
    assert penetration.cone_undrained_strength(qc, overburden) == pytest.approx(126.2, abs=0.05)
    assert penetration.cone_friction_angle(4 * qc, overburden) == pytest.approx(39.4, abs=0.05)
    assert penetration.cone_unit_weight(qc, fs) == pytest.approx(18.54, abs=0.01)
    assert penetration.spt_undrained_strength(np.array([8])) == 50
    assert penetration.spt_friction_angle(np.array([15]), np.array([100])) == pytest.approx(35.2, abs=0.05)


def log(header, form, step=0.2):
    """Three metres of clay with qc 10 and fs 0.6 kg/cm2, on three of sand with 80 and 0.8."""
    lines, jhl = [header], 0.0
    for z in np.arange(step, 6.001, step):
        qc, fs = (10, 0.6) if z < 3.01 else (80, 0.8)
        jhl += 100 * step * fs
        figures = {"jp": qc + 10 * fs, "hl": 10 * fs, "cw": qc / 2, "tw": qc / 2 + 7.5 * fs, "mpa": qc * KG_CM2 / 1000}
        lines.append(form.format(z=z, qc=qc, fs=fs, jhl=jhl, kpa=fs * KG_CM2, step=20 * fs, **figures))
    return "\n".join(lines)


FORM = "MT (m);PK (kg/cm2);JP (kg/cm2);HL = JP - PK (kg/cm2);JHL (kg/cm);HS = HL/10 (kg/cm2)"
DIALS = log("Kedalaman,Cw,Tw", "{z:.2f},{cw},{tw}")


@pytest.mark.parametrize(
    "text, options",
    [
        (log(FORM, "{z:.2f};{qc};{jp};{hl};{jhl};{fs}"), []),
        (log("Kedalaman (m),Perlawanan konus,Jumlah perlawanan", "{z:.2f},{qc},{jp}"), []),
        (log("Depth,qc (kg/cm2),JHP", "-{z:.2f},{qc},{jhl}"), []),
        (log("z,qc,fs,u2\n0,0,0,0", "{z},{mpa},{kpa},0"), []),
        (log("Kedalaman;PK;JP;HS;JHL", "{z:.2f};{qc};{jp};{step};{jhl}"), []),
        (log("Satuan: kg/cm2\nKedalaman;PK;HS", "{z:.2f};{qc};{fs}"), []),
        (log("z;qc;fs;Deskripsi", "{z:.2f};{mpa};{kpa};").replace(";\n", ";Lempung\n", 1), []),
        (DIALS, ["--areas", 20, 10, 150]),
    ],
)
def test_one_sounding_in_every_form(lereng, write, text, options):
    clay, sand = lereng("fit", write(text, "s.csv"), "--json", *options).json.values()
    assert (clay["bottom"], clay["soil"]["phi"], sand["soil"]["c"]) == (3.1, 0, 0)
    assert clay["soil"]["c"]["mean"] == pytest.approx((10 * KG_CM2 - 17.7 * 1.6) / 15, rel=0.005)
    at_middle = 17.7 * 3 + 18.8 * 1.6
    assert sand["soil"]["phi"]["mean"] == pytest.approx(
        17.6 + 11 * math.log10(78.45 / (at_middle / 100) ** 0.5), abs=0.1
    )


def test_more_readings_do_not_shrink_the_correlations_error(lereng, write):
    for step in (0.2, 0.01):
        clay, sand = lereng("fit", write(log("z,qc,fs", "{z},{mpa},{kpa}", step), "s.csv"), "--json").json.values()
        assert clay["soil"]["c"]["cov"] == pytest.approx(math.hypot(0.35, 0.2), abs=0.002)
        assert sand["soil"]["phi"]["cov"] > 0.08 and clay["soil"]["c"]["assumed"]


def test_the_log_is_drawn_and_its_layers_go_into_a_study(lereng, write, tmp_path):
    ran = lereng("fit", write(DIALS, "s.csv"), "--areas", 20, 10, 150, "--lang", "id")
    assert "tak terdrainase" in ran.err and (tmp_path / "s-fit" / "fit.html").read_text("utf-8").count("<svg") == 2
    slope = '[[slopes]]\nname = "A"\nheight = 5\nangle = 40\nlayers ='
    study = load(write((tmp_path / "s-fit" / "soils.toml").read_text().replace("# layers =", slope)))
    assert [(own.soil, own.thickness) for own in study.slopes[0].layers] == [("L1", 3.1), ("L2", None)]


@pytest.mark.parametrize(
    "text, cause",
    [
        (DIALS, "--areas"),
        (log("Depth,qc,fs", "{z:.2f},{qc},{fs}"), "MPa is ten times"),
        ("MT,PK,JP\n0.2,10,14\n0.4,12,9", 'row 3, column "JP": The total is less'),
        ("Depth,N\n1.5,8\n3,9", "--soil"),
    ],
)
def test_a_log_that_cannot_be_reduced_is_refused_with_the_cure(lereng, write, text, cause):
    ran = lereng("fit", write(text, "s.csv"))
    assert ran.status == 2 and cause in ran.err


def test_spt_by_its_blows_and_its_descriptions(lereng, write):
    text = "Kedalaman;Deskripsi;N1;N2;N3;Er (%)\n1,5 - 1,95;Lempung berpasir;2;3;5;45\n3,0 - 3,45;;3;4;4;45\n"
    text += "5,5 - 5,95;Silty SAND with clay;5;7;8;6\n7,0 - 7,45;Breksi;30;50/5;;60"
    ran = lereng("fit", write(text, "s.csv"), "--json")
    clay, sand = ran.json.values()
    assert clay["soil"]["c"]["mean"] == 6.25 * 6 and clay["soil"]["c"]["cov"] > 0.5
    assert sand["soil"]["phi"]["mean"] == pytest.approx(35.2, abs=0.2) and "left out: 7.225 m" in ran.err


def test_a_sleeve_of_noughts_was_not_read(lereng, write):
    rows = "".join(f"{step / 5},6,0,Lempung\n" for step in range(1, 20))
    noughts = lereng("fit", write("depth,qc (kg/cm2),fs (kg/cm2),Deskripsi\n" + rows, "s.csv"), "--json")
    assert noughts.json["L1"]["soil"]["gamma"]["mean"] == 18 and "taken as not read" in noughts.err


def test_stretches_that_meet_keep_their_boundaries(lereng, write):
    text = (
        "Kedalaman (m);N-SPT;Deskripsi\n0-2;12;CL\n2-5;2;Coklat, sedikit pasir, lempung\n5-6;20;CH\n6-8;25;Batulempung"
    )
    layers = lereng("fit", write(text, "s.csv"), "--json").json.values()
    assert [(own["bottom"], own["soil"]["phi"]) for own in layers] == [(2, 0), (5, 0), (8, 0)]


@pytest.mark.parametrize(
    ("text", "blows"),
    [
        ("depth;N;soil\n0-1;8;clay\n1-5;5;clay\n5-6;8;clay", 6),
        ("depth;N;soil\n1;8;clay\n1.5;8;clay\n4.5;5;clay", (8 * 0.5 + 8 * 1.75 + 5 * 3) / 5.25),
        ("depth;N;soil\n2;2/45;clay\n4;2 for 450 mm;clay", 2 * 30 / 45),
        ("depth;N;soil\n2;50/100;clay\n4;50/10;clay", 50),
        ("depth;N;soil\n2;5/2/2;clay", 4),
        ("depth,N,soil\n2.00-2.45,2,clay\n4.00-4.45,2/30,", 2),
        ("depth;N1;N2;N3;soil\n2;1/15;1/30;1/20;clay", 15 / 30 + 15 / 20),
        ("depth;N1;N2;N3;N;soil\n2;2;2;2;6;clay", 4),
        ("depth;N;Er (%);soil\n2;8;45;clay\n4;8;;clay\n6;8;;clay", 8 * 45 / 60),
    ],
)
def test_blows_count_for_their_length_their_drive_and_their_hammer(lereng, write, text, blows):
    (layer,) = lereng("fit", write(text, "s.csv"), "--json").json.values()
    assert layer["soil"]["c"]["mean"] == pytest.approx(6.25 * blows, rel=1e-3)


def test_a_stratum_between_two_readings_is_named(lereng, write):
    text = "GROUP,ISPT\nHEADING,LOCA_ID,ISPT_TOP,ISPT_NVAL\nUNIT,,m,\nDATA,B1,2,8\nDATA,B1,4,8\n"
    text += "GROUP,GEOL\nHEADING,LOCA_ID,GEOL_TOP,GEOL_DESC\nUNIT,,m,\n"
    text += "DATA,B1,0,CLAY\nDATA,B1,2.5,PEAT\nDATA,B1,3.7,CLAY\nDATA,B2,0,SAND"
    assert 'however weak: "B1" 2.5 m "PEAT".' in " ".join(lereng("fit", write(text, "s.ags")).err.split())


@pytest.mark.parametrize("softest", ["1/45", "WOH", "<1"])
def test_a_last_row_with_no_plain_figure_is_a_reading(lereng, write, softest):
    text = f"depth,N-SPT,soil\n2.00-2.45,12,clay\n4.00-4.45,13,\n6.00-6.45,{softest},"
    assert [*lereng("fit", write(text, "s.csv"), "--json").json.values()][-1]["soil"]["c"]["mean"] < 4.2


@pytest.mark.parametrize("between", ["", "sda"])
def test_a_cones_description_holds_down_its_stratum(lereng, write, between):
    words = {1: "Pasir lanauan", 21: "Lempung kaku"}
    rows = "".join(f"{step / 5},12,18,{words.get(step, between)}\n" for step in range(1, 31))
    ran = lereng("fit", write("depth,qc (kg/cm2),JP (kg/cm2),Deskripsi\n" + rows, "s.csv"), "--json")
    assert [(own["bottom"], own["soil"]["c"] == 0) for own in ran.json.values()] == [(4.1, True), (6, False)]
    assert "From 0.2 to 4 m, the cone shows another soil" in ran.err


@pytest.mark.parametrize("header", ["n (%),Cu (kPa)", "Normal (kPa),Geser (kPa)"])
def test_a_porosity_or_a_normal_stress_is_no_count_of_blows(lereng, write, header):
    text = f"Sampel,Kedalaman (m),Jenis tanah,{header}\nA,2,Lempung,54,18\nB,4,Lempung,52,20"
    assert lereng("fit", write(text, "s.csv")).status == 2


def test_a_described_row_with_no_reading_is_named(lereng, write):
    text = "depth;N;soil\n2;12;clay\n4;;Gambut\n6;12;clay"
    assert 'no reading at 4 m, in "Gambut"' in lereng("fit", write(text, "s.csv")).err


@pytest.mark.parametrize("to", ["-", " s/d "])
def test_stretches_with_gaps_between_them_keep_their_extent(lereng, write, to):
    text = "depth;qc (kg/cm2);soil\n0,00-1,00;30;clay\n1,20-5,00;3;clay\n5,20-6,00;60;clay".replace("-", to)
    assert [own["bottom"] for own in lereng("fit", write(text, "s.csv"), "--json").json.values()] == [1.1, 5.1, 6]


def test_layers_part_where_the_logged_strata_do(lereng, write):
    text = "GROUP,ISPT\nHEADING,LOCA_ID,ISPT_TOP,ISPT_NVAL\nUNIT,,m,\nDATA,B,1.5,30\nDATA,B,3,4\nDATA,B,4.5,30\n"
    text += "DATA,B,6,32\nGROUP,GEOL\nHEADING,LOCA_ID,GEOL_TOP,GEOL_DESC\nUNIT,,m,\n"
    text += "DATA,B,0,CLAY\nDATA,B,1.7,PEAT\nDATA,B,2.8,Soft CLAY\nDATA,B,4.4,Stiff CLAY\n"
    assert [own["bottom"] for own in lereng("fit", write(text, "s.ags"), "--json").json.values()] == [1.7, 4.4, 6]


def test_the_refusal_that_ends_a_sounding_adds_no_strength(lereng, write):
    text = "depth;qc (kg/cm2);soil\n" + "".join(f"{step / 5};10;clay\n" for step in range(1, 31)) + "6.2;150;clay"
    ran = lereng("fit", write(text, "s.csv"), "--json")
    assert ran.json["L1"]["soil"]["c"]["mean"] == pytest.approx((10 * KG_CM2 - 18 * 3.1) / 15, rel=1e-3)
    assert "add no strength: 6.2 m" in ran.err
