"""Tables that a notebook shows in place of an object."""

import html
from collections.abc import Mapping


def facts_table(facts: Mapping[str, object]) -> str:
    rows = (f"<tr><th>{html.escape(name)}</th><td>{html.escape(str(own))}</td></tr>" for name, own in facts.items())
    return f"<table>{''.join(rows)}</table>"
