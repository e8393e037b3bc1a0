import math

import numpy as np
import pytest
from examples import SLOPE
from lereng.studies import load
from lereng.studies.inputs.fitting import fit_property
from scipy import stats


def with_statistics(count, mean, sd):
    return (mean + sd * stats.zscore(np.arange(count), ddof=1)).tolist()


@pytest.mark.parametrize("sd", [1, 3, 6])
def test_three_tests_give_a_wider_distribution_than_thirty(sd):
    three, thirty = (fit_property(with_statistics(count, 10, sd), 0.3) for count in (3, 30))
    assert three.predictive_cov > thirty.predictive_cov > sd / 10


def test_the_predictive_scatter_is_students():
    # The sample's scatter is above the prior's, so it stands, with 5 - 1 + 4 degrees of freedom.
    expected = stats.t(8, scale=0.4 * math.sqrt(1 + 1 / 5)).std()
    assert fit_property(with_statistics(5, 10, 4), 0.3).predictive_cov == pytest.approx(expected)


def test_a_sheet_is_fitted_by_soil_and_its_block_loads(lereng, write, tmp_path):
    lab = (
        "Jenis tanah;Kohesi (kPa);Sudut geser;Berat isi\n"
        "clay;0;30;18\n;9,5;26;17\n;14,5;28;19\nsand;2;36;19\n"
        "Rata-rata;6,5;30;18\n"
    )
    found = lereng("fit", write(lab, "lab.csv"), "--json").json
    assert found["clay"]["c"]["tests"] == 3 and found["clay"]["c"]["mean"] == 8
    assert found["sand"]["soil"]["phi"] == {"mean": 36, "cov": 0.1, "assumed": True}
    from_block = load(write((tmp_path / "lab-fit" / "soils.toml").read_text() + SLOPE)).soils["clay"]
    assert from_block == load(write('[soils.clay]\nlab = "lab.csv"\n' + SLOPE)).soils["clay"]


def test_raw_shear_points_give_each_samples_envelope(lereng, write):
    rows = [f"{name},{normal},{c + normal / 2}" for name, c in (("a", 0.1), ("b", 0.3)) for normal in (0.5, 1, 2)]
    path = write("Sampel,Tegangan normal (kg/cm2),Tegangan geser (kg/cm2)\n" + "\n".join(rows), "lab.csv")
    found = lereng("fit", path, "--json").json["all"]
    assert (found["c"]["mean"], found["phi"]["mean"]) == pytest.approx((19.6133, math.degrees(math.atan(0.5))))


def test_ags4_counts_samples_not_stages(lereng, write):
    def group(name, headings, units, rows):
        lines = [["GROUP", name], ["HEADING", *headings], ["UNIT", *units], *(["DATA", *row] for row in rows)]
        return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines) + "\r\n"

    stages = [
        ["BH1", top, stage, c, phi] for top, c, phi in ((1, 4, 30), (2, 8, 34), (5, 12, 20)) for stage in (1, 2, 3)
    ]
    text = "\ufeff" + group("PROJ", ["PROJ_ID"], [""], [["1"]])
    text += group(
        "SHBG",
        ["LOCA_ID", "SAMP_TOP", "SPEC_REF", "SHBG_PCOH", "SHBG_PHI"],
        ["", "m", "", "kPa", "deg"],
        stages,
    )
    text += group(
        "GEOL",
        ["LOCA_ID", "GEOL_TOP", "GEOL_BASE", "GEOL_LEG"],
        ["", "m", "m", ""],
        [["BH1", 0, 3, "sand"], ["BH1", 3, 9, "clay"]],
    )
    together = lereng("fit", write(text, "site.ags"), "--json").json["all"]["c"]
    assert (together["tests"], together["mean"], together["cov"]) == (3, 8, 0.5)
    assert lereng("fit", "site.ags", "--by", "GEOL_LEG", "--json").json["sand"]["phi"]["mean"] == 32
