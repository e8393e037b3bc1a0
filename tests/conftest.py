import functools
import json
import os
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings
from lereng.studies import assess, load
from lereng.studies.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} in JSON"))


@pytest.fixture
def lereng(capsys, tmp_path, monkeypatch):
    """The command line, run in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="study.toml"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return to_file


@pytest.fixture
def run(write):
    """The results of a study given as text."""

    def assessed(text, **options):
        results = assess(load(write(text)), **options)
        assert not results.failed
        return results

    return assessed


@pytest.fixture
def mapped(lereng, tmp_path):
    from landscapes import Mapper

    return Mapper(lereng, tmp_path)


@pytest.fixture(scope="module")
def browser():
    """One a module: Playwright keeps an event loop running, which Dask would take for its own."""
    from browser import launched

    with launched() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def bundled():
    """A bundled case's results, computed once."""
    return functools.cache(lambda name: assess(load(name)))


@pytest.fixture(scope="session")
def prampelan(bundled):
    return {(own.slope, own.condition): own for own in bundled("prampelan").results}
