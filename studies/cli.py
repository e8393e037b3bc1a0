"""The `lereng` command. It imports little until a subcommand runs, so that help is instant."""

import contextlib
import errno
import importlib
import io
import os
import sys
from collections.abc import Sequence

from .commands.arguments import BAD_INPUT, language_of
from .commands.parser import parser_of_commands, where_to_begin
from .language.errors import InputError

INTERRUPTED = 130
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if some slope could not be computed, 2 for bad input, and 130 after Ctrl+C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # An old Windows console lacks some letters.
    say = language_of(sys.argv[1:] if argv is None else argv)
    arguments = parser_of_commands(say).parse_args(argv)
    if not arguments.command:
        sys.stdout.write(where_to_begin(say))
        return 0
    # The matrices are tiny, and idle BLAS threads would spin on the cores that the kernels need.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    try:
        status = int(importlib.import_module(f".commands.{arguments.command}", __package__).main(arguments, say))
        sys.stdout.flush()
        return status
    except InputError as error:
        sys.stderr.write(error.describe(say.place, say) + "\n")
        return BAD_INPUT
    except KeyboardInterrupt:
        sys.stderr.write(say("Stopped. Run the same command again to go on.") + "\n")
        return INTERRUPTED
    except BrokenPipeError:  # as in `lereng run ... | head`
        _stop_printing()
        return 1
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        _stop_printing()
        sys.unraisablehook = lambda _: None  # A half-written workbook complains again as it is thrown away.
        with contextlib.suppress(OSError):
            sys.stderr.write(say("The disk is full. Free some space, and run the same command again.") + "\n")
        return BAD_INPUT


def _stop_printing() -> None:
    """Python would else try again, as it exits, to write what is left."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
