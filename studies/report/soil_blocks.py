"""Soils as text for a study file."""

from typing import Any

import tomli_w


def inline_table(keys: dict[str, Any]) -> str:
    return "{ " + tomli_w.dumps(keys).strip().replace("\n", ", ") + " }"


def soil_block(name: str, keys: dict[str, Any]) -> str:
    """With each value on one line, as people write them."""
    lines = [f"{key} = {inline_table(own) if isinstance(own, dict) else own}" for key, own in keys.items()]
    return "\n".join([tomli_w.dumps({"soils": {name: {}}}).strip(), *lines]) + "\n"
