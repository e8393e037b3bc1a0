import ast
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FOLDERS = ("models", "reliability", "studies")


@pytest.mark.parametrize("folder", FOLDERS[:2])
def test_models_and_reliability_import_nothing_else_of_lereng(folder):
    for path in (ROOT / folder).rglob("*.py"):
        depth = len(path.relative_to(ROOT / folder).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level <= depth and not (node.module or "").startswith("lereng"), path
            elif isinstance(node, ast.Import):
                assert not any(alias.name.startswith("lereng") for alias in node.names), path


# Each folder of studies imports only from those before it.
FLOW = (
    "language",
    "results",
    "inputs",
    "scenario",
    "analysis",
    "design",
    "risk",
    "terrain",
    "running",
    "report",
    "app",
    "commands",
)


def folders_imported(path):
    """The folders of studies that a module imports from, at its top or inside a function."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not (node.module or "").startswith("lereng"), path
            module = [*package[: len(package) - node.level + 1], *filter(None, (node.module or "").split("."))]
            targets = [[*module, alias.name] for alias in node.names] if node.level else []
            yield from (target[1] for target in targets if target[0] == "studies")


@pytest.mark.parametrize("folder", FLOW)
def test_data_flows_one_way(folder):
    for path in (ROOT / "studies" / folder).rglob("*.py"):
        assert set(folders_imported(path)) <= set(FLOW[: FLOW.index(folder) + 1]), path


def test_every_module_of_studies_is_in_the_flow():
    found = {path.relative_to(ROOT / "studies").parts[0] for path in (ROOT / "studies").rglob("*.py")}
    assert found == {*FLOW, "__init__.py", "__main__.py", "cli.py"}


def test_no_analysis_reads_a_studys_slopes_walls_or_conditions():
    for path in (ROOT / "studies" / "analysis").rglob("*.py"):
        assert not re.search(r"schema\.(study|slopes|walls)|import.*\b(Condition|Rule)\b", path.read_text("utf-8")), (
            path
        )


def test_the_wheel_holds_every_source_file(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    wanted = {
        f"lereng/{p.relative_to(tmp_path).as_posix()}"
        for f in FOLDERS
        for p in (tmp_path / f).rglob("*")
        if p.is_file()
    }
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    names = zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))).namelist()
    assert {name for name in names if name.startswith("lereng/")} == wanted


def test_help_imports_nothing_heavy():
    code = "import sys, lereng.studies.cli; print([m for m in ('numpy', 'pydantic', 'rich') if m in sys.modules])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
