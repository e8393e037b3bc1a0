"""A parser that speaks the user's language. The words of argparse itself are English, and are replaced here."""

import argparse
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from ..language import LANGUAGES, Language

BAD_INPUT = 2


def language_of(words: Sequence[str]) -> Language:
    """It is needed before the parser is made, wherever --lang stands. A wrong one is left for that to refuse."""
    early = argparse.ArgumentParser(add_help=False)
    early.add_argument("--lang", nargs="?")
    code = early.parse_known_args(words)[0].lang
    return Language(code if code in LANGUAGES else "en")


def _in_our_words(say: Language, message: str) -> str:
    """What argparse says most often."""
    if found := re.fullmatch("the following arguments are required: (.*)", message):
        return say("This is missing: {}.", found[1])
    if found := re.fullmatch("unrecognized arguments: (.*)", message):
        return say("This is not understood: {}.", found[1])
    if found := re.fullmatch(r"argument (\S+): (.*)", message):
        return f"{found[1]}: {_in_our_words(say, found[2])}"
    if found := re.fullmatch(r"invalid choice: (.*) \(choose from (.{,200})\)", message):
        return say("{} is not known. Choose from {}.", found[1], found[2])
    if found := re.match(r"invalid (?:\w+ value|choice): ([^(]*)", message):
        return say("{} is the wrong kind of value.", found[1].strip())
    if re.match("expected .* argument", message):
        return say("Its value is missing.")
    return say(message)


class Parser(argparse.ArgumentParser):
    def __init__(self, say: Language, **settings: Any) -> None:
        super().__init__(add_help=False, **settings)
        self._say = say
        self.arguments, self.options = (self.add_argument_group(own) for own in (say("arguments"), say("options")))
        self.options.add_argument("-h", "--help", action="help", help=say("show this help"))

    def argument(self, name: str, purpose: str, **settings: Any) -> None:
        self.arguments.add_argument(name, help=purpose, **settings)

    def option(self, name: str, purpose: str, **settings: Any) -> None:
        self.options.add_argument(name, help=purpose, **settings)

    def flag(self, name: str, purpose: str) -> None:
        self.option(name, purpose, action="store_true")

    def repeated(self, name: str, purpose: str, **settings: Any) -> None:
        self.option(name, purpose, action="append", default=[], **settings)

    def format_usage(self) -> str:
        return self._with_our_heading(super().format_usage())

    def format_help(self) -> str:
        return self._with_our_heading(super().format_help())

    def _with_our_heading(self, text: str) -> str:
        say = self._say
        return text.replace("usage", say("usage"), 1)

    def error(self, message: str) -> NoReturn:
        self.print_usage(sys.stderr)
        self.exit(BAD_INPUT, f"{self.prog}: {_in_our_words(self._say, message)}\n")
