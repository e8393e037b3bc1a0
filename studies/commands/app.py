"""`lereng app`"""

import contextlib
import sys
import threading
import webbrowser
from argparse import Namespace
from pathlib import Path

from ..app.api import Start
from ..app.folder import Folder
from ..app.server import Server
from ..app.words import word
from ..inputs.cases import case_names
from ..language import Language
from ..language.errors import refuse, suggest
from .terminal import show, tell


def main(arguments: Namespace, say: Language) -> int:
    folder, start = _beginning(arguments.study, say)
    try:
        server = Server(folder, arguments.port, start)
    except (OSError, OverflowError):
        raise refuse("--port", word(say, "terminal.no_port", port=arguments.port)) from None
    show(server.address)
    sys.stdout.flush()
    tell(word(say, "terminal.running", folder=folder.root))
    if not arguments.no_browser:  # A browser in the terminal would not return.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        server.serve()
    return 0


def _beginning(study: str | None, say: Language) -> tuple[Folder, Start]:
    """The app's folder is that of the study's file, or else the current one."""
    if study and (path := Path(study).resolve()).is_file():
        return Folder(path.parent), Start(say.code, file=path.name)
    if study and study.lower() not in case_names():
        raise refuse(study, f"There is no such file or bundled case. {suggest(study, case_names())}")
    return Folder(Path.cwd().resolve()), Start(say.code, case=(study or "").lower())
