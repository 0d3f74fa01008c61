"""The program's own list of commands and options, so that the package need not repeat what each option is."""

from __future__ import annotations

import difflib
import functools
import json
import os
from dataclasses import dataclass

from ._errors import FoodwebError, InputError
from ._launcher import find_program
from ._process import answer


@dataclass(frozen=True)
class Option:
    name: str
    is_flag: bool
    is_repeatable: bool
    takes_table: bool


@dataclass(frozen=True)
class Command:
    name: str
    options: dict[str, Option]  # by their keywords in Python

    def option(self, keyword: str) -> Option:
        if keyword not in self.options:
            close = difflib.get_close_matches(keyword, self.options, n=1)
            hint = f"Did you mean '{close[0]}'?" if close else f"It has: {', '.join(self.options) or 'none'}"
            raise InputError(f"{self.name}() has no option '{keyword}'. {hint}")
        return self.options[keyword]


@functools.lru_cache(maxsize=None)
def _commands_of(program: str, modified: float) -> dict[str, Command]:
    """The arguments are the cache's key: another program, or a rebuilt one, is asked again."""
    printed = answer({"command": "commands", "options": [["format", "json"]]})
    try:
        return {
            command["name"]: Command(command["name"], {
                option["name"].replace("-", "_"): Option(
                    option["name"], not option["value"], option["repeatable"], option["value"] == "FILE.csv")
                for option in command["options"]})
            for command in json.loads(printed)["commands"]}
    except (ValueError, KeyError, TypeError):
        raise FoodwebError(f"{program} does not answer as the foodweb program does") from None


def find_command(name: str) -> Command:
    program = find_program()
    known = _commands_of(program, os.path.getmtime(program))
    if name not in known:
        raise FoodwebError(f"{program} is too old for this package: it has no command '{name}'")
    return known[name]
