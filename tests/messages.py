"""Every sentence and label that a user can be shown, found in the source."""

import ast
import re
import tomllib
from pathlib import Path

from lereng.studies.commands.init import COLUMNS
from lereng.studies.inputs.cases import case_names, case_path
from lereng.studies.language import sentences
from lereng.studies.language.terms import HEADERS, MONTHS, TERMS

ROOT = Path(__file__).parent.parent
# These speak only to programmers.
FOR_PROGRAMMERS = (
    "studies/results/plots.py",
    "reliability/notices.py",
    "reliability/problem.py",
    "reliability/systems.py",
    "reliability/approximation/sorm.py",
)


def _text(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def _in_python(path):
    tree = ast.parse(path.read_text("utf-8"))
    inner = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr) and _text(node.value)}
    inner |= {id(part) for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for part in node.values}
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    inner |= {id(node.args[0]) for node in calls if getattr(node.func, "attr", "") == "compile"}  # patterns
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say" and _text(node.args[0]):
            yield _text(node.args[0])
        elif id(node) not in inner and re.search(r"[A-Za-z]+ [a-z{].*[.?]( |$)", text := _text(node) or ""):
            yield text


def messages():
    found = [
        *TERMS.values(),
        *HEADERS.values(),
        *MONTHS,
        *(text for header, _, own in COLUMNS for text in (header, own)),
    ]
    found += [case_path(name).read_text("utf-8").partition("\n")[0][2:] for name in case_names()]
    cases = [tomllib.loads(case_path(name).read_text("utf-8")) for name in case_names()]
    found += [note for case in cases for note in case["notes"]]
    for folder in ("models", "reliability", "studies"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            if not path.as_posix().endswith(FOR_PROGRAMMERS):
                found += _in_python(path)
    for path in sorted((ROOT / "studies/report/templates").glob("*.html")):
        found += [a or b for a, b in re.findall(r"""say\((?:"([^"]+)"|'([^']+)')""", path.read_text("utf-8"))]
    keys = (sentence.strip() for text in found for sentence in sentences(text))
    return list(dict.fromkeys(key for key in keys if re.search("[a-zA-Z]", key)))
