"""The bundled cases, each a study file like any other."""

from pathlib import Path


def case_names() -> list[str]:
    return sorted(path.stem for path in Path(__file__).parent.glob("*.toml"))


def case_path(name: str) -> Path:
    return Path(__file__).parent / f"{name}.toml"
