"""Printing. Text is never read as markup, so a slope named [red] stays so."""

import contextlib
import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeRemainingColumn
from rich.table import Table
from rich.text import Text

from ..language import Language
from ..language.errors import printable

_LOGGED_STEPS = 20


def show(text: str) -> None:
    sys.stdout.write(text + "\n")


def show_json(content: object) -> None:
    show(json.dumps(content, allow_nan=False))


def tell(text: str) -> None:
    """Progress and warnings go to standard error."""
    sys.stderr.write(printable(text) + "\n")
    sys.stderr.flush()


def show_table(header: Sequence[str], rows: Iterable[Sequence[str]], numbers: Iterable[int] = ()) -> None:
    table, right = (
        Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True),
        set(numbers),
    )
    for index, title in enumerate(header):
        table.add_column(Text(title), justify="right" if index in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)
    show("")


@contextlib.contextmanager
def progress(total: int, done: int = 0, every: bool = False) -> Iterator[Callable[[], None]]:
    """A bar on a terminal; in a log, a line at every twentieth of a long run, or with `every` of a short one too."""
    with Progress(
        SpinnerColumn("line"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=total, completed=done)

        def advance() -> None:
            bar.advance(task)
            count = int(bar.tasks[0].completed)
            if bar.disable and (every or total >= _LOGGED_STEPS) and count % max(total // _LOGGED_STEPS, 1) == 0:
                tell(f"{count}/{total}")

        yield advance


def announce_compile(say: Language) -> None:
    from ...models.kernels.compiling import is_compiled

    if not is_compiled():
        tell(say("Compiling the solvers for this computer. It takes up to a minute, the first time only."))
