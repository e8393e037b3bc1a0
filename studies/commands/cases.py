"""`lereng cases`"""

from argparse import Namespace
from pathlib import Path

from ..inputs.cases import case_names, case_path
from ..language import Language
from ..language.errors import refuse, suggest
from ..running.outputs import write_new
from .terminal import show_table, tell


def main(arguments: Namespace, say: Language) -> int:
    if not arguments.name:
        firsts = {name: case_path(name).read_text("utf-8").partition("\n")[0] for name in case_names()}
        show_table([say("Case"), ""], [[name, say(line.removeprefix("# "))] for name, line in firsts.items()])
        return 0
    if arguments.name not in case_names():
        raise refuse(arguments.name, f"There is no such file or bundled case. {suggest(arguments.name, case_names())}")
    source = case_path(arguments.name)
    target: Path = arguments.path or Path()
    target = target if target.suffix == ".toml" else target / source.name
    files = {target: source.read_bytes()} | {
        target.with_name(own.name): own.read_bytes() for own in source.parent.glob(f"{source.stem}-*.csv")
    }
    write_new(files)
    for path in files:
        tell(say("Written to {}", path))
    return 0
