import shutil
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parent))  # for the helpers beside this file
pytest.register_assert_rewrite("serving", "using")


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    from serving import served

    folder = tmp_path_factory.mktemp("around").resolve() / "own"
    folder.mkdir()
    with served(folder) as running:
        yield running


@pytest.fixture
def app(server):
    """One server for all, since it takes seconds to start. Each test finds its folder empty."""
    for path in server.folder.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    return server
