import json
import os
import socket
import subprocess
import sys
import time

import pytest
from examples import FIXED_SOIL, SLOPE, sheet
from lereng.studies import load
from lereng.studies.running import district

QUICK = ("--samples", "2000", "--no-report", "--json")
SLOPES = 12


@pytest.fixture(scope="module")
def village(tmp_path_factory):
    """A sheet, and its results from one unbroken run."""
    path = tmp_path_factory.mktemp("district") / "v.csv"
    path.write_text(sheet(SLOPES))
    with start(path, path.parent / "out") as process:
        return path, finish(process)[0]


def finish(process):
    """Its results, and what it told."""
    printed, told = process.communicate(timeout=400)
    assert process.returncode == 0, told
    return json.loads(printed), told.decode()


def differences(one, other, place=""):
    """Each by its place. A whole printed comparison runs to thousands of lines."""
    if isinstance(one, dict) and isinstance(other, dict) and one.keys() == other.keys():
        return [own for key in one for own in differences(one[key], other[key], f"{place}.{key}")]
    if isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        return differences(dict(enumerate(one)), dict(enumerate(other)), place)
    return [] if one == other else [f"{place}: {one!r:.80} is not {other!r:.80}"]


def start(path, out, *options):
    command = [sys.executable, "-m", "lereng.studies", "run", path, "--out", out, *QUICK, *options]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=os.environ | {"LERENG_THREADS": "2"}
    )


def wait_until_saved(process, out, count):
    while len(list((out / district.SAVED).glob("*.json"))) < count:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)


def test_a_killed_run_resumes_and_an_edited_row_alone_is_computed_again(village, lereng, write, tmp_path, monkeypatch):
    path, expected = village
    with start(path, tmp_path / "out") as process:
        wait_until_saved(process, tmp_path / "out", 3)
        process.kill()
    assert not (tmp_path / "out" / "results.json").exists()
    with start(path, tmp_path / "out") as process:
        resumed, told = finish(process)
    assert differences(resumed, expected)[:10] == [] and f"of {SLOPES} are unchanged" in told

    computed, assess_part = [], district.assess_part
    monkeypatch.setattr(district, "assess_part", lambda part: computed.append(part.slopes[0].name) or assess_part(part))
    edited = lereng("run", write(sheet(SLOPES).replace("S5,9,", "S5,19,"), "v.csv"), "--out", "out", *QUICK).json
    assert computed == ["S5"] and edited["results"][15] != expected["results"][15]
    part = load(path).parts()[0]
    assert district.key_of(part) != district.key_of(part.with_analysis(seed=2))


def test_a_slope_that_cannot_be_computed_is_listed_and_stops_nothing(lereng, write, tmp_path):
    ran = lereng("run", write(FIXED_SOIL + SLOPE + "min_depth = 900\n" + SLOPE.replace('"A"', '"B"')), "--json")
    printed = json.loads(ran.out)
    assert ran.status == 1 and [own["slope"] for own in printed["results"]] == ["B"]
    assert printed["failed"][0]["name"] == "A" and "no admissible surface" in printed["failed"][0]["cause"]
    assert "must not be taken as safe" in (tmp_path / "study-results" / "report.html").read_text("utf-8")


def test_dask_gives_the_local_results_although_a_worker_is_killed(village, tmp_path):
    distributed = pytest.importorskip("distributed")
    path, expected = village
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with distributed.LocalCluster(n_workers=0, processes=True, **options) as cluster:
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            cluster.scheduler_address,
            "--host",
            "127.0.0.1",
        ]
        command += ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path) for _ in range(2)]
        try:
            cluster.wait_for_workers(2, timeout=60)
            with start(path, tmp_path / "out", "--scheduler", cluster.scheduler_address) as process:
                wait_until_saved(process, tmp_path / "out", 3)
                workers[0].kill()
                found, _ = finish(process)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert differences(found, expected)[:10] == []


def test_an_unreachable_scheduler_is_a_clear_error(village, lereng):
    pytest.importorskip("distributed")
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        ran = lereng("run", village[0], "--scheduler", f"tcp://127.0.0.1:{unanswered.getsockname()[1]}")
    assert ran.status == 2 and "No scheduler answers" in ran.err
