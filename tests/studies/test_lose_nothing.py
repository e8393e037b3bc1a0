"""Inputs, edited files and earlier results survive a run, a damaged cache and a full disk."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from examples import FIXED_SOIL, SLOPE

SURVEY = "name,height,angle,c,phi,gamma\nA,8,45,15,28,17\n"
LAB = "c,phi\n10,30\n12,28\n"


def test_an_output_never_replaces_an_input(lereng, write, tmp_path):
    ran = lereng("run", write(SURVEY, "results.csv"), "--out", ".", "--samples", 500, "--no-report")
    assert (ran.status, (tmp_path / "results.csv").read_text()) == (0, SURVEY) and "results-2.csv" in ran.err
    write("0,0\n9,0\n15,6\n30,6", "results.xlsx")
    lereng(
        "run", write(FIXED_SOIL + '[[slopes]]\nname = "A"\nsoil = "clay"\nground = "results.xlsx"'), "--out", tmp_path
    )
    assert (tmp_path / "results.xlsx").read_text().startswith("0,0") and (tmp_path / "results-2.xlsx").exists()


def test_soils_are_written_again_until_the_user_edits_them(lereng, write, tmp_path):
    soils = tmp_path / "lab-fit" / "soils.toml"
    lereng("fit", write(LAB, "lab.csv"))
    lereng("fit", write(LAB + "20,28", "lab.csv"))
    assert "mean = 14.0" in soils.read_text()
    soils.write_text(edited := soils.read_text().replace("14.0", "9.0"))
    assert "soils-2.toml" in lereng("fit", "lab.csv").err and soils.read_text() == edited


def test_an_edited_design_is_kept_and_the_summary_names_the_new_one(lereng, write, tmp_path):
    def designed():
        return lereng("design", write(FIXED_SOIL + SLOPE), "--measure", "cut", "--no-report", "--json").json["designs"][
            0
        ]

    first = tmp_path / "study-design" / designed()["file"]
    first.write_text("# mine")
    assert "ground" in (first.parent / designed()["file"]).read_text() and first.read_text() == "# mine"


def test_old_slices_do_not_pass_for_new(lereng, write, tmp_path):
    folder = tmp_path / "study-results"
    lereng("run", write(FIXED_SOIL + SLOPE), "--slices", "--no-report")
    lereng("run", write(FIXED_SOIL + SLOPE.replace('"A"', '"B"')), "--slices", "--no-report")
    assert {path.name[0] for path in (folder / "slices").iterdir()} == {"B"}
    assert "earlier run" in lereng("run", "study.toml", "--no-report").err and not (folder / "slices").exists()
    assert len(list((folder / "earlier-slices").iterdir())) == 6


KERNEL = """
import sys
from lereng.models.hillside.retention import head_at
import numpy as np
if sys.argv[1:]:
    import resource, signal
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
print(round(head_at(np.array([1.0, 2.0, 0.0, 0.3]), 0.5), 4), len(head_at.stats.cache_hits))
"""


@pytest.mark.skipif(os.name != "posix", reason="It fills the disk by a limit on files")
def test_a_full_or_damaged_cache_is_compiled_again(tmp_path):
    def used(*full):
        """ln(0.5) / 2, and whether the kernel came from the cache."""
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", KERNEL, *full], env=environment, text=True).strip()

    assert [used("full"), used(), used()] == ["-0.3466 0", "-0.3466 0", "-0.3466 1"]
    for pattern, damage in (("*.nbi", lambda own: own[:9]), ("*.nbc", lambda own: own[:900] + bytes(99) + own[999:])):
        for path in tmp_path.rglob(pattern):
            path.write_bytes(damage(path.read_bytes()))
        assert used() == "-0.3466 0"
    assert used() == "-0.3466 1"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="There is no full device")
def test_a_full_disk_gives_status_2_and_no_traceback(write, tmp_path):
    command = [sys.executable, "-m", "lereng.studies"]
    with open("/dev/full", "w") as full:
        printing = subprocess.run([*command, "cases"], stdout=full, stderr=subprocess.PIPE, text=True)
    limited = ["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", *command, "init", tmp_path / "a.xlsx"]
    for ran in (printing, subprocess.run(limited, capture_output=True, text=True)):
        assert ran.returncode == 2 and "disk" in ran.stderr and "Traceback" not in ran.stderr
